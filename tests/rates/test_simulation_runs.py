"""Simulations on threads and clusters, and how they stop and go on."""

import math
import multiprocessing
import shutil
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from long_runs import output_of, python
from reference import DATA

import polarspectrum as ps
from polarspectrum._rates import outlook, point, simulation
from polarspectrum._rates.decoder import Decoder
from polarspectrum._run.options import Options

CODE = ps.polar_code(128, 64, crc="CRC6", conv="1011011")
POINTS = [1, 2.5, 3.5]


@pytest.fixture(scope="module")
def whole():
    return ps.simulate(CODE, POINTS, threads=1)


@pytest.mark.parametrize("threads", [2, 5])
def test_any_number_of_threads_gives_the_same_figures(whole, threads):
    assert ps.simulate(CODE, POINTS, threads=threads) == whole


@pytest.mark.parametrize("seconds", [1e-4, 3e-3])
def test_other_rounds_give_the_same_figures(whole, seconds, timing):
    timing(round_seconds=seconds)
    assert ps.simulate(CODE, POINTS, threads=1) == whole


def test_executors_give_the_same_figures(whole):
    context = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, context)):
        with executor:
            assert ps.simulate(CODE, POINTS, executor=executor) == whole


@pytest.mark.parametrize("rounds", [0, 4, 11])
def test_a_checkpoint_goes_on_to_the_same_figures(whole, rounds, ctrl_c_after, tmp_path):
    ctrl_c_after(rounds)
    with pytest.raises(KeyboardInterrupt) as stop:
        ps.simulate(CODE, POINTS, checkpoint=tmp_path / "run")
    assert stop.value.result.stopped_early if rounds else stop.value.result is None
    assert ps.simulate(CODE, POINTS, checkpoint=tmp_path / "run") == whole
    ctrl_c_after(0)  # a finished run needs no round
    assert ps.simulate(CODE, POINTS, checkpoint=tmp_path / "run") == whole


def test_ctrl_c_gives_the_figures_of_the_first_frames(ctrl_c_after):
    ctrl_c_after(4)
    with pytest.raises(KeyboardInterrupt) as stop:
        ps.simulate(CODE, 3.5)
    cut = stop.value.result
    same = ps.simulate(CODE, 3.5, frames=cut.frames[0])
    assert (cut.stopped_early, same.stopped_early) == (True, False)
    assert (cut.errors[0], cut.bit_errors[0]) == (same.errors[0], same.bit_errors[0])


def test_a_lost_executor_leaves_the_figures_so_far(timing):
    def shut_down_after_the_first_round(step):
        if not step.unfinished().job.route.startswith("0:"):
            pool.shutdown()

    timing(before_slice=shut_down_after_the_first_round)
    with ThreadPoolExecutor(1) as pool, pytest.raises(BrokenExecutor) as failure:
        ps.simulate(CODE, 3.5, executor=pool)
    assert failure.value.result.frames[0] > 0


def test_a_checkpoint_serves_more_errors_frames_and_points(whole, ctrl_c_after, tmp_path):
    run = tmp_path / "run"
    ps.simulate(CODE, [1, 2.5], errors=30, frames=1000, checkpoint=run)
    ps.simulate(CODE, [3.5, 2.5], checkpoint=run)
    ps.simulate(CODE, 1, checkpoint=run)
    ctrl_c_after(0)
    assert ps.simulate(CODE, POINTS, checkpoint=run) == whole


def test_a_released_checkpoint_goes_on(whole, tmp_path):
    run = shutil.copy(DATA / "simulation_checkpoint.json", tmp_path)
    assert ps.simulate(CODE, POINTS, checkpoint=run) == whole


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"code": ps.polar_code(128, 64)}, "another code"),
        ({"list_size": 4}, "another list_size"),
        ({"seed": 1}, "another seed"),
        ({"frames": 199}, "in 200 frames at 1 dB, which is past where this run would stop"),
        ({"errors": 3}, "past where this run would stop"),
    ],
)
def test_a_checkpoint_of_another_run_is_refused_and_kept(change, words, tmp_path):
    call = {"code": CODE, "ebn0_db": 1, "frames": 200, "checkpoint": tmp_path / "run"}
    ps.simulate(**call)
    before = (tmp_path / "run").read_bytes()
    with pytest.raises(ps.CheckpointError, match=words):
        ps.simulate(**call | change)
    assert (tmp_path / "run").read_bytes() == before


def test_frames_after_the_last_error_are_not_passed_off_as_a_stop_at_that_error(tmp_path):
    [frames] = ps.simulate(CODE, 3, errors=2).frames
    assert ps.simulate(CODE, 3, frames=frames + 1, checkpoint=tmp_path / "run").errors[0] == 2
    with pytest.raises(ps.CheckpointError, match="past where"):
        ps.simulate(CODE, 3, errors=2, checkpoint=tmp_path / "run")


def test_counts_and_simulations_refuse_each_others_checkpoints(tmp_path):
    ps.simulate(CODE, 1, checkpoint=tmp_path / "rates")
    ps.spectrum(CODE, 8, checkpoint=tmp_path / "count")
    with pytest.raises(ps.CheckpointError, match="belongs to a simulation, not to a count"):
        ps.spectrum(CODE, 8, checkpoint=tmp_path / "rates")
    with pytest.raises(ps.CheckpointError, match="belongs to a count, not to a simulation"):
        ps.simulate(CODE, 1, checkpoint=tmp_path / "count")


def test_a_time_limit_gives_the_figures_of_the_first_frames():
    cut = ps.simulate(CODE, [3, 30], errors=None, time_limit=0.1)
    assert not cut.is_finished.any()
    assert "unfinished at 3, 30 dB" in str(cut)
    [frames, _] = cut.frames
    if frames:
        same = ps.simulate(CODE, 3, errors=None, frames=frames)
        assert (same.errors[0], same.bit_errors[0]) == (cut.errors[0], cut.bit_errors[0])


def test_a_time_limit_that_leaves_no_frame():
    assert ps.simulate(CODE, 1, time_limit=1e-9).frames.tolist() == [0]


def test_the_bar_names_the_point(timing, capsys):
    timing(bar_delay=0)
    ps.simulate(CODE, 2.5, progress=True)
    assert "2.5 dB, 0 errors" in capsys.readouterr().err


@pytest.fixture
def looks_at_once(timing):
    """The survey goes to its end, whatever the clock says."""
    timing(first_look_seconds=0, survey_seconds=math.inf)


@pytest.mark.usefixtures("looks_at_once")
def test_a_hopeless_point_is_refused_or_with_insistence_warned_of(ctrl_c_after):
    with pytest.raises(
        ps.OutOfReachError, match=r"at 12 dB would take .* years.* precision=0.2.* time_limit=inf"
    ):
        ps.simulate(CODE, 12)
    with pytest.raises(UserWarning, match=r"at 12 dB would take .* rough estimate"):
        ps.simulate(CODE, 12, time_limit=math.inf)  # the tests make a warning an error
    assert ps.simulate(CODE, 12, frames=1000).is_finished.all()
    ctrl_c_after(2)
    with pytest.warns(match="at 1 dB would take") as caught, pytest.raises(KeyboardInterrupt):
        ps.simulate(CODE, 1, errors=10**15, time_limit=math.inf)
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.usefixtures("looks_at_once")
@pytest.mark.parametrize(("list_size", "ebn0_db"), [(1, 6.5), (8, 5.1)])
def test_the_estimate_of_a_low_rate_is_near_the_simulated_one(list_size, ebn0_db):
    options = Options()
    run = simulation.Simulation(
        CODE, [ebn0_db], Decoder(list_size), point.Goal(1, None), 0, options
    )
    expected = outlook.Outlook(run).expected_fer(run.estimators[0].channel)
    [fer] = ps.simulate(CODE, ebn0_db, list_size=list_size, errors=5, frames=10**8).fer
    assert fer < 3e-6
    assert fer / 10 < expected < 10 * fer


@pytest.mark.usefixtures("looks_at_once")
def test_a_hopeless_point_is_refused_even_if_there_is_no_time_for_a_survey(timing):
    timing(survey_seconds=-1.0)
    with pytest.raises(ps.OutOfReachError, match="a million years or more"):
        ps.simulate(ps.polar_code(1024, 512, crc="CRC16"), 10, list_size=1024)


@pytest.mark.linux
def test_memory_does_not_grow_with_the_frames_or_the_errors():
    script = """
import polarspectrum as ps
for frames in (10**4, 4 * 10**5):
    ps.simulate(ps.polar_code(8, 4), [-5, 9], list_size=2, errors=None, frames=frames, threads=1)
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    with python("-c", script) as process:
        few, many = map(int, output_of(process).split())
    assert many - few < 3000  # kilobytes
