"""From the sums over independent runs to an estimate and its interval."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from ..._core import RATE_BITS, student_limit
from ..._run.job import Counts

_FRAMES_KEY = -1


class Sum(IntEnum):
    """As the core keeps them for each amplitude."""

    RATE = 0
    SQUARE = 1
    CUBE = 2
    ML = 3
    UNDETECTED = 4
    BITS = 5


class Moments(NamedTuple):
    """Of the runs of one part at one amplitude."""

    runs: int
    mean: float
    variance: float  # of one run
    third: float  # its third central moment

    @property
    def spread(self) -> float:
        """The deviation of one run, over the mean."""
        return math.sqrt(self.variance) / self.mean if self.mean else 0.0

    def cautious(self) -> Moments:
        """Skewed runs seldom show all their variance.

        Between seeds, estimates of CRC11 (256,128) varied 1.4 times as much as runs with a spread
        of 1.2 said, and those of PAC (128,64), with 0.2, no more than was said.
        """
        return self._replace(variance=self.variance * (1 + min(self.spread, 1.5) / 3) ** 2)


class RunTally(NamedTuple):
    """The sums are whole numbers, so they do not depend on who did which run."""

    runs: int
    sums: Counts

    def plus(self, runs: int, sums: Counts) -> RunTally:
        keys = {*self.sums, *sums}
        return RunTally(self.runs + runs, {k: self.sums.get(k, 0) + sums.get(k, 0) for k in keys})

    @property
    def frames(self) -> int:
        return self.sums.get(_FRAMES_KEY, 0)

    def mean(self, at: int, kind: Sum = Sum.RATE) -> float:
        return self._sum(at, kind) / (max(self.runs, 1) << RATE_BITS)

    def moments(self, at: int) -> Moments:
        n, (s1, s2, s3) = self.runs, (self._sum(at, k) for k in (Sum.RATE, Sum.SQUARE, Sum.CUBE))
        if n < 3:
            return Moments(n, self.mean(at), 0.0, 0.0)
        variance = (n * s2 - s1**2) / (n * (n - 1) << 2 * RATE_BITS)
        third = (n * n * s3 - 3 * n * s1 * s2 + 2 * s1**3) / (
            n * (n - 1) * (n - 2) << 3 * RATE_BITS
        )
        return Moments(n, self.mean(at), variance, third)

    def _sum(self, at: int, kind: Sum) -> int:
        return self.sums.get(len(Sum) * at + kind, 0)


def margins(parts: Sequence[Moments]) -> tuple[float, float]:
    """How far the 95% interval of the parts' sum reaches below and above it.

    This is Student's interval with Welch's degrees of freedom. Runs are mostly low and now and then
    high, so its upper end moves up by Johnson's term for skew, of at least a lognormal law's.
    """
    variance = sum(part.variance / part.runs for part in parts)
    if not variance:
        return 0.0, 0.0
    degrees = 1 / sum((p.variance / p.runs / variance) ** 2 / (p.runs - 1) for p in parts)
    third = sum(max(p.third, 3 * p.spread * p.variance**1.5) / p.runs**2 for p in parts)
    t, deviation = student_limit(degrees), math.sqrt(variance)
    return t * deviation, t * deviation + third / variance * (2 * t * t + 1) / 6
