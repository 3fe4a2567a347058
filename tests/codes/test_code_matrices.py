"""Codes from generator, parity-check and pre-transform matrices."""

import itertools
import json
import pickle

import numpy as np
import pytest
from reference import (
    after_pattern,
    code_of,
    load_cases,
    polar_transform,
    quietly,
    span,
    weight_counts,
)
from scipy import sparse

import polarspectrum as ps

HAMMING = ["1000110", "0100101", "0010011", "0001111"]
BITS = [[int(bit) for bit in row] for row in HAMMING]


def random_matrix(rng, height, width):
    density = rng.choice([0.1, 0.5, 0.5])
    return [[int(rng.random() < density) for _ in range(width)] for _ in range(height)]


def random_pattern(rng, width):
    positions = rng.sample(range(width), width)
    pattern = {}
    for kind in ("punctured", "shortened"):
        if rng.random() < 0.4:
            pattern[kind] = [positions.pop() for _ in range(rng.randint(0, min(4, width // 3)))]
    if rng.random() < 0.3:
        pattern["repeated"] = rng.choices(positions, k=3)
    return pattern


def assert_sends(code, words, method):
    assert span(code.generator_matrix().tolist(), code.length) == words
    assert 2**code.dimension == len(words)
    assert ps.spectrum(code, method=method).counts == weight_counts(words)


@pytest.mark.parametrize("method", ["auto", "list"])
def test_generators_of_any_width_and_rank(rng, method):
    for _ in range(200):
        width = rng.choice([rng.randint(1, 34), rng.randint(60, 140)])
        rows, pattern = random_matrix(rng, rng.randint(1, 7), width), random_pattern(rng, width)
        code = quietly(ps.Code.from_generator, rng.choice([list, np.array])(rows), **pattern)
        assert_sends(code, after_pattern(span(rows, width), width, pattern), method)


@pytest.mark.parametrize("method", ["auto", "list"])
def test_parity_checks_of_any_width_and_rank(rng, method):
    for _ in range(150):
        width = rng.randint(1, 10)
        checks, pattern = random_matrix(rng, rng.randint(1, 9), width), random_pattern(rng, width)
        every = np.array(list(itertools.product((0, 1), repeat=width)))
        words = every[~(every @ np.array(checks).T % 2).any(axis=1)].tolist()
        code = quietly(ps.Code.from_parity_check, checks, **pattern)
        assert_sends(code, after_pattern(words, width, pattern), method)


@pytest.mark.parametrize("method", ["auto", "list"])
def test_pretransforms_of_any_rank(rng, method):
    for _ in range(150):
        size = 1 << rng.randint(0, 7)
        rows, pattern = random_matrix(rng, rng.randint(1, 7), size), random_pattern(rng, size)
        words = span(map(polar_transform, rows), size)
        code = quietly(ps.Code.from_pretransform, rows, **pattern)
        assert_sends(code, after_pattern(words, size, pattern), method)


def test_a_square_pretransform_with_an_information_set_is_a_pac_code():
    pac = ps.polar_code(128, 64, construction="rm", conv="1011011")
    toeplitz = sum(np.eye(128, k=delay) for delay in (0, 2, 3, 5, 6))
    code = ps.Code.from_pretransform(toeplitz, info_set=pac.info_set)
    assert np.array_equal(code.generator_matrix(), pac.generator_matrix())


def test_a_systematic_parity_check_gives_a_systematic_encoder(rng):
    parity = np.array(random_matrix(rng, 1100, 90))
    code = ps.Code.from_parity_check(np.hstack([parity.T, np.eye(90)]))
    assert np.array_equal(code.generator_matrix(), np.hstack([np.eye(1100), parity]))


@pytest.mark.parametrize(
    "matrix",
    [
        HAMMING,
        BITS,
        [[float(bit) for bit in row] for row in BITS],
        [np.array(row) for row in BITS],
        *(np.array(BITS, kind) for kind in (bool, np.int8, ">u2", np.float32, object)),
        np.asfortranarray(BITS),
        np.array(BITS).view(np.matrix),
        sparse.coo_matrix(BITS),
        sparse.csc_array(np.array(BITS, bool)),
        [BITS[0], [0] * 7, BITS[1], BITS[0], *BITS[2:]],
    ],
)
def test_every_container_gives_the_same_encoder(matrix):
    assert ps.Code.from_generator(matrix).generator_matrix().tolist() == BITS


def test_matrices_without_rows():
    assert ps.Code.from_generator(np.zeros((0, 5))).dimension == 0
    assert ps.Code.from_parity_check(np.zeros((0, 5))).dimension == 5


def test_only_the_pattern_causes_a_warning():
    assert ps.Code.from_generator(HAMMING + HAMMING, punctured=[6]).dimension == 4
    with pytest.warns(ps.DimensionWarning, match="shortening reduced the dimension from 4 to 3"):
        ps.Code.from_generator(HAMMING + HAMMING, shortened=[6])


@pytest.mark.parametrize("case", load_cases("paper_table1"), ids=lambda case: case["name"])
def test_a_rate_matched_generator_gets_its_polar_structure_back(case):
    code = code_of(case)
    assert ps.Code.from_generator(code.generator_matrix()) == code


@pytest.mark.parametrize("extension", ["none", "first", "last"])
def test_a_cyclic_generator_is_laid_out_in_the_field(extension):
    polynomial = np.array([int(bit) for bit in format(0o1033500423, "b")] + [0] * 35)
    rows = np.array([np.roll(polynomial, shift) for shift in range(36)])
    parity = rows.sum(axis=1, keepdims=True) % 2
    given = np.hstack({"none": [rows], "first": [parity, rows], "last": [rows, parity]}[extension])
    code, bch = ps.Code.from_generator(given), ps.bch_code(given.shape[1], 36)
    assert np.array_equal(code.generator_matrix(), given)
    assert code._structure.form.distance_floor() == bch._structure.form.distance_floor() >= 7
    assert ps.spectrum(code, 12).counts == ps.spectrum(bch, 12).counts


@pytest.mark.parametrize("build", [ps.Code.from_generator, ps.Code.from_pretransform])
def test_a_rank_below_the_rows_shows_in_the_description(build, tmp_path):
    rows = ps.polar_code(16, 10).generator_matrix()
    code = build([*rows, rows[0] ^ rows[3]])
    assert str(code).endswith("(16,10), 11 rows of rank 10")
    assert str(build(rows)).endswith("(16,10)")
    assert (code, hash(code)) == (build(rows), hash(build(rows)))
    result = ps.minimum_distance(code)
    ps.save(result, tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_text())["description"] == str(code)
    for copy in (result, ps.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(result))):
        assert "11 rows of rank 10" in repr(copy)


def test_the_rank_is_that_before_the_pattern():
    rows = ["1100", "0011", "1111"]
    with pytest.warns(ps.DimensionWarning, match="from 2 to 1"):
        assert "(3,1), 3 rows of rank 2," in str(ps.Code.from_generator(rows, shortened=[0]))
    with pytest.warns(ps.DimensionWarning, match="from 2 to 1"):
        assert "rank" not in str(ps.Code.from_generator(rows[:2], shortened=[0]))
    assert "rank" not in str(ps.Code.from_parity_check(rows))
    assert (
        str(pickle.loads(pickle.dumps(ps.Code.from_parity_check(["10", "01"])))) == "linear (2,0)"
    )
