"""Where the columns of a matrix go among the mother positions.

Any layout gives the same spectrum, but the search is fast only in one that shows the code's
polar structure. So try those that users' matrices are likely to have come from.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._core import SHORTENED, echelon, moved_columns
from ..._gf2 import Packed
from ..construction.patterns import removal_order
from .bch import field_powers

# Beyond this there are too many primitive elements to try.
_MAX_CYCLIC_SIZE = 512


class Layout(NamedTuple):
    places: Sequence[int]  # the mother position of each column
    padding: int  # the copies of every other position: 0 or SHORTENED


def candidate_layouts(words: Packed, size: int) -> Iterator[Layout]:
    width = words.width
    yield Layout(range(width), SHORTENED)
    if width < size:
        yield Layout(range(size - width, size), 0)
        for shorten in (True, False):
            places = sorted(removal_order("bit-reversal", size, shorten)[size - width :])
            yield Layout(places, SHORTENED if shorten else 0)
    if 32 <= size <= _MAX_CYCLIC_SIZE and width >= size - 1:
        yield from _field_layouts(words, size)


def _field_layouts(words: Packed, size: int) -> Iterator[Layout]:
    """For a cyclic code, perhaps extended: column k at the k-th power of a primitive element."""
    order = size - 1
    ends: list[tuple[list[int], list[int]]] = [([], [])]
    if words.width == size:
        ends = [([], [0]), ([0], [])]  # the parity bit is last or first, and goes to position 0
    cycle = range(1, size)
    for before, after in ends:
        plain, shifted = (
            echelon(moved_columns(words.data, [*before, *places, *after], size), size)
            for places in (cycle, [*cycle[1:], 1])
        )
        if plain != shifted:
            continue
        powers = field_powers(size)
        for step in range(1, order, 2):
            # Conjugate elements give layouts that differ by a linear map, so one of each will do.
            conjugates = ((step << k) % order for k in range(order.bit_length()))
            if math.gcd(step, order) == 1 and step == min(conjugates):
                places = (powers[step * k % order] for k in range(order))
                yield Layout([*before, *places, *after], 0)
        return
