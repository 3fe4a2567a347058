"""The normal approximation, a rough guide to the error rate of the best codes of a size."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._channel import Channel, curve, given_ebn0
from .._support.arguments import integer

# The trapezoid rule converges geometrically under a Gaussian.
_NOISE = np.arange(-38, 38, 0.02)
with np.errstate(under="ignore"):
    _WEIGHTS = np.exp(-(_NOISE**2) / 2)
    _WEIGHTS /= _WEIGHTS.sum()


def normal_approximation(
    length: int,
    dimension: int,
    ebn0_db: ArrayLike | None = None,
    *,
    esn0_db: ArrayLike | None = None,
) -> NDArray[np.float64]:
    """A rough guide to the frame error rate of the best codes of this size, for BPSK over AWGN.

    This is Q((nC - k + log2(n) / 2) / sqrt(nV)), with the channel's capacity C and dispersion V
    in bits. It is not a bound: real codes beat it, above all with a few dozen message bits. With k
    below log2(n) / 2 it means nothing: it then falls as the noise rises.

    >>> f"{normal_approximation(128, 64, 3):.1e}"
    '6.2e-05'

    Args:
        length: n, the bits sent.
        dimension: k, the message bits, without a CRC.
        ebn0_db: Eb/N0 in dB, a number or an array of them.
        esn0_db: Or Es/N0 in dB, for each sent bit.

    Returns:
        An array of the shape of `ebn0_db`.
    """
    length = integer("length", length, 1, 1 << 53)
    dimension = integer("dimension", dimension, 1, length)
    points = given_ebn0(length, dimension, ebn0_db, esn0_db)
    with np.errstate(under="ignore"):
        return curve(_approximation, length, dimension, points)


def _approximation(channel: Channel) -> float:
    length, snr = channel.length, 2 * channel.esn0
    # One bit less the information density, which keeps its digits as C nears 1.
    loss = np.logaddexp(0, -2 * (snr + math.sqrt(snr) * _NOISE)) / math.log(2)
    mean = float(_WEIGHTS @ loss)
    deviation = math.sqrt(length * (_WEIGHTS @ (loss - mean) ** 2))
    margin = length - channel.dimension + math.log2(length) / 2 - length * mean
    return math.erfc(margin / max(deviation, 1e-300) / math.sqrt(2)) / 2
