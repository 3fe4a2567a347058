"""A file that holds one list of numbers: a row, a column, or a table with a counter."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..._core import MAX_LENGTH
from ..._support.arguments import integer, shown
from ..._support.messages import Message, Option
from ..contents import content_of
from ..grammar.item import Item
from ..grammar.roles import Role
from ..grammar.rows import Rows, second_block
from ..grammar.values import Array, Nothing, Unread
from ..grammar.words import Row, is_bit_string
from ..input.limits import check_shape
from ..input.source import Source
from ..items.claims import Claims
from .hexadecimal import unpacked
from .masks import joined_bits, mask_rows, with_masks_apart

_MAX_WORDS = 2 * MAX_LENGTH  # with room for a column that counts
_WRAP_SLACK = 8  # characters by which the lines of a wrapped list differ
PICK_A_ROW = Message("pick one with ", Option("row", "NUMBER"))
IF_ROWS_ARE_LISTS = Message("; if each row is a list, ", PICK_A_ROW)


class Listed(NamedTuple):
    rows: list[Row]  # one for an array, unless it is a table
    claims: Claims
    is_joined: bool = True  # whether the file says that they are one list
    is_one_mask: bool = True  # which brackets do not say, since MATLAB's also hold rows


def read_list(source: Source, wanted: Role) -> Listed:
    item, claims = content_of(source, wanted)
    value, row = item.value, None if source.row is None else integer("row", source.row)
    if isinstance(value, Array):
        return Listed(_array_rows(value, row, source.one_based), claims)
    if not isinstance(value, Rows | Nothing):
        Unread(item.text, item.line).refuse()
    rows: list[Row] = []
    words = 0
    for each in value if isinstance(value, Rows) else ():
        words += len(each.words)
        if row is None:
            _check_words(words, len(rows))
        rows.append(each)
    has_lines = len({each.line for each in rows}) > 1 and not is_bit_string(rows[0].words[0])
    is_wrapped = has_lines and isinstance(value, Rows) and value.has_commas
    rows = unpacked(with_masks_apart(rows, item.text), item, source)
    _check_declared(item, claims, words)
    if row is None:
        is_joined = is_wrapped or (isinstance(value, Rows) and value.is_one_list)
        return Listed(rows, claims, is_joined, is_wrapped)
    if not (masks := mask_rows(rows)) and len({len(each.words) for each in rows}) > 1:
        raise ValueError("a row is picked from rows of one length, but its rows differ")
    picked = (masks or rows)[_row_index(row, len(masks or rows), source.one_based)]
    _check_words(len(picked.words), 0)
    return Listed([picked], claims)


def _check_declared(item: Item, claims: Claims, count: int) -> None:
    """C fills an array up with zeros, which may or may not be meant."""
    extents = [extent or 0 for extent in claims.declared_shape()]
    if "[" in item.label and extents and (declared := math.prod(extents)) not in (0, count):
        claims.source.doubt(f"{item.title} declares {declared} entries, but has {count}")


def _check_words(count: int, rows: int) -> None:
    if count > _MAX_WORDS:
        said = f"it has more numbers than the limit of {_MAX_WORDS}"
        raise ValueError(Message(said, IF_ROWS_ARE_LISTS if rows > 1 else ""))


def _row_index(row: int, count: int, one_based: bool) -> int:
    if not 0 <= row - one_based < count:
        raise ValueError(f"it has no row {shown(row)}, only {row_numbers(count, one_based)}")
    return row - one_based


def row_numbers(count: int, one_based: bool) -> str:
    return f"rows {int(one_based)} to {count - 1 + one_based}" if count else "an empty list"


def _array_rows(value: Array, row: int | None, one_based: bool) -> list[Row]:
    def check_array_shape(shape: tuple[int, ...]) -> None:
        if row is None:
            _check_words(math.prod(shape), shape[0] if shape[1:] else 0)
        elif len(shape) != 2:
            raise ValueError(f"the array has shape {shown(shape)}, so it has no rows to pick from")
        else:
            check_shape(*shape)

    array = value.load(check_array_shape)
    array = array.squeeze() if row is None else array[_row_index(row, len(array), one_based)]
    if array.ndim < 2:
        return [Row(0, list(map(str, array.ravel().tolist())))] if array.size else []
    if array.shape[1:] != (2,) or not is_counter(array[:, 0].tolist()):
        advice = Message(f"; it has {row_numbers(len(array), one_based)}: ", PICK_A_ROW)
        said = f"the array has shape {shown(array.shape)}, where one list is expected"
        raise ValueError(Message(said, advice if array.ndim == 2 else ""))
    return [Row(0, list(map(str, row))) for row in array.tolist()]


def second_list(rows: list[Row], numbers: list[int]) -> Row | None:
    """The row at which another list may start, unless the rows look like one list, wrapped."""
    if len(rows) < 2 or len(numbers) < sum(len(row.words) for row in rows):
        return None  # a table
    in_order = is_sorted(numbers)
    if not in_order and (second := second_block(rows)):
        return second
    if odd := odd_row(rows, [len(row.words) for row in rows]):
        return odd
    each_in_order = all(is_sorted(row.integers()) for row in rows)
    is_column = len(rows[0].words) == 1
    return None if in_order or is_column or (rows[2:] and not each_in_order) else rows[1]


def odd_row(rows: list[Row], counts: list[int]) -> Row | None:
    """The first row that wrapping does not explain, by a count of entries or of characters."""
    widths = [sum(map(len, row.words)) + len(row.words) for row in rows]
    by_count = [count == counts[0] for count in counts[:-1]] + [counts[-1] <= counts[0]]
    widest = max(widths)
    by_width = all(widest - width <= _WRAP_SLACK < width / 2 for width in widths[:-1])
    return None if by_width or all(by_count) else rows[by_count.index(False)]


def bits_or_list(rows: list[Row], size: int | None) -> list[int]:
    return joined_bits(rows, size) or flatten(rows)


def flatten(rows: list[Row]) -> list[int]:
    """The list itself. Of a table, that is the column beside the counter."""
    table = [row.integers() for row in rows]
    numbers = [number for row in table for number in row]
    _check_leading_zeros(rows)
    if len(table) < 3 or {len(row) for row in table} not in ({2}, {3}) or is_sorted(numbers):
        return numbers
    columns = list(zip(*table, strict=True))
    if not any(map(is_counter, columns)):
        columns = [column[::-1] for column in columns]
    others = [column for column in columns if not is_counter(column)]
    if len(others) > 1:
        raise ValueError(f"it is a table of {len(columns)} columns: keep only the one you mean")
    return list(others[0] if others else columns[-1])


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


def is_counter(column: Iterable[float]) -> bool:
    values = list(column)
    return values in (list(range(len(values))), list(range(1, len(values) + 1)))


def is_sorted(numbers: list[int]) -> bool:
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))
