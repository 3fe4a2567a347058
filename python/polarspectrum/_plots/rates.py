"""The picture of a simulation, with the curves that explain it."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._channel import LIMIT_DB
from .._codes.code import Code
from .._counts.result import Spectrum
from .._rates.brief_spectrum import brief_spectrum
from .._rates.quadrature import Floats
from .._rates.rates_table import default_label
from .._rates.result import ErrorRates, listed_rates
from .._rates.sphere import tangential_sphere_bound
from .._support.arguments import about, checked_labels, positive_number
from .axes import (
    CURVES,
    MARKERS,
    YARDSTICKS,
    Snr,
    Style,
    checked_axes,
    checked_curves,
    checked_snr,
    rule_decades,
)
from .colours import colours_of
from .legend import add_key, false_alarm_remark, finish, plain_label
from .marks import Marks
from .points import OwnCurve, checked_points
from .yardsticks import DISTANCES, YARDSTICK, distances

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .points import Points

BOTH_BOUNDS = frozenset(("rcu", "meta-converse"))

# Wide and pale, so that it shows where the simulated curve lies on it.
_BOUND: Style = {"ls": "-", "lw": 4.5, "alpha": 0.3, "solid_capstyle": "butt"}
_ESTIMATE: Style = _BOUND | {"ls": (0, (2.5, 0.7))}
_GRID_POINTS = 49
_FLOOR_ROOM = 0.2  # the share of its decades that a picture adds to show a bound below its points


def plot_error_rates(
    results: ErrorRates | Iterable[ErrorRates],
    *,
    spectra: Spectrum | Iterable[Spectrum] = (),
    curves: Iterable[str] | None = None,
    points: Points | None = None,
    snr: str = "ebn0",
    target_fer: float | None = None,
    labels: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw simulated frame error rates with their 95% intervals, and the curves that explain them.

    A point with no errors is an arrow down from its upper limit. The legend gives each result's
    distance in dB from the RCU bound and the meta-converse, unless `curves` leaves out both. Needs
    matplotlib, which the `plot` extra installs.

    Args:
        results: One or several results of `simulate`.
        spectra: Spectra of any of their codes, for the bound. Each other code is counted for up
            to 3 seconds. If that finds no word, its bound is left out, with a warning.
        curves: Which to draw of "ml", the rate of ML errors, below which no decoder gets; "bound",
            the `tangential_sphere_bound`, dashed if it is an estimate; "rcu"; "meta-converse";
            and "normal", the `normal_approximation`. By default "ml" for one result, "bound" for
            one code or with `spectra`, and "rcu" and "meta-converse" for codes of one size.
        points: Your own curves: each label with its x and y values, in the units of the axes, as
            in `{"published": ([1, 2], [0.1, 0.01])}`.
        snr: "ebn0" or "esn0", the measure on the x axis.
        target_fer: The rate at which distances are given. By default the power of ten that most
            curves pass, as near to 1e-4 as can be.
        labels: One per result, shown as plain text. By default, its code and decoder.
        ax: The Axes to draw on. By default, those of a new figure.

    Returns:
        The Axes. Save the picture with `ax.figure.savefig(path)`.
    """
    listed, measure = listed_rates(results), checked_snr(snr)
    names = checked_labels(map(default_label, listed) if labels is None else labels, len(listed))
    known = _spectra_by_code(spectra, listed)
    wanted = usual_curves(listed, bool(known)) if curves is None else checked_curves(curves, CURVES)
    own = checked_points(points, is_log=True, is_rate=True)
    remarks = [""] * len(listed)
    if curves is None or wanted & BOTH_BOUNDS or target_fer is not None:
        remarks = distances(listed, checked_target(target_fer))
    title = DISTANCES if any(remarks) else ""
    remarks = [false_alarm_remark([each], listed) + remarks[at] for at, each in enumerate(listed)]
    picture = _Picture(checked_axes(ax), listed, measure, own)
    picture.simulated(names, remarks, "ml" in wanted)
    codes = [result.code for result in listed]
    if "bound" in wanted:
        for code in dict.fromkeys(codes):
            picture.bound(code, known.get(code) or spectrum_beside(listed, code))
    picture.fit_axes()
    for kind in (kind for kind in YARDSTICKS if kind in wanted):
        picture.yardstick(kind)
    return picture.finished(title)


def usual_curves(results: Sequence[ErrorRates], has_spectra: bool) -> set[str]:
    """Those that all results share, so that their number does not grow with the results."""
    codes = {result.code for result in results}
    curves = {"ml"} if len(results) == 1 else set()
    curves |= {"bound"} if len(codes) == 1 or has_spectra else set()
    return curves | BOTH_BOUNDS if len({(c.length, c.dimension) for c in codes}) == 1 else curves


def checked_target(target_fer: float | None) -> float | None:
    if target_fer is not None and positive_number("target_fer", target_fer) >= 1:
        raise ValueError(about("target_fer", f"must be below 1, not {target_fer}"))
    return None if target_fer is None else float(target_fer)


def spectrum_beside(results: list[ErrorRates], code: Code, **running: Any) -> Spectrum:
    """The brief count for the bound of `code` in the picture of `results`."""
    points = np.concatenate([result.ebn0_db for result in results])
    return brief_spectrum(code, _within_limits(_grid(points)[::4]), **running)


def _grid(points: Floats) -> Floats:
    low, high = points.min(), points.max()
    margin = 0.04 * (high - low) or 0.5
    return np.linspace(low - margin, high + margin, _GRID_POINTS)


def _within_limits(ebn0_db: Floats) -> Floats:
    return np.asarray(np.clip(ebn0_db, -LIMIT_DB, LIMIT_DB))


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
    """Colour says whose a curve is, the marker which result, and the line what it is."""

    def __init__(self, ax: Axes, results: list[ErrorRates], snr: Snr, own: list[OwnCurve]) -> None:
        snr.check_axis(ax.get_xlabel())
        self._ax, self._results, self._snr, self._own = ax, results, snr, own
        self._xs = [result.ebn0_db + self._shift(result.code) for result in results]
        self._grid = _grid(np.concatenate([*self._xs, *(curve.xs for curve in own)]))
        self._earlier = (ax.get_xlim(), ax.get_ylim()) if ax.lines else ((), ())
        self._is_first = not ax.lines
        codes = [result.code for result in results]
        self._colours = dict(zip(codes, colours_of(ax, codes), strict=True))
        self._marks = Marks(ax)
        self._bounds: list[tuple[Spectrum, Floats]] = []
        self._keys: dict[str, Style] = {}
        ax.set_yscale("log")

    def simulated(self, names: list[str], remarks: list[str], has_ml: bool) -> None:
        earlier = sum(line.get_gid() == "simulated" for line in self._ax.lines)
        for at, (result, x) in enumerate(zip(self._results, self._xs, strict=True)):
            marker = MARKERS[(earlier + at) % len(MARKERS)]
            style = {"color": self._colours[result.code], "marker": marker}
            label = plain_label(names[at], " (unfinished)" * result.stopped_early + remarks[at])
            self._marks.simulated(result, x, label, style)
            if has_ml:
                self._marks.ml(result, x, style)
        for curve in self._own:
            curve.draw(self._ax)

    def bound(self, code: Code, result: Spectrum) -> None:
        if result.d_min is None:
            if not result.complete:
                warnings.warn(
                    f"the bound of {code} is left out, as its count reached weight "
                    f"{result.w_end} and no word: count its spectrum further, and give that",
                    stacklevel=3,
                )
            return
        rates = tangential_sphere_bound(result, _within_limits(self._grid - self._shift(code)))
        self._draw(rates, "bound", _BOUND if result.complete else _ESTIMATE, self._colours[code])
        self._bounds.append((result, rates))

    def fit_axes(self) -> None:
        """To whole decades around the points. The other curves may leave the picture."""
        heights = [*self._marks.heights, *(y for curve in self._own for y in curve.ys)] or [1e-3, 1]
        low, high = math.log10(min(heights) / 2), math.log10(max(heights))
        floors = [math.log10(rates[-2]) for _, rates in self._bounds if rates[-2] > 0]
        low = min([low, *(each for each in floors if each > low - _FLOOR_ROOM * (high - low))])
        top = min(1.0, 10.0 ** math.ceil(high))
        top *= 1.5 if max(heights) > 0.8 * top else 1
        xs = [self._grid[0], self._grid[-1], *self._earlier[0]]
        ys = [10.0 ** math.floor(low), top, *self._earlier[1]]
        self._ax.set(xlim=(min(xs), max(xs)), ylim=(min(ys), max(ys)))
        rule_decades(self._ax)

    def yardstick(self, kind: str) -> None:
        """In black if all results share it, and else in the colour of its first code."""
        sizes: dict[tuple[int, int], str] = {}
        for code, colour in self._colours.items():
            sizes.setdefault((code.length, code.dimension), colour)
        yardstick = YARDSTICK[kind]
        for size, colour in sizes.items():
            if not size[1]:
                continue
            rates = yardstick.at(*size, self._snr, self._grid)
            name = f"{yardstick.name} for ({size[0]},{size[1]})"
            is_known = any(line.get_label() == name for line in self._ax.lines)
            is_shared = is_known or (len(sizes) == 1 and self._is_first)
            self._draw(rates, kind, yardstick.line, "black" if is_shared else colour)
            if self._is_seen(rates):
                self._keys[name if is_shared else yardstick.name] = yardstick.line

    def finished(self, title: str) -> Axes:
        seen = [result for result, rates in self._bounds if self._is_seen(rates)]
        keys = dict(self._marks.keys)
        if any(result.complete for result in seen):
            keys["tangential sphere bound"] = _BOUND
        if ends := [result.w_end for result in seen if not result.complete]:
            weights = ", ".join(map(str, ends if len(set(ends)) > 1 else ends[:1]))
            keys[f"tangential sphere estimate (w ≤ {weights})"] = _ESTIMATE
        # A kind of curve is shown as it is drawn for one code, and else in black.
        colour, *others = self._colours.values()
        for name, style in keys.items():
            add_key(self._ax, name, **style | {"color": "black" if others else colour})
        for name, style in self._keys.items():
            add_key(self._ax, name, color="black", **style)
        return finish(self._ax, self._snr.label, "frame error rate", title)

    def _shift(self, code: Code) -> float:
        return self._snr.above_ebn0(code.length, code.dimension)

    def _is_seen(self, rates: Floats) -> bool:
        low, high = self._ax.get_ylim()
        return bool(rates.max() >= low and rates.min() <= high)

    def _draw(self, rates: Floats, kind: str, line: Style, colour: str) -> None:
        heights = np.where(rates > 0, rates, np.nan)
        self._ax.plot(self._grid, heights, gid=kind, zorder=1.8, color=colour, **line)
