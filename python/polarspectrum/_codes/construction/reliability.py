"""How reliable each bit of u is under successive cancellation, for BPSK over AWGN."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._channel import Channel
from ..._core import SHORTENED

Floats: TypeAlias = NDArray[np.float64]


def mean_llrs(copies: Sequence[int], channel: Channel) -> Floats:
    """The mean LLR of each bit of u, by the Gaussian approximation of density evolution."""
    return _polarize(4 * _symbol_snrs(copies, channel), _gaussian_check)


def bhattacharyya_exponents(copies: Sequence[int], channel: Channel) -> Floats:
    """-ln Z for each bit of u, with Z the usual upper bound on its Bhattacharyya parameter."""
    return _polarize(_symbol_snrs(copies, channel), _either_fails)


def bit_error_rates(copies: Sequence[int], channel: Channel) -> Floats:
    """For each bit of u, the probability of a wrong decision when all earlier ones are right."""
    means = mean_llrs(copies, channel).tolist()
    return np.array([math.erfc(math.sqrt(mean) / 2) / 2 for mean in means])


def _symbol_snrs(copies: Sequence[int], channel: Channel) -> Floats:
    counts = np.array(copies)
    return np.where(counts == SHORTENED, np.inf, counts * channel.esn0)


def _polarize(values: Floats, check: Callable[[Floats, Floats], Floats]) -> Floats:
    """From the positions of x to the bits of u. Values add at a variable node."""
    half = len(values) // 2
    for _ in range(half.bit_length()):
        left, right = values[:half], values[half:]
        values = np.column_stack([check(left, right), left + right]).ravel()
    return values


def _either_fails(a: Floats, b: Floats) -> Floats:
    """-ln(p + q - pq) from -ln p and -ln q, accurate whether p and q are near 0 or near 1."""
    low, high = np.minimum(a, b), np.maximum(a, b)
    with np.errstate(invalid="ignore", divide="ignore", under="ignore"):
        near_one = -np.log1p(-np.expm1(-low) * np.expm1(-high))
        near_zero = low - np.log1p(-np.exp(low - high) * np.expm1(-low))
    return np.where(np.isinf(high), low, np.where(low < 1, near_one, near_zero))


def _gaussian_check(a: Floats, b: Floats) -> Floats:
    means, exponents = _phi_table()
    ratios = exponents / means  # falls smoothly from 1/2 to 1/4, so it holds past both ends
    both = _either_fails(a * np.interp(a, means, ratios), b * np.interp(b, means, ratios))
    return both / np.interp(both, exponents, ratios)


@functools.cache
def _phi_table() -> tuple[Floats, Floats]:
    """Means m, and -ln phi(m) with phi(m) = 1 - E tanh(L/2) for L normal (m, 2m).

    The usual curve fits of phi pass 1 near m = 0 and underflow for large m, which misorders long
    codes. Here phi(m) = exp(-m/4) E sech(L/2), for L normal (0, 2m), is integrated instead.
    """
    means = np.geomspace(1e-6, 1e8, 2000)
    deviations = np.sqrt(2 * means)[:, None]
    step = np.minimum(deviations, 7) / 10
    llrs = step * np.arange(-100, 101)
    density = np.exp(-((llrs / deviations) ** 2) / 2) / (deviations * math.sqrt(2 * math.pi))
    return means, means / 4 - np.log((step * density / np.cosh(llrs / 2)).sum(axis=1))
