"""Saying early that a point of a simulation would take days.

A point with no errors yet proves only that it is slow. How slow is estimated from brief simulations
at lower Eb/N0, and from the words of minimum weight.
"""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable
from functools import cached_property

from .._counts.spectrum import minimum_distance
from .._run.durations import HOPELESS_SECONDS, in_words
from .._run.errors import OutOfReachError
from .._run.options import Options
from .bounds import log_bound
from .point import FEW_ERRORS, Goal, Point
from .simulation import Simulation

DAY = 86400.0
FIRST_LOOK_SECONDS = 2.0
PILOT_RANGE_DB = (-5.0, 20.0)
PILOTS = 8
PILOT_SECONDS = 0.1
PILOT_ERRORS = 30
COUNT_SECONDS = 0.5


class Outlook:
    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation
        self._options = simulation.options
        self._has_looked = False
        self._warned: set[float] = set()

    def check(self, latest: Point) -> None:
        """Call after each round. Only the first look refuses: later, much would be lost."""
        now = time.monotonic()
        if now < self._options.start + FIRST_LOOK_SECONDS or self._options.deadline - now < DAY:
            return
        may_refuse = not self._has_looked and self._options.time_limit is None
        points = [latest] if self._has_looked else self._simulation.points
        self._has_looked = True
        for point in points:
            if point.ebn0_db not in self._warned and (seconds := self._seconds(point)) > DAY:
                self._warned.add(point.ebn0_db)
                _report(point, seconds, may_refuse and seconds > HOPELESS_SECONDS)

    def _seconds(self, point: Point) -> float:
        by_frames = point.goal.frames_after(point.tally) * point.seconds_per_frame
        if point.tally.errors < FEW_ERRORS and point.goal.errors and by_frames > DAY:
            point.expected_fer = self._fer(point.ebn0_db)
        return point.seconds_to_go()

    @cached_property
    def _fer(self) -> Callable[[float], float]:
        """The larger of two estimates. Each errs on the high side where it is the larger."""
        measured = self._pilots()
        top, top_log = max(measured, default=(0.0, 0.0))
        earlier = [(snr, log) for snr, log in measured if log > top_log + 1]
        if not earlier:
            return lambda _: math.inf
        snr, log = max(earlier)
        slope = (top_log - log) / (top - snr)
        code = self._simulation.code
        counts = minimum_distance(code, time_limit=COUNT_SECONDS, progress=False).counts

        def fer(ebn0_db: float) -> float:
            by_slope = top_log + slope * (math.pow(10, ebn0_db / 10) - top)
            by_words = log_bound(counts, code.dimension / code.length, ebn0_db)
            return math.exp(min(max(by_slope, by_words), 0))

        return fer

    def _pilots(self) -> list[tuple[float, float]]:
        """Eb/N0 as a ratio and the log of the error rate, up to where errors get hard to find."""
        code, list_size = self._simulation.code, self._simulation.list_size
        threads = self._options.threads if self._options.executor is None else None
        (low, high), measured = PILOT_RANGE_DB, []
        for _ in range(PILOTS):
            middle = (low + high) / 2
            options = Options(threads, time_limit=PILOT_SECONDS, progress=False)
            with Simulation(code, [middle], list_size, Goal(PILOT_ERRORS, None), 0, options) as run:
                for _ in run.rounds():
                    pass
            frames, errors = run.points[0].tally[:2]
            if errors >= FEW_ERRORS:
                measured.append((math.pow(10, middle / 10), math.log(errors / frames)))
            is_easy = errors >= PILOT_ERRORS / 3 or 10 * errors > frames
            low, high = (middle, high) if is_easy else (low, middle)
        return measured


def _report(point: Point, seconds: float, refuses: bool) -> None:
    frames, errors = point.tally[:2]
    words = "more than a million years" if seconds > 1e6 * HOPELESS_SECONDS else in_words(seconds)
    message = (
        f"the point at {point.ebn0_db:g} dB would take {words}, as a rough estimate; it has "
        f"{errors} errors in {frames} frames so far. Give frames=COUNT or time_limit=SECONDS to "
        "stop it sooner"
    )
    if refuses:
        raise OutOfReachError(f"out of reach: {message}, or time_limit=inf to insist")
    warnings.warn(message, stacklevel=5)
