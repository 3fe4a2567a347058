"""Saving and resuming, with real processes and signals."""

import errno
import os
import signal
import time
from itertools import pairwise

import pytest
from long_runs import (
    PATIENCE,
    counts_printed,
    endless_job,
    is_midway,
    job_of,
    output_of,
    python,
    saved_run,
    wait_until,
)
from reference import code_of, expected_counts, load_cases

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._run.checkpoint import Checkpoint
from polarspectrum._run.job import Factors, Reached

# Saves without a pause, so that many kills fall inside a save.
RESTLESS = """
from polarspectrum._run import checkpoint, run
run.SLICE_SECONDS, checkpoint.SAVE_SECONDS, checkpoint.MAX_COST = 0.002, 0, 1e9
"""
# The command line, without the longer pauses that a slow disk earns.
ON_ANY_DISK = """
from polarspectrum import _cli
from polarspectrum._run import checkpoint
checkpoint.MAX_COST = 1e9
_cli.main()
"""


def test_the_same_command_continues_after_kill_9(tmp_path):
    job, path = job_of(3), tmp_path / "run"
    command = [*job.command, "--checkpoint", path, "--format", "json"]
    with python(*command, "--threads", 1) as process:
        wait_until(lambda: is_midway(path))
    assert process.returncode == -signal.SIGKILL
    with python(*command, "--threads", 3) as process:
        assert counts_printed(process) == job.counts


@pytest.mark.parametrize("complete", [True, False])
def test_kill_9_at_any_moment_loses_and_repeats_nothing(complete, tmp_path, rng):
    job, path = job_of(0.5, complete=complete), tmp_path / "run"
    spent = []
    for _ in range(8):
        before = path.read_bytes() if path.exists() else b""
        call = f"ps.spectrum(code, w_end, checkpoint='run', threads={rng.randint(1, 3)})"
        with python("-c", job.source + RESTLESS + call, cwd=tmp_path) as process:
            wait_until(
                lambda old=before: (
                    process.poll() is not None or (is_midway(path) and path.read_bytes() != old)
                )
            )
            time.sleep(rng.uniform(0, 0.03))
        spent += [step["seconds"] for step in saved_run(path)["steps"]]
    assert len(spent) >= 3
    assert spent == sorted(set(spent)), "each process goes on from the last"
    assert ps.spectrum(job.code, job.w_end, checkpoint=path).counts == job.counts


def test_it_saves_about_every_second_and_at_ctrl_c(tmp_path):
    path, times = tmp_path / "run", set()
    command = ["-c", ON_ANY_DISK, *endless_job().command[2:], "--checkpoint", path]
    with python(*command, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)) as process:
        wait_until(lambda: is_midway(path))
        wait_until(lambda: times.add(saved_run(path)["steps"][0]["seconds"]) or len(times) == 4)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert min(later - earlier for earlier, later in pairwise(sorted(times))) < 1.5
    assert saved_run(path)["steps"][0]["seconds"] > max(times)


def test_slow_saves_become_rare_enough_to_cost_under_two_percent(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: time.sleep(0.05))
    checkpoint = Checkpoint(tmp_path / "run", Factors(ps.Code(2, [1])._factors), 2)
    for _ in range(2):
        start = time.monotonic()
        checkpoint.save(Reached(0, {0: 1}), [])
    assert checkpoint.next_save - start > 0.1 / 0.02


def test_runs_under_a_time_limit_add_up_to_the_whole(tmp_path):
    job, reached = job_of(0.5, complete=False), []
    while job.w_end not in reached:
        assert len(reached) < 500
        result = ps.spectrum(job.code, job.w_end, checkpoint=tmp_path / "run", time_limit=0.1)
        assert result.counts == {w: n for w, n in job.counts.items() if w <= result.w_end}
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
    factors = Factors(code._factors)
    Checkpoint(path, factors, None).save(Reached(8, {0: 1}), [factors.begin(8)])
    assert ps.minimum_distance(code, checkpoint=path, time_limit=10).counts == {0: 1, 12: 6}


def test_a_finished_checkpoint_answers_without_counting(tmp_path, monkeypatch):
    code, path = ps.nr_code(361, 1088, "uci"), tmp_path / "run"
    first = ps.spectrum(code, 24, checkpoint=path)
    monkeypatch.delattr(_core, "Search")
    assert ps.spectrum(code, 24, checkpoint=path) == first
    assert [each.name for each in tmp_path.iterdir()] == ["run"]


def test_a_full_disk_is_a_clear_error_that_keeps_the_last_checkpoint(tmp_path):
    job, path = job_of(0.5), tmp_path / "run"
    ps.spectrum(job.code, checkpoint=path, time_limit=0.05)
    good = path.read_bytes()
    script = f"""{job.source}{RESTLESS}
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
    assert ps.spectrum(job.code, checkpoint=path).counts == job.counts
