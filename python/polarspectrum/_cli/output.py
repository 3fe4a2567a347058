"""Where a command's result goes, and in which format."""

import os
import sys
from pathlib import Path

import click

from .._files.atomic import write_atomically
from .._files.documents import json_text
from .._files.formats import FORMATS
from .._files.table import Table
from .groups import flag, option_group
from .values import Input

_FORMAT_OF_SUFFIX = {".json": "json", ".csv": "csv", ".tex": "latex"}


class Output:
    """Made before the work starts, so that a long run does not end at a path it cannot write."""

    def __init__(self, output: str | None, format: str | None = None) -> None:
        self.path = None if output in (None, "-") else check_writable(str(output))
        suffix = self.path.suffix.lower() if self.path else ""
        self.format = format or _FORMAT_OF_SUFFIX.get(suffix, "table")

    def write(self, text: str) -> None:
        if self.path is None:
            _print(text)
            return
        try:
            write_atomically(self.path, text.encode(errors="replace"))
        except OSError:
            _print(text)  # so that the result is not lost
            raise

    def write_table(self, table: Table, document: object) -> None:
        self.write(json_text(document) if self.format == "json" else table.written_as(self.format))


def check_writable(name: str) -> Path:
    path = Path(name)
    folder = path.resolve().parent
    if path.is_dir():
        raise ValueError(f"cannot write {name}: it is a directory")
    if not folder.is_dir():
        raise ValueError(f"cannot write {name}: there is no directory {path.parent}")
    is_device = path.exists() and not path.is_file()
    if not os.access(path if is_device else folder, os.W_OK) or (
        path.exists() and not os.access(path, os.W_OK)
    ):
        raise ValueError(f"cannot write {name}: permission denied")
    if not is_device and (option := _option_that_names(path)):
        raise ValueError(f"cannot write {name}: it is also given as {option}, and would be lost")
    return path


def _option_that_names(path: Path) -> str | None:
    for name, value in click.get_current_context().params.items():
        for each in value if name == "files" else [value]:
            other = each.path if isinstance(each, Input) else each if name == "checkpoint" else None
            if isinstance(other, str) and Path(other).resolve() == path.resolve():
                return "an input" if name == "files" else flag(name)
    return None


def _print(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding), nl=False)


output_options = option_group(
    "output",
    Output,
    "Options",
    format={
        "type": click.Choice(FORMATS, case_sensitive=False),
        "help": "Default: table, or what the suffix of --output says.",
    },
    output={"flags": ["-o", "--output"], "metavar": "FILE", "help": "Default: standard output."},
)
