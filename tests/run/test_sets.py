"""A count by information sets as a long run, and checkpoints across methods."""

import math

import pytest
from faults import FAULTS, spoil_next_slice
from long_runs import ENDLESS_BY_SETS, PATIENCE, rewrite, saved_routes, sets_workload

import polarspectrum as ps
from polarspectrum._counts.segments import Segments


@pytest.fixture
def workload(timing):
    """A count that comes in many slices from the start."""
    found = sets_workload(0.05)
    timing(slice_seconds=0.001, race_seconds=0)
    return found


@pytest.fixture
def stop_midway(ctrl_c_after):
    def stop(workload, path, method, **options):
        ctrl_c_after(1)
        with pytest.raises(KeyboardInterrupt):
            ps.spectrum(workload.code, workload.w_end, method=method, checkpoint=path, **options)

    return stop


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_threads_give_the_same_counts(workload, threads):
    result = ps.spectrum(workload.code, workload.w_end, method="sets", threads=threads)
    assert (result.counts, result.method) == (workload.counts, "sets")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_part_that_is_lost_or_doubled_is_an_error(workload, fault, timing):
    spoil_next_slice(timing, fault)
    with pytest.raises(RuntimeError, match=f"a part of the work was {fault}"):
        ps.spectrum(workload.code, workload.w_end, method="sets")


def test_a_small_memory_limit_makes_more_passes(workload, timing):
    timing(race_seconds=math.inf)

    def count_within(limit):
        segments = Segments(workload.code._structure.segments, "sets", limit)
        [state] = segments.begin(workload.w_end, math.inf).states
        assert state.result() == workload.counts
        passes = state.job.statistics()
        return passes["later_slices"] + passes["later_rounds"]

    assert count_within(1) > count_within(None)


def test_the_memory_limit_reaches_the_route(workload, stop_midway, tmp_path):
    def table_bits(limit):
        stop_midway(workload, path := tmp_path / str(limit), "sets", memory_limit=limit)
        [route] = saved_routes(path)
        return int(route.split(":")[1].split(",")[1])

    assert table_bits(1) < table_bits(10**7) < table_bits(None) == table_bits(1 << 63)


@pytest.mark.parametrize("method", ["auto", "sets"])
def test_a_checkpoint_resumes(workload, stop_midway, method, tmp_path):
    path = tmp_path / "run"
    for threads in (1, 3):
        stop_midway(workload, path, "sets", threads=threads)
    assert [route[:5] for route in saved_routes(path)] == ["sets:"]
    for _ in ("resumed", "finished"):
        result = ps.spectrum(workload.code, workload.w_end, method=method, checkpoint=path)
        assert (result.counts, result.method) == (workload.counts, "sets")


@pytest.mark.parametrize(("first", "second"), [("sets", "tree"), ("tree", "sets")])
@pytest.mark.parametrize("is_finished", [False, True])
def test_a_checkpoint_is_refused_when_the_other_counter_is_forced(
    first, second, is_finished, tmp_path
):
    path, code = tmp_path / "run", ENDLESS_BY_SETS.code
    w_end, time_limit = (4, None) if is_finished else (60, 1e-6)
    ps.spectrum(code, w_end, method=first, checkpoint=path, time_limit=time_limit)
    saved = path.read_bytes()
    with pytest.raises(ps.CheckpointError, match=f"the method '{first}', not of '{second}'"):
        ps.spectrum(code, w_end, method=second, checkpoint=path, time_limit=time_limit)
    assert path.read_bytes() == saved
    resumed = ps.spectrum(code, w_end, checkpoint=path, time_limit=time_limit)
    if is_finished:
        assert resumed.method == first
    else:
        assert saved_routes(path)[0].startswith("sets") == (first == "sets")


@pytest.mark.parametrize(
    "change",
    [
        lambda job: job.update(route=job["route"].rpartition(":")[0]),
        lambda job: job.update(route="sets:0,21:0"),
        lambda job: job.update(route="sets"),  # a new plan might give the parts another meaning
        lambda job: job.update(route="direct"),
        lambda job: job["parts"].pop(),
        lambda job: job["parts"].append("99.0"),
    ],
    ids=["cut route", "weak route", "no scheme", "other route", "lost part", "strange part"],
)
def test_a_damaged_checkpoint_is_refused(workload, stop_midway, change, tmp_path):
    stop_midway(workload, path := tmp_path / "run", "sets")
    rewrite(path, lambda run: change(run["steps"][0]["factors"][0]))
    with pytest.raises(ps.CheckpointError, match="damaged"):
        ps.spectrum(workload.code, workload.w_end, checkpoint=path)


def test_a_time_limit_gives_the_exact_low_weights():
    code = ps.polar_code(128, 64, crc="CRC6")
    result = ps.spectrum(code, 60, method="sets", time_limit=0.1)
    assert result.w_end < result.requested_w_end == 60
    assert result.counts == ps.spectrum(code, result.w_end, method="tree").counts


def test_a_time_limit_that_suffices_changes_nothing(workload):
    result = ps.spectrum(workload.code, workload.w_end, method="sets", time_limit=PATIENCE)
    assert (result.counts, result.w_end) == (workload.counts, workload.w_end)
