"""One named value of a file, and how much it looks like the file's data."""

import re
from enum import IntEnum
from typing import NamedTuple

from ..._support.arguments import shown
from .equations import is_sum
from .roles import SETS, Role, role_of, role_of_value
from .rows import Rows
from .spellings import in_common_spelling
from .tokens import tokenize
from .values import Nothing, Text, Unread, Value, value_of
from .words import is_bit_string, is_cell, range_of, words_of

LOOKED_AT = 1000  # characters of a value that tell what it is
NO_LINE = -(1 << 40)  # of text that is no file's own, however many lines it has

_ROUND = re.compile("10{3,9}")  # a number, although it could be bits
_COMPUTED = re.compile(r"^[-+~]\w|\w[(\[]|[\w)\]] ?[-+*/^:] ?[\w(]")
_HYPHENATED = re.compile(r"[^\W\d]{2,}(?:[-/]\w\w+)+")  # one word, such as CRC-11 or Eb/N0
# Two plain words in a row, a date, or the like of "1-based".
_PROSE = re.compile(
    r"(?<![^\s,;])[^\W\d]{2,} +[^\W\d]+(?![^\s,;.:])"
    r"|[0-9]+[-/][0-9]{2}[-/][0-9]{2}|^[01]-(?:based|ind)"
)


class Kind(IntEnum):
    """The higher, the more likely an item is the file's data."""

    TITLE = 0
    EQUATIONS = 1
    TEXT = 2
    NOTHING = 3
    NUMBER = 4
    UNREAD = 5
    FEW = 6  # numbers after a name, which might also be a title
    NESTED = 7  # a list within an item
    RANGE = 8  # which might also be that of a loop
    BITS = 9  # one word of bits or of hexadecimal digits
    LIST = 10  # or a matrix


class Item(NamedTuple):
    name: str
    kind: Kind
    value: Value
    text: str = ""  # of the value
    line: int = NO_LINE
    label: str = ""  # all that stands before the value, such as a declaration in C

    @property
    def role(self) -> Role | None:
        named = Role.DYNAMIC_FROZEN if self.kind is Kind.EQUATIONS else role_of(self.name)
        if named is Role.REMARK:
            return named if self.kind < Kind.FEW else None
        if named is Role.POLYNOMIAL and len(self.name) == 1 and self.kind is Kind.LIST:
            return None
        is_setting = named in (None, Role.ORDER, *SETS) and self.kind < Kind.FEW
        return (role_of_value(self.text) if is_setting else None) or named

    @property
    def title(self) -> str:
        if self.name or self.kind is Kind.TITLE:
            return shown(self.name or self.text)
        what = "the equations" if self.kind is Kind.EQUATIONS else "the numbers"
        return f"{what} from line {self.line}" if self.line > 0 else what


def named_item(name: str, value: Rows | Nothing | Unread, text: str, is_code: bool) -> Item:
    """After "=" a value `is_code`. Elsewhere, and in quotes, what is no number may be text."""
    if isinstance(value, Unread) and _is_text(name, text[:LOOKED_AT], is_code):
        return Item(name, Kind.TEXT, Text(), text)
    return Item(name, kind_of(value), value, text)


def item_of_string(name: str, string: str) -> Item:
    """Of a format that has strings, such as JSON."""
    text, _ = in_common_spelling(string)
    if is_sum(text[:LOOKED_AT]):
        return Item(name, Kind.EQUATIONS, Text(), text)
    return named_item(name, value_of(tokenize(text, NO_LINE), text), text, is_code=False)


def kind_of(value: Rows | Nothing | Unread) -> Kind:
    if not isinstance(value, Rows):
        return Kind.UNREAD if isinstance(value, Unread) else Kind.NOTHING
    words = words_of(value.text[:LOOKED_AT])
    if value.lists or len(words) > 3:
        return Kind.LIST
    if any(map(range_of, words)):
        return Kind.RANGE
    if len(words) != 1:
        return Kind.LIST if words and all(map(is_bit_string, words)) else Kind.FEW
    if not is_bit_string(words[0]) or _ROUND.fullmatch(words[0]):
        return Kind.NUMBER
    # Taps and CRCs are written so too, but a mask has a power of two of digits.
    digits = len(words_of(value.text)[0].lower().removeprefix("0x"))
    return Kind.FEW if digits & (digits - 1) else Kind.BITS


def is_computed(text: str) -> bool:
    """Whether it has a call or an operator, and is no sentence or date."""
    return bool(_COMPUTED.search(_HYPHENATED.sub("word", text[:LOOKED_AT]))) and not _PROSE.search(
        text
    )


def is_mostly_cells(text: str) -> bool:
    words = words_of(text[:LOOKED_AT])
    return 2 * sum(map(is_cell, words)) > len(words)


def _is_text(name: str, text: str, is_code: bool) -> bool:
    bare = text.strip("\"'") if text[0] in "\"'" else text
    if is_mostly_cells(bare) and not _PROSE.search(bare):
        return False
    if is_computed(bare) and (bare[0] in "0123456789[({" or role_of(name)):
        return False
    return not is_code or bare != text or _PROSE.search(text) is not None
