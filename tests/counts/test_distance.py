"""The range of the minimum distance, and the word at its upper end."""

import json
import math
import pickle

import numpy as np
import pytest
from long_runs import rewrite, saved_run
from reference import (
    SAVED,
    ignore_doubts_of_notation,
    quiet_code,
    random_code_arguments,
    sent_words,
)

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._counts.reach import ensemble_distance

BCH = ps.bch_code(256, 139)  # its distance is 32


def random_code(rng, length, dimension):
    rows = [[rng.getrandbits(1) for _ in range(length)] for _ in range(dimension)]
    return ps.Code.from_generator(rows)


def check_range(found, code):
    low, high = found.d_min_range
    assert low <= high == found.lightest_word.sum()
    rows = np.vstack([code.generator_matrix(), found.lightest_word])
    assert ps.Code.from_generator(rows).dimension == code.dimension
    return low, high


def test_against_brute_force(rng):
    ignore_doubts_of_notation()
    for _ in range(60):
        arguments = random_code_arguments(rng, max_dimension=8)
        code, words = quiet_code(arguments), sent_words(arguments)
        d_min = min(filter(None, map(sum, words)), default=None)
        found, plain = ps.minimum_distance(code), ps.spectrum(code, rng.randint(0, code.length))
        assert found.d_min_range == (d_min and (d_min, d_min))
        for result in (found, plain):
            if d_min is None:
                assert (result.d_min_range, result.lightest_word) == (None, None)
                continue
            low, high = result.d_min_range
            assert (
                min(result.w_end + 1, d_min) <= low <= d_min <= high == result.lightest_word.sum()
            )
            assert tuple(result.lightest_word) in words


def test_a_coset_has_none_and_an_older_result_finds_its_own():
    coset, older = ps.coset_spectrum(8, [1]), ps.load(SAVED / "0.2.0" / "files" / "distance.json")
    assert (coset.d_min_range, coset.lightest_word) == (None, None)
    assert check_range(older, older.code) == (older.d_min, older.d_min)
    assert "lightest_word" not in ps.format_spectrum(older, "json")


def test_false_counts_give_no_word():
    with pytest.raises(ValueError, match="there is no word of weight 2"):
        _ = ps.Spectrum({0: 1, 2: 1}, 2, ps.Code(8, [3, 5, 6, 7])).lightest_word


@pytest.mark.parametrize("code", [ps.nr_code(108, 432, "dci"), ps.bch_code(64, 36)], ids=str)
def test_the_word_repeats_and_is_saved(code, tmp_path):
    first, second, third = (ps.minimum_distance(code, threads=threads) for threads in (1, 2, 1))
    ps.save(second, path := tmp_path / "result.json")
    saved = json.loads(path.read_text())
    assert tuple(saved["d_min_range"]) == check_range(first, code) == (first.d_min, first.d_min)
    assert saved["lightest_word"] == first.lightest_word.tolist()
    assert first.lightest_word.tobytes() in pickle.dumps(third)
    assert ps.load(path).lightest_word.tolist() == saved["lightest_word"]


def test_the_readers_take_the_word_for_no_part_of_the_code(tmp_path):
    ps.save(ps.minimum_distance(ps.Code(8, [3, 5, 6, 7])), path := tmp_path / "result.json")
    assert ps.read_indices(path, 8) == [3, 5, 6, 7]


@pytest.mark.parametrize("options", [{"threads": 1}, {"threads": 2}, {"method": "list"}])
@pytest.mark.parametrize("seconds", [1e-6, 0.2])
def test_a_stopped_run_has_a_range(seconds, options, tmp_path):
    result = ps.minimum_distance(BCH, time_limit=seconds, **options)
    low, high = check_range(result, BCH)
    assert (result.d_min, result.stopped_early) == (None, True)
    assert low == result.w_end // 2 * 2 + 2 < 32 <= high
    ps.save(result, path := tmp_path / "result.json")
    for copy in (result, ps.load(path), pickle.loads(pickle.dumps(result))):
        assert copy.lightest_word.tolist() == result.lightest_word.tolist()
        for format in ("table", "csv", "latex"):
            assert f"min is from {low} to {high}" in ps.format_spectrum(copy, format)


def test_a_checkpoint_keeps_the_word_and_trusts_none(timing, tmp_path):
    def ctrl_c_once_there_is_a_word(_):
        if "search" in saved_run(path):
            raise KeyboardInterrupt

    path = tmp_path / "run"
    timing(before_slice=ctrl_c_once_there_is_a_word, save_seconds=0, saving_share=1)
    with pytest.raises(KeyboardInterrupt) as interrupt:
        ps.minimum_distance(BCH, checkpoint=path, time_limit=math.inf)
    check_range(first := interrupt.value.result, BCH)
    assert saved_run(path)["search"]["word"] == "".join(map(str, first.lightest_word))
    timing(before_slice=id)
    again = ps.minimum_distance(BCH, checkpoint=path, time_limit=1e-6)
    assert again.lightest_word.tolist() == first.lightest_word.tolist()
    rewrite(path, lambda run: run["search"].update(word="1" * 30 + "0" * 226))
    assert check_range(ps.minimum_distance(BCH, checkpoint=path, time_limit=1e-6), BCH)[1] >= 32


def test_a_hopeless_request_is_refused_before_its_next_weight_is(rng, timing):
    timing(verdict_seconds=0.2, estimate_seconds=0.02)
    code = random_code(rng, 512, 256)
    with pytest.raises(ps.OutOfReachError, match="a lighter word is unlikely") as error:
        ps.minimum_distance(code, threads=1)
    low, high = check_range(copy := pickle.loads(pickle.dumps(error.value)), code)
    ones = ", ".join(map(str, np.flatnonzero(copy.lightest_word)))
    assert f"d_min is from {low} to {high}, by the word with ones at {ones}. Give" in str(copy)


def test_a_code_with_symmetries_is_judged_by_its_lightest_word(timing):
    timing(verdict_seconds=0.2, estimate_seconds=0.02)
    with pytest.raises(ps.OutOfReachError, match="a lighter word is unlikely") as error:
        ps.minimum_distance(code := ps.bch_code(512, 376), threads=2)
    assert f"counting up to weight {check_range(error.value, code)[1]} " in str(error.value)


def test_a_heavy_word_alone_refuses_nothing(timing):
    """The random search comes nowhere near this code's distance."""
    timing(verdict_seconds=0)
    code = ps.polar_code(1024, 512, crc="CRC11")
    result = ps.minimum_distance(code)
    assert result.counts == ps.spectrum(code, result.d_min).counts


def test_the_guess_at_the_distance_is_a_little_low(rng):
    for code in (
        random_code(rng, 72, 36),
        ps.polar_code(128, 64, crc="CRC11"),
        ps.nr_code(44, 864, "dci"),
    ):
        d_min = ps.minimum_distance(code).d_min
        assert d_min / 2 <= ensemble_distance(structure_of(code).form) <= d_min
    assert 54 <= ensemble_distance(structure_of(random_code(rng, 512, 256)).form) <= 58
