import functools
import itertools

import numpy as np
import pytest
from reference import polar_transform, quiet_code, quietly, random_code_arguments

import polarspectrum as ps
from polarspectrum import _core, _gf2
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.receiver import prepared, segments_for

CODE = ps.polar_code(24, 8, crc="CRC6", puncture="bit-reversal")
EVERY_KIND = [
    CODE,
    ps.polar_code(100, 50, conv="1011011"),
    ps.nr_code(14, 250, "uci"),
    ps.nr_code(30, 1500, "uci"),
    ps.nr_code(401, 1101, "uci"),
    ps.nr_code(7, 108, "dci"),
    ps.nr_code(32, 864, "bch"),
    ps.bch_code(31, 16),
    ps.Code.from_parity_check(["1101100", "1011010", "0111001"]),
    ps.Code.from_generator(["11011", "01101"], positions=[7, 2, 3, 7, 5]),
    ps.Code(1, [0]),
]


def noisy(code, frames, deviation, seed=0):
    generator = np.random.default_rng(seed)
    messages = generator.integers(2, size=(frames, code.dimension))
    noise = deviation * generator.standard_normal((frames, code.length))
    return messages, 1.0 - 2.0 * code.encode(messages) + noise


def most_likely(code, llrs):
    messages = np.array(list(itertools.product((0, 1), repeat=code.dimension)))
    return messages[(llrs @ code.encode(messages).T).argmin(axis=1)]


def test_a_full_list_is_maximum_likelihood(rng):
    for seed in range(150):
        code = quiet_code(random_code_arguments(rng, 64))
        if code.dimension:
            llrs = noisy(code, 20, 1.5, seed)[1]
            assert (ps.decode(code, llrs, list_size=1 << 10) == most_likely(code, llrs)).all(), code


def test_a_full_list_is_maximum_likelihood_for_matrices(rng):
    for seed in range(60):
        generator = np.random.default_rng(seed)
        rows = generator.integers(2, size=(rng.randint(1, 8), rng.randint(3, 40)))
        pattern = {rng.choice(["punctured", "shortened", "repeated"]): [0, 2]}
        code = quietly(ps.Code.from_generator, rows, **pattern)
        if code.dimension:
            llrs = noisy(code, 20, 1.5, seed)[1]
            assert (ps.decode(code, llrs, list_size=10**12) == most_likely(code, llrs)).all(), code


def test_a_full_list_is_maximum_likelihood_with_parity_check_bits():
    code = ps.nr_code(12, 40, "uci")
    llrs = noisy(code, 2, 1.2)[1]
    assert (ps.decode(code, llrs, list_size=1 << 18) == most_likely(code, llrs)).all()


@functools.cache
def all_words(size):
    inputs = np.array(list(itertools.product((0, 1), repeat=size)))
    words = inputs @ np.array([polar_transform(u) for u in np.eye(size, dtype=int)]) % 2
    return inputs, words.astype(float)


def by_definition(code, llrs, list_size):
    """A path's metric is that of the best word with its prefix, whatever the later bits are."""
    size = code.mother_length
    inputs, every_word = all_words(size)
    costs = every_word @ llrs
    paths = [0]
    for i in range(size):
        best = costs.reshape(2 << i, -1).min(axis=1)
        children = [2 * path + bit for path in paths for bit in range(1 + (i in code.info_set))]
        paths = sorted(children, key=best.__getitem__)[:list_size]
    data = inputs[paths][:, list(code.info_set[: code.dimension])]
    words = [polar_transform(inputs[path]) for path in paths]
    passes = (code.encode(data) == words).all(axis=1)
    return data, passes


@pytest.mark.parametrize("list_size", [1, 2, 3, 8])
@pytest.mark.parametrize("crc", [None, "0b1011"])
def test_a_short_list_keeps_the_cheapest_paths_and_a_crc_picks_among_the_last(crc, list_size):
    code = ps.Code(16, [3, 5, 6, 7, 9, 10, 12, 13, 14, 15], crc=crc)
    for llrs in noisy(code, 15, 1.0, list_size)[1]:
        data, passes = by_definition(code, llrs, list_size)
        decoded, is_valid = ps.decode(code, llrs, list_size=list_size, validity=True)
        assert (decoded.tolist(), is_valid) == (data[passes.argmax()].tolist(), passes.any())
        listed, _, are_valid = ps.decode(code, llrs, list_size=list_size, final_list=True)
        assert (listed.tolist(), are_valid.tolist()) == (data.tolist(), passes.tolist())


def cost_of(words, llrs):
    return np.maximum((2.0 * words - 1.0) * llrs, 0).sum(axis=-1)


def test_a_full_final_list_has_every_word_with_its_cost():
    code = ps.polar_code(24, 5, conv="1011", puncture="bit-reversal")
    llrs = noisy(code, 1, 1.0)[1][0]
    messages, metrics, is_valid = ps.decode(code, llrs, list_size=100, final_list=True)
    assert sorted(map(tuple, messages)) == list(itertools.product((0, 1), repeat=5))
    assert metrics == pytest.approx(cost_of(code.encode(messages), llrs))
    assert is_valid.all()


@pytest.mark.parametrize("code", EVERY_KIND, ids=str)
@pytest.mark.parametrize("list_size", [1, 5])
def test_the_first_valid_path_of_the_final_list_is_the_result(code, list_size):
    rate = code.dimension / code.length
    llrs = noisy(code, 60, (2.6 * rate) ** -0.5)[1]
    decoded, passes = ps.decode(code, llrs, list_size=list_size, validity=True)
    messages, metrics, is_valid = ps.decode(code, llrs, list_size=list_size, final_list=True)
    assert (np.diff(metrics) >= 0).all()
    assert (is_valid.any(axis=1) == passes).all()
    assert (messages[np.arange(60), is_valid.argmax(axis=1)] == decoded)[passes].all()


def core_lists(segment, llrs, list_size, **options):
    core = prepared(segment)
    packed, metrics = core.decode(
        llrs.tobytes(), segment.sent, list_size, final_list=True, **options
    )
    rows = _gf2.unpack(packed, core.dimension + 1).reshape(len(llrs), -1, core.dimension + 1)
    return rows.tolist(), np.frombuffer(metrics).reshape(len(llrs), -1).tolist()


def test_two_segments_give_their_cheapest_pairs_and_the_best_valid_one():
    code, list_size = ps.nr_code(401, 1101, "uci"), 6
    llrs = noisy(code, 1500, 1.1)[1]
    first, second = segments_for(code, Decoder(list_size))
    cut, end = len(first.sent), len(first.sent) + len(second.sent)
    own = (*core_lists(first, llrs[:, :cut], 6), *core_lists(second, llrs[:, cut:end], 6))
    joined = ps.decode(code, llrs, list_size=list_size, final_list=True)
    moved_up = 0
    for frame, (lefts, left_costs, rights, right_costs) in enumerate(zip(*own, strict=True)):
        pairs = [
            (left[:-1] + right[:-1], a + b, bool(left[-1] & right[-1]))
            for left, a in zip(lefts, left_costs, strict=True)
            for right, b in zip(rights, right_costs, strict=True)
        ]
        pairs.sort(key=lambda pair: pair[1])
        valid = [pair for pair in pairs if pair[2]]
        if valid and valid[0] not in pairs[:list_size]:
            pairs[list_size - 1] = valid[0]
            moved_up += 1
        found = zip(*(array[frame].tolist() for array in joined), strict=True)
        assert list(found) == pairs[:list_size]
    assert moved_up > 0


@pytest.mark.parametrize("simd", _core.simd_levels())
@pytest.mark.parametrize("code", EVERY_KIND, ids=str)
def test_every_vector_level_gives_one_list(code, simd):
    segment = segments_for(code, Decoder(1))[0]
    llrs = noisy(code, 10, 1.0)[1][:, : len(segment.sent)]
    for each, list_size in itertools.product((llrs, llrs.round()), (1, 3, 16)):
        expected = core_lists(segment, each, list_size, simd="baseline")
        assert core_lists(segment, each, list_size, simd=simd) == expected


def test_threads_change_nothing():
    code = ps.nr_code(40, 108, "dci")
    llrs = noisy(code, 3000, 1.0)[1]
    alone = ps.decode(code, llrs, final_list=True, rnti=7, threads=1)
    for threads in (None, 3):
        shared = ps.decode(code, llrs, final_list=True, rnti=7, threads=threads)
        assert all(map(np.array_equal, alone, shared))
    with pytest.raises(ValueError, match="threads must be"):
        ps.decode(code, llrs, threads=0)


def test_a_batch_too_large_for_one_call_of_the_core():
    code = ps.nr_code(30, 1500, "uci")
    messages, llrs = noisy(code, 3000, 0)
    assert (ps.decode(code, llrs.astype(np.int8), list_size=1) == messages).all()


@pytest.mark.parametrize("code", EVERY_KIND, ids=str)
@pytest.mark.parametrize("scale", [1e-300, 1, 1e308, np.inf])
def test_a_clean_word_gives_its_message_at_any_scale(code, scale):
    messages, llrs = noisy(code, 5, 0)
    assert (ps.decode(code, scale * llrs) == messages).all()


def test_certain_bits_and_erasures_go_together():
    code = ps.polar_code(32, 16, construction="rm")
    messages, llrs = noisy(code, 50, 0)
    llrs *= np.inf
    llrs[:, [0, 3, 4, 9, 17, 22, 31]] = 0
    assert (ps.decode(code, llrs, list_size=64) == messages).all()
    assert ps.decode(code, np.zeros(32)).tolist() == [0] * 16


def test_certainties_that_contradict_each_other_count_as_equally_strong():
    code = ps.Code(2, [1], repeated=[0, 0, 1])
    assert ps.decode(code, np.inf * np.array([1, -1, -1, -1, 1])).tolist() == [1]


def test_hard_decisions_fill_the_list_despite_their_ties():
    code = ps.polar_code(64, 22, construction="rm")
    messages, llrs = noisy(code, 200, 0)
    for row, seed in zip(llrs, itertools.count()):
        row[np.random.default_rng(seed).choice(64, 7, replace=False)] *= -1
    assert (ps.decode(code, llrs.astype(np.int8), list_size=32) == messages).all()


def test_shapes():
    messages, llrs = noisy(CODE, 20_000, 0.1)
    assert (ps.decode(CODE, np.asfortranarray(llrs, np.float32), list_size=1) == messages).all()
    assert ps.decode(CODE, llrs[0].tolist()).shape == (8,)
    assert ps.decode(CODE, llrs[:1]).shape == (1, 8)
    assert ps.decode(CODE, llrs[:0]).shape == (0, 8)
    assert ps.decode(ps.Code(4, []), np.ones((3, 4))).shape == (3, 0)


@pytest.mark.parametrize("code", [CODE, ps.nr_code(401, 1101, "uci")], ids=str)
@pytest.mark.parametrize("frames", [(), (0,), (3,)])
def test_shapes_of_final_lists(code, frames):
    lists = ps.decode(code, np.ones((*frames, code.length)), list_size=5, final_list=True)
    assert [each.shape for each in lists] == [(*frames, 5, code.dimension), *[(*frames, 5)] * 2]


@pytest.mark.parametrize(
    ("llrs", "error", "words"),
    [
        (np.ones(32), ValueError, r"each of the 24 sent bits.* \(32,\)"),
        (np.ones((24, 3)), ValueError, "transpose it"),
        (np.ones((1, 1, 24)), ValueError, r"\(1, 1, 24\)"),
        (1.0, ValueError, r"shape is \(\)"),
        ([[1.0] * 24, [1.0]], ValueError, "24 numbers in every row"),
        ([[1.0] * 24, [0] * 23 + [np.nan]], ValueError, r"llrs\[1, 23\] is NaN"),
        (np.ma.masked_equal(np.arange(24.0), 3), ValueError, "masked"),
        (CODE.encode([1] * 8), TypeError, r"uint8 lacks.* 1.0 - 2.0 \* bits"),
        (np.ones(24, complex), TypeError, "real numbers"),
        (["1"] * 24, TypeError, "real numbers"),
        (None, TypeError, "real numbers, not None"),
    ],
)
def test_bad_llrs(llrs, error, words):
    with pytest.raises(error, match=words):
        ps.decode(CODE, llrs)


def test_bad_list_sizes():
    with pytest.raises(ValueError, match="list_size must be at least 1, not 0"):
        ps.decode(CODE, np.ones(24), list_size=0)
    with pytest.raises(ValueError, match="from 1 to 131072 at mother length 1024, not 1000000"):
        ps.decode(ps.polar_code(1024, 512), np.ones(1024), list_size=10**6)
