"""Pictures of spectra and of their union bounds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._channel import ebn0_points
from .._counts.result import Spectrum, subcode_in_words
from .._rates.bounds import log_union_bound
from .._support.arguments import about, checked_labels
from .axes import MARKERS, checked_axes, finish, plain_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    Counts = Spectrum | Mapping[int, Fraction]

# A logarithmic axis computes its margins and ticks in floats, so it fails well before 1e308.
_LOG_AXIS_DECADES = 150
_MEAN_NAME = "ensemble average"


def plot_spectra(
    results: Counts | Iterable[Counts],
    *,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the number of words against their weight, on a logarithmic axis.

    Needs matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `spectrum` or of `ensemble_spectrum`.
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
    ax = checked_axes(ax)
    for result, name, (weights, logs) in zip(spectra, names, curves, strict=True):
        if isinstance(result, Spectrum) and result.outside:
            name += f", {subcode_in_words(result)}"
        if not weights and isinstance(result, Spectrum):
            name += f" (no word up to weight {result.w_end})"
        # No line joins the points: a weight between two of them has no words.
        marker = MARKERS[len(ax.lines) % len(MARKERS)]
        size = 6 if len(weights) < 40 else 3
        _draw(ax, weights, logs, name, marker=marker, ms=size, fillstyle="none", ls="none")
    ax.locator_params(axis="x", integer=True, steps=[1, 2, 4, 10], min_n_ticks=1)
    return finish(ax, "weight", "number of codewords")


def plot_bounds(
    results: Spectrum | Iterable[Spectrum],
    ebn0_db: ArrayLike | None = None,
    *,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the `union_bound` of each result against Eb/N0.

    A truncated sum is an estimate and not a bound: its line is dashed, and the legend says so.
    Needs matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `spectrum`.
        ebn0_db: The values of Eb/N0 in dB. By default 1 to 6.
        labels: One per result, shown as plain text. By default, what each code is.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    spectra, names = _named(results, labels)
    points = ebn0_points([k / 10 for k in range(10, 61)] if ebn0_db is None else ebn0_db).ravel()
    if not points.size:
        raise ValueError(about("ebn0_db", "is empty: give at least one value"))
    points.sort()
    curves = [log_union_bound(result, points) / math.log(10) for result in spectra]
    ax = checked_axes(ax)
    for result, name, logs in zip(spectra, names, curves, strict=True):
        if not result.complete:
            name += f" (estimate from w ≤ {result.w_end})"
        style = {"ls": "-" if result.complete else "--", "marker": "o" if points.size == 1 else ""}
        _draw(ax, points.tolist(), logs.tolist(), name, **style)
    return finish(ax, "Eb/N0 (dB)", "union bound on the ML frame error rate")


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


def _draw(ax: Axes, xs: Sequence[float], logs: Sequence[float], name: str, **style: Any) -> None:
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
    ax.plot(xs, logs if exponents else [10**log for log in logs], label=plain_label(name), **style)
