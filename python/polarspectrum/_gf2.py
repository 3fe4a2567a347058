"""Linear algebra over GF(2). A row is a Python int whose bit j is position j."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from itertools import compress, repeat
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _core

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Bits: TypeAlias = NDArray[np.uint8]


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


def transform(row: int, size: int) -> int:
    """x = u G, and also u = x G: the polar transform is its own inverse."""
    for step, lower in butterflies(size):
        row ^= (row >> step) & lower
    return row


def convolve(row: int, taps: int) -> int:
    """The product of two polynomials. Its cost grows with the number of ones in `taps`."""
    product = 0
    for delay in support(taps):
        product ^= row << delay
    return product


def transpose(rows: Sequence[int], width: int) -> list[int]:
    if not rows:
        return [0] * width
    # Slicing one long string moves the bits at C speed, and needs no NumPy.
    text = "".join(format(row, f"0{width}b") for row in reversed(rows))
    return [int(text[start::width], 2) for start in reversed(range(width))]


def take_columns(rows: Sequence[int], width: int, columns: Iterable[int]) -> list[int]:
    """The matrix made of these columns. Column `width` is all zero."""
    available = [*transpose(rows, width), 0]
    return transpose([available[j] for j in columns], len(rows))


def eliminate(row: int, basis: dict[int, int], within: int = -1) -> int:
    """Reduce `row` by `basis`, whose keys are its rows' last ones among the positions `within`.

    What is left joins the basis, unless it is zero at those positions. Returns what is left.
    """
    while seen := row & within:
        last = seen.bit_length() - 1
        if last not in basis:
            basis[last] = row
            break
        row ^= basis[last]
    return row


def echelon(rows: Iterable[int], within: int = -1) -> dict[int, int]:
    """Reduced echelon form, in ascending order of each row's last one among `within`."""
    basis: dict[int, int] = {}
    for row in rows:
        eliminate(row, basis, within)
    reduced: dict[int, int] = {}
    earlier = 0
    for pivot, row in sorted(basis.items()):
        while hits := row & earlier:
            row ^= reduced[hits.bit_length() - 1]
        reduced[pivot] = row
        earlier |= 1 << pivot
    return reduced


def row_bytes(width: int) -> int:
    """The size of one row in the core's matrices, which is whole 64-bit words."""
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


def to_array(rows: Iterable[int], width: int) -> Bits:
    return unpack(to_bytes(rows, width), width)


def from_array(bits: Bits) -> int:
    """One row, from a 0/1 vector."""
    import numpy as np

    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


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
    product = _core.product(pack(vectors.reshape(-1, vectors.shape[-1])), matrix, width)
    return unpack(product, width).reshape(*vectors.shape[:-1], width)
