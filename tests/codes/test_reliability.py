"""The reliability of the bits of u, against plain recursions and a simulated decoder."""

import math

import numpy as np
import pytest
from reference import sc_error_rate
from scipy import integrate, optimize

import polarspectrum as ps
from polarspectrum._channel import Channel
from polarspectrum._codes.construction import reliability
from polarspectrum._core import SHORTENED


def recursion(values, check, variable):
    if len(values) == 1:
        return values
    pairs = list(zip(values[: len(values) // 2], values[len(values) // 2 :], strict=True))
    halves = [check(a, b) for a, b in pairs], [variable(a, b) for a, b in pairs]
    return [value for half in halves for value in recursion(half, check, variable)]


def test_bhattacharyya_parameters_follow_the_recursion(rng):
    copies = rng.choices([SHORTENED, 0, 1, 1, 1, 2], k=64)
    leaves = [0 if count == SHORTENED else math.exp(-count * 0.5 * 10**0.1) for count in copies]
    expected = recursion(leaves, lambda a, b: a + b - a * b, lambda a, b: a * b)
    found = np.exp(-reliability.bhattacharyya_exponents(copies, Channel(2, 1, 1.0)))
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


def mean_tanh(mean):
    def integrand(z):
        return math.tanh((mean + z * math.sqrt(2 * mean)) / 2) * math.exp(-z * z / 2)

    return integrate.quad(integrand, -12, 12, limit=200)[0] / math.sqrt(2 * math.pi)


def test_mean_llrs_follow_the_definition():
    def check(a, b):
        product = mean_tanh(a) * mean_tanh(b)
        return optimize.brentq(lambda mean: mean_tanh(mean) - product, 0, 100)

    copies = [1, 2, 1, 1, 1, 1, 3, 1] * 2
    expected = recursion([2.0 * count for count in copies], check, lambda a, b: a + b)
    assert reliability.mean_llrs(copies, Channel(2, 1, 0.0)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("construction", ["ga", "bhattacharyya"])
@pytest.mark.parametrize("design_ebn0_db", [-100, -5, 2, 15, 100])
def test_long_codes_obey_the_partial_order(construction, design_ebn0_db):
    code = ps.polar_code(8192, 4096, construction=construction, design_ebn0_db=design_ebn0_db)
    chosen = set(code.info_set)
    for k in range(13):
        assert all(i | 1 << k in chosen for i in chosen)
        assert all(i + (1 << k) in chosen for i in chosen if i >> k & 3 == 1 and k < 12)


def genie_llrs(llrs):
    """The LLRs of u under successive cancellation when the zero word is sent and decided."""
    if llrs.shape[1] == 1:
        return llrs
    a, b = np.hsplit(llrs, 2)
    return np.hstack([genie_llrs(np.logaddexp(0, a + b) - np.logaddexp(a, b)), genie_llrs(a + b)])


@pytest.mark.parametrize(
    "code",
    [
        ps.polar_code(64, 32),
        ps.polar_code(80, 20),
        ps.polar_code(80, 40),
        ps.nr_code(20, 140, "uci"),
    ],
    ids=str,
)
def test_the_sc_error_rate_is_near_a_simulation(code):
    copies = np.array(code._structure.form.copies)
    means = np.where(copies == SHORTENED, 1e4, 4 * copies * code.dimension / code.length * 10**0.3)
    noise = np.random.default_rng(0).standard_normal((20000, len(means)))
    llrs = genie_llrs(means + noise * np.sqrt(2 * means))
    simulated = (llrs[:, code._structure.form.pivots] < 0).any(axis=1).mean()
    assert sc_error_rate(code, 3.0) == pytest.approx(simulated, rel=0.25)
