"""Each path of the tree search, forced in turn, on codes too large for brute force.

cpp/tests/tree/ways_test.cpp checks the same paths against brute force on small codes.
"""

import itertools
import math
from collections import Counter
from functools import cache

import numpy as np
import pytest

import polarspectrum as ps
from polarspectrum import _core

PAC = "1011011"
CASES = {
    "PAC": (lambda: ps.polar_code(256, 128, conv=PAC), 16),
    "long syndromes": (lambda: ps.polar_code(512, 130, construction="rm", conv=PAC), 64),
    "more than 32 residual checks": (
        lambda: ps.polar_code(400, 100, conv=PAC, puncture="first"),
        36,
    ),
    "CRC": (lambda: ps.polar_code(128, 64, crc="CRC11"), 14),
    "long CRC": (lambda: ps.polar_code(64, 16, crc="CRC16"), 16),
    "shortened": (lambda: ps.polar_code(320, 160, conv=PAC, shorten="bit-reversal"), 18),
    "randomly punctured": (lambda: ps.polar_code(200, 100, conv=PAC, puncture="random"), 14),
    "repeated": (lambda: ps.nr_code(20, 150, "uci"), 48),
    "symmetric": (lambda: ps.polar_code(1024, 300), 32),
}


def count(code, w_end, route="direct", **options):
    """The spectrum, and how often each path ran."""
    job = _core.spectrum_job(code._structure.form, w_end, route, **options)
    counts, covered, parts = job.advance([job.whole], math.inf)
    assert (job.route, parts) == (route, [])
    return job.finish(counts, covered), Counter(job.statistics())


@cache
def case(name):
    """A code, a weight, and the counts by the paper's algorithm."""
    make_code, w_end = CASES[name]
    code = make_code()
    counts = ps.spectrum(code, w_end, method="list").counts
    assert len(counts) > 1
    return code, w_end, counts


# tests/core/test_routes.py has the way of the orbits.
@pytest.mark.parametrize("way", [way for way in _core.way_names() if way != "images"])
def test_each_way_alone(way):
    """A way applies to some nodes only, so it need not run on every code."""
    # A split is tried in place of another way, and the other two work on that way's lists.
    needs_another = way in ("split", "screen", "lookahead")
    ways, runs = {"split", way, *(["enumerate"] if needs_another else [])}, []
    for code, w_end, counts in map(case, CASES):
        found, ran = count(code, w_end, ways=[*ways])
        assert found == counts, code
        assert {other for other in _core.way_names() if ran[other]} <= ways
        runs.append(ran[way])
    assert sum(map(bool, runs)) >= 5, runs


def test_descending_to_the_leaves_with_no_way():
    for code, w_end, counts in map(case, CASES):
        found, ran = count(code, w_end, ways=[])
        assert found == counts, code
        assert not any(ran[way] for way in _core.way_names())


@pytest.mark.parametrize("symmetry", [True, False])
@pytest.mark.parametrize("simd", _core.simd_levels())
def test_each_instruction_set(simd, symmetry):
    pins = 0
    for code, w_end, counts in map(case, CASES):
        found, ran = count(code, w_end, simd=simd, symmetry=symmetry)
        assert found == counts, code
        assert [level for level in _core.simd_levels() if ran[level]] == [simd]
        pins += ran["pins"]
    assert bool(pins) == symmetry


@pytest.mark.parametrize(
    ("length", "dimension", "w_end", "options"),
    [
        (128, 70, 14, {"crc": "CRC24C", "conv": PAC}),
        (256, 200, 8, {"crc": "CRC16"}),
        (200, 40, 46, {"crc": 0x104C11DB7, "puncture": "random"}),
        (216, 70, 28, {"crc": "CRC16", "puncture": "bit-reversal", "conv": PAC}),
        (160, 100, 10, {"crc": "CRC16", "shorten": "random"}),
        (150, 50, 21, {"crc": "CRC16", "mother_length": 128}),
    ],
)
def test_looking_ahead_drops_no_word_of_a_code_with_a_long_crc(length, dimension, w_end, options):
    code = ps.polar_code(length, dimension, **options)
    counts, _ = count(code, w_end, ways=[way for way in _core.way_names() if way != "lookahead"])
    assert len(counts) > 1
    for simd, ways in itertools.product(_core.simd_levels(), [None, _core.way_names()]):
        found, ran = count(code, w_end, ways=ways, simd=simd)
        assert found == counts
        assert ran["lookahead"] > 0


def test_each_route():
    code = ps.polar_code(56, 34, conv=PAC, crc="CRC6", puncture="random")
    routes = ["direct", "dual", "direct-reversed", "dual-reversed"]
    runs = [count(code, 7, route) for route in routes]
    assert [found for found, _ in runs] == [ps.spectrum(code, 7, method="list").counts] * 4
    assert len({ran["visits"] for _, ran in runs}) == 4, "each route searches another tree"


def chosen_route(code, w_end):
    return _core.begin_spectrum(code._structure.form, w_end, 0, 1, "tree")[0].route


def test_symmetry_is_found_in_a_generator_matrix():
    code = ps.Code.from_generator(ps.polar_code(256, 93, construction="rm").generator_matrix())
    assert 20 * count(code, 32)[1]["visits"] < count(code, 32, symmetry=False)[1]["visits"]


def test_a_matrix_in_bit_reversed_order_is_put_back():
    code = ps.polar_code(256, 128, conv=PAC)
    order = [int(f"{j:08b}"[::-1], 2) for j in range(256)]
    permuted = ps.Code.from_generator(code.generator_matrix()[:, order])
    assert chosen_route(permuted, 20) == "direct-reversed"
    assert ps.spectrum(permuted, 20).counts == ps.spectrum(code, 20).counts


def test_a_complete_distribution_of_high_rate_comes_from_the_dual():
    assert chosen_route(ps.polar_code(64, 50, conv=PAC), 64) == "dual"


@pytest.mark.parametrize(
    "make_code",
    [
        lambda: ps.polar_code(96, 64, crc="CRC11", shorten="last"),
        lambda: ps.polar_code(320, 80, conv=PAC, puncture="bit-reversal"),
        lambda: ps.nr_code(140, 216, "dci"),
    ],
)
def test_a_pattern_is_not_mistaken_for_bit_reversal(make_code):
    assert not chosen_route(make_code(), 8).endswith("reversed")


def test_a_complete_distribution_with_the_wrong_total_is_refused():
    code = ps.polar_code(64, 32, conv=PAC)
    counts = dict(ps.spectrum(code).counts)
    counts[32] -= 1
    job = _core.spectrum_job(code._structure.form, 64, "direct")
    with pytest.raises(ValueError, match="not those of a whole search"):
        job.finish(counts, job.missing(0, []))


@pytest.mark.parametrize(("rank", "w_end"), [(10, 80), (8, 100), (9, 64), (12, 56)])
def test_a_node_whose_only_check_is_on_a_forbidden_position(rank, w_end):
    """It has no word after half of the left words, and every set of positions after the others."""
    left = np.random.default_rng(1).integers(0, 2, (rank, 63))
    generator = np.zeros((rank + 63, 128), int)
    generator[:rank, :63] = left
    generator[0, [63, 127]] = 1
    generator[rank:, :63] = generator[rank:, 64:127] = np.eye(63)
    expected = Counter()
    for message in itertools.product((0, 1), repeat=rank - 1):
        ones = int((message @ left[1:] % 2).sum())
        for pairs in range((w_end - ones) // 2 + 1):
            expected[ones + 2 * pairs] += math.comb(63 - ones, pairs) << ones
    code = ps.Code.from_generator(generator, repeated=[127] * 100)
    assert count(code, w_end)[0] == +expected


@pytest.mark.parametrize("size", [8192, 16384])
def test_the_longest_nodes_are_counted_through_their_checks(size):
    code = ps.Code(size, range(1, size), repeated=[0])
    # An even number of ones, of which one at position 0 weighs 2.
    expected = {w: math.comb(size - 1, w - 2 * (w % 2)) for w in (0, 2, 3, 4, 5, 6)}
    assert ps.spectrum(code, 6).counts == expected
