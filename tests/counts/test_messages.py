"""The errors of a count have fields, which a front end words itself."""

import pickle

import pytest
from long_runs import HOPELESS, endless_workload
from marked import Marked

import polarspectrum as ps
from polarspectrum._counts.estimate import summary_of
from polarspectrum._counts.reach import TimeLimitAdvice
from polarspectrum._support.messages import message_of, worded

CODE = ps.Code(8, [3, 5, 6, 7])


def said_by(call):
    with pytest.raises((TypeError, ValueError, MemoryError)) as raised:
        call()
    return message_of(raised.value)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ps.spectrum(CODE, progress=1), "<progress> must be"),
        (lambda: ps.spectrum(CODE, checkpoint=1), "<checkpoint> must be"),
        (lambda: ps.spectrum(CODE, executor=1), "<executor> must be"),
        (lambda: ps.codewords(CODE, 4, messages=1), "<messages> must be"),
        (lambda: ps.coset_spectrum(8, [2]), "<prefix> must hold"),
        (
            lambda: ps.spectrum(endless_workload().code, 16, method="list", memory_limit=1),
            "; lower <w_end>, raise <memory_limit>",
        ),
        (
            lambda: ps.Code.from_generator([[1, 0, 1]], positions=[2, 2, 0]),
            "<positions> puts columns 1 and 2 of G both at mother position 3,",
        ),
    ],
)
def test_keywords_and_indices_are_fields(call, words):
    assert words in worded(said_by(call), Marked())


def test_a_checkpoints_name_stays_text(tmp_path):
    path = tmp_path / "w_end=3"
    ps.spectrum(CODE, 4, checkpoint=path)
    said = worded(said_by(lambda: ps.spectrum(CODE, 6, checkpoint=path)), Marked())
    assert f"'{path}' belongs to a run for <w_end> = 4, not for <w_end> = 6" in said


def test_the_advice_of_a_refusal_can_be_left_off(timing):
    timing(estimate_seconds=0.01)
    said = said_by(lambda: ps.spectrum(HOPELESS.code))
    assert isinstance(said, TimeLimitAdvice)
    assert "Give <time_limit SECONDS> to" in worded(said, Marked())
    assert worded(said.refusal, Marked()).endswith("> is in reach, in about a minute or less")
    assert worded(pickle.loads(pickle.dumps(said)), Marked()) == worded(said, Marked())


def test_an_estimate_suggests_an_option():
    found = ps.Estimate(1e9, 64, 1, False, 20)
    assert "; <w_end 20> is in reach" in worded(summary_of(found), Marked())
    assert "; w_end=20 is in reach" in str(found)
