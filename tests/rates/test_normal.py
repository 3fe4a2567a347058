import math

import numpy as np
import pytest
from scipy import integrate, stats

import polarspectrum as ps


def by_quadrature(n, k, ebn0_db):
    variance = n / (2 * k * 10 ** (ebn0_db / 10))

    def moment(power):
        def integrand(y):
            density = math.exp(-((y - 1) ** 2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)
            return density * (1 - math.log2(1 + math.exp(-2 * y / variance))) ** power

        reach = 12 * math.sqrt(variance)
        return integrate.quad(integrand, 1 - reach, 1 + reach, epsabs=1e-13, epsrel=1e-13)[0]

    capacity, dispersion = moment(1), moment(2) - moment(1) ** 2
    return stats.norm.sf((n * capacity - k + math.log2(n) / 2) / math.sqrt(n * dispersion))


@pytest.mark.parametrize(("n", "k"), [(128, 64), (1024, 32), (64, 57), (32000, 16000), (1, 1)])
def test_the_formula(n, k):
    points = [-2, 0.3, 1, 3, 5]
    expected = [by_quadrature(n, k, point) for point in points]
    assert ps.normal_approximation(n, k, points) == pytest.approx(expected, rel=1e-7, abs=1e-300)


def test_long_codes_of_rate_one_half_fail_below_the_shannon_limit():
    assert ps.normal_approximation(2 * 10**12, 10**12, [0.186, 0.188]) == pytest.approx([1, 0])


def test_shapes_and_extremes():
    assert ps.normal_approximation(128, 64, [[-300, 30, 300]]).tolist() == [[1, 0, 0]]
    assert ps.normal_approximation(128, 64, 2).shape == ()
    assert np.isfinite(ps.normal_approximation(1, 1, [-300, 300])).all()


def test_bad_arguments():
    with pytest.raises(ValueError, match="dimension must be at most 64, not 128"):
        ps.normal_approximation(64, 128, 1)
    with pytest.raises(ValueError, match="dimension must be at least 1, not 0"):
        ps.normal_approximation(64, 0, 1)
    with pytest.raises(TypeError, match="ebn0_db must be a number"):
        ps.normal_approximation(64, 32, "1")
