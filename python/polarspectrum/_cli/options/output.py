"""Where a command's result goes, and in which format."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO

import click

from ..._files.input.source import STANDARD_INPUT, FilePath
from ..._files.output import FORMATS
from ..._files.own_formats import json_text, why_not_loadable
from ..._files.suffixes import SUFFIX_OF_FORMAT, broken_promise, suffix_of
from ..._support.atomic import real_path, replacing, write_atomically
from ..._support.messages import Argument, Message
from ..._support.table import Table
from ..groups import flag, option, option_group
from ..reporting import warn
from .values import Input

_FORMAT_OF_SUFFIX = {suffix: format for format, suffix in SUFFIX_OF_FORMAT.items()}
# Of a stream, as much as is worth printing in place of its file: half a million words of 128 bits.
MOST_KEPT_BYTES = 64 << 20


def _misnamed(path: Path, format: str) -> str | None:
    return broken_promise(path, SUFFIX_OF_FORMAT.get(format, ""))


class Output:
    """Made before the work starts, so that a long run does not end at a path it cannot write.

    What then fails to reach its file is printed instead.
    """

    def __init__(
        self,
        output: str = "-",
        format: str | None = None,
        misnamed: Callable[[Path, str], str | None] = _misnamed,
    ) -> None:
        self.path = None if output == "-" else check_writable(output)
        self.suffix = suffix_of(self.path or "")
        self.format = format or _FORMAT_OF_SUFFIX.get(self.suffix, "table")
        # Whether a `Caller` takes the result, and has no use for its text.
        self.is_taken = bool(click.get_current_context().obj) and not (self.path or format)
        warn(misnamed(self.path, self.format) if self.path else None)

    def write(self, text: str) -> None:
        if self.path is None:
            _print(text)
        else:
            with printed_if_lost(lambda: text):
                write_atomically(self.path, text.encode(errors="replace"))
        if self.format == "json" and (reason := why_not_loadable(text)):
            warn(Message(Argument("code"), f" will refuse this JSON, so keep its input: {reason}"))

    def write_table(self, table: Table, document: object) -> object:
        """Returns the `document`, which is the result as JSON and MATLAB have it."""
        self.write(json_text(document) if self.format == "json" else table.written_as(self.format))
        return document

    def write_chunks(self, chunks: Iterator[bytes], stop: AbstractContextManager[None]) -> None:
        """For more than fits in memory. A file appears once they end, or `stop` lets them."""
        kept, size = [], 0
        try:
            with replacing(self.path) if self.path else _standard_output() as stream, stop:
                for chunk in chunks:
                    if (size := size + len(chunk)) <= MOST_KEPT_BYTES:
                        kept.append(chunk)
                    stream.write(chunk)
        except OSError:
            if self.path and size <= MOST_KEPT_BYTES:
                with _standard_output() as stream:
                    stream.writelines(chain(kept, chunks))
            raise


@contextmanager
def printed_if_lost(result: Callable[[], str]) -> Iterator[None]:
    """Around the saving of a result, which a full disk or a signal may cut short."""
    try:
        yield
    except BaseException:
        text = result()
        try:
            _print(text)
        except OSError:  # standard output is on that disk too
            click.echo(text, nl=False, err=True)
        raise


def check_writable(name: str, own_option: str = "--output") -> Path:
    path = Path(name)
    folder = real_path(path).parent
    if path.is_dir():
        raise ValueError(f"cannot write {name}: it is a directory")
    is_device = path.exists() and not path.is_file()
    if not is_device and not folder.is_dir():
        raise ValueError(f"cannot write {name}: there is no directory {path.parent}")
    if not os.access(path if is_device else folder, os.W_OK) or (
        path.exists() and not os.access(path, os.W_OK)
    ):
        raise ValueError(f"cannot write {name}: permission denied")
    if not is_device and (option := _option_that_names(path, own_option)):
        raise ValueError(
            Message(f"cannot write {name}: it is also given as ", option, ", and would be lost")
        )
    if path.is_file():
        from ..._run.checkpoint import is_checkpoint  # which most commands can start without

        if is_checkpoint(path):
            raise ValueError(f"cannot write {name}: it is a checkpoint; delete it once done with")
    return path


def _option_that_names(path: Path, own_option: str) -> str | Argument | None:
    for name, value in click.get_current_context().params.items():
        for each in value if name == "files" else [value]:
            is_written = name in ("checkpoint", "output") and flag(name) != own_option
            other = each.path if isinstance(each, Input) else each if is_written else None
            if other is not None and _is_same_file(other, path):
                return "an input" if name == "files" else Argument(name)
    return None


def _is_same_file(other: FilePath, path: Path) -> bool:
    if other is STANDARD_INPUT:
        return path.exists() and os.path.samestat(os.fstat(0), path.stat())
    return isinstance(other, str) and real_path(other) == real_path(path)


@contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    with click.open_file("-", "wb") as stream:
        yield stream
        stream.flush()


def _print(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding), nl=False)


label_option = click.option(
    "--label",
    "labels",
    metavar="TEXT",
    callback=lambda _, __, label: None if label is None else [label],
    help="A name for the code in the output.",
)
output_options = option_group(
    "output",
    Output,
    format=option(
        click.Choice(FORMATS, case_sensitive=False),
        None,
        "Default: table, or what the suffix of --output says.",
    ),
    output=option(str, "FILE", "Default: standard output.", flags=["-o", "--output"]),
)
