"""What the searches that start from a code have in common."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import NamedTuple

from .._channel import ebn0_points
from .._codes.code import Code, structure_of
from .._counts.spectrum import spectrum
from .._rates.bounds import union_bound
from .._run.job import Counts
from .._run.options import Options
from .._support.arguments import check_w_end, finite_number
from .._support.messages import Argument, Message
from .blueprint import Blueprint, Built, Check, needs_stand_in
from .counting import CountingJudge
from .criterion import Criterion, Score
from .final import SEARCHED, Final, estimate_of
from .judge import Deadline, Entry
from .loop import Search, out_of_time
from .model import Decoder, Model, aimed, checked_decoder
from .ranking import Candidate, Ranking
from .space import Space

BOUND_MARGIN = 4  # by default a bound sums at least this far past the minimum distance
START_FER = 1e-3  # by default codes are compared where the start has about this error rate
_LOWER_W_END = Message(", or rank up to a lower ", Argument("w_end"))


class Request(NamedTuple):
    """The keywords of those searches, unchecked."""

    w_end: int | None
    ebn0_db: float | None
    list_size: int | None
    keep: int
    seed: int
    options: Options


def preparing(options: Options) -> Check:
    """For the work before a search, which takes seconds on a long code with many sums."""

    def check() -> None:
        if time.perf_counter() > options.deadline:
            raise out_of_time(options, "the code itself was prepared")

    return check


def vary(
    code: Code,
    start: Blueprint,
    make_space: Callable[[Decoder | None, Deadline], Space],
    request: Request,
) -> Ranking:
    """The best of a space around `code`, whose blueprint is `start`."""
    w_end, ebn0_db, list_size, keep, seed, options = request
    if w_end is not None:
        w_end = check_w_end(w_end, code.length)
    if ebn0_db is not None:
        ebn0_db = float(ebn0_points(finite_number("ebn0_db", ebn0_db)))
    with Search(options, keep, seed) as search:
        decoder = None
        if list_size is not None:
            decoder = checked_decoder(code.length, code.dimension, list_size, ebn0_db, search.seed)
        # Now, so that an empty one is refused before any count.
        space = make_space(None, search.deadline())
        level = decoder.ebn0_db if decoder else ebn0_db
        criterion, score = _counted(
            code, Criterion(w_end, level, (code.length, code.dimension)), search
        )
        sc_error_rate = space.sc_limit.original if space.sc_limit else 0.0
        own = Entry(0.0, score.key, sc_error_rate, 0, (), start, Built(start, code), score)
        if decoder:
            decoder, own = _estimated(own, decoder, ebn0_db is None, search)
            until = search.deadline(SEARCHED / 2)
            space = make_space(decoder, until)
            criterion = criterion._replace(costs=decoder.word_costs())
            search.is_cut |= until.left() <= 0
        judge = CountingJudge(space, code.dimension, criterion, decoder, search.deadline())
        # The searches of release 0.1.0 pass Ctrl-C on.
        with search.until_ctrl_c() if decoder or space.solves_sums else nullcontext():
            search.evolve(space, judge, SEARCHED if decoder else 1.0, estimates=bool(decoder))
        admits_own = space.sc_limit and space.sc_limit.factor >= 1 and not decoder
        if admits_own and search.tried and needs_stand_in(code):
            search.leaders.admit([own])  # so that swaps never lose to it
        _check_found(search, space, code.dimension)
        sc_ebn0_db = space.sc_limit.channel.ebn0_db if space.sc_limit else None
        if decoder:
            return Final(search, decoder, (code, own), space.tries, sc_ebn0_db).ranking()

    def candidate(code: Code, score: Score, error_rate: float) -> Candidate:
        result = score.spectrum_of(code)
        bound = None if ebn0_db is None else float(union_bound(result, ebn0_db))
        return Candidate(code, result, bound, error_rate if space.sc_limit else None)

    original = candidate(code, score, own.sc_error_rate)
    best = [
        candidate(built, each.score, each.sc_error_rate)
        for each, built in search.built(search.leaders.entries[: search.keep])
        if each.score
    ]
    ending = search.tried, search.is_cut, ebn0_db, sc_ebn0_db
    return Ranking(best, original, *ending, interrupted=search.is_interrupted)


def _check_found(search: Search, space: Space, dimension: int) -> None:
    entries, tried = search.leaders.entries, search.tried
    if entries and entries[0].score:
        return
    if space.sc_limit and entries:
        raise space.sc_limit.unmet(entries[0].sc_error_rate, f"the {tried} codes tried")
    if search.is_cut:
        raise out_of_time(search.options, "any candidate was counted", _LOWER_W_END)
    raise ValueError(f"none of the {tried} candidates keeps the dimension {dimension}")


def _counted(code: Code, criterion: Criterion, search: Search) -> tuple[Criterion, Score]:
    """The criterion with its default settled, and the score of the code itself."""
    options = search.options

    def count_to(w_end: int) -> Counts | None:
        left = options.time_limit and max(options.deadline - time.perf_counter(), 1e-9)
        run = {"threads": options.threads, "executor": options.executor}
        result = spectrum(code, w_end, time_limit=left, progress=options.progress, **run)
        return result.counts if result.w_end == w_end else None

    score = criterion.score(structure_of(code).form, count_to)
    if score and criterion.ebn0_db is not None and criterion.w_end is None:
        # Bounds compare fairly only over the same weights.
        w_end = min(max(score.w_end, min(score.counts) + BOUND_MARGIN), code.length)
        return _counted(code, criterion._replace(w_end=w_end), search)
    if score is None:
        raise out_of_time(search.options, "the code itself was counted", _LOWER_W_END)
    return criterion, score


def _estimated(own: Entry, decoder: Decoder, aims: bool, search: Search) -> tuple[Decoder, Entry]:
    until = search.deadline()
    with suppress(TimeoutError):
        if aims:
            decoder = aimed(decoder, START_FER, lambda at: estimate_of(own, at, 0, until))
        pivots = structure_of(own.built.code()).form.pivots
        Model(own.blueprint.pattern, decoder).check_comparable(pivots)
        return decoder, own._replace(key=((estimate_of(own, decoder, 0, until),),))
    raise out_of_time(search.options, "the code's own error rate was estimated")
