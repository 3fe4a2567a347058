"""Counting on the executors of the standard library."""

import multiprocessing
import os
import pickle
import signal
import threading
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from functools import partial

import pytest
from long_runs import PATIENCE, endless_workload, is_midway, sets_workload, wait_until, workload_of

import polarspectrum as ps

SPAWN = multiprocessing.get_context("spawn")


class Unreliable(Executor):
    """Runs each task at once, and then loses a share of the results."""

    def __init__(self, rng, share):
        self.rng, self.share, self.lost = rng, share, 0

    def submit(self, function, /):
        result, future = function(), Future()
        if self.rng.random() >= self.share:
            future.set_result(result)
            return future
        self.lost += 1
        if self.rng.random() < 0.5:
            future.set_exception(ConnectionError("the worker is gone"))
        else:
            future.cancel()
        return future


@pytest.fixture(autouse=True)
def short_tasks(timing):
    timing(race_seconds=0, slice_seconds=0.005, task_seconds=0.002, short_task_seconds=0.001)


def workloads():
    return workload_of(0.1), workload_of(0.1, complete=False), sets_workload(0.1)


def counts_on(executor, workload, **options):
    call = {"method": workload.method, "executor": executor, **options}
    result = ps.spectrum(workload.code, workload.w_end, **call)
    assert workload.method in ("auto", result.method)
    return result.counts


def test_lost_tasks_are_sent_again_and_counted_once(rng, no_race):
    for workload in workloads():
        executor = Unreliable(rng, 0.3)
        assert counts_on(executor, workload, threads=2) == workload.counts
        assert executor.lost > 3


def test_tasks_that_always_fail_end_the_run_with_their_cause(rng, no_race):
    with pytest.raises(BrokenExecutor, match=r"tasks in a row failed \((Connection|Cancelled)Err"):
        counts_on(Unreliable(rng, 1), endless_workload())


@pytest.mark.slow
def test_a_process_pool_counts_and_after_losing_a_process_its_checkpoint_resumes(tmp_path, timing):
    def kill(_):
        timing(before_slice=id)
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: worker not in [each.pid for each in multiprocessing.active_children()])

    workload, path = workload_of(0.3), tmp_path / "run"
    with ProcessPoolExecutor(2, SPAWN) as pool:
        for each in workloads():
            assert counts_on(pool, each) == each.counts
        worker = pool.submit(os.getpid).result()
        timing(save_seconds=0, saving_share=1, before_slice=lambda s: is_midway(path) and kill(s))
        with pytest.raises(BrokenExecutor, match="checkpoint continues from here"):
            counts_on(pool, workload, checkpoint=path)
    assert counts_on(None, workload, checkpoint=path) == workload.counts


def test_a_pool_that_is_shut_down():
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(BrokenExecutor, match="takes no more tasks"):
        ps.spectrum(endless_workload().code, endless_workload().w_end, executor=pool)


def test_a_time_limit_leaves_the_pool_free():
    workload = endless_workload()
    with ThreadPoolExecutor(2) as pool:
        result = ps.spectrum(workload.code, workload.w_end, executor=pool, time_limit=0.2)
        both_free = threading.Barrier(2)
        assert sorted(pool.map(both_free.wait, [PATIENCE, PATIENCE])) == [0, 1]
    assert 0 < result.w_end < workload.w_end
    assert result.counts == ps.spectrum(workload.code, result.w_end).counts


class Elsewhere(Executor):
    """Runs each task at once, after a trip through pickle."""

    def submit(self, function, /):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(pickle.loads(pickle.dumps(function)))


@pytest.mark.parametrize("call", [ps.spectrum, partial(ps.search_conv, degree=3)])
def test_any_executor_of_another_release_is_refused(call, monkeypatch, no_race):
    code = ps.polar_code(64, 32, random_frozen=True)
    monkeypatch.setattr(ps, "__version__", "0.0.1")  # which is what a host looks at
    with pytest.raises(BrokenExecutor, match=r"host \S+ has polarspectrum 0.0.1: install"):
        call(code, executor=Elsewhere())


def test_a_search_sends_lost_batches_again(rng):
    search = partial(ps.search_conv, ps.polar_code(48, 24), 7, threads=2)
    executor = Unreliable(rng, 0.3)
    ranking, expected = search(executor=executor), search()
    assert (ranking.tried, list(ranking)) == (expected.tried, list(expected))
    assert executor.lost > 0


def test_a_search_whose_batches_always_fail_ends_with_their_cause(rng):
    with pytest.raises(BrokenExecutor, match=r"tasks in a row failed \((Connection|Cancelled)Err"):
        ps.search_conv(ps.polar_code(16, 8), 3, executor=Unreliable(rng, 1))
