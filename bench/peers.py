"""Other programs on their own ground, timed in the same run where they are present."""

from __future__ import annotations

import ctypes
import json
import math
import shutil
import statistics
import subprocess
import time
from pathlib import Path

import numpy as np

import polarspectrum as ps

from .cases import Case, load_cases
from .measure import REPEAT_BELOW_SECONDS, measure_case

PAC = "1011011"
GUAVA_SECONDS = 120


class PtpcResult(ctypes.Structure):
    _fields_ = (("weight", ctypes.c_uint64), ("count", ctypes.c_uint64))


def ptpc_seconds(library: ctypes.CDLL, case: Case) -> float:
    """The best of up to three calls, as for our own figure."""
    count = library.enumerate_minimum_weight_codewords
    count.argtypes = [ctypes.c_size_t, ctypes.c_size_t, ctypes.c_void_p]
    count.restype = PtpcResult
    generator = np.ascontiguousarray(case.code().generator_matrix(), dtype=np.uint8)
    times: list[float] = []
    while len(times) < 3 and sum(times) < REPEAT_BELOW_SECONDS:
        start = time.perf_counter()
        result = count(*generator.shape, generator.ctypes.data)
        times.append(time.perf_counter() - start)
        case.check({0: 1, result.weight: result.count})
    return min(times)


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


def guava_distribution(code: ps.Code) -> tuple[dict[int, int], float] | None:
    """The complete distribution and the seconds of the call alone; None without GUAVA."""
    script = f"""
        if LoadPackage("guava") <> true then QuitGap(0); fi;
        SetPrintFormattingStatus("*stdout*", false);
        code := GeneratorMatCode({code.generator_matrix().tolist()} * Z(2), GF(2));;
        start := NanosecondsSinceEpoch();;
        counts := WeightDistribution(code);;
        Print("result ", [counts, NanosecondsSinceEpoch() - start], "\\n");
    """
    if shutil.which("gap") is None:
        return None
    gap = subprocess.run(
        ["gap", "-q", "-b"], input=script, text=True, capture_output=True, timeout=GUAVA_SECONDS
    )
    if "result " not in gap.stdout:
        return None
    counts, nanoseconds = json.loads(gap.stdout.split("result ")[1])
    return {weight: count for weight, count in enumerate(counts) if count}, nanoseconds / 1e9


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
