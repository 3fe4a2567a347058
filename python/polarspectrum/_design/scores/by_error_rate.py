"""Ranking by the model's estimate of a list decoder's error rate."""

from __future__ import annotations

from typing import NamedTuple

from ..._codes.construction.crc import crc_degree
from ..._core import Form, counts_within
from ..._counts.ladder import Ladder
from ..._run.job import Counts
from ..deadline import check_time
from ..parameters import Parameters
from .decoded import corrected
from .model import Model
from .score import Cutoff, Draft, Score, counts_unless

ROUGH_FRAMES = 32  # one vector of them
OWN_EFFORT = 0.25  # for the words that pass a CRC, where the far more that fail it count too


class ByErrorRate(NamedTuple):
    """It counts the words up to `w_end`, or without one, as far as a fixed amount of work goes."""

    model: Model
    w_end: int | None = None
    samples: int = 1  # of the list loss

    def score(self, draft: Draft, form: Form, cutoff: Cutoff) -> Score | None:
        model, code, pivots, bar = self.model, draft.code, form.pivots, cutoff.error_rate
        searched = self.with_searched(Score((), {}, 0), draft)
        if (rejected := rejected_loss(model, code, form, searched)) > bar:
            return None

        def word_loss(counts: Counts, w_end: int) -> float:
            return rejected + model.word_loss(code.pattern, pivots, counts, w_end)

        counts: Counts | None
        if (w_end := self.w_end) is None:
            counts, w_end = self._counted(draft, form, OWN_EFFORT if rejected else 1)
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
        estimate = words + total / samples
        key = ((estimate if draft.is_rough else corrected(model, code, estimate),),)
        return searched._replace(
            key=key, counts=_nonzero(counts), w_end=w_end, is_rough=draft.is_rough
        )

    def with_searched(self, score: Score, draft: Draft) -> Score:
        """With the counts of the code without its CRC, unless every path is tested."""
        if not self.model.rejected_weight(crc_degree(draft.code.crc)):
            return score
        counts, w_end = self._counted(draft, draft.code.searched_form(), 1)
        return score._replace(searched=tuple(_nonzero(counts).items()), searched_end=w_end)

    def _counted(self, draft: Draft, form: Form, effort: float) -> tuple[Counts, int]:
        settings, ladder = self.model.settings, Ladder([form], form.length)
        work = int(effort * draft.effort * settings.count_work)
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


def rejected_loss(model: Model, code: Parameters, form: Form, score: Score) -> float:
    """The errors from words that fail the CRC, but take the places of the tested paths."""
    if not (weight := model.rejected_weight(crc_degree(code.crc))):
        return 0.0
    counts, bits = dict(score.searched), code.searched_bits(form)
    return weight * model.word_loss(code.pattern, bits, counts, score.searched_end)


def _nonzero(counts: Counts) -> Counts:
    return {weight: count for weight, count in sorted(counts.items()) if weight and count}
