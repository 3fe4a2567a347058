"""The progress of the default engine: a fraction and a time to go, from samples of the search."""

from __future__ import annotations

import math
import time
from typing import Any

from .bar import DELAY_SECONDS, open_bar
from .durations import in_words
from .pace import Pace
from .job import Step

LAYOUT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
REDRAW_SECONDS = 0.1
SAMPLE_SECONDS = 0.03
SAMPLING_COST = 0.03  # of the running time


class Progress:
    """One bar for each weight that is counted, or under a time limit one for the whole run."""

    def __init__(self, w_end: int | None, start: float, deadline: float) -> None:
        self._w_end = w_end
        self._start = start
        self._deadline = deadline
        self._next_draw = start + DELAY_SECONDS
        self._next_sample = 0.0
        self._samples = 0
        self._drawn = start
        self._step: Step | None = None
        self._pace = Pace(0.0, math.inf)
        self._shown = 0.0
        self._bar: Any = None

    def update(self, step: Step, speed: float) -> None:
        now = time.monotonic()
        if now < self._next_draw:
            return
        limited = math.isfinite(self._deadline)
        remaining = math.inf
        if not limited or step.w_end == self._w_end:
            remaining = self._follow(step, speed, now)
        if limited:
            remaining = min(remaining, max(self._deadline - now, 0.0))
            self._shown += (1 - self._shown) * (now - self._drawn) / (now - self._drawn + remaining)
        else:
            self._shown = self._pace.fraction
        self._drawn, self._next_draw = now, now + REDRAW_SECONDS
        self._draw(f"weights up to {step.w_end}", f"{in_words(max(remaining, 1))} to go")

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _follow(self, step: Step, speed: float, now: float) -> float:
        """The time that `step` still needs."""
        if step is not self._step:
            self._step, self._pace = step, Pace(step.seconds, self._sample(step) / speed)
        else:
            self._pace.pass_time(now - self._drawn)
            if now >= self._next_sample:
                self._pace.observe(self._sample(step) / speed)
        return self._pace.remaining

    def _sample(self, step: Step) -> float:
        start = time.monotonic()
        self._samples += 1
        seconds = step.remaining_seconds(SAMPLE_SECONDS, self._samples)
        self._next_sample = start + (time.monotonic() - start) / SAMPLING_COST
        return seconds

    def _draw(self, label: str, note: str) -> None:
        if self._bar is None:
            self._bar = open_bar(LAYOUT, label, note, self._shown)
        self._bar.n = min(self._shown, 0.994)  # 100% would be a promise
        self._bar.set_description_str(label, refresh=False)
        self._bar.set_postfix_str(note)
