"""Limits that a candidate must keep, whatever its score.

A constraint is a class here. A space lists it in its `constraints`, and may use it to propose only
what keeps it. The judge enforces it, and the loop leads a search that starts outside towards it.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, Protocol

from .._channel import Channel
from .._codes.construction.patterns import Pattern
from .._core import Form
from .._support.arguments import about, finite_number, positive_number
from .._support.messages import Message, Option
from .parameters import Parameters
from .scores.cancellation import reference_channel, sc_error_rate


class Constraint(Protocol):
    """It runs on the workers, so it must be picklable. A checkpoint keeps its `str`."""

    name: ClassVar[str]  # of its measure

    @property
    def highest(self) -> float:
        """The most that `measure` may be."""

    def measure(self, code: Parameters, form: Form) -> float:
        """Of candidates with equal scores, the lower one wins."""

    def unmet(self, least: float, among: str) -> ValueError:
        """The refusal, where no code `among` some has a measure below `least`."""


@dataclass(frozen=True)
class ScLimit:
    """The SC error rate on `channel` may be at most `factor` times the original's."""

    name: ClassVar[str] = "sc_error_rate"
    channel: Channel
    original: float
    factor: float

    def __str__(self) -> str:
        return f"{self.factor} times the SC error rate at {self.channel.ebn0_db:.4f} dB"

    @property
    def highest(self) -> float:
        return self.factor * self.original

    def measure(self, code: Parameters, form: Form) -> float:
        return sc_error_rate(code.pattern, form.pivots, self.channel)

    def unmet(self, least: float, among: str) -> ValueError:
        return ValueError(
            Message(
                Option("sc_factor", f"{self.factor:g}"),
                f" cannot be met: the lowest estimated SC error rate of {among} is "
                f"{least / self.original:.3g} times the original's "
                f"({self.original:.2g} at {self.channel.ebn0_db:.2f} dB)",
            )
        )


def sc_limit_of(form: Form, pattern: Pattern, factor: object, ebn0_db: object) -> ScLimit:
    """A `factor` of None sets no limit."""
    factor = math.inf if factor is None else positive_number("sc_factor", factor)
    if ebn0_db is None:
        channel = reference_channel(form, pattern)
    elif abs(level := finite_number("sc_ebn0_db", ebn0_db)) <= 100:
        channel = Channel(form.length, form.dimension, level)
    else:
        raise ValueError(about("sc_ebn0_db", f"must be from -100 to 100 decibels, not {level:g}"))
    if not (original := sc_error_rate(pattern, form.pivots, channel)):
        raise ValueError(
            Message(
                "at ",
                Option("sc_ebn0_db", f"{channel.ebn0_db:g}"),
                " the code's SC error rate is too small to compare others with: pick a lower one",
            )
        )
    return ScLimit(channel, original, factor)
