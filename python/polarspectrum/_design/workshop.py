"""The judge of a design, which first makes the code that a plan describes."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from .._codes.code import structure_of
from .._codes.construction.patterns import coset_distances, usable_bits
from .._core import Form, counts_within
from .._run.job import Counts
from .blueprint import Blueprint, Built
from .criterion import Score
from .designs import Plan
from .judge import Choice, Deadline, Entry
from .model import Decoder, InfoSet, Model
from .shapes import pattern_of
from .sums import Effort, Sources, random_sums, solved

EFFORT = Effort(words=16_000, work=40_000_000, rounds=20)
SAMPLE_ERROR = 0.15  # of one sample's list loss
SAMPLE_CELLS = 1 << 13  # the mother length times the number of samples that judge a candidate
DOUBT = 1.3  # of the losses that tuning expects
ENOUGH_WORDS = 300_000  # past so many, the counts are near their mean over all sums


class Workshop(NamedTuple):
    decoder: Decoder
    deadline: Deadline

    def examiner(self, _cutoff: Entry | None) -> Callable[[Choice], Entry | None]:
        """Each plan has its own bar. A bar that moved would make the samples depend on timing."""
        return self._entry

    def _entry(self, choice: Choice) -> Entry | None:
        plan = Plan(*choice)
        rng = random.Random(plan.seed)
        model = Model(pattern_of(plan.shape, self.decoder.length), self.decoder)
        info_set = _kicked(model, plan.info_set or model.most_reliable(), plan.kicks, rng)
        list_loss = 0.0
        for turn, frames in enumerate(plan.samples, 1):
            seed = rng.getrandbits(64)
            info_set, list_loss, hope = model.tuned(
                info_set, plan.trust, frames, seed, self.deadline
            )
            left = len(plan.samples) - turn
            if list_loss + hope > DOUBT * (1 + left**2 / 4) * plan.to_beat and left < 3:
                return None
        blueprint, w_end = self._with_sums(model, info_set, plan, rng)
        built = blueprint.code(self.deadline.check)
        counts, w_end = self._counted(structure_of(built).form, w_end, plan.effort)
        word_loss = model.word_loss(info_set, counts, w_end)
        if word_loss + list_loss / DOUBT > plan.to_beat:
            return None
        if (estimate := self._estimate(model, info_set, word_loss, plan)) is None:
            return None
        score = Score(((estimate,),), counts, w_end)
        kin = model.pattern, info_set, plan.sources == Sources.NO_HEAVIER
        kept = plan, blueprint, Built(blueprint, built)
        return Entry(0.0, score.key, 0.0, blueprint.terms, *kept, score, kin, plan.is_rough)

    def _estimate(
        self, model: Model, info_set: InfoSet, word_loss: float, plan: Plan
    ) -> float | None:
        if plan.is_rough:
            return word_loss + 2 * model.list_loss(info_set, 0, word_loss, self.deadline, 32)
        total = 0.0
        for sample in range(1, min(max(SAMPLE_CELLS // model.pattern.size, 2), 12) + 1):
            total += model.list_loss(info_set, sample, word_loss, self.deadline)
            if word_loss + total / sample / (1 + SAMPLE_ERROR * 1.5 / sample**0.5) > plan.to_beat:
                return None
        return word_loss + total / sample

    def _with_sums(
        self, model: Model, info_set: InfoSet, plan: Plan, rng: random.Random
    ) -> tuple[Blueprint, int]:
        code = Blueprint(info_set, None, plan.sums or {}, None, model.pattern)
        if plan.sums is None:
            code = random_sums(code, plan.sources, model.mean_llrs(), rng)
        words, work, rounds = EFFORT
        effort = Effort(int(words * plan.effort), int(work * plan.effort), rounds)
        self.deadline.check()
        return solved(code, plan.sources, self.decoder.word_costs(), effort, rng, self.deadline)

    def _counted(self, form: Form, listed: int, effort: float) -> tuple[Counts, int]:
        """As far as a fixed amount of work goes, which is mostly further than the lists did."""
        unit, floor = form.weight_step(), form.distance_floor()
        work = int(EFFORT.work * min(effort, 1))
        counts: Counts = {}
        w_end, weight = floor - 1, max(listed, floor)
        while weight > w_end:
            if (found := counts_within(form, weight, work, self.deadline.check)) is not None:
                counts, w_end = found, weight
                weight = min(weight + unit * max(weight // (16 * unit), 1), form.length)
                weight = w_end if sum(counts.values()) > ENOUGH_WORDS else weight
            else:
                weight = w_end if counts else weight - max(weight // 8, unit)
        return {w: n for w, n in sorted(counts.items()) if w and n}, w_end


def _kicked(model: Model, info_set: InfoSet, kicks: int, rng: random.Random) -> InfoSet:
    """After random swaps of light or unreliable bits for heavy or reliable ones."""
    means, weights = model.mean_llrs(), coset_distances(model.pattern.copies())
    inside = set(info_set)
    for _ in range(kicks):
        if not (outside := [i for i in usable_bits(model.pattern) if i not in inside]):
            break
        heft = rng.choice((0.3, 1, 3))

        def merit(i: int, heft: float = heft) -> float:
            return math.log(means[i] + 1e-9) + heft * math.log(weights[i]) + rng.gauss(0, 0.3)

        inside ^= {min(sorted(inside), key=merit), max(outside, key=merit)}
    return tuple(sorted(inside))
