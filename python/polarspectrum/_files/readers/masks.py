"""Masks whose bits run together, and files with a mask in each row."""

from collections.abc import Iterable

from ..._core import MAX_MOTHER_LENGTH
from ..grammar.words import Row, is_bit_string
from ..input.limits import check_count
from .dense import dense_rows

_LEAST_MASK = 4
_LEAST_LISTED = 8  # digits; shorter words are groups of one mask


def joined_bits(rows: list[Row], size: int | None) -> list[int]:
    """A mask written without separators, such as 00010111; otherwise nothing."""
    digits = "".join(word for row in rows for word in row.words)
    longest = max((len(word) for row in rows for word in row.words), default=0)
    # Among several short words, 10 and 11 are indices.
    fills_size = len(digits) == size and longest >= min(len(digits), 4)
    certain = fills_size or longest > len(str(MAX_MOTHER_LENGTH))
    if longest < 2 or not certain or digits.strip("01"):
        return []
    check_count("entries in its mask", len(digits), MAX_MOTHER_LENGTH)
    return list(map(int, digits))


def marked(mask: Iterable[int]) -> list[int]:
    return [index for index, bit in enumerate(mask) if bit]


def mask_rows(rows: list[Row]) -> list[Row]:
    """The rows without a header or a counter, if there are several and each could be a mask."""
    try:
        found = dense_rows(rows, lambda _: None) if rows[1:] else []
    except ValueError:
        return []
    if len(found) < 2 or len(found[0][1]) < _LEAST_MASK:
        return []
    return [row._replace(words=list(map(str, bits))) for row, bits in found]


def with_masks_apart(rows: list[Row], text: str) -> list[Row]:
    """A row for each word, if one line lists long words of bits or of hexadecimal digits."""
    words = rows[0].words if len(rows) == 1 else []
    least = _LEAST_LISTED if "," in text else 2 * _LEAST_LISTED
    if len({*map(len, words)}) != 1 or len(words[0]) < least or words[0][:2].lower() == "0x":
        return rows
    if not all(map(is_bit_string, words)):
        return rows
    return [rows[0]._replace(words=[word]) for word in words]
