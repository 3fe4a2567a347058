"""Which of two codes is better, and how far a code must be counted to tell."""

from collections.abc import Callable
from typing import NamedTuple

from .._rates.bounds import log_bound
from .._core import Form

Counts = dict[int, int]  # of the nonzero words, in order of weight
Key = tuple[tuple[float, ...], ...]

DECIDING_WEIGHTS = 2


class Score(NamedTuple):
    """A code's counts, exact up to `w_end`. The lower key is the better code."""

    key: Key
    counts: Counts
    w_end: int


class Order(NamedTuple):
    """By the counts from the lowest weight up, or by the union bound if there is an `ebn0_db`.

    What counts are the words up to `w_end`, and always those of the minimum weight. Without a
    `w_end`, they are those of the code's lowest `DECIDING_WEIGHTS` weights.
    """

    w_end: int | None
    ebn0_db: float | None
    rate: float

    def loses(self, counts: Counts, bar: Score | None) -> bool:
        """Whether a code with at least these words is worse than `bar`.

        More words never lower a key, so lower bounds on the counts are enough.
        """
        return bar is not None and self._key(self._deciding(counts)) > bar.key

    def hurdles(self, bar: Score) -> list[int]:
        """The weights to count at first. Those of the bar decide most comparisons."""
        if self.ebn0_db is None:
            return list(bar.counts)
        # Past `w_end` a word enters the bound only if none is lighter, so go there in steps.
        lightest = min(bar.counts)
        return [lightest] if lightest <= (self.w_end or 0) else []

    def score(
        self, form: Form, count_to: Callable[[int], Counts | None], bar: Score | None = None
    ) -> Score | None:
        """Count ever further until the code is known or cannot reach `bar`, which gives None.

        `count_to` may itself give up on a code that loses, by returning None.
        """
        length, step = form.length, form.weight_step()
        hurdles = self.hurdles(bar) if bar else []
        weight = hurdles[0] if hurdles else self.w_end or form.distance_floor()
        while (found := count_to(weight)) is not None and not self.loses(found, bar):
            counts = self._deciding(found)
            reach = self._reach(counts, form)
            if reach is not None and reach <= weight:
                return Score(self._key(counts), counts, reach)
            if weight >= length:
                return Score(self._key(counts), counts, length)
            later = [hurdle for hurdle in hurdles if hurdle > weight]
            if bar and later and counts == {w: n for w, n in bar.counts.items() if w <= weight}:
                weight = later[0]
            else:
                weight = min(reach or weight + step - weight % step, length)
        return None

    def _deciding(self, counts: Counts) -> Counts:
        weights = sorted(weight for weight, count in counts.items() if weight and count)
        if self.w_end is None:
            weights = weights[:DECIDING_WEIGHTS]
        else:
            weights = [weight for weight in weights if weight <= self.w_end] or weights[:1]
        return {weight: counts[weight] for weight in weights}

    def _reach(self, counts: Counts, form: Form) -> int | None:
        """The weight up to which this code must be counted, if that is known yet."""
        if not counts:
            return None
        if self.w_end is not None:
            return max(self.w_end, *counts)
        is_all = sum(counts.values()) + 1 == 1 << form.dimension
        return max(counts) if is_all or len(counts) == DECIDING_WEIGHTS else None

    def _key(self, counts: Counts) -> Key:
        if self.ebn0_db is None:
            return tuple((-weight, count) for weight, count in counts.items())
        return ((log_bound(counts, self.rate, self.ebn0_db),),)
