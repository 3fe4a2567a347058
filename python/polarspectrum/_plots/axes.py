"""The Axes of a picture, and their scales."""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import Enum
from typing import TYPE_CHECKING, Any

from .._channel import rate_db
from .._support.arguments import choice

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Style = dict[str, Any]

YARDSTICKS = ("rcu", "meta-converse", "normal")  # the curves that only a code's size decides
CURVES = ("ml", "bound", *YARDSTICKS)  # beside simulated points
MARKERS = "osD^vPX*"

_OURS = "polarspectrum"
_MOST_NAMED_DECADES = 18
_MOST_RULED_DECADES = 8  # past which the lines within a decade run together


class Snr(Enum):
    """The measure of noise on an axis."""

    EBN0 = "ebn0"
    ESN0 = "esn0"

    @property
    def keyword(self) -> str:
        return f"{self.value}_db"

    @property
    def label(self) -> str:
        return "$E_b/N_0$ (dB)" if self is Snr.EBN0 else "$E_s/N_0$ (dB)"

    def above_ebn0(self, length: int, dimension: int) -> float:
        """What to add to Eb/N0, in dB."""
        if self is Snr.ESN0 and not dimension:
            raise ValueError("a code with no message bits has no Es/N0 to draw")
        return 0.0 if self is Snr.EBN0 else rate_db(length, dimension)

    def check_axis(self, label: str) -> None:
        if any(other is not self and label.endswith(other.label) for other in Snr):
            raise ValueError(
                f"ax already shows the other measure, so it cannot take {self.keyword}"
            )


SNRS = tuple(each.value for each in Snr)


def checked_snr(snr: object) -> Snr:
    return Snr(choice("snr", snr, SNRS))


def checked_curves(curves: Iterable[str], options: tuple[str, ...]) -> set[str]:
    several = isinstance(curves, Iterable) and not isinstance(curves, str)
    return {choice("each of curves", name, options) for name in (curves if several else [curves])}


def checked_axes(ax: Axes | None) -> Axes:
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError(
            "plots need matplotlib: install it with pip install 'polarspectrum[plot]'"
        ) from error
    if ax is None:
        from matplotlib import pyplot

        return only_axes(pyplot.figure())
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
    return ax


def only_axes(figure: Figure) -> Axes:
    """Of a figure that was made for one picture, and so may grow to hold its legend."""
    figure.set_layout_engine("constrained")
    figure.set_gid(_OURS)
    return figure.add_subplot()


def is_ours(figure: Figure) -> bool:
    return figure.get_gid() == _OURS


def whole_figure(ax: Axes) -> Figure:
    """Also of Axes in a subfigure."""
    return ax.figure.canvas.figure


def rule_decades(ax: Axes) -> None:
    """Names every power of ten on a logarithmic y axis, as far as they have room."""
    from matplotlib.ticker import LogLocator, NullLocator

    low, high = ax.get_ylim()
    decades = abs(math.log10(high / low))
    ax.yaxis.set_major_locator(LogLocator(numticks=_MOST_NAMED_DECADES + 2))
    within = LogLocator(subs=range(2, 10), numticks=_MOST_NAMED_DECADES + 2)
    ax.yaxis.set_minor_locator(within if decades < _MOST_RULED_DECADES + 1 else NullLocator())
    ax.grid(True, which="minor", axis="y", alpha=0.1)
