"""MacKay's alist format for sparse matrices."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..grammar.words import Row, whole_number
from ..input.limits import check_shape
from .number_stream import NumberStream


def is_alist(head: Sequence[Row], suffix: str) -> bool:
    if suffix == ".alist" and [len(row.words) for row in head[:2]] == [2, 2] and head[4:]:
        # Release 0.2.0 wrote dense rows under that name too.
        return len({len("".join(row.words)) for row in head}) > 1 or not head[0].is_digits
    first = head[0].sizes()
    if len(first) > 4 and len(head) == 1:
        return first[0] > 1  # all on one line
    if len(first) != 2 or len(head) < 2 or len(head[1].words) != 2 or first[0] < 2:
        return False
    if all(row.is_digits for row in head[:3]):
        # "10 10" and "1 1" start an alist; "10 10" and "01 10" do not.
        return len("".join(head[0].words)) != len("".join(head[1].words)) and first[0] > 2
    return first[0] > 2 or not head[1].is_digits


def read_alist(lines: Iterable[Row]) -> NDArray[np.uint8]:
    """The matrix. All that the file has beside its lists by column must agree with them."""
    listed = list(lines)
    stream = NumberStream(listed)
    columns, rows = stream.integers(2, "the alist's sizes", 1)
    check_shape(rows, columns)
    largest = stream.integers(2, "the alist's largest weights")
    row_weights = None
    if len(listed) == 2 + columns and all(len(row.words) <= largest[0] for row in listed[2:]):
        column_weights = [sum(map(bool, row.integers())) for row in listed[2:]]
    else:
        column_weights = stream.integers(columns, "the alist's column weights", 0, rows)
        row_weights = stream.integers(rows, "the alist's row weights", 0, columns)
        if sum(column_weights) != sum(row_weights):
            raise ValueError(
                f"the alist's column weights add up to {sum(column_weights)}, "
                f"but its row weights to {sum(row_weights)}"
            )
    matrix = np.zeros((rows, columns), np.uint8)
    for column, ones in enumerate(_lists(stream, column_weights, rows, "column")):
        matrix[ones, column] = 1
    if row_weights is None or stream.peek() is None:  # It has no lists by row.
        found = matrix.sum(axis=1).tolist()
        if [max(column_weights), max(found)] != largest or row_weights not in (None, found):
            raise ValueError("the alist's columns do not have the weights that it gives")
        return matrix
    for row, ones in enumerate(_lists(stream, row_weights, columns, "row")):
        if not matrix[row, ones].all():
            raise ValueError(f"{stream.place}row {row + 1} disagrees with the alist's columns")
    stream.finish("the alist's last row")
    return matrix


def _lists(stream: NumberStream, weights: list[int], size: int, side: str) -> Iterator[list[int]]:
    for number, weight in enumerate(weights, 1):
        _skip_padding(stream)
        ones = stream.integers(weight, f"the entries of {side} {number} of the alist", 1, size)
        if len(set(ones)) < weight:
            raise ValueError(f"{stream.place}{side} {number} of the alist has an entry twice")
        yield [one - 1 for one in ones]
    _skip_padding(stream)


def _skip_padding(stream: NumberStream) -> None:
    while (word := stream.peek()) is not None and word[0] == "0" and whole_number(word) == 0:
        stream.words(1, "the padding")
