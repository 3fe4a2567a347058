"""The figures of the README, and those for codes that are not polar. One thread, in CPU time."""

from __future__ import annotations

import ctypes
import time
from functools import partial
from pathlib import Path
from statistics import median

import polarspectrum as ps

from . import peers
from .cases import Case, load_case, load_cases
from .measure import best_time
from .simulation import timed_cases
from .unstructured import count_at_distance

ONE_THREAD = {"threads": 1, "progress": False}
OTHER_CODES = [
    ("published", "eBCH(128,50)"),
    ("published", "BCH(127,78)"),
    ("published", "BCH(255,29)"),
    ("published", "eBCH(128,106)"),
    ("complete", "RM(3,7)"),
    ("symmetric", "RM(4,9)"),
    ("unstructured", "CCSDS LDPC (128,64)"),
    ("unstructured", "random (128,64)"),
]

cpu_time = partial(best_time, clock=time.process_time)


def counting(case: Case, **options: str) -> float:
    """Each call gets a new code, whose building is not timed."""
    codes = [case.code() for _ in range(3)]
    result, seconds = cpu_time(
        lambda: ps.spectrum(codes.pop(), case.w_end, **ONE_THREAD, **options), repeats=len(codes)
    )
    case.check(result.counts)
    return seconds


def show(work: str, seconds: float) -> None:
    print(f"{work:<56}{seconds * 1e3:>10.1f} ms", flush=True)


def readme(ptpc: Path | None) -> None:
    table = load_cases("paper_table1")
    show("Table I", sum(map(counting, table)))
    show("  by the list method", sum(counting(case, method="list") for case in table))

    pac = load_case("minimum_weight", "PAC (1024,386) RM profile")
    show(f"minimum weight of {pac.name}", counting(pac))
    if ptpc:
        show("  by PTPC, on the clock", peers.ptpc_seconds(ctypes.CDLL(str(ptpc.resolve())), pac))

    ldpc = load_case("unstructured", "CCSDS LDPC (128,64)")
    show(f"d_min of {ldpc.name}", cpu_time(partial(count_at_distance, ldpc))[1])
    if found := peers.guava_result("MinimumWeight", ldpc.code()):
        show("  by GUAVA, on the clock", found[1])

    pac = load_case("complete", "PAC (128,64) RM profile")
    show(f"complete distribution of {pac.name}", counting(pac))

    [rate] = [case for case in timed_cases() if case.name.startswith("CRC11 polar (256,128)")]
    show(f"a million frames of {rate.name}", cpu_time(partial(rate.seconds_for, 10**6))[1])


def beyond_polar(best_known_file: Path | None) -> None:
    for case in (load_case(*key) for key in OTHER_CODES):
        show(f"{case.name} up to weight {case.w_end}", counting(case))
    if best_known_file is None:
        print("Pass --best-known FILE to time the best known linear codes too.")
    else:
        best_known(best_known_file)


def best_known(path: Path) -> None:
    """Builds each code, finds d_min and counts its words. The file has d_min, but no count.

    Its form is that of examples/codeTables/GF2_sample.txt in m-webster/codeDistancePYPI on GitHub:
    for each code a line "n,k,d", the rows of a generator matrix, and an empty line.
    """
    times = {}
    for entry in path.read_text(encoding="utf-8").strip().split("\n\n"):
        name, *rows = entry.split()
        start = time.process_time()
        code = ps.Code.from_generator(rows)
        d_min = ps.minimum_distance(code, **ONE_THREAD).d_min
        times[name] = time.process_time() - start
        if (found := f"{code.length},{code.dimension},{d_min}") != name:
            raise AssertionError(f"the code [{name}] came out as [{found}]")
    show(f"d_min of all {len(times)} best known codes", sum(times.values()))
    show("  the median", median(times.values()))
    for name in sorted(times, key=times.__getitem__, reverse=True)[:3]:
        show(f"  [{name}]", times[name])
