"""Text as people save it, cut into rows of words. Every text reader starts here."""

import re
from collections.abc import Iterator

from ..input.limits import MAX_LINE_LENGTH, MAX_LINES, check_count
from ..input.source import Source
from .blocks import with_blocks_joined
from .columns import without_text_columns
from .marks import without_marks
from .titles import without_titles
from .words import BRACKETS, SEPARATORS, Row

_SAMPLE = 1 << 18

_CELL = re.compile(r"[^\s;\"|]+")
_DECIMAL_COMMA = re.compile(r"[0-9]+,0+|[0-9],[0-9]+[eE][+-][0-9]+")
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")


def text_rows(source: Source) -> Iterator[Row]:
    """The rows of a file, without its titles, comments, brackets and separators."""
    return iter(Text(source))


class Text:
    """The data of a text file. Its rows are cut into words only when they are asked for."""

    def __init__(self, source: Source) -> None:
        text = source.text
        check_count("lines", text.count("\n"), MAX_LINES)
        check_count("characters in one line", max(map(len, text.split("\n"))), MAX_LINE_LENGTH)
        check_count("brackets", sum(text.count(sign) for sign in "([{" if sign in text), MAX_LINES)
        text = without_text_columns(without_marks(with_blocks_joined(text)), source)
        self._first_line, text = without_titles(text, source)
        self._text = _without_commas_in_numbers(text)
        self._bracketed_rows = 0
        if any(sign in text for sign in "([{}])"):
            self._read_brackets()

    def _read_brackets(self) -> None:
        self._text = self._text.translate(BRACKETS)
        if self._text.count("[") != self._text.count("]"):
            raise ValueError("its brackets do not match: is the file cut short?")
        # Rows in brackets of their own may run over several lines.
        self._bracketed_rows = len(re.findall(r"\[(?!\s*\[)", self._text))

    def least_rows(self) -> int:
        """A quick count, which leaves out the rows that semicolons end."""
        if self._bracketed_rows > 1:
            return self._bracketed_rows
        return sum(1 for _ in re.finditer(r"[0-9].*", self._text))

    def __iter__(self) -> Iterator[Row]:
        pieces = r"\[[^\[\]]*\]|[^\[\]\n]+|\n" if self._bracketed_rows > 1 else r".+|\n"
        line = self._first_line
        for piece in re.finditer(pieces, self._text):
            part = piece[0]
            if part != "\n":
                yield from _rows_of(line, part.replace("[", " ").replace("]", " "))
            line += part.count("\n")


def _rows_of(line: int, part: str) -> Iterator[Row]:
    check_count("characters in one row", len(part), MAX_LINE_LENGTH)
    # A semicolon ends a row in MATLAB's "1 0; 0 1", and a cell in a spreadsheet's "1;0".
    ends_rows = ";" in part and len(_words(part.partition(";")[0])) > 1
    if ends_rows:
        check_count("rows", part.count(";"), MAX_LINES)
    for piece in part.split(";") if ends_rows else [part]:
        if words := _words(piece):
            yield Row(line, words)


def _words(piece: str) -> list[str]:
    return piece.translate(SEPARATORS).split()


def _without_commas_in_numbers(text: str) -> str:
    """Rewrite a spreadsheet's 15,00 and 1,023, where those commas cannot be separators."""
    if "," not in text:
        return text
    cells = _CELL.findall(text[:_SAMPLE])[: -1 if len(text) > _SAMPLE else None]
    with_comma = [cell for cell in cells if "," in cell]
    if all(map(_DECIMAL_COMMA.fullmatch, with_comma)) and 2 * len(with_comma) >= max(len(cells), 3):
        lines = text[:_SAMPLE].strip().count("\n") + 1
        two_columns_of_bits = set(cells) <= {"0,0", "1,0"} and lines in (1, len(cells))
        return text if two_columns_of_bits else text.replace(",", ".")
    if all(map(_THOUSANDS.fullmatch, with_comma)) and any(",0" in cell for cell in with_comma):
        return text.replace(",", "") if len(text) <= _SAMPLE else text
    return text
