"""Recognising a file's format, and taking the item that a reader wants."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from .equations_file import is_equations_file
from .grammar.blocks import with_blocks_joined
from .grammar.columns import without_text_columns
from .grammar.item import Item, Kind
from .grammar.roles import Role
from .grammar.spellings import in_common_spelling
from .grammar.text_items import text_items
from .grammar.values import Array, Unread
from .grammar.words import Row, words_of
from .input.json_text import parse_json
from .input.source import Source
from .items.accounting import account_for, leave_out
from .items.choice import chosen, picked
from .items.claims import Claims
from .items.members import json_items

_FIRST_NUMBER = re.compile(r'(?m)^[ \t"]*[0-9]+(?![^\s,;"]|.*[^\W\d]{5})')  # of no sentence
_MATRIX_MARKET = re.compile(r"(?i)\s*(?:[%#].*\n){0,20}?%%? ?MatrixMarket\b(.*)")
_LABEL = re.compile(r"\n *[^\W\d][\w ]{0,80}[=:]")


def content_of(source: Source, wanted: Role) -> tuple[Item, Claims]:
    """Every reader starts here.

    A name says that the user knows what else the file holds, so it ends the warnings about that.
    A file of ours is one code, though, and a command that builds another still gets them.
    """
    items, comments = _items(source, wanted)
    if source.variable is None:
        taken, has_one_code = chosen(items, wanted, source), True
    else:
        taken = picked(items, wanted, source.variable, source)
        has_one_code = source.is_for_a_code and _is_ours(source, items)
    if isinstance(taken.value, Unread) and wanted is not Role.DYNAMIC_FROZEN:
        taken.value.refuse()
    if has_one_code:
        account_for(items, taken, wanted, source)
    others = [item for item in items if item is not taken]
    return taken, Claims(source, taken, others, comments, has_one_code)


class Stream(NamedTuple):
    """For formats that mix words with numbers: all from the first number to the next label."""

    text: str
    start: int
    end: int

    @classmethod
    def of(cls, source: Source) -> "Stream":
        text, _ = in_common_spelling(source.text)
        start = first.start() if (first := _FIRST_NUMBER.search(text)) else len(text)
        return cls(
            text, start, label.start() if (label := _LABEL.search(text, start)) else len(text)
        )

    def rows(self) -> Iterator[Row]:
        lines = self.text[self.start : self.end].split("\n")
        numbered = enumerate(map(words_of, lines), self.text.count("\n", 0, self.start) + 1)
        return (Row(line, words) for line, words in numbered if words)

    def leave_out_the_rest(self, source: Source) -> None:
        blank = "\n" * self.text.count("\n", self.start, self.end)
        leave_out(text_items(self.text[: self.start] + blank + self.text[self.end :]), source)


def _items(source: Source, wanted: Role) -> tuple[list[Item], list[str]]:
    """And the comments."""
    if source.is_npy:
        from .foreign.npy import read_npy

        return [Item("", Kind.LIST, Array(partial(read_npy, source.data)))], []
    if source.is_array:
        from .foreign.matlab import mat_items

        return mat_items(source.data), []
    text = source.text
    if source.is_json:
        return json_items(parse_json(text)), []
    if wanted is Role.DYNAMIC_FROZEN and re.match(r'\[\s*[\[("]', source.opening):
        is_printed = '"' not in text  # by Python, with pairs in parentheses
        pairs = text.translate(str.maketrans("({)}", "[[]]")) if is_printed else text
        return json_items(parse_json(pairs)), []
    if banner := _MATRIX_MARKET.match(text):
        from .foreign.matrix_market import read_matrix_market

        return [Item("", Kind.LIST, Array(partial(read_matrix_market, text, banner[1])))], []
    _check_octave(text)
    text, comments = in_common_spelling(with_blocks_joined(text))
    return text_items(without_text_columns(text, source)), comments


def _is_ours(source: Source, items: list[Item]) -> bool:
    if source.is_json:
        return any(item.name == "format" and "polarspectrum-" in item.text for item in items)
    return not source.is_array and is_equations_file(source.text)


def _check_octave(text: str) -> None:
    """Its text format keeps the names and the types in comments."""
    if "# type: " not in text:
        return
    if text.count("# name: ") > 1:
        raise ValueError("it holds several of Octave's variables: save one, or use save -v7")
    if re.search(r"# type: \w*(range|sparse)", text):
        raise ValueError("it holds one of Octave's ranges or sparse matrices: use save -v7")
