"""Final lists of paths, and how those of two segments become one."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .decoder import Decoder

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .._gf2 import Bits


class Paths(NamedTuple):
    """By frame, and then from the best path on."""

    messages: Bits
    metrics: NDArray[np.float64]
    is_valid: NDArray[np.bool_]

    def at(self, places: NDArray[np.intp]) -> Paths:
        """Each frame's paths at its row of `places`."""
        index = np.arange(len(places))[:, None], places
        return Paths(self.messages[index], self.metrics[index], self.is_valid[index])


def joined_winners(first: Paths, second: Paths) -> Paths:
    """Pairs the paths that have the same place."""
    messages = np.concatenate([first.messages, second.messages], axis=2)
    return Paths(messages, first.metrics + second.metrics, first.is_valid & second.is_valid)


def joined_lists(first: Paths, second: Paths, decoder: Decoder) -> Paths:
    """The cheapest pairs. If none of them is valid, the best pair that is takes the last place."""
    left, right = _contenders(first.metrics.shape[1], second.metrics.shape[1], decoder.list_size)
    sums = first.metrics[:, left] + second.metrics[:, right]
    order = np.argsort(sums, axis=1, kind="stable")[:, : decoder.list_size]
    left, right = left[order], right[order]

    best_left, best_right = first.is_valid.argmax(axis=1), second.is_valid.argmax(axis=1)
    is_listed = ((left == best_left[:, None]) & (right == best_right[:, None])).any(axis=1)
    lacks = first.is_valid.any(axis=1) & second.is_valid.any(axis=1) & ~is_listed
    left[lacks, -1], right[lacks, -1] = best_left[lacks], best_right[lacks]

    return joined_winners(first.at(left), second.at(right))


def _contenders(lefts: int, rights: int, places: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The pair (i, j) costs no less than (i + 1)(j + 1) pairs do, so few can find a place."""
    partners = np.minimum(places // np.arange(1, lefts + 1), rights)
    left = np.repeat(np.arange(lefts), partners)
    return left, np.arange(len(left)) - (np.cumsum(partners) - partners)[left]
