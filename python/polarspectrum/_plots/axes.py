"""What all pictures share."""

from __future__ import annotations

import unicodedata
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CURVES = ("ml", "bound", "normal")  # beside simulated points
MARKERS = "osD^vPX*"


def checked_axes(ax: Axes | None) -> Axes:
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError(
            "plots need matplotlib: install it with pip install 'polarspectrum[plot]'"
        ) from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
    return ax


def plain_label(name: str) -> str:
    # Dollars would start mathtext, and legends leave out a label that starts with an underscore.
    text = "".join(map(_drawable, name)).replace("$", r"\$")
    return "\N{ZERO WIDTH SPACE}" + text if text.startswith("_") or not text else text


def _drawable(sign: str) -> str:
    """Fonts have no glyph for a control character or a stray byte, and XML has no place for one."""
    if "\udca0" <= sign <= "\udcff":  # a byte of a name that is not UTF-8, most likely Latin-1
        return chr(ord(sign) - 0xDC00)
    if sign == "\n" or not (unicodedata.category(sign) in ("Cc", "Cs") or sign in "\ufffe\uffff"):
        return sign
    return " " if sign.isspace() else "\N{REPLACEMENT CHARACTER}"


def finish(ax: Axes, xlabel: str, ylabel: str, **legend: Any) -> Axes:
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.grid(True, alpha=0.3)
    for text in ax.legend(fontsize="small", **legend).get_texts():
        text.set_usetex(False)
    return ax
