"""Judging from samples of the search whether a count can be done, and up to which weight."""

from __future__ import annotations

from typing import cast

from .._core import SHORTENED, Form
from .._run.durations import hopeless_seconds, in_words
from .._run.job import Step
from .._run.timing import timing
from .._support.messages import Message, Option
from .ladder import Ladder
from .segments import Segments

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
    ladder, found = Ladder(segments.forms, w_end), None
    ladder.top = top = (w_end // ladder.unit - 1) * ladder.unit
    for weight in ladder:
        # Double the stride until a weight is too slow, then bisect.
        seconds = segments.begin(weight).remaining_seconds(timing().estimate_seconds) / workers
        if seconds <= timing().suggested_seconds:
            found = weight
            ladder.passed(2 if ladder.top == top else 0.5)
        else:
            ladder.failed()
            ladder.top = weight - ladder.unit
    return found


def verdict(w_end: int, seconds: float, workers: int) -> str:
    threads = "1 thread" if workers == 1 else f"{workers} threads"
    return f"counting up to weight {w_end} would take {in_words(seconds)} on {threads}"


def suggestion(weight: int | None) -> str:
    if weight is None:
        return "no weight at which a word could lie is in reach within minutes"
    return Message(Option("w_end", weight), " is in reach, in about a minute or less")


def cleared(segments: Segments, weight: int) -> str:
    word = "nonzero word" if segments.outside is None else "word outside the subcode"
    return f"there is no {word} up to weight {weight}"


def ensemble_distance(form: Form) -> int:
    """A guess at d_min from below: that of the form's rows under a random pre-transform.

    The mean number of words up to weight w is at most exp(t w) times their mean sum of exp(-t W).
    For a code with no structure, this comes to a little less than the Gilbert-Varshamov distance.
    """
    import numpy as np

    # The coset enumerator's recursion, on logarithms of its values: by tilt, node and position.
    tilts, copies = np.array([0, *np.geomspace(0.01, 10, 30)]), np.array(form.copies)
    one = np.where(copies == SHORTENED, -np.inf, -np.outer(tilts, copies))[:, None]
    zero = np.zeros_like(one)
    while one.shape[2] > 1:
        (a0, b0), (a1, b1) = np.split(zero, 2, axis=2), np.split(one, 2, axis=2)
        halves = (
            (np.logaddexp(a0 + b0, a1 + b1), a0 + b0),
            (np.logaddexp(a0 + b1, a1 + b0), a1 + b1),
        )
        zero, one = (np.stack(each, 2).reshape(len(tilts), -1, a0.shape[2]) for each in halves)
    sums = one[:, form.pivots[::-1], 0]  # of which that at t = 0 is the size of the row's coset
    means = sums[1:] - sums[0] + np.log(2) * np.arange(form.dimension)
    return int(max(-np.logaddexp.reduce(means, axis=1) / tilts[1:]))


def refusal_if_hopeless(
    segments: Segments, w_end: int, step: Step, workers: int, reached: int | None = None
) -> str | None:
    """`reached` is the weight up to which a search for the minimum distance found no word."""
    if (seconds := hopeless_seconds(step, workers)) is None:
        return None
    if reached is None:
        advice = suggestion(weight_in_reach(segments, w_end, workers))
    else:
        advice = cleared(segments, reached)
    return Message(f"out of reach: {verdict(w_end, seconds, workers)}; ", advice)
