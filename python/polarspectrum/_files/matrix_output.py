"""A binary matrix as the bytes of a file, in the format that a suffix names."""

from __future__ import annotations

import io
import struct
from typing import TYPE_CHECKING

from . import mat_types as mat

if TYPE_CHECKING:
    from .._gf2 import Bits

MATRIX_SUFFIXES = (".alist", ".csv", ".mat", ".npy")


def matrix_bytes(matrix: Bits, name: str, suffix: str) -> bytes:
    """Any other suffix gets rows of digits with spaces between them."""
    if suffix == ".alist":
        return _alist(matrix)
    if suffix == ".mat":
        return _mat(matrix, name)
    if suffix == ".npy":
        return _npy(matrix)
    return separated_rows(matrix, "," if suffix == ".csv" else " ")


def separated_rows(matrix: Bits, separator: str) -> bytes:
    import numpy as np

    lines = np.full((len(matrix), 2 * matrix.shape[1]), ord(separator), np.uint8)
    lines[:, ::2] = matrix + ord("0")
    lines[:, -1] = ord("\n")
    return lines.tobytes()


def _npy(matrix: Bits) -> bytes:
    import numpy as np

    stream = io.BytesIO()
    np.save(stream, matrix)
    return stream.getvalue()


def _mat(matrix: Bits, name: str) -> bytes:
    """Stored as bytes, and loaded as doubles: MATLAB does not multiply matrices of integers."""
    header = b"MATLAB 5.0 MAT-file, written by polarspectrum".ljust(116) + bytes(8) + b"\0\1IM"
    parts = [
        *mat.element(mat.UINT32, [struct.pack("<II", mat.DOUBLE, 0)]),
        *mat.element(mat.INT32, [struct.pack("<ii", *matrix.shape)]),
        *mat.element(mat.INT8, [name.encode()]),
        *mat.element(mat.UINT8, [matrix.tobytes("F")]),
    ]
    return b"".join((header, *mat.element(mat.MATRIX, parts)))


def _alist(matrix: Bits) -> bytes:
    """MacKay's format: by column and then by row, from 1, and padded with zeros."""
    sides = (matrix.T, matrix)
    weights = [side.sum(axis=1).tolist() for side in sides]
    largest = [max(each) for each in weights]
    lines = [" ".join(map(str, line)) for line in (matrix.T.shape, largest, *weights)]
    for side, width in zip(sides, largest, strict=True):
        for vector in side:
            ones = (vector.nonzero()[0] + 1).tolist()
            lines.append(" ".join([*map(str, ones), *"0" * (width - len(ones))]))
    return "".join(line + "\n" for line in lines).encode()
