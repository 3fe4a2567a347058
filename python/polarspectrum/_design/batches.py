"""Judging batches of candidates on threads, or on the user's executor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from .._run.executors import ThreadPool, pool_of
from .._run.flight import Flight
from .judge import Entry, Judge, Verdicts, verdicts_on
from .space import Generation

BATCH_SECONDS = 0.03
REMOTE_BATCH_SECONDS = 0.2
WAIT_SECONDS = 0.1


class Batches:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._pool = ThreadPool(threads) if executor is None else pool_of(executor, threads)
        self._flying: Flight[Judge, Verdicts] = Flight(self._pool)
        self._batch_size = 1

    def judge(
        self, judge: Judge, generation: Generation, cutoff: Callable[[], Entry | None]
    ) -> Iterator[list[Verdicts]]:
        """The verdicts on a generation as they come, and an empty list while none come.

        Each batch goes out with the cutoff of that moment. An old cutoff only rejects less.
        """
        choices, count = generation
        while (count or self._flying) and (left := judge.deadline.left()) > 0:
            while count and self._flying.room() > 0:
                size = min(self._batch_size, -(-count // self._pool.slots()))
                batch = list(islice(choices, size))
                count -= len(batch)
                self._flying.send(judge, partial(verdicts_on, judge, batch, cutoff()))
            arrivals = self._flying.arrivals(min(left, WAIT_SECONDS))
            # Those of an earlier judge were still under way at its deadline.
            arrived = [verdicts for sender, verdicts in arrivals if sender is judge]
            for verdicts in arrived:
                self._adapt(verdicts)
            yield arrived

    def close(self) -> None:
        for judge in self._flying.tags():
            judge.deadline.bring_forward()  # which stops the threads, after Ctrl-C too
        self._flying.forget()
        if isinstance(self._pool, ThreadPool):
            self._pool.close()

    def _adapt(self, verdicts: Verdicts) -> None:
        remote = max(REMOTE_BATCH_SECONDS, self._pool.shortest_task_seconds())
        wanted = BATCH_SECONDS if isinstance(self._pool, ThreadPool) else remote
        fitting = int(verdicts.tried * wanted / max(verdicts.seconds, 1e-6))
        self._batch_size = max(1, min(fitting, 2 * self._batch_size))
