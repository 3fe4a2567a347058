"""Saving and resuming, with real processes and signals."""

import errno
import math
import os
import signal
import time
from types import SimpleNamespace

import pytest
from commands import counts_of, json_of
from long_runs import (
    PATIENCE,
    endless_workload,
    is_midway,
    output_of,
    python,
    rewrite,
    saved_run,
    sets_workload,
    timing_source,
    wait_until,
    workload_of,
)
from reference import code_of, expected_counts, load_cases

import polarspectrum as ps
from polarspectrum._counts import segments
from polarspectrum._run.checkpoint import Checkpoint

# Saves without a pause, so that many kills fall inside a save.
RESTLESS = timing_source(race_seconds=0, slice_seconds=0.002, save_seconds=0, saving_share=1e9)
COMMAND_LINE = ["-c", RESTLESS + "from polarspectrum import _cli\n_cli.main()"]


@pytest.mark.slow
def test_the_same_command_continues_after_kill_9(tmp_path):
    workload, path = workload_of(0.3), tmp_path / "run"
    options = [*workload.command[2:], "--checkpoint", str(path)]
    with python(*COMMAND_LINE, *options, "--threads", 1) as process:
        wait_until(lambda: is_midway(path))
    assert process.returncode == -signal.SIGKILL
    assert counts_of(json_of(f"{' '.join(options)} --threads 3")) == workload.counts


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["complete", "truncated", "sets"])
def test_kill_9_at_any_moment_loses_and_repeats_nothing(kind, tmp_path, rng):
    workload = (
        sets_workload(0.6) if kind == "sets" else workload_of(0.6, complete=kind == "complete")
    )
    path, spent = tmp_path / "run", []
    for _ in range(5):
        before = path.read_bytes() if path.exists() else b""
        options = f"method={workload.method!r}, threads={rng.randint(1, 3)}"
        call = f"ps.spectrum(code, w_end, checkpoint='run', {options})"
        with python("-c", workload.source + RESTLESS + call, cwd=tmp_path) as process:
            wait_until(
                lambda old=before: (
                    process.poll() is not None or (is_midway(path) and path.read_bytes() != old)
                )
            )
            time.sleep(rng.uniform(0, 0.02))
        spent += [step["seconds"] for step in saved_run(path)["steps"]]
    assert len(spent) >= 3
    assert spent == sorted(set(spent)), "each process goes on from the last"
    assert ps.spectrum(workload.code, workload.w_end, checkpoint=path).counts == workload.counts


@pytest.mark.slow
def test_it_saves_again_and_again_and_at_ctrl_c(tmp_path):
    path, times = tmp_path / "run", set()
    command = [*COMMAND_LINE, *endless_workload().command[2:], "--checkpoint", path]
    with python(*command, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)) as process:
        wait_until(lambda: is_midway(path))
        wait_until(lambda: times.add(saved_run(path)["steps"][0]["seconds"]) or len(times) == 3)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert saved_run(path)["steps"][0]["seconds"] >= max(times)


def test_ctrl_c_saves_what_was_counted_since_the_last_save(tmp_path, timing, ctrl_c_after):
    timing(save_seconds=math.inf, slice_seconds=0.01)
    ctrl_c_after(1)
    with pytest.raises(KeyboardInterrupt):
        ps.spectrum(endless_workload().code, endless_workload().w_end, checkpoint=tmp_path / "run")
    assert is_midway(tmp_path / "run")


def test_slow_saves_become_rare_enough_to_cost_under_two_percent(tmp_path, monkeypatch):
    now, starts = [0.0], []

    def saved():
        starts.append(now[0])
        now[0] += 0.05
        return {}

    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    checkpoint = Checkpoint(tmp_path / "run", SimpleNamespace(saved=saved))
    while len(starts) < 3:
        now[0] += 0.01
        checkpoint.save_if_due()
    assert starts[1] < 1, "one stall is no sign"
    assert 0.05 / (starts[2] - starts[1]) < 0.02


@pytest.mark.slow
def test_runs_under_a_time_limit_add_up_to_the_whole(tmp_path):
    workload, reached = workload_of(0.3, complete=False), []
    while workload.w_end not in reached:
        assert len(reached) < 500
        result = ps.spectrum(
            workload.code, workload.w_end, checkpoint=tmp_path / "run", time_limit=0.1, threads=1
        )
        assert result.counts == {w: n for w, n in workload.counts.items() if w <= result.w_end}
        reached.append(result.w_end)
    assert len(reached) > 1
    assert reached == sorted(reached)


def test_a_minimum_distance_resumes(tmp_path):
    case = next(case for case in load_cases("minimum_weight") if "(512,256)" in case["name"])
    code, path = code_of(case), tmp_path / "run"
    assert ps.minimum_distance(code, checkpoint=path, time_limit=1e-6).d_min is None
    assert is_midway(path)
    assert ps.minimum_distance(code, checkpoint=path).counts == expected_counts(case)


def test_a_run_that_stopped_just_as_it_finished_a_weight_resumes(tmp_path):
    code, path = ps.polar_code(128, 64, crc="CRC11"), tmp_path / "run"
    ps.minimum_distance(code, checkpoint=path)
    [state] = segments.Segments(code._structure.segments).begin(8, math.inf).states
    step = {"w_end": 8, "seconds": 0.0, "factors": [state.saved()]}
    reached = {"w_end": 8, "counts": {"0": "0x1"}, "seconds": 0.0}
    rewrite(path, lambda run: run.update(reached=reached, steps=[step]))
    assert ps.minimum_distance(code, checkpoint=path, time_limit=PATIENCE).counts == {0: 1, 12: 6}


def test_a_finished_checkpoint_answers_without_counting_or_writing(tmp_path, timing, monkeypatch):
    code, path = ps.nr_code(361, 1088, "uci"), tmp_path / "run"
    first = ps.spectrum(code, 24, checkpoint=path)
    timing(grace_seconds=-2 * PATIENCE)  # which would cut off any count
    monkeypatch.delattr(os, "fsync")
    assert ps.spectrum(code, 24, checkpoint=path, time_limit=PATIENCE) == first
    assert [each.name for each in tmp_path.iterdir()] == ["run"]


def test_a_finished_checkpoint_with_an_abandoned_step_is_not_written_again(tmp_path):
    code, path = ps.polar_code(256, 128, conv="1011011"), tmp_path / "run"
    first = ps.minimum_distance(code, checkpoint=path)
    [state] = segments.Segments(code._structure.segments).begin(40, 0).states
    step = {"w_end": 40, "seconds": 0.0, "factors": [state.saved()]}
    rewrite(path, lambda run: run.update(steps=[step]))
    before = path.read_bytes()
    assert ps.minimum_distance(code, checkpoint=path) == first
    assert path.read_bytes() == before


def test_a_result_outlives_a_last_save_that_fails(tmp_path, timing, monkeypatch):
    def fills_the_disk(_):
        if (tmp_path / "run").exists():
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fills_the_disk)
    timing(save_seconds=math.inf)
    code = ps.polar_code(64, 32)
    for call in (
        lambda **options: ps.spectrum(code, 12, **options),
        lambda **options: ps.simulate(code, [1], errors=10, **options),
    ):
        with pytest.warns(UserWarning, match="run: cannot save the checkpoint .* last good one"):
            assert call(checkpoint=tmp_path / "run") == call()
        (tmp_path / "run").unlink()


@pytest.mark.slow
def test_a_full_disk_is_a_clear_error_that_keeps_the_last_checkpoint(tmp_path):
    workload, path = workload_of(0.3), tmp_path / "run"
    ps.spectrum(workload.code, checkpoint=path, time_limit=1e-6)
    good = path.read_bytes()
    script = f"""{workload.source}{RESTLESS}
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
try:
    ps.spectrum(code, checkpoint="run")
except OSError as error:
    print(error.errno, error)
"""
    with python("-B", "-c", script, cwd=tmp_path) as process:
        number, message = output_of(process).split(maxsplit=1)
    assert int(number) == errno.EFBIG
    assert "cannot save the checkpoint (File too large); the last good one is kept" in message
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [good]
    assert ps.spectrum(workload.code, checkpoint=path).counts == workload.counts
