"""Where and when a run shows itself."""

import math
import sys
import threading
import time
import warnings
from typing import Any

from .options import Options
from .timing import timing

WITH_FRACTION = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


class Bar:
    """A tqdm bar that appears once the run has lasted a while, if a person is watching.

    tqdm could wait and look for a terminal itself, but loading it takes longer than most runs.
    """

    def __init__(self, options: Options, layout: str = WITH_FRACTION) -> None:
        self.is_wanted = _is_watched() if options.progress is None else options.progress
        self._next_draw = options.start + timing().bar_delay if self.is_wanted else math.inf
        self._layout = layout
        self._tqdm: Any = None

    def is_due(self) -> bool:
        return time.perf_counter() >= self._next_draw

    def draw(self, label: str, fraction: float = 0.0, note: str = "") -> None:
        self._next_draw = time.perf_counter() + timing().redraw_seconds
        fraction = min(fraction, 0.994)  # 100% would be a promise
        if self._tqdm is None:
            with warnings.catch_warnings():
                # Without ipywidgets a notebook gets the text bar, which needs no warning.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm  # type: ignore[import-untyped, unused-ignore]
            first: dict[str, Any] = {"desc": label, "postfix": note, "initial": fraction}
            self._tqdm = tqdm(
                **first, total=1.0, leave=False, dynamic_ncols=True, bar_format=self._layout
            )
        self._tqdm.n = fraction
        self._tqdm.set_description_str(label, refresh=False)
        self._tqdm.set_postfix_str(note)

    def close(self) -> None:
        if self._tqdm is not None:
            self._tqdm.close()


class Clock:
    """Shows the time passing while this thread waits in one long call of the core."""

    def __init__(self, options: Options, label: str) -> None:
        self._bar = Bar(options, "{desc} {elapsed}")
        if self._bar.is_wanted:
            self._closed = threading.Event()
            self._ticker = threading.Thread(target=self._tick, args=[label], daemon=True)
            self._ticker.start()

    def close(self) -> None:
        if self._bar.is_wanted:
            self._closed.set()
            self._ticker.join()
        self._bar.close()

    def _tick(self, label: str) -> None:
        while not self._closed.wait(timing().redraw_seconds):
            if self._bar.is_due():
                self._bar.draw(label)


def _is_watched() -> bool:
    """Whether this is a notebook or a terminal."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    try:
        return hasattr(shell, "kernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):  # standard error is missing or closed
        return False
