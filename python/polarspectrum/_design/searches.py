"""The public searches that start from a code."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from .._channel import LIMIT_DB
from .._codes.code import Code, structure_of
from .._codes.construction.design_snr import design_ebn0
from .._run.options import Options
from .constraints import sc_limit_of
from .parameters import Parameters
from .ranking import Ranking
from .scores.model import MOST_DB
from .search.variations import Request, vary
from .spaces.dynamic_frozen import DynamicFrozenBits
from .spaces.polynomials import Convolutions, Crcs
from .spaces.swaps import InformationSets, Patterns

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient

DEFAULT_TRIES = 2000
DEFAULT_LIST_TRIES = 400  # each takes a sample of noise, too
DEFAULT_FROZEN_TRIES = 32
DEFAULT_SC_FACTOR = 2.0


def search_conv(
    code: Code,
    degree: int,
    *,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    list_size: int | None = None,
    crc_paths: int | None = None,
    keep: int = 10,
    tries: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Find the best convolution for `code`, among all polynomials up to `degree`.

    Codes rank by their counts from the lowest weight up: a higher d_min wins, then fewer words of
    that weight, and so on. The same arguments give the same ranking on any number of workers,
    unless the time limit ends the search.

    >>> from polarspectrum import polar_code
    >>> best = search_conv(polar_code(32, 12), 4)[0]
    >>> best.code.conv, best.spectrum.counts
    ((1, 1, 0, 0, 1), {0: 1, 8: 76, 12: 704})

    Args:
        code: The code to start from. Its own convolution, if it has one, is replaced.
        degree: The highest degree, which is one less than the number of taps.
        w_end: Rank by the counts up to this weight, or up to d_min where that is higher. By
            default, by the two lowest weights at which each code has words.
        ebn0_db: Rank by the union bound at this Eb/N0 instead. It sums up to `w_end`: by default
            the second weight of `code`, and at least its d_min + 4.
        esn0_db: In place of `ebn0_db`, the Es/N0 of each sent bit.
        list_size: Rank by the error rate of this list decoder instead, at `ebn0_db` or where `code`
            has about 1e-3. The finalists are simulated, and the winner is `code` itself unless
            another is shown to decode better. Ctrl-C then gives the best so far.
        crc_paths: That decoder tests only so many of its best final paths against the CRC.
        keep: How many candidates to return.
        tries: Judge only a random sample of this many.
        seed: Fixes every random choice.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        checkpoint: A file that keeps the best candidates and the place in the search. The same call
            goes on from there after a time limit, Ctrl-C or a crash, also with more `tries`.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that judges the candidates.
        time_limit: Seconds after which to return the best so far.
        progress: Whether a long search shows a bar. By default only in a terminal or a notebook.

    Returns:
        A `Ranking`: a list of `Candidate`, best first, all of the length and dimension of `code`,
        and with its CRC. They are systematic if it is.

    Raises:
        TimeoutError: The time limit passed before the first candidate was counted.
        KeyboardInterrupt: After Ctrl-C without a `list_size`. Its `result` is the ranking so far.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    ebn0_db = _ebn0_of(code, ebn0_db, esn0_db, list_size)
    request = Request(code, w_end, ebn0_db, list_size, crc_paths, keep, tries, seed, options)
    return vary(request, lambda start: Convolutions(start, degree, request.has_end), "conv")


def search_crc(
    code: Code,
    degree: int | None = None,
    *,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    list_size: int | None = None,
    crc_paths: int | None = None,
    keep: int = 10,
    tries: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Find the best CRC for `code`, among all polynomials of `degree` with a constant term.

    `degree` is by default that of the code's own CRC. For another degree the information set gains
    its most reliable frozen bits or loses its least reliable bits, so the dimension stays.
    The other options and the result are those of `search_conv`.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    ebn0_db = _ebn0_of(code, ebn0_db, esn0_db, list_size)
    request = Request(code, w_end, ebn0_db, list_size, crc_paths, keep, tries, seed, options)
    return vary(request, lambda start: Crcs(start, degree, request.has_end), "crc")


def search_pattern(
    code: Code,
    *,
    sc_factor: float | None = None,
    sc_ebn0_db: float | None = None,
    sc_esn0_db: float | None = None,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    list_size: int | None = None,
    crc_paths: int | None = None,
    keep: int = 10,
    tries: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Improve which positions of `code` are punctured or shortened, keeping how many of each.

    An information bit that a new pattern makes unusable moves to the most reliable frozen bit.
    The options and the result are those of `search_info_set`.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    ebn0_db = _ebn0_of(code, ebn0_db, esn0_db, list_size)
    request = Request(code, w_end, ebn0_db, list_size, crc_paths, keep, tries, seed, options)
    return _swap(Patterns, request, sc_factor, sc_ebn0_db, sc_esn0_db)


def search_info_set(
    code: Code,
    *,
    sc_factor: float | None = None,
    sc_ebn0_db: float | None = None,
    sc_esn0_db: float | None = None,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    list_size: int | None = None,
    crc_paths: int | None = None,
    keep: int = 10,
    tries: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Improve `code` by swapping information bits with frozen bits.

    This is a local search, which proves nothing about the codes that it does not try.

    Args:
        code: The code to start from.
        sc_factor: A candidate's estimated error rate under successive cancellation may be at most
            this many times that of `code`, since a code chosen by distance alone needs a huge list.
            By default 2, or with a `list_size` no limit.
        sc_ebn0_db: Where the error rates are compared. By default, where that of `code` is 1e-2.
        sc_esn0_db: The same as an Es/N0.
        tries: How many candidates to judge: by default 2000, or 400 with a `list_size`. The search
            ends sooner if it runs out of new ones.

    The other options and the result are those of `search_conv`.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    ebn0_db = _ebn0_of(code, ebn0_db, esn0_db, list_size)
    request = Request(code, w_end, ebn0_db, list_size, crc_paths, keep, tries, seed, options)
    return _swap(InformationSets, request, sc_factor, sc_ebn0_db, sc_esn0_db)


def search_sums(
    code: Code,
    *,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    esn0_db: float | None = None,
    list_size: int | None = None,
    crc_paths: int | None = None,
    keep: int = 10,
    tries: float = DEFAULT_FROZEN_TRIES,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Solve for the dynamic frozen bits that remove the most light words from `code`.

    The pattern and the bits that carry the message stay. They replace a convolution, and take over
    the bits of a CRC: such codes detect no errors, and `caveats` has "crc_given_up". Ties go
    to fewer terms, and Ctrl-C gives the best so far.

    >>> from polarspectrum import polar_code
    >>> ranking = search_sums(polar_code(64, 16), tries=8)
    >>> ranking[0].spectrum.counts[16] < ranking.original.spectrum.counts[16]
    True

    Args:
        code: The code to start from.
        tries: How often to solve, from random terms or from the best so far.

    The other options and the result are those of `search_conv`.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    ebn0_db = _ebn0_of(code, ebn0_db, esn0_db, list_size)
    request = Request(code, w_end, ebn0_db, list_size, crc_paths, keep, tries, seed, options)
    return vary(
        request,
        lambda _: DynamicFrozenBits(code, request.channel()),
        returns_on_ctrl_c=True,
    )


def _ebn0_of(code: Code, ebn0_db: object, esn0_db: object, list_size: object) -> float | None:
    form, most_db = structure_of(code).form, LIMIT_DB if list_size is None else MOST_DB
    return design_ebn0(form.length, form.dimension, ebn0_db, esn0_db, most_db=most_db)


def _swap(
    space: type[Patterns | InformationSets],
    request: Request,
    factor: object,
    ebn0_db: object,
    esn0_db: object,
) -> Ranking:
    if request.list_size is None:  # with one, the model judges what decodes, and needs no limit
        factor = DEFAULT_SC_FACTOR if factor is None else factor
    if request.tries is None:
        tries = DEFAULT_TRIES if request.list_size is None else DEFAULT_LIST_TRIES
        request = request._replace(tries=tries)

    def around(start: Parameters) -> Patterns | InformationSets:
        form = structure_of(request.code).form
        return space(start, sc_limit_of(form, start.pattern, factor, ebn0_db, esn0_db))

    return vary(request, around)
