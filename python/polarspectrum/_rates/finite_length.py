"""What the best code of a size can do: the two bounds of Polyanskiy, Poor and Verdú."""

import math
from enum import Enum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .._channel import LIMIT_DB, Channel, curve, given_ebn0
from .._support.arguments import boolean, integer
from .converse import log_meta_converse
from .quadrature import Floats
from .random_coding import log_rcu_bound
from .roots import falling_root
from .saddlepoint import log_rcu_as_published

# Rounding in one bit's term is multiplied by the length, and by the dimension near capacity.
_MOST_LENGTH = 1 << 24
# Fainter signals are lost in rounding. Both bounds are within 1e-4 of their limits from here down.
_FAINTEST_DB = -90.0
_TOLERANCE_DB = 1e-3


class Bound(Enum):
    """A bound on the best code of a size. Its value is its name in a sentence."""

    RCU = "RCU bound"
    INTEGRATED_RCU = "RCU bound, integrated"
    META_CONVERSE = "meta-converse"

    def log_fer(self, channel: Channel) -> float:
        channel = channel._replace(ebn0_db=max(channel.ebn0_db, _FAINTEST_DB))
        with np.errstate(under="ignore"):
            if self is Bound.META_CONVERSE:
                return log_meta_converse(channel)
            return (log_rcu_as_published if self is Bound.RCU else log_rcu_bound)(channel)

    def fer(
        self, length: int, dimension: int, ebn0_db: ArrayLike | None, esn0_db: ArrayLike | None
    ) -> Floats:
        length = integer("length", length, 1, _MOST_LENGTH)
        dimension = integer("dimension", dimension, 1, length)
        points = given_ebn0(length, dimension, ebn0_db, esn0_db)
        return curve(lambda channel: math.exp(self.log_fer(channel)), length, dimension, points)


def rcu_bound(
    length: int,
    dimension: int,
    ebn0_db: ArrayLike | None = None,
    *,
    esn0_db: ArrayLike | None = None,
    integrated: bool = False,
) -> Floats:
    """The random-coding union (RCU) bound: some code of this size has no higher frame error rate.

    This is for ML decoding and BPSK over AWGN. It is the mean of min(1, (2^k - 1) p), where p is
    the chance that a random word is at least as likely as the sent one. Random words can coincide,
    so it levels off at (2^k - 1) / 2^n, and good codes beat it at high rates or low error rates.

    By default this is the saddlepoint expansion that papers draw, an estimate within a factor 1.7
    of the definition. Where that does not hold, with under 16 bits or 32 checks or far below the
    critical rate, the value is the `integrated` one.

    >>> f"{rcu_bound(128, 64, 3):.1e}"
    '8.7e-05'

    Args:
        length: n, the bits sent.
        dimension: k, the message bits, without a CRC.
        ebn0_db: Eb/N0 in dB, a number or an array of them.
        esn0_db: Or Es/N0 in dB, for each sent bit.
        integrated: Follow the definition to about 1% everywhere, or 6% with few bits or checks.

    Returns:
        An array of the shape of `ebn0_db`.
    """
    bound = Bound.INTEGRATED_RCU if boolean("integrated", integrated) else Bound.RCU
    return bound.fer(length, dimension, ebn0_db, esn0_db)


def meta_converse(
    length: int,
    dimension: int,
    ebn0_db: ArrayLike | None = None,
    *,
    esn0_db: ArrayLike | None = None,
) -> Floats:
    """The meta-converse: no code of this size has a lower frame error rate, for BPSK over AWGN.

    It takes the capacity-achieving output law, as published curves do, and is integrated with no
    expansion. For one message bit, and for rate 1, it is the exact rate of the best code.

    >>> f"{meta_converse(128, 64, 3):.1e}"
    '1.2e-05'

    Args:
        length: n, the bits sent.
        dimension: k, the message bits, without a CRC.
        ebn0_db: Eb/N0 in dB, a number or an array of them.
        esn0_db: Or Es/N0 in dB, for each sent bit.

    Returns:
        An array of the shape of `ebn0_db`.
    """
    return Bound.META_CONVERSE.fer(length, dimension, ebn0_db, esn0_db)


@lru_cache(maxsize=1024)  # a table and its picture ask for the same
def bound_ebn0_db(bound: Bound, length: int, dimension: int, fer: float) -> float:
    """The Eb/N0 at which a bound has this frame error rate, or NaN if it never has."""
    if not (0 < fer < 1 and 0 < dimension <= length <= _MOST_LENGTH):
        return math.nan
    # The root of minus the logarithm is nearly straight in dB.
    target = math.sqrt(-math.log(fer))

    def excess(ebn0_db: float) -> float:
        return target - math.sqrt(-bound.log_fer(Channel(length, dimension, ebn0_db)))

    return falling_root(excess, 2.0, 1.0, _TOLERANCE_DB, (_FAINTEST_DB, LIMIT_DB))
