"""Nested lists of cells, as the rows that readers take."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..input.limits import MAX_LINE_LENGTH, MAX_LINES, MAX_RANGED, check_count
from .spellings import JOINED
from .words import Row, comma_reading, range_of, words_of


class Cells(NamedTuple):
    """The text between two brackets. It is cut into words when its rows are asked for."""

    text: str
    line: int
    has_ranges: bool = False

    def lines(self) -> Iterator["Cells"]:
        line = self.line
        for text in self.text.split("\n"):
            yield Cells(text, line, self.has_ranges)
            line += 1 + text.count(JOINED)


Nested = list["Cells | Nested"]


@dataclass(frozen=True)
class Rows:
    items: Nested
    text: str
    shape: tuple[int | None, ...] = ()  # as a container states it

    @cached_property
    def lists(self) -> int:
        """How many lists hold cells themselves."""
        return _lists_in(self.items) - any(_has_cells(item) for item in self.items)

    @property
    def is_one_list(self) -> bool:
        is_bracketed = self.lists == 1 and not any(map(_has_cells, self.items))
        return is_bracketed and ";" not in self.text.strip(" \t\n;")

    @property
    def has_commas(self) -> bool:
        """Whether a comma at the end of each line says that it goes on."""
        lines = self.text.strip(" \t\n;[](){}").split("\n")[:-1]
        return self.lists < 2 and all(line.rstrip()[-1:] in ("", ",") for line in lines)

    def __iter__(self) -> Iterator[Row]:
        plain, block, ranged = comma_reading(self.text), 0, 0
        for piece in self._pieces():
            if piece is None:
                block += 1
                continue
            for words in _rows_of(plain(piece.text)):
                if piece.has_ranges:
                    entries = [range_of(word) or [word] for word in words]
                    ranged += sum(map(len, entries))
                    check_count("entries in ranges", ranged, MAX_RANGED)
                    words = [str(entry) for each in entries for entry in each]
                yield Row(piece.line, _without_dots(words), block)

    def _pieces(self) -> Iterator[Cells | None]:
        """Lines, or lists if there are several. None stands where other data may start."""
        for item in self.items:
            if isinstance(item, Cells):
                for at, line in enumerate(lines := list(item.lines())):
                    is_blank = 0 < at < len(lines) - 1 and not line.text.strip(" \t,;")
                    yield None if is_blank else line
                continue
            cells = list(_flattened(item))
            ends = [None] if len(cells) > 1 or ";" in cells[0].text else []
            yield from ends
            for each in cells:  # A row in brackets of its own may run over lines.
                yield from [each] if self.lists > 1 else each.lines()
            yield from ends


def second_block(rows: Sequence[Row]) -> Row | None:
    """The row at which other data seems to start. Rows that all stand apart give no sign."""
    starts = [row for above, row in pairwise(rows) if row.block != above.block]
    return starts[0] if 0 < len(starts) < len(rows) - 1 else None


def _has_cells(item: Cells | Nested) -> bool:
    return isinstance(item, Cells) and bool(item.text.strip(' \t\n\v,;|&"'))


def _lists_in(items: Nested) -> int:
    inner = sum(_lists_in(item) for item in items if isinstance(item, list))
    return inner + any(map(_has_cells, items))


def _flattened(items: Nested) -> Iterator[Cells]:
    for item in items:
        yield from [item] if isinstance(item, Cells) else _flattened(item)


def _rows_of(text: str) -> Iterator[list[str]]:
    check_count("characters in one row", len(text), MAX_LINE_LENGTH)
    # A semicolon ends a row in MATLAB's "1 0; 0 1", and a cell in a spreadsheet's "1;0".
    first = words_of(text.partition(";")[0]) if ";" in text else []
    if ends_rows := len(first) > 1 or any(map(range_of, first)):
        check_count("rows", text.count(";"), MAX_LINES)
    return filter(None, map(words_of, text.split(";") if ends_rows else [text]))


def _without_dots(words: list[str]) -> list[str]:
    """GAP prints a dot for 0."""
    if "." in words and len(words) > 1 and set(words) <= {".", "1"}:
        return ["0" if word == "." else word for word in words]
    return words
