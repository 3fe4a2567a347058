"""How time and memory grow with the length and with w_end."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of

from .cases import Case
from .measure import measure_case

PAC = "1011011"
FAMILIES = {"polar": {}, "PAC": {"conv": PAC}, "CRC11": {"crc": "CRC11"}}
LENGTHS = [2**power for power in range(6, 14)]
FIXED_WEIGHT = 16
FIXED_LENGTH = 256
LAST_SECONDS = 0.4


class Point(NamedTuple):
    at: int
    seconds: float
    megabytes: float


def counts_by_other_ways(code: ps.Code, w_end: int) -> dict[int, int]:
    """No table has these counts, so they are checked against other kernels and fewer ways."""
    ways = ["split", "enumerate", "match", "solve", "dual_sum"]
    job = _core.spectrum_job(structure_of(code).form, w_end, "direct", ways=ways, simd="baseline")
    return job.finish(*job.advance([job.whole], math.inf, 2)[:2])


def measured(family: str, length: int, w_end: int, at: int) -> Point:
    code = ps.polar_code(length, length // 2, construction="pw", **FAMILIES[family])
    counts = counts_by_other_ways(code, w_end)
    run = measure_case(Case.of(code, w_end, counts))
    point = Point(at, run.seconds, run.peak_bytes / 1e6)
    print(
        f"{family:<8}{length:>7}{w_end:>7}{point.seconds * 1e3:>11.2f}{point.megabytes:>7.1f}"
        f"{float(sum(counts.values()) - 1):>11.3g}",
        flush=True,
    )
    return point


def by_weight(family: str) -> Iterator[Point]:
    for w_end in range(8, FIXED_LENGTH, 4):
        yield (point := measured(family, FIXED_LENGTH, w_end, w_end))
        if point.seconds > LAST_SECONDS:
            return


def draw(panels: dict[str, dict[str, list[Point]]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 5.5), layout="constrained")
    grid = figure.subplots(2, 2, sharex="col", height_ratios=(2, 1))
    for (times, memory), (label, curves) in zip(grid.T, panels.items(), strict=True):
        for family, points in curves.items():
            at, seconds, megabytes = zip(*points, strict=True)
            times.semilogy(at, [1e3 * value for value in seconds], marker="o", label=family)
            memory.plot(at, megabytes, marker="o")
        times.set(ylabel="time on one thread (ms)")
        memory.set(xlabel=label, ylabel="peak memory (MB)", ylim=(0, None))
        times.grid(alpha=0.3)
        memory.grid(alpha=0.3)
    grid[1, 0].set_xscale("log", base=2)
    grid[1, 0].set_xticks(LENGTHS, [str(length) for length in LENGTHS])
    grid[0, 0].legend(title="rate 1/2")
    figure.savefig(path, dpi=100)


def main(plot: Path | None = None) -> None:
    print(f"{'rate 1/2':<8}{'length':>7}{'w_end':>7}{'ms':>11}{'MB':>7}{'words':>11}")
    panels = {
        f"length, at w_end = {FIXED_WEIGHT}": {
            family: [measured(family, length, FIXED_WEIGHT, length) for length in LENGTHS]
            for family in FAMILIES
        },
        f"w_end, at length {FIXED_LENGTH}": {
            family: list(by_weight(family)) for family in FAMILIES
        },
    }
    if plot is not None:
        draw(panels, plot)
