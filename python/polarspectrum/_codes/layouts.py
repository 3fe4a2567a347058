"""Where the columns of a matrix go among the mother positions.

Any layout gives the same spectrum, but the search is fast only in one that shows the code's
polar structure. So try those that users' matrices are likely to have come from.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._core import SHORTENED
from .patterns import removal_order


class Layout(NamedTuple):
    places: Sequence[int]  # the mother position of each column
    padding: int  # the copies of every other position: 0 or SHORTENED


def candidate_layouts(rows: Sequence[int], width: int, size: int) -> Iterator[Layout]:
    yield Layout(range(width), SHORTENED)
    if width < size:
        for name, shorten in (
            ("bit-reversal", True),
            ("bit-reversal", False),
            ("first", False),
            ("last", False),
        ):
            places = sorted(removal_order(name, size, shorten)[size - width :])
            yield Layout(places, SHORTENED if shorten else 0)
