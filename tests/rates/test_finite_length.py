import json
import math
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import polarspectrum as ps
from polarspectrum._rates.finite_length import Bound, bound_ebn0_db

PUBLISHED = json.loads((Path(__file__).parents[1] / "data" / "bounds.json").read_text("utf-8"))
BOUNDS = {"rcu_bound": Bound.RCU, "meta_converse": Bound.META_CONVERSE}
INTEGRATED = partial(ps.rcu_bound, integrated=True)


def snr_of(n, k, ebn0_db):
    return 2 * k / n * 10 ** (ebn0_db / 10)


def sampled_rcu(n, k, ebn0_db, frames, tilt):
    """The mean and its deviation, over noise that is tilted towards errors. Nothing is expanded."""
    rng, snr, bins = np.random.default_rng(1), snr_of(n, k, ebn0_db), 200
    noise = np.linspace(-12, 12, 24001)
    grid = 2 * snr + 2 * math.sqrt(snr) * noise
    gains = tilt * np.logaddexp(0, -grid / (1 + tilt))
    tilted = stats.norm.pdf(noise) * np.exp(gains) * (noise[1] - noise[0])
    drawn = rng.choice(len(grid), (frames, n), p=tilted / tilted.sum())
    values = np.exp(n * math.log(tilted.sum()) - gains[drawn].sum(axis=1))
    for at, llrs in enumerate(grid[drawn]):
        # Count the sets of flips that cost no more than the sent word's own, on a fine lattice.
        cost = max(-llrs[llrs < 0].sum(), 1e-9)
        steps = np.floor(np.abs(llrs) / cost * bins + rng.random(n))
        counts = np.zeros(bins + 1)
        counts[0] = 1
        for step in steps[steps <= bins].astype(int):
            counts[step:] += counts[: bins + 1 - step].copy()
        rank = counts[:-1].sum() + counts[-1] / 2 + 0.5 * (llrs < 0).any()
        values[at] *= min(1, (2**k - 1) / 2**n * rank)
    return values.mean(), values.std() / math.sqrt(frames)


def convolved_converse(n, k, ebn0_db):
    """The Neyman-Pearson test, on the n-fold convolution of one bit's loss of information."""
    snr, step = snr_of(n, k, ebn0_db), 0.002
    edges = np.arange(step / 2, 30, step)
    above = stats.norm.cdf(-np.log(np.expm1(edges)), 2 * snr, 2 * math.sqrt(snr))
    one = -np.diff(above, prepend=1)
    size = 2 * len(one)
    tilt = np.exp(step * np.arange(len(one)) / 2)  # keeps the tail above the rounding
    law = one * tilt
    for _ in range(n - 1):
        law = np.fft.irfft(np.fft.rfft(law, size) * np.fft.rfft(one * tilt, size))[: len(one)]
    return np.interp(2.0 ** (n - k), np.cumsum(law * tilt), 1 - np.cumsum(law / tilt))


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: f"{case['bound']}-{case['ebn0_db']}")
def test_published_values(case):
    found = bound_ebn0_db(BOUNDS[case["bound"]], case["length"], case["dimension"], case["fer"])
    assert found == pytest.approx(case["ebn0_db"], abs=0.04)


@pytest.mark.parametrize(
    ("n", "k", "ebn0_db", "tilt", "tolerance"),
    [
        (128, 64, 1, 0.15, 0.01),
        (128, 64, 4, 0.9, 0.01),
        (100, 6, 2, 0.6, 0.01),
        (64, 57, 5, 0.5, 0.06),
        (7, 4, 4, 0.3, 0.06),
        (3, 2, -3, 0, 0.06),
    ],
)
def test_rcu_against_its_definition(n, k, ebn0_db, tilt, tolerance):
    mean, deviation = sampled_rcu(n, k, ebn0_db, 3000, tilt)
    assert deviation < 0.03 * mean
    assert abs(INTEGRATED(n, k, ebn0_db) - mean) < tolerance * mean + 3 * deviation


@pytest.mark.parametrize(("n", "k"), [(48, 16), (128, 96), (1000, 968), (30000, 16), (512, 256)])
def test_the_expansion_falls_and_stays_near_the_integral(n, k):
    points = np.arange(-6, 14, 0.1)
    expanded = ps.rcu_bound(n, k, points)
    assert (np.diff(expanded) <= 1e-5 * expanded[1:]).all()
    assert np.abs(np.log(expanded / INTEGRATED(n, k, points))).max() < math.log(1.75)


@pytest.mark.parametrize(("n", "k"), [(128, 15), (64, 33)])
def test_small_sizes_get_the_integral(n, k):
    assert ps.rcu_bound(n, k, 3) == INTEGRATED(n, k, 3)


@pytest.mark.parametrize(("n", "k", "ebn0_db"), [(1, 1, 0), (9, 1, -3), (40, 1, 8), (128, 64, 7)])
def test_rcu_is_the_union_bound_of_random_codes_where_that_is_tight(n, k, ebn0_db):
    weights = np.arange(1, n + 1)
    tails = stats.norm.sf(np.sqrt(weights * snr_of(n, k, ebn0_db)))
    union = (2.0**k - 1) * (stats.binom.pmf(weights, n, 0.5) @ tails + 0.5**n)
    assert ps.rcu_bound(n, k, ebn0_db) == pytest.approx(union, rel=1e-6 if k == 1 else 0.02, abs=0)


@pytest.mark.parametrize(("n", "k"), [(3, 2), (7, 4), (16, 2), (24, 12), (32, 31)])
@pytest.mark.parametrize("ebn0_db", [-4, 1, 5])
def test_the_converse_against_a_convolution(n, k, ebn0_db):
    expected = convolved_converse(n, k, ebn0_db)
    assert ps.meta_converse(n, k, ebn0_db) == pytest.approx(expected, rel=0.005)


def test_the_converse_is_met_by_repetition_and_by_no_code_at_all():
    points = np.array([-10, 0, 9])
    wrong = stats.norm.sf(np.sqrt(2 * 10 ** (points / 10)))
    assert ps.meta_converse(33, 1, points) == pytest.approx(wrong)
    assert ps.meta_converse(20, 20, points) == pytest.approx(1 - (1 - wrong) ** 20)


@pytest.mark.parametrize("k", [2, 3, 4, 6, 10])
@pytest.mark.parametrize("ebn0_db", [-40, -10, 0, 6])
def test_the_converse_is_below_the_simplex_code(k, ebn0_db):
    n = 2**k - 1
    shift = math.sqrt(snr_of(n, k, ebn0_db) * (n + 1))

    def lost(x):
        return stats.norm.pdf(x - shift) * -math.expm1(n * stats.norm.logcdf(x))

    assert ps.meta_converse(n, k, ebn0_db) < integrate.quad(lost, -12, 24, epsabs=0)[0]


@pytest.mark.parametrize(("n", "generator"), [(7, 0b1011), (23, 0b101011100011), (5, 0b11)])
def test_the_converse_is_below_the_hamming_golay_and_parity_codes(n, generator):
    k = n + 1 - generator.bit_length()
    rows = np.array([[generator << shift >> at & 1 for at in range(n)] for shift in range(k)])
    words = (np.arange(1, 2**k)[:, None] >> np.arange(k) & 1) @ rows % 2
    noise = np.random.default_rng(2).standard_normal((2000, n))
    for point in (-6, -1, 2):
        received = math.sqrt(snr_of(n, k, point)) + noise
        rate = ((received @ words.T).min(axis=1) < 0).mean()
        assert ps.meta_converse(n, k, point) < rate + 3 * math.sqrt(rate * (1 - rate) / len(noise))
    # Beyond the reach of frames, the union bound stands in for the code.
    points = np.array([8, 12, 20])
    union = stats.norm.sf(np.sqrt(np.outer(snr_of(n, k, points), words.sum(axis=1)))).sum(axis=1)
    assert (ps.meta_converse(n, k, points) < union).all()


@pytest.mark.parametrize("n", [1, 2, 3, 8, 64, 1024, 2**24])
def test_curves_fall_and_keep_their_order_at_every_size(n):
    points = np.r_[-300, -80, -40, -15, -6:14:0.8, 16, 20, 26, 32, 50, 90, 300]
    for k in {k for k in (1, 2, n // 2, n - 7, n - 1, n) if 1 <= k <= n}:
        upper, lower = ps.rcu_bound(n, k, points), ps.meta_converse(n, k, points)
        assert ((lower >= 0) & (lower <= upper * (1 + 1e-8)) & (upper <= 1)).all()
        assert (np.diff(upper) <= 1e-8 * upper[1:]).all()
        assert (np.diff(lower) <= 1e-8 * lower[1:]).all()
        assert lower[0] == pytest.approx(1 - 0.5**k, abs=1e-4)
        assert upper[-1] == pytest.approx(2.0 ** (k - n) - 0.5**n, rel=1e-6, abs=0)


@pytest.mark.parametrize("bound", [INTEGRATED, ps.meta_converse])
@pytest.mark.parametrize(("n", "k"), [(128, 64), (32, 6), (64, 57)])
def test_curves_have_no_kinks(bound, n, k):
    slopes = np.diff(np.log(bound(n, k, np.arange(0, 8, 0.05))))
    assert np.abs(np.diff(slopes)).max() < 0.02 * np.abs(slopes).max() + 0.002


@pytest.mark.parametrize(("n", "k"), [(7, 4), (23, 12)])
def test_the_converse_is_smooth_in_faint_noise_at_the_sizes_of_perfect_codes(n, k):
    logs = np.log(ps.meta_converse(n, k, 10 * np.log10(np.arange(20, 70, 2))))
    assert np.abs(np.diff(logs, 2)).max() < 0.05


@pytest.mark.parametrize("bound", [ps.rcu_bound, ps.meta_converse])
def test_long_codes_of_rate_one_half_fail_below_the_shannon_limit(bound):
    assert bound(2**24, 2**23, [0.17, 0.2]) == pytest.approx([1, 0], abs=1e-4)


@pytest.mark.parametrize("bound", Bound)
@pytest.mark.parametrize(("n", "k", "fer"), [(128, 64, 1e-12), (864, 12, 0.1), (16, 1, 1e-3)])
def test_the_point_of_a_rate(bound, n, k, fer):
    expected = optimize.brentq(lambda x: bound.fer(n, k, x, None) / fer - 1, -5, 20)
    assert bound_ebn0_db(bound, n, k, fer) == pytest.approx(expected, abs=1e-3)


def test_a_rate_that_a_bound_never_has():
    assert math.isnan(bound_ebn0_db(Bound.RCU, 64, 57, 1e-3))
    assert math.isnan(bound_ebn0_db(Bound.META_CONVERSE, 8, 1, 0.6))
    for fer in (0, 1, math.nan):
        assert math.isnan(bound_ebn0_db(Bound.RCU, 128, 64, fer))


@pytest.mark.parametrize("call", [ps.rcu_bound, ps.meta_converse, ps.normal_approximation])
def test_shapes_measures_and_bad_arguments(call):
    assert (call(64, 16, 2).shape, call(64, 16, [[1, 2]]).shape) == ((), (1, 2))
    assert call(100, 10, esn0_db=[-8]) == pytest.approx(call(100, 10, [2]))
    with pytest.raises(TypeError, match="give ebn0_db= or esn0_db=, not both"):
        call(64, 16, 1, esn0_db=1)
    with pytest.raises(TypeError, match="give ebn0_db= or esn0_db="):
        call(64, 16)
    with pytest.raises(ValueError, match="dimension must be at most 64, not 65"):
        call(64, 65, 1)


@pytest.mark.parametrize("call", [ps.union_bound, ps.tangential_sphere_bound])
def test_bounds_from_a_spectrum_take_es_n0(call):
    result = ps.spectrum(ps.polar_code(20, 2))
    assert call(result, esn0_db=[-8, -5]) == pytest.approx(call(result, [2, 5]))
