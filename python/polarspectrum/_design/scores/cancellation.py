"""Successive cancellation (SC) by the Gaussian approximation: how reliable each bit of u is."""

import math
from collections.abc import Iterable
from functools import lru_cache

from ..._channel import Channel
from ..._codes.construction.patterns import Pattern, usable_bits
from ..._core import Form
from ..deadline import check_time
from ..parameters import Parameters

REFERENCE_ERROR_RATE = 1e-2


@lru_cache(64)
def mean_llrs(pattern: Pattern, channel: Channel) -> list[float]:
    from ..._codes.construction import reliability  # imports NumPy

    return list(map(float, reliability.mean_llrs(pattern.copies(), channel)))


@lru_cache(64)
def risks(pattern: Pattern, channel: Channel) -> list[float]:
    """-ln(1 - p) for each bit of u with error probability p. Risks add."""
    from ..._codes.construction.reliability import bit_error_rates  # imports NumPy

    return [-math.log1p(-p) for p in bit_error_rates(pattern.copies(), channel).tolist()]


def sc_error_rate(pattern: Pattern, bits: Iterable[int], channel: Channel) -> float:
    """The probability that any of these bits of u is decided wrongly."""
    return -math.expm1(-math.fsum(map(risks(pattern, channel).__getitem__, bits)))


def refilled(code: Parameters, size: int, channel: Channel) -> Parameters:
    """With an information set of `size` usable bits, which shares what it can with the old.

    The most reliable frozen bits come in, or the least reliable information bits go out.
    """
    risk, old = risks(code.pattern, channel), set(code.info_set)
    order = sorted(usable_bits(code.pattern), key=lambda i: (i not in old, risk[i], -i))
    return code._replace(info_set=tuple(sorted(order[:size])))


def reference_channel(form: Form, pattern: Pattern) -> Channel:
    """The channel on which this code has the reference error rate."""
    low, high, pivots = -30.0, 70.0, form.pivots
    while high - low > 1e-4:
        check_time()
        middle = Channel(form.length, form.dimension, (low + high) / 2)
        if sc_error_rate(pattern, pivots, middle) > REFERENCE_ERROR_RATE:
            low = middle.ebn0_db
        else:
            high = middle.ebn0_db
    return middle._replace(ebn0_db=high)
