"""One face for the user's Dask client or `concurrent.futures.Executor`."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Collection
from concurrent import futures
from typing import Any, Protocol, TypeVar, runtime_checkable

from .._checks import shown
from .machine import usable_cores

RECOUNT_SECONDS = 2.0  # a cluster grows and shrinks as its jobs start and end
FETCH_SECONDS = 0.1  # leaves room in the half second that Ctrl-C may take

Result = TypeVar("Result")


@runtime_checkable
class DaskClient(Protocol):
    """What tells a `distributed.Client`, which need not be installed."""

    def gather(self, *arguments: Any, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


def pool_of(executor: Any, threads: int | None) -> Pool:
    """`threads`, if given, is how many tasks the executor can run at once."""
    if isinstance(executor, type):
        raise TypeError(f"executor must be an instance of {executor.__name__}, not the class")
    if isinstance(executor, DaskClient):
        return DaskPool(executor, threads)
    if not callable(getattr(executor, "submit", None)):
        raise TypeError(
            "executor must be a Dask Client or a concurrent.futures.Executor, "
            f"not {shown(executor)}"
        )
    return Pool(executor, threads)


class Pool:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._executor = executor
        # The standard pools tell their size only in private.
        self._size: int = threads or getattr(executor, "_max_workers", None) or usable_cores()

    def size(self) -> int:
        """How many tasks can run at once."""
        return self._size

    def submit(self, task: Callable[[], Result]) -> futures.Future[Result]:
        """Tasks take no arguments, since Dask would search a list for names of other tasks."""
        outcome: futures.Future[Result] = self._executor.submit(task)
        return outcome

    def abandon(self, outcomes: Collection[futures.Future[Any]]) -> None:
        """Leave without waiting. Tasks under way end by themselves."""
        for outcome in outcomes:
            outcome.cancel()


class DaskPool(Pool):
    """`Client.get_executor` does not serve: to cancel there is to wait for the scheduler, and a
    task that is not cancelled prints a traceback when the client closes.
    """

    def __init__(self, client: Any, threads: int | None) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a Dask Client made without asynchronous=True")
        super().__init__(client, threads)
        self._next_recount = math.inf if threads else -math.inf

    def size(self) -> int:
        if time.monotonic() > self._next_recount:
            self._size = max(1, sum(self._executor.nthreads().values()))
            self._next_recount = time.monotonic() + RECOUNT_SECONDS
        return self._size

    def submit(self, task: Callable[[], Result]) -> futures.Future[Result]:
        remote = self._executor.submit(task, pure=False)
        outcome: futures.Future[Result] = futures.Future()
        outcome.add_done_callback(lambda _: remote.release())
        self._executor.loop.add_callback(self._deliver, remote, outcome)
        return outcome

    def abandon(self, outcomes: Collection[futures.Future[Any]]) -> None:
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
