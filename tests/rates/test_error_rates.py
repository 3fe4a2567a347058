import copy
import pickle

import numpy as np
import pytest
from scipy import stats
from simulated import HAMMING, rates_of

import polarspectrum as ps
from polarspectrum._core import binomial_interval


def test_rates_follow_from_the_counts():
    rates = rates_of()
    np.testing.assert_equal(rates.fer, [0.1, 0, 1.5e-4, np.nan])
    np.testing.assert_equal(rates.ber, [0.05, 0, 6.25e-5, np.nan])
    assert rates.is_finished.tolist() == [True, True, False, False]
    assert (rates.fer_low[3], rates.fer_high[3]) == (0, 1)
    assert (rates.ebn0_db.dtype, rates.frames.dtype) == (np.float64, np.int64)
    assert rates_of(requested_errors=None).is_finished.tolist() == [False, True, False, False]


@pytest.mark.parametrize("frames", [1, 2, 10, 1000, 10**5])
def test_each_limit_leaves_its_tail_of_the_binomial_law(frames):
    for errors in {0, 1, frames // 3, frames - 1, frames}:
        low, high = binomial_interval(errors, frames)
        assert stats.binom.sf(errors - 1, frames, low) == pytest.approx(0.025 if errors else 1)
        assert stats.binom.cdf(errors, frames, high) == pytest.approx(0.025 if high < 1 else 1)
        assert (low == 0, high == 1) == (errors == 0, errors == frames)


@pytest.mark.parametrize("errors", [1, 100, 999, 10**5])
def test_many_frames_give_poissons_limits(errors):
    for frames in (errors * 10**7 - 5, (errors + 2) * 10**7, 2**62):
        limits = stats.chi2.ppf([0.025, 0.975], [2 * errors, 2 * errors + 2]) / 2 / frames
        assert binomial_interval(errors, frames) == pytest.approx(limits, rel=1e-6, abs=0)


@pytest.mark.parametrize("frames", [3 * 10**7, 10**10, 10**13, 2**62])
def test_the_interval_moves_smoothly_into_the_normal_limit(frames):
    limits = np.array([binomial_interval(10**7 + step, frames) for step in range(-3, 4)])
    assert np.diff(limits, axis=0) * frames == pytest.approx(1, abs=2e-3)


def test_any_counts_give_an_interval_around_the_rate(rng):
    for _ in range(300):
        frames = rng.randint(1, 2 ** rng.randint(1, 64) - 1)
        few = min(frames, rng.getrandbits(rng.randint(1, frames.bit_length())))
        for errors in (few, frames - few):
            low, high = binomial_interval(errors, frames)
            assert 0 <= low <= errors / frames <= high <= 1
    with pytest.raises(ValueError, match="2 errors are more than the 1 frames"):
        binomial_interval(2, 1)


def test_a_result_and_its_copies_cannot_change():
    rates = rates_of()
    for each in (rates, copy.deepcopy(rates), pickle.loads(pickle.dumps(rates, 0))):
        assert (each, hash(each)) == (rates, hash(rates))
        with pytest.raises(ValueError, match="read-only"):
            each.errors[0] = 1
        with pytest.raises(AttributeError):
            each.seed = 1


def test_results_compare_by_their_figures():
    assert rates_of() == rates_of(polarspectrum_version="9") != HAMMING
    assert rates_of() != rates_of(seed=1)
    assert rates_of() != rates_of(ml_errors=np.zeros(4, int))


def test_a_point_with_no_errors_shows_its_limit():
    lines = repr(rates_of()).splitlines()
    end = lines[3].index("  esn0_db")
    assert lines[3][end:].split() == ["esn0_db", "rcu_gap_db", "meta_converse_gap_db"]
    assert [line[end:].split()[0] for line in lines[4:]] == ["-1.01", "5.99", "1.49", "6.99"]
    assert lines[-1].split()[-2:] == ["-", "-"]
    assert [line[:end] for line in lines] == [
        "polar (8,4)",
        "min-sum SCL, list size 8, BPSK over AWGN, seed 7, 95% intervals",
        "stopped by the time limit or Ctrl-C, unfinished at 4.5, 10 dB",
        "ebn0_db   frames  errors        fer   fer_low  fer_high        ber"
        "  undetected_errors  ml_errors",
        "      2     1000     100   1.00e-01  8.21e-02  1.20e-01   5.00e-02"
        "                 90         80",
        "      9  1000000       0  < 3.7e-06         0  3.69e-06  < 3.7e-06"
        "                  0          0",
        "    4.5    20000       3   1.50e-04  3.09e-05  4.38e-04   6.25e-05"
        "                  3          0",
        "     10        0       0          ?         0  1.00e+00          ?"
        "                  0          0",
    ]
    assert "<td>&lt; 3.7e-06</td>" in rates_of()._repr_html_()
    assert "unfinished at 4.5, 10 dB" in rates_of()._repr_html_()
    assert "< 6.2e-05" in repr(rates_of(frames=[60000] * 4))  # 6.148e-05, rounded up
    assert "min-sum SC," in repr(rates_of(list_size=1))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frames": [99, 1, 3, 0]}, "at 2 dB, errors = 100 is more than frames = 99"),
        ({"undetected_errors": [90, 1, 3, 0]}, "at 9 dB, undetected_errors = 1 is more than"),
        ({"ml_errors": [91, 0, 0, 0]}, "ml_errors = 91 is more than undetected_errors = 90"),
        ({"bit_errors": [401, 0, 0, 0]}, "bit_errors = 401 is more than .* = 400"),
        ({"errors": [1]}, "errors has 1 entries, but ebn0_db has 4"),
        ({"frames": [2**63] * 4}, "each of frames must be at most"),
        ({"errors": [1.5] * 4}, "each of errors must be an integer, not float 1.5"),
        ({"ebn0_db": [np.nan] * 4}, "must be a finite number, not nan"),
        ({"ebn0_db": []}, "ebn0_db is empty"),
        ({"list_size": 0}, "list_size must be at least 1, not 0"),
        ({"code": None}, "code must be a Code"),
    ],
)
def test_figures_that_cannot_be_are_refused(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        rates_of(**changes)


def test_a_code_without_message_bits_has_no_bit_error_rate():
    limits = {"requested_errors": None, "requested_frames": 5}
    rates = ps.ErrorRates(
        ps.Code(2, []),
        1,
        0,
        [0],
        frames=[5],
        errors=[0],
        bit_errors=[0],
        undetected_errors=[0],
        ml_errors=[0],
        **limits,
    )
    assert np.isnan(rates.ber[0])
