"""The values of a file's items, and the grammar of those that are written as text."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from ..._support.arguments import shown
from .rows import Cells, Nested, Rows
from .spellings import lines_in
from .tokens import Terminal, Token, text_of
from .words import is_cell, is_grouped_hexadecimal, place_of, range_of, words_of

ShapeCheck = Callable[[tuple[int, ...]], object]

# Calls that give back the list that they get, and calls that count as Python does.
_CONTAINER = re.compile(
    r"(?:\w+\.)?(?:(?:as)?array|[Tt]ensor|gf|[Mm]atrix|[Vv]ector|list|tuple|set|logical|double|sparse"
    r"|u?int(?:8|16|32|64))"
)
_COUNTER = re.compile(r"(?:np\.|numpy\.|torch\.)?a?range")
_BOUNDS = re.compile(r"\( *([0-9]{1,9}) *(?:, *([0-9]{1,9}) *)?(?:, *(-?[1-9][0-9]{0,8}) *)?\)")
_FIELD = re.compile(r"\s*GF\(2\),(?:\s*([0-9]{1,9}),)?(?:\s*([0-9]{1,9}),)?")
_TYPE = re.compile(
    r"(?:,\s*(?:(?:dtype|device) ?= ?[\w.:'\"]+|shape=\([0-9, ]*\)|np\.\w+|int|bool)\s*)+$"
)
_NOTHING = re.compile(r"(?i)[\s;,\"']*((none|null|false|no|off)[\s;,\"']*)?")
_PLAIN = re.compile(r"[0-9\s,;]*")
_ENDS = ' \t\n\v,;|&"[](){}'


@dataclass(frozen=True)
class Unread:
    """What stands in the place of numbers, and cannot be worked out."""

    text: str
    line: int
    cause: str = "is not a number, a range or a list: write it out, or start a comment with #"

    def refuse(self) -> NoReturn:
        raise ValueError(f"{place_of(self.line)}{shown(self.text)} {self.cause}")


@dataclass(frozen=True)
class Array:
    """Numbers in a format of their own. `load` has its argument check their shape first."""

    load: Callable[[ShapeCheck], Any]


class Text:
    """Words, or equations. Their item has what is written."""


class Nothing:
    """No value, or one that says so, such as `none`."""


Value = Rows | Array | Text | Nothing | Unread


class _UnreadError(Exception):
    def __init__(self, *fields: Any) -> None:
        self.unread = Unread(*fields)


def value_of(tokens: Sequence[Token], text: str) -> Rows | Nothing | Unread:
    """Of some tokens of `text`."""
    written = text_of(tokens, text)
    if _NOTHING.fullmatch(written):
        return Nothing()
    parser = _Parser(text)
    try:
        items = parser.items(tokens, tokens[0].start, tokens[-1].end, tokens[0].line)
    except _UnreadError as error:
        return error.unread
    rows = Rows(items, written, parser.shape)
    if mixed := _list_beside_cells(tokens):
        return Unread(text_of([mixed], text), mixed.line, "stands in one line with other numbers")
    return rows


def is_list_call(name: str) -> bool:
    return bool(_CONTAINER.fullmatch(name) or _COUNTER.fullmatch(name))


def _list_beside_cells(tokens: Sequence[Token]) -> Token | None:
    """As in "[1] 7 10", or "[7 10] -1". A row's number may stand before its list."""
    group = None
    for token in tokens:
        if token.kind is Terminal.CELLS and group:
            return group
        if token.kind in (Terminal.GROUP, Terminal.BREAK):
            group = token if token.kind is Terminal.GROUP else None
    return None


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self.shape: tuple[int | None, ...] = ()

    def items(self, tokens: Sequence[Token], start: int, end: int, line: int) -> Nested:
        """The cells and lists from `start`, which is on `line`, to `end`."""
        items: Nested = []
        for at, token in enumerate(tokens):
            if token.kind is Terminal.BRACKET:
                raise _UnreadError(token.text, token.line, "has no partner: is the file cut short?")
            if token.kind is not Terminal.GROUP or not start <= token.start < end:
                continue
            before = tokens[at - 1] if at and tokens[at - 1].end == token.start else None
            is_call = before and before.kind is Terminal.WORD and before.text != '"'
            name = before if is_call else None
            first = (name or token).start
            items.append(self._cells(start, first, line))
            items.append(self._call(name, token) if name else self._list(token, before))
            if self._text[token.end : token.end + 1] not in _ENDS:  # as in (1:4)-1, or [1 2]'
                raise _UnreadError(self._text[first : tokens[: at + 2][-1].end], token.line)
            line, start = token.line + lines_in(self._text[token.start : token.end]), token.end
        return [*items, self._cells(start, end, line)]

    def _list(self, group: Token, before: Token | None) -> Nested:
        items = self.items(group.inner, group.start + 1, group.end - 1, group.line)
        words = words_of(self._text[group.start : group.end]) if ".." in self._first(items) else []
        # In GAP and Sage, [1, 3..9] has a step. In prose it has none.
        is_unclear = len(words) > 1 and any(".." in word for word in words)
        is_index = before is not None and (
            before.kind is Terminal.CELLS
            or (
                before.kind is Terminal.GROUP
                and before.end - before.start != group.end - group.start
            )
        )
        if is_unclear or is_index:
            raise _UnreadError(self._text[(before or group).start : group.end], group.line)
        return items

    @staticmethod
    def _first(items: Nested) -> str:
        return items[0].text if isinstance(items[0], Cells) else ""

    def _call(self, name: Token, group: Token) -> Nested:
        start, end = group.start + 1, group.end - 1
        bounds = _BOUNDS.fullmatch(self._text, group.start, group.end)
        if bounds and _COUNTER.fullmatch(name.text):
            if entries := range(*(int(bound) for bound in bounds.groups() if bound)):
                return [Cells(f"{entries[0]}:{entries.step}:{entries[-1]}", group.line, True)]
        elif group.text == "(" and _CONTAINER.fullmatch(name.text):
            if field := _FIELD.match(self._text, start, end):
                start = field.end()
                self.shape = (int(field[1]), int(field[2] or 0) or None) if field[1] else ()
            if kind := _TYPE.search(self._text, max(start, end - 200), end):
                end = kind.start()
            items = self.items(group.inner, start, end, group.line)
            if len(items) <= 3 and not words_of(self._first(items) + self._first(items[-1:])):
                return items  # one list or none, and no other argument
        raise _UnreadError(self._text[name.start : group.end], group.line)

    def _cells(self, start: int, end: int, line: int) -> Cells:
        text = self._text[start:end]
        if _PLAIN.fullmatch(text):
            return Cells(text, line)
        distinct = dict.fromkeys(word for each in text.split("\n") for word in words_of(each))
        has_unsigned = any(word[0] in "123456789" for word in distinct)  # as in 7 +1
        wrong = [
            word for word in distinct if not is_cell(word) or (has_unsigned and word[0] == "+")
        ]
        if not wrong or is_grouped_hexadecimal(words_of(text)):
            return Cells(text, line, any(map(range_of, distinct)))
        lines = Cells(text, line).lines()
        line = next(each.line for each in lines if wrong[0] in words_of(each.text))
        if wrong[0] == "...":
            raise _UnreadError("...", line, "stands for entries left out: save the whole array")
        raise _UnreadError(wrong[0], line)
