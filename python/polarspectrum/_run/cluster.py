"""Counting on the workers of a Dask client or of any `concurrent.futures.Executor`.

A task is one stack of parts and a time slice. It returns its counts and what is left of the stack,
which becomes the next task, or several when other stacks have run out. Workers keep no state that
matters, so a lost task is simply sent again.
"""

from __future__ import annotations

from concurrent import futures
from functools import partial
from typing import Any

from .executors import pool_of
from .job import Counts, Tally
from .task import count_parts, describe

TASKS_PER_WORKER = 2  # one runs while the other travels
SLICE_SECONDS = 0.25
# Each task costs Dask milliseconds, so slices grow while they stay this share of the work so far.
SLICE_SHARE = 0.004
LONG_SLICE_SECONDS = 1.0
SHORT_SLICE_SECONDS = 0.02  # while workers are idle for want of parts
TASKS_PER_SECOND = 250  # what one coordinator handles with ease; large clusters get longer slices
ADVICE = ". A run with a checkpoint continues from here when it is started again"

Outcome = futures.Future[tuple[Counts, list[str], float]]


class Cluster:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._pool = pool_of(executor, threads, ADVICE)
        self._flying: dict[Outcome, tuple[Tally, list[str]]] = {}
        self._described: tuple[Tally, bytes] | None = None
        self.longest_task_seconds = 0.0
        self.task_seconds = 0.0

    @property
    def size(self) -> int:
        """How many tasks can run at once."""
        return self._pool.size()

    @property
    def speed(self) -> float:
        return self.size

    def advance(self, tally: Tally, seconds: float) -> None:
        """Keep every worker fed, and wait up to `seconds` for tasks to come back."""
        self._feed(tally)
        futures.wait(self._flying, seconds, futures.FIRST_COMPLETED)
        for future in [future for future in self._flying if future.done()]:
            self._collect(future)

    def close(self) -> None:
        """Leave without waiting. Tasks under way end by themselves within their slice."""
        self._pool.abandon(self._flying)
        self._flying.clear()

    def _feed(self, tally: Tally) -> None:
        size = self.size
        room = TASKS_PER_WORKER * size - len(self._flying)
        if room <= 0:
            return
        idle = self._idle_stacks(tally)
        if 0 < len(idle) < room:
            # Parts grow larger towards the bottom of a stack. Dealing them like cards gives
            # every task a share of the large ones, in the same order.
            stack = max(idle, key=len)
            hands = room - len(idle) + 1
            tally.replace(stack, {}, [stack[hand::hands] for hand in range(hands)])
            idle = self._idle_stacks(tally)
        grown = min(SLICE_SHARE * self.task_seconds, LONG_SLICE_SECONDS)
        seconds = max(SLICE_SECONDS, grown, size / TASKS_PER_SECOND)
        if len(self._flying) + len(idle) <= size:
            seconds = SHORT_SLICE_SECONDS
        for stack in idle[:room]:
            self._submit(tally, stack, seconds)

    def _idle_stacks(self, tally: Tally) -> list[list[str]]:
        flying = {id(stack) for _, stack in self._flying.values()}
        return [stack for stack in tally.stacks if id(stack) not in flying]

    def _submit(self, tally: Tally, stack: list[str], seconds: float) -> None:
        if self._described is None or self._described[0] is not tally:
            self._described = (tally, describe(tally))
        task = partial(count_parts, self._described[1], stack, seconds)
        self._flying[self._pool.submit(task)] = (tally, stack)

    def _collect(self, future: Outcome) -> None:
        """The stack of a task that failed is still in the tally, so it goes out again."""
        tally, stack = self._flying.pop(future)
        if self._pool.succeeded(future):
            counts, rest, seconds = future.result()
            tally.replace(stack, counts, [rest])
            self.task_seconds += seconds
            self.longest_task_seconds = max(self.longest_task_seconds, seconds)
