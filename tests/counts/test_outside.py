"""The words outside a subcode, against brute force."""

import csv
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from reference import (
    ignore_doubts_of_notation,
    quiet_code,
    random_code_arguments,
    sent_words,
    span,
    weight_counts,
)

import polarspectrum as ps

PAC = ps.polar_code(64, 32, conv="1011011")
HALF = ps.Code.from_generator(PAC.generator_matrix()[16:])
HAMMING, FIRST_ORDER = ps.Code(8, [3, 5, 6, 7]), ps.Code(8, [5, 6, 7])


def difference(code, subcode, w_end):
    whole, part = (ps.spectrum(each, w_end).counts for each in (code, subcode))
    return {w: rest for w, count in whole.items() if (rest := count - part.get(w, 0))}


def random_pair(rng):
    """A code, a subcode that is placed as a matrix is, and the words between them."""
    ignore_doubts_of_notation()
    arguments = random_code_arguments(rng, max_dimension=8)
    code, words = quiet_code(arguments), sent_words(arguments)
    rows = rng.choices(sorted(words), k=rng.randint(1, code.dimension + 1))
    return code, ps.Code.from_generator(rows), words - span(rows, code.length)


@pytest.mark.parametrize("method", ["auto", "tree", "sets", "list"])
def test_against_brute_force(method, rng):
    for _ in range(60):
        code, subcode, words = random_pair(rng)
        options = {"outside": subcode, "method": method}
        w_end = rng.randint(0, code.length)
        result = ps.spectrum(code, w_end, **options, time_limit=rng.choice([None, 100]))
        assert (result.counts, result.outside) == (weight_counts(words, w_end), subcode)
        assert result.complete == all(sum(word) <= w_end for word in words)
        least = ps.minimum_distance(code, **options)
        d_min = min(map(sum, words), default=None)
        assert (least.d_min, least.counts) == (d_min, weight_counts(words, d_min))
        assert least.d_min_range == (d_min and (d_min, d_min))
        assert not least.stopped_early
        assert tuple(least.lightest_word) in words if words else least.lightest_word is None
        if method != "list":
            listed = sorted(map(tuple, ps.codewords(code, w_end, **options)))
            assert listed == sorted(word for word in words if sum(word) <= w_end)
            assert ps.estimate(code, w_end, **options).in_reach


def toric_checks(size):
    ring, one = np.eye(size, dtype=int) + np.eye(size, k=1, dtype=int), np.eye(size, dtype=int)
    ring[-1, 0] = 1
    a, b = np.kron(ring, one), np.kron(one, ring)
    return np.hstack([a, b]), np.hstack([b.T, a.T])


@pytest.mark.parametrize("method", ["auto", "sparse"])
def test_the_toric_code_has_its_straight_loops(method):
    h_x, h_z = toric_checks(7)
    code, stabilisers = ps.Code.from_parity_check(h_x), ps.Code.from_generator(h_z)
    result = ps.minimum_distance(code, outside=stabilisers, method=method)
    assert (result.counts, result.lightest_word.sum()) == ({7: 14}, 7)
    assert method in ("auto", result.method)
    assert len(list(ps.codewords(code, 7, outside=stabilisers, method=method))) == 14


def test_what_is_no_subcode_is_refused_with_a_word(rng):
    refused = 0
    for _ in range(60):
        code, subcode, _ = random_pair(rng)
        rows = [*subcode.generator_matrix(), [rng.getrandbits(1) for _ in range(code.length)]]
        if strangers := span(rows, code.length) - span(code.generator_matrix(), code.length):
            call = rng.choice([ps.spectrum, ps.estimate, ps.codewords])
            with pytest.raises(ValueError, match="outside is no subcode") as error:
                call(code, 2, outside=ps.Code.from_generator(rows))
            assert tuple(word := error.value.word) in strangers
            assert f"ones at {', '.join(map(str, np.flatnonzero(word)))}," in str(error.value)
            refused += 1
    assert refused > 20


def test_bad_arguments():
    with pytest.raises(ValueError, match="is no subcode: it has the word"):
        ps.minimum_distance(FIRST_ORDER, outside=HAMMING)
    with pytest.raises(ValueError, match="has length 8, so it is no subcode of one of length 64"):
        ps.minimum_distance(PAC, outside=HAMMING)
    with pytest.raises(TypeError, match=r"outside must be a polarspectrum\.Code, not \[\[1, 1\]\]"):
        ps.spectrum(HAMMING, outside=[[1, 1]])


def test_the_whole_of_a_large_code_leaves_nothing_to_count():
    code = ps.polar_code(1024, 512, random_frozen=True)
    for call in (ps.spectrum, ps.minimum_distance):
        result = call(code, outside=code)
        assert (result.counts, result.complete, result.d_min_range) == ({}, True, None)
        assert "no word, complete distribution" in str(result)
    assert list(ps.codewords(code, 100, outside=code)) == []


@pytest.mark.parametrize("length", [1088, 1089])
def test_two_segments(length):
    code = ps.nr_code(361, length, "uci")
    words = np.vstack(list(ps.codewords(code, 32, batch_size=1000)))
    subcode = ps.Code.from_generator(words[[0, 1, -1]])
    result = ps.minimum_distance(code, outside=subcode)
    assert result.counts == difference(code, subcode, 32)
    assert (words == result.lightest_word).all(axis=1).any()


@pytest.mark.usefixtures("no_race")
@pytest.mark.parametrize("method", ["tree", "sets"])
def test_a_stopped_run_goes_on_with_its_own_subcode_only(method, ctrl_c_after, tmp_path):
    options = {"checkpoint": tmp_path / "run", "method": method}
    ctrl_c_after(0)
    with pytest.raises(KeyboardInterrupt) as interrupt:
        ps.spectrum(PAC, 14, outside=HALF, **options)
    so_far = interrupt.value.result
    assert (so_far.counts, so_far.outside, so_far.stopped_early) == ({}, HALF, True)
    for other, said in ((None, "outside a subcode"), (ps.Code(64, []), "outside another subcode")):
        with pytest.raises(ps.CheckpointError, match=said):
            ps.spectrum(PAC, 14, outside=other, **options)
    with ThreadPoolExecutor(2) as pool:
        result = ps.spectrum(PAC, 14, outside=HALF, executor=pool, **options)
    assert result.counts == difference(PAC, HALF, 14)
    assert ps.spectrum(PAC, 14, outside=HALF, **options) == result
    ps.spectrum(PAC, 8, checkpoint=tmp_path / "whole")
    with pytest.raises(ps.CheckpointError, match="the words of a whole code"):
        ps.spectrum(PAC, 8, outside=HALF, checkpoint=tmp_path / "whole")


def test_the_result_names_its_subcode_everywhere(tmp_path):
    result, said = ps.spectrum(HAMMING, outside=FIRST_ORDER), f"outside the subcode {FIRST_ORDER}"
    ps.save(result, path := tmp_path / "result.json")
    assert json.loads(path.read_text())["version"] == 4
    assert ps.load(path) == pickle.loads(pickle.dumps(result)) == result
    assert result != ps.Spectrum(result.counts, 8, HAMMING)
    assert said in result._repr_html_()
    for labels in (None, ["mine"]):
        for results in (result, [result]):
            assert said in ps.format_spectrum(results, labels=labels)
            assert said in ps.format_spectrum(results, "latex", labels=labels).partition("hline")[2]
            assert said in str(
                [*csv.reader(ps.format_spectrum(results, "csv", labels=labels).splitlines())]
            )
        assert said in ps.plot_spectra(result, labels=labels).lines[0].get_label()


def test_no_bound_takes_it_for_the_whole_code():
    result, rates = ps.spectrum(HAMMING, outside=FIRST_ORDER), ps.simulate(HAMMING, 0, errors=5)
    for call in (ps.union_bound, ps.tangential_sphere_bound, ps.plot_bounds):
        with pytest.raises(ValueError, match="leaves out the words of a subcode"):
            call(result, 3)
    with pytest.raises(ValueError, match="leaves out the words of a subcode"):
        ps.plot_error_rates(rates, spectra=result)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"counts": {"0": "1", "4": "7"}}, "counts cannot be"),
        ({"outside": {"code": {"mother_length": 8, "info_set": [0]}}}, "is no subcode"),
        ({"outside": 3}, "'outside' cannot be 3"),
        ({"code": None}, "a subcode, but no code"),
        ({"lightest_word": [1, 0] * 4}, "'lightest_word' does not fit"),
        ({"lightest_word": [1, 1, 1, 0, 1, 0, 0, 0]}, "'lightest_word' does not fit"),
        ({"lightest_word": [1] * 4}, "'lightest_word' does not fit"),
        ({"lightest_word": "1111"}, "lightest_word must be a list"),
    ],
)
def test_a_saved_result_is_checked(change, said, tmp_path):
    ps.save(ps.minimum_distance(HAMMING, outside=FIRST_ORDER), path := tmp_path / "result.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(ValueError, match=said):
        ps.load(path)


def test_one_coset_is_listed_without_the_lighter_words_of_its_subcode():
    # The subcode has the 2^64 words (w, w). Those outside it are (1 + w, w), all of weight 64.
    code, subcode = ps.Code(128, range(63, 128)), ps.Code(128, range(64, 128))
    assert list(ps.codewords(code, 62, outside=subcode, method="tree", time_limit=30)) == []
    word = next(ps.codewords(code, 64, outside=subcode, method="tree"))
    assert (word[:64] != word[64:]).all()


@pytest.mark.parametrize("left_out", [0, 7, 31])
def test_the_words_of_one_coset_are_those_that_the_subcode_lacks(left_out):
    subcode = ps.Code.from_generator(np.delete(PAC.generator_matrix(), left_out, 0))

    def listed(code, **options):
        return [word.tobytes() for word in ps.codewords(code, 10, method="tree", **options)]

    lacking = set(listed(PAC)) - set(listed(subcode))
    assert sorted(listed(PAC, outside=subcode)) == sorted(lacking)
    assert len(lacking) == sum(ps.spectrum(PAC, 10, outside=subcode).counts.values())
