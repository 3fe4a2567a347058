"""A rough curve of one segment's error rate, and what annealing might lose on its way down it.

Annealing can lose a kind of error that is rare at its start and rules at its end. Such a kind falls
more slowly than the rest, so it is that of a light word, or of a bit with a light coset.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core import thermodynamic_length
from ..quadrature import Floats
from .runs import Shell, word_rate

LEAST_RUNS = 16  # of a part that matters; with 8, intervals held the truth too seldom
FRAMES = (
    128  # with 32, deep runs at length 1024 lost the ruling error; 512 were worse for their time
)
# Down to this fall in the logarithm of the rate, plain draws do most of the work. A quarter of the
# frames then gives the fewest runs about the precision that is mostly wanted.
_SHALLOW_FALL = 8.5
LEAST_DRAWS = (
    128  # which at 1e-3 leave a third of the variance of a start at the top, in equal time
)
_NOTICED = 0.05  # a share of the error rate that would show in an interval
_EASY_FALL = 4  # in the logarithm of the rate; that far, frames change their kind of error freely
_RARE_SHARE = 1e-3  # of the errors at the start, below which the runs may never see a kind

Words = Sequence[tuple[float, float]]  # weights, and a number of words of each


def union_rate(words: Words, amplitude: float) -> float:
    return sum(count * word_rate(weight, amplitude) for weight, count in words)


def rough_bounds(shells: Sequence[Shell], grid: Floats) -> Floats:
    """Their union bound at many amplitudes, to 20%: Q(z) is about phi(z) / sqrt(z^2 + 1)."""
    squares = np.outer(grid**2, [weight for weight, _, _ in shells])
    tails = np.exp(-np.minimum(squares / 2, 600)) / np.sqrt(2 * np.pi * (squares + 1))
    return np.asarray(tails @ [count for _, count, _ in shells] + 1e-300)


class Outline(NamedTuple):
    """It begins where errors are common, and matters down to `least_rate`."""

    copies: Sequence[int]
    grid: Floats  # of rising amplitudes
    rates: Floats
    least_rate: float

    @property
    def start(self) -> float:
        return float(self.grid[0])

    @property
    def size(self) -> int:
        """Of the grid up to its first point that is deep enough."""
        return min(1 + int((self.rates >= self.least_rate).sum()), len(self.grid))

    @property
    def reach(self) -> float:
        return float(self.grid[self.size - 1])

    def rate_at(self, amplitude: float) -> float:
        logs = np.log(np.maximum(self.rates, 1e-300))
        return math.exp(np.interp(amplitude**2, self.grid**2, logs))

    def last_above(self, rate: float) -> float:
        """The amplitude, or the start."""
        return float(
            self.grid[max(int(np.logical_and.accumulate(self.rates >= rate).sum()) - 1, 0)]
        )

    def length_to(self, amplitude: float) -> float:
        return max(thermodynamic_length(self.copies, self.start, amplitude), 0)

    def fall_to(self, amplitude: float) -> float:
        """In the logarithm of the rate."""
        rates = (max(self.rate_at(each), self.least_rate) for each in (self.start, amplitude))
        return max(math.log(next(rates) / next(rates)), 0)

    def sweeps_to(self, amplitude: float) -> float:
        """On the curves of the benchmark, these leave one run a spread of 0.2 to 0.8."""
        return max(
            (self.fall_to(amplitude) - _EASY_FALL) * math.sqrt(self.length_to(amplitude)), 12
        )

    def is_shallow(self, amplitude: float) -> bool:
        return self.fall_to(amplitude) < _SHALLOW_FALL

    def frames_for(self, amplitude: float) -> int:
        return FRAMES // 4 if self.is_shallow(amplitude) else FRAMES

    def frames_to(self, amplitude: float) -> float:
        """About what the fewest runs would decode on their way."""
        sweeps = max(self.sweeps_to(amplitude) * self.length_to(amplitude), LEAST_DRAWS)
        return LEAST_RUNS * self.frames_for(amplitude) * sweeps

    def most_lost(self, weight: float) -> float:
        """The most words of this weight that are still rare at the start."""
        return _RARE_SHARE * float(self.rates[0]) / max(word_rate(weight, self.start), 1e-300)

    def shows(self, words: Words, below: float = 1.0) -> bool:
        """Whether they would be noticed anywhere that the rate is at most `below`."""
        step = -(-self.size // 32)
        points = zip(
            self.grid[self.size - 1 :: -step], self.rates[self.size - 1 :: -step], strict=True
        )
        return any(
            union_rate(words, amplitude) > _NOTICED * max(rate, self.least_rate)
            for amplitude, rate in points
            if rate <= below
        )

    def can_lose(self, weight: float) -> bool:
        return self.shows([(weight, self.most_lost(weight))])

    def is_rising(self, part: Floats) -> bool:
        """Whether a part of the rates, from a rough run, grows into a share that may be noticed."""
        shares = (part / np.maximum(self.rates, self.least_rate))[: self.size]
        return bool(((shares > _NOTICED / 5) & (shares > 3 * np.minimum.accumulate(shares))).any())
