"""Poltyrev's tangential sphere bound.

Let phi be the angle between the received vector and the sent word. Given phi, the rest of its
direction is uniform on a sphere in n - 1 dimensions. A word of weight w wins on the cap of that
sphere where one coordinate is above sqrt(w / (n - w)) / tan(phi). The bound is the mean over phi
of the sum of these caps, cut off at 1. Poltyrev's best cone is the angle at which it reaches 1.
"""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._channel import Channel, ebn0_points
from .._counts.result import Spectrum
from .bounds import log_union_bound, points_for
from .quadrature import Floats, gauss_rule, log_integral, panel_nodes

# Below this logarithm the angles are too close for floats, and the cone no longer gains anything.
_LOG_FLOOR = -1e7
_NEGLIGIBLE = 36  # e^-36 is lost in rounding


def tangential_sphere_bound(
    result: Spectrum, ebn0_db: ArrayLike | None = None, *, esn0_db: ArrayLike | None = None
) -> NDArray[np.float64]:
    """Poltyrev's tangential sphere bound on the ML frame error rate, for BPSK over AWGN.

    It is never above `union_bound` or 1, and stays useful at low Eb/N0, where the union bound does
    not. Only a complete distribution gives an upper bound. **From a truncated spectrum it is an
    estimate**: close at high Eb/N0, and possibly below the true error rate at low Eb/N0.

    >>> tangential_sphere_bound(spectrum(bch_code(32, 16)), [0, 2]).round(3).tolist()
    [0.363, 0.067]

    Args:
        result: The spectrum of a code, with at least its minimum weight.
        ebn0_db: Eb/N0 in dB, a number or an array of them.
        esn0_db: Or Es/N0 in dB, for each sent bit.

    Returns:
        An array of the shape of `ebn0_db`.
    """
    logs = log_tangential_sphere_bound(result, points_for(result, ebn0_db, esn0_db))
    with np.errstate(under="ignore"):
        return np.asarray(np.exp(logs))


def log_tangential_sphere_bound(result: Spectrum, ebn0_db: ArrayLike) -> Floats:
    """The natural logarithm of `tangential_sphere_bound`, finite where that underflows."""
    logs = np.array(np.minimum(log_union_bound(result, ebn0_db), 0))
    counts = {weight: count for weight, count in result.counts.items() if weight}
    if result.code is None or sum(counts.values()) < 2:
        return logs  # one rival has no overlap to gain from
    with np.errstate(divide="ignore", under="ignore"):
        cone = _Cone(counts, result.code.length)
        for at, point in np.ndenumerate(ebn0_points(ebn0_db)):
            if logs[at] > _LOG_FLOOR:
                channel = Channel(result.code.length, result.code.dimension, point)
                logs[at] = min(logs[at], cone.log_bound(channel))
    return logs


class _Cone:
    """What does not depend on the noise: the sum of the caps at each angle."""

    def __init__(self, counts: Mapping[int, int], length: int) -> None:
        # The word of all ones wins only past a right angle, which is outside every cone.
        weights = [weight for weight in counts if weight < length]
        self._length = length
        self._slopes = np.array([weight / (length - weight) for weight in weights])  # squared
        self._log_counts = np.array([math.log(counts[weight]) for weight in weights])
        self._log_sums: dict[tuple[float, float], Floats] = {}
        first = math.atan(math.sqrt(self._slopes[0])) if weights else math.pi / 2
        inside, self._angle = first, math.pi / 2
        while inside < (middle := (inside + self._angle) / 2) < self._angle:
            if self._log_sum(np.array([middle]))[0] < 0:
                inside = middle
            else:
                self._angle = middle
        self._edges = [first, self._angle, math.pi]

    def log_bound(self, channel: Channel) -> float:
        # The norm of the sent word, in noise of unit variance.
        amplitude = math.sqrt(2 * channel.dimension * channel.ebn0)

        def log_integrand(low: float, high: float) -> Floats:
            angles = panel_nodes(low, high)
            density = _log_density(angles, self._length, amplitude)
            if low >= self._angle:
                return density
            if (low, high) not in self._log_sums:
                self._log_sums[low, high] = self._log_sum(angles)
            return density + self._log_sums[low, high]

        return log_integral(log_integrand, self._edges)

    def _log_sum(self, angles: Floats) -> Floats:
        sines = np.sqrt(np.maximum(1 - self._slopes / np.tan(angles[:, None]) ** 2, 0))
        is_needed = sines > 0
        if self._length > 2:
            # Each cap is within a factor of about sqrt(n) of this, which spares most integrals.
            rough = self._log_counts + (self._length - 2) * np.log(sines)
            is_needed &= rough > rough.max(axis=1, keepdims=True, initial=-np.inf) - _NEGLIGIBLE
        rows, columns = np.nonzero(is_needed)
        sums = np.full(len(angles), -np.inf)
        terms = self._log_counts[columns] + _log_caps(sines[rows, columns], self._length)
        np.logaddexp.at(sums, rows, terms)
        return sums


def _log_caps(sines: Floats, length: int) -> Floats:
    """The share of the sphere within each acute angle of a pole: an integral of sin^(n - 3)."""
    if length == 2:
        return np.full_like(sines, -math.log(2))  # the sphere is two points
    power = length - 3
    nodes, weights = gauss_rule(24)
    start = np.arcsin(sines * (math.exp(-_NEGLIGIBLE / power) if power else 0))
    width = np.arcsin(sines) - start
    shape = (np.sin(start[:, None] + width[:, None] * nodes) / sines[:, None]) ** power
    whole = math.lgamma(0.5) + math.lgamma(length / 2 - 1) - math.lgamma((length - 1) / 2)
    return np.asarray(power * np.log(sines) + np.log(width * (shape @ weights)) - whole)


def _log_density(angles: Floats, length: int, amplitude: float) -> Floats:
    """The density of phi: the Gaussian along each ray, times r^(n - 1), integrated over r."""
    power = length - 1
    along, sines = amplitude * np.cos(angles), np.abs(np.sin(angles))
    root = (np.abs(along) + np.sqrt(along**2 + 4 * power)) / 2
    peak = np.where(along > 0, root, power / root)
    pull = power / peak  # which is peak - along, without the cancellation
    deviation = 1 / np.sqrt(1 + pull / peak)
    before = np.minimum(peak, 8.5 * deviation)
    width = before + np.minimum(8.5, (8.5 + 30 / math.sqrt(power)) * deviation)
    nodes, weights = gauss_rule(40)
    x = width[:, None] * nodes - before[:, None]
    shape = np.exp(power * np.log1p(x / peak[:, None]) - x * pull[:, None] - x**2 / 2)
    ray = power * np.log(peak) - pull**2 / 2 + np.log(width * (shape @ weights))
    scale = (1 - length / 2) * math.log(2) - math.lgamma(0.5) - math.lgamma(power / 2)
    return np.asarray(scale + ray + (length - 2) * np.log(sines) - (amplitude * sines) ** 2 / 2)
