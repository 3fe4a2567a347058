"""The suites of tests/data: on one thread, on two threads, and at the frontier."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

import polarspectrum as ps

from .cases import load_case, load_cases
from .measure import measure_case

LISTED = ("workloads", "complete", "symmetric", "unstructured", "late_checks")
SUMMED = ("published", "nr")
FRONTIER_SECONDS = 600
LONGER_THAN_A_SECOND = [
    ("frontier", "RM(3,10)"),
    ("frontier", "RM(4,10)"),
    ("frontier", "eBCH(128,64)"),
    ("late_checks", "CRC32 polar (256,192)"),
]


def one_thread() -> None:
    for suite in LISTED:
        print(f"\n{suite:<38}{'w_end':>6}{'method':>8}{'ms':>10}{'MB':>7}")
        for case in load_cases(suite):
            run = measure_case(case)
            print(
                f"{case.name:<38}{case.w_end:>6}{run.result.method:>8}"
                f"{run.seconds * 1e3:>10.2f}{run.peak_bytes / 1e6:>7.1f}",
                flush=True,
            )
    for suite in SUMMED:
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
        case = load_case(suite, name)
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
