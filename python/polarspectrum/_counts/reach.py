"""Judging from samples of the search whether a count can be done, and up to which weight."""

from __future__ import annotations

from typing import cast

from .._run.durations import SAMPLE_SECONDS, hopeless_seconds, in_words
from .._run.errors import OutOfReachError
from .._run.job import Step
from .._support.messages import Message, Option
from .segments import Segments

SUGGESTED_SECONDS = 60.0
# Past this weight the counts can be so wide that even a short slice takes long: sample, then count.
HEAVY_WEIGHT = 512


class TimeLimitAdvice(Message):
    """A refusal and the way round it. A caller that takes no time limit gives only `refusal`."""

    refusal: str

    def __new__(cls, refusal: str) -> TimeLimitAdvice:
        some, endless = Option("time_limit", "SECONDS"), Option("time_limit", "inf")
        advice = (". Give ", some, " to count as far as that allows, or ", endless, " to insist")
        message = cast(TimeLimitAdvice, super().__new__(cls, refusal, *advice))
        message.refusal = refusal
        return message


def weight_in_reach(segments: Segments, w_end: int, workers: int) -> int | None:
    """The largest weight below `w_end` that takes a minute or less, if there is one."""
    unit, floor = segments.weight_step, segments.distance_floor()
    good, bad, stride = floor - unit, w_end, unit
    while good + unit < bad:
        # Double the stride until a weight is too slow, then bisect.
        weight = good + max(unit, min(stride, (bad - good) // (2 * unit) * unit))
        if segments.begin(weight).remaining_seconds(SAMPLE_SECONDS) / workers <= SUGGESTED_SECONDS:
            good, stride = weight, 2 * stride
        else:
            bad = weight
    return good if good >= floor else None


def verdict(w_end: int, seconds: float, workers: int) -> str:
    threads = "1 thread" if workers == 1 else f"{workers} threads"
    return f"counting up to weight {w_end} would take {in_words(seconds)} on {threads}"


def suggestion(weight: int | None) -> str:
    if weight is None:
        return "no weight at which a word could lie is in reach within minutes"
    return Message(Option("w_end", weight), " is in reach, in about a minute or less")


def refuse_if_hopeless(
    segments: Segments,
    w_end: int,
    step: Step,
    workers: int,
    cleared: int | None,
    note: str = "",
    *,
    takes_time_limit: bool = True,
) -> None:
    """`cleared` is the weight up to which a search for the minimum distance found no word."""
    if (seconds := hopeless_seconds(step, workers)) is None:
        return
    if cleared is None:
        advice = suggestion(weight_in_reach(segments, w_end, workers))
    else:
        advice = f"there is no nonzero word up to weight {cleared}"
    refusal = Message(f"out of reach: {verdict(w_end, seconds, workers)}; ", advice, note)
    raise OutOfReachError(TimeLimitAdvice(refusal) if takes_time_limit else refusal)
