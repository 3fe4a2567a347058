"""What the searches that start from a code have in common."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ..._channel import Channel, ebn0_points
from ..._codes.code import Code, structure_of
from ..._counts.spectrum import spectrum
from ..._rates.bounds import union_bound
from ..._rates.decoder import checked_decoder
from ..._run.checkpoint import digest
from ..._run.job import Counts
from ..._run.options import Options
from ..._run.termination import result_on_interrupt
from ..._support.arguments import about, check_w_end, finite_number
from ..._support.messages import Argument, Message, Option
from ..candidate import Candidate
from ..constraints import ScLimit
from ..deadline import time_left
from ..parameters import Parameters, needs_stand_in, parameters_of
from ..ranking import Ranking
from ..scores.by_counts import ByCounts
from ..scores.by_error_rate import ByErrorRate
from ..scores.model import Model, checked_model
from ..scores.score import Draft, Score
from ..spaces.space import Space
from .aiming import aimed
from .finals import Finals
from .judge import Entry, measures_of
from .loop import Search

BOUND_MARGIN = 4  # by default a bound sums at least this far past the minimum distance
START_FER = 1e-3  # by default codes are compared where the start has about this error rate
_LOWER_W_END = Message(", or rank up to a lower ", Argument("w_end"))


class Request(NamedTuple):
    """The keywords of those searches, unchecked."""

    code: Code
    w_end: int | None
    ebn0_db: float | None
    list_size: int | None
    crc_paths: int | None
    keep: int
    tries: float | None
    seed: int
    options: Options

    @property
    def has_end(self) -> bool:
        return self.tries not in (None, math.inf) or self.options.deadline < math.inf

    def channel(self) -> Channel | None:
        if self.ebn0_db is None:
            return None
        ebn0_db = float(ebn0_points(finite_number("ebn0_db", self.ebn0_db)))
        return Channel(self.code.length, self.code.dimension, ebn0_db)


def vary(
    request: Request,
    space_around: Callable[[Parameters], Space],
    varied: str | None = None,
    *,
    returns_on_ctrl_c: bool = False,
) -> Ranking:
    """The best of a space around the code. `varied` is the keyword of `Code` that it replaces."""
    ranking = None
    with result_on_interrupt(lambda: ranking):
        search = Search(request.options, request.keep, request.tries, request.seed)
        with search.before_the_limit("the code itself was prepared"):
            start = parameters_of(request.code, varied)
            space = space_around(start)
        ranking = _ranking(request, search, space, start)
        if ranking.interrupted and request.list_size is None and not returns_on_ctrl_c:
            raise KeyboardInterrupt
    return ranking


def _ranking(request: Request, search: Search, space: Space, start: Parameters) -> Ranking:
    code, channel, form = request.code, request.channel(), structure_of(request.code).form
    w_end = None if request.w_end is None else check_w_end(request.w_end, code.length)
    model = None
    if request.list_size is not None:
        size, ebn0_db = (code.length, code.dimension), channel and channel.ebn0_db
        decoder = checked_decoder(request.list_size, request.crc_paths)
        model = checked_model(*size, decoder, ebn0_db, search.seed, search.settings)
    elif request.crc_paths is not None:
        advice = Message("so give ", Option("list_size"))
        raise ValueError(about("crc_paths", "is a setting of the list decoder, ", advice))
    own = Entry((), start, None, measures_of(space, start, form), "start", code)
    asked: dict[str, object] = {"code": digest([own.saved()[1], digest(form.rows)]), "w_end": w_end}
    asked |= {
        "ebn0_db": channel and channel.ebn0_db,
        "list_size": model and model.decoder.list_size,
    }
    if model and model.decoder.crc_paths:
        asked["crc_paths"] = model.decoder.crc_paths
    sc_ebn0_db = next(
        (c.channel.ebn0_db for c in space.constraints if isinstance(c, ScLimit)), None
    )
    with search.running(space, asked) as population:
        with search.before_the_limit("the code itself was counted", _LOWER_W_END):
            w_end, own.score = _counted(request, w_end, model.channel if model else channel)
        if model:
            model = _prepared(search, space, model, own, own.score, aims=channel is None)
        search.evolve(
            ByErrorRate(model, w_end) if model else ByCounts(w_end, channel), code.dimension
        )
        if model:
            _check_found(search, code)
            return Finals(search, model, own).ranking(model, sc_ebn0_db)
    # So that swaps never lose to it. Only after the last save: a checkpoint keeps parameters, and
    # would give the code's counts to its stand-in.
    if population.tried and needs_stand_in(code) and not own.broken(space):
        population.admit([own])
    _check_found(search, code)

    def candidate(entry: Entry) -> Candidate:
        counts = entry.spectrum()
        bound = None if channel is None else float(union_bound(counts, channel.ebn0_db))
        return Candidate(entry.code(), counts, bound, entry.measures.get(ScLimit.name))

    best = list(map(candidate, search.winners(search.keep)))
    ending = population.tried, search.is_cut, channel.ebn0_db if channel else None, sc_ebn0_db
    return Ranking(best, candidate(own), *ending, interrupted=search.is_interrupted)


def _counted(
    request: Request, w_end: int | None, channel: Channel | None
) -> tuple[int | None, Score]:
    """`w_end` with its default settled, and the score of the code itself."""
    code, options = request.code, request.options

    def count_to(weight: int) -> Counts | None:
        left = options.time_limit and max(time_left(), 1e-9)
        run = {"threads": options.threads, "executor": options.executor}
        result = spectrum(code, weight, time_limit=left, progress=options.progress, **run)
        return result.counts if result.w_end == weight else None

    if (score := ByCounts(w_end, channel).counted(structure_of(code).form, count_to)) is None:
        raise TimeoutError
    if channel and w_end is None:  # bounds compare fairly only over the same weights
        w_end = min(max(score.w_end, min(score.counts) + BOUND_MARGIN), code.length)
        return _counted(request, w_end, channel)
    return w_end, score


def _prepared(
    search: Search, space: Space, model: Model, own: Entry, counted: Score, aims: bool
) -> Model:
    """The model to rank by. The code itself gets its estimate, and the space its aim."""
    with search.before_the_limit("the code's own error rate was estimated"):
        own.score = counted = ByErrorRate(model).with_searched(counted, Draft(own.parameters))
        if aims:
            model = aimed(search, model, START_FER, lambda at: own.estimate(at, 0), 1.0)
        model.check_comparable(own.parameters.pattern, own.form().pivots)
        own.score = counted._replace(key=((own.estimate(model, 0),),))
    with search.for_at_most(search.settings.searched / 2):
        space.aim_at(model)
    return model


def _check_found(search: Search, code: Code) -> None:
    leaders, tried = search.population.leaders, search.population.tried
    if leaders and leaders[0].score:
        return
    search.check_constraints()
    if search.is_cut:
        raise search.out_of_time("any candidate was counted", _LOWER_W_END)
    kept = f"the dimension {code.dimension}" + " and can be systematic" * code.systematic
    raise ValueError(f"none of the {tried} candidates keeps {kept}")
