"""The paper's own method: coset enumerators and Algorithm 1."""

import itertools
import math
import re
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from reference import (
    ROOT,
    after_pattern,
    brute_force,
    code_of,
    expected_counts,
    load_cases,
    polar_transform,
    quiet_code,
    random_code_arguments,
    weight_counts,
)

import polarspectrum as ps

TABLE_1, TABLE_2 = load_cases("paper_table1"), load_cases("paper_table2")
PAC = [1, 0, 1, 1, 0, 1, 1]


def by_list(code, w_end=None, **options):
    return ps.spectrum(code, w_end, method="list", **options)


def binomials(n, w_end):
    return {w: math.comb(n, w) for w in range(w_end + 1)}


def coset_words(size, prefix, pattern):
    rests = itertools.product((0, 1), repeat=size - len(prefix))
    return after_pattern([polar_transform([*prefix, *rest]) for rest in rests], size, pattern)


def random_pattern(rng, size):
    kinds = rng.choices("psk", weights=[rng.random(), rng.random() / 3, 1], k=size)
    kinds[rng.randrange(size)] = "k"
    return {
        "punctured": [j for j in range(size) if kinds[j] == "p"],
        "shortened": [j for j in range(size) if kinds[j] == "s"],
    }


@pytest.mark.parametrize(("u_3", "counts"), [(0, {0: 1, 2: 2}), (1, {2: 4})])
def test_the_punctured_cosets_of_the_paper(u_3, counts):
    assert ps.coset_spectrum(8, [0, 0, 0, u_3], 2, punctured=[0, 2, 4, 6]).counts == counts


def test_the_shortened_code_of_the_paper_is_a_union_of_two_cosets():
    arguments = {"mother_length": 16, "info_set": [6, *range(9, 15)], "shortened": [7, 15]}
    union = Counter()
    for u_6 in (0, 1):
        union.update(ps.coset_spectrum(16, [0] * 6 + [u_6, 0, 0], shortened=[7, 15]).counts)
    result = by_list(ps.Code(**arguments))
    assert result.counts == union == brute_force(arguments)
    assert result.work.list_sizes == (1, 1, 1, 1, 1, 1, 2, 2, 2)  # s = 8, though u_15 is frozen
    assert result.work.cosets == 12


def test_cosets_agree_with_brute_force(rng):
    for _ in range(200):
        size = rng.choice([2, 4, 8, 16, 32, 128])
        density = rng.random() / 2
        prefix = [int(rng.random() < density) for _ in range(size - rng.randint(0, min(size, 7)))]
        pattern, w_end = random_pattern(rng, size), rng.choice([None, rng.randint(0, size)])
        expected = weight_counts(coset_words(size, prefix, pattern), w_end)
        found = ps.coset_spectrum(size, prefix, w_end, **pattern).counts
        assert found == expected, (size, prefix, w_end, pattern)


def test_a_long_coset_is_the_sum_of_its_two_halves(rng):
    for _ in range(20):
        prefix = [int(rng.random() < 0.02) for _ in range(rng.randrange(256))]
        shortened = rng.sample(range(256), rng.randint(0, 40))
        whole, first, second = (
            Counter(ps.coset_spectrum(256, prefix + more, shortened=shortened).counts)
            for more in ([], [0], [1])
        )
        assert whole == first + second


def test_the_list_agrees_with_brute_force(rng):
    lost_dimension = 0
    for _ in range(250):
        arguments = random_code_arguments(rng, max_mother_length=128, max_dimension=8)
        code = quiet_code(arguments)
        w_end = rng.choice([None, rng.randint(0, code.length)])
        assert by_list(code, w_end).counts == brute_force(arguments, w_end), (arguments, w_end)
        lost_dimension += "crc" not in arguments and code.dimension < len(arguments["info_set"])
    assert lost_dimension > 25


@pytest.mark.parametrize("case", TABLE_1 + TABLE_2, ids=lambda case: case["name"])
def test_the_list_gives_the_tables(case):
    # The longest rows take seconds each to their last weight; bench/paper.py checks them in full.
    code = code_of(case)
    w_end = case["w_end"] * 5 // 6 if code.length >= 200 else case["w_end"]
    assert by_list(code, w_end).counts == expected_counts(case, w_end)


def test_the_entry_that_the_paper_omits_by_visiting_every_word():
    code = ps.polar_code(80, 20, puncture="bit-reversal", conv=PAC)
    words = [0]
    for row in code.generator_matrix():
        bits = int("".join(map(str, row)), 2)
        words += [word ^ bits for word in words]
    counts = Counter(map(int.bit_count, words))
    assert counts[10] == 8
    assert by_list(code).counts == counts


def test_the_printed_table_differs_from_ours_in_one_entry(shared):
    source = (shared / "paper.tex").read_text(encoding="utf-8")
    table = source.split(r"\label{tab3}")[1].split(r"\end{table}")[0]
    cells = re.split(r"& (?:Polar|PAC) +&", table)[1:]
    differences = []
    for case, cell in zip(TABLE_1, cells, strict=True):
        pairs = re.findall(r"\(\$?(\d+), ?(\d+)\)", cell.split(r"\hline")[0])
        printed = {(0, 1), *((int(weight), int(count)) for weight, count in pairs)}
        differences += [(case["name"], *pair) for pair in printed ^ case["counts"].items()]
    assert differences == [("PAC (80,20) punctured", 10, 8)]


@pytest.mark.parametrize("punctured", [0, 124, 125, 200])  # C(131, 65) is the last below 2^128
def test_counts_pass_128_bits(punctured):
    length, positions = 256 - punctured, range(punctured)
    code = ps.Code(256, range(punctured, 256), punctured=positions)
    assert by_list(code).counts == binomials(length, length)
    assert ps.coset_spectrum(256, [], punctured=positions).counts == binomials(length, length)


def test_short_counts_of_a_long_code_pass_128_bits():
    even = {w: count for w, count in binomials(8192, 20).items() if w % 2 == 0}
    assert by_list(ps.Code(8192, range(1, 8192)), 20).counts == even


def test_the_rank_correction_may_be_far_above_128_bits(rng):
    punctured = rng.sample(range(1024), 1000)
    assert ps.coset_spectrum(1024, [], punctured=punctured).counts == binomials(24, 24)


def test_two_prefixes_that_give_one_punctured_word_count_once():
    code = quiet_code({"mother_length": 4, "info_set": [0, 3], "punctured": [0]})
    assert by_list(code).counts == {0: 1, 3: 1}


def test_shortening_that_is_not_closed_takes_the_subcode():
    code = quiet_code({"mother_length": 4, "info_set": [1, 2, 3], "shortened": [1]})
    assert by_list(code).counts == {0: 1, 2: 3}  # freezing u_1 instead would leave {0: 1, 2: 1}


def test_list_sizes_count_the_prefixes_of_light_cosets(rng):
    for _ in range(15):
        info_set, w_end = rng.sample(range(32), 7), rng.randint(0, 16)
        prefixes, sizes = [[]], []
        for i in range(max(set(range(32)) - set(info_set)) + 1):
            prefixes = [[*u, bit] for u in prefixes for bit in range(1 + (i in info_set))]
            sizes.append(len(prefixes))
            prefixes = [u for u in prefixes if ps.coset_spectrum(32, u, w_end).counts]
        assert list(by_list(ps.Code(32, info_set), w_end).work.list_sizes) == sizes


def test_operations_of_a_case_small_enough_to_count_by_hand():
    # One node rule and one coset of 2 operations at stage 0. The RWEF 1 + X^2 takes two products
    # of 2 operations for each value of the root, and its three terms are added to the total.
    assert by_list(ps.Code(2, [1])).work.operations == 1 + 2 + 8 + 3


def test_the_list_stops_at_its_memory_limit():
    code = ps.polar_code(256, 128, conv=PAC)
    with pytest.raises(MemoryError, match=r"memory limit of 8000000 bytes at stage \d+ of \d+"):
        by_list(code, 64, memory_limit=8_000_000)


@pytest.mark.linux
def test_the_benchmark_reports_the_work_beside_the_claims():
    case = TABLE_2[1]
    command = [sys.executable, "-m", "bench.paper", "--only", case["name"]]
    printed = subprocess.check_output(command, cwd=ROOT, text=True)
    assert str(by_list(code_of(case), case["w_end"]).work.cosets) in printed.split()
    assert "48e9" in printed.split()
    assert "other machines and other random patterns" in printed


def test_a_prefix_may_hold_numpy_scalars():
    assert ps.coset_spectrum(8, [np.False_, np.True_]) == ps.coset_spectrum(8, [0, 1])
