"""How warnings, errors and Ctrl-C reach the user: as plain lines, in the command line's words."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from .._core import CoverageError
from .._run.termination import Termination
from .._support.messages import Message, Piece, Wording, message_of, worded, worded_by
from .wording import CommandWording

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130

_FAULTS_OF_THE_MACHINE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


class Caller(NamedTuple):
    """Another front end, which `main` is given as `obj`. It takes results and warnings itself."""

    wording: Wording
    warn: Callable[[str], None]


class Stopped(click.ClickException):
    """The end of a command that did not succeed."""

    def __init__(self, message: str, status: int) -> None:
        _flush_or_discard_output()
        super().__init__(worded(message))
        vars(self)["exit_code"] = status

    def show(self, file: object = None) -> None:
        click.echo("Error: " * (self.exit_code != INTERRUPTED) + self.message, err=True)


class UsageError(click.UsageError):
    """Options that do not fit together."""

    def __init__(self, *pieces: Piece) -> None:
        super().__init__(Message(*pieces))


class ReportingGroup(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
            for stream in (sys.stdout, sys.stderr):
                # A file or a pipe gets the old code page, which would lose letters.
                if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
                    stream.reconfigure(encoding="utf-8", errors=stream.errors)
        # Click would expand %NAME% and wildcards in every word, even in a label.
        options["windows_expand_args"] = False
        try:
            with Termination(with_status=True):
                return super().main(*arguments, **options)
        except OSError as error:
            if not _is_closed_pipe(error):
                raise
            _flush_or_discard_output()
            raise SystemExit(FAILED) from None

    def invoke(self, context: click.Context) -> Any:
        if sys.stdout is None:
            click.echo("Error: standard output is closed", err=True)
            raise SystemExit(FAILED)
        wording, show = context.obj or Caller(CommandWording(context), print_warning)
        with warnings.catch_warnings(), worded_by(wording):
            warnings.simplefilter("default", UserWarning)
            warnings.simplefilter("ignore", DeprecationWarning)  # pyparsing's are UserWarnings too
            warnings.showwarning = lambda raised, *_, **__: show(worded(message_of(raised)))
            try:
                return super().invoke(context)
            except KeyboardInterrupt:
                raise Stopped("Interrupted.", INTERRUPTED) from None
            except click.exceptions.Exit:
                raise
            except click.UsageError as error:
                vars(error)["message"] = worded(error.message)  # which click is about to show
                raise
            except OSError as error:
                if _is_closed_pipe(error):
                    raise  # to leave quietly
                place = f"{error.filename}: " if error.filename else ""
                failed = error.errno in _FAULTS_OF_THE_MACHINE or isinstance(
                    error, ConnectionError | TimeoutError
                )
                said = Message(place, error.strerror or message_of(error))
                raise Stopped(said, FAILED if failed else BAD_INPUT) from None
            except (ValueError, TypeError, OverflowError, ImportError, MemoryError) as error:
                raise Stopped(message_of(error) or "out of memory", BAD_INPUT) from None
            except RuntimeError as error:
                from concurrent.futures import BrokenExecutor

                if not isinstance(error, BrokenExecutor | CoverageError):
                    raise
                raise Stopped(message_of(error), FAILED) from None


def warn(*messages: str | None) -> None:
    for message in filter(None, messages):
        warnings.warn(message, stacklevel=2)


def print_warning(text: str) -> None:
    click.echo(f"Warning: {text}", err=True)


def _is_closed_pipe(error: OSError) -> bool:
    as_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or as_on_windows


def _flush_or_discard_output() -> None:
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again at its exit, and report that with a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
