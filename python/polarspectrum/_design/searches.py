"""The four public searches."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .._codes.code import Code
from .._run.options import Options
from .blueprint import blueprint_of
from .loop import search
from .polynomials import Convolutions, Crcs
from .ranking import Ranking
from .sc_limit import sc_limit_of
from .swaps import InformationSets, Patterns

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient

DEFAULT_TRIES = 2000


def search_conv(
    code: Code,
    degree: int,
    *,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    keep: int = 10,
    tries: int | None = None,
    seed: int = 0,
    threads: int | None = None,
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
        keep: How many candidates to return.
        tries: Judge only a random sample of this many.
        seed: Fixes every random choice.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that judges the candidates.
        time_limit: Seconds after which to return the best so far.
        progress: Whether a long search shows a bar. By default only in a terminal or a notebook.

    Returns:
        A `Ranking`: a list of `Candidate`, best first, all of the length and dimension of `code`.

    Raises:
        TimeoutError: The time limit passed before the first candidate was counted.
    """
    options = Options(threads=threads, executor=executor, time_limit=time_limit, progress=progress)
    space = Convolutions(blueprint_of(code, "conv"), degree, tries, options.deadline < math.inf)
    return search(code, space, options, w_end, ebn0_db, keep, seed)


def search_crc(
    code: Code,
    degree: int | None = None,
    *,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    keep: int = 10,
    tries: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Find the best CRC for `code`, among all polynomials of `degree` with a constant term.

    `degree` is by default that of the code's own CRC. For another degree the information set gains
    its most reliable frozen bits or loses its least reliable bits, so the dimension stays.
    The other options and the result are those of `search_conv`.
    """
    options = Options(threads=threads, executor=executor, time_limit=time_limit, progress=progress)
    space = Crcs(blueprint_of(code, "crc"), degree, tries, options.deadline < math.inf)
    return search(code, space, options, w_end, ebn0_db, keep, seed)


def search_pattern(
    code: Code,
    *,
    sc_factor: float = 2.0,
    sc_ebn0_db: float | None = None,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    keep: int = 10,
    tries: int = DEFAULT_TRIES,
    seed: int = 0,
    threads: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Improve which positions of `code` are punctured or shortened, keeping how many of each.

    An information bit that a new pattern makes unusable moves to the most reliable frozen bit.
    The options and the result are those of `search_info_set`.
    """
    options = Options(threads=threads, executor=executor, time_limit=time_limit, progress=progress)
    start = blueprint_of(code)
    space = Patterns(start, sc_limit_of(start, sc_factor, sc_ebn0_db), tries)
    return search(code, space, options, w_end, ebn0_db, keep, seed)


def search_info_set(
    code: Code,
    *,
    sc_factor: float = 2.0,
    sc_ebn0_db: float | None = None,
    w_end: int | None = None,
    ebn0_db: float | None = None,
    keep: int = 10,
    tries: int = DEFAULT_TRIES,
    seed: int = 0,
    threads: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Improve `code` by swapping information bits with frozen bits.

    This is a local search, which proves nothing about the codes that it does not try.

    Args:
        code: The code to start from.
        sc_factor: A candidate's estimated error rate under successive cancellation may be at most
            this many times that of `code`. A code chosen by distance alone needs a huge list.
        sc_ebn0_db: Where the error rates are compared. By default, where that of `code` is 1e-2.
        tries: How many candidates to judge. The search ends sooner if it runs out of new ones.

    The other options and the result are those of `search_conv`.
    """
    options = Options(threads=threads, executor=executor, time_limit=time_limit, progress=progress)
    start = blueprint_of(code)
    space = InformationSets(start, sc_limit_of(start, sc_factor, sc_ebn0_db), tries)
    return search(code, space, options, w_end, ebn0_db, keep, seed)
