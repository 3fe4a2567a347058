"""Ctrl-C keeps the work so far, and so does SIGTERM, as a batch system sends it."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def result_on_interrupt(so_far: Callable[[], object], *also: type[Exception]) -> Iterator[None]:
    """A `KeyboardInterrupt`, or one of `also`, leaves the block with `so_far()` as its `result`.

    That is the call's own kind of result, or None. Of nested blocks, the outermost decides.
    """
    kinds: tuple[type[BaseException], ...] = (KeyboardInterrupt, *also)
    try:
        yield
    except kinds as interrupt:
        vars(interrupt)["result"] = so_far()
        raise


class Termination:
    """In its `with` block SIGTERM raises `KeyboardInterrupt`. Its end then ends the process.

    The parent sees a process that the signal ended, as without the block. Nothing changes off the
    main thread, or if SIGTERM is ignored or has a handler: the user's, or an outer block's.
    """

    def __init__(self, *, with_status: bool = False) -> None:
        """`with_status` exits with 143 instead, as a program of our own may."""
        self._with_status = with_status
        self._has_come = self._is_held = False

    def __enter__(self) -> Termination:
        is_main = threading.current_thread() is threading.main_thread()
        if is_main and signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
            with suppress(ValueError):  # a subinterpreter has no signals
                signal.signal(signal.SIGTERM, self)
        return self

    def __call__(self, *_: object) -> None:
        # Only once: a second signal would cut short the saving that the first began.
        was_held, self._is_held, self._has_come = self._is_held, True, True
        if not was_held:
            raise KeyboardInterrupt

    def hold(self) -> None:
        """From here on the signal waits for the end of the block."""
        self._is_held = True

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.hold()
        if signal.getsignal(signal.SIGTERM) is self:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if not self._has_come:
            return
        if isinstance(error, Exception):  # such as a save that failed, which must not go unsaid
            sys.excepthook(type(error), error, error.__traceback__)
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, OSError, ValueError):  # it is missing or closed
                stream.flush()
        if not self._with_status:
            signal.raise_signal(signal.SIGTERM)
        raise SystemExit(128 + signal.SIGTERM)  # the first process of a container survives that


def _leave_to_parent() -> None:
    """A forked worker has no work to keep, and its pool ends it by SIGTERM."""
    if isinstance(signal.getsignal(signal.SIGTERM), Termination):
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_leave_to_parent)
