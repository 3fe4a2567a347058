"""The space of all codes of a size: a pattern, an information set and dynamic frozen bits."""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

from ..._codes.construction.patterns import coset_distances
from ..._core import Form
from ..parameters import InfoSet, Parameters
from ..scores.cancellation import mean_llrs
from ..scores.model import Discount, Model
from ..scores.score import Draft
from ..scores.word_costs import word_costs
from .position_orders import PositionOrder, first_orders, pattern_of
from .solving import Sources, solved, with_random_terms
from .space import Parent, Proposal, Space

FIRST_GENERATION_SIZE = 4  # few, so that the first guesses set a cutoff for the rest
GROWTH = 16  # a generation gains a place for each so many candidates, which lets a cluster help
DOUBLING = 64  # the square of a candidate's effort grows by 1 for each so many, to use a long time
# Two rough guesses come first, so that even a short time limit has a code.
ROUGH_EFFORT, ROUGH_FRAMES = 0.1, ((), (32, 64, 64))


class _Attempt(NamedTuple):
    """A proposal: how a worker is to make a code."""

    seed: int
    order: PositionOrder
    discount: Discount
    frames: tuple[int, ...]  # of each round of tuning
    effort: float = 1.0  # of solving for the dynamic frozen bits
    sources: int = Sources.ANY  # of those, at first
    info_set: InfoSet = ()  # to start from, or else the most reliable bits


class WholeCodes(Space):
    def __init__(self, model: Model) -> None:
        (length, dimension, _), settings = model.channel, model.settings
        self.name, self._model = f"codes of ({length},{dimension})", model
        self._orders = orders = first_orders(length, dimension, settings)
        self.first_pattern = pattern_of(orders[0], length)
        factors = settings.first_discounts[: None if len(orders) == 1 else 1]
        guesses = [
            _Attempt(0, order, Discount(factor), settings.first_frames)
            for factor in factors
            for order in orders
        ]
        rough = [guesses[0]._replace(effort=ROUGH_EFFORT, frames=each) for each in ROUGH_FRAMES]
        self.starts = self._guesses = [*rough, *guesses]

    def aim_at(self, model: Model) -> None:
        self._model = model

    def first(self, made: int, seed: int) -> list[Proposal]:
        rng = random.Random(f"{seed:x} {made}")
        guesses = self._guesses[made : made + FIRST_GENERATION_SIZE]
        return [guess._replace(seed=rng.getrandbits(64)) for guess in guesses]

    def generation_size(self, made: int) -> int:
        return self._model.settings.design_generation + made // GROWTH

    def changed(self, parent: Parent, rng: random.Random) -> Proposal:
        """Another pattern, or its set tuned for another discount; and new dynamic frozen bits."""
        settings, effort = self._model.settings, math.sqrt(1 + parent.made / DOUBLING)
        new = _Attempt(*parent.proposal)._replace(seed=rng.getrandbits(64), effort=effort)
        if rng.random() < settings.other_sources:
            new = new._replace(sources=rng.choice([*Sources]))
        if len(self._orders) > 1 and new.order[0] and rng.random() < settings.other_pattern:
            order = PositionOrder(*new.order).changed(rng)
            return new._replace(order=order, info_set=(), frames=settings.first_frames)
        frames = tuple(int(effort * each) for each in settings.later_frames)
        discount = self._changed_discount(parent, rng)
        return new._replace(discount=discount, info_set=parent.code.info_set, frames=frames)

    def build(self, proposal: Proposal, to_beat: float) -> Draft | None:
        attempt, model, settings = _Attempt(*proposal), self._model, self._model.settings
        rng, pattern = random.Random(attempt.seed), pattern_of(attempt.order, model.channel.length)
        info_set = attempt.info_set or model.most_reliable(pattern)
        for done, frames in enumerate(attempt.frames, 1):
            seed, left = rng.getrandbits(64), len(attempt.frames) - done
            info_set, *losses = model.tuned(pattern, info_set, attempt.discount, frames, seed)
            if left < 3 and sum(losses) > settings.tuning_margin * (1 + left**2 / 4) * to_beat:
                return None
        code, means = (
            Parameters(info_set, None, {}, None, pattern),
            mean_llrs(pattern, model.channel),
        )
        code = with_random_terms(code, attempt.sources, means, settings, rng)
        costs = word_costs(model.channel)
        draft = solved(code, attempt.sources, costs, settings, attempt.effort, rng)
        return draft._replace(is_rough=attempt.effort == ROUGH_EFFORT)

    def fingerprint(self, proposal: Proposal) -> Any:
        """A start from the most reliable bits needs a new pattern or a new discount."""
        attempt = _Attempt(*proposal)
        pattern = pattern_of(attempt.order, self._model.channel.length)
        return attempt.seed if attempt.info_set else (pattern, attempt.discount)

    def family(self, proposal: Proposal, code: Parameters, form: Form) -> Any:
        """The leaders would else be one information set with nearly equal frozen bits."""
        return code.pattern, code.info_set, _Attempt(*proposal).sources == Sources.NO_HEAVIER

    def _changed_discount(self, parent: Parent, rng: random.Random) -> Discount:
        settings, old = self._model.settings, Discount(*_Attempt(*parent.proposal).discount)
        factor = math.sqrt(old.factor * settings.usual_discount)
        factor *= math.exp(rng.gauss(0, settings.discount_spread))
        if rng.random() >= settings.other_light_words:
            return old._replace(factor=factor)
        distances = coset_distances(parent.code.pattern.copies())
        floor, score = int(min(distances[i] for i in parent.code.info_set)), parent.score
        d_min = min(score.counts, default=score.w_end + 1) if score else floor
        weight = rng.choice((floor, d_min - 1, d_min, d_min + d_min // 4))
        least, most = settings.removed_words
        return Discount(factor, weight, least * (most / least) ** rng.random())
