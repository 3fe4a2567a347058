"""Binary matrices: dense text, alist, .npy and .mat."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..conventions import from_file
from ..foreign.alist import read_alist
from ..input.limits import MAX_TEXT_BYTES, check_count, check_shape
from ..input.source import FilePath, Source, reading
from ..text.rows import Text
from ..text.words import Row

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_BIT_OF_DIGIT = bytes.maketrans(b"01", b"\0\1")


def read_matrix(
    path: FilePath, *, bit_reversed: bool = False, variable: str | None = None
) -> NDArray[np.uint8]:
    """Read a binary matrix, for `Code.from_generator` or `Code.from_parity_check`.

    Args:
        path: A dense matrix in text, an alist, a .npy file or a .mat file.
        bit_reversed: The columns are in the convention x = uBF, and are put in ours.
        variable: The array to take from a .mat file or a JSON object that holds several.
    """
    with reading(path, MAX_TEXT_BYTES) as source:
        if source.is_array or source.is_json_object:
            matrix = _from_array(source, variable)
        else:
            matrix = _from_text(Text(source))
        rows, columns = matrix.shape
        if rows > columns:
            source.doubts.append(
                f"the matrix has {rows} rows and only {columns} columns; each row must have one "
                "entry per code bit, so transpose it if it is the other way round"
            )
        if bit_reversed:
            return matrix[:, from_file(list(range(columns)), columns, False, True)]
        return matrix


def _from_array(source: Source, variable: str | None) -> NDArray[np.uint8]:
    import numpy as np

    from ..foreign.arrays import read_array

    array: NDArray[Any] = np.atleast_2d(read_array(source, variable, _check_array_shape))
    for number, row in enumerate(array):
        if len(wrong := row[(row != 0) & (row != 1)]):
            raise ValueError(f"row {number} holds {wrong[0]}, but entries must be 0 or 1")
    return array.astype(np.uint8)


def _check_array_shape(shape: tuple[int, ...]) -> None:
    if len(shape) > 2 or shape[-1:] == (0,):
        raise ValueError(f"the array has shape {shown(shape)}, where a matrix is expected")
    check_shape(*(1, 1, *shape)[-2:])


def _from_text(text: Text) -> NDArray[np.uint8]:
    import numpy as np

    rows = iter(text)
    head = list(islice(rows, 3))
    if not head:
        raise ValueError("it holds no numbers")
    first = [] if _is_digits(head[0]) and len(head[0].words) != 2 else head[0].integers()
    if _starts_alist(first, head):
        return read_alist(chain(head, rows))
    has_header = _is_header(first, head)
    check_count("rows", text.least_rows() - has_header, MAX_MOTHER_LENGTH)
    body = list(_dense_rows(chain(head[has_header:], rows)))
    if not body:
        raise ValueError(f"{head[0].place}entries must be 0 or 1")
    height, width = len(body), len(body[0])
    if has_header and first not in (list(range(width)), list(range(1, width + 1))):
        sizes = first[:2]
        if width not in sizes or not {*sizes} <= {width, height, width - height}:
            raise ValueError(
                f"{head[0].place}{shown(first)} is neither a row of 0s and 1s nor the size of "
                f"the {height} by {width} matrix that follows"
            )
    return np.frombuffer(bytearray().join(body), np.uint8).reshape(height, width)


def _is_digits(row: Row) -> bool:
    return not "".join(row.words).strip("01")


def _is_header(first: list[int], head: list[Row]) -> bool:
    """Whether the first row gives sizes or column numbers. "10 11" may be four bits."""
    if max(first, default=0) < 2:
        return False
    if _is_digits(head[0]):
        return len(head) > 1 and len("".join(head[0].words)) != len("".join(head[1].words))
    return True


def _starts_alist(first: list[int], head: list[Row]) -> bool:
    if len(first) > 4 and len(head) == 1:
        return first[0] > 1  # all on one line
    if len(first) != 2 or len(head) < 2 or len(head[1].words) != 2 or first[0] < 2:
        return False
    if all(map(_is_digits, head)):  # "10 10" and "1 1" start an alist; "10 10" and "01 10" do not
        return len("".join(head[0].words)) != len("".join(head[1].words)) and first[0] > 2
    return first[0] > 2 or not _is_digits(head[1])


def _dense_rows(rows: Iterator[Row]) -> Iterator[bytes]:
    """Each row with a byte for an entry, without a first column that counts the rows."""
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
        yield bits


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
        raise ValueError(f"{row.place}entries must be 0 or 1, not {min(wrong)}")
    return bytes(numbers)
