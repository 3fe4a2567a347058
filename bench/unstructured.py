"""Codes with little polar structure, beside programs that count by information sets."""

from __future__ import annotations

import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import polarspectrum as ps

from . import peers
from .cases import Case, load_cases
from .measure import REPEAT_BELOW_SECONDS, in_fresh_process, measure_case
from .suites import module_in

Peer = Callable[[ps.Code], tuple[int, float] | None]  # d_min and seconds; None if it is absent


def beside_yardstick(cases: list[Case], folder: Path) -> None:
    if (meet := module_in(folder, "meet")) is None:
        print(f"There is no meet.py in {folder}, so there are no ratios.")
    titles = "  yardstick ms   ratio" * bool(meet)
    print(f"{'code':<34}{'w_end':>6}{'method':>8}{'ms':>10}{'MB':>7}{titles}")
    ratios = []
    for case in cases:
        run = measure_case(case)
        line = (
            f"{case.name:<34}{case.w_end:>6}{run.result.method:>8}{run.seconds * 1e3:>10.2f}"
            f"{run.peak_bytes / 1e6:>7.1f}"
        )
        if meet:
            rows = ["".join(map(str, row)) for row in case.code().generator_matrix().tolist()]
            times: list[float] = []
            while len(times) < 3 and sum(times) < REPEAT_BELOW_SECONDS:
                counts, seconds = meet.meet(rows, case.w_end)
                case.check(counts)
                times.append(seconds)
            ratios.append(min(times) / run.seconds)
            line += f"{min(times) * 1e3:>14.1f}{ratios[-1]:>8.1f}"
        print(line, flush=True)
    if ratios:
        print(f"geometric mean {geometric_mean(ratios):.1f}, least {min(ratios):.1f}")
        print("target: 10 in geometric mean, and no case slower, give or take 5 ms")


def distance_seconds(case: Case, d_min: int) -> float:
    """The best of up to three times to build the code, find d_min and count its words."""
    minimum_distance = ps.minimum_distance  # loads its modules
    times: list[float] = []
    while len(times) < 3 and sum(times) < REPEAT_BELOW_SECONDS:
        start = time.perf_counter()
        counts = minimum_distance(case.code(), threads=1, progress=False).counts
        times.append(time.perf_counter() - start)
        if counts != {0: 1, d_min: case.counts[d_min]}:
            raise AssertionError(f"{case.name}: counted {counts}, but {case.counts} is right")
    return min(times)


def beside_peers(cases: list[Case], program: Path | None) -> None:
    """The peers find d_min alone, and do not count its words."""
    others: dict[str, Peer] = {"GUAVA": partial(peers.guava_result, "MinimumWeight")}
    if others["GUAVA"](ps.Code(8, [3, 5, 6, 7])) is None:
        print("GAP with the package GUAVA is not installed.")
        del others["GUAVA"]
    if program is None:
        print("Pass --bz PROGRAM to time a Brouwer-Zimmermann program too.")
    else:
        others["BZ"] = partial(peers.brouwer_zimmermann, program)
    titles = "".join(f"{name + ' ms':>12}{'ratio':>10}" for name in others)
    print(f"{'code':<34}{'d_min':>6}{'ms':>10}{titles}")
    ratios: dict[str, list[float]] = {name: [] for name in others}
    for case in cases:
        d_min = min(case.counts.keys() - {0})
        ours = in_fresh_process(distance_seconds, case, d_min)
        line, notes = f"{case.name:<34}{d_min:>6}{ours * 1e3:>10.2f}", ""
        for name, peer in others.items():
            try:
                (found, seconds), sign = peer(case.code()), ""
            except subprocess.TimeoutExpired:
                found, seconds, sign = d_min, peers.PEER_SECONDS, ">"
            ratios[name].append(seconds / ours)
            line += f"{f'{sign}{seconds * 1e3:.1f}':>12}{f'{sign}{seconds / ours:.1f}':>10}"
            notes += f"   {name} says {found}, which is wrong" * (found != d_min)
        print(line + notes, flush=True)
    for name, each in ratios.items():
        print(f"{name}: geometric mean {geometric_mean(each):.1f}, least {min(each):.1f}")
    if ratios:
        print("target: faster than each on every case")


def main(yardstick: Path, program: Path | None) -> None:
    cases = load_cases("unstructured")
    beside_yardstick(cases, yardstick)
    print()
    beside_peers(cases, program)
