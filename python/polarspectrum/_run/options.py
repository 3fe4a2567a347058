"""Checking the arguments that `spectrum`, `minimum_distance` and `estimate` share."""

from __future__ import annotations

import math
import os
import time
from typing import Any

from .._support.arguments import choice, integer, positive_number, shown
from .._codes.code import Code

MAX_THREADS = 1024


class Options:
    """How a count is to be run. Making one starts the clock of the time limit."""

    def __init__(
        self,
        method: str = "auto",
        threads: int | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        executor: Any = None,
        time_limit: float | None = None,
        progress: bool | None = None,
        memory_limit: int | None = None,
    ) -> None:
        method = choice("method", method, ("auto", "list"))
        if method == "list" and (checkpoint is not None or executor is not None):
            name = "a checkpoint" if checkpoint is not None else "an executor"
            raise ValueError(f"method 'list' cannot use {name}: its list is not split into parts")
        if progress is not None and not isinstance(progress, bool):
            raise TypeError(f"progress must be True, False or None, not {shown(progress)}")
        if time_limit is not None and not (
            isinstance(time_limit, float) and time_limit == math.inf
        ):
            time_limit = positive_number("time_limit", time_limit)
        if memory_limit is not None:
            memory_limit = integer("memory_limit", memory_limit, 1, 1 << 63)
        self.method = method
        self.threads = check_threads(threads, on_this_machine=executor is None)
        self.checkpoint = checkpoint
        self.executor = executor
        self.time_limit = time_limit
        self.progress = progress
        self.memory_limit = memory_limit
        self.start = time.monotonic()
        self.deadline = self.start + (time_limit or math.inf)


def check_code(code: object) -> Code:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a polarspectrum.Code, not {shown(code)}")
    return code


def check_w_end(w_end: int | None, length: int) -> int:
    """No word is heavier than `length`, so a larger w_end asks for the same as none."""
    return length if w_end is None else min(integer("w_end", w_end, 0), length)


def check_threads(threads: int | None, *, on_this_machine: bool = False) -> int | None:
    if threads is None:
        return None
    return integer("threads", threads, 1, MAX_THREADS if on_this_machine else MAX_THREADS**2)
