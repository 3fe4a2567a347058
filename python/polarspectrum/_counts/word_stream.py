"""The core's stream of words, under a time limit and with a progress bar."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing

from .._core import Form, WordStream
from .._run.cutoff import each_in_time
from .._run.options import Options
from .._run.progress import Progress
from .segments import Segments

DOUBT = 3  # how far off an estimate may well be
SAMPLE_SECONDS = 0.05
GLANCE = 50  # a first sample is this many times shorter, and doubted as many times more


class _Listing:
    """One stream, as `Progress` follows it. Its clock includes the time of the words' reader."""

    def __init__(self, form: Form, w_end: int, method: str, above: int = 0) -> None:
        self._start = time.perf_counter()
        self.stream = WordStream(form, w_end, method, above)
        self.w_end = w_end
        self.has_given = False
        self._busy = 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    @property
    def speed(self) -> float:
        """The share of the time that goes on the search."""
        return max(self._busy / max(self.seconds, 1e-9), 1e-3)

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        return self.stream.remaining_seconds(sample_seconds, seed)

    def next_batch(self) -> bytes:
        start = time.perf_counter()
        batch = self.stream.next_batch()
        self._busy += time.perf_counter() - start
        self.has_given |= bool(batch)
        return batch


def packed_words(
    form: Form, w_end: int, method: str, options: Options, prepare: Callable[[], object] = tuple
) -> Iterator[bytes]:
    """The nonzero words up to `w_end`, as matrices of the core.

    `prepare` is what their reader must do before the first, within the time limit too.
    """
    progress, given, is_complete = Progress(options), 0, False

    def batches() -> Iterator[bytes]:
        nonlocal given, is_complete
        for listing in _listings(form, w_end, method, options.deadline):
            if listing.w_end < w_end and time.perf_counter() >= options.deadline:
                return
            while not listing.stream.is_finished:
                if time.perf_counter() >= options.deadline:
                    return
                is_first = not listing.has_given
                if batch := listing.next_batch():
                    if is_first:
                        prepare()
                    yield batch
                label = f"words up to weight {listing.w_end}"
                progress.update(listing, label, listing.w_end == w_end, listing.speed)
            given = listing.w_end
        is_complete = True

    with closing(progress.bar):
        yield from each_in_time(batches(), options.deadline)
    if not is_complete:
        raise TimeoutError(_what_was_given(given))


def _listings(form: Form, w_end: int, method: str, deadline: float) -> Iterator[_Listing]:
    """One listing, or if the time may not suffice, one for each band of weights in turn.

    Bands widen while they are empty, since an unstructured code's d_min is far above its floor.
    """

    def left() -> float:
        return max(deadline - time.perf_counter(), 0.0)

    whole = _Listing(form, w_end, method)
    if left() == math.inf or DOUBT * (needed := _seconds_for(whole, left())) < left():
        yield whole
        return
    segments = Segments([form])
    unit, steps = segments.weight_step, 1
    below = segments.distance_floor() - unit
    while below + unit <= w_end:
        listing = _Listing(form, min(below + steps * unit, w_end), method, below)
        may_finish = needed < left()
        seconds = _seconds_for(listing, left()) if may_finish or steps > 1 else 0.0
        if may_finish and seconds > needed / 16:  # more bands would use up the time for all
            listing = _Listing(form, w_end, method, below)
        elif steps > 1 and not 2 * DOUBT * seconds < left():
            steps = max(steps // 4, 1)
            continue
        yield listing
        below, steps = listing.w_end, 1 if listing.has_given else 2 * steps


def _seconds_for(listing: _Listing, left: float) -> float:
    """A glance will do for a small listing, which would be over sooner than a full sample."""
    sample_seconds = min(SAMPLE_SECONDS, left / 50)
    glanced = listing.remaining_seconds(sample_seconds / GLANCE)
    return glanced if GLANCE * DOUBT * glanced < left else listing.remaining_seconds(sample_seconds)


def _what_was_given(weight: int) -> str:
    stopped = "stopped by the time limit"
    if weight == 0:
        return f"{stopped}: at no weight have all the words been given"
    return f"{stopped}: all the words up to weight {weight} have been given, but not all above it"
