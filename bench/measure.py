"""Time and peak memory, each in a process of its own so that no run inherits another's."""

from __future__ import annotations

import math
import multiprocessing
import os
import platform
import resource
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

import polarspectrum as ps
from polarspectrum import _core

from .cases import Case

Value = TypeVar("Value")

REPEAT_BELOW_SECONDS = 2.0


@dataclass(frozen=True)
class Measurement:
    seconds: float  # of the fastest call of `spectrum`
    peak_bytes: int  # of resident memory in the first call, above that after the import
    result: ps.Spectrum


def measure_case(
    case: Case, *, repeats: int = 3, timeout: float | None = None, **options: Any
) -> Measurement:
    """Count a case in a fresh process, and check its counts.

    `options` are those of `spectrum`, with one thread by default. The count runs up to `repeats`
    times, each on a new `Code`, while that has taken under two seconds. Raises TimeoutError.
    """
    options = {"threads": 1, "progress": False, **options}
    return in_fresh_process(_measure_here, case, repeats, options, timeout=timeout)


def in_fresh_process(
    function: Callable[..., Value], *arguments: Any, timeout: float | None = None
) -> Value:
    """`function(*arguments)` in a new interpreter, which is killed after `timeout` seconds."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_send_outcome, args=(sender, function, arguments))
    process.start()
    sender.close()
    try:
        if not receiver.poll(timeout):
            raise TimeoutError(f"not finished after {timeout} s")
        value: Value
        value, error = receiver.recv()
    except EOFError:
        process.join()
        raise RuntimeError(f"the measuring process died with status {process.exitcode}") from None
    finally:
        process.kill()
        process.join()
        receiver.close()
    if error is not None:
        raise error
    return value


def best_time(
    call: Callable[[], Value], repeats: int = 3, clock: Callable[[], float] = time.perf_counter
) -> tuple[Value, float]:
    """What `call` returns, and its least time in this process. A slow call is not repeated."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < REPEAT_BELOW_SECONDS:
        start = clock()
        value = call()
        times.append(clock() - start)
    return value, min(times)


def peak_bytes() -> int:
    """The most resident memory that this process has had."""
    # On Linux getrusage would start from the parent's peak, which survives exec.
    if kilobytes := _field("/proc/self/status", "VmHWM"):
        return int(kilobytes.split()[0]) * 1024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def hardware() -> str:
    """One line on the machine, to print beside the figures."""
    processor = _field("/proc/cpuinfo", "model name") or platform.machine()
    return (
        f"{processor}, {os.cpu_count()} cores, {_core.simd_levels()[0]} kernels, "
        f"{platform.system()}, Python {platform.python_version()}"
    )


def _measure_here(case: Case, repeats: int, options: dict[str, Any]) -> Measurement:
    spectrum = ps.spectrum  # loads its modules, which belong to the import
    imported = peak_bytes()
    best, total, peaks = math.inf, 0.0, []
    for _ in range(repeats):
        code = case.code()
        start = time.perf_counter()
        result = spectrum(code, case.w_end, **options)
        seconds = time.perf_counter() - start
        peaks.append(peak_bytes() - imported)
        case.check(result.counts)
        best, total = min(best, seconds), total + seconds
        if total > REPEAT_BELOW_SECONDS:
            break
    return Measurement(best, peaks[0], result)


def _send_outcome(
    sender: Connection, function: Callable[..., object], arguments: tuple[Any, ...]
) -> None:
    try:
        sender.send((function(*arguments), None))
    except Exception as error:
        sender.send((None, error))


def _field(path: str, name: str) -> str | None:
    """The value on the first line `name: value` of a file; None without such a line or file."""
    with suppress(OSError):
        for line in Path(path).read_text().splitlines():
            key, _, value = line.partition(":")
            if key.strip() == name:
                return value.strip()
    return None
