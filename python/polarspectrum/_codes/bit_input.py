"""Zeros and ones as users hold them: arrays of any number type, nested lists or text."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from .. import _gf2
from .._checks import entries, shown
from .._core import MAX_MOTHER_LENGTH

if TYPE_CHECKING:
    from .._gf2 import Bits

MAX_ROWS = 4 * MAX_MOTHER_LENGTH


def bit_array(name: str, values: Any, width: int) -> Bits:
    """A vector of `width` bits, or any array of such vectors."""
    import numpy as np

    if isinstance(values, range):
        values = entries(name, values, MAX_MOTHER_LENGTH)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold the numbers 0 and 1, not {shown(values)}")
    if array.shape[-1:] != (width,):
        raise ValueError(f"{name} must have {width} bits per row, but its shape is {array.shape}")
    wrong = (array != 0) & (array != 1)
    if wrong.any():
        raise ValueError(f"{name} must hold only 0 and 1, but it has {array[wrong][0]}")
    return array.astype(np.uint8)


def matrix_rows(name: str, matrix: Any) -> tuple[list[int], int]:
    """The rows of a binary matrix, and its width. A row may be text such as "0110"."""
    shape = getattr(matrix, "shape", None)
    if shape is not None and getattr(matrix, "dtype", None) is not None:
        if len(shape) == 2:
            _check_size(name, *shape)
        if len(shape) == 2 and shape[0] == 0:
            return [], shape[1]
    if hasattr(matrix, "toarray"):  # SciPy's sparse matrices
        matrix = matrix.astype("int8" if matrix.dtype == bool else matrix.dtype).tocsr()
        matrix = (row.toarray().ravel() for row in matrix)
    elif shape is not None and hasattr(matrix, "__array__"):
        import numpy as np

        matrix = np.asarray(matrix)  # the rows of np.matrix are matrices themselves
    rows = entries(name, (_row(name, k, row) for k, row in _numbered(name, matrix)), MAX_ROWS)
    if not rows:
        raise ValueError(f"{name} has no rows, so its width is unknown")
    width = rows[0][1]
    _check_size(name, len(rows), width)
    for k, (_, other) in enumerate(rows):
        if other != width:
            raise ValueError(f"row {k} of {name} has {other} entries, but row 0 has {width}")
    return [row for row, _ in rows], width


def _numbered(name: str, matrix: Any) -> enumerate[Any]:
    if isinstance(matrix, str | bytes | dict) or not hasattr(matrix, "__iter__"):
        raise TypeError(f"{name} must be a matrix, not {type(matrix).__name__} {shown(matrix)}")
    return enumerate(matrix)


def _check_size(name: str, height: int, width: int) -> None:
    if not 1 <= width <= MAX_MOTHER_LENGTH:
        raise ValueError(f"{name} must have 1 to {MAX_MOTHER_LENGTH} columns, not {width}")
    if height > MAX_ROWS:
        raise ValueError(f"{name} must have at most {MAX_ROWS} rows, not {height}")


def _row(name: str, number: int, row: Any) -> tuple[int, int]:
    label = f"row {number} of {name}"
    if isinstance(row, str):
        _check_size(name, 1, len(row))
        if wrong := re.search("[^01]", row):
            raise ValueError(f"{label} must hold only 0 and 1, but it has {wrong[0]!r}")
        return int(row[::-1], 2), len(row)
    if getattr(row, "ndim", None) != 1:
        row = entries(label, row, MAX_MOTHER_LENGTH)
        if row and hasattr(row[0], "__len__"):
            raise TypeError(f"{label} must hold the numbers 0 and 1, not {shown(row[0])}")
    _check_size(name, 1, len(row))
    bits = bit_array(label, row, len(row))
    return _gf2.from_array(bits), len(bits)
