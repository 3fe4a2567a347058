"""The suites of tests/data: beside the yardstick, on two threads, and at the frontier."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from types import ModuleType

import polarspectrum as ps

from .cases import Case, load_cases
from .measure import measure_case

RATIO_TARGETS = {"paper_table1": 1000, "workloads": 200}
TIME_TARGETS = {"complete": "under 1 s each", "symmetric": "under 3 s in all"}
# The time targets are for a machine on which the yardstick takes this long for Table I.
NOMINAL_YARDSTICK_SECONDS = 30
FRONTIER_SECONDS = 600
LONGER_THAN_A_SECOND = [
    ("frontier", "RM(3,10)"),
    ("frontier", "RM(4,10)"),
    ("frontier", "eBCH(128,85)"),
    ("late_checks", "CRC32 polar (256,192)"),
]

Yardstick = Callable[[Case], float]


def module_in(folder: Path, name: str) -> ModuleType | None:
    if not (folder / f"{name}.py").is_file():
        return None
    sys.path.insert(0, str(folder))
    try:
        return importlib.import_module(name)
    finally:
        sys.path.pop(0)


def yardstick_in(folder: Path) -> Yardstick | None:
    """Times a case with the plain depth-first counter in `folder`, if it is there."""
    if (reference := module_in(folder, "reference")) is None:
        return None

    def seconds_for(case: Case) -> float:
        counts, seconds = reference.walk(case.description["code"], case.w_end)
        case.check(counts)
        return seconds

    return seconds_for


def print_suite(suite: str, yardstick: Yardstick | None) -> tuple[float, float]:
    """Returns our total time and the yardstick's."""
    print(
        f"\n{suite:<38}{'w_end':>6}{'ms':>10}{'MB':>7}" + "  yardstick ms   ratio" * bool(yardstick)
    )
    ours = theirs = 0.0
    for case in load_cases(suite):
        run = measure_case(case)
        ours += run.seconds
        line = (
            f"{case.name:<38}{case.w_end:>6}{run.seconds * 1e3:>10.2f}{run.peak_bytes / 1e6:>7.1f}"
        )
        if yardstick:
            theirs += (seconds := yardstick(case))
            line += f"{seconds * 1e3:>14.1f}{seconds / run.seconds:>8.1f}"
        print(line, flush=True)
    print(
        f"{'total':<44}{ours * 1e3:>10.2f}"
        + f"{theirs * 1e3:>21.1f}{theirs / ours:>8.1f}" * bool(yardstick)
    )
    return ours, theirs


def beside_yardstick(folder: Path) -> None:
    if (yardstick := yardstick_in(folder)) is None:
        print(f"There is no yardstick in {folder}, so there are no ratios.")
    scale = ""
    for suite, target in RATIO_TARGETS.items():
        _, theirs = print_suite(suite, yardstick)
        if yardstick:
            print(f"target: {target} times the yardstick in all, and no case slower")
            scale = scale or f", times {theirs / NOMINAL_YARDSTICK_SECONDS:.2f} on this machine"
    for suite, target in TIME_TARGETS.items():
        print_suite(suite, None)
        print(f"target: {target}{scale}")
    for suite in ("published", "nr"):
        cases = load_cases(suite)
        runs = [measure_case(case, repeats=1) for case in cases]
        print(
            f"\n{suite}: {len(cases)} cases in {sum(run.seconds for run in runs):.1f} s, "
            f"peak {max(run.peak_bytes for run in runs) / 1e6:.1f} MB"
        )


def two_threads(rounds: int = 7) -> None:
    """Medians over rounds, since a shared machine's speed drifts from one run to the next.

    The ceiling is what the machine gives two separate counts at once, which share nothing.
    """
    print(
        f"{'code':<24}{'w_end':>6}{'1 thread s':>12}{'2 threads s':>13}{'ratio':>7}{'range':>12}"
        f"{'ceiling':>9}{'MB':>6}"
    )
    for suite, name in LONGER_THAN_A_SECOND:
        [case] = [case for case in load_cases(suite) if case.name == name]
        measure = partial(measure_case, case, repeats=1)
        ones, twos, ceilings = [], [], []
        for _ in range(rounds):
            twos.append(measure(threads=2))
            ones.append(measure().seconds)
            with ThreadPoolExecutor(2) as pool:
                apart = [pool.submit(measure) for _ in range(2)]
            ceilings.append(sum(ones[-1] / run.result().seconds for run in apart))
        ratios = [one / two.seconds for one, two in zip(ones, twos, strict=True)]
        print(
            f"{name:<24}{case.w_end:>6}{median(ones):>12.2f}"
            f"{median(two.seconds for two in twos):>13.2f}{median(ratios):>7.2f}"
            f"{min(ratios):>7.2f}-{max(ratios):.2f}{median(ceilings):>9.2f}"
            f"{max(two.peak_bytes for two in twos) / 1e6:>6.1f}",
            flush=True,
        )
    print("target: a ratio of 1.8")


def frontier() -> None:
    """Runs on all cores each case that has a chance within the limit, by its estimate."""
    for case in load_cases("frontier"):
        estimated = ps.estimate(case.code(), case.w_end).seconds
        outcome = "not started"
        if estimated < 3 * FRONTIER_SECONDS:
            try:
                run = measure_case(case, repeats=1, timeout=FRONTIER_SECONDS, threads=None)
                outcome = f"{run.seconds:.1f} s, {run.peak_bytes / 1e6:.0f} MB"
            except TimeoutError:
                outcome = f"not finished in {FRONTIER_SECONDS} s"
        print(
            f"{case.name:<16}{case.w_end:>5}   estimate {estimated:9.3g} s   {outcome}", flush=True
        )
