"""The words of a row, and the whole numbers that they spell."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..._support.arguments import shown

NUMBER = re.compile(r"[+-]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[eE][+-]?[0-9]{1,3})?")
MISSING = re.compile(r"(?i)nan|n/?a|[+-]?inf(inity)?|none|null|#.*")
HEX = re.compile(r"(?i)(0x)?([0-9a-f]+)(?(1)[ul]{0,3})")
C_NUMBER = re.compile(r"(?i)(0|[1-9][0-9]{0,19})[ul]{0,3}")

_RANGE = re.compile(r"([0-9]{1,9})(?::(-?[0-9]{1,9})(?=:))?(:|\.\.|--?|\u2013)([0-9]{1,9})")
_SPACED_RANGE = re.compile(r"(?<=[0-9]) +(:|\.\.) +(?=-?[0-9])")
_QUOTED = re.compile(r"'([\w.+-]*)'")
_SEPARATORS = str.maketrans(dict.fromkeys(',;|&"[](){}', " "))
_UNSEPARATED = re.compile(r"[^\s;\"|\[\](){}]+")
_DECIMAL_COMMA = re.compile(r"[0-9]+,0+|[0-9],[0-9]+[eE][+-][0-9]+")
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")
_SAMPLE = 1 << 18
_TRUTH = {"true": 1, "false": 0}
_LARGEST = 10**15


class Row(NamedTuple):
    """The words of one line, or of one pair of brackets. Rows of arrays have no line."""

    line: int
    words: list[str]
    block: int = 0  # grows at a blank line, and at brackets that hold several rows

    @property
    def place(self) -> str:
        return place_of(self.line)

    @property
    def is_digits(self) -> bool:
        return not "".join(self.words).strip("01")

    def sizes(self) -> list[int]:
        """The numbers of a first row, unless they can only be bits."""
        is_bits = self.is_digits and (len(self.words) != 2 or len(self.words[0]) > 5)
        return [] if is_bits else self.integers()

    def integers(self) -> list[int]:
        try:
            return list(map(whole_number, self.words))
        except ValueError as error:
            raise ValueError(f"{self.place}{error}") from None


def place_of(line: int) -> str:
    return f"line {line}: " if line > 0 else ""


def words_of(text: str) -> list[str]:
    if "'" in text:
        text = _QUOTED.sub(r" \1 ", text)
    if " : " in text or " .. " in text:
        text = _SPACED_RANGE.sub(r"\1", text)
    return text.translate(_SEPARATORS).split()


def is_number(word: str) -> bool:
    return NUMBER.fullmatch(word) is not None or word.lower() in _TRUTH


def is_hexadecimal(word: str) -> bool:
    """Without 0x, it must not pass for an index, a word or a short name."""
    found = HEX.fullmatch(word)
    if not found or found[1]:
        return bool(found)
    if word.isdigit() or NUMBER.fullmatch(word):
        return len(word) >= 8 and word[0] == "0" and word.isalnum() and bool(word.strip("01"))
    return len(word) >= 8 or (len(word) >= 4 and (word[0].isdigit() or word.isupper()))


def is_bit_string(word: str) -> bool:
    return is_hexadecimal(word) or (len(word) >= 4 and not word.strip("01"))


def is_cell(word: str) -> bool:
    if is_number(word) or is_bit_string(word) or word == ".":
        return True
    return bool(range_of(word) or C_NUMBER.fullmatch(word))


def is_grouped_hexadecimal(words: Sequence[str]) -> bool:
    """Such as 01 17 17 7F, where not every word is hexadecimal by itself."""
    is_padded = len(words) > 1 and len({*map(len, words)}) == 1 and words[0][1:] != ""
    is_certain = (is_padded and words[0][0] == "0") or any(map(is_hexadecimal, words))
    return is_certain and all(map(HEX.fullmatch, words))


def range_of(word: str) -> range | None:
    """Both ends belong to it. An empty one is more likely a difference or a time, so it is none."""
    found = _RANGE.fullmatch(word)
    if not found or not (step := int(found[2] or 1)):
        return None
    entries = range(int(found[1]), int(found[4]) + (1 if step > 0 else -1), step)
    return entries if len(entries) > (found[3] == "-") else None


def comma_reading(text: str) -> Callable[[str], str]:
    """What rewrites a spreadsheet's 15,00 or 1,023, where those commas cannot be separators."""
    if "," not in text:
        return str
    cells = _UNSEPARATED.findall(text[:_SAMPLE])[: -1 if len(text) > _SAMPLE else None]
    with_comma = [cell for cell in cells if "," in cell]
    if all(map(_DECIMAL_COMMA.fullmatch, with_comma)) and 2 * len(with_comma) >= max(len(cells), 3):
        lines = text[:_SAMPLE].strip().count("\n") + 1
        two_columns_of_bits = set(cells) <= {"0,0", "1,0"} and lines in (1, len(cells))
        return str if two_columns_of_bits else lambda cells: cells.replace(",", ".")
    if all(map(_THOUSANDS.fullmatch, with_comma)) and any(",0" in cell for cell in with_comma):
        return str if len(text) > _SAMPLE else lambda cells: cells.replace(",", "")
    return str


@lru_cache(maxsize=1 << 10)
def whole_number(word: str) -> int:
    """The value of 15, 15.0, 1.5e+01 or True."""
    if len(word) < 10 and word.isascii() and word.isdigit():
        return int(word)
    if word.lower() in _TRUTH:
        return _TRUTH[word.lower()]
    if not NUMBER.fullmatch(word):
        raise ValueError(f"{shown(word)} is not a number; start a comment with #")
    value = Decimal(word)
    if not -_LARGEST < value < _LARGEST:
        raise ValueError(f"{shown(word)} is too large")
    if value != int(value):
        raise ValueError(f"{shown(word)} is not a whole number")
    return int(value)
