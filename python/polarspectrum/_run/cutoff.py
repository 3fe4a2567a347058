"""Holding the core to a time limit, even in work that it cannot set aside and go on with."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .._core import CutoffError, set_cutoff
from .timing import timing


@contextmanager
def cut_off_after(deadline: float) -> Iterator[None]:
    """Soon after `deadline`, the core's work on this thread ends the block. Blocks do not nest."""
    try:
        set_cutoff(deadline + timing().grace_seconds - time.perf_counter())
        with suppress(CutoffError):
            yield
    finally:
        set_cutoff(math.inf)


def each_in_time(items: Iterator[bytes], deadline: float) -> Iterator[bytes]:
    """The items, up to one that is cut off. What the reader does between them is not."""
    while True:
        item = None
        with cut_off_after(deadline):
            item = next(items, None)
        if item is None:
            return
        yield item
