"""A user's own curves, from a table with a point on each line. docs/plots.md describes it."""

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..._support.arguments import shown
from ..input.limits import MAX_LINES, MAX_LIST_BYTES, check_count
from ..input.source import Source

Curves = dict[str, tuple[list[float], list[float]]]

# What else people call our columns, in lower case with only letters and digits.
_NAMES = {
    "ebn0_db": ("ebn0db", "ebn0", "ebnodb", "ebno"),
    "esn0_db": ("esn0db", "esn0", "esnodb", "esno"),
    "fer": ("fer", "bler", "wer", "cer", "frameerrorrate", "blockerrorrate"),
    "dimension": ("dimension", "payload", "k"),
    "length": ("length", "n"),
    "weight": ("weight", "w"),
    "count": ("count", "aw"),
    "ber": ("ber",),  # only so that it is never taken for the frame error rate
    "label": ("label",),
}
_COLUMN_OF = {name: column for column, names in _NAMES.items() for name in names}
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_COMMENT = re.compile(r"%|#(?![A-Z/0]+[!?]$|N/A$)")  # but not a spreadsheet's #DIV/0!
_NO_VALUE = ("", "-", "nan", "na", "n/a", "#n/a")
_ON_LOG_AXIS = ("fer", "count")


class _Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def columns(self) -> list[str | None]:
        """What its cells name, if it is the header."""
        return [_COLUMN_OF.get(re.sub("[^a-z0-9]", "", cell.lower())) for cell in self.cells]


def read_points(source: Source, x: str, y: str) -> Curves:
    """The columns `x` and `y` of each `label`. Without labels, the file's name serves."""
    with source.reading(MAX_LIST_BYTES):
        if source.is_array or source.is_json:
            raise ValueError(f"it must be a table of text, such as CSV, with {x} and {y}")
        check_count("lines", source.text.count("\n"), MAX_LINES)
        heads, body = _table(source.text, x, y)
        curves: Curves = {}
        for line in body:
            if any(line.cells[len(heads) :]) or len(line.cells) <= max(map(heads.index, (x, y))):
                cells = f"{len(line.cells)} cells, where the table has {len(heads)} columns"
                raise ValueError(f"line {line.number} has {cells}")
            row = dict(zip(heads, line.cells, strict=False))
            at, value = (_value(row[column], column, line) for column in (x, y))
            if at is None or value is None or (y in _ON_LOG_AXIS and value == 0):
                column = x if at is None else y
                source.doubt(
                    f"line {line.number} is left out: its {column} is {shown(row[column])}"
                )
                continue
            xs, ys = curves.setdefault(row.get("label") or Path(source.path).stem, ([], []))
            xs.append(at)
            ys.append(value)
        if not curves:
            raise ValueError("it has no points")
    return curves


def _table(text: str, x: str, y: str) -> tuple[list[str | None], list[_Line]]:
    """What each column is, and the lines below the header. Those above it are titles."""
    # A comma may also be a decimal sign, so the other delimiters are tried first.
    readings = [list(_lines(text, delimiter)) for delimiter in "\t;|, "]
    for lines in readings:
        for at, line in enumerate(lines):
            if x in (heads := line.columns) and y in heads:
                if twice := [name for name in (x, y, "label") if heads.count(name) > 1]:
                    raise ValueError(f"line {line.number} names {twice[0]} in two columns")
                body = [each for each in lines[at + 1 :] if each.cells != line.cells]
                return heads, [each for each in body if not _is_comment(each, heads[0] == "label")]
    found = {column for lines in readings for line in lines for column in line.columns if column}
    needs = f"this picture needs columns named {x} and {y}"
    if found:
        raise ValueError(f"{needs}, but it names only {', '.join(sorted(found))}")
    bodies = [[line for line in lines if not _is_comment(line)] for lines in readings]
    for body in bodies:
        if body and sum(map(bool, body[0].cells)) == 2 and all(map(_is_number, body[0].cells[:2])):
            return [x, y], body
    first = f", which line {bodies[0][0].number} is not" if bodies[0] else ""
    raise ValueError(f"{needs}, or just two of numbers{first}")


def _lines(text: str, delimiter: str) -> Iterator[_Line]:
    for number, line in enumerate(text.split("\n"), 1):
        if delimiter == " ":  # where the mark of a comment would be a column of its header
            line = re.sub(r"^([#%]) +", r"\1", line.expandtabs(1).strip())
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(f"line {number} is no line of a table: {error}") from None
        if any(cells := [cell.strip() for cell in cells]):
            yield _Line(number, cells)


def _is_comment(line: _Line, has_label: bool = False) -> bool:
    """A label may also start with such a sign, but numbers follow it."""
    return bool(_COMMENT.match(line.cells[0])) and not (
        has_label and any(map(_is_number, line.cells[1:]))
    )


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.replace(",", ".")) is not None


def _value(cell: str, column: str, line: _Line) -> float | None:
    """None for a cell that was left empty."""
    if cell.lower() in _NO_VALUE:
        return None
    place = f"line {line.number} has {column} = {shown(cell)}"
    if not _is_number(cell) or not math.isfinite(value := float(cell.replace(",", "."))):
        raise ValueError(f"{place}, which is no number")
    if column in ("dimension", "length", "weight", "count") and re.search(r"[.,][0-9]{3}$", cell):
        raise ValueError(f"{place}: write it without a sign for thousands")
    if column in _ON_LOG_AXIS and value < 0:
        raise ValueError(f"{place}, which is negative")
    if column == "fer" and value > 1:
        raise ValueError(f"{place}, but no error rate is above 1")
    return value
