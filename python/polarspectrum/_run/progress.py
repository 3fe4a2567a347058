"""The progress of a run: a fraction and a time to go, from samples of its jobs.

tqdm's own estimate needs a steady count, and the parts of a search differ by orders of magnitude.
"""

import math
import time
from typing import Protocol

from .bar import Bar
from .durations import in_words
from .options import Options
from .timing import timing

SAMPLES = 5  # the bar goes by the median of the latest, since one can be several times off


class Timed(Protocol):
    """Work under way, such as a `Step`."""

    @property
    def seconds(self) -> float:
        """The time spent so far."""

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float: ...


class Progress:
    """One bar for each step, or under a time limit one for the whole run."""

    def __init__(self, options: Options) -> None:
        self.bar = Bar(options)
        self._deadline, self._drawn = options.deadline, options.start
        self._step: Timed | None = None
        self._estimates: list[float] = []
        self._next_sample = self._fraction = 0.0

    def update(self, step: Timed, label: str, is_last: bool, speed: float) -> None:
        """`speed` is the number of threads at work."""
        if not self.bar.is_due():
            return
        now, is_limited = time.perf_counter(), math.isfinite(self._deadline)
        if step is not self._step:
            self._step, self._estimates, self._next_sample = step, [], now
            if not is_limited:
                self._fraction, self._drawn = 0.0, now - step.seconds
        remaining = max(self._deadline - now, 0.0)
        if is_last or not is_limited:
            remaining = min(remaining, self._estimate(step, now) / speed)
        # The rest of the bar is covered at the pace that would just end with the run.
        if passed := now - self._drawn:
            self._fraction += (1 - self._fraction) * passed / (passed + remaining)
        self._drawn = now
        self.bar.draw(label, self._fraction, f"{in_words(max(remaining, 1))} to go")

    def _estimate(self, step: Timed, now: float) -> float:
        if now >= self._next_sample:
            seed = len(self._estimates) + 1
            self._estimates.append(step.remaining_seconds(timing().sample_seconds, seed))
            self._next_sample = now + (time.perf_counter() - now) / timing().sampling_share
        latest = sorted(self._estimates[-SAMPLES:])
        return latest[(len(latest) - 1) // 2]
