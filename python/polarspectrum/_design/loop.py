"""The one search loop.

Its outcome does not depend on the workers. A candidate is dropped only when enough better ones are
known, so after each generation the leaders are exactly the best of all that were proposed, and
nothing else feeds the next generation.
"""

from __future__ import annotations

import random
import time
from bisect import insort
from contextlib import ExitStack, closing

from .._rates.bounds import ebn0_points, union_bound
from .._support.arguments import finite_number, integer
from .._codes.code import Code
from .._counts.result import Spectrum
from .._run.options import Options, check_w_end
from .._counts.spectrum import spectrum
from .judge import Deadline, Entry, Judge
from .criterion import Counts, Order, Score
from .progress import Progress
from .ranking import Candidate, Ranking
from .space import Space
from .batches import Workers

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
        workers = stack.enter_context(closing(Workers(options.executor, options.threads)))
        stack.callback(deadline.expire)  # which stops the threads, after Ctrl-C too
        order, start = _start(code, Order(w_end, ebn0_db, code.dimension / code.length), options)
        judge = Judge(space.build, code.dimension, order, space.constraint, deadline)
        progress = stack.enter_context(closing(Progress(space.tries, options)))
        for generation in space.generations(leaders.parents, rng):
            proposed += generation.size
            for arrived in workers.judge(judge, *generation, leaders.bar):
                for verdicts in arrived:
                    leaders.admit(verdicts.entries)
                    tried += verdicts.tried
                progress.update(tried, leaders.entries)
            if tried < proposed:
                break

    constraint = space.constraint

    def candidate(code: Code, score: Score, error_rate: float) -> Candidate:
        result = Spectrum({0: 1, **score.counts}, score.w_end, code)
        bound = None if ebn0_db is None else float(union_bound(result, ebn0_db))
        return Candidate(code, result, bound, error_rate if constraint else None)

    best = [
        candidate(Code._from_recipe(space.build(each.choice).recipe()), score, each.sc_error_rate)
        for each in leaders.entries[:keep]
        if (score := each.score)
    ]
    if not best:
        if constraint and leaders.entries:
            raise constraint.unmet(leaders.entries[0].sc_error_rate, f"the {tried} codes tried")
        if tried < proposed:
            raise _out_of_time(options, "any candidate")
        raise ValueError(f"none of the {tried} candidates keeps the dimension {code.dimension}")
    original = candidate(code, start, constraint.original if constraint else 0.0)
    sc_ebn0_db = constraint.channel.ebn0_db if constraint else None
    return Ranking(best, original, tried, tried < proposed, ebn0_db, sc_ebn0_db)


def _start(code: Code, order: Order, options: Options) -> tuple[Order, Score]:
    """The order with its default settled, and the score of the code itself."""

    def count_to(w_end: int) -> Counts | None:
        left = options.time_limit and max(options.deadline - time.monotonic(), 1e-9)
        run = {"threads": options.threads, "executor": options.executor}
        result = spectrum(code, w_end, time_limit=left, progress=options.progress, **run)
        return result.counts if result.w_end == w_end else None

    score = order.score(code._form, count_to)
    if score and order.ebn0_db is not None and order.w_end is None:
        # Bounds compare fairly only over the same weights.
        w_end = min(max(score.w_end, min(score.counts) + BOUND_MARGIN), code.length)
        return _start(code, order._replace(w_end=w_end), options)
    if score is None:
        raise _out_of_time(options, "the code itself")
    return order, score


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

    def bar(self) -> Entry | None:
        """The entry that a candidate must beat."""
        return self.entries[-1] if len(self.entries) == self._size else None

    def parents(self) -> list[tuple[int, ...]]:
        return [entry.choice for entry in self.entries[:PARENTS]]
