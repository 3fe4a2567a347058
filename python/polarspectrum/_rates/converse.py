"""The meta-converse, from the exact law of the information density.

Let S be minus the information density: the sum over the bits of log((1 + e^-LLR) / 2). Under P the
word is sent. Under Q the output has the capacity-achieving law, whatever was sent, and dQ = e^S dP.
No code of 2^k words has an error rate below P[S > t], where Q[S <= t] = 2^-k.

Both tails are integrals of the characteristic function of S, on a line through its saddlepoint.
They are summed and not expanded, so they also hold where few bits decide.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._channel import Channel
from .bounds import log_tail, log_uncoded
from .quadrature import Floats
from .roots import falling_root

# The sum repeats S with this period, in its deviations. Skewed laws need twice a Gaussian's.
_PERIOD = 24
# Terms of the sum. In faint noise S falls into a narrow peak for each number of wrong bits, and
# the terms must grow with the amplitude to tell them apart. These give five digits.
_LEAST_TERMS, _TERMS_PER_AMPLITUDE = 128, 64
# For a perfect code t lies between two peaks, where Q is flat. This margin in log Q keeps
# rounding from moving t to the side on which the result is no bound.
_MARGIN = 1e-7
_REACH = 9.5  # deviations of the noise, past which lies 1e-20 of it
_SURE = 45  # an event with this exponent is lost in the rounding of its complement
_LOG_UNDERFLOW = -750


def log_meta_converse(channel: Channel) -> float:
    """The natural logarithm of the bound, or -inf where the bound is far below the floats."""
    length, dimension = channel.length, channel.dimension
    # A bit that is repeated, and bits that are not coded, meet the bound with its best output law.
    if dimension == 1:
        return log_tail(channel.ebn0)
    uncoded = log_uncoded(dimension, channel.esn0)
    if dimension == length:
        return uncoded
    if uncoded < _LOG_UNDERFLOW:
        return -math.inf
    log_size = dimension * math.log(2)
    amplitude = math.sqrt(2 * channel.esn0)
    # The trapezoid rule's error is about exp(-pi^2 / (amplitude step)), from the poles of S.
    step = min(0.25, 0.4 / amplitude)
    law = _Sum(length, amplitude, step)
    tilt = law.saddlepoint(log_size)
    log_moment, mean, deviation, _ = law.tilted(tilt)
    chernoff = log_moment - tilt * mean  # of the tail of P that lies beyond the mean
    if chernoff < (-_SURE if tilt < 0 else _LOG_UNDERFLOW):
        return 0.0 if tilt < 0 else -math.inf
    period = _PERIOD * deviation
    count = max(_LEAST_TERMS, round(_TERMS_PER_AMPLITUDE * amplitude))
    frequencies = 2 * math.pi / period * (np.arange(count) + 0.5)
    # The grid must also follow the fastest wave.
    finer = 2 * math.pi / (2 * amplitude * frequencies[-1] + _REACH)
    if finer < step:
        law = _Sum(length, amplitude, finer)
    # The series fades out, or the spike of S where no bit is in doubt would ring as far as t.
    fade = np.exp(-30 * (frequencies / frequencies[-1]) ** 12)
    spectrum = law.characteristic(tilt, frequencies) * fade * (2 / period)

    def log_tail_at(offset: float, own_tilt: int, bulk: float) -> float:
        """P[S > t] for the law of tilt 0, or Q[S <= t] for that of tilt 1, at t = mean + offset."""
        slope, side = tilt - own_tilt, 1 - 2 * own_tilt
        waves = spectrum * np.exp(-1j * frequencies * offset) / (slope + 1j * frequencies)
        series = side * float(waves.real.sum())
        log_scale = log_moment - slope * (mean + offset)
        # If the law's bulk is within a period, its repeats add a geometric series.
        if side * (mean - bulk) < period:
            repeats = math.exp(-np.logaddexp(0, side * slope * period))
            series, log_scale = series * math.exp(log_scale) + repeats, 0
        return math.log(series) + log_scale if series > 0 else -math.inf

    sent, unrelated = law.tilted(0).mean, law.tilted(1).mean
    width = deviation / (1 + (1 - tilt) * deviation)  # over which Q[S <= t] grows by about e
    offset = falling_root(
        lambda at: _MARGIN - log_size - log_tail_at(at, 1, unrelated), 0, width, 1e-7 * width
    )
    return min(log_tail_at(offset, 0, sent), 0.0)


class _Tilted(NamedTuple):
    """The law of S with its density multiplied by exp(tilt S)."""

    log_moment: float  # log E exp(tilt S), which it is divided by
    mean: float
    deviation: float
    weights: Floats  # of one bit, on the grid


class _Sum:
    """The law of S, by that of one bit's term on a grid of outputs."""

    def __init__(self, length: int, amplitude: float, step: float) -> None:
        count = math.ceil((amplitude + _REACH) / step)
        outputs = step * np.arange(-count, count + 1)
        llrs = 2 * amplitude * outputs
        self._length = length
        self._terms = np.maximum(-llrs, 0) + np.log1p(np.expm1(-np.abs(llrs)) / 2)
        self._logs = -((outputs - amplitude) ** 2) / 2
        self._logs -= math.log(np.exp(self._logs).sum())
        self._amplitude = amplitude

    def tilted(self, tilt: float) -> _Tilted:
        logs = self._logs + tilt * self._terms
        weights = np.exp(logs - (top := logs.max()))
        weights /= (total := weights.sum())
        mean = weights @ self._terms
        variance = weights @ (self._terms - mean) ** 2
        n = self._length
        return _Tilted(n * (top + math.log(total)), n * mean, math.sqrt(n * variance), weights)

    def saddlepoint(self, log_size: float) -> float:
        """A tilt whose mean is near t: where the exponent of Q[S <= mean] is `log_size`."""

        def excess(log_slope: float) -> float:
            slope = math.exp(log_slope)
            log_moment, mean, _, _ = self.tilted(1 - slope)
            return math.log(log_size / max(-slope * mean - log_moment, 1e-300))

        gaussian = math.sqrt(2 * log_size / self._length) / self._amplitude
        return 1 - math.exp(falling_root(excess, math.log(gaussian), 0.3, 0.01 / log_size))

    def characteristic(self, tilt: float, frequencies: Floats) -> NDArray[np.complex128]:
        """Of the tilted S less its mean, at frequencies that are odd multiples of the first."""
        _, mean, _, weights = self.tilted(tilt)
        is_felt = weights > 1e-18 / self._length
        first = np.exp(1j * frequencies[0] * (self._terms[is_felt] - mean / self._length))
        waves = np.tile(first * first, (len(frequencies), 1))
        waves[0] = first * weights[is_felt]
        return np.asarray(waves.cumprod(axis=0).sum(axis=1) ** self._length)
