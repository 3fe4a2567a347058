"""A real Dask scheduler and two worker processes, all on 127.0.0.1."""

import asyncio
import signal
import time
from concurrent.futures import BrokenExecutor
from functools import partial
from types import SimpleNamespace

import pytest
from clusters import Processes, tasks_on
from commands import counts_of, json_of
from faults import FAULTS, spoil_next_slice
from long_runs import (
    PATIENCE,
    endless_workload,
    is_midway,
    python,
    sets_workload,
    timing_source,
    wait_until,
    workload_of,
)

import polarspectrum as ps
from polarspectrum._run.executors import pool_of

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("dask")]

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """One cluster for all tests, which leave less and less of it."""
    with Processes(tmp_path_factory.mktemp("dask")) as processes:

        def fill():
            """Two live workers."""
            cluster.workers = [worker for worker in cluster.workers if worker.poll() is None]
            while len(cluster.workers) < 2:
                cluster.workers.append(processes.worker())
            wait_until(lambda: len(client.nthreads()) == 2)
            return cluster

        scheduler, address = processes.scheduler(), processes.address
        client = processes.enter_context(distributed.Client(address, set_as_default=False))
        cluster = SimpleNamespace(address=address, client=client, scheduler=scheduler, workers=[])
        yield fill


@pytest.fixture(autouse=True)
def short_tasks(timing):
    timing(race_seconds=0, slice_seconds=0.02, task_seconds=0.04)


@pytest.fixture
def in_mid_run(timing):
    """Does something once, as soon as every worker has done a task of the next run."""

    def arrange(client, action):
        def before_slice(_):
            if all(done > before[worker] for worker, done in tasks_done(client).items()):
                timing(before_slice=id)
                action()

        before = tasks_done(client)
        timing(before_slice=before_slice)

    return arrange


def tasks_done(client):
    time.sleep(0.01)  # it is polled, and each call is work for Dask
    return client.run(lambda dask_worker: dask_worker.state.executed_count)


def count_until_both_have_worked(client, workload):
    """One short count may be over before the second worker has had a task."""

    def both_have_worked():
        result = ps.spectrum(workload.code, workload.w_end, method=workload.method, executor=client)
        assert result.counts == workload.counts
        assert workload.method in ("auto", result.method)
        return all(done > before[worker] for worker, done in tasks_done(client).items())

    before = tasks_done(client)
    wait_until(both_have_worked)


def test_both_workers_count_and_listen_on_loopback_only(dask):
    cluster = dask()
    count_until_both_have_worked(cluster.client, workload_of(0.1, complete=False))
    for process in [cluster.scheduler, *cluster.workers]:
        sockets = psutil.Process(process.pid).net_connections()
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


def test_both_workers_count_by_information_sets(dask):
    count_until_both_have_worked(dask().client, sets_workload(0.1))


def test_a_simulation_gives_the_figures_of_one_thread(dask):
    call = {"code": ps.nr_code(84, 160, "uci"), "ebn0_db": [2, 3.75]}
    client = dask().client
    before = tasks_done(client)
    assert ps.simulate(**call, executor=client) == ps.simulate(**call, threads=1)
    assert tasks_done(client) != before


def test_a_worker_killed_in_mid_run_loses_and_repeats_nothing(dask, in_mid_run):
    cluster, workload = dask(), workload_of(0.6)
    in_mid_run(cluster.client, cluster.workers[0].kill)
    assert ps.spectrum(workload.code, executor=cluster.client).counts == workload.counts
    assert cluster.workers[0].wait(PATIENCE) == -signal.SIGKILL
    wait_until(lambda: len(cluster.client.nthreads()) == 1)


def test_a_run_outlives_all_its_workers(dask, in_mid_run, timing):
    def kill_all():
        for worker in old:
            worker.kill()
            worker.wait()
        wait_until(lambda: not cluster.client.nthreads())
        actions = iter([int, int, dask])  # two slices with no worker, and then new ones
        timing(before_slice=lambda _: next(actions, int)())

    cluster, workload = dask(), workload_of(0.6)
    old = cluster.workers
    in_mid_run(cluster.client, kill_all)
    printed = json_of(f"{' '.join(workload.command[2:])} --scheduler {cluster.address}")
    assert counts_of(printed) == workload.counts
    assert not set(old) & set(cluster.workers)


def test_ctrl_c_ends_a_call_on_a_cluster(dask):
    cluster = dask()
    script = f"""{endless_workload().source}{timing_source(task_seconds=0.02)}
import signal, distributed
signal.signal(signal.SIGINT, signal.default_int_handler)
with distributed.Client({cluster.address!r}) as client:
    try:
        ps.spectrum(code, w_end, executor=client)
    except KeyboardInterrupt:
        print(client.submit(abs, -7).result())
"""
    before = sum(tasks_done(cluster.client).values())
    with python("-c", script) as process:
        wait_until(lambda: sum(tasks_done(cluster.client).values()) > before + 8)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == ("7\n", "")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_part_that_is_lost_or_doubled_on_its_way_is_an_error(dask, fault, timing, no_race):
    spoil_next_slice(timing, fault)
    workload = workload_of(0.1, complete=False)
    with pytest.raises(RuntimeError, match=f"a part of the work was {fault}"):
        ps.spectrum(workload.code, workload.w_end, executor=dask().client)


def test_a_client_closes_quietly_while_an_abandoned_result_is_on_its_way(dask, tmp_path):
    closed = str(tmp_path / "closed")
    source = f"""
import os, time
class SlowToSend:
    def __reduce__(self):
        give_up = time.perf_counter() + 20
        while not os.path.exists({closed!r}) and time.perf_counter() < give_up:
            time.sleep(0.01)
        return int, ()
"""
    expression = f"exec({source!r}) or SlowToSend()"
    script = f"""
import functools, time, distributed
from polarspectrum._run.executors import pool_of
with distributed.Client({dask().address!r}) as client:
    pool = pool_of(client, None)
    outcome = pool.submit(functools.partial(eval, {expression!r}, {{}}))
    while not (outcome.running() or outcome.done()):
        time.sleep(0.005)
    pool.abandon([outcome])
open({closed!r}, "w").close()
print(type(outcome.exception(10)).__name__)
"""
    with python("-c", script) as process:
        assert process.communicate(timeout=PATIENCE) == ("CommClosedError\n", "")


@pytest.mark.parametrize("call", ["spectrum", "search"])
def test_a_time_limit_leaves_no_task_on_the_cluster(dask, call, time_for_one_batch):
    client, workload = dask().client, endless_workload()
    if call == "spectrum":
        result = ps.spectrum(workload.code, workload.w_end, executor=client, time_limit=0.3)
        assert result.w_end < workload.w_end
    else:
        result = ps.search_conv(ps.polar_code(48, 24), 60, executor=client, time_limit=PATIENCE)
        assert result.cut_by_time_limit
    wait_until(lambda: not tasks_on(client))


def test_the_error_of_a_task_reaches_the_caller(dask):
    outcome = pool_of(dask().client, None).submit(partial(int, "seven"))
    with pytest.raises(ValueError, match="seven"):
        outcome.result(PATIENCE)


def test_an_asynchronous_client_is_refused(dask):
    async def count():
        async with distributed.Client(address, asynchronous=True, set_as_default=False) as client:
            ps.spectrum(ps.Code(2, [1]), executor=client)

    address = dask().address
    with pytest.raises(TypeError, match="without asynchronous=True"):
        asyncio.run(count())


def test_a_dead_scheduler_is_a_clear_error_that_keeps_the_checkpoint(dask, in_mid_run, tmp_path):
    cluster, workload, path = dask(), workload_of(0.6), tmp_path / "run"
    in_mid_run(cluster.client, lambda: (cluster.client.close(), cluster.scheduler.kill()))
    with (
        distributed.Client(cluster.address, set_as_default=False, timeout=2) as client,
        pytest.raises(BrokenExecutor, match="checkpoint continues from here"),
    ):
        ps.spectrum(workload.code, executor=client, checkpoint=path)
    assert is_midway(path)
    assert ps.spectrum(workload.code, checkpoint=path).counts == workload.counts
