"""Real Dask processes on 127.0.0.1."""

import json
import subprocess
from contextlib import ExitStack, contextmanager

from long_runs import python, wait_until

# Dask opens a web port even without its dashboard.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Processes(ExitStack):
    """They are dead when the block ends. With `packages`, one imports from that folder alone."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def scheduler(self, packages=None):
        """Its `address` is known afterwards."""
        contact = self.folder / "scheduler.json"
        process = self._start("scheduler", packages, "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        return process

    def worker(self, packages=None, *more):
        options = ["--nthreads", 1, "--no-nanny", "--local-directory", self.folder, *more]
        return self._start("worker", packages, self.address, *options)

    def _start(self, role, packages, *options):
        command = ["-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options]
        if packages:
            return self.enter_context(python("-S", "-E", *command, cwd=packages, **QUIET))
        return self.enter_context(python(*command, cwd=self.folder, **QUIET))


@contextmanager
def local_cluster(workers, threads=1):
    """A scheduler and workers inside this process, which start at once."""
    import dask
    import distributed

    with (
        dask.config.set({"distributed.worker.profile.enabled": False}),  # slow on many threads
        distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=threads,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield cluster, client


def tasks_on(client):
    """The state of each task that the scheduler knows."""
    return client.run_on_scheduler(
        lambda dask_scheduler: [task.state for task in dask_scheduler.tasks.values()]
    )
