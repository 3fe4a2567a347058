"""The distance of bivariate bicycle codes and the words at it, beside dist-m4ri."""

from __future__ import annotations

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import polarspectrum as ps

from .families import Matrix, bicycle_checks, entries
from .measure import best_time
from .peers import output_of

PEER_LIMIT = 60


def logical_counts(h_x: Matrix, h_z: Matrix) -> dict[int, int]:
    code, stabilisers = ps.Code.from_parity_check(h_x), ps.Code.from_generator(h_z)
    return ps.minimum_distance(code, outside=stabilisers, threads=1, progress=False).counts


def matrix_market(matrix: Matrix) -> str:
    ones = np.argwhere(matrix) + 1
    sizes = f"{matrix.shape[0]} {matrix.shape[1]} {len(ones)}"
    lines = [sizes, *(f"{row} {column} 1" for row, column in ones)]
    return "\n".join(["%%MatrixMarket matrix coordinate integer general", *lines, ""])


def dist_m4ri(program: Path, h_x: Matrix, h_z: Matrix, distance: int, starts: list[int]) -> str:
    """The seconds of its exact method on one thread, from each of these starts. -1 is for all."""
    options = ["debug=0", "method=2", "threads=1", "smax=0", "fin=H", f"wmax={distance}"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "HX.mtx").write_text(matrix_market(h_x))
        Path(folder, "HZ.mtx").write_text(matrix_market(h_z))
        begun, found = time.perf_counter(), []
        for start in starts:
            left = max(PEER_LIMIT - (time.perf_counter() - begun), 1)
            command = [str(program.resolve()), *options, f"start={start}", f"timeout={left}"]
            low, high, _ = map(int, output_of(command, folder=folder).split()[-3:])
            if not high and low <= distance:  # it stops once it foresees that the time will not do
                return f">{PEER_LIMIT}"
            found.append(high)
        seconds = time.perf_counter() - begun
    if min(filter(None, found), default=0) != distance:
        raise AssertionError(f"dist-m4ri found {found}, but the distance is {distance}")
    return f"{seconds:.3f}"


def main(program: Path | None) -> None:
    """The peer stops at the first word, and counts none. Two starts tell it the symmetry."""
    titles = f"{'dist-m4ri s':>13}{'two starts s':>14}" * bool(program)
    print(f"{'code':<16}{'words':>8}{'s':>9}{titles}")
    for entry in entries("bicycle_codes"):
        checks, distance = bicycle_checks(entry), entry["distance"]
        counts, seconds = best_time(partial(logical_counts, *checks))
        if counts != {distance: entry["count"]}:
            raise AssertionError(f"{entry['name']}: counted {counts}, not {entry['count']}")
        line = f"{entry['name']:<16}{entry['count']:>8}{seconds:>9.3f}"
        if program:
            line += f"{dist_m4ri(program, *checks, distance, [-1]):>13}"
            line += f"{dist_m4ri(program, *checks, distance, [0, len(checks[0])]):>14}"
        print(line, flush=True)
    if not program:
        print("Pass --dist-m4ri PROGRAM to time its connected-cluster method too.")
    print("target: under a minute each, and ahead of dist-m4ri")
