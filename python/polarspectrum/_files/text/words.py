"""The words of a line, and the whole numbers that they spell."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..._support.arguments import shown

NUMBER = re.compile(r"[+-]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[eE][+-]?[0-9]{1,3})?")
MISSING = re.compile(r"(?i)nan|n/?a|[+-]?inf(inity)?|none|null|#.*")
SEPARATORS = str.maketrans(dict.fromkeys(',;|"', " "))
BRACKETS = str.maketrans("({)}", "[[]]")
_TRUTH = {"true": 1, "false": 0}
_LARGEST = 10**15


class Row(NamedTuple):
    """The words of one line, or of one pair of brackets. Rows of arrays have line 0."""

    line: int
    words: list[str]

    @property
    def place(self) -> str:
        return f"line {self.line}: " if self.line else ""

    def integers(self) -> list[int]:
        try:
            return list(map(whole_number, self.words))
        except ValueError as error:
            raise ValueError(f"{self.place}{error}") from None


def is_number(word: str) -> bool:
    return NUMBER.fullmatch(word) is not None or word.lower() in _TRUTH


@lru_cache(maxsize=1 << 10)
def whole_number(word: str) -> int:
    """The value of 15, 15.0, 1.5e+01 or True."""
    if len(word) < 10 and word.isascii() and word.isdigit():
        return int(word)
    if word.lower() in _TRUTH:
        return _TRUTH[word.lower()]
    if word == "...":
        raise ValueError("'...' stands for entries that were left out: save the whole array")
    if not NUMBER.fullmatch(word):
        raise ValueError(f"{shown(word)} is not a number; start a comment with #")
    value = Decimal(word)
    if not -_LARGEST < value < _LARGEST:
        raise ValueError(f"{shown(word)} is too large")
    if value != int(value):
        raise ValueError(f"{shown(word)} is not a whole number")
    return int(value)
