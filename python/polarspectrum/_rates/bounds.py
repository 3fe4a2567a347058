"""The union bound on the frame error rate of maximum-likelihood decoding."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from .._channel import Channel, curve, given_ebn0
from .._counts.result import Spectrum
from .._support.messages import Argument, Message

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def union_bound(
    result: Spectrum, ebn0_db: ArrayLike | None = None, *, esn0_db: ArrayLike | None = None
) -> NDArray[np.float64]:
    """The union bound on the frame error rate of ML decoding, for BPSK over AWGN.

    This is the sum of A_w Q(sqrt(2 w R Eb/N0)) over the nonzero weights of `result`, where R is
    the dimension over the length of the code as sent. Only a complete distribution gives an upper
    bound. **A truncated sum is an estimate**: close at high Eb/N0, where the lightest words
    dominate, and possibly below the true error rate at low Eb/N0. It is not clipped at 1.

    Args:
        result: The spectrum of a code, with at least its minimum weight.
        ebn0_db: Eb/N0 in dB, a number or an array of them.
        esn0_db: Or Es/N0 in dB, for each sent bit.

    Returns:
        An array of the shape of `ebn0_db`.
    """
    import numpy as np

    logs = log_union_bound(result, points_for(result, ebn0_db, esn0_db))
    with np.errstate(over="ignore", under="ignore"):
        return np.asarray(np.exp(logs))


def log_union_bound(result: Spectrum, ebn0_db: ArrayLike) -> NDArray[np.float64]:
    """The natural logarithm of `union_bound`, which is finite where that leaves the floats."""
    size = _size_of(result)
    return curve(partial(log_bound, result.counts), *size, ebn0_db)


def points_for(
    result: Spectrum, ebn0_db: ArrayLike | None, esn0_db: ArrayLike | None
) -> NDArray[np.float64]:
    """The Eb/N0 at which a bound from `result` is asked for, by either measure."""
    return given_ebn0(*_size_of(result), ebn0_db, esn0_db)


def _size_of(result: Spectrum) -> tuple[int, int]:
    """The length and dimension, if `result` can give a bound."""
    if not isinstance(result, Spectrum):
        raise TypeError(f"result must be what spectrum() returns, not {type(result).__name__}")
    if result.code is None:
        raise ValueError("result is the spectrum of a coset; a bound needs that of a code")
    if result.outside is not None:
        raise ValueError("result leaves out the words of a subcode; a bound needs the whole code's")
    if result.d_min is None and not result.complete:
        end = Argument("w_end")
        cause = Message("result has no nonzero word up to ", end, f" = {result.w_end}")
        advice = Message("count with a higher ", end, ", or up to the minimum distance")
        raise ValueError(Message(cause, ", so it says nothing about the error rate: ", advice))
    return max(result.code.length, 1), result.code.dimension


def log_bound(counts: Mapping[int, int], channel: Channel) -> float:
    """The logarithm of the sum over `counts` on one channel; -inf if there is no nonzero word."""
    snr = channel.esn0
    terms = [math.log(count) + log_tail(w * snr) for w, count in counts.items() if w and count]
    if not terms:
        return -math.inf
    largest = max(terms)
    return largest + math.log(math.fsum(math.exp(term - largest) for term in terms))


def log_tail(energy: float) -> float:
    """log Q(sqrt(2 energy)), to full precision, as SciPy's `log_ndtr` but without SciPy."""
    if energy < 600:
        return math.log(math.erfc(math.sqrt(energy)) / 2)
    # erfc is about to underflow, and eight terms of its asymptotic series are exact to 1e-18.
    series = 1.0
    for odd in range(13, 0, -2):
        series = 1 - series * odd / (2 * energy)
    return math.log(series / (2 * math.sqrt(math.pi * energy))) - energy


def log_uncoded(bits: int, esn0: float) -> float:
    """The logarithm of the chance that any of `bits` hard decisions is wrong."""
    log_one = log_tail(esn0)
    if log_one < -100:  # two wrong bits are then lost in rounding
        return math.log(bits) + log_one
    return math.log(-math.expm1(bits * math.log1p(-math.exp(log_one))))
