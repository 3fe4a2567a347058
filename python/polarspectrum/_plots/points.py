"""A user's own points, such as a published curve."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .._support.arguments import about, entries, finite_number, ordered, shown
from .._support.messages import Message
from .axes import Style
from .legend import plain_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    Points = Mapping[str, tuple[ArrayLike, ArrayLike]]

_MOST_POINTS = 1 << 18
_MARKERS = "x+1234"  # of strokes, which no result of ours has
_GREYS = ("0.25", "0.5")


class OwnCurve(NamedTuple):
    name: str
    xs: list[float]  # rising
    ys: list[float]

    def style(self, ax: Axes) -> Style:
        """As the next of its kind on these Axes."""
        at = sum(line.get_gid() == "points" for line in ax.lines)
        look = {"marker": _MARKERS[at % len(_MARKERS)], "color": _GREYS[at % len(_GREYS)]}
        return look | {"gid": "points", "lw": 0.8, "ms": 7, "mew": 1.2, "zorder": 3.5}

    def draw(self, ax: Axes) -> None:
        ax.plot(self.xs, self.ys, label=plain_label(self.name), **self.style(ax))


def checked_points(points: Points | None, *, is_log: bool, is_rate: bool = False) -> list[OwnCurve]:
    if points is None:
        return []
    if not isinstance(points, Mapping):
        form = 'must map each label to its x and y values, as in {"theirs": ([1, 2], [0.1, 0.01])}'
        raise TypeError(about("points", form, f", not {shown(points)}"))
    curves = []
    for name, pair in points.items():
        subject = about("points", f"for {shown(name)}")
        sides = entries(subject, ordered(subject, pair), _MOST_POINTS)
        if len(sides) != 2:
            raise ValueError(about(subject, f"must be two lists, x and y, not {len(sides)} items"))
        xs = _numbers(Message("x of ", subject), sides[0])
        ys = _numbers(Message("y of ", subject), sides[1])
        if len(xs) != len(ys) or not xs:
            raise ValueError(about(subject, f"has {len(xs)} x and {len(ys)} y values"))
        if is_log and min(ys) <= 0:
            raise ValueError(about(subject, f"has y = {min(ys):g}, but the axis is logarithmic"))
        if is_rate and max(ys) > 1:
            raise ValueError(about(subject, f"has y = {max(ys):g}, but no error rate is above 1"))
        order = sorted(range(len(xs)), key=xs.__getitem__)
        curves.append(OwnCurve(str(name), [xs[at] for at in order], [ys[at] for at in order]))
    return curves


def _numbers(name: Message, values: object) -> list[float]:
    each = Message("each ", name)
    return [
        finite_number(each, value) for value in entries(name, ordered(name, values), _MOST_POINTS)
    ]
