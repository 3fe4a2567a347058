"""Error rates by simulation."""

from __future__ import annotations

import os
import warnings
from concurrent.futures import BrokenExecutor
from typing import TYPE_CHECKING

from .._channel import given_ebn0
from .._codes.code import Code, structure_of
from .._core import MAX_FRAMES
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import about, amount_or_none, integer
from .._support.messages import Message, Option
from .detection import decoder_for
from .outlook import Outlook
from .point import Goal, errors_for
from .rates_table import decoder_misfit, distrust_caveats
from .result import MAX_POINTS, ErrorRates, checked_precision
from .simulation import Simulation
from .suitability import Misfit

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy.typing import ArrayLike

    from .._run.executors import DaskClient

_ERRORS = 100


def simulate(
    code: Code,
    ebn0_db: ArrayLike | None = None,
    *,
    esn0_db: ArrayLike | None = None,
    list_size: int = 8,
    crc_paths: int | None = None,
    errors: int | None = _ERRORS,
    frames: int | None = None,
    precision: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> ErrorRates:
    """Simulate min-sum list decoding of random messages, sent by BPSK over AWGN.

    The same seed gives the same figures on any number of threads or workers. A counted point does
    not depend on which others are asked for. One that looks to need days gives an early warning.
    So does, at the end, an estimate that cannot be trusted, or a code from a matrix that the
    decoder does not suit, such as an LDPC code.

    >>> rates = simulate(Code(8, [3, 5, 6, 7]), [2, 4], errors=50)
    >>> rates.errors.tolist(), bool(rates.fer[1] < rates.fer[0])
    ([50, 50], True)
    >>> deep = simulate(Code(8, [3, 5, 6, 7]), [2, 12], precision=0.2)
    >>> deep.is_sampled.tolist(), f"{deep.fer[1]:.0e}"
    ([False, True], '1e-14')

    Args:
        code: The code.
        ebn0_db: Eb/N0 in dB, a number or a list. A CRC counts as redundancy.
        esn0_db: Or Es/N0 in dB, for each sent bit.
        list_size: How many paths survive each decision; 1 is SC decoding.
        crc_paths: Only so many of the best final paths are tested against the CRC, which lowers
            the rate of false alarms. By default all are.
        errors: A point stops at this many frame errors. None for no limit.
        frames: Or at this many frames, if that comes first.
        precision: In place of `errors`, each point goes on until its 95% interval is within this
            share of its rate, such as 0.2. Where counting frames would be slower, rare errors are
            sampled, which reaches 1e-12 and below.
        seed: Picks the messages and the noise.
        threads: How many threads to keep busy. By default all cores that this process may use, or
            all workers of `executor`.
        checkpoint: A file in which the run is saved about every second. The same call continues
            from it, and so does one with more points, errors or frames.
        executor: A Dask `Client` or a `concurrent.futures.Executor` that does the work.
        time_limit: Seconds after which to return the figures so far. The points share the time.
        progress: Whether a long run shows a bar. By default only in a terminal or a notebook.

    Raises:
        OutOfReachError: A point would take more than a year. Any `time_limit`, even `math.inf`,
            turns this check off.
        CheckpointError: The checkpoint is damaged or belongs to another run.
        concurrent.futures.BrokenExecutor: The executor can no longer run tasks.
        KeyboardInterrupt: After Ctrl-C. Its `result` has the figures so far, or is None.
            So has that of a `BrokenExecutor`, or of an `OSError` such as a checkpoint's full disk.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    simulation = None

    def so_far() -> ErrorRates | None:
        return simulation.result() if simulation and simulation.has_results() else None

    with result_on_interrupt(so_far, OSError, BrokenExecutor):
        points = _checked_points(code, ebn0_db, esn0_db)
        if precision is not None:
            precision = checked_precision(precision)
            errors = _errors_beside(precision, errors)
        goal = _checked_goal(errors, frames, time_limit)
        decoder, seed = decoder_for(code, list_size, crc_paths), checked_seed(seed)
        simulation = Simulation(code, points, decoder, goal, seed, options, precision)
        rates = simulation.run(Outlook(simulation).check)
        misfit = decoder_misfit(rates)
    if misfit and misfit[0] is Misfit.NO_STRUCTURE:  # the result's heading tells of either kind
        warnings.warn(misfit[1], stacklevel=2)
    for caveat in distrust_caveats(rates, finished_only=True):
        warnings.warn(caveat, stacklevel=2)
    return rates


def checked_seed(seed: object) -> int:
    return integer("seed", seed, 0, (1 << 128) - 1)


def check_has_message(code: Code) -> None:
    if not structure_of(code).form.dimension:
        raise ValueError(f"{code} has no message bits, so it has no Eb/N0 and no errors")


def _checked_points(
    code: Code, ebn0_db: ArrayLike | None, esn0_db: ArrayLike | None
) -> list[float]:
    check_has_message(code)
    points = given_ebn0(code.length, code.dimension, ebn0_db, esn0_db)
    if points.ndim > 1 or not 1 <= points.size <= MAX_POINTS:
        rule = f"must be a number or a list of 1 to {MAX_POINTS}, not of shape {points.shape}"
        raise ValueError(about("ebn0_db" if esn0_db is None else "esn0_db", rule))
    return list(map(float, points.flat))


def _errors_beside(precision: float, errors: object) -> int:
    if amount_or_none("errors", errors, MAX_FRAMES) not in (None, _ERRORS):
        raise ValueError(
            Message("give ", Option("errors"), " or ", Option("precision"), ", not both")
        )
    return errors_for(precision)


def _checked_goal(errors: object, frames: object, time_limit: float | None) -> Goal:
    goal = Goal(
        amount_or_none("errors", errors, MAX_FRAMES), amount_or_none("frames", frames, MAX_FRAMES)
    )
    if not any(goal) and time_limit is None:
        limits = Option("frames", "COUNT"), " or ", Option("time_limit", "SECONDS")
        raise ValueError(Message("with no limit on errors, a point never ends: give ", *limits))
    return goal
