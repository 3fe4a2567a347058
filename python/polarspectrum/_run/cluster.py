"""Working on a job with the workers of a Dask client or of any `concurrent.futures.Executor`.

A task is one stack of parts and a time slice. It returns its counts and what is left of the stack,
which becomes the next task, or several when other stacks have run out.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from .executors import pool_of
from .flight import Flight
from .job import Advance, JobState, Part
from .task import Description, describe, work_on

SLICE_SECONDS = 0.25
# Each task costs Dask milliseconds, so slices grow while they stay this share of the work so far.
SLICE_SHARE = 0.004
LONG_SLICE_SECONDS = 1.0
SHORT_SLICE_SECONDS = 0.02  # while workers are idle for want of parts
ADVICE = ". A run with a checkpoint continues from here when it is started again"


class Cluster:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._pool = pool_of(executor, threads, ADVICE)
        self._flying: Flight[tuple[JobState, list[Part]], tuple[Advance, float]] = Flight(
            self._pool
        )
        self._described: tuple[JobState, Description] | None = None
        self.longest_task_seconds = 0.0
        self.task_seconds = 0.0

    @property
    def size(self) -> int:
        """How many tasks can run at once."""
        return self._pool.size()

    @property
    def speed(self) -> float:
        return self.size

    def advance(self, state: JobState, seconds: float) -> None:
        """Keep every worker fed, and wait up to `seconds` for tasks to come back."""
        self._feed(state)
        for (its_state, stack), ((counts, covered, rest), spent) in self._flying.arrivals(seconds):
            its_state.replace(stack, counts, covered, [rest])
            self.task_seconds += spent
            self.longest_task_seconds = max(self.longest_task_seconds, spent)

    def close(self) -> None:
        """Leave without waiting. Tasks under way end by themselves within their slice."""
        self._flying.forget()

    def _feed(self, state: JobState) -> None:
        if (room := self._flying.room()) <= 0:
            return
        idle = self._idle_stacks(state)
        if 0 < len(idle) < room:
            # Parts grow larger towards the bottom of a stack. Dealing them like cards gives
            # every task a share of the large ones, in the same order.
            stack = max(idle, key=len)
            hands = room - len(idle) + 1
            state.replace(stack, {}, 0, [stack[hand::hands] for hand in range(hands)])
            idle = self._idle_stacks(state)
        grown = min(SLICE_SHARE * self.task_seconds, LONG_SLICE_SECONDS)
        seconds = max(SLICE_SECONDS, grown, self._pool.shortest_task_seconds())
        if len(self._flying) + len(idle) <= self.size:
            seconds = SHORT_SLICE_SECONDS
        for stack in idle[:room]:
            self._submit(state, stack, seconds)

    def _idle_stacks(self, state: JobState) -> list[list[Part]]:
        flying = {id(stack) for _, stack in self._flying.tags()}
        return [stack for stack in state.stacks if id(stack) not in flying]

    def _submit(self, state: JobState, stack: list[Part], seconds: float) -> None:
        if self._described is None or self._described[0] is not state:
            self._described = (state, describe(state))
        self._flying.send((state, stack), partial(work_on, self._described[1], stack, seconds))
