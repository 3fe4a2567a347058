import itertools
import math
from functools import cache

import numpy as np
import pytest
from scipy.special import log_ndtr, logsumexp

import polarspectrum as ps
from polarspectrum._rates.bounds import log_union_bound


def simulated_ml_error_rate(code, ebn0_db, frames):
    """Random messages, BPSK, Gaussian noise, and the nearest of all words."""
    generator = np.random.default_rng(1)
    signals = 1.0 - 2.0 * code.encode(list(itertools.product((0, 1), repeat=code.dimension)))
    energy_per_bit = code.length / code.dimension
    deviation = math.sqrt(energy_per_bit / 10 ** (ebn0_db / 10) / 2)
    errors = 0
    for _ in range(frames // 10_000):
        sent = generator.integers(len(signals), size=10_000)
        received = signals[sent] + generator.normal(0, deviation, (10_000, code.length))
        errors += np.count_nonzero((received @ signals.T).argmax(axis=1) != sent)
    return errors / frames


def test_the_bound_is_just_above_simulated_ml_decoding():
    code = ps.polar_code(12, 4, conv="1011", puncture="bit-reversal")
    low, high = ps.union_bound(ps.spectrum(code), [0, 6])
    assert simulated_ml_error_rate(code, 0, 20_000) < low
    # About 1900 errors, so a deviation of 2.3%. The mother code's rate would be off sixfold.
    assert 0.8 * high < simulated_ml_error_rate(code, 6, 1_000_000) < 1.05 * high


def test_a_repetition_code_has_the_error_rate_of_uncoded_bpsk():
    result = ps.spectrum(ps.Code(8, [7], punctured=[0], repeated=[1, 1]))
    assert ps.union_bound(result, 0) == pytest.approx(0.0786496035251426, rel=1e-12)


@cache
def spectrum_of_all_words(size):
    counts = {w: math.comb(size, w) for w in range(size + 1)}
    return ps.Spectrum(counts, size, ps.Code(size, range(size)))


@pytest.mark.parametrize("ebn0_db", [-300, -5, 0, 10, 27.7, 27.8, 28.5, 40, 300])
def test_huge_counts_and_tiny_probabilities(ebn0_db):
    result = spectrum_of_all_words(2048)
    terms = [
        math.log(count) + log_ndtr(-math.sqrt(2 * w * 10 ** (ebn0_db / 10)))
        for w, count in result.counts.items()
        if w
    ]
    assert log_union_bound(result, ebn0_db) == pytest.approx(logsumexp(terms), rel=1e-12)
    with np.errstate(over="ignore"):
        expected = np.exp(logsumexp(terms))
    assert ps.union_bound(result, ebn0_db) == pytest.approx(expected, rel=1e-11, abs=0)


def test_the_result_has_the_shape_of_the_points():
    result = ps.spectrum(ps.Code(8, [3, 5, 6, 7]))
    for points in (3, [], range(3), np.ones((2, 3))):
        assert ps.union_bound(result, points).shape == np.shape(points)
    assert ps.union_bound(ps.spectrum(ps.Code(8, [])), [1]).tolist() == [0]


def test_bad_arguments():
    code = ps.Code(8, [3, 5, 6, 7])
    with pytest.raises(TypeError, match=r"what spectrum\(\) returns, not Code"):
        ps.union_bound(code, 1)
    with pytest.raises(ValueError, match="no nonzero word up to w_end = 3"):
        ps.union_bound(ps.spectrum(code, 3), 1)
    with pytest.raises(ValueError, match="coset"):
        ps.union_bound(ps.coset_spectrum(8, [1]), 1)
    with pytest.raises(ValueError, match="ebn0_db = nan"):
        ps.union_bound(ps.spectrum(code), [1, math.nan])
    with pytest.raises(TypeError, match="ebn0_db must be a number"):
        ps.union_bound(ps.spectrum(code), "3")
