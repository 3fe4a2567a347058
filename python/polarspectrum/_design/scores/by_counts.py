"""Ranking by exact counts, and how far a code must be counted to tell."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..._channel import Channel
from ..._core import Form
from ..._counts.ladder import Ladder
from ..._gf2 import row_bytes
from ..._rates.bounds import log_bound
from ..._run.job import Counts
from .score import Cutoff, Draft, Key, Score, counts_unless

DECIDING_WEIGHTS = 2


class ByCounts(NamedTuple):
    """By the counts from the lowest weight up, or by the union bound on a `channel`.

    What counts are the words up to `w_end`, and always those of the minimum weight. Without a
    `w_end`, they are those of the code's lowest `DECIDING_WEIGHTS` weights.
    """

    w_end: int | None
    channel: Channel | None

    def score(self, draft: Draft, form: Form, cutoff: Cutoff) -> Score | None:
        def loses(counts: Counts) -> bool:
            """More words never lower a key, so lower bounds on the counts are enough."""
            return cutoff.score is not None and self._key(self._deciding(counts)) > cutoff.score.key

        # The subcode whose first half of u is zero is cheap, and may have most of the light words.
        early = bisect_left(form.pivots, form.mother_length // 2) if cutoff.subcode_credit else 0
        if cutoff.score and 0 < early < form.dimension and (hurdles := self._hurdles(cutoff.score)):
            late = Form(form.rows[early * row_bytes(form.mother_length) :], form.copies)
            is_lost = counts_unless(loses, late, hurdles[0]) is None
            cutoff.subcode_credit += 1 if is_lost else -1
            if is_lost:
                return None
        return self.counted(form, partial(counts_unless, loses, form), cutoff.score)

    def counted(
        self, form: Form, count_to: Callable[[int], Counts | None], rival: Score | None = None
    ) -> Score | None:
        """Count ever further until the code is known, or `count_to` gives up with None."""
        ladder, hurdles = Ladder([form], form.length), self._hurdles(rival) if rival else []
        ladder.aim_at(hurdles[0] if hurdles else self.w_end or 0)
        while (found := count_to(weight := ladder.weight)) is not None:
            counts = self._deciding(found)
            if (reach := self._reach(counts, form)) <= weight:
                return Score(self._key(counts), counts, reach)
            ladder.passed(0)
            later = [hurdle for hurdle in hurdles if hurdle > weight]
            if rival and later and counts == {w: n for w, n in rival.counts.items() if w <= weight}:
                ladder.aim_at(later[0])
            elif counts and self.w_end:
                ladder.aim_at(reach)
        return None

    def _hurdles(self, rival: Score) -> list[int]:
        """The weights to count at first. Those of the rival decide most comparisons."""
        if self.channel is None:
            return list(rival.counts)
        # Past `w_end` a word enters the bound only if none is lighter, so go there in steps.
        lightest = min(rival.counts)
        return [lightest] if lightest <= (self.w_end or 0) else []

    def _deciding(self, counts: Counts) -> Counts:
        weights = sorted(weight for weight, count in counts.items() if weight and count)
        if self.w_end is None:
            weights = weights[:DECIDING_WEIGHTS]
        else:
            weights = [weight for weight in weights if weight <= self.w_end] or weights[:1]
        return {weight: counts[weight] for weight in weights}

    def _reach(self, counts: Counts, form: Form) -> int:
        """The weight up to which this code must be counted: its length, until that is known."""
        if not counts:
            return form.length
        if self.w_end is not None:
            return max(self.w_end, *counts)
        is_all = sum(counts.values()) + 1 == 1 << form.dimension
        return max(counts) if is_all or len(counts) == DECIDING_WEIGHTS else form.length

    def _key(self, counts: Counts) -> Key:
        if self.channel is None:
            return tuple((-weight, count) for weight, count in counts.items())
        return ((log_bound(counts, self.channel),),)
