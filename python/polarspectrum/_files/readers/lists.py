"""A file that holds one list of numbers: a row, a column, or a table with a counter."""

import math
from collections.abc import Iterable
from itertools import pairwise

from ..._core import MAX_LENGTH, MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..input.limits import check_count
from ..input.source import Source
from ..text.rows import Text
from ..text.words import Row

_MAX_WORDS = 2 * MAX_LENGTH  # with room for a column that counts


def list_rows(source: Source, variable: str | None) -> list[Row]:
    """The rows of a text file or of an array, which has one row unless it is a table."""
    if source.is_array or source.is_json_object:
        return _array_rows(source, variable)
    text, rows, words = Text(source), [], 0
    check_count("numbers", text.least_rows(), _MAX_WORDS)
    for row in text:
        words += len(row.words)
        check_count("numbers", words, _MAX_WORDS)
        rows.append(row)
    return rows


def _array_rows(source: Source, variable: str | None) -> list[Row]:
    from ..foreign.arrays import read_array

    array = read_array(source, variable, _check_list_shape).squeeze()
    if array.ndim < 2:
        return [Row(0, list(map(str, array.ravel().tolist())))] if array.size else []
    if array.shape[1:] != (2,) or not _is_counter(array[:, 0].tolist()):
        raise ValueError(f"the array has shape {shown(array.shape)}, where one list is expected")
    return [Row(0, list(map(str, row))) for row in array.tolist()]


def _check_list_shape(shape: tuple[int, ...]) -> None:
    check_count("numbers", math.prod(shape), _MAX_WORDS)


def flatten(rows: list[Row]) -> list[int]:
    """The list itself. Of a table, that is the column beside the counter."""
    table = [row.integers() for row in rows]
    numbers = [number for row in table for number in row]
    _check_leading_zeros(rows)
    if len(table) < 3 or {len(row) for row in table} not in ({2}, {3}) or is_sorted(numbers):
        return numbers
    columns = list(zip(*table, strict=True))
    if not any(map(_is_counter, columns)):
        columns = [column[::-1] for column in columns]
    others = [column for column in columns if not _is_counter(column)]
    if len(others) > 1:
        raise ValueError(f"it is a table of {len(columns)} columns: keep only the one you mean")
    return list(others[0] if others else columns[-1])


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


def _check_leading_zeros(rows: list[Row]) -> None:
    """Refuse the 023 that is left of 1 023; indices padded to one width are fine."""
    shortest = min((len(word) for row in rows for word in row.words), default=0)
    for row in rows:
        for word in row.words:
            if word[0] == "0" and word.isdigit() and len(word) > shortest:
                raise ValueError(
                    f"{row.place}{shown(word)} starts with 0: write the numbers "
                    "without thousands separators or decimal commas"
                )


def _is_counter(column: Iterable[float]) -> bool:
    values = list(column)
    return values in (list(range(len(values))), list(range(1, len(values) + 1)))


def is_sorted(numbers: list[int]) -> bool:
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))
