import itertools
import math
import re
import time
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from reference import (
    code_of,
    load_cases,
    polar_transform,
    quiet_code,
    random_code_arguments,
    sent_words,
)

import polarspectrum as ps
from polarspectrum._core import WordStream
from polarspectrum._counts.word_stream import packed_words
from polarspectrum._run.options import Options

PAC = ps.polar_code(128, 64, construction="rm", conv="1011011")
SHORT = ps.polar_code(80, 40, conv="1011011")
SHORT_COUNTS = {8: 582, 10: 608, 12: 14848}

METHODS = ["auto", "tree", "sets"]

each_method = pytest.mark.parametrize("method", METHODS)


def as_tuples(words):
    return sorted(tuple(word.tolist()) for word in words)


def test_words_are_those_of_brute_force(rng):
    for _ in range(200):
        arguments = random_code_arguments(rng, max_mother_length=128)
        code = quiet_code(arguments)
        w_end = rng.randint(0, code.length + 1)
        expected = sorted(word for word in sent_words(arguments) if 0 < sum(word) <= w_end)
        for method in METHODS:
            options = {"method": method, "memory_limit": rng.choice([None, 1])}
            assert as_tuples(ps.codewords(code, w_end, **options)) == expected, arguments


@each_method
def test_messages_encode_to_their_words(method, rng):
    for _ in range(100):
        code = quiet_code(random_code_arguments(rng, max_dimension=6))
        pairs = list(ps.codewords(code, code.length, messages=True, method=method))
        assert len(pairs) == 2**code.dimension - 1
        for word, message in pairs:
            assert np.array_equal(code.encode(message), word)


@pytest.mark.parametrize("method", ["tree", "sets"])
@pytest.mark.parametrize(("payload", "length"), [(361, 1089), (400, 2301)])
def test_messages_of_two_segments_encode_to_their_words(payload, length, method):
    code = ps.nr_code(payload, length, "uci")
    words, messages = next(ps.codewords(code, length, batch_size=500, messages=True, method=method))
    assert np.array_equal(code.encode(messages), words)


@pytest.mark.parametrize(
    ("code", "w_end"),
    [
        (PAC, 16),
        (ps.polar_code(80, 40, conv="1011011"), 12),
        (ps.nr_code(20, 100, "uci"), 30),
        (ps.nr_code(12, 108, "dci"), 40),
        (ps.nr_code(14, 300, "uci"), 120),
        (ps.Code.from_generator([[1, 1, 0, 1, 0], [0, 1, 1, 1, 1]], repeated=[2, 0]), 7),
    ],
    ids=str,
)
@each_method
def test_words_are_distinct_codewords_in_the_order_of_sending(code, w_end, method):
    batches = list(ps.codewords(code, w_end, batch_size=5003, messages=True, method=method))
    words, messages = (np.concatenate(each) for each in zip(*batches, strict=True))
    assert np.array_equal(code.encode(messages), words)
    assert len(np.unique(words, axis=0)) == len(words)
    assert {0: 1, **Counter(words.sum(axis=1).tolist())} == ps.spectrum(code, w_end).counts


@pytest.mark.parametrize("size", [1, 7, 2908, 5816, 10**12])
def test_batches_are_full_but_for_the_last(size):
    batches = list(ps.codewords(PAC, 18, batch_size=size, method="tree"))
    full, rest = divmod(3120 + 2696, size)
    assert [len(batch) for batch in batches] == [size] * full + [rest] * bool(rest)
    assert np.array_equal(np.concatenate(batches), list(ps.codewords(PAC, 18, method="tree")))
    assert batches[0].dtype == np.uint8


def test_a_stream_starts_at_once_and_keeps_nothing():
    batches = ps.codewords(PAC, 128, batch_size=1000)  # 2^64 words
    tracemalloc.start()
    try:
        count = sum(map(len, itertools.islice(batches, 500)))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert count == 500_000
    assert peak < count * 128 / 4


def test_the_words_of_a_code_with_no_polar_structure():
    [case] = [case for case in load_cases("unstructured") if case["name"] == "random (100,50)"]
    code = code_of(case)
    words, messages = next(ps.codewords(code, case["w_end"], batch_size=1000, messages=True))
    assert np.array_equal(code.encode(messages), words)
    assert {0: 1, **distinct_weights([words])} == case["counts"]


def distinct_weights(batches):
    """The number of words of each weight, of which none may come twice."""
    words = np.vstack(batches)
    assert len({word.tobytes() for word in words}) == len(words)
    return Counter(words.sum(axis=1).tolist())


def listed(code, w_end, method, seconds_for=None):
    """The core's words, sorted. With `seconds_for` a band's top, under a limit of 1000 seconds."""

    def open_stream(top, above):
        stream = WordStream(form, top, method, above)
        return Claimed(stream, seconds_for(top)) if seconds_for else stream

    form, options = code._structure.form, Options(time_limit=seconds_for and 1000)
    data, size = b"".join(packed_words(form, w_end, open_stream, options)), form.mother_length
    return sorted(map(bytes, np.frombuffer(data, np.uint8).reshape(-1, max(size // 8, 8))))


class Claimed:
    """A stream whose estimate is given."""

    def __init__(self, stream, seconds):
        self.stream, self.remaining_seconds = stream, lambda *_: seconds

    def __getattr__(self, name):
        return getattr(self.stream, name)


@each_method
@pytest.mark.parametrize(
    "seconds", [0, 600, math.inf], ids=["at once", "the rest at once", "by weight"]
)
def test_a_time_limit_that_suffices_gives_every_word_once(method, seconds, rng):
    def seconds_for(top):
        return seconds if top > 8 else 0

    words = listed(SHORT, 13, method, seconds_for)
    assert len(set(words)) == len(words) == sum(SHORT_COUNTS.values())
    for _ in range(40):
        code = quiet_code(random_code_arguments(rng, max_dimension=8))
        w_end = rng.randint(0, code.length)
        assert listed(code, w_end, method, seconds_for) == listed(code, w_end, method)


@each_method
def test_the_empty_weights_of_an_unstructured_code_are_passed_in_few_bands(method):
    def seconds_for(top):
        tops.append(top)
        return math.inf if top == 512 else 0.0

    tops = []
    code = ps.Code.from_generator(np.random.default_rng(1).integers(0, 2, (3, 512)))
    assert listed(code, 512, method, seconds_for) == listed(code, 512, method)
    assert 0 < sum(top < 200 for top in tops) < 10


@each_method
@pytest.mark.parametrize("batch_size", [None, 100])
def test_a_time_limit_names_the_weight_whose_words_were_all_given(method, batch_size, monkeypatch):
    given, clock = [], time.perf_counter

    def take_words():
        for words in ps.codewords(SHORT, 80, batch_size=batch_size, method=method, time_limit=100):
            given.append(words)
            if words.sum(axis=-1).max() > 8:
                monkeypatch.setattr(time, "perf_counter", lambda: clock() + 100)

    with pytest.raises(TimeoutError, match="all the words up to weight") as stop:
        take_words()
    named, found = int(re.search(r"weight (\d+)", str(stop.value))[1]), distinct_weights(given)
    assert 8 <= named <= 12
    assert all(found[weight] == n for weight, n in SHORT_COUNTS.items() if weight <= named)
    weights = np.vstack(given).sum(axis=1).tolist()
    assert weights == sorted(weights)


@each_method
@pytest.mark.parametrize("messages", [False, True])
def test_a_batch_that_is_not_full_is_given_before_the_error(method, messages, monkeypatch):
    monkeypatch.setattr(time, "perf_counter", itertools.count().__next__)  # a second for each look
    options = {"messages": messages, "method": method, "time_limit": 40}
    batches = ps.codewords(SHORT, 80, batch_size=10**6, **options)
    batch = next(batches)
    with pytest.raises(TimeoutError, match="all the words up to weight") as stop:
        next(batches)
    named = int(re.search(r"weight (\d+)", str(stop.value))[1])
    found = distinct_weights([batch[0] if messages else batch])
    assert {0: 1} | {w: found[w] for w in found if w <= named} == ps.spectrum(SHORT, named).counts


def test_a_batch_of_the_core_is_small_however_many_words_one_step_finds():
    form = ps.Code.from_generator(
        np.random.default_rng(1).integers(0, 2, (20, 1024))
    )._structure.form
    stream = WordStream(form, 1024, "sets")
    assert max(len(stream.next_batch()) for _ in range(40)) == 2**18


@each_method
def test_a_time_limit_before_the_first_word(method):
    with pytest.raises(TimeoutError, match="at no weight have all the words been given"):
        next(ps.codewords(PAC, 128, method=method, time_limit=1e-9))


@each_method
@pytest.mark.parametrize("progress", [None, True])
def test_a_bar_shows_when_asked_and_changes_no_word(method, progress, timing, capsys):
    """Its samples of the search find words too."""
    timing(bar_delay=0, redraw_seconds=0, sample_seconds=0.002, sampling_share=math.inf)
    batches = list(ps.codewords(SHORT, 14, batch_size=4096, method=method, progress=progress))
    assert {0: 1, **distinct_weights(batches)} == ps.spectrum(SHORT, 14).counts
    errors = capsys.readouterr().err
    assert re.search(r"words up to weight 14 +\d+%", errors) if progress else errors == ""


def test_rows_are_those_of_brute_force(rng):
    for _ in range(200):
        arguments = random_code_arguments(rng, max_mother_length=64, max_dimension=8)
        arguments.pop("punctured", None)
        code = quiet_code(arguments)
        w_end = rng.randint(0, code.length)
        expected = {}
        for word in sent_words(arguments):
            if 0 < sum(word) <= w_end:
                bits = iter(word)
                x = [0 if j in code.shortened else next(bits) for j in range(code.mother_length)]
                expected.setdefault(polar_transform(x).index(1), Counter())[sum(word)] += 1
        options = {"threads": rng.randint(1, 3), "method": rng.choice(METHODS)}
        assert ps.spectrum_by_row(code, w_end, **options) == expected, arguments


def test_rows_that_race_their_subcodes_add_up_to_the_spectrum(timing, capsys):
    timing(bar_delay=0, redraw_seconds=0.001)
    code = ps.Code.from_parity_check(np.random.default_rng(1).integers(0, 2, (8, 48)))
    rows = ps.spectrum_by_row(code, 48, progress=True)
    assert [sum(row.values()) for row in rows.values()] == [2**k for k in reversed(range(40))]
    assert sum(map(Counter, rows.values()), Counter({0: 1})) == ps.spectrum(code).counts
    assert "counting by row" in capsys.readouterr().err


def test_freezing_the_first_row_of_a_punctured_code_removes_its_words():
    code = ps.polar_code(80, 20, conv="1011011")
    rows = ps.spectrum_by_row(code, 22)
    for first, row in enumerate(code.info_set):
        later, rest = (
            ps.spectrum(ps.Code(128, bits, conv=code.conv, punctured=code.punctured), 22).counts
            for bits in (code.info_set[first:], code.info_set[first + 1 :])
        )
        assert rows.get(row, {}) == Counter(later) - Counter(rest)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: ps.codewords("code", 4), TypeError, "code must be"),
        (lambda: ps.codewords(PAC, -1), ValueError, "w_end must be at least 0, not -1"),
        (lambda: ps.codewords(PAC, 16, batch_size=0), ValueError, "batch_size must be at least 1"),
        (lambda: ps.codewords(PAC, 16, messages="yes"), TypeError, "messages must be True or"),
        (
            lambda: ps.codewords(PAC, 16, method="list"),
            ValueError,
            "'tree', 'sets', 'sparse', not 'list'",
        ),
        (lambda: ps.codewords(PAC, 16, time_limit=0), ValueError, "time_limit must be positive"),
        (lambda: ps.codewords(PAC, 16, progress="yes"), TypeError, "progress must be True, False"),
        (lambda: ps.codewords(PAC, 16, memory_limit=0), ValueError, "memory_limit must be at"),
        (
            lambda: ps.spectrum_by_row(PAC, 16, method="list"),
            ValueError,
            "'sets', 'sparse', not 'list'",
        ),
        (lambda: ps.spectrum_by_row(PAC, 1.5), TypeError, "w_end must be an integer"),
        (lambda: ps.spectrum_by_row(PAC, 16, threads=0), ValueError, "threads must be at least"),
    ],
)
def test_bad_arguments_fail_at_the_call(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_hopeless_count_by_row_is_refused(timing):
    timing(estimate_seconds=0.01)
    with pytest.raises(ps.OutOfReachError, match=r"w_end=\d+ is in reach, in .* or less$"):
        ps.spectrum_by_row(ps.polar_code(1024, 512), 1024)
