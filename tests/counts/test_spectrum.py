import itertools
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from long_runs import output_of, python
from reference import (
    after_pattern,
    brute_force,
    polar_transform,
    quiet_code,
    random_code_arguments,
    weight_counts,
)

import polarspectrum as ps

METHODS = ["auto", "tree", "sets", "list"]
HAMMING = ps.Code(8, [3, 5, 6, 7])


def test_spectrum_and_minimum_distance_agree_with_brute_force(rng):
    for _ in range(250):
        arguments = random_code_arguments(rng)
        code, expected = quiet_code(arguments), brute_force(arguments)
        for method in METHODS:
            w_end = rng.randint(0, code.length)
            low = ps.spectrum(code, w_end, method=method, time_limit=rng.choice([None, 100]))
            assert low.counts == {w: n for w, n in expected.items() if w <= w_end}, arguments
            assert low.w_end == low.requested_w_end == w_end
            assert ps.spectrum(code, method=method).counts == expected, arguments
            least = ps.minimum_distance(code, method=method)
            assert least.counts == dict(list(expected.items())[:2]), arguments
            assert least.d_min == (least.w_end if code.dimension else None)
            assert not low.stopped_early
            assert not least.stopped_early


# Information sets visit each word.
@pytest.mark.parametrize("method", ["auto", "tree", "list"])
def test_counts_past_128_bits_are_python_ints(method):
    result = ps.spectrum(ps.Code(256, range(256)), method=method)
    assert result.counts == {w: math.comb(256, w) for w in range(257)}
    assert {type(count) for count in result.counts.values()} == {int}
    assert result.complete


def test_w_end_may_be_a_numpy_integer_or_above_the_length():
    assert ps.spectrum(HAMMING, np.int16(4)).counts == {0: 1, 4: 14}
    assert ps.spectrum(HAMMING, 10**30) == ps.spectrum(HAMMING)


def test_the_list_method_reports_the_work_of_the_weight_that_it_returns():
    code = ps.polar_code(128, 64, crc="CRC11")
    least = ps.minimum_distance(code, method="list")
    assert least.work == ps.spectrum(code, least.d_min, method="list").work
    assert least.work.cosets == sum(least.work.list_sizes) > 0
    assert ps.spectrum(code, 12).work is None


def test_two_segments_have_twice_the_lightest_words_of_one():
    one = ps.minimum_distance(ps.nr_code(180, 544, "uci"))
    two = ps.minimum_distance(ps.nr_code(360, 1088, "uci"))
    assert two.counts == {0: 1, one.d_min: 2 * one.counts[one.d_min]}


def test_segments_multiply_up_to_w_end(rng):
    for _ in range(60):
        segments = [random_code_arguments(rng, 16, 4) for _ in range(2)]
        segments = rng.choices(segments, k=3)
        codes = [quiet_code(segment) for segment in segments]
        length = sum(code.length for code in codes)
        whole = ps.Code(1, [0], repeated=[0] * length)
        whole._structure.segments = tuple(code._structure.form for code in codes)
        w_end, expected = rng.randint(0, length), {}
        for terms in itertools.product(*(brute_force(segment).items() for segment in segments)):
            weights, counts = zip(*terms, strict=True)
            if sum(weights) <= w_end:
                expected[sum(weights)] = expected.get(sum(weights), 0) + math.prod(counts)
        for method in METHODS:
            assert ps.spectrum(whole, w_end, method=method).counts == expected


def test_the_cosets_of_the_papers_example():
    punctured = [0, 2, 4, 6]
    assert ps.coset_spectrum(8, [0, 0, 0, 0], 2, punctured=punctured).counts == {0: 1, 2: 2}
    assert ps.coset_spectrum(8, [0, 0, 0, 1], 2, punctured=punctured).counts == {2: 4}


def test_cosets_agree_with_brute_force(rng):
    for _ in range(100):
        prefix = [rng.getrandbits(1) for _ in range(rng.randint(0, 8))]
        removed = rng.sample(range(8), rng.randint(0, 5))
        cut = rng.randint(0, len(removed))
        pattern = {"punctured": removed[:cut], "shortened": removed[cut:]}
        tails = itertools.product((0, 1), repeat=8 - len(prefix))
        words = after_pattern([polar_transform([*prefix, *tail]) for tail in tails], 8, pattern)
        result = ps.coset_spectrum(8, np.array(prefix, dtype=bool), **pattern)
        assert (result.counts, result.complete) == (weight_counts(words), True)


def test_a_small_job_imports_nothing():
    script = """
import sys, polarspectrum as ps
code, calls = ps.polar_code(128, 64), (ps.spectrum, ps.minimum_distance)
before = set(sys.modules)
ps.spectrum(code, 16, progress=True), ps.minimum_distance(code)
print(set(sys.modules) - before, before & {"tqdm", "dask", "concurrent.futures"})
"""
    with python("-c", script) as process:
        assert output_of(process) == "set() set()\n"


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"code": [3, 5]}, TypeError, r"code must be a polarspectrum.Code, not \[3, 5\]"),
        ({"w_end": -1}, ValueError, "w_end must be at least 0, not -1"),
        ({"w_end": 4.0}, TypeError, "w_end must be an integer, not float 4.0"),
        ({"w_end": True}, TypeError, "w_end must be an integer"),
        (
            {"method": "fast"},
            ValueError,
            "method must be one of 'auto', 'tree', 'sets', 'sparse', 'list', not",
        ),
        ({"threads": 0}, ValueError, "threads must be at least 1, not 0"),
        ({"threads": 10**6}, ValueError, "threads must be at most 1024"),
        ({"time_limit": 0}, ValueError, "time_limit must be positive, not 0"),
        ({"time_limit": math.nan}, ValueError, "time_limit .* not nan"),
        ({"time_limit": "1h"}, TypeError, "time_limit must be a number, not str '1h'"),
        ({"progress": "yes"}, TypeError, "progress must be True, False or None, not 'yes'"),
        ({"memory_limit": 0}, ValueError, "memory_limit must be at least 1, not 0"),
        ({"checkpoint": 3}, TypeError, "checkpoint must be the path of a file, not 3"),
        ({"checkpoint": ""}, ValueError, "checkpoint '' is not a regular file"),
        ({"executor": "dask"}, TypeError, "executor must be a Dask Client or .* not 'dask'"),
        ({"executor": ThreadPoolExecutor}, TypeError, "an instance of ThreadPoolExecutor"),
        ({"method": "list", "checkpoint": "run"}, ValueError, "'list' cannot use a checkpoint"),
        ({"method": "list", "executor": object()}, ValueError, "'list' cannot use an executor"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        ps.spectrum(**{"code": HAMMING, **options})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((6, []), "mother_length must be a power of two, such as 8, not 6"),
        ((4, [0, 2]), "prefix must hold only 0 and 1, but it has 2"),
        ((4, [0] * 5), "prefix has more than the 4 entries"),
        ((4, [0], -2), "w_end must be at least 0, not -2"),
    ],
)
def test_bad_cosets_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        ps.coset_spectrum(*arguments)
