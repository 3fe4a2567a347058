import itertools
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from reference import polar_transform, quiet_code, random_code_arguments, sent_words

import polarspectrum as ps

PAC = ps.polar_code(128, 64, construction="rm", conv="1011011")


def as_tuples(words):
    return sorted(tuple(word.tolist()) for word in words)


def test_words_are_those_of_brute_force(rng):
    for _ in range(200):
        arguments = random_code_arguments(rng, max_mother_length=128)
        code = quiet_code(arguments)
        w_end = rng.randint(0, code.length + 1)
        expected = sorted(word for word in sent_words(arguments) if 0 < sum(word) <= w_end)
        assert as_tuples(ps.codewords(code, w_end)) == expected, arguments


def test_messages_encode_to_their_words(rng):
    for _ in range(100):
        code = quiet_code(random_code_arguments(rng, max_dimension=6))
        pairs = list(ps.codewords(code, code.length, messages=True))
        assert len(pairs) == 2**code.dimension - 1
        for word, message in pairs:
            assert np.array_equal(code.encode(message), word)


@pytest.mark.parametrize(("payload", "length"), [(361, 1089), (400, 2301)])
def test_messages_of_two_segments_encode_to_their_words(payload, length):
    code = ps.nr_code(payload, length, "uci")
    words, messages = next(ps.codewords(code, length, batch_size=500, messages=True))
    assert np.array_equal(code.encode(messages), words)


@pytest.mark.parametrize(
    ("code", "w_end"),
    [
        (PAC, 18),
        (ps.polar_code(80, 40, conv="1011011"), 12),
        (ps.nr_code(20, 100, "uci"), 30),
        (ps.nr_code(12, 108, "dci"), 40),
        (ps.nr_code(14, 300, "uci"), 120),
        (ps.Code.from_generator([[1, 1, 0, 1, 0], [0, 1, 1, 1, 1]], repeated=[2, 0]), 7),
    ],
    ids=str,
)
def test_words_are_distinct_codewords_in_the_order_of_sending(code, w_end):
    batches = list(ps.codewords(code, w_end, batch_size=5003, messages=True))
    words, messages = (np.concatenate(each) for each in zip(*batches, strict=True))
    assert np.array_equal(code.encode(messages), words)
    assert len(np.unique(words, axis=0)) == len(words)
    assert {0: 1, **Counter(words.sum(axis=1).tolist())} == ps.spectrum(code, w_end).counts


@pytest.mark.parametrize("size", [1, 7, 2908, 5816, 10**12])
def test_batches_are_full_but_for_the_last(size):
    batches = list(ps.codewords(PAC, 18, batch_size=size))
    full, rest = divmod(3120 + 2696, size)
    assert [len(batch) for batch in batches] == [size] * full + [rest] * bool(rest)
    assert np.array_equal(np.concatenate(batches), list(ps.codewords(PAC, 18)))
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
        assert ps.spectrum_by_row(code, w_end, threads=rng.randint(1, 3)) == expected, arguments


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
        (lambda: ps.spectrum_by_row(PAC, 1.5), TypeError, "w_end must be an integer"),
        (lambda: ps.spectrum_by_row(PAC, 16, threads=0), ValueError, "threads must be at least"),
    ],
)
def test_bad_arguments_fail_at_the_call(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_hopeless_count_by_row_is_refused():
    with pytest.raises(ps.OutOfReachError, match=r"w_end=\d+ is in reach, in .* or less$"):
        ps.spectrum_by_row(ps.polar_code(1024, 512), 1024)
