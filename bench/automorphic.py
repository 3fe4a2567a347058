"""Algebraic codes with a large group, beside a release that uses none of it."""

from __future__ import annotations

import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import polarspectrum as ps

from .cases import Case
from .families import entries, family_code
from .measure import measure_case

LONGEST_SECONDS = 30  # of the other release; beyond that its estimate stands in


def case_of(entry: dict[str, Any]) -> Case:
    counts = {int(weight): count for weight, count in entry["counts"].items()}
    return Case.of(family_code(entry["family"]), entry["w_end"], counts)


def time_or_estimate(case: Case) -> str:
    code = case.code()
    if (seconds := ps.estimate(code, case.w_end).seconds) > LONGEST_SECONDS:
        return f"{seconds} estimated"
    start = time.perf_counter()
    case.check(ps.spectrum(code, case.w_end, threads=1).counts)
    return f"{time.perf_counter() - start} timed"


def main(other_python: Path | None) -> None:
    print(
        f"{'code':<32}{'w_end':>6}{'method':>8}{'s':>8}{'MB':>5}{'theirs s':>10}{'':11}{'gain':>6}"
    )
    gains = []
    for index, entry in enumerate(entries("automorphic")):
        run = measure_case(case_of(entry))
        line = (
            f"{entry['name']:<32}{entry['w_end']:>6}{run.result.method:>8}{run.seconds:>8.2f}"
            f"{run.peak_bytes / 1e6:>5.0f}"
        )
        if other_python is not None:
            command = [other_python.absolute(), "-m", __name__, str(index)]
            theirs, how = subprocess.check_output(command, cwd=Path(__file__).parents[1]).split()
            gains.append(float(theirs) / run.seconds)
            line += f"{float(theirs):>10.1f} {how.decode():<10}{gains[-1]:>6.1f}"
        print(line, flush=True)
    if gains:
        print(f"gain: {geometric_mean(gains):.0f} in geometric mean, and at least {min(gains):.1f}")
    print("target: 20 times release 0.2.0 in geometric mean, twice on each, and none over 240 s")


if __name__ == "__main__":
    print(time_or_estimate(case_of(entries("automorphic")[int(sys.argv[1])])))
