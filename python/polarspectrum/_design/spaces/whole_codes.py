"""The space of all codes of a size: a pattern, an information set and dynamic frozen bits."""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

from ..._codes.construction.patterns import Pattern, coset_distances, usable_bits
from ..._core import Form
from ..parameters import InfoSet, Parameters
from ..scores.cancellation import mean_llrs
from ..scores.model import Discount, Model
from ..scores.score import Draft, Score
from ..scores.word_costs import word_costs
from .position_orders import PositionOrder, first_orders, pattern_of
from .solving import Sources, Terms, random_terms, solved, terms_of, with_terms
from .space import Parent, Proposal, Space

FIRST_GENERATION_SIZE = 4  # few, so that the first guesses set a cutoff for the rest
GROWTH = 16  # a generation gains a place for each so many candidates, which lets a cluster help
ROUGH_EFFORT = 0.1


class _Attempt(NamedTuple):
    """A proposal: how a worker is to make a code."""

    seed: int
    order: PositionOrder
    discount: Discount
    sources: int = Sources.ANY
    effort: float = 1.0
    frames: tuple[int, ...] = ()  # of each round of tuning
    info_set: InfoSet = ()  # to start from, or else the most reliable bits
    swaps: int = 0  # random ones, before the tuning
    terms: Terms | None = None


class WholeCodes(Space):
    def __init__(self, model: Model) -> None:
        self._model, self._settings, self._length = model, model.settings, model.channel.length
        self.name = f"codes of ({self._length},{model.channel.dimension})"
        self._orders = first_orders(self._length, model.channel.dimension, self._settings)
        self.first_pattern = pattern_of(self._orders[0], self._length)
        factors = self._settings.first_discounts[: None if len(self._orders) == 1 else 1]
        guesses = [
            _Attempt(0, order, Discount(factor), frames=self._frames(order, 0.5, True))
            for factor in factors
            for order in self._orders
        ]
        # Two rough ones come first, so that even a short time limit has a code.
        rough = [
            guesses[0]._replace(effort=ROUGH_EFFORT, frames=each) for each in ((), (32, 64, 64))
        ]
        self.starts = self._guesses = [*rough, *guesses]

    def aim_at(self, model: Model) -> None:
        self._model = model

    def first(self, made: int, seed: int) -> list[Proposal]:
        rng = random.Random(seed + made)
        guesses = self._guesses[made : made + FIRST_GENERATION_SIZE]
        return [guess._replace(seed=rng.getrandbits(64)) for guess in guesses]

    def generation_size(self, made: int) -> int:
        return self._settings.design_generation + made // GROWTH

    def changed(self, parent: Parent, rng: random.Random) -> Proposal:
        (proposal, code, score, made), settings = parent, self._settings
        old = _Attempt(*proposal)
        effort = (1 + made / 64) ** settings.effort_growth * math.exp(
            rng.gauss(0, settings.effort_spread)
        )
        sources = (
            rng.choice(settings.sources) if rng.random() < settings.other_sources else old.sources
        )
        new = _Attempt(rng.getrandbits(64), old.order, old.discount, sources, effort)
        if len(self._orders) > 1 and old.order[0] and rng.random() < settings.other_pattern:
            order = PositionOrder(*old.order).changed(settings, rng)
            return new._replace(order=order, frames=self._frames(order, effort, True))
        new = new._replace(info_set=code.info_set)
        (move,) = rng.choices(range(5), settings.moves)
        if move < 2:
            return new._replace(terms=terms_of(code) if move else None, effort=4 * effort)
        if move == 2:
            return new._replace(swaps=1)
        return new._replace(
            discount=self._changed_discount(Discount(*old.discount), code, score, rng),
            info_set=() if move == 3 else code.info_set,
            swaps=rng.choice(settings.random_swaps),
            frames=self._frames(old.order, 2 * effort, move == 3),
        )

    def build(self, proposal: Proposal, to_beat: float) -> Draft | None:
        attempt, model, settings = _Attempt(*proposal), self._model, self._settings
        rng, pattern = random.Random(attempt.seed), pattern_of(attempt.order, self._length)
        info_set = attempt.info_set or model.most_reliable(pattern)
        for _ in range(attempt.swaps):
            info_set = self._swapped(pattern, info_set, rng)
        for left, frames in zip(reversed(range(len(attempt.frames))), attempt.frames, strict=True):
            seed = rng.getrandbits(64)
            info_set, *losses = model.tuned(pattern, info_set, attempt.discount, frames, seed)
            if left < 3 and sum(losses) > settings.tuning_margin * (1 + left**2 / 4) * to_beat:
                return None
        code = Parameters(info_set, None, {}, None, pattern)
        terms = attempt.terms
        if terms is None:
            terms = random_terms(
                code, attempt.sources, mean_llrs(pattern, model.channel), settings, rng
            )
        code, costs = with_terms(code, terms), word_costs(model.channel)
        draft = solved(code, attempt.sources, costs, settings, attempt.effort, rng)
        return draft._replace(is_rough=attempt.effort == ROUGH_EFFORT)

    def fingerprint(self, proposal: Proposal) -> Any:
        """A start from the most reliable bits needs a new pattern or a new discount."""
        attempt = _Attempt(*proposal)
        if attempt.info_set:
            return attempt.seed
        return pattern_of(attempt.order, self._length), attempt.discount

    def family(self, proposal: Proposal, code: Parameters, form: Form) -> Any:
        """The leaders would else be one information set with nearly equal frozen bits."""
        return code.pattern, code.info_set, _Attempt(*proposal).sources == Sources.NO_HEAVIER

    def _frames(self, order: PositionOrder, effort: float, is_anew: bool) -> tuple[int, ...]:
        """Small samples lead near the best set, and a large one tells the sets there apart."""
        effort *= self._settings.tuning_effort
        size = 1 << len(order[0])
        frames = int(min(max(effort * (1 << 19) / size, 512), effort * 2048 + 256))
        last = (frames // 2, frames)[-self._settings.last_rounds :]
        return (*self._settings.first_frames, *last) if is_anew else last

    def _changed_discount(
        self, old: Discount, code: Parameters, score: Score | None, rng: random.Random
    ) -> Discount:
        factor = math.sqrt(old.factor * 0.8) * math.exp(
            rng.gauss(0, self._settings.discount_spread)
        )
        if rng.random() >= self._settings.other_light_words:
            return old._replace(factor=factor)
        distances = coset_distances(code.pattern.copies())
        floor = int(min(distances[i] for i in code.info_set))
        d_min = min(score.counts, default=score.w_end + 1) if score else floor
        weight = rng.choice((floor, d_min - 1, d_min, d_min + d_min // 4))
        return Discount(factor, weight, 10 * 40 ** rng.random())

    def _swapped(self, pattern: Pattern, info_set: InfoSet, rng: random.Random) -> InfoSet:
        """A light or unreliable bit for a heavy or reliable one."""
        means, weights = mean_llrs(pattern, self._model.channel), coset_distances(pattern.copies())
        inside, heft = set(info_set), rng.choice((0.3, 1, 3))
        if not (outside := [i for i in usable_bits(pattern) if i not in inside]):
            return info_set

        def merit(i: int) -> float:
            return math.log(means[i] + 1e-9) + heft * math.log(weights[i]) + rng.gauss(0, 0.3)

        return tuple(sorted(inside ^ {min(info_set, key=merit), max(outside, key=merit)}))
