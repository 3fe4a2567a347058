"""Raising the weight step by step, to find the minimum distance or to use a time limit well.

Where the time grows fast with the weight, all earlier steps together cost less than the last. Where
it does not, the stride grows. A stride above the least is a leap: it might land on a weight that
takes for ever, so it gets a few times the last step's time and is halved if that is not enough.
"""

from __future__ import annotations

import math
import time
from typing import NamedTuple

from .._run.cutoff import cut_off_after
from .count import Count, Reached
from .list_count import ListCount
from .reach import HEAVY_WEIGHT


class Gait(NamedTuple):
    noise: float  # shorter times say nothing about growth
    growth: float  # of the time from step to step, which the stride aims for
    allowance: float  # of a leap, times the last step


# Under a time limit each finished step may be the result. In a search for the minimum distance
# only the last one counts, and one that goes too far is cut short by the words that it finds.
SECURING = Gait(0.005, 2.4, 4)
SEEKING = Gait(0.0003, 4, 25)
FIRST_TRY_SECONDS = 0.05
SAMPLE_SECONDS = 0.2
DOUBT = 2.5  # how far off an estimate may well be; a vain try costs about one step of the ladder


class Ladder:
    def __init__(self, count: Count | ListCount, top: int, gait: Gait) -> None:
        self._gait = gait
        self._count = count
        self._top = top
        self._unit = self._stride = count.segments.weight_step
        self._has_slipped = False
        below_floor = max(0, min(top, count.segments.distance_floor()) - 1)
        if count.reached.w_end < below_floor:
            count.reached = Reached(below_floor, {0: 1})
        if resumed := [weight for weight in count.steps if count.reached.w_end < weight < top]:
            self._stride = min(resumed) - self._base()

    def climb(self, until: float) -> None:
        """Try for one more step."""
        count = self._count
        last_seconds = max(count.reached.seconds, self._gait.noise)
        weight = self._base() + self._stride
        if weight + self._unit > self._top:
            weight = self._top
        is_leap = weight - self._base() >= 2 * self._unit and self._stride > self._unit
        give_up = math.inf
        if is_leap:
            spent = count.steps[weight].seconds if weight in count.steps else 0.0
            give_up = time.perf_counter() + self._gait.allowance * last_seconds - spent
        is_dropped = give_up < until and (weight < self._top or self._gait is SEEKING)
        try:
            finished = count.count_to(weight, min(until, give_up), is_leap=is_dropped)
        except MemoryError:
            if not is_leap:
                raise
            finished, give_up = False, -math.inf
        if finished:
            self._adapt(count.reached.seconds / last_seconds)
        elif count.lightest is not None and count.lightest < weight:
            self._top = count.lightest
            self._stride = max(self._stride, self._top - self._base())
        elif give_up < until:
            self._stride = max(1, (weight - self._base()) // (2 * self._unit)) * self._unit
            self._has_slipped = True

    def _base(self) -> int:
        return self._count.reached.w_end // self._unit * self._unit

    def _adapt(self, growth: float) -> None:
        most = 1 if self._has_slipped else 2
        factor = min(math.log(self._gait.growth) / math.log(max(growth, 1.01)), most)
        self._stride = max(1, round(factor * self._stride / self._unit)) * self._unit
        self._has_slipped = False


def count_in_time(count: Count | ListCount, w_end: int, deadline: float) -> None:
    """Count up to `w_end`, or to the largest weight that can be finished by `deadline`."""
    now = time.perf_counter()
    first_try = (
        min(FIRST_TRY_SECONDS, max(0.0, deadline - now) / 8) if w_end <= HEAVY_WEIGHT else 0.0
    )
    with cut_off_after(deadline):
        if count.count_to(w_end, now + first_try):
            return
    ladder = Ladder(count, w_end, SECURING)
    with cut_off_after(deadline):
        _climb_in_time(count, ladder, w_end, deadline)


def _climb_in_time(count: Count | ListCount, ladder: Ladder, w_end: int, deadline: float) -> None:
    def has_work(until: float) -> bool:
        return count.reached.w_end < w_end and time.perf_counter() < until

    def left() -> float:
        return max(0.0, deadline - time.perf_counter())

    if isinstance(count, Count) and w_end in count.steps and has_work(deadline):
        needed = count.seconds_to(w_end, min(FIRST_TRY_SECONDS, left() / 50))
        if needed < DOUBT * left():
            # It may fit. First secure some low weights, in case it does not.
            secured_by = time.perf_counter() + min(needed, left()) / 8
            while has_work(secured_by):
                ladder.climb(secured_by)
            while has_work(deadline) and needed < DOUBT * left():
                turn = max(left() / 4, min(left(), SAMPLE_SECONDS))
                if not count.count_to(w_end, time.perf_counter() + turn):
                    needed = count.seconds_to(w_end, min(SAMPLE_SECONDS, turn / 20))
    while has_work(deadline):
        ladder.climb(deadline)


def count_to_first_word(count: Count | ListCount, length: int, deadline: float) -> None:
    """Count until a nonzero word is found, the weight reaches `length` or `deadline` passes."""
    ladder = Ladder(count, length, SEEKING)
    with cut_off_after(deadline):
        while len(count.reached.counts) < 2 and count.reached.w_end < length:
            ladder.climb(deadline)
            if time.perf_counter() >= deadline:
                return
