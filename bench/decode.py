"""`decode` beside a plain scalar decoder, on each vector level, on threads and on single frames."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import Any

import numpy as np

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._channel import Channel
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.receiver import prepared, segments_for

from .simulation import RateCase, longer_cases, timed_cases
from .yardstick import yardstick as load_yardstick

CELLS = 1 << 23  # in a batch: frames, times mother length, times two more than the list size
TURNS = 5  # the decoders take turns, and the best time of each counts
SINGLE_FRAMES = 100


class Batch:
    """Noisy frames of one case. Its methods give seconds for each frame."""

    def __init__(self, case: RateCase) -> None:
        self.case, self.code = case, case.code
        self.frames = CELLS // (self.code.mother_length * (case.list_size + 2))
        random = np.random.default_rng(0)
        self.messages = random.integers(2, size=(self.frames, self.code.dimension))
        sigma = Channel(self.code.length, self.code.dimension, case.ebn0_db).sigma
        self.llrs = random.normal(1.0 - 2.0 * self.code.encode(self.messages), sigma)

    def public(self, threads: int = 1, clock: Callable[[], float] = time.process_time) -> float:
        start = clock()
        decoded = ps.decode(self.code, self.llrs, list_size=self.case.list_size, threads=threads)
        seconds = clock() - start
        if (decoded != self.messages).any(axis=1).mean() > 0.01:
            raise AssertionError(f"{self.case.name}: too many frames are wrong")
        return seconds / self.frames

    def one_by_one(self) -> float:
        start = time.process_time()
        for frame in self.llrs[:SINGLE_FRAMES]:
            ps.decode(self.code, frame, list_size=self.case.list_size)
        return (time.process_time() - start) / min(self.frames, SINGLE_FRAMES)

    def core(self, simd: str) -> float:
        [segment] = segments_for(self.code, Decoder(self.case.list_size))
        core, llrs = prepared(segment), self.llrs.data.cast("B")
        start = time.process_time()
        core.decode(llrs, segment.sent, self.case.list_size, simd=simd)
        return (time.process_time() - start) / self.frames

    def plain(self, yardstick: Any) -> float:
        """By the yardstick's own clock, which is wall time, and leaves out its noise."""
        if yardstick is None:
            return math.nan
        case, frames = self.case, self.frames // 20  # short, so that some turn is undisturbed
        found = yardstick.simulate(
            case.arguments, case.ebn0_db, case.list_size, frames=frames, prune=False
        )
        return float(found["seconds"] / found["frames"])


def _row(case: RateCase, yardstick: Any) -> list[float]:
    """Prints a case. Returns how many times as fast as the yardstick each vector level is."""
    batch = Batch(case)
    timers = [batch.public, batch.one_by_one, partial(batch.plain, yardstick)]
    timers += [partial(batch.public, threads, time.perf_counter) for threads in (1, 2)]
    timers += [partial(batch.core, level) for level in _core.simd_levels()]
    turns = [[timer() for timer in timers] for _ in range(TURNS)]
    public, single, plain, one, two, *cores = map(min, zip(*turns, strict=True))
    # Only the core can be held to a level, so each level is charged the rest of the public call.
    ratios = [plain / (public - cores[0] + core) for core in cores]
    cells = [1e6 * public, 1e6 * single, one / two, 1e6 * plain, *ratios]
    print(f"{case.name:<36}{case.list_size:>4}" + "".join(f"{c:>10.1f}" for c in cells), flush=True)
    return ratios


def main() -> None:
    yardstick = load_yardstick("decode")
    heads = ["us", "single us", "2 threads", "plain us", *_core.simd_levels()]
    print(f"{'code':<36}{'L':>4}" + "".join(f"{head:>10}" for head in heads))
    by_level = zip(*[_row(case, yardstick) for case in timed_cases()], strict=True)
    if yardstick is not None:
        means = "".join(f"{geometric_mean(ratios):>10.1f}" for ratios in by_level)
        print(f"{'geometric mean; target: 5, and 1.5 on each case':<80}{means}")
    for case in longer_cases():
        _row(case, yardstick)
