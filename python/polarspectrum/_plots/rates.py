"""The picture of a simulation, with the curves that explain it."""

from __future__ import annotations

import math
import textwrap
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._channel import LIMIT_DB
from .._codes.code import Code
from .._core import binomial_interval
from .._counts.result import Spectrum
from .._rates.brief_spectrum import brief_spectrum
from .._rates.normal import normal_approximation
from .._rates.quadrature import Floats
from .._rates.rates_table import default_label
from .._rates.result import ErrorRates, listed_rates
from .._rates.sphere import tangential_sphere_bound
from .._support.arguments import checked_labels, choice
from .axes import CURVES, MARKERS, checked_axes, finish, plain_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Style = dict[str, Any]

# Okabe and Ito's colours, which colour-blind readers tell apart. In grey, the markers do.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F")
_SIMULATED: Style = {"ls": "-", "lw": 1.5, "ms": 5.5}
_ML: Style = {"ls": ":", "lw": 1.2, "ms": 7.5, "fillstyle": "none", "mew": 0.9}
_BOUND: Style = {"ls": "-", "lw": 0.7}
_ESTIMATE: Style = {"ls": "--", "lw": 1.0}
_NORMAL: Style = {"ls": "-.", "lw": 1.0}
_LIMIT: Style = {"ls": "none", "marker": r"$\downarrow$", "ms": 9, "mew": 0, "color": "black"}
_ESTIMATE_NAME = "tangential sphere estimate"
_GRID_POINTS = 49
_LABEL_WIDTH = 36  # so that the legend fits into a corner


def plot_error_rates(
    results: ErrorRates | Iterable[ErrorRates],
    *,
    spectra: Spectrum | Iterable[Spectrum] = (),
    curves: Iterable[str] = CURVES,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw simulated frame error rates with their 95% intervals, and the curves that explain them.

    A point with no errors is an arrow down from its upper limit. Needs matplotlib, which the
    `plot` extra installs.

    Args:
        results: One or several results of `simulate`.
        spectra: Spectra of any of their codes, for the bound. Each other code is counted for up
            to 3 seconds. If that finds no word, its bound is left out, with a warning.
        curves: Which to draw of "ml", the rate of ML errors, below which no decoder gets; "bound",
            the `tangential_sphere_bound`, dashed if it is an estimate; and "normal", the
            `normal_approximation`.
        labels: One per result, shown as plain text. By default, its code and list size.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    listed = listed_rates(results)
    names = checked_labels(map(default_label, listed) if labels is None else labels, len(listed))
    wanted = _checked_curves(curves)
    known = _spectra_by_code(spectra, listed)
    ax = checked_axes(ax)
    ax.set_yscale("log")
    picture = _Picture(ax, listed)
    for result, name, style in zip(listed, names, picture.styles, strict=True):
        picture.simulated(result, name, style)
        if "ml" in wanted:
            picture.ml(result, style)
    picture.fit_axes()
    if "bound" in wanted:
        for code, style in picture.grouped([result.code for result in listed]):
            picture.bound(known.get(code) or spectrum_beside(listed, code), style)
    if "normal" in wanted:
        for size, style in picture.grouped([(r.code.length, r.code.dimension) for r in listed]):
            picture.normal(size[0], size[1], style)
    return picture.finished()


def spectrum_beside(results: list[ErrorRates], code: Code, **running: Any) -> Spectrum:
    """The brief count for the bound of `code` in the picture of `results`."""
    return brief_spectrum(code, _grid(results)[::4], **running)


def _grid(results: list[ErrorRates]) -> Floats:
    points = np.concatenate([result.ebn0_db for result in results])
    low, high = points.min(), points.max()
    margin = 0.04 * (high - low) or 0.5
    return np.linspace(max(low - margin, -LIMIT_DB), min(high + margin, LIMIT_DB), _GRID_POINTS)


def _checked_curves(curves: Iterable[str]) -> set[str]:
    several = isinstance(curves, Iterable) and not isinstance(curves, str)
    return {choice("each of curves", name, CURVES) for name in (curves if several else [curves])}


def _spectra_by_code(spectra: Any, results: list[ErrorRates]) -> dict[Code, Spectrum]:
    known: dict[Code, Spectrum] = {}
    for each in spectra if isinstance(spectra, Iterable) else [spectra]:
        if not isinstance(each, Spectrum):
            raise TypeError(f"spectra must be what spectrum() returns, not {type(each).__name__}")
        if each.code is None or all(each.code != result.code for result in results):
            raise ValueError(f"the spectrum of {each.code or 'a coset'} is of no simulated code")
        if each.outside is not None:
            raise ValueError(f"the spectrum of {each.code} leaves out the words of a subcode")
        if each.code not in known or each.w_end > known[each.code].w_end:
            known[each.code] = each
    return known


class _Picture:
    """Colour and marker say whose a curve is, and its line says what it is."""

    def __init__(self, ax: Axes, results: list[ErrorRates]) -> None:
        self._ax = ax
        self.grid = _grid(results)
        earlier = sum(line.get_gid() == "simulated" for line in ax.lines)
        self.styles = [
            {"color": _COLOURS[at % len(_COLOURS)], "marker": MARKERS[at % len(MARKERS)]}
            for at in range(earlier, earlier + len(results))
        ]
        self._is_first = not ax.lines
        self._heights: list[float] = []
        self._limits: list[tuple[float, float]] = []
        self._key: dict[str, Style] = {}
        self._ends: list[int] = []  # in the order of the results

    def grouped(self, keys: list[Any]) -> list[tuple[Any, Style]]:
        """Each key once, in the style of its first result; in plain black if all share it."""
        if len(set(keys)) == 1:
            return [(keys[0], {"color": "black" if self._is_first else self.styles[0]["color"]})]
        return [
            (key, {**self.styles[keys.index(key)], "ms": 3, "markevery": (2 + at % 5, 8)})
            for at, key in enumerate(dict.fromkeys(keys))
        ]

    def simulated(self, result: ErrorRates, name: str, style: Style) -> None:
        name += " (unfinished)" if result.stopped_early else ""
        fer, low, high = result.fer, result.fer_low, result.fer_high
        seen = _in_order(result, result.errors > 0)
        x, ax, colour = result.ebn0_db, self._ax, style["color"]
        label = plain_label(textwrap.fill(name, _LABEL_WIDTH) if len(name) > _LABEL_WIDTH else name)
        ax.plot(x[seen], fer[seen], label=label, gid="simulated", zorder=3, **_SIMULATED, **style)
        if seen.size:
            bars = np.stack([fer - low, high - fer])[:, seen]
            ax.errorbar(x[seen], fer[seen], bars, fmt="none", ecolor=colour, lw=0.9, capsize=2.5)
        unseen = _in_order(result, (result.errors == 0) & (result.frames > 0))
        if unseen.size:
            tips = high[unseen] / 3
            ax.vlines(x[unseen], tips, high[unseen], color=colour, lw=0.9)
            ax.plot(x[unseen], tips, marker=7, ms=5, ls="none", color=colour)
            for point in zip(x[unseen], high[unseen], strict=True):
                # Equal numbers of frames give equal limits, so a later one rings the earlier.
                rings = self._limits.count(point)
                size, fill = 5.5 + 4 * min(rings, 3), "none" if rings else "full"
                ax.plot(*point, gid="limit", ms=size, fillstyle=fill, **style)
                self._limits.append(point)
            self._key["no errors: upper limit"] = _LIMIT
        self._heights += [*low[seen], *high[seen], *high[unseen], *high[unseen] / 4]

    def ml(self, result: ErrorRates, style: Style) -> None:
        seen = _in_order(result, result.ml_errors > 0)
        if seen.size:
            x, errors, frames = result.ebn0_db[seen], result.ml_errors[seen], result.frames[seen]
            self._ax.plot(x, errors / frames, gid="ml", **_ML, **style)
            low, high = zip(*map(binomial_interval, errors.tolist(), frames.tolist()), strict=True)
            self._ax.vlines(x, low, high, color=style["color"], lw=0.7, alpha=0.5)
            self._key["ML lower bound"] = _ML | self.styles[0] | self._key_colour(style)
            self._heights += list(errors / frames)

    def fit_axes(self) -> None:
        """To whole decades around the points. The other curves may leave the picture."""
        heights = self._heights or [1e-3, 1.0]
        bottom = 10.0 ** math.floor(math.log10(min(heights) / 2))
        top = min(1.0, 10.0 ** math.ceil(math.log10(max(heights))))
        top *= 1.5 if max(heights) > 0.8 * top else 1
        xs, ys = [self.grid[0], self.grid[-1]], [bottom, top]
        if not self._is_first:
            xs, ys = [*xs, *self._ax.get_xlim()], [*ys, *self._ax.get_ylim()]
        self._ax.set(xlim=(min(xs), max(xs)), ylim=(min(ys), max(ys)))

    def bound(self, result: Spectrum, style: Style) -> None:
        if result.d_min is None:
            if not result.complete:
                warnings.warn(
                    f"the bound of {result.code} is left out, as its count reached weight "
                    f"{result.w_end} and no word: count its spectrum further, and give that",
                    stacklevel=3,
                )
            return
        rates = tangential_sphere_bound(result, self.grid)
        if result.complete:
            self._curve(rates, "bound", "tangential sphere bound", _BOUND, style)
        elif self._curve(rates, "bound", _ESTIMATE_NAME, _ESTIMATE, style):
            self._ends.append(result.w_end)

    def normal(self, length: int, dimension: int, style: Style) -> None:
        if dimension:
            rates = normal_approximation(length, dimension, self.grid)
            self._curve(rates, "normal", "normal approximation", _NORMAL, style)

    def finished(self) -> Axes:
        named = {line.get_label() for line in self._ax.lines}
        for name, style in self._key.items():
            if name == _ESTIMATE_NAME:
                ends = self._ends if len(set(self._ends)) > 1 else self._ends[:1]
                name += f" (w ≤ {', '.join(map(str, ends))})"
            if name not in named:
                self._ax.plot([], [], label=name, **style)
        self._ax.grid(True, which="minor", axis="y", alpha=0.1)
        return finish(self._ax, "$E_b/N_0$ (dB)", "frame error rate", loc="best", handlelength=2.8)

    def _key_colour(self, style: Style) -> Style:
        """How the legend shows a kind of curve: as it is drawn for one result, else in black."""
        return {"color": style["color"] if len(self.styles) == 1 else "black"}

    def _curve(self, rates: Floats, kind: str, name: str, line: Style, style: Style) -> bool:
        """Returns whether any of it is in the picture, and so is in the legend."""
        heights = np.where(rates > 0, rates, np.nan)
        self._ax.plot(self.grid, heights, gid=kind, zorder=1.8, **line, **style)
        if is_seen := bool(rates.max() >= self._ax.get_ylim()[0]):
            self._key[name] = line | self._key_colour(style)
        return is_seen


def _in_order(result: ErrorRates, is_drawn: Any) -> Any:
    """The indices of the points to draw, from left to right."""
    order = np.argsort(result.ebn0_db, kind="stable")
    return order[is_drawn[order]]
