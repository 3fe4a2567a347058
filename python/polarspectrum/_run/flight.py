"""Tasks that are under way on an executor. Workers keep no state, so a lost task is sent again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent import futures
from typing import Generic, TypeVar

from .executors import Pool

Tag = TypeVar("Tag")
Result = TypeVar("Result")


class Flight(Generic[Tag, Result]):
    """Each task has a tag, which comes back with its result."""

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self._flying: dict[futures.Future[Result], tuple[Tag, Callable[[], Result]]] = {}

    def __len__(self) -> int:
        return len(self._flying)

    def tags(self) -> list[Tag]:
        return [tag for tag, _ in self._flying.values()]

    def room(self) -> int:
        """How many more tasks it takes to keep every worker busy."""
        return self.pool.slots() - len(self)

    def send(self, tag: Tag, task: Callable[[], Result]) -> None:
        self._flying[self.pool.submit(task)] = (tag, task)

    def arrivals(self, seconds: float) -> Iterator[tuple[Tag, Result]]:
        """Wait up to `seconds` for the first result, and give all that have come."""
        futures.wait(self._flying, seconds, futures.FIRST_COMPLETED)
        for future in [future for future in self._flying if future.done()]:
            tag, task = self._flying.pop(future)
            if self.pool.succeeded(future):
                yield tag, future.result()
            else:
                self.send(tag, task)

    def forget(self) -> None:
        """Drop the tasks under way, which end by themselves."""
        self.pool.abandon(self._flying)
        self._flying.clear()
