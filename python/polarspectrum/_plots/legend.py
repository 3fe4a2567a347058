"""A legend that covers nothing: in a corner if one is free, and else below the picture."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._rates.rates_table import Simulated, decoder_of, false_alarm_text
from .axes import is_ours, whole_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend

_CORNERS = ("upper right", "lower left", "upper left", "lower right")
_LABEL_WIDTH = 64  # signs, which fit below a picture of the usual size
_CLEARANCE = 0.05  # inches, about half a marker
_BELOW = 0.55  # inches from the picture to a legend below it, for the ticks and the axis' name
_MOST_TAKEN = 0.9  # of the height of a user's Axes, which must keep some
_SAMPLES = 32  # on each straight piece of a curve, so that none passes through a legend unseen


def false_alarm_remark(own: Sequence[Simulated], everyone: Sequence[Simulated]) -> str:
    """For the curve of the `own` results, in a picture where some decoder has `crc_paths`."""
    worst = max(own, key=lambda each: each.false_alarm)
    is_shown = worst.false_alarm < 1 and any(decoder_of(each).crc_paths for each in everyone)
    return f", false alarms ≤ {false_alarm_text(worst)}" if is_shown else ""


def plain_label(name: str, remark: str = "") -> str:
    """A user's text as it was written, and then our own remark."""
    if len(name) > _LABEL_WIDTH and "\n" not in name:
        name = textwrap.fill(name, _LABEL_WIDTH)
    if len(name.rpartition("\n")[2] + remark) > _LABEL_WIDTH:
        remark = "\n".join(remark.split(" ", 1))
    # Dollars would start mathtext, and legends leave out a label that starts with an underscore.
    text = "".join(map(_drawable, name)).replace("$", r"\$") + remark
    return "\N{ZERO WIDTH SPACE}" + text if text.startswith("_") or not text else text


def _drawable(sign: str) -> str:
    """Fonts have no glyph for a control character or a stray byte, and XML has no place for one."""
    if "\udca0" <= sign <= "\udcff":  # a byte of a name that is not UTF-8, most likely Latin-1
        return chr(ord(sign) - 0xDC00)
    if sign == "\n" or not (unicodedata.category(sign) in ("Cc", "Cs") or sign in "\ufffe\uffff"):
        return sign
    return " " if sign.isspace() else "\N{REPLACEMENT CHARACTER}"


def add_key(ax: Axes, name: str, **style: Any) -> None:
    """An entry that says what a kind of line or marker means."""
    if all(line.get_label() != name for line in ax.lines):
        ax.plot([], [], label=name, gid="key", **style)


def finish(ax: Axes, xlabel: str, ylabel: str, title: str = "") -> Axes:
    """Names the axes and places the legend. It keeps the `title` of an earlier call."""
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.grid(True, alpha=0.3)
    if earlier := ax.get_legend():
        title = title or earlier.get_title().get_text()
        if earlier.get_gid() == "below":
            _make_room(ax, earlier, -1)
    drawn = _drawn_points(ax)
    for corner in _CORNERS:
        box = _legend(ax, title, loc=corner).get_window_extent()
        is_inside = ax.bbox.contains(box.x0, box.y0) and ax.bbox.contains(box.x1, box.y1)
        if is_inside and not box.padded(_CLEARANCE * ax.figure.dpi).count_contains(drawn):
            return ax
    _place_below(ax, title, box.width)
    return ax


def _legend(ax: Axes, title: str, **place: Any) -> Legend:
    entries = zip(*ax.get_legend_handles_labels(), strict=True)
    ordered = sorted(entries, key=lambda entry: entry[0].get_gid() == "key")
    legend = ax.legend(
        [handle for handle, _ in ordered],
        [label for _, label in ordered],
        title=title or None,
        fontsize="small",
        title_fontsize="small",
        handlelength=2.8,
        alignment="left",
        **place,
    )
    for text in legend.get_texts():
        text.set_usetex(False)
    return legend


def _drawn_points(ax: Axes) -> Any:
    """Points all along the curves, markers and bars, in pixels."""
    import numpy as np

    ax.autoscale_view()
    pieces: list[tuple[Any, Any, bool]]
    pieces = [(line.get_path(), line, line.get_linestyle() != "None") for line in ax.lines]
    pieces += [(path, bars, True) for bars in ax.collections for path in bars.get_paths()]
    shares = np.linspace(0, 1, _SAMPLES)[:, None, None]
    found = [np.empty((0, 2))]
    with np.errstate(all="ignore"):
        for path, artist, is_joined in pieces:
            found.append(points := artist.get_transform().transform(path.vertices))
            if is_joined:
                found.append((points[:-1] + shares * np.diff(points, axis=0)).reshape(-1, 2))
    return np.concatenate(found)


def _place_below(ax: Axes, title: str, width: float) -> None:
    from matplotlib.transforms import ScaledTranslation

    lowered = ax.transAxes + ScaledTranslation(0, -_BELOW, ax.figure.dpi_scale_trans)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": lowered}
    columns = max(1, int(ax.bbox.width // width))
    legend = _legend(ax, title, ncols=columns, frameon=False, borderaxespad=0, **place)
    legend.set_gid("below")
    _make_room(ax, legend, 1)


def _make_room(ax: Axes, legend: Legend, sign: int) -> None:
    """For a legend below, or with -1 takes that room back. A user's figure keeps its size."""
    figure = whole_figure(ax)
    width, height = figure.get_size_inches()
    needed = sign * legend.get_window_extent().height / figure.dpi
    if is_ours(figure):
        figure.set_size_inches(width, height + needed)
    elif figure.get_layout_engine() is None:
        box = ax.get_position()
        share = min((needed + sign * 2 * _CLEARANCE) / height, _MOST_TAKEN * box.height)
        ax.set_position((box.x0, box.y0 + share, box.width, box.height - share))
