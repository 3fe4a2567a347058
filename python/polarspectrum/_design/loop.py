"""The one search loop.

Its outcome does not depend on the workers. A candidate is dropped only when enough better ones are
known, so after each generation the leaders are exactly the best of all that were proposed, and
nothing else feeds the next generation.
"""

from __future__ import annotations

import math
import random
import time
from bisect import insort
from contextlib import ExitStack, closing

from .._codes.code import Code, code_from, structure_of
from .._counts.result import Spectrum
from .._counts.spectrum import spectrum
from .._rates.bounds import ebn0_points, union_bound
from .._run.bar import Bar
from .._run.job import Counts
from .._run.options import Options
from .._support.arguments import check_w_end, finite_number, integer
from .batches import Batches
from .criterion import Criterion, Score
from .judge import Deadline, Entry, Judge
from .ranking import Candidate, Ranking
from .space import Space

PARENTS = 8
BOUND_MARGIN = 4  # by default a bound sums at least this far past the minimum distance


def search(
    code: Code,
    space: Space,
    options: Options,
    w_end: int | None,
    ebn0_db: float | None,
    keep: int,
    seed: int,
) -> Ranking:
    keep, rng = integer("keep", keep, 1), random.Random(integer("seed", seed, 0))
    if w_end is not None:
        w_end = check_w_end(w_end, code.length)
    if ebn0_db is not None:
        ebn0_db = float(ebn0_points(finite_number("ebn0_db", ebn0_db)))
    leaders = _Leaders(max(keep, PARENTS))
    deadline = Deadline(options.deadline - time.monotonic())
    tried = proposed = 0
    with ExitStack() as stack:
        batches = stack.enter_context(closing(Batches(options.executor, options.threads)))
        stack.callback(deadline.expire)  # which stops the threads, after Ctrl-C too
        rate = code.dimension / code.length
        criterion, start = _start(code, Criterion(w_end, ebn0_db, rate), options)
        judge = Judge(space.build, code.dimension, criterion, space.sc_limit, deadline)
        bar = stack.enter_context(closing(Bar(options)))
        for generation in space.generations(leaders.parents, rng):
            proposed += generation.size
            for arrived in batches.judge(judge, *generation, leaders.cutoff):
                for verdicts in arrived:
                    leaders.admit(verdicts.entries)
                    tried += verdicts.tried
                if bar.is_due():
                    spent = (time.monotonic() - options.start) / (options.time_limit or math.inf)
                    bar.draw("searching", max(tried / space.tries, spent), leaders.note(tried))
            if tried < proposed:
                break

    sc_limit = space.sc_limit

    def candidate(code: Code, score: Score, error_rate: float) -> Candidate:
        result = Spectrum({0: 1, **score.counts}, score.w_end, code)
        bound = None if ebn0_db is None else float(union_bound(result, ebn0_db))
        return Candidate(code, result, bound, error_rate if sc_limit else None)

    best = [
        candidate(code_from(space.build(each.choice).recipe()), score, each.sc_error_rate)
        for each in leaders.entries[:keep]
        if (score := each.score)
    ]
    if not best:
        if sc_limit and leaders.entries:
            raise sc_limit.unmet(leaders.entries[0].sc_error_rate, f"the {tried} codes tried")
        if tried < proposed:
            raise _out_of_time(options, "any candidate")
        raise ValueError(f"none of the {tried} candidates keeps the dimension {code.dimension}")
    original = candidate(code, start, sc_limit.original if sc_limit else 0.0)
    sc_ebn0_db = sc_limit.channel.ebn0_db if sc_limit else None
    return Ranking(best, original, tried, tried < proposed, ebn0_db, sc_ebn0_db)


def _start(code: Code, criterion: Criterion, options: Options) -> tuple[Criterion, Score]:
    """The criterion with its default settled, and the score of the code itself."""

    def count_to(w_end: int) -> Counts | None:
        left = options.time_limit and max(options.deadline - time.monotonic(), 1e-9)
        run = {"threads": options.threads, "executor": options.executor}
        result = spectrum(code, w_end, time_limit=left, progress=options.progress, **run)
        return result.counts if result.w_end == w_end else None

    score = criterion.score(structure_of(code).form, count_to)
    if score and criterion.ebn0_db is not None and criterion.w_end is None:
        # Bounds compare fairly only over the same weights.
        w_end = min(max(score.w_end, min(score.counts) + BOUND_MARGIN), code.length)
        return _start(code, criterion._replace(w_end=w_end), options)
    if score is None:
        raise _out_of_time(options, "the code itself")
    return criterion, score


def _out_of_time(options: Options, what: str) -> TimeoutError:
    return TimeoutError(
        f"the time limit of {options.time_limit:g} s passed before {what} was counted: "
        "allow more time, or rank up to a lower w_end"
    )


class _Leaders:
    def __init__(self, size: int) -> None:
        self._size = size
        self.entries: list[Entry] = []

    def admit(self, entries: list[Entry]) -> None:
        for entry in entries:
            insort(self.entries, entry)
        del self.entries[self._size :]

    def cutoff(self) -> Entry | None:
        """The entry that a candidate must beat."""
        return self.entries[-1] if len(self.entries) == self._size else None

    def note(self, tried: int) -> str:
        if not self.entries or not (best := self.entries[0].score):
            return f"{tried} tried"
        weight = min(best.counts)
        return f"{tried} tried, best A_{weight} = {best.counts[weight]}"

    def parents(self) -> list[tuple[int, ...]]:
        return [entry.choice for entry in self.entries[:PARENTS]]
