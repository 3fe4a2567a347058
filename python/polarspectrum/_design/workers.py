"""Judging batches of candidates on threads, or on the user's executor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent import futures
from functools import partial
from itertools import islice
from typing import Any

from .._checks import shown
from .._run.cluster import DaskClient
from .._run.machine import usable_cores
from .judge import Choice, Entry, Judge, Verdicts

BATCH_SECONDS = 0.03
REMOTE_BATCH_SECONDS = 0.2
WAIT_SECONDS = 0.1


class Workers:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._own = executor is None
        if self._own:
            self._size = threads or usable_cores()
            executor = futures.ThreadPoolExecutor(self._size)
        elif isinstance(executor, type):
            raise TypeError(f"executor must be an instance of {executor.__name__}, not the class")
        elif isinstance(executor, DaskClient):
            self._size = threads or max(1, sum(executor.nthreads().values()))
            executor = executor.get_executor(pure=False)
        elif callable(getattr(executor, "submit", None)):
            # The standard pools tell their size only in private.
            self._size = threads or getattr(executor, "_max_workers", None) or usable_cores()
        else:
            raise TypeError(
                "executor must be a Dask Client or a concurrent.futures.Executor, "
                f"not {shown(executor)}"
            )
        self._executor = executor
        self._flying: set[futures.Future[Verdicts]] = set()
        self._batch_size = 1

    def judge(
        self, judge: Judge, choices: Iterator[Choice], count: int, bar: Callable[[], Entry | None]
    ) -> Iterator[list[Verdicts]]:
        """The verdicts on `count` choices as they come, and an empty list while none come.

        Each batch goes out with the bar of that moment. An old bar only rejects less.
        """
        # A remote worker runs one batch while the next one travels.
        slots = self._size if self._own else 2 * self._size
        while (count or self._flying) and (left := judge.deadline.left()) > 0:
            while count and len(self._flying) < slots:
                batch = list(islice(choices, min(self._batch_size, -(-count // slots))))
                count -= len(batch)
                # Bound into the function, since Dask would search a list for names of tasks.
                self._flying.add(self._executor.submit(partial(judge.batch, batch, bar())))
            done, self._flying = futures.wait(
                self._flying, min(left, WAIT_SECONDS), futures.FIRST_COMPLETED
            )
            arrived = [future.result() for future in done]
            for verdicts in arrived:
                self._adapt(verdicts)
            yield arrived

    def close(self) -> None:
        for future in self._flying:
            future.cancel()
        if self._own:
            self._executor.shutdown()

    def _adapt(self, verdicts: Verdicts) -> None:
        wanted = BATCH_SECONDS if self._own else REMOTE_BATCH_SECONDS
        fitting = int(verdicts.tried * wanted / max(verdicts.seconds, 1e-6))
        self._batch_size = max(1, min(fitting, 2 * self._batch_size))
