import itertools
import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import polarspectrum as ps
from polarspectrum._rates.bounds import log_union_bound
from polarspectrum._rates.sphere import log_tangential_sphere_bound

EXTREMES = [-300, -30, -3, 0, 2, 5, 10, 20, 40, 55, 300]


def textbook_bound(result, ebn0_db):
    """Poltyrev's double integral, over the noise along the sent word and towards a rival."""
    n, k = result.code.length, result.code.dimension
    terms = [(a, math.sqrt(w / (n - w))) for w, a in result.counts.items() if 0 < w < n]
    norm = math.sqrt(2 * k * 10 ** (ebn0_db / 10))

    def excess(slope):
        caps = (
            float(a) * special.betainc(n / 2 - 1, 0.5, max(0, 1 - (s / slope) ** 2)) / 2
            for a, s in terms
        )
        return sum(caps) - 1

    slope = optimize.brentq(excess, 1e-3, 1e3)

    counts, slopes = np.array([(float(a), s) for a, s in terms if s < slope]).T
    nodes, weights = special.roots_sh_legendre(60)

    def at_height(height):
        radius = slope * height
        widths = radius - slopes * height
        z = radius - np.outer(widths, nodes**2)  # which smooths the root at the radius
        inside = np.exp(-z * z / 2) * special.chdtr(n - 2, radius**2 - z * z)
        rivals = counts @ (widths * (inside @ (2 * nodes * weights)))
        wrong = rivals / math.sqrt(2 * math.pi) + special.chdtrc(n - 1, radius**2)
        return math.exp(-((height - norm) ** 2) / 2) / math.sqrt(2 * math.pi) * wrong

    return integrate.quad(at_height, 0, norm + 9, epsabs=0, epsrel=1e-9)[0] + special.ndtr(-norm)


def random_code_spectrum(length, dimension):
    counts, ways = {0: 1}, 1
    for weight in range(1, length + 1):
        ways = ways * (length - weight + 1) // weight
        counts[weight] = ways >> (length - dimension)
    return ps.Spectrum(counts, length, ps.Code(length, range(dimension)))


@pytest.mark.parametrize(
    "count",
    [
        lambda: ps.spectrum(ps.Code(4, [1, 2, 3])),
        lambda: ps.spectrum(ps.polar_code(13, 6)),
        lambda: ps.spectrum(ps.bch_code(32, 16)),
        lambda: ps.spectrum(ps.polar_code(80, 40, conv="1011011"), 14),
        lambda: random_code_spectrum(256, 128),
    ],
)
def test_the_bound_is_poltyrevs_double_integral(count):
    result, points = count(), [-2, 1, 3, 6]
    expected = [textbook_bound(result, point) for point in points]
    assert ps.tangential_sphere_bound(result, points) == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_bound_is_just_above_simulated_ml_decoding():
    code, frames, noise = ps.polar_code(14, 6), 40_000, np.random.default_rng(1)
    signals = 1.0 - 2 * np.array([code.encode(m) for m in itertools.product((0, 1), repeat=6)])
    for point in (-3, 0, 2):
        sigma = (2 * 6 / 14 * 10 ** (point / 10)) ** -0.5
        rate = np.mean((noise.normal(1, sigma, (frames, 14)) @ signals.T).argmax(axis=1) != 0)
        assert rate < ps.tangential_sphere_bound(ps.spectrum(code), point) < 1.3 * rate


def test_it_is_exact_for_one_rival_and_in_the_plane():
    points = np.array([-10, 0, 5, 12])
    wrong = stats.norm.sf(np.sqrt(2 * 10 ** (points / 10)))
    for code, rates in [
        (ps.Code(1, [0]), wrong),
        (ps.Code(8, [7]), wrong),
        (ps.Code(2, [0, 1]), wrong * (2 - wrong)),
        (ps.Code(2, []), 0 * wrong),
    ]:
        bound = ps.tangential_sphere_bound(ps.spectrum(code), points)
        assert bound == pytest.approx(rates, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "count",
    [
        lambda: ps.spectrum(ps.Code(4, [1, 2, 3], punctured=[0])),
        lambda: ps.spectrum(ps.Code(8, [3, 7])),
        lambda: ps.minimum_distance(ps.polar_code(1024, 512)),
        lambda: random_code_spectrum(4096, 2048),
        lambda: ps.Spectrum(
            {0: 1, 1: 1, 9000: 2**8000}, 9000, ps.Code(16384, range(8192), repeated=range(15616))
        ),
    ],
)
def test_it_falls_from_below_one_to_the_union_bound(count):
    result = count()
    logs, union = log_tangential_sphere_bound(result, EXTREMES), log_union_bound(result, EXTREMES)
    assert (logs <= np.minimum(union, 0)).all()
    assert (np.diff(logs) < 1e-9).all()
    assert logs[0] > math.log(0.7)
    assert logs[-4:] == pytest.approx(union[-4:], rel=0, abs=1e-6)


def test_shapes_and_bad_arguments():
    result = ps.spectrum(ps.Code(8, [3, 5, 6, 7]))
    for shape in [(), (0,), (2, 3)]:
        assert ps.tangential_sphere_bound(result, np.ones(shape)).shape == shape
    with pytest.raises(ValueError, match="no nonzero word up to w_end = 2"):
        ps.tangential_sphere_bound(ps.spectrum(result.code, 2), 1)
    with pytest.raises(ValueError, match="ebn0_db = nan"):
        ps.tangential_sphere_bound(result, math.nan)
    with pytest.raises(TypeError, match="not Code"):
        ps.tangential_sphere_bound(result.code, 1)
