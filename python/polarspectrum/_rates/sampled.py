"""What rare-event sampling says of one point."""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import Enum
from typing import Any, NamedTuple

from .._support.arguments import boolean, choice, integer, number_within, shown


class Distrust(Enum):
    """Why a rare-event estimate cannot be trusted. Each member's value says it in a sentence.

    Attributes:
        FEW_RUNS: It was stopped before there were enough runs. The interval is withheld.
        SKEWED: A few runs carry it, so it may be far too low. The upper limit is withheld.
        UNLISTED: Light words that could not be listed may raise the rate. The interval is widened.
        UNSETTLED: The search for a required SNR gave up.
        TOO_RARE: The rate is below about 1e-40, and has no estimate.
    """

    FEW_RUNS = "too few runs for an interval"
    SKEWED = "a few runs carry the estimate, so it may be far too low, and has no upper limit"
    UNLISTED = "light words that could not be listed may raise the rate, so the interval is widened"
    UNSETTLED = "the curve was not seen to cross the target"
    TOO_RARE = "errors are too rare to sample, below about 1e-40"


class SampledPoint(NamedTuple):
    """What rare-event sampling says of one point of `ErrorRates`.

    Attributes:
        fer, fer_low, fer_high, ml_fer, undetected_fer, ber: The estimates; NaN if there is none.
        runs, frames: The independent runs and the frames that they decoded, which all the sampled
            points of a simulation share.
        distrust: Why the estimate cannot be trusted, or None.
        is_finished: If not, a time limit or Ctrl-C cut it.
    """

    fer: float
    fer_low: float
    fer_high: float
    ml_fer: float
    undetected_fer: float
    ber: float
    runs: int
    frames: int
    distrust: Distrust | None
    is_finished: bool


def no_estimate(distrust: Distrust, is_finished: bool) -> SampledPoint:
    nan = math.nan
    return SampledPoint(nan, 0.0, 1.0, nan, nan, nan, 0, 0, distrust, is_finished)


def checked_distrust(name: Any) -> Distrust | None:
    if name is None or isinstance(name, Distrust):
        return name
    return Distrust[choice("distrust", name, tuple(each.name.lower() for each in Distrust)).upper()]


def distrust_name(distrust: Distrust | None) -> str | None:
    return None if distrust is None else distrust.name.lower()


def sampled_values(point: SampledPoint) -> tuple[Any, ...]:
    """Its fields as plain values, with None for NaN."""
    rates = [None if math.isnan(rate) else rate for rate in point[:6]]
    return (*rates, point.runs, point.frames, distrust_name(point.distrust), point.is_finished)


def checked_sampled(values: Any) -> SampledPoint:
    """From its fields, plain or not."""
    given = tuple(values) if isinstance(values, Iterable) else ()
    if len(given) != len(SampledPoint._fields):
        raise ValueError(
            f"a sampled point has {', '.join(SampledPoint._fields)}, not {shown(values)}"
        )
    fer, low, high, ml, undetected, ber = (
        math.nan if rate is None or rate != rate else number_within(name, rate, 0, 1)
        for name, rate in zip(SampledPoint._fields[:6], given, strict=False)
    )
    sizes = integer("runs", given[6], 0), integer("frames", given[7], 0)
    distrust, is_finished = checked_distrust(given[8]), boolean("is_finished", given[9])
    if math.isnan(fer):
        is_sound = low <= high and all(map(math.isnan, (ml, undetected, ber)))
    else:
        is_sound = low <= fer <= high and ml <= undetected <= fer and ber <= fer and fer > 0
    if not is_sound:
        raise ValueError(f"the rates of a sampled point contradict each other: {shown(given[:6])}")
    if math.isnan(fer) and not distrust:
        raise ValueError("a sampled point has no fer, but distrust gives no reason")
    if fer > 0 and not all(sizes):
        raise ValueError(f"fer = {fer:g} cannot come from {sizes[0]} runs of {sizes[1]} frames")
    return SampledPoint(fer, low, high, ml, undetected, ber, *sizes, distrust, is_finished)
