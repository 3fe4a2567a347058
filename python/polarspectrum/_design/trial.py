"""The finalists of a search before the real decoder: a race, and then a measurement."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from .._codes.code import Code
from .._rates.decoder import Decoder as ListDecoder
from .._rates.point import Goal
from .._rates.result import COUNTS, ErrorRates
from .._rates.simulation import Simulation
from .._run.options import Options
from .caveats import FEW_ERRORS
from .criterion import Score
from .model import Decoder

MODEL_ERRORS = 60  # the model tells two codes apart about as well as this many errors of each
SURE_DEVIATIONS = 2.0
FIRST_HEAT_ERRORS = 100
MEASURED_ERRORS = 400
OPEN_ENDED = 10  # times as many errors, when the time limit is what ends the work
FIXED_WORK = 4e9  # about the nanoseconds of a race or a measurement, when it is not


@dataclass(eq=False)
class Contender:
    code: Code
    estimate: float
    score: Score | None  # with the counts so far
    sc_error_rate: float | None = None
    errors: int = 0
    frames: int = 0
    is_rough: bool = False  # of the estimate


class Referee:
    """With fixed work the time limit only cuts a simulation, which `is_cut` then says."""

    def __init__(
        self, decoder: Decoder, options: Options, is_fixed: bool, show: Callable[[], None]
    ) -> None:
        self.decoder = decoder
        self._options, self._is_fixed, self._show = options, is_fixed, show
        self.is_cut = False

    def race(self, field: list[Contender], start: Contender | None, until: float) -> None:
        """Sort `field`, best first. Each heat has its own noise, and drops the worse half.

        The `start` of a search runs in every heat.
        """
        heats, running = max((len(field) - 1).bit_length(), 1), len(field)
        for heat in range(heats if len(field) > 1 or start else 0):
            if time.perf_counter() >= until:
                self.is_cut = True
                return
            runners = [*field[:running], *([start] if start else [])]
            end = time.perf_counter() + (until - time.perf_counter()) / (heats - heat)
            errors = FIRST_HEAT_ERRORS * 2**heat * self._scale
            goal = Goal(errors, self._frames(field[0].code, heats * len(runners)))
            for place, each in enumerate(runners):
                rates = self._run(each.code, goal, heat + 1, end, 1 / (len(runners) - place))
                each.errors += int(rates.errors[0])
                each.frames += int(rates.frames[0])
                # The others get the first one's frames, unless they are much worse.
                goal = goal if place else Goal(3 * errors, max(int(rates.frames[0]), 1))
            field[:running] = _by_likely_rate(field[:running])
            running = max(-(-running // 2), min(running, 2))

    def measure(
        self, codes: Sequence[Code], shares: Sequence[float], until: float
    ) -> list[ErrorRates]:
        """On noise that took no part in any choice, so that no figure is flattered."""
        results = []
        for place, (code, share) in enumerate(zip(codes, shares, strict=True)):
            goal = Goal(MEASURED_ERRORS * self._scale, self._frames(code, sum(shares) / share))
            results.append(self._run(code, goal, 0, until, share / sum(shares[place:])))
        return results

    @property
    def _scale(self) -> int:
        return 1 if self._is_fixed else OPEN_ENDED

    def _frames(self, code: Code, parts: float) -> int | None:
        if not self._is_fixed and math.isfinite(self._options.deadline):
            return None
        size, paths = code.mother_length, min(self.decoder.list_size, 1 << code.dimension)
        return max(int(FIXED_WORK / parts / (size * (1 + paths * size / 4096))), 1)

    def _run(self, code: Code, goal: Goal, heat: int, until: float, share: float) -> ErrorRates:
        _, _, list_size, ebn0_db, seed = self.decoder
        noise = (seed + (heat << 120)) % (1 << 128)
        if (left := until - time.perf_counter()) <= 0:  # even to set up a long code takes a while
            self.is_cut = True
            wanted: dict[str, Any] = {
                "requested_errors": goal.errors,
                "requested_frames": goal.frames,
            }
            counts: dict[str, Any] = {name: [0] for name in COUNTS}
            return ErrorRates(code, list_size, noise, [ebn0_db], **counts, **wanted)
        seconds = max(left * share, 1e-3)
        options = Options(self._options.threads, None, self._options.executor, seconds, False)
        with Simulation(
            code, [ebn0_db], ListDecoder(list_size), goal, noise, options
        ) as simulation:
            for _ in simulation.rounds():
                self._show()
        rates = simulation.result()
        self.is_cut |= not rates.is_finished[0]
        return rates


def is_surely_better(challenger: Contender, start: Contender) -> bool:
    """By the race; or where even the start made too few errors, clearly by the model."""
    if not challenger.frames or not start.frames:
        return False
    gain = start.errors / start.frames - challenger.errors / challenger.frames
    if start.errors < FEW_ERRORS:
        return gain >= 0 and 2 * challenger.estimate < start.estimate
    pooled = (start.errors + challenger.errors) / (start.frames + challenger.frames)
    return gain > SURE_DEVIATIONS * math.sqrt(pooled * (1 / start.frames + 1 / challenger.frames))


def _by_likely_rate(field: list[Contender]) -> list[Contender]:
    """The race's errors, drawn towards the model's, less the bias that all estimates share."""
    expected = sum(each.frames * each.estimate for each in field)
    bias = (sum(each.errors for each in field) + 1) / (expected + 1)

    def likely_rate(each: Contender) -> float:
        prior = bias * each.estimate
        return prior * (each.errors + MODEL_ERRORS) / (each.frames * prior + MODEL_ERRORS)

    return sorted(field, key=likely_rate)
