"""The space of all dynamic frozen bits, for one information set and pattern."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._core import Form
from .._support.arguments import integer
from .blueprint import Blueprint, Check, subcode_blueprint
from .judge import Choice, Deadline, Entry
from .model import Decoder
from .sc_limit import reference_channel
from .space import PARENTS, Generation
from .sums import Effort, Sources, has_open_sums, random_sums, solved

GENERATION_SIZE = 8
EFFORT = Effort(words=60_000, work=100_000_000, rounds=24)
# To rank by spectrum, a word counts for this many that are one heavier. More would lose the
# heavier ones in rounding.
STEEPNESS = 10.0
WEIGHTS = 250


class _Try(NamedTuple):
    number: int
    seed: int
    sources: Sources
    thins: bool
    sums: dict[int, list[int]] | None  # to go on with, or else random ones


class Sums:
    """Each try solves for the sums, from random ones or from those of a leader."""

    sc_limit = None
    solves_sums = True

    def __init__(
        self, form: Form, tries: int, decoder: Decoder | None, ebn0_db: float | None, check: Check
    ) -> None:
        self.tries = integer("tries", tries, 1)
        self._start = subcode_blueprint(form, check)
        if not has_open_sums(self._start):
            raise ValueError(
                "the code has no usable frozen bit after an information bit, so there is no sum to "
                "search"
            )
        pattern = self._start.pattern
        self._means = reference_channel(form, pattern, check).mean_llrs(pattern)
        self._may_thin = decoder is None  # a list gains from terms that no light word needs
        floor = form.distance_floor()
        slope = math.log(STEEPNESS)
        if ebn0_db is not None:
            slope = min(form.dimension / form.length * 10 ** (ebn0_db / 10), slope)
        weights = range(min(floor + WEIGHTS, form.length) + 1)
        steep = [math.exp(slope * min(floor - weight, 0)) for weight in weights]
        self._costs = decoder.word_costs() if decoder else steep

    def build(self, choice: Choice, deadline: Deadline) -> Blueprint:
        number, seed, sources, thins, sums = _Try(*choice)
        if number == 0:
            return self._start
        rng = random.Random(seed)
        code = self._start._replace(dynamic_frozen=sums or {})
        if sums is None:
            code = random_sums(code, sources, self._means, rng)
        code, _ = solved(code, sources, self._costs, EFFORT, rng, deadline)
        if thins:
            rounds = EFFORT.rounds + 3 * len(code.dynamic_frozen)
            effort = EFFORT._replace(rounds=min(rounds, 8 * EFFORT.rounds))
            code, _ = solved(code, Sources.ANY, self._costs, effort, rng, deadline, thins=True)
        return code

    def generations(
        self, leaders: Callable[[], list[Entry]], rng: random.Random
    ) -> Iterator[Generation]:
        for first in range(0, self.tries, GENERATION_SIZE):
            numbers = range(first, min(first + GENERATION_SIZE, self.tries))
            parents = [entry.blueprint for entry in leaders()[: PARENTS // 2]]
            tries = [self._try(number, parents, rng) for number in numbers]
            yield Generation(iter(tries), len(tries))

    def _try(self, number: int, parents: list[Blueprint], rng: random.Random) -> _Try:
        thins = self._may_thin and rng.random() < 0.5
        fresh = _Try(number, rng.getrandbits(64), Sources(number % len(Sources)), thins, None)
        if number == 1:
            return fresh._replace(sources=Sources.ANY, sums=self._start.dynamic_frozen)
        if parents and rng.random() < 0.5:
            parent = parents[min(rng.randrange(len(parents)), rng.randrange(len(parents)))]
            return fresh._replace(sources=Sources.ANY, sums=parent.dynamic_frozen)
        return fresh
