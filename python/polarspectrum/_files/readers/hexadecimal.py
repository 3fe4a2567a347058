"""Masks in hexadecimal: the rate profiles of papers, and tables of packed words in C."""

import math
import re
from collections.abc import Sequence
from itertools import islice

from ..._codes.construction.profiles import profile_mask
from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..grammar.item import Item
from ..grammar.words import C_NUMBER, HEX, Row, is_hexadecimal
from ..input.limits import check_count
from ..input.source import Source
from ..partial_order import set_violations
from .masks import marked

_C_WIDTHS = {"char": 8, "short": 16, "long long": 64, "long": None, "int": 32, "unsigned": 32}
_TWO_READINGS = (
    "its hexadecimal words could be a rate profile, highest bit first, or a packed table, lowest "
    "bit first: write a profile as one word (0x0117177F), a table as in C (uint32_t t[] = {...}), "
    "and give the mother length for a profile in each row"
)


def unpacked(rows: list[Row], item: Item, source: Source) -> list[Row]:
    """The rows with a word for each bit, if they are packed; otherwise as they are."""
    words, size = [word for row in rows for word in row.words], source.size
    prefixed = sum(word[:2].lower() == "0x" for word in words)
    if re.search(r"[\[{]", item.text) and (prefixed or _is_decimal_table(words, item)):
        return _of_table(rows, item.label, source)
    if prefixed > len(rows) or (prefixed > 1 and size is None):
        raise ValueError(_TWO_READINGS)
    if not prefixed and not _is_profile(words, size):
        return rows
    digits = ["".join(_digits(word, row.place) for word in row.words) for row in rows]
    if not prefixed and {4 * len(each) for each in digits} != {size}:
        # Without 0x, digits may come in groups and run over lines.
        bits = iter(_of_profile("".join(digits), size))
        masks = [list(islice(bits, 4 * len(each))) for each in digits]
    else:
        masks = [_of_profile(each, size) for each in digits]
    return [row._replace(words=mask) for row, mask in zip(rows, masks, strict=True)]


def _is_profile(words: list[str], size: int | None) -> bool:
    if not words or not all(map(HEX.fullmatch, words)):
        return False
    if any(map(is_hexadecimal, words)):
        return True
    # Short words such as 0117, or 01 17 17 7F, if they cannot be indices.
    digits = "".join(words)
    if digits[0] != "0" or len({*map(len, words)}) > 1 or len(words[0]) < 2:
        return False
    is_too_large = 4 * len(digits) == size and any(len(word.lstrip("0")) > 2 for word in words)
    return not digits.isdigit() or (is_too_large and len(words) == 1 and bool(digits.strip("01")))


def _of_profile(digits: str, size: int | None) -> list[str]:
    check_count("entries in its mask", 4 * len(digits), MAX_MOTHER_LENGTH)
    return list(map(str, profile_mask(digits, size)))


def _digits(word: str, place: str = "") -> str:
    if not (found := HEX.fullmatch(word)):
        raise ValueError(f"{place}{shown(word)} is not a hexadecimal number")
    return found[2]


def _is_decimal_table(words: list[str], item: Item) -> bool:
    """Whether typed words are too large for indices."""
    large = (word for word in words if re.fullmatch(r"(?i)[1-9][0-9]{5,19}[ul]{0,3}", word))
    return _word_width(item.label) is not None and any(large)


def _of_table(rows: list[Row], declaration: str, source: Source) -> list[Row]:
    """A table of two dimensions has a mask in each row."""
    if not (width := _word_width(declaration)):
        raise ValueError(_TWO_READINGS)
    extents = re.findall(r"\[([^\]]*)\]", declaration)
    if len(extents) < 2:
        rows = [rows[0]._replace(words=[word for row in rows for word in row.words])]
    count = sum(len(row.words) for row in rows)
    if extents and all(re.fullmatch("[0-9]{1,9}", extent) for extent in extents):
        declared = math.prod(map(int, extents[:4]))
        if declared != count:
            raise ValueError(f"its table declares {declared} words, but has {count}")
    return [row._replace(words=_of_words(row.words, width, source)) for row in rows]


def _of_words(words: list[str], width: int, source: Source) -> list[str]:
    """Bit i mod w of word i / w is index i. A table may also list indices, or one bit a word."""
    values = [_c_number(word, width) for word in words]
    total, size = width * len(values), source.size
    if size and len(values) == 1 and size < width and not values[0] >> size:
        total = size
    is_packed = total == size if size else total.bit_count() == 1
    is_list = len(set(values)) == len(values) and max(values) < (size or total)
    if (max(values) <= 1 and len(values) > 2) or (is_list and not is_packed):
        return list(map(str, values))
    if not is_packed:
        raise ValueError(
            f"its table of {len(values)} words of {width} bits is a mask of {total} entries, "
            f"but the mother length is {size or 'a power of two'}"
        )
    check_count("entries in its mask", total, MAX_MOTHER_LENGTH)
    if is_list:
        source.doubt("its table is read as packed bits; write indices in decimal")
    bits = [str(value >> bit & 1) for value in values for bit in range(width)][:total]
    profile = "".join(f"{value:0{width}b}" for value in values)[-total:]
    if total.bit_count() == 1 and 8 * _violations(profile) < _violations(bits) > 2:
        source.doubt(
            "its table is read lowest bit first, but fits the polar partial order highest bit "
            "first; if it is a rate profile, write its digits as one word"
        )
    return bits


def _violations(bits: Sequence[str]) -> int:
    return set_violations(marked(map(int, bits)), len(bits), frozen=None)


def _word_width(declaration: str) -> int | None:
    if found := re.search(r"\b(?:u?int(?:_least)?|u)(8|16|32|64)(?:_t)?\b", declaration):
        return int(found[1])
    types = (name for name in _C_WIDTHS if re.search(rf"\b{name}\b", declaration))
    return _C_WIDTHS.get(next(types, ""))


def _c_number(word: str, width: int) -> int:
    is_decimal = C_NUMBER.fullmatch(word)
    if not is_decimal and word[:2].lower() != "0x":
        raise ValueError(f"{shown(word)} is not a word of a C table")
    value = int(is_decimal[1]) if is_decimal else int(_digits(word), 16)
    if value >> width:
        raise ValueError(f"{shown(word)} does not fit a word of {width} bits")
    return value
