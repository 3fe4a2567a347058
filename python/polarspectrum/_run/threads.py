"""Counting on the threads of this process."""

from .machine import usable_cores
from .tally import Tally


class Threads:
    def __init__(self, threads: int | None) -> None:
        cores = usable_cores()
        self._threads = threads or cores
        self.size = min(self._threads, cores)

    def advance(self, tally: Tally, seconds: float) -> None:
        (stack,) = tally.stacks
        counts, rest = tally.search.advance(stack, seconds, self._threads)
        tally.replace(stack, counts, [rest])

    def close(self) -> None:
        """Nothing runs between two calls of `advance`."""
