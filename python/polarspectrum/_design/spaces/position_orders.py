"""The patterns that a design chooses among."""

from __future__ import annotations

import random
from functools import lru_cache
from typing import NamedTuple

from ..._codes.construction.patterns import Pattern
from ..._core import MAX_MOTHER_LENGTH
from ..settings import Settings

LOWEST_MOTHER_RATE = 1 / 128  # a longer mother code gains nothing over repetition


class PositionOrder(NamedTuple):
    """Positions in the order of their index bits' weights, of which one end is removed.

    Positive weights put a position after its binary subsets. So puncturing the first positions
    costs the worst bits of u, and shortening the last needs no dynamic frozen bits. The weights
    1, 2, 4, ... give the natural order, and their reverse gives bit reversal.
    """

    weights: tuple[float, ...]
    from_first: bool  # whether the first positions are removed or repeated, or the last

    def changed(self, rng: random.Random) -> PositionOrder:
        """Two near index bits swap their weights. The heavy ones decide most of the pattern."""
        weights, count = list(self.weights), len(self.weights)
        heaviest = sorted(range(count), key=weights.__getitem__, reverse=True)
        bit = heaviest[min(rng.randrange(count), rng.randrange(count))]
        other = min(max(bit + rng.choice((-2, -1, -1, 1, 1, 2)), 0), count - 1)
        weights[bit], weights[other] = weights[other], weights[bit]
        return self._replace(weights=tuple(weights))


@lru_cache(64)
def pattern_of(order: PositionOrder, length: int) -> Pattern:
    (weights, from_first), totals = order, [0.0]
    for weight in weights:
        totals += [each + weight for each in totals]
    size = len(totals)
    positions = sorted(range(size), key=totals.__getitem__)
    rounds, count = divmod(length - size, size) if length > size else (0, size - length)
    end = tuple(sorted(positions[:count] if from_first else positions[size - count :]))
    if length <= size:
        return Pattern(size, end, ()) if from_first else Pattern(size, (), end)
    return Pattern(size, repeated=tuple(sorted((*range(size),) * rounds + end)))


def first_orders(length: int, dimension: int, settings: Settings) -> list[PositionOrder]:
    """One for each of the usual patterns and some between them, the likeliest first."""
    enough = min((length - 1).bit_length(), int(dimension / LOWEST_MOTHER_RATE).bit_length())
    depths = [depth for depth in (enough, enough - 1) if dimension <= 2**depth <= MAX_MOTHER_LENGTH]
    if 2**enough <= length:
        depths = depths[:1]
    punctures = 5 * dimension < 2 * length  # as 5G does at low rates
    orders = [
        PositionOrder(tuple(base**bit for bit in range(depth)), from_first)
        for base in settings.order_bases
        for depth in depths
        for from_first in (punctures, not punctures)
    ]
    distinct = {pattern_of(order, length): order for order in reversed(orders)}
    return [order for order in orders if order in distinct.values()]
