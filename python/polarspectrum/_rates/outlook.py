"""Saying early that a point of a simulation would take days.

A point with no errors yet proves only that it is slow. How slow is estimated from brief simulations
at lower Eb/N0, from the words of minimum weight, and from the error rate of SC decoding.
"""

from __future__ import annotations

import math
import time
import warnings
from functools import cached_property

from .._channel import Channel
from .._codes.code import structure_of
from .._codes.construction.reliability import bit_error_rates
from .._counts.spectrum import minimum_distance
from .._run.durations import in_words
from .._run.errors import OutOfReachError
from .._run.options import Options
from .._run.timing import YEAR, timing
from .._support.messages import Message, Option
from .bounds import log_bound
from .point import FEW_ERRORS, Goal, Point
from .simulation import Simulation

DAY = 86400.0
PILOT_RANGE_DB = (-5.0, 20.0)
PILOTS = 8
PILOT_ERRORS = 30
PILOT_POSITIONS = 1 << 24  # frames times mother length: about what one thread sends in a pilot
PILOT_CELLS = 1 << 13  # of mother length times list size, so that pilots see enough frames
SC_MARGIN = 10  # for the Gaussian approximation, and for min-sum


class Outlook:
    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation
        self._code, self._options = simulation.code, simulation.options
        self._has_looked = False
        self._warned: set[Channel] = set()

    def check(self, latest: Point) -> None:
        """Call after each round. Only the first look refuses: later, much would be lost."""
        now = time.perf_counter()
        if (
            now < self._options.start + timing().first_look_seconds
            or self._options.deadline - now < DAY
        ):
            return
        may_refuse = not self._has_looked and self._options.time_limit is None
        points = [latest] if self._has_looked else self._simulation.points
        self._has_looked = True
        for point in points:
            if point.channel not in self._warned and (seconds := self._seconds(point)) > DAY:
                self._warned.add(point.channel)
                self._simulation.runner.restart_progress()
                _report(point, seconds, may_refuse and seconds > timing().hopeless_seconds)

    def _seconds(self, point: Point) -> float:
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
        fer = min(SC_MARGIN * float(by_sc), 1)
        if self._slope is not None:
            snr, log, slope = self._slope
            by_slope = log + slope * (channel.ebn0 - snr)
            by_words = log_bound(self._lightest_words, channel)
            fer = min(fer, math.exp(min(max(by_slope, by_words), 0)))
        return fer

    @cached_property
    def _lightest_words(self) -> dict[int, int]:
        """They set the error floor, which the pilots are too brief to see."""
        seconds = 5 * timing().pilot_seconds
        return minimum_distance(self._code, time_limit=seconds, progress=False).counts

    @cached_property
    def _slope(self) -> tuple[float, float, float] | None:
        """The last pilot, and how steeply the curve falls towards it."""
        measured = self._pilots()
        top, top_log = max(measured, default=(0.0, 0.0))
        earlier = [(snr, log) for snr, log in measured if log > top_log + 1]
        if not earlier:
            return None
        snr, log = max(earlier)
        return top, top_log, (top_log - log) / (top - snr)

    def _pilots(self) -> list[tuple[float, float]]:
        """Eb/N0 as a ratio and the log of the error rate, up to where errors get hard to find."""
        code, decoder = self._code, self._simulation.decoder
        longest = max(PILOT_CELLS // code.mother_length, 1)
        decoder = decoder._replace(list_size=min(decoder.list_size, longest))
        goal = Goal(PILOT_ERRORS, PILOT_POSITIONS // code.mother_length)
        threads = self._options.threads if self._options.executor is None else None
        (low, high), measured = PILOT_RANGE_DB, []
        for _ in range(PILOTS):
            middle = (low + high) / 2
            options = Options(threads, time_limit=timing().pilot_seconds, progress=False)
            pilot = Simulation(code, [middle], decoder, goal, 0, options)
            pilot.run()
            frames, errors = pilot.points[0].tally[:2]
            if errors >= FEW_ERRORS:
                measured.append((pilot.points[0].channel.ebn0, math.log(errors / frames)))
            is_easy = errors >= PILOT_ERRORS / 3 or 10 * errors > frames
            low, high = (middle, high) if is_easy else (low, middle)
        return measured


def _report(point: Point, seconds: float, refuses: bool) -> None:
    frames, errors = point.tally[:2]
    words = "a million years" if seconds > 1e6 * YEAR else in_words(seconds)
    words += " or more" if errors < FEW_ERRORS else ""
    message = Message(
        f"the point at {point.channel.ebn0_db:g} dB would take {words}, "
        f"as a rough estimate; it has {errors} errors in {frames} frames so far. To stop it "
        f"sooner, give {'a lower ' * bool(point.goal.frames)}",
        Option("frames", "COUNT"),
        " or ",
        Option("time_limit", "SECONDS"),
    )
    if refuses:
        raise OutOfReachError(
            Message("out of reach: ", message, "; to insist, ", Option("time_limit", math.inf))
        )
    warnings.warn(message, stacklevel=6)
