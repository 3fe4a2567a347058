"""What a worker does: build candidates, and count each only until it is known or has lost."""

from __future__ import annotations

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from .. import _core
from .. import _gf2
from .blueprint import Blueprint
from .sc_limit import Constraint
from .criterion import Counts, Order, Score

Choice = tuple[int, ...]  # what sets a candidate apart from the others of its space

SLICE_SECONDS = (0.002, 0.1)  # of counting between two looks at the bar: the first and the longest


class Entry(NamedTuple):
    """A judged candidate. Entries sort best first, in an order that has no ties.

    One that breaks the constraint is not counted, and ranks behind the rest by its error rate.
    That leads a search from a start outside the constraint towards it.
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
    entries: list[Entry]  # of the candidates that reach the bar
    tried: int
    seconds: float


class Judge(NamedTuple):
    build: Callable[[Choice], Blueprint]
    dimension: int
    order: Order
    constraint: Constraint | None
    deadline: Deadline

    def batch(self, choices: Sequence[Choice], bar: Entry | None) -> Verdicts:
        """Judge these candidates, or as many as the deadline allows."""
        start = time.monotonic()
        entries = []
        screen = _Screen(self, bar.score if bar else None)
        with suppress(TimeoutError):
            for choice in choices:
                entries.append(self._entry(choice, screen))
        kept = [entry for entry in entries if entry is not None]
        return Verdicts(kept, len(entries), time.monotonic() - start)

    def _entry(self, choice: Choice, screen: _Screen) -> Entry | None:
        self._check_time()
        blueprint = self.build(choice)
        form = blueprint.recipe().form()
        if form.dimension != self.dimension:
            return None
        error_rate = 0.0
        if self.constraint:
            error_rate = self.constraint.channel.error_rate(blueprint.pattern, form.pivots)
            if error_rate > self.constraint.limit:
                return Entry(error_rate, (), error_rate, choice, None)
        if screen.rejects(form):
            return None
        score = self.order.score(form, partial(self.counts_to, form, screen.bar), screen.bar)
        return Entry(0.0, score.key, error_rate, choice, score) if score else None

    def counts_to(self, form: _core.Form, bar: Score | None, w_end: int) -> Counts | None:
        """The counts up to `w_end`, or None once the words found so far lose to `bar`."""
        self._check_time()
        search = _core.Search(form, w_end)
        counts, parts = search.begin()
        seconds, longest = SLICE_SECONDS
        while parts:
            if search.route == "direct" and self.order.loses(counts, bar):
                return None
            self._check_time()
            more, parts = search.advance(parts, seconds)
            for weight, count in more.items():
                counts[weight] = counts.get(weight, 0) + count
            seconds = min(1.5 * seconds, longest)
        return search.finish(counts)

    def _check_time(self) -> None:
        if self.deadline.left() <= 0:
            raise TimeoutError


class _Screen:
    """Rejects a code by its subcode in which the first half of u is zero.

    That subcode is much cheaper to count and often holds most of the lightest words. In spaces
    where it seldom decides, the screen turns itself off.
    """

    def __init__(self, judge: Judge, bar: Score | None) -> None:
        self.bar = bar
        self._judge = judge
        self._credit = 2

    def rejects(self, form: _core.Form) -> bool:
        order, bar = self._judge.order, self.bar
        if bar is None or self._credit <= 0 or not (hurdles := order.hurdles(bar)):
            return False
        early = bisect_left(form.pivots, form.mother_length // 2)
        if not 0 < early < form.dimension:
            return False
        late = _core.Form(form.rows[early * _gf2.row_bytes(form.mother_length) :], form.copies)
        counts = self._judge.counts_to(late, bar, hurdles[0])
        loses = counts is None or order.loses(counts, bar)
        self._credit += 1 if loses else -1
        return loses
