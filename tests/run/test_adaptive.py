"""Dask clusters that size themselves by the work that they see."""

import threading
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

import pytest
from clusters import local_cluster, tasks_on
from long_runs import PATIENCE, endless_workload, wait_until

import polarspectrum as ps
from polarspectrum._run import demand, executors

pytestmark = pytest.mark.slow

pytest.importorskip("distributed")

GATE = threading.Event()


@pytest.fixture(autouse=True)
def brisk(timing):
    timing(recount_seconds=0.2)


@contextmanager
def endless(call, monkeypatch, **options):
    """A count or a search that runs as long as the block."""

    def stop(*_):
        raise ConnectionError

    workload = endless_workload()
    run = {
        "count": partial(ps.spectrum, workload.code, workload.w_end),
        "search": partial(ps.search_conv, ps.polar_code(48, 24), 60, time_limit=3600),
    }[call]
    with ThreadPoolExecutor(1) as caller:
        outcome = caller.submit(run, **options)
        try:
            yield
        finally:
            monkeypatch.setattr(options["executor"], "nthreads", stop)
            assert isinstance(outcome.exception(), BrokenExecutor)
            monkeypatch.undo()


def threads_asked_for(cluster):
    workers = cluster.scheduler.workers.values()
    return cluster.sync(cluster.scheduler_comm.adaptive_target) * max(w.nthreads for w in workers)


@pytest.mark.parametrize(("call", "minimum"), [("count", 0), ("search", 1)])
def test_a_long_run_grows_the_cluster_to_its_maximum_and_frees_it(call, minimum, monkeypatch):
    with local_cluster(0) as (cluster, client):
        cluster.adapt(minimum=minimum, maximum=3, interval="100ms")
        with endless(call, monkeypatch, executor=client):
            workers = cluster.scheduler.workers
            wait_until(lambda: sum(bool(each.processing) for each in [*workers.values()]) == 3)
        wait_until(lambda: not tasks_on(client))
        wait_until(lambda: len(client.nthreads()) == len(cluster.workers) == minimum)


def test_a_run_grows_the_cluster_to_its_threads_and_then_stops_asking(monkeypatch):
    with local_cluster(1) as (cluster, client):
        cluster.adapt(minimum=1, maximum=8, interval="100ms")
        with endless("count", monkeypatch, executor=client, threads=3):
            wait_until(lambda: len(client.nthreads()) >= 3)
            wait_until(lambda: "no-worker" not in tasks_on(client))


def test_the_demand_follows_the_work_done_up_to_a_limit():
    with local_cluster(1) as (cluster, client):
        for threads, tokens_by_time in [
            (None, {0: 0, 5: 40, 10: 80, 9999: 2000}),
            (4, {0: 0, 9999: 30}),
            (1, {0: 0, 9999: 0}),
        ]:
            asking = demand.Demand(client, threads)
            for now, tokens in tokens_by_time.items():
                asking.update(1, now)
                wait_until(lambda tokens=tokens: tasks_on(client) == ["no-worker"] * tokens)
                assert threads_asked_for(cluster) == tokens // 10
            asking.withdraw()
            wait_until(lambda: not tasks_on(client))


def wait_at_gate():
    GATE.wait(PATIENCE)


def test_a_cluster_whose_queue_hides_the_tokens_still_grows(timing):
    """Dask takes all waiting tasks to be as long as the first 100. These sleep as long as ours."""
    timing(recount_seconds=1)
    with local_cluster(2, threads=125) as (cluster, client):
        pool = executors.pool_of(client, None)
        size, sleep = pool.size(), partial(time.sleep, pool.shortest_task_seconds())
        try:
            flying = [pool.submit(wait_at_gate)]  # so that Dask remembers the tasks that follow
            wait([pool.submit(sleep) for _ in range(2 * size)], PATIENCE)
            flying += [pool.submit(wait_at_gate) for _ in range(2 * size - 1)]
            wait_until(lambda: pool.size() and len(cluster.scheduler.unrunnable) == 2000)
            wait_until(lambda: len(cluster.scheduler.queued) > 100)
            assert threads_asked_for(cluster) >= 1.5 * size
            pool.abandon(flying)
            wait_until(lambda: not tasks_on(client))
        finally:
            GATE.set()
