"""The space of all dynamic frozen bits, for one information set and pattern."""

from __future__ import annotations

import math
import random

from ..._channel import Channel
from ..._codes.code import Code, structure_of
from ..._core import Form
from ..._support.messages import Message, Option
from ..parameters import Parameters, subcode_parameters
from ..scores.cancellation import mean_llrs, reference_channel
from ..scores.model import Model
from ..scores.score import Draft
from ..scores.word_costs import word_costs
from ..settings import in_force
from .solving import Sources, allowed_sources, solved, terms_of, with_random_terms
from .space import Parent, Proposal, Space

GENERATION_SIZE = 8
# To rank by spectrum, a word counts for this many that are one heavier. More would lose the
# heavier ones in rounding, and past so many weights the costs would underflow.
STEEPNESS, WEIGHTS = 10.0, 250


class DynamicFrozenBits(Space):
    """A proposal is a seed, the `Sources`, and the terms to solve from.

    None stands for random terms, and the empty proposal for the start itself.
    """

    name = "dynamic frozen bits"

    def __init__(self, code: Code, channel: Channel | None) -> None:
        if code.systematic and code.crc:
            cause = "dynamic frozen bits would replace the CRC, and the message could then not "
            advice = "stay in its place: search the code without "
            raise ValueError(Message(cause, advice, Option("systematic", True)))
        form = structure_of(code).form
        self._start = start = subcode_parameters(form)._replace(systematic=code.systematic)
        if code.systematic:
            start.code()  # which refuses if puncturing hid what made it so
        if not any(allowed_sources(start)):
            raise ValueError(
                "the code has no usable frozen bit after an information bit, so there is no "
                "dynamic frozen bit to search"
            )
        self._settings, self._thins = in_force()[0], True
        self._means = mean_llrs(start.pattern, reference_channel(form, start.pattern))
        floor = form.distance_floor()
        slope = min(channel.esn0 if channel else math.inf, math.log(STEEPNESS))
        weights = range(min(floor + WEIGHTS, form.length) + 1)
        self._costs = [math.exp(slope * min(floor - weight, 0)) for weight in weights]

    def aim_at(self, model: Model) -> None:
        """A list gains from terms that no light word needs, so none are dropped."""
        self._costs, self._thins = word_costs(model.channel), False

    def first(self, made: int, seed: int) -> list[Proposal]:
        rng = random.Random(seed)
        fresh = [(rng.getrandbits(64), each, None) for each in [*Sources] * 2]
        return [(), (rng.getrandbits(64), Sources.ANY, terms_of(self._start)), *fresh][made:]

    def generation_size(self, made: int) -> int:
        return GENERATION_SIZE

    def changed(self, parent: Parent, rng: random.Random) -> Proposal:
        if rng.random() < self._settings.solve_anew:
            # From no terms, it adds only those that remove words, and so finds sparser codes.
            terms = rng.choice((None, ())) if self._thins else None
            return rng.getrandbits(64), rng.choice([*Sources]), terms
        return rng.getrandbits(64), Sources.ANY, terms_of(parent.code)

    def build(self, proposal: Proposal, _to_beat: float) -> Draft:
        if not proposal:
            return Draft(self._start)
        (seed, sources, terms), settings = proposal, self._settings
        rng, thinning = random.Random(seed), 0
        code = self._start._replace(dynamic_frozen=dict(terms or ()))
        if terms is None:
            code = with_random_terms(code, sources, self._means, settings, rng)
        if self._thins and rng.random() < 0.5:  # a few rounds for each bit that has terms
            thinning = min(
                settings.solving_rounds + 3 * len(code.dynamic_frozen), 8 * settings.solving_rounds
            )
        effort = settings.frozen_search_effort
        return solved(code, sources, self._costs, settings, effort, rng, thinning)

    def family(self, proposal: Proposal, code: Parameters, form: Form) -> bytes:
        """Different terms may give one code."""
        return form.rows
