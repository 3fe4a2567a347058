"""Knowing how long a count takes before starting it."""

from __future__ import annotations

import time
from dataclasses import dataclass

from .._codes.code import Code
from .._run.machine import usable_cores
from .._run.options import check_threads
from .._run.termination import result_on_interrupt
from .._run.timing import timing
from .._support.arguments import check_w_end
from .._support.messages import Message
from .reach import HEAVY_WEIGHT, suggestion, verdict, weight_in_reach
from .segments import Segments, methods_of
from .symmetry import Symmetry


@dataclass(frozen=True)
class Estimate:
    """How long `spectrum` would take.

    Attributes:
        seconds: The expected running time. Infinite if it is too long to estimate.
        w_end: The weight that it is for.
        threads: The number of threads that it is for, each as fast as this machine's.
        in_reach: False if `spectrum` would refuse: the time is above a year.
        suggested_w_end: If out of reach, the largest weight that takes about a minute or less.
        method: The counter that it is for, as in `Spectrum.method`.
    """

    seconds: float
    w_end: int
    threads: int
    in_reach: bool
    suggested_w_end: int | None
    method: str | None = None

    def __str__(self) -> str:
        return str(summary_of(self))


def summary_of(found: Estimate) -> str:
    """The estimate in words, as a message."""
    text = verdict(found.w_end, found.seconds, found.threads)
    if found.in_reach:
        return text
    return Message(f"out of reach: {text}; ", suggestion(found.suggested_w_end))


@result_on_interrupt(lambda: None)
def estimate(
    code: Code,
    w_end: int | None = None,
    *,
    outside: Code | None = None,
    symmetry: Symmetry = True,
    threads: int | None = None,
    method: str = "auto",
    memory_limit: int | None = None,
) -> Estimate:
    """Estimate the running time of `spectrum(code, w_end)` by sampling its search.

    Takes under a second, or a few seconds if it has to look for a weight in reach.

    Args:
        code: The code.
        w_end: The largest weight to count; the complete distribution if None.
        outside, symmetry: As in `spectrum`.
        threads: The threads to plan for: all cores of this machine if None. Give a cluster's
            total to plan for the cluster.
        method: "auto", "tree", "sets" or "sparse", as in `spectrum`.
        memory_limit: The bytes for each thread's tables of information sets, as in `spectrum`.
    """
    segments = Segments.of(code, method, memory_limit, outside, symmetry)
    w_end = check_w_end(w_end, code.length)
    threads = check_threads(threads) or usable_cores()
    if segments.is_empty:
        return Estimate(0.0, w_end, threads, True, None)
    start, trial = time.perf_counter(), timing().estimate_seconds
    step = segments.begin(w_end)
    serial = time.perf_counter() - start
    # A short count is measured, not sampled.
    is_long = w_end > HEAVY_WEIGHT and step.remaining_seconds(0.0) > 100 * trial
    until = start + serial + (0.0 if is_long else trial)
    while (state := step.unfinished()) and (left := until - time.perf_counter()) > 0:
        state.advance(left)
    tried = 0.0 if is_long else time.perf_counter() - start - serial
    seconds = serial + (tried + step.remaining_seconds(5 * trial)) / threads
    if seconds <= timing().hopeless_seconds:
        return Estimate(seconds, w_end, threads, True, None, methods_of(step))
    suggested = weight_in_reach(segments, w_end, threads)
    return Estimate(seconds, w_end, threads, False, suggested, methods_of(step))
