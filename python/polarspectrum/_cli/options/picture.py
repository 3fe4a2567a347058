"""Where a command's picture goes, and the user's own points in it."""

import io
import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import click

from ..._files.input.source import Source
from ..._plots.axes import only_axes
from ..._support.arguments import about
from ..._support.atomic import write_atomically
from ..groups import flag
from .output import check_writable
from .values import FILE, Input

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..._files.readers.points import Curves

SUFFIXES = (".png", ".svg", ".pdf")
DOTS_PER_INCH = 200


def picture_file(keyword: str, name: str) -> tuple["Axes", Callable[[], None]]:
    """Axes to draw on, and the call that saves them. Ask first, so that no long run is in vain."""
    path = check_writable(name, flag(keyword))
    if path.suffix.lower() not in SUFFIXES:
        raise ValueError(about(keyword, f"{name} must end in one of {', '.join(SUFFIXES)}"))
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("plots need matplotlib: pip install 'polarspectrum[plot]'") from None
    figure = Figure()  # without pyplot, which would look for a display

    def save() -> None:
        picture = io.BytesIO()
        figure.savefig(picture, format=path.suffix[1:].lower(), dpi=DOTS_PER_INCH)
        write_atomically(path, picture.getvalue())
        click.echo(f"Saved {path}.", err=True)

    return only_axes(figure), save


def own_points(files: Sequence[Input], x: str, y: str) -> "Curves":
    """The curves of `points_option`, from the columns `x` and `y`. Ask first, as for the file."""
    from ..._files.readers.points import read_points

    curves: Curves = {}
    for file in files:
        if file.variable is not None:
            raise ValueError(about("points", f"takes a whole file, not its part {file.variable}"))
        for name, curve in read_points(Source(file.path), x, y).items():
            curves[f"{name} ({os.fspath(file.path)})" if name in curves else name] = curve
    return curves


points_option = click.option(
    "--points",
    type=FILE,
    multiple=True,
    help="Also draw your own points: a CSV file with columns such as ebn0_db, fer and label.",
)
