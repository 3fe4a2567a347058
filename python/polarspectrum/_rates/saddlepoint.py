"""The RCU bound as papers draw it.

This is the closed-form saddlepoint expansion of Font-Segura et al. (CISS 2018), around the
rho at which Gallager's E_0 has the code's rate as slope.
"""

import math
from typing import NamedTuple

import numpy as np

from .._channel import Channel
from .bounds import log_tail
from .random_coding import log_rcu_bound
from .roots import falling_root

_NOISE = np.arange(-14, 14, 0.05)  # for the trapezoid rule, which converges geometrically
_LOG_WEIGHTS = -(_NOISE**2) / 2 - np.logaddexp.reduce(-(_NOISE**2) / 2)
_RHOS = (-0.9, 1.4)


class _Tilted(NamedTuple):
    log_term: float  # exp(-n (E_0 - rho R)), and the factor before it
    slope: float  # of E_0, less the rate
    deviation: float  # of the information density of a frame


def log_rcu_as_published(channel: Channel) -> float:
    """The expansion where it holds, and else the integral.

    With few bits or checks the expansion can be twice or half the bound. Below the critical rate,
    where rho passes 1, both agree at first, and then the expansion fails near the bound's floor.
    """
    if channel.dimension < 16 or channel.length - channel.dimension < 32:
        return log_rcu_bound(channel)
    rho = falling_root(lambda rho: _tilted(channel, rho).slope, 0.5, 0.25, 1e-7, _RHOS)
    if math.isnan(rho):
        return log_rcu_bound(channel)
    if rho <= 1:
        return _expansion(channel, rho)
    share = (rho - 1) / (_RHOS[1] - 1)
    return (1 - share) * _expansion(channel, rho) + share * log_rcu_bound(channel)


def _expansion(channel: Channel, rho: float) -> float:
    term, _, deviation = _tilted(channel, rho)
    share = _mills(rho * deviation) + _mills((1 - rho) * deviation)
    if 0 <= rho <= 1:
        return min(term + math.log(share), 0)
    whole = 0 if rho < 0 else _tilted(channel, 1).log_term
    return min(whole + math.log1p(share * math.exp(term - whole)), 0)


def _tilted(channel: Channel, rho: float) -> _Tilted:
    snr, length, rate = 2 * channel.esn0, channel.length, channel.rate * math.log(2)
    llrs = 2 * snr + 2 * math.sqrt(snr) * _NOISE
    scaled = llrs / (1 + rho)
    losses = np.logaddexp(0, -scaled) - math.log(2)  # minus the information density
    logs = _LOG_WEIGHTS + rho * losses
    weights = np.exp(logs - (minus_e0 := float(np.logaddexp.reduce(logs))))
    mean = float(weights @ losses)
    doubts = np.exp(-np.logaddexp(0, scaled) - np.logaddexp(0, -scaled))
    omega = max(float(weights @ (llrs**2 * doubts)), 1e-300)
    log_theta = (rho - 0.5) * math.log1p(rho) - rho / 2 * math.log(2 * math.pi * length * omega)
    deviation = math.sqrt(length * float(weights @ (losses - mean) ** 2))
    return _Tilted(length * (minus_e0 + rho * rate) + log_theta, -mean - rate, deviation)


def _mills(z: float) -> float:
    """sign(z) Q(|z|) exp(z^2 / 2)."""
    return math.copysign(math.exp(log_tail(z * z / 2) + z * z / 2), z)
