"""SIGTERM. Each process sends the signal to itself, at a chosen point of its run."""

import signal

import pytest
from long_runs import PATIENCE, endless_workload, is_midway, python, saved_run

pytestmark = pytest.mark.posix

# No save but the first and the last, and the signal before the second slice.
TERMINATED = """
import os, signal
from polarspectrum._run.timing import set_timing
signal.signal(signal.SIGTERM, signal.SIG_DFL)
def terminate():
    signal.raise_signal(signal.SIGTERM)
actions = [int, terminate]
set_timing(save_seconds=1e9, slice_seconds=0.01, before_slice=lambda _: actions.pop(0)())
"""
COUNT = "ps.spectrum(code, w_end, checkpoint='run')"


def ending_of(script, folder):
    with python("-c", endless_workload().source + TERMINATED + script, cwd=folder) as process:
        output, errors = process.communicate(timeout=PATIENCE)
    return process.returncode, output, errors


def test_a_count_is_saved_and_the_process_ends_as_terminated(tmp_path):
    script = f"print('before')\ntry:\n    {COUNT}\nexcept KeyboardInterrupt:\n    print('alive')"
    assert ending_of(script, tmp_path) == (-signal.SIGTERM, "before\n", "")
    assert is_midway(tmp_path / "run")


def test_a_simulation_is_saved(tmp_path):
    script = "ps.simulate(code, 9, checkpoint='run')"
    assert ending_of(script, tmp_path) == (-signal.SIGTERM, "", "")
    assert [point["frames"] > 0 for point in saved_run(tmp_path / "run")["points"].values()] == [
        True
    ]


def test_a_second_signal_does_not_cut_the_save_short(tmp_path):
    script = f"""
os.fsync = lambda _: actions or terminate()
{COUNT}
"""
    assert ending_of(script, tmp_path) == (-signal.SIGTERM, "", "")
    assert is_midway(tmp_path / "run")


def test_a_save_that_fails_is_reported(tmp_path):
    script = f"""
def fail(*_):
    raise OSError(28, 'No space left')
actions[1] = lambda: (setattr(os, 'fsync', fail), terminate())
{COUNT}
"""
    status, _, errors = ending_of(script, tmp_path)
    assert status == -signal.SIGTERM
    assert "cannot save the checkpoint (No space left)" in errors


def test_the_users_handler_stays_in_charge(tmp_path):
    script = f"import sys\nsignal.signal(signal.SIGTERM, lambda *_: sys.exit(7))\n{COUNT}"
    assert ending_of(script, tmp_path) == (7, "", "")
    assert is_midway(tmp_path / "run")


def test_the_handler_is_only_in_the_call_and_not_in_its_forks_or_threads(tmp_path):
    script = """
from concurrent.futures import ThreadPoolExecutor
from polarspectrum._run.termination import Termination
def is_default():
    return signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
with Termination():
    if (child := os.fork()) == 0:
        os._exit(is_default())
    print(is_default(), os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
ps.spectrum(code, 0, checkpoint='one')
ThreadPoolExecutor(1).submit(ps.spectrum, code, 0, checkpoint='two').result()
print(is_default())
"""
    assert ending_of(script, tmp_path)[:2] == (0, "False 1\nTrue\n")


def test_an_outer_block_has_its_turn_before_the_end(tmp_path):
    script = f"""
from polarspectrum._run.termination import Termination
with Termination():
    try:
        {COUNT}
    except KeyboardInterrupt:
        print('written')
print('alive')
"""
    assert ending_of(script, tmp_path) == (-signal.SIGTERM, "written\n", "")
    assert is_midway(tmp_path / "run")
