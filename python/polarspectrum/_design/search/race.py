"""The finalists of a search before the real decoder: a race, and then a measurement."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._codes.code import Code
from ..._rates.decoder import Decoder
from ..._rates.point import Goal
from ..._rates.required_result import RequiredSnr
from ..._rates.result import COUNTS, ErrorRates
from ..._rates.simulation import Simulation
from ..._run.options import Options
from ..caveats import FEW_ERRORS, has_interval
from ..scores.decoded import frames_for
from ..scores.model import Model
from .judge import Entry
from .loop import Search

SURE_DEVIATIONS = 2.0
FIRST_HEAT_ERRORS = 100
MEASURED_ERRORS = 400  # for an interval of 10% to either side
DEVIATIONS = 1.96  # of a 95% interval
CROSSING_DB = 0.05
CROSSING_RATES = (1e-20, 0.25)
OPEN_ENDED = 10  # times as many errors, when the time limit is what ends the work


@dataclass(eq=False)
class Contender:
    code: Code
    decoder: Decoder
    estimate: float
    errors: float = 0  # or as many as would be as precise as its rare-event estimates
    frames: float = 0
    entry: Entry | None = None
    is_rough: bool = False  # of the estimate


def race(search: Search, model: Model, field: list[Contender], start: Contender | None) -> None:
    """Sort `field`, best first. Each heat has its own noise, and drops the worse half.

    The `start` of a search runs in every heat.
    """
    until, running = search.moment(search.settings.raced), len(field)
    if search.is_deep:
        running = min(running, search.settings.deep_finalists)
    heats = max((running - 1).bit_length(), bool(field and start))
    for heat in range(heats if field else 0):
        if (now := time.perf_counter()) >= until:
            search.is_cut = True
            return
        entrants = [*field[:running], *([start] if start else [])]
        end = now + (until - now) / (heats - heat)
        goal = _goal(search, model, field[0].code, FIRST_HEAT_ERRORS << heat, heats * len(entrants))
        for place, each in enumerate(entrants):
            rates = _run(search, model, each, goal, heat + 1, end, 1 / (len(entrants) - place))
            errors, frames = evidence(rates)
            each.errors, each.frames = each.errors + errors, each.frames + frames
            # The others get its frames, unless they are much worse.
            if not place and goal.errors and not search.is_deep:
                goal = Goal(3 * goal.errors, max(int(rates.frames[0]), 1))
        field[:running] = _by_likely_rate(field[:running], search.settings.model_errors)
        running = max(-(-running // 2), min(running, 2))


def measure(
    search: Search, model: Model, listed: Sequence[Contender], shares: Sequence[float], until: float
) -> list[ErrorRates]:
    """On noise that took no part in any choice, so that no figure is flattered."""
    results = []
    for place, (each, share) in enumerate(zip(listed, shares, strict=True)):
        errors = (
            MEASURED_ERRORS if share == max(shares) or not search.is_deep else FIRST_HEAT_ERRORS
        )
        goal = _goal(search, model, each.code, errors, sum(shares) / share)
        results.append(_run(search, model, each, goal, 0, until, share / sum(shares[place:])))
    return results


def crossing_of(
    search: Search, model: Model, contender: Contender, fer: float, until: float
) -> tuple[RequiredSnr, float] | None:
    """Where it has this rate, and how much the rate's logarithm falls in 1 dB, if time allows."""
    from ..._rates.rare.crossing import Crossing  # imports NumPy

    if not CROSSING_RATES[0] <= fer <= CROSSING_RATES[1]:
        return None
    if (left := until - time.perf_counter()) <= 0:
        search.is_cut = True
        return None
    tolerance = CROSSING_DB / (2 if _fills_time(search) and not search.is_deep else 1)
    noise, options = noise_seed(model.seed, 0), _options(search, left)
    crossing = Crossing(contender.code, contender.decoder, noise, fer, tolerance, options)
    found = crossing.run()
    search.is_cut |= found.stopped_early
    if not math.isfinite(found.high_db - found.low_db) or not crossing.fall() > 0:
        return None
    return found, crossing.fall()


def evidence(rates: ErrorRates) -> tuple[float, float]:
    """Its errors and frames, or for a rare-event estimate, those that would give its interval."""
    if not (sampled := rates.sampled[0]):
        return float(rates.errors[0]), float(rates.frames[0])
    if not has_interval(rates):
        return 0, 0
    errors = (2 * DEVIATIONS / math.log(sampled.fer_high / sampled.fer_low)) ** 2
    return errors, errors / sampled.fer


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


def _fills_time(search: Search) -> bool:
    return search.tries == math.inf and math.isfinite(search.options.deadline)


def _options(search: Search, seconds: float) -> Options:
    return Options(search.options.threads, None, search.options.executor, max(seconds, 1e-3), False)


def _goal(search: Search, model: Model, code: Code, errors: int, parts: float) -> Goal:
    """With `tries` it is one of so many `parts` of a fixed work, which the time limit only cuts."""
    if search.tries == math.inf and not search.is_deep:
        errors *= OPEN_ENDED
    if _fills_time(search):
        return Goal(errors, None)
    paths = min(model.decoder.list_size, 1 << code.dimension)
    return Goal(
        errors, frames_for(search.settings.simulation_work / parts, code.mother_length, paths)
    )


def _run(
    search: Search, model: Model, each: Contender, goal: Goal, heat: int, until: float, share: float
) -> ErrorRates:
    noise, point = noise_seed(model.seed, heat), [model.channel.ebn0_db]
    if (left := until - time.perf_counter()) <= 0:  # even to set up a long code takes a while
        search.is_cut = True
        nothing: dict[str, Any] = {name: [0] for name in COUNTS}
        nothing |= {"requested_errors": goal.errors, "requested_frames": goal.frames}
        return ErrorRates(each.code, seed=noise, ebn0_db=point, **each.decoder._asdict(), **nothing)
    precision = DEVIATIONS / math.sqrt(goal.errors) if search.is_deep and goal.errors else None
    options = _options(search, left * share)
    simulation = Simulation(each.code, point, each.decoder, goal, noise, options, precision)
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
