"""Testing only the best final paths against the CRC, and the false alarms that it saves."""

import csv
import io
import json
import pickle

import numpy as np
import pytest
from scipy import stats

import polarspectrum as ps

CODE = ps.polar_code(64, 26, crc="CRC6")


def noisy_llrs(code, frames, sigma, seed=0):
    random = np.random.default_rng(seed)
    words = code.encode(random.integers(2, size=(frames, code.dimension)))
    return 1.0 - 2.0 * words + random.normal(0, sigma, words.shape)


@pytest.mark.parametrize("crc_paths", [1, 2, 3, 7])
@pytest.mark.parametrize("has_ties", [False, True])
def test_decode_tests_the_paths_that_few_others_beat(crc_paths, has_ties):
    llrs = noisy_llrs(CODE, 400, 0.95)
    llrs = llrs.round() if has_ties else llrs
    paths, metrics, passes = ps.decode(CODE, llrs, final_list=True)
    better = (metrics[:, None, :] < metrics[:, :, None]).sum(axis=2)
    expected = passes & (better < crc_paths)
    assert (expected != passes).any()
    limited = ps.decode(CODE, llrs, crc_paths=crc_paths, final_list=True)
    for ours, theirs in zip(limited, (paths, metrics, expected), strict=True):
        assert np.array_equal(ours, theirs)
    messages, is_valid = ps.decode(CODE, llrs, crc_paths=crc_paths, validity=True)
    assert np.array_equal(is_valid, expected.any(axis=1))
    assert np.array_equal(messages, paths[np.arange(len(llrs)), expected.argmax(axis=1)])


def test_a_full_list_accepts_a_word_that_is_among_the_likeliest_searched_ones():
    code = ps.Code(16, [6, 7, 10, 11, 12, 13, 14, 15], crc="0b1011")
    searched = ps.Code(16, code.info_set)
    llrs = noisy_llrs(code, 300, 1.1)

    def scores(each):
        messages = np.arange(1 << each.dimension)[:, None] >> np.arange(each.dimension) & 1
        return llrs @ (1.0 - 2.0 * each.encode(messages)).T

    better = (scores(searched) > scores(code).max(axis=1)[:, None] + 1e-9).sum(axis=1)
    for crc_paths in (1, 2, 5):
        _, is_valid = ps.decode(code, llrs, list_size=256, crc_paths=crc_paths, validity=True)
        assert np.array_equal(is_valid, better < crc_paths)


HIDDEN = ps.Code(
    16, [0, 7, 11, 13, 14, 15], crc=0b10011, crc_interleaver=[2, 0, 1, 3, 4, 5], punctured=[0]
)


@pytest.mark.parametrize(
    ("code", "crc_paths", "bound"),
    [
        (CODE, 1, 1 / 64),
        (CODE, 4, 4 / 64),
        (CODE, None, 8 / 64),
        (ps.Code(16, [7, 9, 10, 11, 12, 13, 14, 15], crc=0b10011, shortened=[15]), 2, None),
        (HIDDEN, 1, 2 / 16),
        (ps.polar_code(32, 16), 1, 1),
    ],
)
def test_pure_noise_is_accepted_nearly_as_often_as_the_bound(code, crc_paths, bound):
    alarm = ps.simulate(code, 0, crc_paths=crc_paths, errors=1).false_alarm
    assert bound in (None, alarm)
    noise = np.random.default_rng(1).normal(size=(10_000, code.length))
    accepted = int(ps.decode(code, noise, crc_paths=crc_paths, validity=True)[1].sum())
    assert stats.binom.sf(accepted - 1, len(noise), alarm) > 1e-3
    assert accepted > 0.7 * alarm * len(noise)


def test_both_segments_must_pass():
    code = ps.nr_code(400, 1100, "uci")
    assert ps.simulate(code, -3, crc_paths=2, errors=1).false_alarm == (2 / 2**11) ** 2


@pytest.mark.parametrize(("crc_paths", "frames"), [(1, 41758), (2, 97815), (4, 208431)])
def test_rates_agree_with_an_independent_decoder(crc_paths, frames):
    """That decoder made 3000 errors in so many frames."""
    ours = int(ps.simulate(CODE, 3, crc_paths=crc_paths, errors=3000).frames[0])
    assert abs(ours / frames - 1) < 0.08


def test_a_limit_that_changes_nothing_leaves_no_trace():
    for code, crc_paths in ((CODE, 8), (CODE, 10**30), (ps.polar_code(32, 16), 1)):
        rates = ps.simulate(code, 1, crc_paths=crc_paths, errors=20)
        assert rates.crc_paths is None
        assert rates == ps.simulate(code, 1, errors=20)
    plain = ps.polar_code(32, 16)
    assert ps.decode(plain, noisy_llrs(plain, 3, 1), crc_paths=1, final_list=True)[2].all()


@pytest.mark.parametrize("bad", [0, -1, 1.5, "2", True])
def test_a_bad_limit_is_named(bad):
    for call, given in ((ps.simulate, 1), (ps.required_snr, 0.1), (ps.decode, [1] * 64)):
        with pytest.raises((TypeError, ValueError), match=f"crc_paths.*{bad}"):
            call(CODE, given, crc_paths=bad)


@pytest.mark.parametrize(
    ("call", "given", "version"), [(ps.simulate, 1, 5), (ps.required_snr, 0.1, 2)]
)
def test_results_keep_the_limit_and_show_the_false_alarms(call, given, version, tmp_path):
    usual, limited = (call(CODE, given, crc_paths=each) for each in (None, 2))
    assert (limited.crc_paths, limited.false_alarm, usual.false_alarm) == (2, 1 / 32, 1 / 8)
    assert pickle.loads(pickle.dumps(limited)) == limited
    ps.save(limited, tmp_path / "result.json")
    assert ps.load(tmp_path / "result.json") == limited
    documents = json.loads(ps.format_error_rates([usual, limited], "json"))
    found = [(each["version"], each.get("crc_paths"), each["false_alarm"]) for each in documents]
    assert found == [(1, None, 1 / 8), (version, 2, 1 / 32)]
    rows = csv.reader(io.StringIO(ps.format_error_rates([usual, limited], "csv")))
    assert [row[-3:] for row in rows] == [
        ["list_size", "crc_paths", "false_alarm"],
        ["8", "", "0.125"],
        ["8", "2", "0.03125"],
    ]
    for format in ("table", "latex"):
        text = ps.format_error_rates(limited, format)
        assert "CRC on the best 2 paths" in text
        assert "false alarms: at most 3.13e-02" in text
    both = ps.format_error_rates([usual, limited])
    assert all(each in both for each in ("at most", "1.25e-01", "3.13e-02"))


@pytest.mark.parametrize(("call", "given"), [(ps.simulate, 1), (ps.required_snr, 0.1)])
@pytest.mark.parametrize(("first", "second"), [(None, 2), (2, None), (2, 1)])
def test_a_checkpoint_belongs_to_its_limit(call, given, first, second, tmp_path):
    path = tmp_path / "run.checkpoint"
    result = call(CODE, given, crc_paths=first, checkpoint=path)
    assert call(CODE, given, crc_paths=first, checkpoint=path) == result
    with pytest.raises(ps.CheckpointError, match="another crc_paths"):
        call(CODE, given, crc_paths=second, checkpoint=path)


def test_pictures_tell_the_limits_apart():
    from matplotlib.figure import Figure

    for plot, call, given in (
        (ps.plot_error_rates, ps.simulate, 1),
        (ps.plot_required_snr, ps.required_snr, 0.1),
    ):
        results = [call(CODE, given, crc_paths=each) for each in (None, 2)]
        ax = plot(results, curves=[], ax=Figure().subplots())
        usual, limited = (" ".join(each.split()) for each in ax.get_legend_handles_labels()[1][:2])
        assert "false alarms ≤ 1.25e-01" in usual
        assert "CRC on 2" in limited
        assert "false alarms ≤ 3.13e-02" in limited
