"""The MatrixMarket exchange format, for matrices of zeros and ones."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..._support.arguments import shown
from ..grammar.values import ShapeCheck
from ..grammar.words import Row
from ..input.limits import MAX_LINE_LENGTH, MAX_LINES, check_count, check_shape
from .number_stream import NumberStream

_KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("integer", "unsigned-integer", "real", "double", "pattern"),
    ("general", "symmetric"),
)


def read_matrix_market(text: str, banner: str, check_wanted_shape: ShapeCheck) -> NDArray[np.uint8]:
    layout, field, symmetry = _banner(text, banner)
    is_symmetric = symmetry == "symmetric"
    lines = _lines(text)
    sizes = next(lines, Row(0, []))
    if len(sizes.words) != (3 if layout == "coordinate" else 2) or min(sizes.integers()) < 0:
        counted = "rows, columns and entries" if layout == "coordinate" else "rows and columns"
        raise ValueError(f"{sizes.place}MatrixMarket's first numbers must be the {counted}")
    rows, columns, *count = sizes.integers()
    check_shape(rows, columns)
    check_wanted_shape((rows, columns))
    if is_symmetric and rows != columns:
        raise ValueError(f"a symmetric MatrixMarket matrix is square, not {rows} by {columns}")
    if count:
        entries = _coordinates(lines, rows, columns, count[0], field != "pattern", is_symmetric)
    else:
        entries = _by_columns(NumberStream(lines), rows, columns, is_symmetric)
    matrix = np.zeros((rows, columns), np.uint8)
    for row, column, value in entries:
        matrix[row, column] = value
        if is_symmetric:
            matrix[column, row] = value
    return matrix


def _banner(text: str, banner: str) -> list[str]:
    check_count("lines", text.count("\n"), MAX_LINES)
    words = banner[:200].lower().split()
    if len(words) != len(_KINDS):
        raise ValueError("MatrixMarket's first line has four words, as 'matrix array real general'")
    for word, known in zip(words, _KINDS, strict=True):
        if word not in known:
            raise ValueError(f"MatrixMarket's {shown(word)} is not read, only {', '.join(known)}")
    # QDistRnd and dist-m4ri name the field in a comment.
    if other := re.search(r"(?m)^%+ ?Field: ?(GF\((?!2\))[0-9^]{1,20}\))", text):
        raise ValueError(f"this MatrixMarket matrix is over {other[1]}, but codes must be binary")
    return words[1:]


def _lines(text: str) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        check_count("characters in one line", len(line), MAX_LINE_LENGTH)
        if words := line.partition("%")[0].partition("#")[0].split():
            yield Row(number, words)


def _coordinates(
    lines: Iterator[Row], rows: int, columns: int, count: int, has_values: bool, is_symmetric: bool
) -> Iterator[tuple[int, int, int]]:
    seen: set[tuple[int, int]] = set()
    for line in lines:
        entry = f"{line.place}this MatrixMarket entry"
        if len(line.words) != 2 + has_values:
            raise ValueError(f"{entry} has {len(line.words)} numbers, not {2 + has_values}")
        row, column, value, *_ = *line.integers(), 1
        if not (1 <= row <= rows and 1 <= column <= columns):
            raise ValueError(f"{entry} is outside rows 1 to {rows} and columns 1 to {columns}")
        if value not in (0, 1):
            raise ValueError(f"{entry} must be 0 or 1, not {value}")
        if (row, column) in seen or (is_symmetric and (column, row) in seen):
            raise ValueError(f"{entry} is the second at row {row}, column {column}")
        seen.add((row, column))
        yield row - 1, column - 1, value
    if len(seen) != count:
        raise ValueError(f"its MatrixMarket header gives {count} entries, but {len(seen)} follow")


def _by_columns(
    stream: NumberStream, rows: int, columns: int, is_symmetric: bool
) -> Iterator[tuple[int, int, int]]:
    for column in range(columns):
        first = column if is_symmetric else 0
        values = stream.integers(
            rows - first, f"column {column + 1} of the MatrixMarket array", 0, 1
        )
        yield from ((row, column, 1) for row, value in enumerate(values, first) if value)
    stream.finish("the last column of the MatrixMarket array")
