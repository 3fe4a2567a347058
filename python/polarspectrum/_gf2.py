"""Rows of bits, as Python ints whose bit j is position j, and as the core's matrices."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from itertools import compress, repeat
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ._core import echelon as _echelon
from ._core import product

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Bits: TypeAlias = NDArray[np.uint8]


class Packed(NamedTuple):
    """One of the core's matrices, with its width."""

    data: bytes
    width: int

    def column(self, j: int) -> int:
        """Column j, with one byte for each row."""
        cells = self.data[j // 8 :: row_bytes(self.width)]
        return int.from_bytes(cells, "little") >> j % 8 & int.from_bytes(
            b"\1" * len(cells), "little"
        )

    def texts(self) -> list[str]:
        """The rows as zeros and ones. One zero row keeps the width of an empty matrix."""
        return [to_text(row, self.width) for row in from_bytes(*self) or [0]]


def mask_of(positions: Iterable[int]) -> int:
    """The row with ones at these positions."""
    listed = list(positions)
    digits, one = bytearray(b"0" * (max(listed, default=0) + 1)), ord("1")
    for j in listed:
        digits[j] = one
    return int(digits[::-1], 2)


def support(row: int) -> list[int]:
    """The positions of the ones, in ascending order."""
    bits = bin(row)[:1:-1].encode().replace(b"0", b"\0")
    return list(compress(range(len(bits)), bits))


def to_text(row: int, width: int) -> str:
    """The row as zeros and ones, position 0 first."""
    return format(row, f"0{width}b")[::-1]


def mirrored(row: int, width: int) -> int:
    return int(to_text(row, width), 2)


@functools.cache
def butterflies(size: int) -> tuple[tuple[int, int], ...]:
    """For each stage of the polar transform, its step and the positions without that index bit."""
    steps = (1 << stage for stage in range(size.bit_length() - 1))
    return tuple((step, int(("0" * step + "1" * step) * (size // step // 2), 2)) for step in steps)


def convolve(row: int, taps: int) -> int:
    """The product of two polynomials. Its cost grows with the number of ones in `taps`."""
    total = 0
    for delay in support(taps):
        total ^= row << delay
    return total


def echelon(rows: Iterable[int], width: int) -> dict[int, int]:
    """The reduced echelon form: each row by its first one, in ascending order."""
    reduced, pivots = _echelon(to_bytes(rows, width), width)
    return dict(zip(pivots, from_bytes(reduced, width), strict=True))


def row_bytes(width: int) -> int:
    """The size of one row in the core's matrices, which is whole 64-bit limbs."""
    return 8 * ((width + 63) // 64)


def to_bytes(rows: Iterable[int], width: int) -> bytes:
    order: Literal["little"] = "little"
    return b"".join(map(int.to_bytes, rows, repeat(row_bytes(width)), repeat(order)))


def shifted_rows(row: int, shifts: Iterable[int], width: int) -> bytes:
    """The core's matrix of `row << shift` for each shift, cut to `width` bits."""
    mask = (1 << width) - 1
    if width < 256:
        return to_bytes([row << shift & mask for shift in shifts], width)
    # Long rows are cut faster from eight strings, one per offset within a byte, than converted.
    size = width // 8
    strips = [bytes(size) + (row << offset & mask).to_bytes(size, "little") for offset in range(8)]
    return b"".join([strips[s & 7][size - (s >> 3) : 2 * size - (s >> 3)] for s in shifts])


def from_bytes(data: bytes, width: int) -> list[int]:
    size = row_bytes(width)
    return [int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)]


def unpack(data: bytes, width: int) -> Bits:
    """One of the core's matrices as a 0/1 array."""
    import numpy as np

    packed = np.frombuffer(data, np.uint8).reshape(-1, row_bytes(width))
    return np.unpackbits(packed, axis=1, count=width, bitorder="little")


def pack(bits: Bits) -> bytes:
    """A 0/1 matrix as one of the core's."""
    import numpy as np

    width = bits.shape[1]
    packed = np.zeros((len(bits), row_bytes(width)), np.uint8)
    packed[:, : (width + 7) // 8] = np.packbits(bits, axis=1, bitorder="little")
    return packed.tobytes()


def multiply(vectors: Bits, matrix: bytes, width: int) -> Bits:
    """0/1 vectors, along the last axis, times one of the core's matrices with `width` columns."""
    import numpy as np

    if not matrix:
        return np.zeros((*vectors.shape[:-1], width), np.uint8)
    sums = product(pack(vectors.reshape(-1, vectors.shape[-1])), matrix, width)
    return unpack(sums, width).reshape(*vectors.shape[:-1], width)
