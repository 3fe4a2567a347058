"""`design`: from a length, a dimension and a decoder to a code."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from .._core import MAX_LENGTH, MAX_MOTHER_LENGTH
from .._run.options import Options
from .._support.arguments import about, integer, positive_number
from .._support.messages import Message, Option
from .designs import Designs
from .final import FIRST_FRESH_SAMPLE, SEARCHED, SIFTED, Final, estimate_of
from .loop import Search, out_of_time
from .model import Decoder, Model, Trust, aimed, checked_decoder
from .ranking import Candidate, Ranking
from .shapes import pattern_of
from .workshop import Workshop

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient

DEFAULT_FER = 1e-4
FER_RANGE = (1e-15, 0.5)
MISS = 10  # a winner that is off the target by this factor gets a warning
AIMING_FRAMES = 256
AIMED = 0.15  # the share of the time limit by which the Eb/N0 is chosen


def design(
    length: int,
    dimension: int,
    *,
    list_size: int = 8,
    ebn0_db: float | None = None,
    target_fer: float | None = None,
    keep: int = 3,
    tries: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = 60,
    progress: bool | None = None,
) -> Ranking:
    """Design a polar subcode for min-sum list decoding, for BPSK over AWGN.

    It chooses the mother length, the pattern, the information set and the dynamic frozen bits.
    Ctrl-C ends it early, with the best so far.

    >>> best = design(24, 12, list_size=4, ebn0_db=3, tries=20)[0]
    >>> best.code.length, best.code.dimension, bool(best.error_rates.fer[0] < 0.05)
    (24, 12, True)

    Args:
        length: The bits sent.
        dimension: The message bits.
        list_size: The decoder's list size.
        ebn0_db: The Eb/N0 in dB at which the code is to be best.
        target_fer: Or the frame error rate at which it is: 1e-4 if neither is given.
        keep: How many candidates to return, at the most.
        tries: Judge this many candidates, and simulate a fixed number of frames. The same arguments
            then give the same ranking on any number of workers, unless the time limit cuts the
            work, which the result says. By default the work fills the time limit.
        seed: Fixes every random choice, and the noise.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that does the work.
        time_limit: Seconds for all of it, the final simulations included. None for no limit.
        progress: Whether to show a bar with the best so far. By default only in a terminal or a
            notebook.

    Returns:
        A `Ranking`: a list of `Candidate`, best first, each with its spectrum and error rate.
        Its `caveats` say if the time was too short to search, or the size is served badly.

    Raises:
        TimeoutError: The time limit passed before there was any code.
    """
    options = Options(threads=threads, executor=executor, time_limit=time_limit, progress=progress)
    length, dimension = _checked_size(length, dimension)
    target = _checked_target(ebn0_db, target_fer)
    most = math.inf if tries is None else integer("tries", tries, 1)
    with Search(options, keep, seed) as search:
        decoder = checked_decoder(length, dimension, list_size, ebn0_db, search.seed)
        designs = Designs(length, dimension, search.keep, most)
        aim = decoder = _first_aim(search, designs, decoder, target)
        with search.until_ctrl_c():
            search.evolve(designs, Workshop(decoder, search.deadline()), SEARCHED, estimates=True)
            if target and search.leaders.entries:
                aim = _last_aim(search, decoder, target)
        if not search.leaders.entries:
            raise out_of_time(options, "there was any code")
        is_unsearched = search.tried < min(most, designs.least_search) and not search.is_interrupted
        ranking = Final(search, decoder, None, most, is_unsearched=is_unsearched).ranking(aim)
    found = target and _likely_fer(ranking[0], target)
    if target and found and not ranking.interrupted and not 1 / MISS < found / target < MISS:
        warnings.warn(
            f"the codes are for {ranking.ebn0_db:g} dB, where the best has about {found:.0e} and "
            f"not {target:g}: allow more time, or give the Eb/N0",
            stacklevel=2,
        )
    return ranking


def _likely_fer(winner: Candidate, target: float) -> float:
    """Its estimate, or else the target, as far as its simulation allows that."""
    guess, rates = winner.estimated_fer or target, winner.error_rates
    if not rates or not rates.frames[0]:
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


def _checked_target(ebn0_db: object, target_fer: object) -> float | None:
    if target_fer is None:
        return DEFAULT_FER if ebn0_db is None else None
    if ebn0_db is not None:
        raise ValueError(
            Message(
                Option("ebn0_db", ebn0_db),
                " and ",
                Option("target_fer", target_fer),
                " both set the aim: give one",
            )
        )
    least, most = FER_RANGE
    if not least <= (target := positive_number("target_fer", target_fer)) <= most:
        raise ValueError(about("target_fer", f"must be from {least:g} to {most:g}, not {target:g}"))
    return target


def _first_aim(search: Search, designs: Designs, decoder: Decoder, target: float | None) -> Decoder:
    """Where a roughly tuned code of the first pattern has the target's error rate."""
    pattern = pattern_of(designs.shapes[0], decoder.length)
    first = Model(pattern, decoder)
    if target is None:
        first.check_comparable(first.most_reliable())
        return decoder
    decoder = _aim_by_cancellation(search, first, target)
    info_set, until = Model(pattern, decoder).most_reliable(), search.deadline(AIMED)

    def estimate(decoder: Decoder) -> float:
        nonlocal info_set
        model = Model(pattern, decoder)
        until.check()
        info_set, _, words = model.tuned(info_set, Trust(), 128, decoder.seed % 2**64, until)
        # The frames that a set is tuned on flatter it.
        return words + model.list_loss(info_set, FIRST_FRESH_SAMPLE, words, until, AIMING_FRAMES)

    return _aimed_in_time(search, decoder, target, estimate)


def _aim_by_cancellation(search: Search, model: Model, target: float) -> Decoder:
    """A quick start: a longer list raises the rate of SC to a higher power."""
    (pattern, decoder), info_set = model, model.most_reliable()
    paths = min(decoder.list_size, 1 << min(decoder.length - decoder.dimension, decoder.dimension))
    power = 1 + math.log2(paths) / 4

    def estimate(decoder: Decoder) -> float:
        search.deadline().check()
        return math.pow(decoder.channel.error_rate(pattern, info_set), power)

    return _aimed_in_time(search, decoder, target, estimate)


def _last_aim(search: Search, decoder: Decoder, target: float) -> Decoder:
    """The winner is better than that code, so it meets the target a little sooner."""
    until, winner = search.deadline((SEARCHED + SIFTED) / 2), search.leaders.entries[0]

    def estimate(decoder: Decoder) -> float:
        return estimate_of(winner, decoder, FIRST_FRESH_SAMPLE, until, AIMING_FRAMES)

    return _aimed_in_time(search, decoder, target, estimate)


def _aimed_in_time(
    search: Search, decoder: Decoder, target: float, estimate: Callable[[Decoder], float]
) -> Decoder:
    """Or as near as it came."""
    last = decoder

    def noted(decoder: Decoder) -> float:
        nonlocal last
        last = decoder
        search.show("aiming")
        return estimate(decoder)

    with suppress(TimeoutError):
        return aimed(decoder, target, noted)
    search.is_cut = True
    return last
