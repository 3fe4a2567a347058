"""The estimated error rate of successive cancellation, which keeps a winner decodable."""

import functools
import math
from collections.abc import Iterable
from typing import NamedTuple

from .. import _channel
from .._codes.construction.patterns import Pattern, usable_bits
from .._core import Form
from .._support.arguments import about, finite_number, positive_number
from .._support.messages import Message, Option
from .blueprint import Blueprint, Check

REFERENCE_ERROR_RATE = 1e-2
_DECIBELS = (-30.0, 70.0)


class Channel(_channel.Channel):
    """BPSK over AWGN, for codes of one rate."""

    def error_rate(self, pattern: Pattern, bits: Iterable[int]) -> float:
        """The probability that any of these bits of u is decided wrongly."""
        risks = _risks(pattern, self)
        return -math.expm1(-math.fsum(risks[i] for i in bits))

    def risks(self, pattern: Pattern) -> list[float]:
        """-ln(1 - p) for each bit of u with error probability p. Risks add."""
        return _risks(pattern, self)

    def mean_llrs(self, pattern: Pattern) -> list[float]:
        return _mean_llrs(pattern, self)

    def refilled(self, blueprint: Blueprint, size: int) -> Blueprint:
        """With an information set of `size` usable bits, which shares what it can with the old.

        The most reliable frozen bits come in, or the least reliable information bits go out.
        """
        risks, old = self.risks(blueprint.pattern), set(blueprint.info_set)
        order = sorted(usable_bits(blueprint.pattern), key=lambda i: (i not in old, risks[i], -i))
        return blueprint._replace(info_set=tuple(sorted(order[:size])))


class ScLimit(NamedTuple):
    """The SC error rate on `channel` may be at most `factor` times the original's."""

    channel: Channel
    original: float
    factor: float

    @property
    def highest(self) -> float:
        return self.factor * self.original

    def unmet(self, least: float, among: str) -> ValueError:
        return ValueError(
            Message(
                Option("sc_factor", f"{self.factor:g}"),
                f" cannot be met: the lowest estimated SC error rate of {among} is "
                f"{least / self.original:.3g} times the original's "
                f"({self.original:.2g} at {self.channel.ebn0_db:.2f} dB)",
            )
        )


def sc_limit_of(
    form: Form, pattern: Pattern, factor: object, ebn0_db: object, check: Check
) -> ScLimit:
    """A `factor` of None sets no limit."""
    factor = math.inf if factor is None else positive_number("sc_factor", factor)
    if ebn0_db is None:
        channel = reference_channel(form, pattern, check)
    elif abs(level := finite_number("sc_ebn0_db", ebn0_db)) <= 100:
        channel = Channel(form.length, form.dimension, level)
    else:
        raise ValueError(about("sc_ebn0_db", f"must be from -100 to 100 decibels, not {level:g}"))
    original = channel.error_rate(pattern, form.pivots)
    if not original:
        raise ValueError(
            Message(
                "at ",
                Option("sc_ebn0_db", f"{channel.ebn0_db:g}"),
                " the code's SC error rate is too small to compare others with: pick a lower one",
            )
        )
    return ScLimit(channel, original, factor)


def reference_channel(form: Form, pattern: Pattern, check: Check) -> Channel:
    """The channel on which this code has the reference error rate."""
    size, pivots = (form.length, form.dimension), form.pivots
    low, high = _DECIBELS
    while high - low > 1e-4:
        check()
        middle = (low + high) / 2
        if Channel(*size, middle).error_rate(pattern, pivots) > REFERENCE_ERROR_RATE:
            low = middle
        else:
            high = middle
    return Channel(*size, high)


@functools.lru_cache(64)
def _mean_llrs(pattern: Pattern, channel: Channel) -> list[float]:
    from .._codes.construction.reliability import mean_llrs  # imports NumPy

    return list(map(float, mean_llrs(pattern.copies(), channel)))


@functools.lru_cache(64)
def _risks(pattern: Pattern, channel: Channel) -> list[float]:
    from .._codes.construction.reliability import bit_error_rates  # imports NumPy

    return [-math.log1p(-p) for p in bit_error_rates(pattern.copies(), channel).tolist()]
