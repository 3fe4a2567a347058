"""Work on many items, in batches on threads or on the user's executor."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from ..._run.cutoff import cut_off_after
from ..._run.executors import ThreadPool, pool_of
from ..._run.flight import Flight
from ..deadline import Deadline, check_time

BATCH_SECONDS = 0.03
REMOTE_BATCH_SECONDS = 0.2
WAIT_SECONDS = 0.1

Task = Callable[[Any], Any]  # from an item to its result; picklable


class Batches:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._pool = ThreadPool(threads) if executor is None else pool_of(executor, threads)
        self._flying: Flight[Deadline, tuple[dict[Any, Any], float]] = Flight(self._pool)
        self._size = 1

    def results(
        self, task: Callable[[], Task], items: Mapping[Any, Any], deadline: Deadline
    ) -> Iterator[dict[Any, Any]]:
        """The results under their items' keys as they come, and none while none come.

        Each batch goes out with the `task()` of that moment.
        """
        waiting, count = iter(items.items()), len(items)
        while (count or self._flying) and (left := deadline.left()) > 0:
            while count and self._flying.room() > 0:
                batch = dict(islice(waiting, min(self._size, -(-count // self._pool.slots()))))
                count -= len(batch)
                self._flying.send(deadline, partial(_work_on, task(), batch, deadline))
            arrived: dict[Any, Any] = {}
            for sender, (results, seconds) in self._flying.arrivals(min(left, WAIT_SECONDS)):
                if sender is deadline:  # others were still under way at an earlier one
                    arrived |= results
                    self._adapt(len(results) / max(seconds, 1e-6))
            yield arrived

    def close(self) -> None:
        for deadline in self._flying.tags():
            deadline.bring_forward()  # which stops the threads, after Ctrl-C too
        self._flying.forget()
        if isinstance(self._pool, ThreadPool):
            self._pool.close()

    def _adapt(self, per_second: float) -> None:
        remote = max(REMOTE_BATCH_SECONDS, self._pool.shortest_task_seconds())
        wanted = BATCH_SECONDS if isinstance(self._pool, ThreadPool) else remote
        self._size = max(1, min(int(wanted * per_second), 2 * self._size))


def _work_on(task: Task, batch: dict[Any, Any], deadline: Deadline) -> tuple[dict[Any, Any], float]:
    """The results of as many as the deadline allows, and the seconds that they took."""
    start, results = time.perf_counter(), {}
    with deadline.in_force(), cut_off_after(start + deadline.left()), suppress(TimeoutError):
        for key, item in batch.items():
            check_time()
            results[key] = task(item)
    return results, time.perf_counter() - start
