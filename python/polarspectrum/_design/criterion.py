"""Which of two codes is better, and how far a code must be counted to tell."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._channel import Channel
from .._codes.code import Code
from .._core import Form
from .._counts.result import Spectrum
from .._rates.bounds import log_bound
from .._run.job import Counts

Key = tuple[tuple[float, ...], ...]

DECIDING_WEIGHTS = 2


class Score(NamedTuple):
    """The counts of nonzero words, by rising weight up to `w_end`. The lower key is better."""

    key: Key
    counts: Counts
    w_end: int

    def spectrum_of(self, code: Code) -> Spectrum:
        return Spectrum({0: 1, **self.counts}, self.w_end, code)


class Criterion(NamedTuple):
    """By the counts from the lowest weight up, or by the union bound if there is an `ebn0_db`.

    What counts are the words up to `w_end`, and always those of the minimum weight. Without a
    `w_end`, they are those of the code's lowest `DECIDING_WEIGHTS` weights.

    With `costs` by weight, the key is an estimated error rate: theirs, and the `uncounted` rest.
    """

    w_end: int | None
    ebn0_db: float | None
    size: tuple[int, int]  # length and dimension
    costs: Sequence[float] = ()
    uncounted: float = 0.0

    def loses(self, counts: Counts, cutoff: Score | None) -> bool:
        """Whether a code with at least these words is worse than `cutoff`.

        More words never lower a key, so lower bounds on the counts are enough.
        """
        return cutoff is not None and self._key(self._deciding(counts)) > cutoff.key

    def hurdles(self, cutoff: Score) -> list[int]:
        """The weights to count at first. Those of the cutoff decide most comparisons."""
        if self.ebn0_db is None:
            return list(cutoff.counts)
        # Past `w_end` a word enters the bound only if none is lighter, so go there in steps.
        lightest = min(cutoff.counts)
        return [lightest] if lightest <= (self.w_end or 0) else []

    def score(
        self, form: Form, count_to: Callable[[int], Counts | None], cutoff: Score | None = None
    ) -> Score | None:
        """Count ever further until the code is known or cannot reach `cutoff`, which gives None.

        `count_to` may itself give up on a code that loses, by returning None.
        """
        length, step = form.length, form.weight_step()
        hurdles = self.hurdles(cutoff) if cutoff else []
        weight = hurdles[0] if hurdles else self.w_end or form.distance_floor()
        while (found := count_to(weight)) is not None and not self.loses(found, cutoff):
            counts = self._deciding(found)
            reach = self._reach(counts, form)
            if reach is not None and reach <= weight:
                return Score(self._key(counts), counts, reach)
            if weight >= length:
                return Score(self._key(counts), counts, length)
            later = [hurdle for hurdle in hurdles if hurdle > weight]
            to_beat = {w: n for w, n in cutoff.counts.items() if w <= weight} if cutoff else None
            if later and counts == to_beat:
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
        if self.costs:
            counted = (n * self.costs[w] for w, n in counts.items() if w <= (self.w_end or 0))
            return ((sum(counted) + self.uncounted,),)
        if self.ebn0_db is None:
            return tuple((-weight, count) for weight, count in counts.items())
        return ((log_bound(counts, Channel(*self.size, self.ebn0_db)),),)
