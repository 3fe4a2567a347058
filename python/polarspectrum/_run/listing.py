"""A run of the paper's list method, with the same face as `Run`."""

from __future__ import annotations

import math
import time

from .. import _core
from .._result import ListWork
from .arguments import Options
from .bar import Clock, is_wanted
from .machine import usable_memory
from .tally import Factors, Reached, Step

DEFAULT_MEMORY_LIMIT = 4 << 30


class ListRun:
    def __init__(self, factors: Factors, options: Options) -> None:
        self.factors = factors
        self.reached = Reached(-1, {})
        self.steps: dict[int, Step] = {}  # stays empty: a list cannot be set aside and resumed
        self._memory_limit = options.memory_limit or int(
            min(DEFAULT_MEMORY_LIMIT, usable_memory() / 2)
        )
        # The list's future size is unknown, so there is no fraction to show.
        self._clock = Clock("listing cosets") if is_wanted(options.progress) else None

    def __enter__(self) -> ListRun:
        if self._clock is not None:
            self._clock.start()
        return self

    def __exit__(self, *details: object) -> None:
        if self._clock is not None:
            self._clock.close()

    def count_to(self, w_end: int, until: float = math.inf) -> bool:
        """Count up to `w_end`. False if the time ran out."""
        start = time.monotonic()
        spectra, sizes, operations = [], [], 0
        for form in self.factors.forms:
            seconds = max(0.0, until - time.monotonic())
            try:
                counts, more_sizes, more_operations = _core.list_counts(
                    form, min(w_end, form.length), self._memory_limit, seconds
                )
            except TimeoutError:
                return False
            spectra.append(counts)
            sizes += more_sizes
            operations += more_operations
        counts = self.factors.multiply(spectra, w_end)
        work = ListWork(tuple(sizes), operations)
        self.reached = Reached(w_end, counts, time.monotonic() - start, work)
        return True
