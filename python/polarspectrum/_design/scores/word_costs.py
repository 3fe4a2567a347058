"""What one word of each weight adds to a code's error rate."""

import math
from functools import lru_cache
from typing import Any

from ..._channel import Channel
from ..._rates.bounds import log_tail

MOST_LOG_COST = 300  # keeps within floating point
_TILTS = (1.0, 0.7, 0.5, 0.35)  # each gives a bound, and the best is taken
_NARROWED = 64  # past this weight, that a word ties hardly narrows its LLRs


@lru_cache(16)
def word_costs(channel: Channel) -> list[float]:
    return list(map(math.exp, log_word_costs(channel)))


@lru_cache(16)
def log_word_costs(channel: Channel) -> list[float]:
    """The chance that a word beats the sent one, in a frame where few others of a good code do.

    Without that condition the sum over all words would diverge, and count one frame many times.
    """
    excesses = map(min, *(_excess_rivals(channel, tilt) for tilt in _TILTS))
    logs = [-math.inf]
    for weight, excess in enumerate(excesses, 1):
        tail = log_tail(excess**2 / 2)
        logs.append(
            log_tail(weight * channel.esn0) + (tail if excess > 0 else math.log1p(-math.exp(tail)))
        )
    return logs


def _excess_rivals(channel: Channel, tilt: float) -> list[float]:
    """Where a word of each weight from 1 ties with the sent one: how crowded the frame is.

    That is the logarithm of the number of words of a random code that beat both, in standard
    deviations over the noise. It is a Chernoff bound with this `tilt`, less its usual slack.
    """
    import numpy as np

    length, dimension, snr = channel.length, channel.dimension, channel.esn0
    noise, chances = np.polynomial.hermite_e.hermegauss(60)  # type: ignore[no-untyped-call, unused-ignore]
    chances = chances / chances.sum()
    weights = np.arange(1, length + 1)
    spread = tilt * math.sqrt(8 * snr) * noise
    usual = spread[None, :] + tilt * 4 * snr
    # The LLRs of the tied word sum to 0. That narrows them, and only their term's even part varies.
    tied = np.sqrt(1 - 1 / weights[:_NARROWED, None]) * spread

    def moments(llrs: Any, terms: Any) -> Any:
        mean, odds = terms @ chances, np.exp(-np.abs(llrs))
        curvature = (llrs**2 * odds / (1 + odds) ** 2) @ chances
        return np.array([mean, (terms - mean[:, None]) ** 2 @ chances + 1e-100, curvature])

    inside = moments(tied, np.logaddexp(-tied / 2, tied / 2))[:, np.minimum(weights, len(tied)) - 1]
    outside = moments(usual, np.logaddexp(0, -usual))
    mean, variance, curvature = weights * inside + (length - weights) * outside
    others = math.log((1 << dimension) - 2) if dimension > 1 else -MOST_LOG_COST
    room = length * math.log(2) - others + np.log1p(2 * math.pi * curvature) / 2
    # The bound also counts those two words themselves.
    excess = (mean - np.logaddexp(room, math.log(2))) / np.sqrt(variance)
    # Rounded, so that a search does not depend on NumPy's last bits.
    return [round(float(each), 6) for each in excess.clip(-1e3, 1e3)]
