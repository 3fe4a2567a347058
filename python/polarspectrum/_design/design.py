"""`design`: from a length, a dimension and a decoder to a code."""

from __future__ import annotations

import math
import os
import warnings
from functools import partial
from typing import TYPE_CHECKING

from .._codes.code import Code
from .._codes.construction.crc import crc_doubt
from .._codes.construction.design_snr import design_ebn0
from .._codes.construction.patterns import Pattern
from .._core import MAX_LENGTH, MAX_MOTHER_LENGTH
from .._rates.decoder import checked_decoder
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import about, integer, positive_number
from .._support.messages import Message, Option
from .candidate import Candidate
from .demands import Demands, checked_demands
from .ranking import Ranking
from .scores.by_error_rate import ByErrorRate
from .scores.cancellation import sc_error_rate
from .scores.model import MOST_DB, Discount, Model, checked_model, sc_power
from .search.aiming import aimed
from .search.finals import FIRST_FRESH_SAMPLE, Finals, contender_of
from .search.loop import Search
from .search.race import crossing_of
from .spaces.whole_codes import WholeCodes

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient

DEFAULT_FER = 1e-4
FER_RANGE = (1e-15, 0.5)
MISS = 10  # a winner that is off the target by this factor gets a warning
AIMING_FRAMES = 256
AIMED = 0.15  # the share of the time limit by which the Eb/N0 is chosen
LAST_AIMED = 0.6  # of the time for sifting, by which it is corrected


def design(
    length: int,
    dimension: int,
    *,
    list_size: int = 8,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    target_fer: float | None = None,
    false_alarm: float | None = None,
    crc: str | int | None = None,
    max_terms: int | None = None,
    rate_matching: str | Code | None = None,
    keep: int = 3,
    tries: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = 60,
    progress: bool | None = None,
) -> Ranking:
    """Design a polar subcode for min-sum list decoding, for BPSK over AWGN.

    It chooses the mother length, the pattern, the information set and the dynamic frozen bits,
    and for a `false_alarm` also the CRC. Without that or a `crc`, its codes detect no errors.
    Ctrl-C ends it early, with the best so far.

    >>> best = design(24, 12, list_size=4, ebn0_db=2, tries=4)[0]
    >>> best.code.length, best.code.dimension, bool(best.error_rates.fer[0] < 0.1)
    (24, 12, True)

    Args:
        length: The bits sent.
        dimension: The message bits.
        list_size: The decoder's list size.
        ebn0_db: The Eb/N0 in dB at which the code is to be best.
        esn0_db: Or the Es/N0 of each sent bit.
        target_fer: Or the frame error rate at which it is: 1e-4 if none of them is given.
        false_alarm: The most that the decoder may accept of frames of pure noise, such as 2**-8
            for 5G's uplink. It chooses the CRC's degree and polynomial and the `crc_paths`.
        crc: A CRC that the codes must have, as for `Code`. All paths are tested against it, or as
            many as `false_alarm` allows.
        max_terms: The most terms that all dynamic frozen bits together may sum.
        rate_matching: A mother length and a pattern that the codes must have: those of a `Code` of
            this length, or "5g" for those of the uplink code of this size.
        keep: How many candidates to return, at the most.
        tries: Judge this many candidates, and simulate a fixed number of frames. The same arguments
            then give the same ranking on any number of workers, unless the time limit cuts the
            work, which the result says. By default the work fills the time limit.
        seed: Fixes every random choice, and the noise.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        checkpoint: A file that keeps the best candidates and the place in the search. The same call
            goes on from there after a time limit, Ctrl-C or a crash, with its time limit anew.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that does the work.
        time_limit: Seconds for all of it, the final simulations included. None for no limit.
        progress: Whether to show a bar with the best so far. By default only in a terminal or a
            notebook.

    Returns:
        A `Ranking`: a list of `Candidate`, best first, each with its spectrum and error rate.
        Its `caveats` say if the time was too short to search, or the size is served badly.

    Raises:
        ValueError: The constraints cannot be met, with the cause.
        TimeoutError: The time limit passed before there was any code.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    length, dimension = _checked_size(length, dimension)
    target = _checked_target(ebn0_db, esn0_db, target_fer)
    ebn0_db = design_ebn0(length, dimension, ebn0_db, esn0_db, most_db=MOST_DB)
    search = Search(options, keep, tries, seed)
    demands = checked_demands(length, dimension, false_alarm, crc, max_terms, rate_matching)
    if doubt := crc_doubt(crc):
        warnings.warn(doubt, stacklevel=2)
    decoder = checked_decoder(list_size)
    model = checked_model(length, dimension, decoder, ebn0_db, search.seed, search.settings)
    model = model._replace(false_alarm=demands.false_alarm)
    with result_on_interrupt(lambda: None):  # once there is a code, Ctrl-C raises nothing
        ranking = _designed(search, model, demands, target)
    found = target and likely_fer(ranking[0], target)
    if target and found and not ranking.interrupted and not 1 / MISS < found / target < MISS:
        warnings.warn(
            f"the codes are for {ranking.ebn0_db:g} dB, where the best has about {found:.0e} and "
            f"not {target:g}: allow more time, or give the Eb/N0",
            stacklevel=2,
        )
    return ranking


def likely_fer(winner: Candidate, target: float) -> float:
    """Its estimate, or else the target, as far as its simulation allows that."""
    guess, rates = winner.estimated_fer or target, winner.error_rates
    if not rates:
        return guess
    return min(max(guess, float(rates.fer_low[0])), float(rates.fer_high[0]))


def _checked_size(length: object, dimension: object) -> tuple[int, int]:
    length = integer("length", length, 1, MAX_LENGTH)
    dimension = integer("dimension", dimension, 1)
    if dimension > length:
        raise ValueError(
            f"dimension {dimension} cannot be above the length {length}: a word must send at least "
            "as many bits as it carries"
        )
    if dimension > MAX_MOTHER_LENGTH:
        raise ValueError(
            f"dimension {dimension} needs a mother length above the limit of {MAX_MOTHER_LENGTH}"
        )
    return length, dimension


def _checked_target(ebn0_db: object, esn0_db: object, target_fer: object) -> float | None:
    level = Option("ebn0_db", ebn0_db) if esn0_db is None else Option("esn0_db", esn0_db)
    if target_fer is None:
        return DEFAULT_FER if level.value is None else None
    if level.value is not None:
        both = Message(level, " and ", Option("target_fer", target_fer))
        raise ValueError(Message(both, " both set the aim: give one"))
    least, most = FER_RANGE
    if not least <= (target := positive_number("target_fer", target_fer)) <= most:
        raise ValueError(about("target_fer", f"must be from {least:g} to {most:g}, not {target:g}"))
    return target


def _designed(search: Search, model: Model, demands: Demands, target: float | None) -> Ranking:
    space, settings = WholeCodes(model, demands), search.settings
    pattern = space.first_pattern
    if target is None:
        model.check_comparable(pattern, model.most_reliable(pattern))
    asked = {"list_size": model.decoder.list_size, "aim": [target, model.channel.ebn0_db]}
    with search.running(space, asked | demands.asked()) as population:
        if target and population.ebn0_db is not None and population.leaders:
            model = model.at(population.ebn0_db)
        elif target:
            model = _first_aim(search, model, pattern, space.first_crc_bits, target)
        population.ebn0_db, aim = model.channel.ebn0_db, model
        space.aim_at(model)
        samples = min(max(settings.sample_cells // pattern.size, 2), 12)
        search.evolve(ByErrorRate(model, None, samples), model.channel.dimension)
        search.check_constraints()
        if not population.leaders:
            raise search.out_of_time("there was any code")
        # The first guesses and one generation that improves them. Fewer tries are no search.
        least = min(len(space.starts) + settings.design_generation, search.tries)
        is_unsearched = population.tried < least and not search.is_interrupted
        if target and not search.is_interrupted:  # the winner meets the target a little sooner
            with search.until_ctrl_c():
                aim = _last_aim(search, model, target)
        return Finals(search, model).ranking(aim, is_unsearched=is_unsearched)


def _last_aim(search: Search, model: Model, target: float) -> Model:
    """Where the leader has the target's error rate: by sampling if deep, or by the model."""
    leader, settings = search.population.leaders[0], search.settings
    estimate = partial(leader.estimate, sample=FIRST_FRESH_SAMPLE, frames=AIMING_FRAMES)
    share = settings.searched + LAST_AIMED * (settings.sifted - settings.searched)
    if search.is_deep:
        search.show("aiming")
        found = crossing_of(
            search, model, contender_of(leader, model), target, search.moment(share)
        )
        if found and abs(found[0].ebn0_db) <= MOST_DB:
            return model.at(round(found[0].ebn0_db, 2))
        share = (share + settings.sifted) / 2
    return aimed(search, model, target, estimate, share)


def _first_aim(
    search: Search, model: Model, pattern: Pattern, crc_bits: int, target: float
) -> Model:
    """Where a roughly tuned code of this pattern has the target's error rate."""
    (length, dimension, _), bits = model.channel, model.most_reliable(pattern, crc_bits)
    paths = min(model.decoder.list_size, 1 << min(length - dimension, dimension))

    def quickly(at: Model) -> float:
        return math.pow(sc_error_rate(pattern, bits, at.channel), sc_power(paths))

    def closely(at: Model) -> float:
        nonlocal bits
        bits, _, words = at.tuned(pattern, bits, Discount(), AIMING_FRAMES // 2, at.seed)
        # The frames that a set is tuned on flatter it.
        return words + at.list_loss(pattern, bits, words, FIRST_FRESH_SAMPLE, AIMING_FRAMES)

    model = aimed(search, model, target, quickly, 1.0)
    bits = model.most_reliable(pattern, crc_bits)
    return aimed(search, model, target, closely, AIMED)
