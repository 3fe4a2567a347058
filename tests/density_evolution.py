"""The law of min-sum's LLRs after right earlier bits, which is a check on SC at any depth."""

import numpy as np
from scipy import stats

STEP = 0.05  # in deviations of the noise; rounding raises a rate of 1e-12 by half a percent
REACH = 600  # steps to either side


def bit_error_rates(length, bits, amplitude):
    """Of these bits, with no pattern. SC's rate is between their largest and their sum."""
    edges = (np.arange(-REACH, REACH + 2) - 0.5) * STEP - amplitude
    law = np.where(edges[1:] < 0, np.diff(stats.norm.cdf(edges)), -np.diff(stats.norm.sf(edges)))
    return _rates(law, 0, length, set(bits))


def _rates(law, first, size, bits):
    if bits.isdisjoint(range(first, first + size)):
        return []
    if size == 1:
        return [law[:REACH].sum() + law[REACH] / 2]
    half = size // 2
    return _rates(_least(law), first, half, bits) + _rates(_sum(law), first + half, half, bits)


def _sum(law):
    both = np.convolve(law, law)
    clipped = both[REACH:-REACH]
    clipped[-1] += both[-REACH:].sum()
    return clipped


def _least(law):
    """Of sign(a) sign(b) min(|a|, |b|)."""
    plus, minus = law[REACH + 1 :], law[REACH - 1 :: -1]
    above_plus, above_minus = (np.cumsum(side[::-1])[::-1] - side / 2 for side in (plus, minus))
    same = 2 * (plus * above_plus + minus * above_minus)
    unlike = 2 * (plus * above_minus + minus * above_plus)
    return np.concatenate([unlike[::-1], [law[REACH] * (2 - law[REACH])], same])
