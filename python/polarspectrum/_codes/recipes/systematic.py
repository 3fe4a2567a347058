"""Systematic encoding: the information bits stand in x, at the positions of the information set."""

from collections.abc import Sequence

from ... import _gf2
from ..._core import Form, echelon, moved_columns, transformed
from ..._support.messages import Argument, Index, Message, Option, Piece
from ..construction.patterns import Pattern


class NotSystematicError(ValueError):
    """The positions of the information set cannot carry every message."""


def systematic_rows(matrix: bytes, info: Sequence[int], pattern: Pattern) -> bytes:
    """Another basis of these vectors u: the x of row k is 1 at `info[k]`, and 0 at the others.

    It is found by elimination, since encoding twice gives it only for some information sets.
    """
    if shortened := set(info).intersection(pattern.shortened):
        raise _refusal("position ", Index(min(shortened)), " is shortened, and so always 0")
    size, count = pattern.size, len(info)
    # From the last position back G is in echelon form already, which keeps the rows sparse.
    order = [*reversed(info), *sorted(set(range(size)).difference(info))]
    places = sorted(range(size), key=order.__getitem__)
    words, pivots = echelon(moved_columns(transformed(matrix, size), places, size), size)
    if fixed := set(range(count)).difference(pivots):
        raise _refusal(
            "the generator matrix is singular there: in every word, position ",
            Index(order[min(fixed)]),
            " follows from the later ones. Its cause is a convolution or dynamic frozen bits, "
            "which some shortenings add",
        )
    rows = transformed(moved_columns(words, order, size), size)
    step = _gf2.row_bytes(size)
    return b"".join([rows[k * step : (k + 1) * step] for k in reversed(range(count))])


def check_all_sent(form: Form, data_bits: int, pattern: Pattern) -> None:
    """A code that lost dimension takes shorter messages, which would not fill the positions."""
    if form.dimension < data_bits:
        causes = {"puncturing": pattern.punctured, "shortening": pattern.shortened}
        cause = " and ".join(cause for cause in causes if causes[cause])
        raise _refusal(f"{cause} reduced the dimension from {data_bits} to {form.dimension}")


def _refusal(*cause: Piece) -> NotSystematicError:
    need = " puts the message at the positions of x that ", Argument("info_set"), " names, but "
    return NotSystematicError(Message(Option("systematic", True), *need, *cause))
