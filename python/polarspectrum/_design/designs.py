"""The space of all codes of a size. A candidate is a plan, which a worker makes into a code."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._codes.construction.patterns import coset_distances
from .judge import Entry
from .model import InfoSet, Trust
from .shapes import Shape, first_shapes, pattern_of
from .space import PARENTS, Generation
from .sums import Sources

SCOUTS = 4  # in one generation, so that the first ones set a bar for the rest
GENERATION_SIZE = 12
GROWTH = 16  # a generation gains a place for each so many candidates, which lets a cluster help
PATIENCE = 600  # candidates without a better winner, unless it took more to find this one
RIVALRY = 1.25  # a candidate that is this many times worse than the winner is of no use
TUNING_CELLS = 1 << 19


class Plan(NamedTuple):
    number: int
    seed: int
    shape: Shape
    trust: Trust
    sources: Sources
    to_beat: float = math.inf
    info_set: InfoSet | None = None  # to start from, or else the most reliable bits
    kicks: int = 0  # random swaps
    samples: tuple[int, ...] = ()  # the frames of each round of tuning
    sums: dict[int, list[int]] | None = None  # to go on with, if the set stays
    effort: float = 1.0
    is_rough: bool = False  # judged on one small sample, and so with a margin


class Designs:
    """An evolution. Its course depends on the seed alone, so a time limit only cuts it short."""

    def __init__(self, length: int, dimension: int, keep: int, tries: float) -> None:
        self.tries = tries
        self._length, self._keep = length, keep
        self.shapes = first_shapes(length, dimension)
        self._seen = {pattern_of(shape, length) for shape in self.shapes}

    @property
    def least_search(self) -> int:
        """The first guesses and one generation that improves them. Fewer tries are no search."""
        return len(self._scouts()) + GENERATION_SIZE

    def generations(
        self, leaders: Callable[[], list[Entry]], rng: random.Random
    ) -> Iterator[Generation]:
        waiting = self._scouts()
        made = last_gain = 0
        best = math.inf
        while made < self.tries and made - last_gain < max(PATIENCE, last_gain):
            entries = leaders()
            if entries and entries[0].estimate < 0.99 * best:
                best, last_gain = entries[0].estimate, made
            if waiting:
                plans, waiting = waiting[:SCOUTS], waiting[SCOUTS:]
            else:
                size = GENERATION_SIZE + made // GROWTH
                plans = [self._child(entries, made, rng) for _ in range(size)]
            to_beat = self._to_beat(entries)
            plans = [
                plan._replace(number=made + k, seed=rng.getrandbits(64), to_beat=to_beat)
                for k, plan in enumerate(plans)
                if made + k < self.tries
            ]
            made += len(plans)
            yield Generation(iter(plans), len(plans))

    def _to_beat(self, entries: list[Entry]) -> float:
        if len(entries) < self._keep:
            return math.inf
        useful = max(RIVALRY * entries[0].estimate, entries[self._keep - 1].estimate)
        last = max(PARENTS, self._keep) - 1
        return min(useful, entries[last].estimate) if len(entries) > last else useful

    def _scouts(self) -> list[Plan]:
        """The first two are rough, so that even a short time limit has a code."""
        plans = [
            Plan(0, 0, shape, Trust(share), Sources.ANY, samples=_samples(shape, 0.5, True))
            for share in ((0.7, 0.3, 1.5) if len(self.shapes) == 1 else (0.7,))
            for shape in self.shapes
        ]
        rough = plans[0]._replace(effort=0.1, is_rough=True)
        return [rough._replace(samples=()), rough._replace(samples=(32, 64, 64)), *plans]

    def _child(self, entries: list[Entry], made: int, rng: random.Random) -> Plan:
        parents = entries[:PARENTS]
        (parent,) = rng.choices(parents, [1 / rank for rank in range(1, len(parents) + 1)])
        old = Plan(*parent.choice)
        effort = (1 + made / 64) ** 0.5 * math.exp(rng.gauss(0, 0.3))
        sources = rng.choice(list(Sources)) if rng.random() < 0.4 else old.sources
        plan = Plan(0, 0, old.shape, old.trust, sources, effort=effort)
        if rng.random() < 0.2 + 0.4 * 0.5 ** (made / 64) and (shape := self._new(old.shape, rng)):
            trust = old.trust if rng.random() < 0.5 else Trust(0.7)
            return plan._replace(shape=shape, trust=trust, samples=_samples(shape, effort, True))
        plan = plan._replace(info_set=parent.blueprint.info_set)
        if (luck := rng.random()) < 0.15:
            sums = parent.blueprint.dynamic_frozen if rng.random() < 0.5 else None
            return plan._replace(sums=sums, effort=4 * effort)
        if luck < 0.25:
            return plan._replace(kicks=1)
        is_anew = luck < 0.35
        return plan._replace(
            trust=_changed_trust(old.trust, parent, rng),
            info_set=None if is_anew else plan.info_set,
            kicks=rng.choice((0, 0, 1, 2, 3)),
            samples=_samples(old.shape, 2 * effort, is_anew),
        )

    def _new(self, shape: Shape, rng: random.Random) -> Shape | None:
        """A pattern near this one that has not been tried, or now and then a first one again."""
        if len(self.shapes) == 1 or shape.size == 1:
            return None
        if rng.random() < 0.1:
            return rng.choice(self.shapes)
        for _ in range(16):
            changed = shape.changed(rng)
            if (pattern := pattern_of(changed, self._length)) not in self._seen:
                self._seen.add(pattern)
                return changed
            shape = changed if rng.random() < 0.3 else shape
        return None


def _samples(shape: Shape, effort: float, is_anew: bool) -> tuple[int, ...]:
    """Small samples lead near the best set, and a large one tells the sets there apart."""
    frames = int(min(max(effort * TUNING_CELLS / shape.size, 512), effort * 2048 + 256))
    return (128, 128, 256, 256, frames // 2, frames)[0 if is_anew else 4 :]


def _changed_trust(trust: Trust, parent: Entry, rng: random.Random) -> Trust:
    share = math.sqrt(trust.word_share * 0.8) * math.exp(rng.gauss(0, 0.4))
    if rng.random() < 0.3:
        return trust._replace(word_share=share)
    distances = coset_distances(parent.blueprint.pattern.copies())
    floor = int(min(distances[i] for i in parent.blueprint.info_set))
    counts = parent.score.counts if parent.score else {}
    d_min = min(counts, default=parent.score.w_end + 1 if parent.score else floor)
    weight = rng.choice((floor, d_min - 1, d_min, d_min + d_min // 4))
    return Trust(share, weight, 10 * 40 ** rng.random())
