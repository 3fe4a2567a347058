"""The patterns that a design chooses among."""

from __future__ import annotations

import math
import random
from functools import lru_cache
from typing import NamedTuple

from ..._codes.construction.patterns import Pattern
from ..._core import MAX_MOTHER_LENGTH
from ..settings import Settings

LOWEST_MOTHER_RATE = 1 / 128  # a longer mother code gains nothing over repetition


class PositionOrder(NamedTuple):
    """Positions in the order of their index bits' weights, of which the two ends are removed.

    Positive weights put a position after its binary subsets. So puncturing the first positions
    costs the worst bits of u, and shortening the last needs no dynamic frozen bits. The weights
    1, 2, 4, ... give the natural order, and their reverse gives bit reversal.
    """

    weights: tuple[float, ...]
    first_share: float  # of the positions removed or repeated, those from the first on

    def changed(self, settings: Settings, rng: random.Random) -> PositionOrder:
        weights, share = list(self.weights), self.first_share
        heaviest = sorted(range(len(weights)), key=weights.__getitem__, reverse=True)
        bit = heaviest[min(rng.randrange(len(weights)), rng.randrange(len(weights)))]
        (luck,) = rng.choices(range(4), settings.order_moves)
        if luck == 0:
            share = min(max(share + rng.gauss(0, 0.2), 0.0), 1.0)
        elif luck == 1:
            other = min(max(bit + rng.choice((-2, -1, -1, 1, 1, 2)), 0), len(weights) - 1)
            weights[bit], weights[other] = weights[other], weights[bit]
        elif luck == 2:
            weights[bit] *= math.exp(rng.gauss(0, 0.5))
        else:
            power = math.exp(rng.gauss(0, 0.5))
            weights = [max((each / max(weights)) ** power, 1e-9) for each in weights]
        return PositionOrder(tuple(weights), share)


@lru_cache(64)
def pattern_of(order: PositionOrder, length: int) -> Pattern:
    (weights, first_share), totals = order, [0.0]
    for weight in weights:
        totals += [each + weight for each in totals]
    size = len(totals)
    positions = sorted(range(size), key=totals.__getitem__)
    rounds, count = divmod(length - size, size) if length > size else (0, size - length)
    first = round(first_share * count)
    low, high = sorted(positions[:first]), sorted(positions[size - count + first :])
    if length <= size:
        return Pattern(size, tuple(low), tuple(high))
    return Pattern(size, repeated=tuple(sorted([*range(size)] * rounds + low + high)))


def first_orders(length: int, dimension: int, settings: Settings) -> list[PositionOrder]:
    """One for each of the usual patterns and some between them, the likeliest first."""
    enough = min((length - 1).bit_length(), int(dimension / LOWEST_MOTHER_RATE).bit_length())
    depths = [depth for depth in (enough, enough - 1) if dimension <= 2**depth <= MAX_MOTHER_LENGTH]
    if 2**enough <= length:
        depths = depths[:1]
    shares = (1.0, 0.0) if 5 * dimension < 2 * length else (0.0, 1.0)
    orders = [
        PositionOrder(tuple(base**bit for bit in range(depth)), share)
        for base in settings.order_bases
        for depth in depths
        for share in shares
    ]
    distinct = {pattern_of(order, length): order for order in reversed(orders)}
    return [order for order in orders if order in distinct.values()]
