"""The space of all codes of a size: a pattern, an information set, dynamic frozen bits, a CRC."""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

from ..._codes.construction.patterns import Pattern, coset_distances, usable_bits
from ..._core import Form
from ..constraints import TermLimit
from ..demands import Demands
from ..parameters import InfoSet, Parameters
from ..scores.cancellation import mean_llrs, refilled
from ..scores.model import Discount, Model
from ..scores.score import Draft
from ..scores.word_costs import word_costs
from .crc_choice import best_crc, random_crc
from .position_orders import PositionOrder, first_orders, pattern_of
from .solving import Sources, solved, terms_of, with_random_terms
from .space import Parent, Proposal, Space

FIRST_GENERATION_SIZE = 4  # few, so that the first guesses set a cutoff for the rest
GROWTH = 16  # a generation gains a place for each so many candidates, which lets a cluster help
DOUBLING = 64  # the square of a candidate's effort grows by 1 for each so many, to use a long time
# Two rough guesses come first, so that even a short time limit has a code.
ROUGH_EFFORT, ROUGH_FRAMES = 0.1, ((), (32, 64, 64))
_KEPT = PositionOrder((), True)  # stands for the user's pattern


class _Attempt(NamedTuple):
    """A proposal: how a worker is to make a code."""

    seed: int
    order: PositionOrder
    discount: Discount
    frames: tuple[int, ...]  # of each round of tuning
    effort: float = 1.0  # of solving for the dynamic frozen bits
    sources: int = Sources.ANY  # of those, at first
    info_set: InfoSet = ()  # to start from, or else the most reliable bits
    crc_bits: int = 0
    terms: Proposal | None = None  # to solve from, or else random ones


class WholeCodes(Space):
    def __init__(self, model: Model, demands: Demands) -> None:
        (length, dimension, _), settings = model.channel, model.settings
        self.name, self._model, self._demands = f"codes of ({length},{dimension})", model, demands
        degrees = list(demands.crc_degrees(model.decoder.list_size))
        orders = (
            [_KEPT] if demands.pattern else first_orders(length, dimension + degrees[0], settings)
        )
        self._orders, self.first_pattern = orders, self._pattern(orders[0])
        self._degrees = degrees = [each for each in degrees if self._fits(orders[0], each)]
        self.first_crc_bits = likely = degrees[3 * len(degrees) // 4]  # few paths seldom win
        first = _Attempt(0, orders[0], Discount(settings.first_discounts[0]), settings.first_frames)
        first = first._replace(crc_bits=likely)
        rough = [first._replace(effort=ROUGH_EFFORT, frames=each) for each in ROUGH_FRAMES]
        factors = settings.first_discounts[: None if len(orders) == 1 else 1]
        if demands.max_terms is not None:
            self.constraints = [TermLimit(demands.max_terms)]
        guesses = [
            first._replace(order=order, discount=Discount(factor))
            for factor in factors
            for order in orders
        ]
        guesses[1:1] = [first._replace(crc_bits=each) for each in degrees if each != likely]
        if likely:  # a CRC leaves so few light words that the most reliable bits may be the best
            guesses[1:1] = [first._replace(crc_bits=degrees[-1], frames=())]
        if demands.max_terms is not None:
            guesses[1:1] = [
                first._replace(discount=Discount(factor), terms=())
                for factor in settings.sparse_discounts
            ]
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
        """Another pattern, CRC degree or discount to tune the set for; and its frozen bits anew."""
        settings, effort = self._model.settings, math.sqrt(1 + parent.made / DOUBLING)
        new = _Attempt(*parent.proposal)._replace(seed=rng.getrandbits(64), effort=effort)
        if rng.random() < settings.other_sources:
            new = new._replace(sources=rng.choice([*Sources]))
        if len(self._orders) > 1 and new.order[0] and rng.random() < settings.other_pattern:
            order = PositionOrder(*new.order).changed(rng)
            return new._replace(order=order, info_set=(), frames=settings.first_frames)
        if len(self._degrees) > 1 and rng.random() < settings.other_degree:
            near = [each for each in self._degrees if abs(each - new.crc_bits) == 1]
            new = new._replace(crc_bits=rng.choice(near))
        if self.constraints and new.terms is not None:  # few terms take long to find their places
            is_kept = rng.random() >= settings.solve_anew
            new = new._replace(terms=terms_of(parent.code) if is_kept else ())
        frames = tuple(int(effort * each) for each in settings.later_frames)
        discount = self._changed_discount(parent, rng)
        return new._replace(discount=discount, info_set=parent.code.info_set, frames=frames)

    def build(self, proposal: Proposal, to_beat: float) -> Draft | None:
        attempt, model, settings = _Attempt(*proposal), self._model, self._model.settings
        rng, bits, most = random.Random(attempt.seed), attempt.crc_bits, self._demands.max_terms
        if not self._fits(attempt.order, bits) or not (tuned := self._tuned(attempt, to_beat, rng)):
            return None
        code, word_share = tuned
        effort = attempt.effort * min(max(word_share / settings.full_word_share, ROUGH_EFFORT), 1)
        # Fewer sources can remove more words, but cost list errors that the model does not see.
        is_for_words = not bits and word_share >= settings.full_word_share
        sources = attempt.sources if is_for_words else Sources.ANY
        if bits:
            code = code._replace(crc=self._demands.crc or random_crc(bits, rng))
        if attempt.terms is None:
            means = mean_llrs(code.pattern, model.channel)
            code = with_random_terms(code, sources, means, settings, rng)
        else:
            code = code._replace(dynamic_frozen=dict(attempt.terms))
        costs, share = word_costs(model.searched_channel(bits)), model.rejected_share(bits)
        draft = solved(code, sources, costs, settings, effort, rng, most=most, rejected=share)
        if bits and not self._demands.crc:
            crc = best_crc(draft.code, costs, settings, attempt.effort, rng)
            draft = draft._replace(code=draft.code._replace(crc=crc))
        return draft._replace(is_rough=attempt.effort == ROUGH_EFFORT, effort=min(effort, 1))

    def fingerprint(self, proposal: Proposal) -> Any:
        """A start from the most reliable bits needs a new pattern, discount or CRC degree."""
        attempt = _Attempt(*proposal)
        crc = [attempt.crc_bits] if attempt.crc_bits else []
        start = self._pattern(attempt.order), attempt.discount, *crc
        return attempt.seed if attempt.info_set else start

    def family(self, proposal: Proposal, code: Parameters, form: Form) -> Any:
        """The leaders would else be one information set with nearly equal frozen bits."""
        is_symmetric = _Attempt(*proposal).sources == Sources.NO_HEAVIER and not code.crc
        return code.pattern, code.info_set, is_symmetric and bool(code.dynamic_frozen)

    def _pattern(self, order: PositionOrder) -> Pattern:
        return self._demands.pattern or pattern_of(order, self._model.channel.length)

    def _fits(self, order: PositionOrder, crc_bits: int) -> bool:
        return self._model.channel.dimension + crc_bits <= len(usable_bits(self._pattern(order)))

    def _tuned(
        self, attempt: _Attempt, to_beat: float, rng: random.Random
    ) -> tuple[Parameters, float] | None:
        """The information set and its words' share of the errors, unless it can hardly win."""
        model, pattern = self._model, self._pattern(attempt.order)
        code = Parameters(attempt.info_set, None, {}, None, pattern)
        size = model.channel.dimension + attempt.crc_bits
        info_set = refilled(code, size, model.channel).info_set if code.info_set else ()
        info_set = info_set or model.most_reliable(pattern, attempt.crc_bits)
        losses = [0.0, 1.0]
        for done, frames in enumerate(attempt.frames, 1):
            seed, left = rng.getrandbits(64), len(attempt.frames) - done
            info_set, *losses = model.tuned(pattern, info_set, attempt.discount, frames, seed)
            if (
                left < 3
                and sum(losses) > model.settings.tuning_margin * (1 + left**2 / 4) * to_beat
            ):
                return None
        return code._replace(info_set=info_set), losses[1] / (sum(losses) or 1)

    def _changed_discount(self, parent: Parent, rng: random.Random) -> Discount:
        settings, old = self._model.settings, Discount(*_Attempt(*parent.proposal).discount)
        factor = old.factor if self.constraints else math.sqrt(old.factor * settings.usual_discount)
        factor *= math.exp(rng.gauss(0, settings.discount_spread))
        if rng.random() >= settings.other_light_words:
            return old._replace(factor=factor)
        distances = coset_distances(parent.code.pattern.copies())
        floor, score = int(min(distances[i] for i in parent.code.info_set)), parent.score
        d_min = min(score.counts, default=score.w_end + 1) if score else floor
        weight = rng.choice((floor, d_min - 1, d_min, d_min + d_min // 4))
        least, most = settings.removed_words
        return Discount(factor, weight, least * (most / least) ** rng.random())
