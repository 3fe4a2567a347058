"""AFF3CT's .qc files: the shifts of a parity-check matrix's circulant blocks."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..grammar.words import Row
from ..input.limits import check_shape
from ..input.source import Source
from ..suffixes import suffix_of

LOOKED_AT = 32  # rows


def is_quasi_cyclic(head: Sequence[Row], source: Source) -> bool:
    """Shifts of 0 and 1 alone look like a matrix below "n k d". Then the file's suffix decides."""
    if len(head[0].words) != 3 or not all(word.isdigit() for word in head[0].words):
        return False
    columns, rows, size = head[0].integers()
    if min(columns, rows, size) < 1 or max(columns, rows, size) < 2:
        return False
    if suffix_of(source.path) == ".qc" or any("-1" in row.words for row in head[1:]):
        return True
    if len(head) < 2 or len(head[1].words) != columns:
        return False
    if sum(word.isdigit() and bool(word.strip("01")) for row in head[1:] for word in row.words) > 1:
        return True
    if size == 2 or head[0].block != head[1].block:
        source.doubt(
            f"it is read as a matrix below a line of sizes, but could be shifts for Z = {size}; "
            "if so, give it the suffix .qc"
        )
    return False


def read_quasi_cyclic(lines: Iterator[Row]) -> tuple[NDArray[np.uint8], list[int]]:
    """The matrix, and the columns that its last line marks as not sent."""
    columns, rows, size = next(lines).integers()
    check_shape(rows * size, columns * size)
    matrix, within = np.zeros((rows * size, columns * size), np.uint8), np.arange(size)
    for row in range(rows):
        if (line := next(lines, None)) is None:
            raise ValueError(f"its .qc header gives {rows} rows of shifts, but {row} follow")
        shifts = np.array(_numbers(line, columns))
        if shifts.min() < -1:
            raise ValueError(f"{line.place}a .qc shift must be -1 or more, not {shifts.min()}")
        blocks = np.flatnonzero(shifts >= 0)[:, None]
        matrix[row * size + within, blocks * size + (within + shifts[blocks]) % size] = 1
    if (line := next(lines, None)) is None:
        return matrix, []
    sent = _numbers(line, columns)
    if not set(sent) <= {0, 1} or next(lines, None):
        raise ValueError(
            f"{line.place}after its {rows} rows of shifts, a .qc file has at most one line, "
            "with a 1 for each block that is sent and a 0 for the others"
        )
    return matrix, [column for column in range(columns * size) if not sent[column // size]]


def _numbers(line: Row, columns: int) -> list[int]:
    if len(line.words) != columns:
        raise ValueError(
            f"{line.place}this row has {len(line.words)} entries, but the .qc header gives "
            f"{columns} columns"
        )
    return line.integers()
