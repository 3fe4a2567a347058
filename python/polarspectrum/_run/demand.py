"""Telling an adaptive Dask cluster that there is more work than the tasks under way.

Dask asks for one thread per 5 s (its `target_duration`) of the tasks that it knows of. Ours are
short and two to a thread, so they never call for another. More of them would cut a count into
needless parts and give a search old cutoffs. Tokens stand for the rest of the work instead: tasks
that need a resource which no worker has. Dask counts each as 0.5 s, and never runs one.
"""

from typing import Any

TOKENS_PER_THREAD = 10
TOKENS_PER_SECOND = 8  # of one thread's work: a run is taken to have four times as much ahead
# These ask for 200 threads. Past that, tasks lengthen with the cluster, and Dask counts the tokens
# at their length.
MAX_TOKENS = 2000
NAME = "polarspectrum-demand"


class Demand:
    def __init__(self, client: Any, threads: int | None) -> None:
        self._client = client
        self._threads = threads
        self._tokens: list[Any] = []
        self._work_seconds = 0.0
        self._updated: float | None = None

    def update(self, present: int, now: float) -> None:
        """`present` is the cluster's number of threads. The first call only starts the clock."""
        if self._updated is not None:
            self._work_seconds += present * (now - self._updated)
        self._updated = now
        wanted = min(int(TOKENS_PER_SECOND * self._work_seconds), MAX_TOKENS)
        if self._threads is not None:
            if present >= self._threads:
                self.withdraw()
                return
            wanted = min(wanted, TOKENS_PER_THREAD * (self._threads - 1))  # real tasks add one
        if more := range(len(self._tokens), wanted):
            self._tokens += self._client.map(int, more, key=NAME, pure=False, resources={NAME: 1})

    def withdraw(self) -> None:
        while self._tokens:
            self._tokens.pop().release()
