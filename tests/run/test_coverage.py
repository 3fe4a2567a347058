"""A part that is lost or done twice is an error, even where no total could show it."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from commands import run
from faults import FAULTS, spoil_next_slice
from long_runs import endless_workload, is_midway, rewrite, workload_of

import polarspectrum as ps
from polarspectrum._counts.segments import Segments

each_fault = pytest.mark.parametrize("fault", FAULTS)


@pytest.fixture
def workload(request):
    """A truncated count, which comes in parts from the start."""
    found = workload_of(0.03, complete=False)
    request.getfixturevalue("no_race")
    return found


@each_fault
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("time_limit", [None, 1000])
def test_on_threads(workload, fault, threads, time_limit, timing):
    # Under a time limit the step that has the fault must be the one that is finished.
    timing(slice_seconds=1000)
    spoil_next_slice(timing, fault)
    with pytest.raises(RuntimeError, match=f"a part of the work was {fault}"):
        ps.spectrum(workload.code, workload.w_end, threads=threads, time_limit=time_limit)


@each_fault
def test_on_an_executor(workload, fault, timing):
    spoil_next_slice(timing, fault)
    with ThreadPoolExecutor(2) as pool, pytest.raises(RuntimeError, match=f"work was {fault}"):
        ps.spectrum(workload.code, workload.w_end, executor=pool)


@each_fault
def test_on_the_command_line(workload, fault, timing):
    spoil_next_slice(timing, fault)
    done = run(" ".join(workload.command[2:]), status=1)
    assert done.stdout == ""
    assert done.stderr.startswith(f"Error: a part of the work was {fault}")


def test_a_loss_and_a_doubling_do_not_cancel(workload, rng):
    for _ in range(5):
        [state] = Segments([workload.code._structure.form]).begin(workload.w_end, 0).states
        [parts] = state.stacks
        lost, doubled = rng.sample(range(len(parts)), 2)
        parts[lost] = parts[doubled]
        state.advance(math.inf)
        with pytest.raises(RuntimeError, match="a part of the work was"):
            state.result()


@pytest.fixture
def midway(tmp_path):
    workload, path = endless_workload(), tmp_path / "run"
    ps.spectrum(workload.code, workload.w_end, checkpoint=path, time_limit=1e-6)
    assert is_midway(path)
    return workload, path


@each_fault
def test_in_a_checkpoint(midway, fault):
    def damage(saved):
        [state] = saved["steps"][0]["factors"]
        state["parts"] = FAULTS[fault](state["parts"])

    workload, path = midway
    rewrite(path, damage)
    with pytest.raises(ps.CheckpointError, match="a part of the work is lost or listed twice"):
        ps.spectrum(workload.code, workload.w_end, checkpoint=path)


@each_fault
def test_a_fault_does_not_replace_a_good_checkpoint(midway, fault, timing):
    workload, path = midway
    good = path.read_bytes()
    timing(save_seconds=0, slice_seconds=0.01)
    spoil_next_slice(timing, fault)
    with pytest.raises(RuntimeError, match="lost or done twice; the checkpoint is kept"):
        ps.spectrum(workload.code, workload.w_end, checkpoint=path)
    assert path.read_bytes() == good
