"""Where and when a run shows itself, and the tqdm bar that it uses."""

import sys
import threading
import warnings
from contextlib import closing
from typing import Any

DELAY_SECONDS = 1.5
TICK_SECONDS = 0.25


def is_wanted(progress: bool | None) -> bool:
    """Unless told, a bar is shown only where a person is watching."""
    if progress is not None:
        return progress
    try:
        return _in_notebook() or sys.stderr.isatty()
    except (AttributeError, ValueError):  # standard error is missing or closed
        return False


def open_bar(layout: str, label: str, note: str = "", fraction: float = 0.0) -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets a notebook gets the text bar, which needs no warning.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm  # type: ignore[import-untyped, unused-ignore]
    return tqdm(
        desc=label,
        postfix=note,
        initial=fraction,
        total=1.0,
        leave=False,
        dynamic_ncols=True,
        bar_format=layout,
    )


class Clock(threading.Thread):
    """Shows the time passing while another thread waits in one long call of the core."""

    def __init__(self, label: str) -> None:
        super().__init__(daemon=True)
        self._label = label
        self._closed = threading.Event()

    def run(self) -> None:
        if self._closed.wait(DELAY_SECONDS):
            return
        with closing(open_bar("{desc} {elapsed}", self._label)) as bar:
            while not self._closed.wait(TICK_SECONDS):
                bar.refresh()

    def close(self) -> None:
        self._closed.set()
        self.join()


def _in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")
