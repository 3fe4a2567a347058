"""Other programs on their own ground, timed in the same run where they are present."""

from __future__ import annotations

import ctypes
import json
import math
import os
import re
import shutil
import signal
import statistics
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

import polarspectrum as ps

from .cases import Case, load_cases
from .measure import best_time, measure_case

PAC = "1011011"
PEER_SECONDS = 120
SAVED_SUMS_ALGORITHM = 5
MOST_SAVED_SUMS = 10**7


class PtpcResult(ctypes.Structure):
    _fields_ = (("weight", ctypes.c_uint64), ("count", ctypes.c_uint64))


def ptpc_seconds(library: ctypes.CDLL, case: Case) -> float:
    count = library.enumerate_minimum_weight_codewords
    count.argtypes = [ctypes.c_size_t, ctypes.c_size_t, ctypes.c_void_p]
    count.restype = PtpcResult
    generator = np.ascontiguousarray(case.code().generator_matrix(), dtype=np.uint8)
    result, seconds = best_time(lambda: count(*generator.shape, generator.ctypes.data))
    case.check({0: 1, result.weight: result.count})
    return seconds


def beside_ptpc(path: Path | None) -> None:
    """Minimum-weight counts, beside PTPC (Zunker et al.) if its library is given."""
    library = None if path is None else ctypes.CDLL(str(path.resolve()))
    print(f"{'code':<38}{'w_end':>6}{'ms':>10}{'MB':>7}" + "   PTPC ms   ratio" * bool(library))
    ratios = []
    for case in load_cases("minimum_weight"):
        run = measure_case(case)
        line = (
            f"{case.name:<38}{case.w_end:>6}{run.seconds * 1e3:>10.2f}{run.peak_bytes / 1e6:>7.1f}"
        )
        if library:
            seconds = ptpc_seconds(library, case)
            ratios.append(seconds / run.seconds)
            line += f"{seconds * 1e3:>10.1f}{ratios[-1]:>8.1f}"
        print(line, flush=True)
    if not ratios:
        print("Pass --ptpc LIBRARY to time PTPC too.")
        return
    print(f"geometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}")
    print("target: 5 in geometric mean, and faster on every case")


def output_of(command: list[str], text: str = "", folder: str | None = None) -> str:
    """Raises `subprocess.TimeoutExpired`, after killing the program and its children."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, cwd=folder, start_new_session=True, **pipes) as peer:
        try:
            return peer.communicate(text, timeout=PEER_SECONDS)[0]
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(peer.pid, signal.SIGKILL)
            raise


def guava_result(function: str, code: ps.Code) -> tuple[Any, float] | None:
    """What a function of GUAVA gives, and the seconds of the call alone; None without GUAVA.

    It is told whether all weights are even. `MinimumWeight` asks that first, and finding out that
    they are not takes GUAVA far longer than the search.
    """
    generator = code.generator_matrix()
    is_even = not (generator.sum(axis=1) % 2).any()
    script = f"""
        if LoadPackage("guava") <> true then QuitGap(0); fi;
        SetPrintFormattingStatus("*stdout*", false);
        code := GeneratorMatCode({generator.tolist()} * Z(2), GF(2));;
        SetIsEvenCode(code, {str(is_even).lower()});;
        start := NanosecondsSinceEpoch();;
        found := {function}(code);;
        Print("result ", [found, NanosecondsSinceEpoch() - start], "\\n");
    """
    if shutil.which("gap") is None:
        return None
    if "result " not in (output := output_of(["gap", "-q", "-b"], script)):
        return None
    found, nanoseconds = json.loads(output.split("result ")[1])
    return found, nanoseconds / 1e9


def guava_distribution(code: ps.Code) -> tuple[dict[int, int], float] | None:
    if (result := guava_result("WeightDistribution", code)) is None:
        return None
    return {weight: count for weight, count in enumerate(result[0]) if count}, result[1]


def brouwer_zimmermann(program: Path, code: ps.Code) -> tuple[int, float]:
    """d_min by MinDistance (Hernando, Igual and Quintana-Ortí), and its seconds on one core.

    It runs with unrolled loops and saved sums, of up to five rows where those fit in memory.
    """
    saved = max(rows for rows in range(1, 6) if math.comb(code.dimension, rows) <= MOST_SAVED_SUMS)
    rows = "".join(f"{' '.join(map(str, row))}\n" for row in code.generator_matrix().tolist())
    with tempfile.TemporaryDirectory() as folder:
        # The algorithm, the saved rows, the cores, the orders of columns to try, and no printing.
        Path(folder, "config.in").write_text(f"{SAVED_SUMS_ALGORITHM}\n{saved}\n1\n10\n0\n")
        Path(folder, "code.in").write_text(f"{code.dimension} {code.length} matrix\n{rows}")
        start = time.perf_counter()
        output = output_of([str(program.resolve()), "code.in"], folder=folder)
        seconds = time.perf_counter() - start
    if (found := re.search(r"Distance of input matrix: *(\d+)", output)) is None:
        raise RuntimeError(f"{program} gave no distance: {output[-500:]}")
    return int(found[1]), seconds


def beside_guava() -> None:
    """Complete distributions of small codes. The two programs must agree."""
    codes = [
        ps.polar_code(32, 16, conv=PAC),
        ps.polar_code(80, 20, conv=PAC, puncture="bit-reversal"),
        ps.polar_code(64, 22, construction="rm", conv=PAC),
        ps.polar_code(64, 42, construction="rm", conv=PAC),
        ps.polar_code(128, 24, crc="CRC11"),
        ps.polar_code(128, 29, construction="rm", conv=PAC),
    ]
    print(f"{'code':<60}{'ms':>9}{'GUAVA ms':>11}{'ratio':>8}")
    for code in codes:
        try:
            if (theirs := guava_distribution(code)) is None:
                print("GAP with the package GUAVA is not installed.")
                return
            counts, seconds = theirs
        except subprocess.TimeoutExpired:
            counts, seconds = ps.spectrum(code).counts, math.inf
        ours = measure_case(Case.of(code, code.length, counts)).seconds
        print(
            f"{code!s:<60.59}{ours * 1e3:>9.2f}{seconds * 1e3:>11.1f}{seconds / ours:>8.1f}",
            flush=True,
        )
