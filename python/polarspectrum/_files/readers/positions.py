"""The mother position of each column of a matrix: a list whose order and repeats matter."""

from ..._core import MAX_MOTHER_LENGTH
from ..conventions import ONE_BASED, from_file
from ..grammar.roles import Role
from ..grammar.words import Row
from ..input.limits import MAX_LIST_BYTES
from ..input.source import Source
from .lists import bits_or_list, read_list
from .masks import marked


def read_positions(source: Source, columns: int) -> list[int]:
    """One position per column. A mask gives those that it marks, in ascending order."""
    size, one_based, bit_reversed = source.size, source.one_based, source.bit_reversed
    with source.reading(MAX_LIST_BYTES):
        rows, claims, *_ = read_list(source, Role.POSITIONS)
        numbers = bits_or_list(rows, size)
        if len(numbers) != columns and _has_header(rows, columns):
            numbers = bits_or_list(rows[1:], size)
        if len(numbers) != columns and set(numbers) <= {0, 1} and sum(numbers) == columns:
            size, one_based, numbers = size or len(numbers), False, marked(numbers)
        else:
            claims.check_conventions(one_based=one_based)
        claims.check_conventions(bit_reversed=bit_reversed)
        if len(numbers) != columns:
            raise ValueError(
                f"it has {len(numbers)} positions, but the matrix has {columns} columns; give the "
                "mother position of every column"
            )
        places = from_file(numbers, size or MAX_MOTHER_LENGTH, one_based, bit_reversed=False)
        last = max(places)
        if not one_based and 0 not in places and last.bit_count() == 1:
            source.doubt(f"its positions end at {last}; if it counts from 1, ", ONE_BASED)
    if not bit_reversed:
        return places
    return from_file(places, size or 1 << last.bit_length(), False, bit_reversed=True)


def _has_header(rows: list[Row], columns: int) -> bool:
    """Whether the first line gives sizes, such as "N E", or is pandas's name for a column."""
    if len(rows) < 2 or len(rows[0].words) > 3:
        return False
    first = rows[0].integers()
    return first == [0] or columns in first
