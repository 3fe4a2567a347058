"""Zeros and ones as users hold them: arrays of any number type, nested lists or text."""

from __future__ import annotations

import contextlib
import numbers
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ... import _gf2
from ..._core import MAX_MOTHER_LENGTH
from ..._gf2 import Packed
from ..._support.arguments import entries, shown
from ..._support.messages import Index, Message

if TYPE_CHECKING:
    from ..._gf2 import Bits

MAX_ROWS = 4 * MAX_MOTHER_LENGTH
BLOCK = 1024  # rows made dense at a time, which bounds the memory
_DIGITS = bytes.maketrans(b"\0\1", b"01")


def bit_array(name: str, values: Any, width: int) -> Bits:
    """A vector of `width` bits, or any array of such vectors."""
    import numpy as np

    if isinstance(values, range):
        values = entries(name, values, MAX_MOTHER_LENGTH)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(Message(name, " has rows of different lengths")) from None
    if array.dtype.kind == "O" and all(isinstance(cell, numbers.Real) for cell in array.flat):
        array = np.array(array.ravel().tolist()).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(Message(name, f" must hold the numbers 0 and 1, not {shown(values)}"))
    if array.shape[-1:] != (width,):
        raise ValueError(
            Message(name, f" must have {width} bits per row, but its shape is {array.shape}")
        )
    ones = array == 1
    if np.count_nonzero(ones) != np.count_nonzero(array if array.itemsize == 1 else array != 0):
        wrong = array[~ones & (array != 0)][0]
        raise ValueError(Message(name, f" must hold only 0 and 1, but it has {wrong}"))
    bits: Bits = ones.view(np.uint8)
    return bits


def checked_matrix(name: str, matrix: Any) -> Packed:
    """A dense or sparse array, or a list of rows. A row may be text such as "0110"."""
    if hasattr(matrix, "shape") and len(matrix.shape) == 2:
        height, width = matrix.shape
        _check_size(name, height, width)
        blocks = (bit_array(name, block, width) for block in _dense_blocks(matrix))
        return Packed(b"".join(_gf2.pack(block) for block in blocks), width)
    try:
        given = None if isinstance(matrix, str | bytes | Mapping) else enumerate(matrix)
    except TypeError:
        given = None
    if given is None:
        raise TypeError(f"{name} must be a matrix, not {type(matrix).__name__} {shown(matrix)}")
    if isinstance(matrix, list | tuple):
        _check_size(name, len(matrix), 1)
    rows = entries(name, (_row(name, k, row) for k, row in given), MAX_ROWS)
    if not rows:
        raise ValueError(f"{name} has no rows, so its width is unknown")
    width = rows[0][1]
    for k, (_, other) in enumerate(rows):
        if other != width:
            first = Message("row ", Index(0), f" has {width}")
            raise ValueError(Message(_row_name(name, k), f" has {other} entries, but ", first))
    return Packed(_gf2.to_bytes((row for row, _ in rows), width), width)


def _dense_blocks(matrix: Any) -> Iterator[Any]:
    import numpy as np

    is_sparse = hasattr(matrix, "tocsr")  # SciPy's
    rows: Any = matrix.tocsr() if is_sparse else np.asarray(matrix)
    for at in range(0, rows.shape[0], BLOCK):
        block = rows[at : at + BLOCK]
        yield block.toarray() if is_sparse else block


def _check_size(name: str, height: int, width: int) -> None:
    if not 1 <= width <= MAX_MOTHER_LENGTH:
        raise ValueError(f"{name} must have 1 to {MAX_MOTHER_LENGTH} columns, not {width}")
    if height > MAX_ROWS:
        raise ValueError(f"{name} must have at most {MAX_ROWS} rows, not {height}")


def _row_name(name: str, number: int) -> Message:
    return Message("row ", Index(number), f" of {name}")


def _row(name: str, number: int, row: Any) -> tuple[int, int]:
    """One row as an int, and its width."""
    label = _row_name(name, number)
    if isinstance(row, str):
        _check_size(name, 1, len(row))
        if wrong := re.search("[^01]", row):
            raise ValueError(Message(label, f" must hold only 0 and 1, but it has {wrong[0]!r}"))
        return int(row[::-1], 2), len(row)
    row = entries(label, row, MAX_MOTHER_LENGTH)
    _check_size(name, 1, len(row))
    with contextlib.suppress(TypeError, ValueError):  # what is not plain ints takes the long way
        if not (cells := bytes(row)).translate(None, b"\0\1"):
            return int(cells.translate(_DIGITS)[::-1], 2), len(row)
    if hasattr(row[0], "__len__"):
        raise TypeError(Message(label, f" must hold the numbers 0 and 1, not {shown(row[0])}"))
    return int.from_bytes(_gf2.pack(bit_array(label, row, len(row))[None]), "little"), len(row)
