"""A spreadsheet's columns that hold no data: notes, row names, and cells left empty."""

import csv
import re

from ..._support.arguments import shown
from ..input.limits import MAX_LIST_BYTES
from ..input.source import Source
from .roles import role_of
from .words import MISSING, is_number

_LETTER = re.compile(r"[^\W\d]")
_HOLE = re.compile(r"[0-9](?:,,+|;;+)[0-9]")
_MOST_TITLES = 20


def without_text_columns(text: str, source: Source) -> str:
    """The same lines, without the columns of a table that have no number in any row.

    A first column of keys stays, as in "N,16".
    """
    if any(sign in text and 2 * sign in text for sign in ",;") and (hole := _HOLE.search(text)):
        line = text.count("\n", 0, hole.start()) + 1
        source.doubt(f"line {line} has an empty cell between numbers, which is skipped")
    if '"' in text and (at := text.find('\n""\n')) >= 0:  # as a column of one cell has it
        line = text.count("\n", 0, at) + 2
        source.doubt(f"line {line} is an empty cell, which is skipped")
    if len(text) > MAX_LIST_BYTES:
        return text
    lines = text.rstrip().split("\n")
    delimiter = next((sign for sign in "\t;," if sign in lines[-1]), None)
    if delimiter is None or any(bracket in lines[-1] for bracket in "[]{}"):
        return text
    try:
        table = [next(csv.reader([line], delimiter=delimiter)) for line in lines[:_MOST_TITLES]]
        start = next((at for at, row in enumerate(table) if any(map(_is_value, row))), len(lines))
        width = len(next(csv.reader(lines[-1:], delimiter=delimiter)))
        if start >= len(table) or all(map(_is_value, table[start])):
            return text
        table = [next(csv.reader([line], delimiter=delimiter)) for line in lines]
    except csv.Error:
        return text
    body = [row for row in table[start:] if any(row)]
    if len(body) < 3 or {*map(len, body)} != {width}:
        return text
    columns = list(zip(*body, strict=True))
    keys = {cell.strip() for cell in columns[0]}
    if source.variable in keys or (len(keys) == len(body) and any(map(role_of, keys))):
        return text
    names = table[start - 1] if start and len(table[start - 1]) == width else [""] * width
    dropped = {at for at, cells in enumerate(columns) if _holds_no_data(cells, names[at])}
    if not dropped:
        return text
    kept = [cells for at, cells in enumerate(columns) if at not in dropped]
    name = shown(names[min(dropped)]) if names[min(dropped)] else min(dropped) + 1
    counters = [tuple(map(str, range(first, first + len(body)))) for first in (0, 1)]
    if len(kept) == 1 and kept[0] in counters:
        raise ValueError(f"column {name} holds no numbers, and the other one only counts the rows")
    source.doubt(f"column {name} holds no numbers, so it is left out")
    rows = ([cell for at, cell in enumerate(row) if at not in dropped] for row in table[start:])
    return "\n".join([*lines[:start], *("\t".join(row) for row in rows)])


def _is_value(cell: str) -> bool:
    return is_number(cell.strip())


def _holds_no_data(cells: tuple[str, ...], name: str) -> bool:
    """Words that do not start as a number does, or nothing at all below a name."""
    filled = {cell.strip() for cell in cells} - {""}
    if not filled:
        return bool(name.strip())
    return all(_LETTER.match(cell) and not is_number(cell) for cell in filled) and not all(
        map(MISSING.fullmatch, filled)
    )
