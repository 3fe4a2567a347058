"""`bch_code` against the definition and the published tables."""

import numpy as np
import pytest
from reference import code_of, expected_counts, load_cases

import polarspectrum as ps

PUBLISHED = [case for case in load_cases("published") if "BCH" in case["name"]]


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["name"])
def test_published_spectra(case):
    published = code_of(case)
    code = ps.bch_code(published.length, published.dimension)
    assert ps.spectrum(code, case["w_end"]).counts == expected_counts(case)


@pytest.mark.parametrize(("dimension", "distance"), [(57, 3), (45, 7), (36, 11), (18, 21), (1, 63)])
def test_the_power_sums_of_every_word_vanish(dimension, distance):
    def times(a, b):  # in GF(64), modulo x^6 + x + 1
        product = 0
        for bit in format(b, "06b"):
            product = product << 1 ^ (0b1000011 if product & 32 else 0) ^ a * int(bit)
        return product

    generator = ps.bch_code(64, dimension).generator_matrix()
    assert generator.shape == (dimension, 64)
    powers = [1] * 64
    for _ in range(distance):
        assert not np.bitwise_xor.reduce(generator * np.array(powers), axis=1).any()
        powers = [times(power, j) for j, power in enumerate(powers)]


def test_the_plain_code_drops_position_0():
    extended, plain = ps.bch_code(32, 11), ps.bch_code(31, 11)
    assert np.array_equal(plain.generator_matrix(), extended.generator_matrix()[:, 1:])


@pytest.mark.parametrize("m", [2, 3, 4, 8, 10])
def test_the_extreme_dimensions_are_reed_muller_codes(m):
    size = 1 << m
    for dimension in (1, size - 1 - m, size - 1):
        assert ps.bch_code(size, dimension) == ps.polar_code(size, dimension, construction="rm")
