"""From the statements of a text to its items: which lines belong together, and under what name."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ..input.limits import MAX_VARIABLES, check_count
from .item import LOOKED_AT, Item, Kind, is_computed, is_mostly_cells, kind_of, named_item
from .roles import MATRICES, PATTERNS, SETS, role_of, role_of_value
from .rows import Rows
from .statements import (
    FILLER,
    PAIR,
    Statement,
    Syntax,
    Tokens,
    is_block,
    statements_in,
    states_sizes,
)
from .tokens import Terminal, Token, text_of, tokenize
from .values import Nothing, Text, Unread, value_of
from .words import is_bit_string, is_cell, is_hexadecimal, is_number, words_of

_LEAST_WRAPPED_BITS = 16
_MOST_LEVELS = 8
_OPERATOR = re.compile(r"(?:[+*/^]|\\(?:o?times|oplus|cdot|cup|setminus))\s*[\w(\[{]")
_SKIPPED = "is skipped as a title; if it is data, write it as numbers alone"
_NAME_OR_NUMBER = "could be a name, or a name and the first number: put a colon after the name"


def text_items(text: str) -> list[Item]:
    """Of a text in the common spelling."""
    items = list(islice(_Cutter(tokenize(text, 1), text).items(), MAX_VARIABLES + 1))
    check_count("titles and variables", len(items), MAX_VARIABLES)
    return items


class _Cutter:
    def __init__(self, tokens: Tokens, text: str) -> None:
        self._text, self._tokens = text, tokens
        self._index = {token.start: at for at, token in enumerate(tokens)}
        self._statements = list(statements_in(tokens, text))
        self._has_data = False
        # A command that cannot be worked out says nothing that its output does not.
        outputs = (at for at, each in enumerate(self._statements) if not each.is_command)
        self._last_output = max(outputs, default=0)

    def items(self) -> Iterator[Item]:
        at = 0
        outer: list[Statement] = []  # headings whose lines are indented, as in YAML
        while at < len(self._statements):
            while outer and self._indent(self._statements[at]) <= self._indent(outer[-1]):
                outer.pop()
            heading = self._statements[at] if self._heads(at) else None
            at += heading is not None
            first, end = self._statements[at], at + 1
            while end < len(self._statements) and self._goes_on(at, end, heading):
                end += 1
            if heading is not None or first.syntax not in (Syntax.TITLE, Syntax.HEADING):
                items = self._item(heading or first, at, end)
            elif self._holds_labels(at):
                items = iter([Item("", Kind.TITLE, Text(), self._written(first.tokens))])
                outer.append(first)
            else:
                items = self._title(at)
            prefix = "".join(f"{self._name(each)}." for each in outer[-_MOST_LEVELS:])
            yield from (item._replace(name=item.name and prefix + item.name) for item in items)
            at = end

    def _indent(self, statement: Statement) -> int:
        start = statement.tokens[0].start
        return start - self._text.rfind("\n", max(0, start - LOOKED_AT), start)

    def _holds_labels(self, at: int) -> bool:
        is_above_a_label = self._syntax(at + 1) in (Syntax.NAMED, Syntax.HEADING)
        if self._syntax(at) is not Syntax.HEADING or not is_above_a_label:
            return False
        heading, below = self._statements[at : at + 2]
        return heading.sign is not None and self._indent(below) > self._indent(heading)

    def _syntax(self, at: int) -> Syntax | None:
        return self._statements[at].syntax if 0 <= at < len(self._statements) else None

    def _written(self, tokens: Tokens) -> str:
        return text_of(tokens, self._text)

    def _heads(self, at: int) -> bool:
        """Whether this is the label of what stands below it."""
        if self._syntax(at) is not Syntax.HEADING or self._syntax(at + 1) is None:
            return False
        heading, below = self._statements[at : at + 2]
        if heading.sign is None and role_of_value(self._written(heading.tokens)):
            return False  # CRC6
        if below.syntax is Syntax.TITLE:
            is_value = is_computed(self._written(below.tokens)) and not below.is_command
            return is_value and heading.sign is not None and self._syntax(at + 2) is not Syntax.DATA
        return below.syntax is Syntax.DATA or (below.syntax is Syntax.EQUATIONS and not below.label)

    def _goes_on(self, start: int, at: int, heading: Statement | None) -> bool:
        """Whether the item that begins at `start` has this line too."""
        first, line = self._statements[start], self._statements[at]
        if line.is_command or first.syntax in (Syntax.TITLE, Syntax.HEADING):
            return False
        if first.syntax is Syntax.EQUATIONS:
            if len(first.value) == 1 and first.value[0].kind is Terminal.GROUP:
                return False
            if self._written(self._statements[at - 1].tokens).endswith("+"):
                return True
            if line.syntax is Syntax.DATA:  # unless it is a list
                written = self._written(line.tokens)
                return ":" in written or not all(map(is_cell, words_of(written)))
            return not line.label or (line.syntax is Syntax.HEADING and self._is_stray(at))
        if line.syntax is Syntax.DATA:
            return first.syntax is Syntax.DATA or at > start + 1 or self._runs_on(first, line)
        # Words among the lines of data stay there, to be refused with it.
        if line.syntax not in (Syntax.TITLE, Syntax.HEADING) or line.sign or line.is_apart:
            return False
        if states_sizes(self._written(line.tokens)):
            return False
        if first.syntax is Syntax.NAMED or is_hexadecimal(first.tokens[0].text):
            return at > start + 1 and self._syntax(at + 1) is Syntax.DATA and not self._heads(at)
        return heading is None or not self._heads(at)

    def _is_stray(self, at: int) -> bool:
        return self._statements[at].sign is None and not self._heads(at)

    def _runs_on(self, first: Statement, below: Statement) -> bool:
        """Whether a value goes on in the next line. A few numbers may be a title's."""
        value = value_of(first.value, self._text)
        if kind_of(value) is Kind.LIST:
            return True
        words = words_of(self._written(first.value))
        if not isinstance(value, Rows) or not words or not is_bit_string(words[0]):
            return False
        width, more = len(words[0]), words_of(self._written(below.tokens))
        least = 0 if width >= _LEAST_WRAPPED_BITS else width
        is_mask = role_of(self._name(first)) in (None, *SETS, *PATTERNS, *MATRICES)
        return is_mask and all(is_bit_string(word) and least <= len(word) <= width for word in more)

    def _name(self, statement: Statement) -> str:
        """Of a declaration, such as "const int info[7] =", the last word."""
        words = [
            each.text for each in statement.label if each.kind in (Terminal.WORD, Terminal.CELLS)
        ]
        is_declared = (
            statement.sign.kind is Terminal.IS if statement.sign else "<" in "".join(words)
        )
        if is_declared and words and (role_of(words[-1]) or not FILLER.fullmatch(words[-1])):
            words = words[-1:]
        return " ".join(words).strip("\"'*& ")

    def _item(self, named: Statement, start: int, end: int) -> Iterator[Item]:
        first, last = self._statements[start], self._statements[end - 1]
        tokens = self._between(
            first.value[0], (last.value if end == start + 1 else last.tokens)[-1]
        )
        name, text = self._name(named), self._written(tokens)
        if first.syntax is Syntax.EQUATIONS:
            item = Item(name, Kind.EQUATIONS, Text(), text)
        elif len(tokens) == 1 and tokens[0].text == "{" and is_block(tokens[0]):
            inner = _Cutter(tokens[0].inner, self._text).items()
            yield from (each._replace(name=each.name and f"{name}.{each.name}") for each in inner)
            return
        elif first.syntax is Syntax.NAMED:
            item = self._named(first, name, tokens, end)
        else:
            value = value_of(tokens, self._text)
            shape = kind_of(value)
            is_list = shape is not Kind.UNREAD and (bool(name) or end > start + 1)
            if shape < Kind.BITS and (is_list or (shape is Kind.UNREAD and not name)):
                shape = Kind.LIST
            item = Item(name, shape if shape is Kind.UNREAD else max(shape, Kind.FEW), value, text)
        if first.is_command and start < self._last_output and item.kind in (Kind.UNREAD, Kind.TEXT):
            item = Item("", Kind.TITLE, Text(), self._written(first.tokens))
        self._has_data |= item.kind > Kind.FEW
        yield item._replace(line=tokens[0].line, label=self._written(named.label))

    def _between(self, first: Token, last: Token) -> Sequence[Token]:
        return self._tokens[self._index[first.start] : self._index[last.start] + 1]

    def _named(self, statement: Statement, name: str, tokens: Tokens, end: int) -> Item:
        text, sign, label = self._written(tokens), statement.sign, statement.label
        value = value_of(tokens, self._text)
        is_code = sign is not None and sign.kind is Terminal.IS
        if is_code and sign and sign.text not in ("=", ":=", "<-"):
            value = Unread(self._written(statement.tokens), tokens[0].line, "changes a variable")
        elif sign is None and re.match(r" +[0-9]+[,;] ?[0-9]", self._text[label[-1].end :][:40]):
            value = Unread(f"{name} {words_of(text)[0]}", tokens[0].line, _NAME_OR_NUMBER)
        is_first_row = self._syntax(end) is Syntax.DATA and is_computed(text)
        item = named_item(name, value, text, is_code or is_first_row)
        if item.kind is not Kind.NUMBER or role_of(name) not in (None, *SETS, *PATTERNS):
            return item
        # It may be the first entry of the column below, or the last of the data above.
        below = self._statements[end].tokens if self._syntax(end) is Syntax.DATA else ()
        is_first = len(words_of(self._written(below))) == 1 and not text.strip('"0123456789.e+')
        is_last = self._has_data and sign is None and role_of(name) is None
        return item._replace(kind=Kind.FEW) if is_first or is_last else item

    def _title(self, at: int) -> Iterator[Item]:
        statement = self._statements[at]
        text, line = self._written(statement.tokens), statement.tokens[0].line
        if blocks := [token for token in statement.tokens if is_block(token)]:
            for block in blocks:
                yield from _Cutter(block.inner, self._text).items()
            text = "" if blocks[-1].text == "{" else text
        elif statement.sign and self._syntax(at + 1) in (None, Syntax.NAMED, Syntax.EQUATIONS):
            yield Item(self._name(statement), Kind.NOTHING, Nothing(), "", line, text)
            return
        if text:
            is_doubtful = not statement.is_command and self._may_be_data(at, text)
            value = Unread(text, line, _SKIPPED) if is_doubtful else Text()
            name = self._name(statement)
            yield Item(name, Kind.TITLE, value, text, line)

    def _may_be_data(self, at: int, text: str) -> bool:
        """It is numbers in the main, a formula beside data, or words below lines of data."""
        statement, words = self._statements[at], words_of(text[:100])
        if statement.tokens[0].kind is Terminal.CELLS and words and is_number(words[0]):
            return True
        if len(words) > 3 and is_mostly_cells(text):
            return True
        if self._syntax(at - 1) is Syntax.NAMED and _OPERATOR.match(text):
            return True
        is_a_code = text[0].isupper() and PAIR.search(text) is not None  # RM(3,6)
        if self._syntax(at + 1) is Syntax.DATA and is_computed(text) and not is_a_code:
            return True
        return self._syntax(at - 1) is Syntax.DATA and statement.sign is None
