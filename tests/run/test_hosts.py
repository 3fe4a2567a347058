"""Dask schedulers and workers that lack the package, or have another release of it."""

import re
import signal
import socket
import sys
import sysconfig
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from clusters import Processes, local_cluster, tasks_on
from commands import run
from long_runs import PATIENCE, endless_workload, is_midway, wait_until

import polarspectrum as ps

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")

# What stands in the package's place, and what is then said of the host.
INSTALLS = {
    "none": (
        {},
        "cannot load polarspectrum (ModuleNotFoundError: No module named 'polarspectrum')",
    ),
    "newer": ({"polarspectrum/__init__.py": "__version__ = '9.1'"}, "has polarspectrum 9.1"),
    "0.1.0": (
        {
            "polarspectrum/__init__.py": "",
            "polarspectrum-0.1.0.dist-info/METADATA": "Name: polarspectrum\nVersion: 0.1.0\n",
        },
        "has polarspectrum 0.1.0",
    ),
}
SMALL = ps.polar_code(16, 8)
CALLS = [
    partial(ps.spectrum, SMALL),
    partial(ps.minimum_distance, SMALL),
    partial(ps.search_conv, SMALL, 3),
]
REMEDY = f"install polarspectrum {ps.__version__}, the caller's version, on every host"


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


@pytest.fixture
def host(tmp_path, timing):
    """Makes a folder of all our packages but this one. Gives it, and the error that it earns."""
    timing(host_seconds=PATIENCE)

    def make(install):
        folder, (files, fault) = tmp_path / install, INSTALLS[install]
        folder.mkdir()
        for package in Path(sysconfig.get_path("purelib")).iterdir():
            if not package.name.startswith("polarspectrum"):
                (folder / package.name).symlink_to(package)
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(content)
        return folder, f"{sys.executable} on the host {socket.gethostname()} {fault}"

    return make


@pytest.fixture
def client(processes):
    """Of a sound scheduler with no workers, which `processes` can join."""
    with local_cluster(0) as (cluster, connected):
        processes.address = cluster.scheduler_address
        yield connected


def test_the_workers_at_fault_are_named_at_the_start(client, processes, host):
    hosts = {install: host(install) for install in INSTALLS}
    client.cluster.scale(1)  # a sound one
    for install, (packages, _) in hosts.items():
        processes.worker(packages, "--name", install)
    wait_until(lambda: len(client.nthreads()) == 4)
    faults = sorted(
        f"the Dask worker at {address}: {hosts[worker.name][1]}"
        for address, worker in client.cluster.scheduler.workers.items()
        if worker.name in hosts
    )
    for call in CALLS:
        with pytest.raises(BrokenExecutor) as refusal:
            call(executor=client)
        assert str(refusal.value).startswith(f"{'; '.join(faults)}: {REMEDY}")


def test_of_many_workers_at_fault_three_are_named(monkeypatch):
    with local_cluster(5) as (_, client):
        monkeypatch.setattr(ps, "__version__", "0.0.1")  # which is what a host looks at
        with pytest.raises(BrokenExecutor, match=f"; and 3 more: {REMEDY}") as refusal:
            ps.spectrum(SMALL, executor=client, threads=4)
    assert str(refusal.value).count("has polarspectrum 0.0.1") == 3


@pytest.mark.parametrize("install", ["none", "0.1.0"])
def test_a_scheduler_at_fault_is_named(processes, host, install, monkeypatch):
    packages, fault = host(install)
    processes.scheduler(packages)
    done = run(f"{' '.join(endless_workload().command[2:])} --scheduler {processes.address}", 1)
    assert done.stdout == ""
    assert done.stderr.startswith(
        f"Error: the Dask scheduler at {processes.address}: {fault}: {REMEDY}"
    )
    if install == "none":  # if it misses the check at the start, then by the first task
        processes.worker()
        client = processes.enter_context(
            distributed.Client(processes.address, set_as_default=False)
        )
        monkeypatch.setattr(client, "run_on_scheduler", None)
        with pytest.raises(BrokenExecutor, match=re.escape(fault)):
            ps.search_conv(SMALL, 3, executor=client)


@pytest.mark.parametrize(("call", "install"), [("count", "none"), ("search", "0.1.0")])
def test_a_worker_at_fault_that_joins_later_ends_the_run(
    client, processes, host, call, install, tmp_path
):
    packages, fault = host(install)
    workload, path = endless_workload(), tmp_path / "run"
    call_of = {
        "count": partial(ps.spectrum, workload.code, workload.w_end, checkpoint=path),
        "search": partial(ps.search_conv, SMALL, 3),
    }
    with ThreadPoolExecutor(1) as caller:
        outcome = caller.submit(call_of[call], executor=client, time_limit=PATIENCE)
        wait_until(lambda: tasks_on(client))
        worker = processes.worker(packages)
        with pytest.raises(BrokenExecutor, match=re.escape(f"{fault}: {REMEDY}")):
            outcome.result()
    assert worker.poll() is None
    assert is_midway(path) == (call == "count")


def test_a_worker_that_does_not_answer_does_not_hold_up_the_start(client, processes, timing):
    timing(host_seconds=0.2)
    worker = processes.worker()
    wait_until(client.nthreads)
    worker.send_signal(signal.SIGSTOP)
    assert ps.spectrum(SMALL, executor=client) == ps.spectrum(SMALL)
    worker.kill()


def test_a_closed_client_is_a_clear_error(client):
    client.close()
    with pytest.raises(BrokenExecutor, match="the Dask scheduler does not answer"):
        ps.search_conv(SMALL, 3, executor=client)
