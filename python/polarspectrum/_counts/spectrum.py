"""Counting the words of a code or of a coset."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._codes.code import Code, structure_of
from .._codes.construction.patterns import checked_pattern
from .._core import MAX_MOTHER_LENGTH, coset_counts
from .._older.placement import first_placed
from .._run.cutoff import cut_off_after
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import bits, check_w_end, choice, power_of_two
from .count import Count
from .deepening import count_in_time, count_to_first_word, ladder_of
from .list_count import ListCount
from .result import Spectrum
from .segments import METHODS, Segments

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient


def spectrum(
    code: Code,
    w_end: int | None = None,
    *,
    method: str = "auto",
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    memory_limit: int | None = None,
) -> Spectrum:
    """Count the distinct sent words of each weight up to `w_end`, exactly.

    >>> spectrum(Code(8, [3, 5, 6, 7])).counts
    {0: 1, 4: 14, 8: 1}

    Args:
        code: The code.
        w_end: The largest weight to count; the complete distribution if None.
        method: The counter: "tree", "sets" (information sets), or "auto" for whichever of the
            two looks quicker. "list" is the paper's Algorithm 1, on one thread.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        checkpoint: A file in which the run is saved about every second, and from which the same
            call continues.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that does the counting.
        time_limit: Seconds after which to return the exact spectrum up to the largest weight
            that was finished, which is then the result's `w_end`.
        progress: Whether a long run shows a bar. By default only in a terminal or a notebook.
        memory_limit: The bytes that the list method's list may take: by default 4 GiB, or half
            of the memory if that is less. Information sets keep each thread's tables within it.

    Raises:
        OutOfReachError: The count would take more than a year. Any `time_limit`, even
            `math.inf`, turns this check off.
        CheckpointError: The checkpoint is damaged or belongs to another run.
        MemoryError: The list method's list would pass `memory_limit`.
        concurrent.futures.BrokenExecutor: The executor can no longer run tasks.
        KeyboardInterrupt: After Ctrl-C. Its `result` is the exact spectrum up to the largest weight
            that was finished, which may have only the zero word, or None before the count began.
    """
    w_end = check_w_end(w_end, structure_of(code).form.length)
    options = Options(threads, checkpoint, executor, time_limit, progress)
    return _counted(code, w_end, options, method, memory_limit)


def minimum_distance(
    code: Code,
    *,
    method: str = "auto",
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    memory_limit: int | None = None,
) -> Spectrum:
    """Find the minimum distance and count its words: the spectrum up to d_min.

    >>> result = minimum_distance(Code(8, [3, 5, 6, 7]))
    >>> result.d_min, result.counts
    (4, {0: 1, 4: 14})

    The options are those of `spectrum`. `d_min` is None if the code has no nonzero word, or if the
    run `stopped_early`; then the result proves that d_min is above its `w_end`.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    return _counted(code, None, options, method, memory_limit)


def _counted(
    code: Code, w_end: int | None, options: Options, method: str, memory_limit: int | None
) -> Spectrum:
    """Up to `w_end`, or without one up to the minimum distance."""
    structure, deadline = structure_of(code), options.deadline
    count: Count | None = None
    is_list = choice("method", method, (*METHODS, "list")) == "list"
    with result_on_interrupt(lambda: count and _result(count, code, interrupted=True)):
        segments = Segments(structure.segments, "tree" if is_list else method, memory_limit)
        if is_list:
            count = ListCount(segments, w_end, options)
        else:
            count = Count(
                segments, w_end, options, lambda: structure_of(first_placed(code)).segments
            )
        with count:
            if w_end is None:
                count_to_first_word(count, deadline)
                if is_list and (d_min := _d_min(count)) and d_min < count.reached.w_end:
                    with cut_off_after(deadline):
                        count.count_to(d_min, deadline)  # for the work that belongs to this weight
            elif deadline < math.inf:
                count_in_time(count, deadline)
            else:
                count.count_to(w_end)
        return _result(count, code)


def _d_min(count: Count) -> int | None:
    return min(count.reached.counts.keys() - {0}, default=None)


def _result(count: Count, code: Code, *, interrupted: bool = False) -> Spectrum:
    if not count.has_results():
        ladder_of(count)  # no weight was finished, but those below the floor need no count
    w_end, counts, _, work, method = count.reached
    if count.w_end is None and (d_min := _d_min(count)):
        work = work if w_end == d_min else None
        return Spectrum({0: 1, d_min: counts[d_min]}, d_min, code, work=work, method=method)
    return Spectrum(
        counts,
        w_end,
        code,
        requested_w_end=code.length if count.w_end is None else count.w_end,
        work=work,
        method=method,
        interrupted=interrupted,
    )


@result_on_interrupt(lambda: None)
def coset_spectrum(
    mother_length: int,
    prefix: Iterable[int],
    w_end: int | None = None,
    *,
    punctured: Iterable[int] = (),
    shortened: Iterable[int] = (),
) -> Spectrum:
    """Count the distinct sent words of one polar coset: the paper's RWEF.

    The coset holds the words x = uG whose u begins with the bits `prefix`, with all later bits
    free, and which are zero at the shortened positions.

    >>> coset_spectrum(8, [0, 0, 0, 0], 2, punctured=[0, 2, 4, 6]).counts
    {0: 1, 2: 2}
    """
    size = power_of_two("mother_length", mother_length, MAX_MOTHER_LENGTH)
    copies = checked_pattern(size, punctured, shortened, ()).copies()
    length = copies.count(1)
    w_end = check_w_end(w_end, length)
    counts = coset_counts(copies, bits("prefix", prefix, size), w_end)
    return Spectrum(counts, w_end, complete=w_end == length)
