"""d_min of codes with little polar structure, beside programs that search information sets."""

from __future__ import annotations

import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import polarspectrum as ps

from . import peers
from .cases import Case, load_cases
from .measure import best_time

Peer = Callable[[ps.Code], tuple[int, float] | None]  # d_min and seconds; None if it is absent


def count_at_distance(case: Case) -> int:
    """Builds the code, finds d_min and counts its words. Returns d_min."""
    counts = ps.minimum_distance(case.code(), threads=1, progress=False).counts
    if counts != dict(sorted(case.counts.items())[:2]):
        raise AssertionError(f"{case.name}: counted {counts}, but {case.counts} is right")
    return max(counts)


def main(program: Path | None) -> None:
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
    for case in load_cases("unstructured"):
        d_min, ours = best_time(partial(count_at_distance, case))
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
