"""Working on a job with the workers of a Dask client or of any `concurrent.futures.Executor`.

A task is one stack of parts and a time slice. It returns its counts and what is left of the stack,
which becomes the next task, or several when other stacks have run out.
"""

from __future__ import annotations

import pickle
import threading
import time
import zlib
from functools import partial
from typing import Any

from .executors import pool_of
from .flight import Flight
from .job import Advance, JobState, Part
from .timing import timing

# Each task costs Dask milliseconds, so tasks grow while they stay this share of the work so far.
TASK_SHARE = 0.004
LONG_TASK_SECONDS = 1.0
ADVICE = ". A run with a checkpoint continues from here when it is started again"

_this_thread = threading.local()


class Cluster:
    def __init__(self, executor: Any, threads: int | None) -> None:
        self._pool = pool_of(executor, threads, ADVICE)
        self._flying = Flight[tuple[JobState, list[Part]], tuple[Advance, float]](self._pool)
        self._state: JobState | None = None
        self._description = b""  # all that a worker needs to make that state's job
        self.task_seconds = self.longest_task_seconds = 0.0

    @property
    def size(self) -> int:
        """How many tasks can run at once."""
        return self._pool.size()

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
        grown = min(TASK_SHARE * self.task_seconds, LONG_TASK_SECONDS)
        seconds = max(timing().task_seconds, grown, self._pool.shortest_task_seconds())
        if len(self._flying) + len(idle) <= self.size:
            seconds = timing().short_task_seconds
        if state is not self._state:  # every task carries its description, so it is compressed
            self._state = state
            self._description = zlib.compress(pickle.dumps((state.make_job, state.job.route)), 1)
        for stack in idle[:room]:
            self._flying.send((state, stack), partial(work_on, self._description, stack, seconds))

    def _idle_stacks(self, state: JobState) -> list[list[Part]]:
        flying = {id(stack) for _, stack in self._flying.tags()}
        return [stack for stack in state.stacks if id(stack) not in flying]


def work_on(description: bytes, parts: list[Part], seconds: float) -> tuple[Advance, float]:
    """A worker's task, which also returns the time that it took."""
    start = time.perf_counter()
    # Making a job costs as much as a short task, so each thread keeps its latest.
    if getattr(_this_thread, "description", None) != description:
        make_job, route = pickle.loads(zlib.decompress(description))
        _this_thread.job, _this_thread.description = make_job(route), description
    return _this_thread.job.advance(parts, seconds), time.perf_counter() - start
