"""The Eb/N0 that a code needs."""

from __future__ import annotations

import os
import warnings
from concurrent.futures import BrokenExecutor
from typing import TYPE_CHECKING

from .._codes.code import Code
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import number_within
from .detection import decoder_for
from .rare.crossing import Crossing
from .required_result import RequiredSnr
from .simulate import check_has_message, checked_seed

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._run.executors import DaskClient


def required_snr(
    code: Code,
    target_fer: float,
    *,
    list_size: int = 8,
    crc_paths: int | None = None,
    precision_db: float = 0.05,
    seed: int = 0,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> RequiredSnr:
    """Estimate the Eb/N0 at which the decoder of `simulate` has this frame error rate.

    It samples rare errors, so a deep target costs little more than a shallow one. The same seed
    gives the same figures on any number of threads or workers. An estimate that cannot be trusted
    gives a warning.

    >>> needed = required_snr(Code(8, [7]), 1e-9)
    >>> f"{needed.ebn0_db:.1f}", needed.high_db - needed.low_db < 0.1
    ('12.5', True)

    Args:
        code: The code.
        target_fer: The frame error rate, from 1e-20 to 0.25.
        list_size: How many paths survive each decision; 1 is SC decoding.
        crc_paths: Only so many of the best final paths are tested against the CRC, which lowers
            the rate of false alarms. By default all are.
        precision_db: It goes on until the 95% interval is within so many dB to either side.
        seed: Picks the noise.
        threads, checkpoint, executor, progress: As in `simulate`.
        time_limit: Seconds after which to return the estimate so far.

    Raises:
        CheckpointError: The checkpoint is damaged or belongs to another run.
        KeyboardInterrupt: After Ctrl-C. Its `result` has the estimate so far, or is None.
    """
    options = Options(threads, checkpoint, executor, time_limit, progress)
    crossing = None

    def so_far() -> RequiredSnr | None:
        return crossing.result() if crossing and crossing.has_results() else None

    with result_on_interrupt(so_far, OSError, BrokenExecutor):
        check_has_message(code)
        target = number_within("target_fer", target_fer, 1e-20, 0.25)
        tolerance = number_within("precision_db", precision_db, 0.01, 10)
        decoder = decoder_for(code, list_size, crc_paths)
        crossing = Crossing(code, decoder, checked_seed(seed), target, tolerance, options)
        result = crossing.run()
    if result.distrust and not result.stopped_early:
        warnings.warn(
            f"the required SNR of {code} is not trusted: {result.distrust.value}", stacklevel=2
        )
    return result
