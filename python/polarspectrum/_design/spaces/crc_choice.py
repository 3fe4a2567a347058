"""The CRC polynomial that leaves the fewest light words in a code."""

from __future__ import annotations

import random
from collections.abc import Sequence

from ... import _core, _gf2
from ..deadline import check_time
from ..parameters import Parameters
from ..settings import Settings


def random_crc(degree: int, rng: random.Random) -> int:
    return 1 << degree | rng.getrandbits(degree) | 1


def best_crc(
    code: Parameters, costs: Sequence[float], settings: Settings, effort: float, rng: random.Random
) -> int:
    """Of its own and others of that degree: all of them, or a sample if they are many."""
    own = code.crc or 1
    degree, count = own.bit_length() - 1, int(effort * settings.polynomials)
    if 1 << degree <= 2 * count:
        others = [*range(1 << degree | 1, 2 << degree, 2)]
    else:
        others = [random_crc(degree, rng) for _ in range(count)]
    polynomials = [own, *others]
    place = _core.best_crc(
        code.searched_form(),
        code.info_set,
        list(map(_gf2.support, polynomials)),
        costs,
        words=int(effort * settings.listed_words),
        work=int(effort * settings.listing_work),
        check=check_time,
    )
    return polynomials[place]
