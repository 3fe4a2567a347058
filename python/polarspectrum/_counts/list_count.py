"""A count by the paper's list method."""

from __future__ import annotations

import math
import time

from .._core import list_counts
from .._run.bar import Clock
from .._run.machine import usable_memory
from .._run.options import Options
from .._support.messages import Argument, Message
from .count import Count, Reached
from .result import ListWork
from .segments import Segments

DEFAULT_MEMORY_LIMIT = 4 << 30
SMALL_DIMENSION = 48  # all words of such a code can be walked within a year


class ListCount(Count):
    """It never has `steps`: a list cannot be set aside and resumed."""

    def __init__(self, segments: Segments, w_end: int | None, options: Options) -> None:
        if options.checkpoint is not None or options.executor is not None:
            name = "a checkpoint" if options.checkpoint is not None else "an executor"
            raise ValueError(f"method 'list' cannot use {name}: its list is not split into parts")
        super().__init__(segments, w_end, options)
        self._limit = segments.memory_limit or int(min(DEFAULT_MEMORY_LIMIT, usable_memory() / 2))
        # The list's future size is unknown, so there is no fraction to show.
        self._clock = Clock(options, "listing cosets")

    def __exit__(self, *details: object) -> None:
        self._clock.close()

    def count_to(self, w_end: int, until: float = math.inf, *, is_leap: bool = False) -> bool:
        """Count up to `w_end`. False if the time ran out."""
        if self.segments.is_empty:
            return True
        is_large = any(form.dimension > SMALL_DIMENSION for form in self.segments.forms)
        if is_large and until == math.inf and not self._insists:
            # The list can take minutes to fill its memory. The tree search foresees that sooner.
            note = ". These times are the tree search's, and the list method is slower"
            self._refuse_if_hopeless(w_end, self.segments.begin(w_end), 1, note)
        start = time.perf_counter()
        spectra, sizes, operations = [], [], 0
        outside = self.segments.outside
        for form in [*self.segments.forms, *filter(None, [outside])]:
            seconds = max(0.0, until - time.perf_counter())
            try:
                counts, more_sizes, more_operations = list_counts(
                    form, min(w_end, form.length), self._limit, seconds
                )
            except TimeoutError:
                return False
            except MemoryError as error:
                advice = ("; lower ", Argument("w_end"), ", raise ", Argument("memory_limit"))
                raise MemoryError(
                    Message(str(error), *advice, ", or use the default method")
                ) from None
            spectra.append(counts)
            sizes += more_sizes
            operations += more_operations
        counts = self.segments.multiply(spectra, w_end)
        if outside is not None:
            counts = {w: rest for w, n in counts.items() if (rest := n - spectra[-1].get(w, 0))}
        work = ListWork(tuple(sizes), operations)
        self.reached = Reached(w_end, counts, time.perf_counter() - start, work, "list")
        return True
