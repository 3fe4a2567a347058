"""Counting on the threads of this process."""

from .machine import usable_cores
from .tally import Tally


class Threads:
    def __init__(self, threads: int | None) -> None:
        cores = usable_cores()
        self._threads = threads or cores
        self.size = min(self._threads, cores)

    def advance(self, tally: Tally, seconds: float) -> None:
        tally.advance(seconds, self._threads)

    def close(self) -> None:
        """Nothing runs between two calls of `advance`."""
