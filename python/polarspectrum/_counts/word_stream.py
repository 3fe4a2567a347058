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
from .ladder import Ladder

DOUBT = 3  # how far off an estimate may well be
SAMPLE_SECONDS = 0.05
GLANCE = 50  # a first sample is this many times shorter, and doubted as many times more

OpenStream = Callable[[int, int], WordStream]  # of the words up to one weight and above another


class _Band:
    """One stream, as `Progress` follows it. Its clock includes the time of the words' reader."""

    def __init__(self, open_stream: OpenStream, w_end: int, above: int) -> None:
        self._start = time.perf_counter()
        self.stream = open_stream(w_end, above)
        self.w_end = w_end
        self.has_given = False
        self.busy = 0.0  # the seconds that went on the search

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        return self.stream.remaining_seconds(sample_seconds, seed)

    def needed(self, left: float) -> float:
        """A glance will do for a small band, which would be over sooner than a full sample."""
        seconds = min(SAMPLE_SECONDS, left / 50)
        glanced = self.remaining_seconds(seconds / GLANCE)
        return glanced if GLANCE * DOUBT * glanced < left else self.remaining_seconds(seconds)


def packed_words(
    form: Form,
    w_end: int,
    open_stream: OpenStream,
    options: Options,
    prepare: Callable[[], object] = tuple,
) -> Iterator[bytes]:
    """The nonzero words up to `w_end`, as matrices of the core.

    `prepare` is what their reader must do before the first, within the time limit too.
    """
    progress, given = Progress(options), -1

    def batches() -> Iterator[bytes]:
        nonlocal given
        for band in _bands(form, w_end, open_stream, options.deadline):
            if band.w_end < w_end and time.perf_counter() >= options.deadline:
                return
            while not band.stream.is_finished:
                if (start := time.perf_counter()) >= options.deadline:
                    return
                batch = band.stream.next_batch()
                band.busy += time.perf_counter() - start
                if batch:
                    if not band.has_given:
                        prepare()
                    band.has_given = True
                    yield batch
                speed = max(band.busy / max(band.seconds, 1e-9), 1e-3)
                progress.update(
                    band, f"words up to weight {band.w_end}", band.w_end == w_end, speed
                )
            given = band.w_end
        given = w_end

    with closing(progress.bar):
        yield from each_in_time(batches(), options.deadline)
    if given < w_end:
        some = f"all the words up to weight {given} have been given, but not all above it"
        none = "at no weight have all the words been given"
        raise TimeoutError(f"stopped by the time limit: {some if given > 0 else none}")


def _bands(form: Form, w_end: int, open_stream: OpenStream, deadline: float) -> Iterator[_Band]:
    """All the weights at once, or if the time may not suffice, one band of them after another.

    Bands widen while they are empty, since an unstructured code's d_min is far above its floor.
    """

    def left() -> float:
        return max(deadline - time.perf_counter(), 0.0)

    whole = _Band(open_stream, w_end, 0)
    if left() == math.inf or DOUBT * (needed := whole.needed(left())) < left():
        yield whole
        return
    for weight in (ladder := Ladder([form], w_end)):
        band = _Band(open_stream, weight, ladder.reached)
        may_finish = needed < left()
        seconds = band.needed(left()) if may_finish or ladder.is_leap else 0.0
        if may_finish and seconds > needed / 16:  # more bands would use up the time for all
            ladder.aim_at(w_end)
            band = _Band(open_stream, w_end, ladder.reached)
        elif ladder.is_leap and not 2 * DOUBT * seconds < left():
            ladder.failed()
            continue
        yield band
        ladder.passed(0 if band.has_given else 2)
