"""Pictures of spectra and of their union bounds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._channel import ebn0_points
from .._counts.result import Spectrum, subcode_in_words
from .._rates.bounds import log_union_bound, points_for
from .._support.arguments import about, checked_labels
from .axes import MARKERS, YARDSTICKS, Snr, Style, checked_axes, checked_curves, rule_decades
from .colours import colours_of
from .legend import add_key, finish, plain_label
from .points import OwnCurve, checked_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    from .._rates.quadrature import Floats
    from .points import Points

    Counts = Spectrum | Mapping[int, Fraction]

# A logarithmic axis computes its margins and ticks in floats, so it fails well before 1e308.
_LOG_AXIS_DECADES = 150
_ROOM_BELOW = 1  # decades below the union bounds, to which a picture follows the other curves
_MEAN_NAME = "ensemble average"


def plot_spectra(
    results: Counts | Iterable[Counts],
    *,
    points: Points | None = None,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the number of words against their weight, on a logarithmic axis.

    Needs matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `spectrum` or of `ensemble_spectrum`.
        points: Your own counts: each label with its weights and its counts.
        labels: One per result, shown as plain text. By default, what each code is.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    spectra, names = _named(results, labels)
    curves = []
    for result in spectra:
        counts = result.counts if isinstance(result, Spectrum) else result
        weights = sorted(w for w, count in counts.items() if w and count)
        curves.append((weights, [_log10(counts[w]) for w in weights]))
    own = checked_points(points, is_log=True)
    ax = checked_axes(ax)
    colours = colours_of(ax, [r.code if isinstance(r, Spectrum) else None for r in spectra])
    for result, name, colour, (weights, logs) in zip(spectra, names, colours, curves, strict=True):
        remark = ""
        if isinstance(result, Spectrum) and result.outside:
            name += f", {subcode_in_words(result)}"
        if not weights and isinstance(result, Spectrum):
            remark = f" (no word up to weight {result.w_end})"
        # No line joins the points: a weight between two of them has no words.
        style = {"marker": MARKERS[len(ax.lines) % len(MARKERS)], "fillstyle": "none", "ls": "none"}
        size = 6 if len(weights) < 40 else 3
        _draw(ax, weights, logs, label=plain_label(name, remark), color=colour, ms=size, **style)
    _draw_own(ax, own, ls="none")
    ax.locator_params(axis="x", integer=True, steps=[1, 2, 4, 10], min_n_ticks=1)
    return finish(ax, "weight", "number of codewords")


def plot_bounds(
    results: Spectrum | Iterable[Spectrum],
    ebn0_db: ArrayLike | None = None,
    *,
    esn0_db: ArrayLike | None = None,
    curves: Iterable[str] = (),
    points: Points | None = None,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the `union_bound` of each result against Eb/N0 or Es/N0.

    A truncated sum is an estimate and not a bound: its line is dashed, and the legend says so.
    Needs matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `spectrum`.
        ebn0_db: The values of Eb/N0 in dB. By default 1 to 6.
        esn0_db: Or those of Es/N0, which is then on the x axis.
        curves: Which to add of "rcu", "meta-converse" and "normal", for each size of code.
        points: Your own curves: each label with its x and y values, in the units of the axes.
        labels: One per result, shown as plain text. By default, what each code is.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    spectra, names = _named(results, labels)
    snr = Snr.EBN0 if esn0_db is None else Snr.ESN0
    if ebn0_db is None and esn0_db is None:
        ebn0_db = [k / 10 for k in range(10, 61)]
    bounds = [log_union_bound(r, points_for(r, ebn0_db, esn0_db)).ravel() for r in spectra]
    x = ebn0_points(next(each for each in (ebn0_db, esn0_db) if each is not None)).ravel()
    if not x.size:
        raise ValueError(about(snr.keyword, "is empty: give at least one value"))
    order = x.argsort()
    wanted, own = checked_curves(curves, YARDSTICKS), checked_points(points, is_log=True)
    ax = checked_axes(ax)
    snr.check_axis(ax.get_xlabel())
    colours = colours_of(ax, [result.code for result in spectra])
    for result, name, colour, logs in zip(spectra, names, colours, bounds, strict=True):
        label = plain_label(name, "" if result.complete else f" (estimate from w ≤ {result.w_end})")
        # Counts of one code to several weights share its colour, so markers tell them apart.
        alike = sum(line.get_color() == colour for line in ax.lines)
        marker = MARKERS[alike % len(MARKERS)] if alike or x.size == 1 else ""
        style: Style = {"ls": "-" if result.complete else "--", "marker": marker, "color": colour}
        style |= {"ms": 4, "markevery": max(1, x.size // 8)}
        _draw(ax, x[order].tolist(), (logs[order] / math.log(10)).tolist(), label=label, **style)
    _draw_own(ax, own)
    if wanted:
        sizes = [(result.code.length, result.code.dimension) for result in spectra]
        first_colours = dict(zip(sizes[::-1], colours[::-1], strict=True))
        _draw_yardsticks(ax, wanted, first_colours, snr, x[order])
    if ax.get_yscale() == "log":
        rule_decades(ax)
    ylabel = "frame error rate" if wanted or own else "union bound on the ML frame error rate"
    return finish(ax, snr.label, ylabel)


def _draw_yardsticks(
    ax: Axes, kinds: set[str], colours: dict[tuple[int, int], str], snr: Snr, x: Floats
) -> None:
    """For each size. They end soon after they fall below the union bounds."""
    from .yardsticks import YARDSTICK

    bottom = ax.get_ylim()[0]
    floor = (math.log10(bottom) if ax.get_yscale() == "log" else bottom) - _ROOM_BELOW
    for kind in (kind for kind in YARDSTICKS if kind in kinds):
        yardstick = YARDSTICK[kind]
        for size, colour in colours.items():
            rates = yardstick.at(*size, snr, x).tolist() if size[1] else [0] * x.size
            logs = [math.log10(p) if p and math.log10(p) > floor else math.nan for p in rates]
            style = yardstick.line | {"color": colour if len(colours) > 1 else "black"}
            _draw(ax, x.tolist(), logs, gid=kind, **style)
        add_key(ax, yardstick.name, color="black", **yardstick.line)


def _draw_own(ax: Axes, curves: list[OwnCurve], **style: Any) -> None:
    for curve in curves:
        logs = list(map(math.log10, curve.ys))
        _draw(ax, curve.xs, logs, label=plain_label(curve.name), **curve.style(ax) | style)


def _named(results: Any, labels: Sequence[str] | None) -> tuple[list[Any], list[str]]:
    several = isinstance(results, Iterable) and not isinstance(results, Mapping)
    listed = list(results) if several else [results]
    if not listed:
        raise ValueError("results is empty: there is nothing to plot")
    for result in listed:
        if isinstance(result, Mapping):
            if not all(isinstance(count, int | Fraction) for count in result.values()):
                raise TypeError("a mapping in results must take weights to counts")
        elif not isinstance(result, Spectrum):
            raise TypeError(f"results must be what spectrum() returns, not {type(result).__name__}")
    names = (str(r.code or "coset") if isinstance(r, Spectrum) else _MEAN_NAME for r in listed)
    return listed, checked_labels(names if labels is None else labels, len(listed))


def _log10(count: int | Fraction) -> float:
    return math.log10(count.numerator) - math.log10(count.denominator)


def _power_of_ten(exponent: float, _position: float) -> str:
    return rf"$\mathdefault{{10^{{{exponent:g}}}}}$"


def _draw(ax: Axes, xs: Sequence[float], logs: Sequence[float], **style: Any) -> None:
    """One curve of the values 10^`logs`. Past the range of floats the axis holds exponents."""
    import numpy as np

    exponents = getattr(ax.yaxis.get_major_formatter(), "func", None) is _power_of_ten
    if not exponents and any(_LOG_AXIS_DECADES < abs(log) < math.inf for log in logs):
        exponents = True
        for line in ax.lines:
            with np.errstate(divide="ignore"):
                line.set_ydata(np.log10(np.asarray(line.get_ydata(), dtype=float)))
        ax.set_yscale("linear")
        ax.relim()
        ax.yaxis.set_major_formatter(_power_of_ten)
    if not exponents and any(map(math.isfinite, logs)):
        ax.set_yscale("log")
    ax.plot(xs, logs if exponents else [10**log for log in logs], **style)
