"""A count that climbs the ladder, to find the minimum distance or to use a time limit well.

Where the time grows fast with the weight, all earlier steps together cost less than the last. Where
it does not, the stride grows. A leap might land on a weight that takes for ever, so it gets a few
times the last step's time and fails if that is not enough.
"""

from __future__ import annotations

import math
import time
from typing import NamedTuple

from .._run.cutoff import cut_off_after
from .count import Count, Reached
from .ladder import Ladder
from .reach import HEAVY_WEIGHT


class Schedule(NamedTuple):
    noise: float  # shorter times say nothing about growth
    growth: float  # of the time from step to step, which the stride aims for
    allowance: float  # of a leap, times the last step


# Under a time limit each finished step may be the result. In a search for the minimum distance
# only the last one counts, and one that goes too far is cut short by the words that it finds.
SECURING = Schedule(0.005, 2.4, 4)
SEEKING = Schedule(0.0003, 4, 25)
FIRST_TRY_SECONDS = 0.05
SAMPLE_SECONDS = 0.2
DOUBT = 2.5  # how far off an estimate may well be; a vain try costs about one step of the ladder


def ladder_of(count: Count) -> Ladder:
    """From where the count is. Below the ladder it has no nonzero word."""
    ladder = Ladder(count.segments.forms, count.top, count.reached.w_end)
    if count.reached.w_end < ladder.reached:
        count.reached = Reached(ladder.reached, count.segments.zero_word)
    if resumed := [weight for weight in count.steps if ladder.reached < weight < ladder.top]:
        ladder.aim_at(min(resumed))
    return ladder


def climb(count: Count, ladder: Ladder, schedule: Schedule, until: float) -> None:
    """Until the count has its answer, or a try ends after `until`."""
    start = time.perf_counter()
    for weight in ladder:
        if count.has_answer():
            return
        last_seconds = max(count.reached.seconds, schedule.noise)
        give_up = math.inf
        if ladder.is_leap:
            if weight == count.lightest < count.top:  # most likely the last step: worth more
                last_seconds = max(last_seconds, (time.perf_counter() - start) / 2)
            spent = count.steps[weight].seconds if weight in count.steps else 0.0
            give_up = time.perf_counter() + schedule.allowance * last_seconds - spent
        is_dropped = give_up < until and weight != count.w_end
        try:
            finished = count.count_to(weight, min(until, give_up), is_leap=is_dropped)
        except MemoryError:
            if not ladder.is_leap:
                raise
            finished, give_up = False, -math.inf
        if finished:
            growth = max(count.reached.seconds / last_seconds, 1.01)
            ladder.passed(min(math.log(schedule.growth) / math.log(growth), 2))
        elif count.lightest >= weight and give_up < until:
            ladder.failed()
        ladder.top = count.lightest
        # Straight to a known word, if that is two strides away. Further leaps to it were slower
        # on DCI codes: it is often not the lightest, and the count finds that out only late.
        if finished and count.top > count.lightest <= 2 * ladder.weight - ladder.reached:
            ladder.aim_at(count.lightest)
        if time.perf_counter() >= until:
            return


def count_to_first_word(count: Count, deadline: float) -> None:
    """Count until a nonzero word is found, the weight reaches the length or `deadline` passes."""
    ladder = ladder_of(count)
    with cut_off_after(deadline):
        climb(count, ladder, SEEKING, deadline)


def count_in_time(count: Count, deadline: float) -> None:
    """Count up to the top, or to the largest weight that can be finished by `deadline`."""

    def left() -> float:
        return max(0.0, deadline - time.perf_counter())

    top = count.top
    first_try = min(FIRST_TRY_SECONDS, left() / 8) if top <= HEAVY_WEIGHT else 0.0
    with cut_off_after(deadline):
        if count.count_to(top, time.perf_counter() + first_try):
            return
    ladder = ladder_of(count)
    with cut_off_after(deadline):
        needed = count.seconds_to_top(min(FIRST_TRY_SECONDS, left() / 50)) if left() else math.inf
        if needed < DOUBT * left():
            # It may fit. First secure some low weights, in case it does not.
            climb(count, ladder, SECURING, time.perf_counter() + min(needed, left()) / 8)
        while needed < DOUBT * left():
            turn = max(left() / 4, min(left(), SAMPLE_SECONDS))
            if count.count_to(top, time.perf_counter() + turn):
                return
            needed = count.seconds_to_top(min(SAMPLE_SECONDS, turn / 20))
        if left():
            climb(count, ladder, SECURING, deadline)
