"""Saying early that a point of a simulation would take days.

A point with no errors yet proves only that it is slow. How slow is estimated by the survey of
rare-event sampling, and where that takes too long, from the error rate of SC decoding.
"""

from __future__ import annotations

import math
import time
import warnings
from functools import cached_property
from typing import TYPE_CHECKING

from .._channel import Channel
from .._codes.code import structure_of
from .._codes.construction.reliability import bit_error_rates
from .._run.cutoff import cut_off_after
from .._run.durations import in_words
from .._run.errors import OutOfReachError
from .._run.timing import YEAR, timing
from .._support.messages import Message, Option
from .point import FEW_ERRORS, Point
from .simulation import Simulation
from .turns import Estimator

if TYPE_CHECKING:
    from .rare.survey import Survey

DAY = 86400.0
SURVEY_CELLS = 1 << 13  # of mother length times list size; a shorter list only makes more errors
LEAST_RATE = 1e-18  # of a survey, since no computer could count that
SURVEY_MARGIN = 3
SC_MARGIN = 10  # for the Gaussian approximation, and for min-sum


class Outlook:
    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation
        self._code, self._options = simulation.code, simulation.options
        self._has_looked = False
        self._warned: list[Estimator] = []

    def check(self, latest: Estimator) -> None:
        """Call after each round. Only the first look refuses: later, much would be lost."""
        now = time.perf_counter()
        if (
            now < self._options.start + timing().first_look_seconds
            or self._options.deadline - now < DAY
        ):
            return
        may_refuse = not self._has_looked and self._options.time_limit is None
        estimators = [latest] if self._has_looked else self._simulation.estimators
        self._has_looked = True
        for each in estimators:
            if each not in self._warned and (seconds := self._seconds(each)) > DAY:
                self._warned.append(each)
                self._simulation.runner.restart_progress()
                _report(each, seconds, may_refuse and seconds > timing().hopeless_seconds)

    def _seconds(self, point: Estimator) -> float:
        if isinstance(point, Point):
            by_frames = point.goal.frames_after(point.tally) * point.seconds_per_frame
            lacks_rate = point.tally.errors < FEW_ERRORS and point.expected_fer == math.inf
            if lacks_rate and point.goal.errors and by_frames > DAY:
                point.expected_fer = self.expected_fer(point.channel)
                self._simulation.runner.restart_progress()
        return point.seconds_to_go()

    def expected_fer(self, channel: Channel) -> float:
        """It errs on the high side, so that a point is seldom quicker than was said."""
        forms = structure_of(self._code).segments
        by_sc = sum(bit_error_rates(each.copies, channel)[each.pivots].sum() for each in forms)
        surveyed = sum(max(each.rough(channel.amplitude), LEAST_RATE) for each in self._surveys)
        return min(SC_MARGIN * float(by_sc), SURVEY_MARGIN * surveyed if self._surveys else 1, 1)

    @cached_property
    def _surveys(self) -> list[Survey]:
        from .rare.sampler import Task

        code, decoder = self._code, self._simulation.decoder
        longest = max(SURVEY_CELLS // code.mother_length, 1)
        task = Task.of(code, decoder._replace(list_size=min(decoder.list_size, longest)), 0, 1)
        top = max(p.channel.amplitude for p in self._simulation.estimators if isinstance(p, Point))
        with cut_off_after(time.perf_counter() + timing().survey_seconds):
            return task.surveys(top, LEAST_RATE)
        return []


def _report(point: Estimator, seconds: float, refuses: bool) -> None:
    words = "a million years" if seconds > 1e6 * YEAR else in_words(seconds)
    limit = Option("time_limit", "SECONDS")
    if isinstance(point, Point):
        frames, errors = point.tally[:2]
        words += " or more" if errors < FEW_ERRORS else ""
        message = Message(
            f"the point at {point.channel.ebn0_db:g} dB would take {words}, "
            f"as a rough estimate; it has {errors} errors in {frames} frames so far. To sample "
            "rare errors instead, give ",
            Option("precision", 0.2),
            f". To stop it sooner, give {'a lower ' * bool(point.goal.frames)}",
            Option("frames", "COUNT"),
            " or ",
            limit,
        )
    else:
        advice = Message("give a wider ", Option("precision"), " or ", limit)
        message = Message(f"sampling would take {words}, as a rough estimate: ", advice)
    if refuses:
        raise OutOfReachError(
            Message("out of reach: ", message, "; to insist, ", Option("time_limit", math.inf))
        )
    warnings.warn(message, stacklevel=6)
