"""Ranking by the model's estimate of a list decoder's error rate."""

from __future__ import annotations

from typing import NamedTuple

from ..._core import Form, counts_within
from ..._counts.ladder import Ladder
from ..._run.job import Counts
from ..deadline import check_time
from .model import Model
from .score import Cutoff, Draft, Score, counts_unless

ROUGH_FRAMES = 32  # one vector of them


class ByErrorRate(NamedTuple):
    """It counts the words up to `w_end`, or without one, as far as a fixed amount of work goes."""

    model: Model
    w_end: int | None = None
    samples: int = 1  # of the list loss

    def score(self, draft: Draft, form: Form, cutoff: Cutoff) -> Score | None:
        model, code, pivots, bar = self.model, draft.code, form.pivots, cutoff.error_rate

        def word_loss(counts: Counts, w_end: int) -> float:
            return model.word_loss(code.pattern, pivots, counts, w_end)

        if (w_end := self.w_end) is None:
            counts, w_end = self._counted(draft, form)
        else:
            counts = counts_unless(lambda found: word_loss(found, w_end) > bar, form, w_end)
        if counts is None or (words := word_loss(counts, w_end)) > bar:
            return None
        total, bits = 0.0, code.searched_bits(form)
        samples, frames = (1, ROUGH_FRAMES) if draft.is_rough else (self.samples, 0)
        for taken in range(1, samples + 1):
            total += model.list_loss(code.pattern, bits, words, taken, frames)
            if words + total / taken / (1 + model.settings.sample_margin / taken**0.5) > bar:
                return None
        nonzero = {w: n for w, n in sorted(counts.items()) if w and n}
        return Score(((words + total / samples,),), nonzero, w_end, draft.is_rough)

    def _counted(self, draft: Draft, form: Form) -> tuple[Counts | None, int]:
        settings, ladder = self.model.settings, Ladder([form], form.length)
        work = settings.count_work // (10 if draft.is_rough else 1)
        counts: Counts = {}
        ladder.aim_at(draft.listed)
        for weight in ladder:
            if (found := counts_within(form, weight, work, check_time)) is not None:
                counts = found
                ladder.passed(0)
                ladder.aim_at(weight + weight // (16 * ladder.unit) * ladder.unit)
            elif counts or not ladder.is_leap:
                break
            else:
                ladder.failed()
            if sum(counts.values()) > settings.counted_words:
                break
        return counts, ladder.reached
