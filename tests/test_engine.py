"""Each path of the default engine, forced in turn, on codes too large for brute force.

cpp/tests/engine_test.cpp checks the same paths against brute force on small codes.
"""

import itertools
import math
from collections import Counter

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


def count(code, w_end, route=None, **options):
    search = _core.Search(code._form, w_end, route, **options)
    counts, parts = search.begin(math.inf)
    assert not parts
    return search.finish(counts)


@pytest.fixture(scope="module", params=CASES)
def case(request):
    """A code, a weight, and the counts by the paper's algorithm."""
    make_code, w_end = CASES[request.param]
    code = make_code()
    counts = ps.spectrum(code, w_end, method="list").counts
    assert len(counts) > 1
    return code, w_end, counts


@pytest.mark.parametrize("way", _core.way_names())
def test_each_way_alone(case, way):
    code, w_end, counts = case
    assert count(code, w_end, ways=["split", way]) == counts


@pytest.mark.parametrize("symmetry", [True, False])
@pytest.mark.parametrize("simd", _core.simd_levels())
def test_each_instruction_set(case, simd, symmetry):
    code, w_end, counts = case
    assert count(code, w_end, simd=simd, symmetry=symmetry) == counts


@pytest.mark.parametrize("route", ["direct", "dual", "direct-reversed", "dual-reversed"])
def test_each_route(route):
    code = ps.polar_code(56, 34, conv=PAC, crc="CRC6", puncture="random")
    assert count(code, 7, route) == ps.spectrum(code, 7, method="list").counts


def visits(code, w_end, **options):
    search = _core.Search(code._form, w_end, **options)
    search.begin(math.inf)
    return search.work


def test_symmetry_is_found_in_a_generator_matrix():
    code = ps.Code.from_generator(ps.polar_code(256, 93, construction="rm").generator_matrix())
    assert 20 * visits(code, 32) < visits(code, 32, symmetry=False)


def test_a_matrix_in_bit_reversed_order_is_put_back():
    code = ps.polar_code(256, 128, conv=PAC)
    order = [int(f"{j:08b}"[::-1], 2) for j in range(256)]
    matrix = np.asarray(code.generator_matrix())[:, order]
    assert ps.spectrum(ps.Code.from_generator(matrix), 20).counts == ps.spectrum(code, 20).counts


@pytest.mark.parametrize(
    "make_code",
    [
        lambda: ps.polar_code(96, 64, crc="CRC11", shorten="last"),
        lambda: ps.polar_code(320, 80, conv=PAC, puncture="bit-reversal"),
        lambda: ps.nr_code(140, 216, "dci"),
    ],
)
def test_a_pattern_is_not_mistaken_for_bit_reversal(make_code):
    assert _core.Search(make_code()._form, 8).route == "direct"


def test_counts_that_miss_a_part_are_refused():
    code = ps.polar_code(64, 32, conv=PAC)
    counts = dict(ps.spectrum(code).counts)
    counts[32] -= 1
    with pytest.raises(ValueError, match="not those of a whole search"):
        _core.Search(code._form, 64).finish(counts)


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
    assert count(code, w_end, "direct") == +expected


@pytest.mark.parametrize("size", [8192, 16384])
def test_the_longest_nodes_are_counted_through_their_checks(size):
    code = ps.Code(size, range(1, size), repeated=[0])
    # An even number of ones, of which one at position 0 weighs 2.
    expected = {w: math.comb(size - 1, w - 2 * (w % 2)) for w in (0, 2, 3, 4, 5, 6)}
    assert ps.spectrum(code, 6).counts == expected
