"""The normal approximation, a rough guide to the error rate of the best codes of a size."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support.arguments import integer
from .bounds import ebn0_points

_STEP = 0.02


def normal_approximation(length: int, dimension: int, ebn0_db: ArrayLike) -> NDArray[np.float64]:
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

    Returns:
        An array of the shape of `ebn0_db`.
    """
    length = integer("length", length, 1, 1 << 53)
    dimension = integer("dimension", dimension, 1, length)
    points = ebn0_points(ebn0_db)
    # The trapezoid rule converges geometrically under a Gaussian.
    noise = np.arange(-38, 38, _STEP)
    rates = []
    with np.errstate(under="ignore"):
        weights = np.exp(-(noise**2) / 2)
        weights /= weights.sum()
        for point in points.flat:
            snr = 2 * dimension / length * 10 ** (point / 10)
            # One bit less the information density, which keeps its digits as C nears 1.
            loss = np.logaddexp(0, -2 * (snr + math.sqrt(snr) * noise)) / math.log(2)
            mean = weights @ loss
            deviation = math.sqrt(length * (weights @ (loss - mean) ** 2))
            margin = length - dimension + math.log2(length) / 2 - length * float(mean)
            rates.append(math.erfc(margin / max(deviation, 1e-300) / math.sqrt(2)) / 2)
    return np.array(rates, dtype=np.float64).reshape(points.shape)
