"""A count by the paper's list method, with the same face as `Count`."""

from __future__ import annotations

import math
import time

from .._core import list_counts
from .._run.bar import Clock
from .._run.job import Step
from .._run.machine import usable_memory
from .._run.options import Options
from .._support.messages import Argument, Message
from .count import Reached
from .reach import refuse_if_hopeless
from .result import ListWork
from .segments import Segments

DEFAULT_MEMORY_LIMIT = 4 << 30
SMALL_DIMENSION = 48  # all words of such a code can be walked within a year


class ListCount:
    def __init__(
        self, segments: Segments, w_end: int | None, options: Options, memory_limit: int | None
    ) -> None:
        self.segments = segments
        self._w_end = w_end
        self._insists = options.time_limit is not None
        self.reached = Reached(-1, {})
        self.steps: dict[int, Step] = {}  # stays empty: a list cannot be set aside and resumed
        self.lightest: int | None = None  # no word is seen before the end
        self._memory_limit = memory_limit or int(min(DEFAULT_MEMORY_LIMIT, usable_memory() / 2))
        # The list's future size is unknown, so there is no fraction to show.
        self._clock = Clock(options, "listing cosets")

    def __enter__(self) -> ListCount:
        return self

    def __exit__(self, *details: object) -> None:
        self._clock.close()

    def count_to(self, w_end: int, until: float = math.inf, *, is_leap: bool = False) -> bool:
        """Count up to `w_end`. False if the time ran out."""
        if until == math.inf and not self._insists:
            self._refuse_if_hopeless(w_end)
        start = time.perf_counter()
        spectra, sizes, operations = [], [], 0
        for form in self.segments.forms:
            seconds = max(0.0, until - time.perf_counter())
            try:
                counts, more_sizes, more_operations = list_counts(
                    form, min(w_end, form.length), self._memory_limit, seconds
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
        work = ListWork(tuple(sizes), operations)
        self.reached = Reached(w_end, counts, time.perf_counter() - start, work, "list")
        return True

    def _refuse_if_hopeless(self, w_end: int) -> None:
        """The list can take minutes to fill its memory. The tree search foresees that sooner."""
        if max(form.dimension for form in self.segments.forms) > SMALL_DIMENSION:
            cleared = self.reached.w_end if self._w_end is None else None
            note = ". These times are the tree search's, and the list method is slower"
            refuse_if_hopeless(self.segments, w_end, self.segments.begin(w_end), 1, cleared, note)
