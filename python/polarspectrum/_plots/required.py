"""The picture of the SNR that codes need, against their payload or length."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._rates.decoder import Decoder
from .._rates.finite_length import Bound, bound_ebn0_db
from .._rates.rates_table import decoder_of
from .._rates.required_result import RequiredSnr
from .._support.arguments import about, checked_labels
from .axes import MARKERS, Snr, Style, checked_axes, checked_curves, checked_snr
from .colours import colours_of
from .legend import add_key, false_alarm_remark, finish, plain_label
from .marks import BAR, CURVE, UNTRUSTED, UNTRUSTED_NAME
from .points import checked_points
from .yardsticks import YARDSTICK, rate_in_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .points import Points

_BOUNDS = {"rcu": Bound.RCU, "meta-converse": Bound.META_CONVERSE}
_MOST_WITH_BOTH = 2  # pairs of bounds that a picture can hold before they tangle


class _Line(NamedTuple):
    """What the results on one line share."""

    size: int  # the one of length and dimension that is not on the axis
    target_fer: float
    decoder: Decoder
    repeat: int  # a second code at the same place starts another line

    @property
    def bounds(self) -> tuple[int, float]:
        """Lines that agree in this have the same bounds."""
        return self.size, self.target_fer


def plot_required_snr(
    results: RequiredSnr | Iterable[RequiredSnr],
    *,
    snr: str = "ebn0",
    curves: Iterable[str] | None = None,
    points: Points | None = None,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the SNR that codes need against their payload, with its 95% intervals and the bounds.

    There is one line for each length, decoder and target. If the codes differ in length and not
    in payload, the length is on the x axis. Needs matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `required_snr`.
        snr: "ebn0" or "esn0", the measure on the y axis.
        curves: Which to draw of "rcu" and "meta-converse". By default both, or only the first if
            there are more than two lengths or targets.
        points: Your own curves: each label with its x and y values, in the units of the axes.
        labels: One per line, in the order of their first results, shown as plain text.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    listed, measure = _listed(results), checked_snr(snr)
    along = size_on_axis(listed)
    lines = _lines(listed, along)
    names = [_name(line, each[0], along) for line, each in lines.items()]
    names = checked_labels(names if labels is None else labels, len(lines))
    groups = list(dict.fromkeys(line.bounds for line in lines))
    usual = list(_BOUNDS) if len(groups) <= _MOST_WITH_BOTH else ["rcu"]
    wanted = checked_curves(usual if curves is None else curves, tuple(_BOUNDS))
    own = checked_points(points, is_log=False)
    ax = checked_axes(ax)
    measure.check_axis(ax.get_ylabel())
    earlier = sum(line.get_gid() == "required" for line in ax.lines)
    # Lines take the colour of their bounds, unless all have the same ones.
    colours = colours_of(ax, [None] * (len(groups) if len(groups) > 1 else len(lines)))
    for at, (line, name) in enumerate(zip(lines, names, strict=True)):
        colour = colours[groups.index(line.bounds) if len(groups) > 1 else at]
        style = {"color": colour, "marker": MARKERS[(earlier + at) % len(MARKERS)]}
        if [each.bounds for each in lines][:at].count(line.bounds) % 2 and len(groups) > 1:
            style["mfc"] = "white"  # since its neighbour has the same colour
        unfinished = " (unfinished)" * any(each.stopped_early for each in lines[line])
        label = plain_label(name, unfinished + false_alarm_remark(lines[line], listed))
        _draw_line(ax, lines[line], along, measure, label, style)
    for curve in own:
        curve.draw(ax)
    for group, colour in zip(groups, colours, strict=False):
        members = [each for line in lines if line.bounds == group for each in lines[line]]
        colour = colour if len(groups) > 1 or earlier else "black"
        for kind in (kind for kind in _BOUNDS if kind in wanted):
            _draw_bound(ax, kind, members, along, measure, colour)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    xlabel = "payload (bits)" if along == "dimension" else "sent length (bits)"
    return finish(ax, xlabel, f"required {measure.label}")


def size_on_axis(results: Sequence[RequiredSnr]) -> str:
    """The attribute of the codes that is on the x axis: "dimension" or "length"."""
    codes = [result.code for result in results]
    only_length = len({c.dimension for c in codes}) == 1 < len({c.length for c in codes})
    return "length" if only_length else "dimension"


def _listed(results: RequiredSnr | Iterable[RequiredSnr]) -> list[RequiredSnr]:
    listed = list(results) if isinstance(results, Iterable) else [results]
    for each in listed:
        if not isinstance(each, RequiredSnr):
            rule = f"must be what required_snr() returns, not {type(each).__name__}"
            raise TypeError(about("results", rule))
    if not listed:
        raise ValueError(about("results", "is empty: there is nothing to plot"))
    return listed


def _lines(results: list[RequiredSnr], along: str) -> dict[_Line, list[RequiredSnr]]:
    lines: dict[_Line, list[RequiredSnr]] = {}
    seen: Counter[tuple[_Line, int]] = Counter()
    for each in results:
        size = each.code.length if along == "dimension" else each.code.dimension
        line = _Line(size, each.target_fer, decoder_of(each), 0)
        place = line, getattr(each.code, along)
        lines.setdefault(line._replace(repeat=seen[place]), []).append(each)
        seen[place] += 1
    return lines


def _name(line: _Line, first: RequiredSnr, along: str) -> str:
    size = f"{'length' if along == 'dimension' else 'payload'} {line.size}"
    name = f"{size}, {line.decoder.label}, FER {rate_in_words(line.target_fer)}"
    return f"{name}, from {first.code}" if line.repeat else name


def _draw_line(
    ax: Axes, results: list[RequiredSnr], along: str, snr: Snr, label: str, style: Style
) -> None:
    results = sorted(results, key=lambda each: getattr(each.code, along))
    x = np.array([getattr(each.code, along) for each in results])
    shifts = [snr.above_ebn0(each.code.length, each.code.dimension) for each in results]
    y, low, high = np.array([(r.ebn0_db, r.low_db, r.high_db) for r in results]).T + shifts
    low, high = (np.where(np.isfinite(end), end, y) for end in (low, high))
    is_sure = np.isfinite(y) & [each.is_trusted for each in results]
    ax.plot(x[is_sure], y[is_sure], label=label, gid="required", **CURVE, **style)
    if is_sure.any():
        bars = np.stack([y - low, high - y])[:, is_sure]
        ax.errorbar(x[is_sure], y[is_sure], bars, ecolor=style["color"], **BAR)
    if (unsure := np.flatnonzero(np.isfinite(y) & ~is_sure)).size:
        ax.plot(x[unsure], y[unsure], gid="untrusted", color=style["color"], **UNTRUSTED)
        ax.vlines(x[unsure], low[unsure], high[unsure], color=style["color"], lw=0.9, ls=":")
        add_key(ax, UNTRUSTED_NAME, color="black", **UNTRUSTED)


def _draw_bound(
    ax: Axes, kind: str, results: list[RequiredSnr], along: str, snr: Snr, colour: str
) -> None:
    sizes = {getattr(r.code, along): (r.code.length, r.code.dimension) for r in results}
    x, fer, yardstick = sorted(sizes), results[0].target_fer, YARDSTICK[kind]
    y = [bound_ebn0_db(_BOUNDS[kind], *sizes[at], fer) + snr.above_ebn0(*sizes[at]) for at in x]
    if not (known := sum(map(math.isfinite, y))):
        return
    # One point makes no line.
    style: Style = yardstick.line | (
        {"marker": "^" if kind == "rcu" else "_"} if known == 1 else {}
    )
    ax.plot(x, y, gid=kind, color=colour, zorder=1.8, **style)
    add_key(ax, yardstick.name, color="black", **style)
