"""Errors that begin with a light word of some bit's coset, whether or not it is a codeword.

Such a word makes SC decoding fail by itself. One that wins clearly brings its neighbours with it,
and they fill a list. So a class of errors is named by the margin of the winner: its *lead*.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..._core import SHORTENED, searched_distances
from ..quadrature import Floats
from ..receiver import Segment, prepared
from ..roots import falling_root
from .outline import Outline
from .runs import Lead, word_rate

# Of the frames at the start that have a lead, by a union bound. A commoner lead is better left in
# the main class: taking 2% apart hid the skew of the rest, and intervals then missed more often.
_CHANCES = (2e-4, 4e-3)


def rare_leads(segment: Segment, outline: Outline, start: float) -> list[Lead]:
    """Of the groups of bits of like coset distance whose errors could be lost; rarest first."""
    if outline.is_shallow(outline.reach):
        return []
    groups = defaultdict(list)
    for bit, distance in (distances := searched_distances(prepared(segment))).items():
        if distance:
            groups[int(2 * math.log2(distance))].append(bit)
    logs, leads = _log_bounds(segment.copies, start), []
    for _, bits in sorted(groups.items()):
        if not outline.can_lose(weight := min(map(distances.__getitem__, bits))):
            break
        # As so many words of that weight.
        words = math.exp(min(np.logaddexp.reduce(logs[bits]) + weight * start**2 / 2, 600))
        for margin, chance in {
            _margin(weight, words, start, each): each for each in _CHANCES
        }.items():
            if margin <= weight and outline.shows(
                [((weight + margin) ** 2 / weight, words)], outline.rates[0] / 1000
            ):
                leads.append((chance, (bits, margin)))
    return [lead for _, lead in sorted(leads, key=lambda each: each[0])]


def _margin(weight: int, words: float, amplitude: float, chance: float) -> float:
    """By which one of the words wins with that chance, or 0 if it is rarer even so."""

    def excess(margin: float) -> float:
        rate = word_rate((weight + margin) ** 2 / weight, amplitude)
        return math.log(max(words * rate, 1e-300) / chance)

    return falling_root(excess, 0, 1, 0.01) if excess(0) > 0 else 0.0


def _log_bounds(copies: Sequence[int], amplitude: float) -> Floats:
    """For each bit, the sum of exp(-w a^2 / 2) over the lightest words of its coset."""
    counts = np.array(copies)
    logs = np.where(counts == SHORTENED, -np.inf, -counts * amplitude**2 / 2)[None, :]
    while (half := logs.shape[1] // 2) > 0:
        a, b = logs[:, :half], logs[:, half:]
        logs = np.stack([np.logaddexp(a, b), a + b], axis=1).reshape(-1, half)
    return np.asarray(logs[:, 0])
