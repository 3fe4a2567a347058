"""Limits that a candidate must keep, whatever its score.

A constraint is a class here. A space lists it in its `constraints`, and may use it to propose only
what keeps it. The judge enforces it, and the loop leads a search that starts outside towards it.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, Protocol

from .._channel import Channel
from .._codes.construction.design_snr import design_ebn0
from .._codes.construction.patterns import Pattern
from .._core import Form
from .._support.arguments import positive_number
from .._support.messages import Message, Option
from .parameters import Parameters, term_count
from .scores.cancellation import reference_channel, sc_error_rate

_MOST_DB = 100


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


@dataclass(frozen=True)
class TermLimit:
    """All dynamic frozen bits together, with those of the shortening, sum at most so many bits."""

    name: ClassVar[str] = "terms"
    highest: int

    def measure(self, code: Parameters, form: Form) -> float:
        return term_count(code.all_dynamic_frozen())

    def unmet(self, least: float, among: str) -> ValueError:
        cause = f" is not met by any of {among}: their shortening needs at least {least:g} terms"
        return ValueError(Message(Option("max_terms", self.highest), cause))


def sc_limit_of(
    form: Form, pattern: Pattern, factor: object, ebn0_db: object, esn0_db: object
) -> ScLimit:
    """A `factor` of None sets no limit."""
    factor = math.inf if factor is None else positive_number("sc_factor", factor)
    size = form.length, form.dimension
    level = design_ebn0(*size, ebn0_db, esn0_db, "sc_", _MOST_DB)
    channel = reference_channel(form, pattern) if level is None else Channel(*size, level)
    if not (original := sc_error_rate(pattern, form.pivots, channel)):
        measure = "ebn0_db" if esn0_db is None else "esn0_db"
        raise ValueError(
            Message(
                "at ",
                Option(f"sc_{measure}", f"{getattr(channel, measure):g}"),
                " the code's SC error rate is too small to compare others with: pick a lower one",
            )
        )
    return ScLimit(channel, original, factor)
