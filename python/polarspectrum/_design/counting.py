"""The judge that builds a candidate, and counts it only until it is known or has lost."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .. import _gf2
from .._codes.code import structure_of
from .._core import Form
from .._counts.segments import Segments, lower_bounds
from .._run.job import Counts
from .blueprint import Built
from .criterion import Criterion, Score
from .judge import Choice, Deadline, Entry
from .model import Decoder, Model
from .space import Space

# Of counting between two looks at the cutoff: the first and the longest.
SLICE_SECONDS = (0.002, 0.1)


class CountingJudge(NamedTuple):
    """With a `decoder`, the errors that the model expects beyond the counted words are added."""

    space: Space
    dimension: int
    criterion: Criterion
    decoder: Decoder | None
    deadline: Deadline

    def examiner(self, cutoff: Entry | None) -> Callable[[Choice], Entry | None]:
        return partial(self._entry, _SubcodeTest(self, cutoff.score if cutoff else None))

    def _entry(self, subcode_test: _SubcodeTest, choice: Choice) -> Entry | None:
        space, criterion, cutoff = self.space, self.criterion, subcode_test.cutoff
        blueprint = space.build(choice, self.deadline)
        code = blueprint.code(self.deadline.check)
        form, kept = structure_of(code).form, (choice, blueprint, Built(blueprint, code))
        if form.dimension != self.dimension:
            return None
        error_rate = 0.0
        if sc_limit := space.sc_limit:
            error_rate = sc_limit.channel.error_rate(blueprint.pattern, form.pivots)
            if error_rate > sc_limit.highest:
                return Entry(error_rate, (), error_rate, 0, *kept, None)
        if self.decoder:
            model = Model(blueprint.pattern, self.decoder)
            rest = model.loss_above(form.pivots, criterion.w_end or 0)
            rest += model.list_loss(blueprint.searched_bits(form), 0, rest, self.deadline)
            criterion = criterion._replace(uncounted=rest)
        if criterion.loses({}, cutoff) or subcode_test.rejects(form, criterion):
            return None
        score = criterion.score(form, partial(self.counts_to, form, criterion, cutoff), cutoff)
        if score is None:
            return None
        if space.solves_sums:
            return Entry(0.0, score.key, 0.0, blueprint.terms, *kept, score, form.rows)
        return Entry(0.0, score.key, error_rate, 0, *kept, score)

    def counts_to(
        self, form: Form, criterion: Criterion, cutoff: Score | None, w_end: int
    ) -> Counts | None:
        """The counts up to `w_end`, or None once the words found so far lose to `cutoff`."""
        self.deadline.check()
        [state] = Segments([form]).begin(w_end, time_limit=max(self.deadline.left(), 0)).states
        seconds, longest = SLICE_SECONDS
        while state.stacks:
            if criterion.loses(lower_bounds(state), cutoff):
                return None
            self.deadline.check()
            state.advance(seconds)
            seconds = min(1.5 * seconds, longest)
        return state.result()


class _SubcodeTest:
    """Rejects a code by its subcode in which the first half of u is zero.

    That subcode is much cheaper to count and often holds most of the lightest words. In spaces
    where it seldom decides, the test turns itself off.
    """

    def __init__(self, judge: CountingJudge, cutoff: Score | None) -> None:
        self.cutoff = cutoff
        self._judge = judge
        self._credit = 2

    def rejects(self, form: Form, criterion: Criterion) -> bool:
        cutoff = self.cutoff
        if cutoff is None or self._credit <= 0 or not (hurdles := criterion.hurdles(cutoff)):
            return False
        early = bisect_left(form.pivots, form.mother_length // 2)
        if not 0 < early < form.dimension:
            return False
        late = Form(form.rows[early * _gf2.row_bytes(form.mother_length) :], form.copies)
        counts = self._judge.counts_to(late, criterion, cutoff, hurdles[0])
        loses = counts is None or criterion.loses(counts, cutoff)
        self._credit += 1 if loses else -1
        return loses
