"""The random-coding union (RCU) bound, from the law of the sent word's rank.

Sort all 2^n words by their likelihood. A random word is as likely as the sent one, or more so, with
probability p = rank / 2^n. The bound is the mean of min(1, (2^k - 1) p), which is an integral of
the tail F(p), the chance of a worse rank. docs/bounds.md derives the points (p, F) that are used.
"""

import math

import numpy as np

from .._channel import Channel
from .bounds import log_tail, log_uncoded
from .quadrature import Floats

_LOG_2 = math.log(2)
_REACH = 9.5  # deviations of the noise, past which lies 1e-20 of it
_NEGLIGIBLE = 18  # what is e^-18 of the integrand's peak is left out
# Each round narrows the range of tilts. The last one's points give the integral to about 0.1%.
_ROUNDS = (32, 32, 96)
_LOG_LEAST_RANK = _LOG_2  # of the points that are used: no rank lies between 1 and 2


def log_rcu_bound(channel: Channel) -> float:
    """The natural logarithm of the bound."""
    length, dimension = channel.length, channel.dimension
    log_rivals = dimension * _LOG_2 + math.log1p(-(0.5**dimension))
    log_first = -length * _LOG_2  # the p of rank 1
    union = log_rivals + _log_mean_share(length, channel.esn0)
    log_wrong = log_uncoded(length, channel.esn0)  # F there
    # The minimum changes nothing with one rival, or where the first rank is all but sure.
    if dimension == 1 or log_wrong < -2 * _NEGLIGIBLE:
        return union
    if dimension == length:  # every rank but the first reaches 1
        return math.log1p(math.exp(log_first) * math.expm1(log_wrong))
    shares, tails = _tail_curve(length, math.sqrt(2 * channel.esn0), -log_rivals, log_wrong)
    last = np.interp(-log_rivals, shares, tails)
    is_inside = shares < -log_rivals
    shares, tails = np.append(shares[is_inside], -log_rivals), np.append(tails[is_inside], last)
    # Ranks are whole, so the sum over them is the integral, the first rank and half of each end.
    ends = log_first + math.log1p((math.exp(log_wrong) - math.exp(last)) / 2)
    return min(log_rivals + float(np.logaddexp(ends, _log_area(shares, tails))), union, 0.0)


def _log_mean_share(length: int, esn0: float) -> float:
    """log E[p]: the sum of C(n, w) Q(sqrt(2 w Es/N0)) / 2^n, in which a tie counts in full.

    Craig's form of Q makes it one integral, taken over the logarithm of the angle's cotangent.
    """
    step = 0.2
    points = np.arange(-45, 35, step)
    logs = length * np.log1p(np.expm1(-esn0 * (1 + np.exp(2 * points))) / 2)
    mean = np.logaddexp.reduce(logs - np.logaddexp(points, -points)) + math.log(step / math.pi)
    return float(np.logaddexp(mean, -(length + 1) * _LOG_2))


def _log_area(shares: Floats, tails: Floats) -> float:
    """The integral of F over p, where log F is straight in log p between the points."""
    heights = shares + tails
    rises = np.maximum(np.abs(np.diff(heights)), 1e-300)
    tops = np.maximum(heights[1:], heights[:-1]) - heights.max()
    area = (np.exp(tops) * np.diff(shares) * (-np.expm1(-rises) / rises)).sum()
    return float(heights.max()) + math.log(area) if area else -math.inf


def _tail_curve(
    length: int, amplitude: float, log_cut: float, log_wrong: float
) -> tuple[Floats, Floats]:
    """log p, rising from the first rank, and log F: densely where they count, below the cut."""
    log_first = -length * _LOG_2
    # Logarithms of tilts: from where hardly a bit flips, to where p is nearly a half.
    high = math.log(10 * max(1, 1 / amplitude))
    low = math.log(0.1 / (amplitude * (1 + amplitude) * math.sqrt(length)))
    for count in _ROUNDS:
        tilts = np.linspace(high, low, count)
        shares, tails = _points(length, amplitude, np.exp(tilts))
        # Where less than a bit is in doubt, the expansion turns back. The exact first rank serves.
        is_sound = np.append(np.diff(shares) > 0, True) & (shares > log_first + _LOG_LEAST_RANK)
        start = count - int(np.logical_and.accumulate(is_sound[::-1]).sum())
        start = min(max(start - 1, 0), count - 2)
        tilts, shares, tails = tilts[start:], shares[start:], np.minimum(tails[start:], log_wrong)
        heights = np.minimum(shares, log_cut) + tails
        felt = np.flatnonzero(heights > heights.max() - _NEGLIGIBLE)
        cut = min(int(np.searchsorted(shares, log_cut)), len(tilts) - 1)
        end = max(min(cut, felt[-1] + 1), 1)
        high, low = tilts[max(min(felt[0], end) - 1, 0)], tilts[end]
    keep = shares > log_first + _LOG_LEAST_RANK
    return np.append(log_first, shares[keep]), np.append(log_wrong, tails[keep])


def _points(length: int, amplitude: float, tilts: Floats) -> tuple[Floats, Floats]:
    """log p and log F at each tilt s, by Barndorff-Nielsen's form of the saddlepoint expansion."""
    outputs, log_weights = _magnitudes(amplitude)
    halves = amplitude * outputs  # |LLR| / 2
    s = tilts[:, None]
    falls = np.expm1(-2 * s * halves)
    flips = (1 + falls) / (2 + falls)  # the tilted chance that the bit is wrong
    right = np.log1p(falls / 2) / s  # the statistic of a right bit; a wrong one adds |LLR|
    logs = log_weights + right - np.log1p(np.expm1(-2 * halves) / 2)
    top = logs.max(axis=1)
    weights = np.exp(logs - top[:, None])
    total = weights.sum(axis=1)
    weights *= (length / total)[:, None]
    means = right + 2 * halves * flips
    mean = (weights * means).sum(axis=1)
    within = (weights * flips * (1 - flips)) @ (4 * halves**2)
    between = (weights * (means - mean[:, None] / length) ** 2).sum(axis=1)
    exponent = (1 - tilts) * mean - length * (top + np.log(total))
    shares = _log_tails(-tilts * mean, tilts * np.sqrt(within))
    return shares, _log_tails(exponent, (1 - tilts) * np.sqrt(within + between / tilts))


def _magnitudes(amplitude: float) -> tuple[Floats, Floats]:
    """A rule for the mean over |output|, with its logged weights. It is dense near 0."""
    # Large tilts turn on a narrow range of outputs, so the nodes are geometric up to `scale`.
    step, scale, squeeze = 0.4, 1.5, 0.01
    points = np.arange(step / 2, (amplitude + _REACH) / scale - math.log(squeeze), step)
    inner = squeeze * np.sinh(points)
    outputs = scale * np.arcsinh(inner)
    logs = np.logaddexp(-((outputs - amplitude) ** 2) / 2, -((outputs + amplitude) ** 2) / 2)
    logs += np.log(np.cosh(points) / np.hypot(1, inner))
    return outputs, logs - np.logaddexp.reduce(logs)


def _log_tails(exponents: Floats, slopes: Floats) -> Floats:
    """log Q(r + log(u / r) / r), where r^2 / 2 is the exponent and u the slope in deviations."""
    roots = np.copysign(np.sqrt(2 * np.maximum(exponents, 0)), slopes)
    # The shift is smooth through r = 0, but rounding hides it there.
    is_clear = np.abs(roots) > 0.05
    at = np.arange(len(roots))
    if is_clear.any():
        shifts = np.log(np.maximum(slopes[is_clear] / roots[is_clear], 1e-300)) / roots[is_clear]
        roots += np.interp(at, at[is_clear], shifts)
    return np.array([_log_q(root) for root in roots.tolist()])


def _log_q(x: float) -> float:
    return log_tail(x * x / 2) if x > 0 else math.log1p(-math.erfc(-x / math.sqrt(2)) / 2)
