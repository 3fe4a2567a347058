"""How a run is to be done."""

from __future__ import annotations

import math
import os
import time
from typing import Any

from .._core import MAX_THREADS
from .._support.arguments import about, integer, positive_number, shown


class Options:
    """The keywords that all long calls share. Making one starts the clock of the time limit."""

    def __init__(
        self,
        threads: int | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        executor: Any = None,
        time_limit: float | None = None,
        progress: bool | None = None,
    ) -> None:
        if progress is not None and not isinstance(progress, bool):
            rule = f"must be True, False or None, not {shown(progress)}"
            raise TypeError(about("progress", rule))
        is_endless = isinstance(time_limit, float) and time_limit == math.inf
        if time_limit is not None and not is_endless:
            time_limit = positive_number("time_limit", time_limit)
        self.threads = check_threads(threads, on_this_machine=executor is None)
        self.checkpoint = checkpoint
        self.executor = executor
        self.time_limit = time_limit
        self.progress = progress
        self.start = time.perf_counter()
        self.deadline = self.start + (time_limit or math.inf)


def check_threads(threads: int | None, *, on_this_machine: bool = False) -> int | None:
    if threads is None:
        return None
    return integer("threads", threads, 1, MAX_THREADS if on_this_machine else MAX_THREADS**2)
