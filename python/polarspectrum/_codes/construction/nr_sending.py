"""The order in which 5G sends the positions of x: section 5.4.1 of TS 38.212."""

import functools
import math
from collections.abc import Sequence

from .patterns import sub_block_order

MOTHER_LENGTHS = (32, 64, 128, 256, 512, 1024)
MAX_SEGMENT_LENGTH = 8192


def selected_positions(size: int, length: int, shorten: bool = True) -> list[int]:
    """`length` positions from the circular buffer. Puncturing takes its end, not its start."""
    buffer = sub_block_order(size)
    if length < size and not shorten:
        return buffer[size - length :]
    return (buffer * math.ceil(length / size))[:length]


def channel_interleaved(sent: Sequence[int]) -> list[int]:
    """Written by rows into the smallest triangle that holds them, and read by columns."""
    return [sent[cell] for cell in _triangle_cells(len(sent))]


@functools.lru_cache(maxsize=4)
def _triangle_cells(length: int) -> tuple[int, ...]:
    side = (math.isqrt(8 * length - 7) + 1) // 2
    starts = [row * side - row * (row - 1) // 2 for row in range(side)]
    cells = [start + column for column in range(side) for start in starts[: side - column]]
    return tuple([cell for cell in cells if cell < length])
