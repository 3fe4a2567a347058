"""One face for the user's Dask client or `concurrent.futures.Executor`."""

from __future__ import annotations

import math
import time
import uuid
from collections.abc import Callable, Collection
from concurrent import futures
from contextlib import suppress
from typing import Any, Protocol, TypeVar, runtime_checkable

from .._support.arguments import about, shown
from .demand import Demand
from .machine import usable_cores
from .parcel import REMEDY, Parcel
from .timing import timing

FAILURES_PER_WORKER = 8  # in a row, before giving up
FETCH_SECONDS = 0.1  # leaves room in the half second that Ctrl-C may take
NAMED_HOSTS = 3
TASKS_PER_SECOND = 250  # what one coordinator handles with ease

Result = TypeVar("Result")


@runtime_checkable
class DaskClient(Protocol):
    """What tells a `distributed.Client`, which need not be installed."""

    def gather(self, *arguments: Any, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


def pool_of(executor: Any, threads: int | None, advice: str = "") -> Pool:
    """`threads`, if given, is how many tasks can run at once. `advice` ends each error's text."""
    if isinstance(executor, type):
        raise _wrong_executor(f"an instance of {executor.__name__}, not the class")
    if isinstance(executor, DaskClient):
        return DaskPool(executor, threads, advice)
    if not callable(getattr(executor, "submit", None)):
        raise _wrong_executor(
            f"a Dask Client or a concurrent.futures.Executor, not {shown(executor)}"
        )
    return Pool(executor, threads, advice)


def _wrong_executor(rule: str) -> TypeError:
    return TypeError(about("executor", f"must be {rule}"))


class Pool:
    """Every failure that cannot be mended by sending a task again is a `BrokenExecutor`."""

    def __init__(self, executor: Any, threads: int | None, advice: str) -> None:
        self._executor = executor
        # The standard pools tell their size only in private.
        self._size: int = threads or getattr(executor, "_max_workers", None) or usable_cores()
        self._advice = advice
        self._failures = 0
        self._fails_its_own_tasks = False

    def size(self) -> int:
        """How many tasks can run at once."""
        return self._size

    def slots(self) -> int:
        """How many tasks to have under way: each worker runs one while the next travels."""
        return 2 * self.size()

    def shortest_task_seconds(self) -> float:
        """A large cluster needs long tasks, or the caller could not keep it busy."""
        return self._size / TASKS_PER_SECOND

    def submit(self, task: Callable[[], Result]) -> futures.Future[Result]:
        """Tasks take no arguments, since Dask would search a list for names of other tasks."""
        try:
            return self._send(Parcel(task))
        except Exception as error:
            raise self._broken("the executor takes no more tasks", error) from error

    def succeeded(self, outcome: futures.Future[Any]) -> bool:
        """Whether a task that is done has a result. If not, it should be sent again."""
        error = futures.CancelledError() if outcome.cancelled() else outcome.exception()
        self._failures = 0 if error is None else self._failures + 1
        if isinstance(error, futures.BrokenExecutor):
            raise self._broken("the executor has lost a worker and cannot go on", error) from error
        if isinstance(error, ImportError):
            raise self._refused(str(error), self._advice) from error
        if error is not None and self._failures >= FAILURES_PER_WORKER * self._size:
            raise self._broken(f"{self._failures} tasks in a row failed", error) from error
        return error is None

    def abandon(self, outcomes: Collection[futures.Future[Any]]) -> None:
        """Leave without waiting. Tasks under way end by themselves."""
        if not self._fails_its_own_tasks:
            for outcome in outcomes:
                outcome.cancel()

    def _send(self, task: Callable[[], Result]) -> futures.Future[Result]:
        outcome: futures.Future[Result] = self._executor.submit(task)
        return outcome

    def _broken(self, what: str, cause: BaseException) -> futures.BrokenExecutor:
        self._fails_its_own_tasks = isinstance(cause, futures.BrokenExecutor)
        return futures.BrokenExecutor(f"{what} ({type(cause).__name__}: {cause}){self._advice}")

    @staticmethod
    def _refused(why: str, advice: str = "") -> futures.BrokenExecutor:
        return futures.BrokenExecutor(f"{why}: {REMEDY}{advice}")


class ThreadPool(Pool):
    """Threads of this process, where a task that fails would only fail again."""

    def __init__(self, threads: int | None) -> None:
        super().__init__(futures.ThreadPoolExecutor(threads or usable_cores()), threads, "")

    def slots(self) -> int:
        return self.size()

    def succeeded(self, outcome: futures.Future[Any]) -> bool:
        outcome.result()
        return True

    def close(self) -> None:
        self._executor.shutdown()


class DaskPool(Pool):
    """`Client.get_executor` does not serve: to cancel there is to wait for the scheduler, and a
    task that is not cancelled prints a traceback when the client closes.
    """

    def __init__(self, client: Any, threads: int | None, advice: str) -> None:
        if client.asynchronous:
            raise _wrong_executor("a Dask Client made without asynchronous=True")
        super().__init__(client, threads, advice)
        self._threads = threads
        self._demand = Demand(client, threads)
        self._next_recount = -math.inf
        if faults := self._faults_of_hosts():
            if len(faults) > NAMED_HOSTS:
                faults[NAMED_HOSTS:] = [f"and {len(faults) - NAMED_HOSTS} more"]
            raise self._refused("; ".join(faults))

    def size(self) -> int:
        if time.perf_counter() > self._next_recount:
            try:
                present = sum(self._executor.nthreads().values())
                self._demand.update(present, time.perf_counter())
            except Exception as error:
                raise self._broken("the Dask scheduler does not answer", error) from error
            self._size = self._threads or max(1, present)
            self._next_recount = time.perf_counter() + timing().recount_seconds
        return self._size

    def _faults_of_hosts(self) -> list[str]:
        """An empty parcel goes to each. Any other trouble is left to the tasks, which bear it."""
        client, probe, seconds = self._executor, Parcel(int), timing().host_seconds
        faults = []
        with suppress(Exception):
            try:
                client.run_on_scheduler(probe, callback_timeout=seconds)
            except ImportError as error:
                faults.append(f"the Dask scheduler at {client.scheduler.address}: {error}")
            answers = client.run(probe, on_error="return", callback_timeout=seconds)
            for address, answer in sorted(answers.items()):
                if isinstance(answer, ImportError):
                    faults.append(f"the Dask worker at {address}: {answer}")
        return faults

    def _send(self, task: Callable[[], Result]) -> futures.Future[Result]:
        remote = self._executor.submit(task, key=f"polarspectrum-{uuid.uuid4().hex}")
        outcome: futures.Future[Result] = futures.Future()
        outcome.add_done_callback(lambda _: remote.release())
        self._executor.loop.add_callback(self._deliver, remote, outcome)
        return outcome

    def abandon(self, outcomes: Collection[futures.Future[Any]]) -> None:
        self._demand.withdraw()
        # The scheduler logs an error if a client closes while its result is being fetched.
        futures.wait([outcome for outcome in outcomes if not outcome.cancel()], FETCH_SECONDS)

    async def _deliver(self, remote: Any, outcome: futures.Future[Any]) -> None:
        """Runs on the client's event loop. An outcome can be cancelled until its fetch begins."""
        try:
            await remote.exception(asynchronous=True)  # waits for any end, and fetches nothing
            if outcome.set_running_or_notify_cancel():
                outcome.set_result(await self._executor.gather(remote, asynchronous=True))
        except BaseException as error:  # a loop that stops cancels with a BaseException
            if outcome.running() or outcome.set_running_or_notify_cancel():
                outcome.set_exception(error)
