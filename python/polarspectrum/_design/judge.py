"""What a worker does: build candidates, and count each only until it is known or has lost."""

from __future__ import annotations

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from .. import _gf2
from .._core import Form
from .._counts.factors import Factors
from .._run.job import Counts
from .blueprint import Blueprint
from .criterion import Criterion, Score
from .sc_limit import ScLimit

Choice = tuple[int, ...]  # what sets a candidate apart from the others of its space

# Of counting between two looks at the cutoff: the first and the longest.
SLICE_SECONDS = (0.002, 0.1)


class Entry(NamedTuple):
    """A judged candidate. Entries sort best first, in an order that has no ties.

    One that breaks the SC limit is not counted, and ranks behind the rest by its error rate.
    That leads a search from a start outside the limit towards it.
    """

    excess: float
    key: tuple[tuple[float, ...], ...]
    sc_error_rate: float
    choice: Choice
    score: Score | None


class Deadline:
    """The end of a search. It travels as the time left, since clocks differ between machines."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def left(self) -> float:
        return self._end - time.monotonic()

    def expire(self) -> None:
        self._end = -math.inf

    def __reduce__(self) -> tuple[Any, ...]:
        return Deadline, (self.left(),)


class Verdicts(NamedTuple):
    entries: list[Entry]  # of the candidates that reach the cutoff
    tried: int
    seconds: float


class Judge(NamedTuple):
    build: Callable[[Choice], Blueprint]
    dimension: int
    criterion: Criterion
    sc_limit: ScLimit | None
    deadline: Deadline

    def batch(self, choices: Sequence[Choice], cutoff: Entry | None) -> Verdicts:
        """Judge these candidates, or as many as the deadline allows."""
        start = time.monotonic()
        entries = []
        subcode_test = _SubcodeTest(self, cutoff.score if cutoff else None)
        with suppress(TimeoutError):
            for choice in choices:
                entries.append(self._entry(choice, subcode_test))
        kept = [entry for entry in entries if entry is not None]
        return Verdicts(kept, len(entries), time.monotonic() - start)

    def _entry(self, choice: Choice, subcode_test: _SubcodeTest) -> Entry | None:
        self._check_time()
        blueprint = self.build(choice)
        form = blueprint.recipe().form()
        if form.dimension != self.dimension:
            return None
        error_rate = 0.0
        if self.sc_limit:
            error_rate = self.sc_limit.channel.error_rate(blueprint.pattern, form.pivots)
            if error_rate > self.sc_limit.highest:
                return Entry(error_rate, (), error_rate, choice, None)
        if subcode_test.rejects(form):
            return None
        cutoff = subcode_test.cutoff
        score = self.criterion.score(form, partial(self.counts_to, form, cutoff), cutoff)
        return Entry(0.0, score.key, error_rate, choice, score) if score else None

    def counts_to(self, form: Form, cutoff: Score | None, w_end: int) -> Counts | None:
        """The counts up to `w_end`, or None once the words found so far lose to `cutoff`."""
        self._check_time()
        [state] = Factors([form]).begin(w_end, time_limit=max(self.deadline.left(), 0)).states
        has_lower_bounds = not state.job.route.startswith("dual")
        seconds, longest = SLICE_SECONDS
        while state.stacks:
            if has_lower_bounds and self.criterion.loses(state.counts, cutoff):
                return None
            self._check_time()
            state.advance(seconds)
            seconds = min(1.5 * seconds, longest)
        return state.result()

    def _check_time(self) -> None:
        if self.deadline.left() <= 0:
            raise TimeoutError


class _SubcodeTest:
    """Rejects a code by its subcode in which the first half of u is zero.

    That subcode is much cheaper to count and often holds most of the lightest words. In spaces
    where it seldom decides, the test turns itself off.
    """

    def __init__(self, judge: Judge, cutoff: Score | None) -> None:
        self.cutoff = cutoff
        self._judge = judge
        self._credit = 2

    def rejects(self, form: Form) -> bool:
        criterion, cutoff = self._judge.criterion, self.cutoff
        if cutoff is None or self._credit <= 0 or not (hurdles := criterion.hurdles(cutoff)):
            return False
        early = bisect_left(form.pivots, form.mother_length // 2)
        if not 0 < early < form.dimension:
            return False
        late = Form(form.rows[early * _gf2.row_bytes(form.mother_length) :], form.copies)
        counts = self._judge.counts_to(late, cutoff, hurdles[0])
        loses = counts is None or criterion.loses(counts, cutoff)
        self._credit += 1 if loses else -1
        return loses
