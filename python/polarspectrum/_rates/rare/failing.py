"""Errors whose best final path is a light word of the searched code that fails the CRC.

If only the m best paths are tested, m such words that win together are an error, however long the
list. They can be rare at the start of annealing and rule at its end, so they are a part of their
own. It is sampled as that of the light codewords is, for as long as a word that wins often has the
others with it. Annealing goes on from there.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..._core import Form
from ..quadrature import Floats
from ..receiver import Segment
from .listing import Listing
from .outline import FRAMES, Outline, rough_bounds
from .runs import Annealing, LightErrors, Method, light_frames

_LEAST_SHARE = 1 / 64  # so that annealing starts from no more than `LEAST_DRAWS`
_PROBES = 8

Pilot = Callable[[Method, Floats], Floats]  # the rates of one run at these amplitudes


def searched_form(segment: Segment) -> Form:
    return Form(segment.message_rows + segment.crc_rows, segment.copies)


def stretch_for(paths: int) -> float:
    """So many words of weight w, which share at most w/2 positions, win as one of this times w."""
    return 2 * paths / (paths + 1)


class FailingWords(NamedTuple):
    listing: Listing
    amplitudes: Floats
    shares: Floats  # of the frames in which a word wins, that are errors with it as the best path

    @classmethod
    def probed(cls, listing: Listing, outline: Outline, pilot: Pilot) -> FailingWords:
        bounds = rough_bounds(listing.shells, outline.grid)
        size = outline._replace(rates=np.maximum(outline.rates, bounds)).size
        some = np.unique(np.linspace(0, size - 1, _PROBES).astype(int))
        rates = pilot(LightErrors(listing.shells, 4 * FRAMES, True), outline.grid[some])
        return cls(listing, outline.grid[some], rates / bounds[some])

    def method(self, whole: Annealing, amplitudes: Sequence[float] | Floats) -> Method:
        """For these amplitudes. Annealing has the settings of the `whole`."""
        shells, deepest = self.listing.shells, self._deepest()
        if amplitudes[-1] <= deepest:
            frames = max(light_frames(len(amplitudes)), self._draws(amplitudes[-1]))
            return LightErrors(shells, frames, True)
        start = float(min(deepest, amplitudes[0]))
        return whole._replace(start=start, draws=self._draws(start), shells=shells)

    def rates(self, whole: Annealing, grid: Floats, pilot: Pilot) -> Floats:
        """Rough ones."""
        shares = np.interp(grid, self.amplitudes, self.shares)
        rates: Floats = rough_bounds(self.listing.shells, grid) * shares
        if (is_deep := grid >= self._deepest()).sum() > 1:
            rates[is_deep] = pilot(self.method(whole, grid[is_deep]), grid[is_deep])
        return rates

    def _deepest(self) -> float:
        """The last amplitude at which importance sampling finds enough errors."""
        good = np.flatnonzero(self.shares >= _LEAST_SHARE)
        at = good[-1] if good.size else self.shares.argmax()
        return math.inf if at == len(self.shares) - 1 else float(self.amplitudes[at])

    def _draws(self, amplitude: float) -> int:
        """So many that about two are errors."""
        share = float(np.interp(amplitude, self.amplitudes, self.shares))
        return math.ceil(2 / max(share, _LEAST_SHARE))
