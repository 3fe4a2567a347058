"""The points of one simulation: counted, sampled, in doubt, or only an upper limit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import binomial_interval
from .._rates.quadrature import Floats
from .._rates.result import ErrorRates
from .axes import Style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CURVE: Style = {"ls": "-", "lw": 1.5, "ms": 5.5, "zorder": 3}
BAR: Style = {"fmt": "none", "lw": 0.9, "capsize": 2.5}
UNTRUSTED: Style = {"ls": "none", "marker": "$?$", "ms": 11, "mew": 0.4, "zorder": 3.2}
UNTRUSTED_NAME = "not trusted"

_SAMPLED: Style = {"ls": "none", "ms": 6, "fillstyle": "left", "mfcalt": "white", "zorder": 3.1}
_ML: Style = {"ls": ":", "lw": 1.2, "ms": 8.5, "fillstyle": "none", "mew": 0.9}
_LIMIT: Style = {"ls": "none", "marker": r"$\downarrow$", "ms": 9, "mew": 0}
_ARROW = 3  # the factor that it spans


class Marks:
    """Draws results one after another, and notes what the legend and the limits then need."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._limits: list[tuple[float, float]] = []
        self.heights: list[float] = []
        self.keys: dict[str, Style] = {}

    def simulated(self, result: ErrorRates, x: Floats, label: str, style: Style) -> None:
        ax, fer, low, high = self._ax, result.fer, result.fer_low, result.fer_high
        sure = _in_order(x, result.is_trusted & (fer > 0))
        ax.plot(x[sure], fer[sure], label=label, gid="simulated", **CURVE, **style)
        if sure.size:
            bars = np.stack([fer - low, high - fer])[:, sure]
            ax.errorbar(x[sure], fer[sure], bars, ecolor=style["color"], **BAR)
        if (sampled := sure[result.is_sampled[sure]]).size:
            ax.plot(x[sampled], fer[sampled], gid="sampled", **_SAMPLED, **style)
            self.keys.setdefault("estimate by rare-event sampling", _SAMPLED | style)
        if (unsure := _in_order(x, ~result.is_trusted & (fer > 0))).size:
            colour = style["color"]
            ax.plot(x[unsure], fer[unsure], gid="untrusted", color=colour, **UNTRUSTED)
            # An end that is withheld gets no bar, which would cross the whole picture.
            ends = np.where(low > 0, low, fer)[unsure], np.where(high < 1, high, fer)[unsure]
            ax.vlines(x[unsure], *ends, color=colour, lw=0.9, ls=":")
            self.keys[UNTRUSTED_NAME] = UNTRUSTED
        is_limit = ~(fer > 0) & (high < 1)
        if (limits := _in_order(x, is_limit)).size:
            self._upper_limits(x[limits], high[limits], style)
            is_counted = not result.is_sampled[limits].any()
            self.keys["no errors: upper limit" if is_counted else "upper limit only"] = _LIMIT
        self.heights += [*low[sure], *high[sure], *fer[unsure]]

    def ml(self, result: ErrorRates, x: Floats, style: Style) -> None:
        rates = result.ml_fer
        if not (seen := _in_order(x, result.is_trusted & (rates > 0))).size:
            return
        self._ax.plot(x[seen], rates[seen], gid="ml", **_ML, **style)
        for at in seen[result.ml_errors[seen] > 0]:
            ends = binomial_interval(int(result.ml_errors[at]), int(result.frames[at]))
            self._ax.vlines(x[at], *ends, color=style["color"], lw=0.7, alpha=0.5)
        self.keys.setdefault("ML lower bound", _ML | style)
        self.heights += list(rates[seen])

    def _upper_limits(self, x: Floats, high: Floats, style: Style) -> None:
        self._ax.vlines(x, high / _ARROW, high, color=style["color"], lw=0.9)
        self._ax.plot(x, high / _ARROW, marker=7, ms=5, ls="none", color=style["color"])
        for point in zip(x, high, strict=True):
            # Equal numbers of frames give equal limits, so a later one rings the earlier.
            rings = self._limits.count(point)
            size, fill = 5.5 + 4 * min(rings, 3), "none" if rings else "full"
            self._ax.plot(*point, gid="limit", ms=size, fillstyle=fill, **style)
            self._limits.append(point)
        self.heights += [*high, *high / (_ARROW + 1)]


def _in_order(x: Floats, is_drawn: Any) -> Any:
    """The indices of the points to draw, from left to right."""
    order = np.argsort(x, kind="stable")
    return order[is_drawn[order]]
