"""Rare errors of a decoder that tests few paths, where words that fail the CRC rule."""

import math

import numpy as np
import pytest

import polarspectrum as ps
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.rare.runs import Annealing, LightErrors, Reception, one_run
from polarspectrum._rates.rare.sampler import Task
from polarspectrum._rates.rare.tally import RunTally

CODE = ps.polar_code(64, 26, crc="CRC6")


def overlap(first, second, at=0):
    return first.fer_low[at] <= second.fer_high[0] and second.fer_low[0] <= first.fer_high[at]


def test_one_tested_path_fails_as_often_as_the_code_without_its_crc():
    """The floor is that of the light words of one bit, which mostly fail the CRC."""
    info_set = [24, *(i for i in range(128) if i.bit_count() >= 5)]
    bare, aided = ps.Code(128, info_set), ps.Code(128, info_set, crc="CRC6")
    ours = ps.simulate(aided, esn0_db=[7, 9], crc_paths=1, precision=0.1)
    theirs = ps.simulate(bare, esn0_db=[7, 9], precision=0.1)
    assert ours.is_trusted.all()
    assert ours.fer[0] < 1e-8
    assert ours.fer == pytest.approx(theirs.fer, rel=0.05, abs=0)
    assert (ours.undetected_fer < ours.fer / 10).all()


@pytest.mark.parametrize("crc_paths", [1, 2, 4])
def test_sampling_agrees_with_counted_frames(crc_paths):
    sampled = ps.simulate(CODE, [5.5, 8], crc_paths=crc_paths, precision=0.15)
    counted = ps.simulate(CODE, 5.5, crc_paths=crc_paths, errors=150)
    assert sampled.is_sampled[0] or crc_paths == 1
    assert overlap(sampled, counted)
    assert sampled.ber[0] == pytest.approx(counted.ber[0], rel=0.5)


def test_deep_rates_fall_as_more_paths_are_tested():
    rates = [ps.simulate(CODE, 9, crc_paths=m, precision=0.2) for m in (1, 2, 4, None)]
    assert all(each.is_trusted[0] for each in rates)
    one, two, four, every = (each.fer[0] for each in rates)
    assert one > 10 * two > 10 * four > 7 * every


def test_annealing_from_failing_words_agrees_with_drawing_them_to_the_end():
    task, amplitude = Task.of(CODE, Decoder(8, 2), 0, 0.2), 2.9
    [survey] = task.surveys(amplitude)
    method = survey.plan([amplitude]).classes[-1]
    assert isinstance(method, Annealing)
    assert method.shells
    assert method.start < amplitude

    def rate(each, stream):
        reception = Reception(task.segments[0], task.decoder, [amplitude], stream)
        return RunTally(1, one_run(each, reception)).mean(0)

    annealed = np.mean([rate(method, stream) for stream in range(16)])
    drawn = rate(LightErrors(method.shells, 300_000, True), 0)
    assert abs(math.log(annealed / drawn)) < 0.3


@pytest.mark.parametrize("crc_paths", [1, 2])
def test_a_checkpoint_lists_the_failing_words_again(crc_paths, ctrl_c_after, tmp_path):
    def call(**running):
        return ps.required_snr(CODE, 1e-10, crc_paths=crc_paths, precision_db=0.1, **running)

    whole = call()
    ctrl_c_after(3)
    with pytest.raises(KeyboardInterrupt):
        call(checkpoint=tmp_path / "run", threads=1)
    assert call(checkpoint=tmp_path / "run") == whole
