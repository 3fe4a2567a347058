"""The progress bar of a search."""

import math
import time
from typing import Any

from .._run.options import Options
from .._run.bar import DELAY_SECONDS, is_wanted, open_bar
from .judge import Entry

REDRAW_SECONDS = 0.1
LAYOUT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


class Progress:
    def __init__(self, tries: int, options: Options) -> None:
        self._tries = tries
        self._options = options
        self._next_draw = options.start + DELAY_SECONDS if is_wanted(options.progress) else math.inf
        self._bar: Any = None

    def update(self, tried: int, leaders: list[Entry]) -> None:
        if (now := time.monotonic()) < self._next_draw:
            return
        self._next_draw = now + REDRAW_SECONDS
        elapsed = (now - self._options.start) / (self._options.time_limit or math.inf)
        fraction = min(max(tried / self._tries, elapsed), 0.994)
        note = f"{tried} tried"
        if leaders and (best := leaders[0].score):
            weight = min(best.counts)
            note += f", best A_{weight} = {best.counts[weight]}"
        if self._bar is None:
            self._bar = open_bar(LAYOUT, "searching", note, fraction)
        self._bar.n = fraction
        self._bar.set_postfix_str(note)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
