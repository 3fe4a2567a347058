"""Long codes with a long CRC, beside the times of release 0.1.0.

Those are recorded in units of the yardstick's time for one code, which is measured in this run.
"""

from __future__ import annotations

from pathlib import Path
from statistics import geometric_mean, median

from .cases import Case, load_cases
from .measure import in_other_python, measure_case
from .suites import yardstick_in

UNIT_CASE = "polar (320,80)"


def unit_seconds(folder: Path) -> float | None:
    if (yardstick := yardstick_in(folder)) is None:
        print(f"There is no yardstick in {folder}, so the recorded times cannot be scaled.")
        return None
    [case] = [case for case in load_cases("paper_table1") if case.name.startswith(UNIT_CASE)]
    seconds = median(yardstick(case) for _ in range(3))
    print(f"One unit, the yardstick's time for {UNIT_CASE}, is {seconds:.2f} s.")
    return seconds


def seconds_for(case: Case) -> float:
    return measure_case(case).seconds


def compare(cases: list[Case], unit: float | None, release: Path | None) -> None:
    others = {}
    if unit is not None:
        others["recorded"] = lambda case: case.units * unit
    if release is not None:
        others["release"] = lambda case: in_other_python(release, seconds_for, case)
    titles = "".join(f"{name + ' s':>12}{'ratio':>8}" for name in others)
    print(f"{'code':<28}{'w_end':>6}{'method':>8}{'s':>9}{'MB':>7}{titles}")
    ratios: dict[str, list[float]] = {name: [] for name in others}
    for case in cases:
        run = measure_case(case)
        line = (
            f"{case.name:<28}{case.w_end:>6}{run.result.method:>8}{run.seconds:>9.3f}"
            f"{run.peak_bytes / 1e6:>7.1f}"
        )
        for name, other in others.items():
            ratios[name].append((seconds := other(case)) / run.seconds)
            line += f"{seconds:>12.2f}{ratios[name][-1]:>8.1f}"
        print(line, flush=True)
    for name, each in ratios.items():
        print(f"{name}: geometric mean {geometric_mean(each):.1f}, least {min(each):.1f}")
    if ratios:
        print("target: 10 times release 0.1.0 in geometric mean, and 2 times on each case")


def main(yardstick: Path, release: Path | None) -> None:
    compare(load_cases("late_checks"), unit_seconds(yardstick), release)
