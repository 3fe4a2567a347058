"""The finalists of a search before the real decoder: a race, and then a measurement."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._codes.code import Code
from ..._rates.point import Goal
from ..._rates.result import COUNTS, ErrorRates
from ..._rates.simulation import Simulation
from ..._run.options import Options
from ..caveats import FEW_ERRORS
from ..scores.model import Model
from .judge import Entry
from .loop import Search

SURE_DEVIATIONS = 2.0
FIRST_HEAT_ERRORS = 100
MEASURED_ERRORS = 400  # for an interval of 10% to either side
OPEN_ENDED = 10  # times as many errors, when the time limit is what ends the work


@dataclass(eq=False)
class Contender:
    code: Code
    estimate: float
    errors: int = 0
    frames: int = 0
    entry: Entry | None = None
    is_rough: bool = False  # of the estimate


def race(search: Search, model: Model, field: list[Contender], start: Contender | None) -> None:
    """Sort `field`, best first. Each heat has its own noise, and drops the worse half.

    The `start` of a search runs in every heat.
    """
    until, running = search.moment(search.settings.raced), len(field)
    heats = max((running - 1).bit_length(), bool(field and start))
    for heat in range(heats if field else 0):
        if (now := time.perf_counter()) >= until:
            search.is_cut = True
            return
        entrants = [*field[:running], *([start] if start else [])]
        end = now + (until - now) / (heats - heat)
        goal = _goal(search, model, field[0].code, FIRST_HEAT_ERRORS << heat, heats * len(entrants))
        for place, each in enumerate(entrants):
            rates = _run(search, model, each.code, goal, heat + 1, end, 1 / (len(entrants) - place))
            each.errors += int(rates.errors[0])
            each.frames += int(rates.frames[0])
            if not place and goal.errors:  # the others get its frames, unless they are much worse
                goal = Goal(3 * goal.errors, max(int(rates.frames[0]), 1))
        field[:running] = _by_likely_rate(field[:running], search.settings.model_errors)
        running = max(-(-running // 2), min(running, 2))


def measure(
    search: Search, model: Model, codes: Sequence[Code], shares: Sequence[float], until: float
) -> list[ErrorRates]:
    """On noise that took no part in any choice, so that no figure is flattered."""
    results = []
    for place, (code, share) in enumerate(zip(codes, shares, strict=True)):
        goal = _goal(search, model, code, MEASURED_ERRORS, sum(shares) / share)
        results.append(_run(search, model, code, goal, 0, until, share / sum(shares[place:])))
    return results


def noise_seed(seed: int, heat: int) -> int:
    """The measurement, as heat 0, has the user's own."""
    return (seed + (heat << 120)) % (1 << 128)


def is_surely_better(challenger: Contender, start: Contender) -> bool:
    """By the race; or where even the start made too few errors, clearly by the model."""
    if not challenger.frames or not start.frames:
        return False
    gain = start.errors / start.frames - challenger.errors / challenger.frames
    if start.errors < FEW_ERRORS:
        return gain >= 0 and 2 * challenger.estimate < start.estimate
    pooled = (start.errors + challenger.errors) / (start.frames + challenger.frames)
    return gain > SURE_DEVIATIONS * math.sqrt(pooled * (1 / start.frames + 1 / challenger.frames))


def _goal(search: Search, model: Model, code: Code, errors: int, parts: float) -> Goal:
    """With `tries` it is one of so many `parts` of a fixed work, which the time limit only cuts."""
    if search.tries == math.inf:
        errors *= OPEN_ENDED
        if math.isfinite(search.options.deadline):
            return Goal(errors, None)
    size, paths = code.mother_length, min(model.decoder.list_size, 1 << code.dimension)
    frames = search.settings.simulation_work / parts / (size * (1 + paths * size / 4096))
    return Goal(errors, max(int(frames), 1))


def _run(
    search: Search, model: Model, code: Code, goal: Goal, heat: int, until: float, share: float
) -> ErrorRates:
    noise, point = noise_seed(model.seed, heat), [model.channel.ebn0_db]
    if (left := until - time.perf_counter()) <= 0:  # even to set up a long code takes a while
        search.is_cut = True
        nothing: dict[str, Any] = {name: [0] for name in COUNTS}
        nothing |= {"requested_errors": goal.errors, "requested_frames": goal.frames}
        return ErrorRates(code, model.decoder.list_size, noise, point, **nothing)
    seconds = max(left * share, 1e-3)
    options = Options(search.options.threads, None, search.options.executor, seconds, False)
    simulation = Simulation(code, point, model.decoder, goal, noise, options)
    rates = simulation.run(lambda _: search.show("racing" if heat else "measuring"))
    search.is_cut |= not rates.is_finished[0]
    return rates


def _by_likely_rate(field: list[Contender], model_errors: int) -> list[Contender]:
    """The race's errors, drawn towards the model's, less the bias that all estimates share."""
    expected = sum(each.frames * each.estimate for each in field)
    bias = (sum(each.errors for each in field) + 1) / (expected + 1)

    def likely_rate(each: Contender) -> float:
        prior = bias * each.estimate
        return prior * (each.errors + model_errors) / (each.frames * prior + model_errors)

    return sorted(field, key=likely_rate)
