"""Which light words are taken apart, and what those that are not could add."""

from __future__ import annotations

import math
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ..._core import Form, list_shells
from ..._counts.ensemble import ensemble_means
from ..._counts.ladder import Ladder
from .outline import FRAMES, Outline, Words, rough_bounds
from .runs import LightErrors, Shell

_SAMPLED = 1e-3  # about the highest error rate that is not counted
_MOST_OVERLAP = 100  # of the light words' union bound over the rate, which is their frames' waste
_MOST_WORDS = 1e6  # of one weight, that are worth listing only to lower the variance
_UNSEEN = 1000  # unlisted words may be so many times those that were seen
_ABOVE_ENSEMBLE = 100  # or so many times the ensemble's mean
_NEAR_WEIGHTS = 8  # for more, the ensemble is slow


class _Budget(NamedTuple):
    """In modelled nanoseconds, for all weights together."""

    share: float  # of the work of the fewest runs
    least: float
    most: float

    def of(self, work: float) -> float:
        return min(max(self.share * work, self.least), self.most)


_FOR_VARIANCE = _Budget(0.1, 0, 2e9)
_IF_POSSIBLE = _Budget(0.2, 1e7, 5e9)  # that words are lost
_IF_LIKELY = _Budget(4, 5e9, 6e10)


class Listing(NamedTuple):
    form: Form
    shells: list[Shell]
    light_weight: int  # they hold all words up to this
    seen: int = 0  # of the next weight, if a listing of that was given up
    stretch: float = 1.0  # its words cause errors as rarely as words so many times as heavy

    @classmethod
    def again(cls, form: Form, light_weight: int, stream: int, sample: int) -> Listing:
        return cls(
            form, list_shells(form, 0, light_weight, math.inf, sample, stream)[0], light_weight
        )

    @classmethod
    def made(
        cls,
        form: Form,
        pilot: Outline,
        frame_work: float,
        stream: int,
        sample: int,
        stretch: float = 1.0,
    ) -> Listing:
        """Weight by weight, for as long as that is worth its work."""
        ladder, outline, spent = Ladder([form], form.length), pilot, 0.0
        listing = cls(form, [], ladder.reached, stretch=stretch)
        for weight in ladder:
            work = (
                listing._budget(outline).of(frame_work * outline.frames_to(outline.reach)) - spent
            )
            if work <= 0:
                break
            work /= 1 + ladder.is_leap
            shells, is_whole, used = list_shells(form, ladder.reached, weight, work, sample, stream)
            spent += used + frame_work * FRAMES  # so that many small steps are not free
            longer = cls(form, listing.shells + shells, weight, stretch=stretch)
            if is_whole and longer._is_useful(pilot):
                ladder.passed(0 if shells else 2)
                bounds = rough_bounds(longer.shells, math.sqrt(stretch) * pilot.grid)
                listing, outline = longer, pilot._replace(rates=np.maximum(pilot.rates, bounds))
            elif ladder.is_leap:
                ladder.failed()
            else:
                return listing._replace(seen=int(sum(count for _, count, _ in shells)))
        return listing

    def unlisted(self, outline: Outline) -> Words:
        """The next weights, and how many words of each might be there, and be lost."""
        step = self.form.weight_step()
        first = (self.light_weight // step + 1) * step
        near = range(first, self.form.length + 1, step)[:_NEAR_WEIGHTS]
        if not (weights := list(takewhile(lambda w: outline.can_lose(self.stretch * w), near))):
            return []
        means = ensemble_means(self.form, weights[-1])
        likely = {w: _ABOVE_ENSEMBLE * float(min(means.get(w, 0), 1e100)) for w in weights}
        likely[first] = max(likely[first], _UNSEEN * max(self.seen, 1))
        if self.seen > outline.most_lost(first):
            del likely[first]
        lost = {w: min(count, outline.most_lost(w)) for w, count in likely.items() if count}
        return [self._stretched(outline, w, count) for w, count in lost.items()]

    def _stretched(self, outline: Outline, weight: int, count: float) -> tuple[float, float]:
        """Heavier words, which at the start win as often as these."""
        heavier = self.stretch * weight
        return heavier, count * (
            outline.most_lost(heavier) / outline.most_lost(weight)
        ) if count else 0

    def _budget(self, outline: Outline) -> _Budget:
        if outline.can_lose(weight := self.stretch * (self.light_weight + 1)):
            return _IF_LIKELY if outline.shows(self.unlisted(outline)) else _IF_POSSIBLE
        is_felt = outline.shows([(weight, _MOST_WORDS)], _SAMPLED / 10)
        return _FOR_VARIANCE if is_felt else _Budget(0, 0, 0)

    def _is_useful(self, pilot: Outline) -> bool:
        """Not if the words mostly win together, or leave annealing too few errors to start from."""
        amplitude = pilot.last_above(_SAMPLED)
        overlap = LightErrors(self.shells, 0).union_bound(amplitude) / max(
            pilot.rate_at(amplitude), _SAMPLED
        )
        words = int(sum(count for _, count, _ in self.shells))
        return overlap <= _MOST_OVERLAP and not words >> (self.form.dimension - 1)
