"""Rows of zeros and ones, perhaps below a line of sizes and beside a column that counts."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from ..._support.arguments import shown
from ..grammar.words import Row
from ..input.limits import check_shape

_MOST_SIZES = 3
_BIT_OF_DIGIT = bytes.maketrans(b"01", b"\0\1")


def dense_rows(rows: Iterable[Row], doubt: Callable[[str], object]) -> list[tuple[Row, bytes]]:
    """Where each row stands, and a byte for each of its entries."""
    rows = iter(rows)
    head = list(islice(rows, 2))
    first = head[0].sizes()
    has_header = _is_header(first, head)
    body = list(_dense_rows(chain(head[has_header:], rows)))
    if not body:
        raise ValueError(f"{head[0].place}entries must be 0 or 1")
    height, width = len(body), len(body[0][1])
    if has_header and first not in (list(range(width)), list(range(1, width + 1))):
        sizes = first[:2]
        if width not in sizes or not {*sizes} <= {width, height, width - height}:
            raise ValueError(
                f"{head[0].place}{shown(first)} is neither a row of 0s and 1s nor the size of "
                f"the {height} by {width} matrix that follows{_other_formats(first)}"
            )
        if len(first) > _MOST_SIZES:
            doubt(f"{head[0].place}{shown(first)} is skipped as a line of sizes")
    return body


def _is_header(first: list[int], head: list[Row]) -> bool:
    """Whether the first row gives sizes or column numbers. "10 11" may be four bits."""
    if max(first, default=0) < 2:
        return False
    if head[0].is_digits:
        return len(head) > 1 and len("".join(head[0].words)) != len("".join(head[1].words))
    return True


def _dense_rows(rows: Iterator[Row]) -> Iterator[tuple[Row, bytes]]:
    head = list(islice(rows, 3))
    starts = [row.words[0] for row in head if len(row.words) > 1]
    counted = starts in (["0", "1", "2"], ["1", "2", "3"])
    width = None
    for number, row in enumerate(chain(head, rows)):
        if counted and row.words[0] != str(number + int(starts[0])):
            raise ValueError(f"{row.place}the first column counts the rows, but not here")
        check_shape(number + 1, len(row.words) - counted)
        bits = _bits(Row(row.line, row.words[counted:]))
        check_shape(number + 1, len(bits))
        if len(bits) != (width := width or len(bits)):
            raise ValueError(f"{row.place}this row has {len(bits)} entries, the first has {width}")
        yield row._replace(words=[]), bits


def _other_formats(numbers: list[int]) -> str:
    """For a row that has more wrong entries than a typing error gives."""
    if -1 not in numbers and sum(number > 1 for number in numbers) < 2:
        return ""
    shifts = "shifts need the first line of a .qc file: columns, rows and Z"
    return f"; {shifts}" + ("" if -1 in numbers else ", and lists of ones need the alist format")


def _bits(row: Row) -> bytes:
    digits = "".join(row.words)
    # Bits may run together in groups, but one 10 among single bits is a typing error.
    grouped = (
        len(digits) > len(row.words)
        and len(row.words[0]) > 1
        and len({*map(len, row.words[:-1])}) <= 1
    )
    if not digits.strip("01") and (len(digits) == len(row.words) or grouped):
        return digits.encode().translate(_BIT_OF_DIGIT)
    numbers = row.integers()
    if wrong := set(numbers) - {0, 1}:
        hint = _other_formats(numbers)
        raise ValueError(f"{row.place}entries must be 0 or 1, not {min(wrong)}{hint}")
    return bytes(numbers)
