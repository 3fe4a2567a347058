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
from .._run.errors import OutOfReachError
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import bits, check_w_end, choice, power_of_two
from .._support.messages import Message, message_of
from .count import Count
from .deepening import count_in_time, count_to_first_word, ladder_of
from .distance import DistanceCount
from .list_count import ListCount
from .reach import TimeLimitAdvice
from .result import Spectrum, of_distance, range_in_words
from .segments import METHODS, Segments
from .subcode import in_words
from .symmetry import Symmetry

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient


def spectrum(
    code: Code,
    w_end: int | None = None,
    *,
    outside: Code | None = None,
    symmetry: Symmetry = True,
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
        outside: A subcode: only the words that are not in it are counted, so the zero word is not.
            It is any code whose sent words are words of `code`, however it was built.
        symmetry: False counts by a route that uses none. A list of permutations, each of which
            takes sent bit k to its k-th entry, is used besides the symmetries that are found.
        method: The counter: "tree", "sets" (information sets), "sparse" (for a code with sparse
            parity checks), or "auto" for whichever looks quickest. "list" is the paper's
            Algorithm 1, on one thread.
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
        ValueError: `outside` is no subcode, or a permutation does not keep the code. The error's
            `word` is a sent word that shows it.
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
    return _counted(code, w_end, outside, symmetry, options, method, memory_limit)


def minimum_distance(
    code: Code,
    *,
    outside: Code | None = None,
    symmetry: Symmetry = True,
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
    >>> result.d_min_range, int(result.lightest_word.sum())
    ((4, 4), 4)

    The options are those of `spectrum`. `d_min` is None if the code has no nonzero word, or if the
    run `stopped_early`. Finished or not, the result has a proved `d_min_range` and a
    `lightest_word`, for which it also searches at random.

    Raises:
        OutOfReachError: The count would take more than a year to reach the weight at which d_min
            is likely to lie. The error has the range and the word. A `time_limit` turns this off.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    return _counted(code, None, outside, symmetry, options, method, memory_limit)


def _counted(
    code: Code,
    w_end: int | None,
    outside: Code | None,
    symmetry: Symmetry,
    options: Options,
    method: str,
    memory_limit: int | None,
) -> Spectrum:
    """Up to `w_end`, or without one up to the minimum distance."""
    structure, deadline = structure_of(code), options.deadline
    count: Count | None = None
    is_list = choice("method", method, (*METHODS, "list")) == "list"

    def earlier() -> Segments:
        return Segments.of(first_placed(code), method, memory_limit, outside, symmetry is not False)

    with result_on_interrupt(lambda: count and _result(count, code, outside, interrupted=True)):
        segments = Segments.of(code, "tree" if is_list else method, memory_limit, outside, symmetry)
        if is_list:
            count = ListCount(segments, w_end, options)
        elif w_end is None:
            count = DistanceCount(structure, segments, options, earlier)
        else:
            count = Count(segments, w_end, options, earlier)
        with count:
            if w_end is None:
                try:
                    count_to_first_word(count, deadline)
                except OutOfReachError as error:
                    raise _with_range(error, _result(count, code, outside)) from None
                if is_list and (d_min := _d_min(count)) and d_min < count.reached.w_end:
                    with cut_off_after(deadline):
                        count.count_to(d_min, deadline)  # for the work that belongs to this weight
            elif deadline < math.inf:
                count_in_time(count, deadline)
            else:
                count.count_to(w_end)
        return _result(count, code, outside)


def _with_range(refusal: OutOfReachError, so_far: Spectrum) -> OutOfReachError:
    said, word = message_of(refusal), so_far.lightest_word
    assert isinstance(said, TimeLimitAdvice)
    assert word is not None
    proved = f". So {range_in_words(so_far)}, by ", in_words(word.tobytes())
    error = OutOfReachError(TimeLimitAdvice(Message(said.refusal, *proved)))
    error.d_min_range, error.lightest_word = so_far.d_min_range, word
    return error


def _d_min(count: Count) -> int | None:
    return min(count.reached.counts.keys() - {0}, default=None)


def _result(
    count: Count, code: Code, outside: Code | None, *, interrupted: bool = False
) -> Spectrum:
    if not count.has_results():
        ladder_of(count)  # no weight was finished, but those below the floor need no count
    w_end, counts, _, work, method = count.reached
    requested = code.length if count.w_end is None else count.w_end
    if count.w_end is None and (d_min := _d_min(count)):
        counts = {**count.segments.zero_word, d_min: counts[d_min]}
        work = work if w_end == d_min else None
        w_end = requested = d_min
    result = Spectrum(
        counts,
        w_end,
        code,
        outside=outside,
        requested_w_end=requested,
        work=work,
        method=method,
        interrupted=interrupted,
    )
    if count.w_end is not None:
        return result
    return of_distance(result, count.search.word if isinstance(count, DistanceCount) else b"")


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
