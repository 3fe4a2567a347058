"""The end of the work on this thread, which long steps look at now and then."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class Deadline:
    """It travels as the time left, since clocks differ between machines."""

    def __init__(self, seconds: float) -> None:
        self._end = time.perf_counter() + seconds

    def left(self) -> float:
        return self._end - time.perf_counter()

    def bring_forward(self, end: float = -math.inf) -> None:
        self._end = min(self._end, end)

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _IN_FORCE.set(self)
        try:
            yield
        finally:
            _IN_FORCE.reset(token)

    def __reduce__(self) -> tuple[Any, ...]:
        return Deadline, (self.left(),)


_IN_FORCE: ContextVar[Deadline] = ContextVar("deadline")


def time_left() -> float:
    deadline = _IN_FORCE.get(None)
    return deadline.left() if deadline else math.inf


def check_time() -> None:
    if time_left() <= 0:
        raise TimeoutError
