"""Telling a header of sizes, such as "128 64", from the first indices of a set."""

from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..grammar.words import Row, is_number
from ..input.source import Source
from ..partial_order import set_violations
from .lists import bits_or_list, is_sorted
from .masks import joined_bits


def without_header(rows: list[Row], kind: str | None, source: Source) -> list[Row]:
    """Drop a first line of numbers such as "N K", where it cannot be part of the list."""
    size, one_based = source.size, source.one_based
    if size and not one_based and _starts_with_two_sizes(rows, size):
        return rows[2:]
    if len(rows) < 2 or len(rows[0].words) > 3 or not all(map(is_number, rows[0].words)):
        return rows
    if kind == "repeated" or rows[0].line <= 0 or joined_bits(rows, size):
        return rows
    first, rest = rows[0].integers(), rows[1:]
    if len(first) == len(rest[0].words) > 1:
        return rows  # a table
    numbers = bits_or_list(rest, size)
    is_mask = len(numbers) > 2 and set(numbers) <= {0, 1}
    count = sum(numbers) if is_mask else len(numbers)
    total = len(numbers) if is_mask else size or min(max(first), MAX_MOTHER_LENGTH)
    # pandas names a column 0.
    if first != [0] and not set(first) <= {count, total - count, total}:
        return rows
    stands_out = len(first) != len(rest[0].words)
    if is_mask:
        extra = len(first) + len(numbers) != size and total & (total - 1) == 0
        return rest if extra or max(first) > 1 else rows
    is_table = len(numbers) == len(rest) and len(rest[0].words) > 1
    gives_length = total in first and not one_based and (size or total.bit_count() == 1)
    if is_table or set(first) & set(numbers) or (stands_out and gives_length):
        return rest
    line = f"line {rows[0].line}, {shown(' '.join(rows[0].words))},"
    breaks_the_order = len(numbers) > 7 and is_sorted(numbers) and not is_sorted(first + numbers)
    if (stands_out or breaks_the_order) and first != [0]:
        source.doubt(f"{line} is skipped as a header that gives the size of the set")
        return rest
    if first[0] == size and not one_based:
        return rows  # which is refused, with both causes
    is_unsorted = first != [0] and not is_sorted(first + numbers)  # Orders start with 0.
    if is_unsorted or (size and _stands_apart(first, numbers, size, one_based)):
        source.doubt(f"{line} is read as an index; if it is a header, put # before it")
    return rows


def _starts_with_two_sizes(rows: list[Row], size: int) -> bool:
    """Whether N and K have a line each. A list in one column gives no sign of that."""
    count = sum(len(row.words) for row in rows[2:])
    headers = ([[str(size)], [str(second)]] for second in (count, size - count))
    return count > 3 and [row.words for row in rows[:2]] in headers and len(rows[2].words) > 1


def _stands_apart(first: list[int], others: list[int], size: int, one_based: bool) -> bool:
    """Whether the set fits the partial order better without its first entry."""

    def violations(numbers: list[int]) -> int:
        indices = [number - one_based for number in numbers if 0 <= number - one_based < size]
        return set_violations(indices, size, frozen=None)

    return violations(others) < violations(first + others)
