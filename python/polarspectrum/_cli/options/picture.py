"""Where a command's picture goes."""

import io
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from ..._support.arguments import about
from ..._support.atomic import write_atomically
from ..groups import flag
from .output import check_writable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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
    figure = Figure(layout="constrained")  # without pyplot, which would look for a display

    def save() -> None:
        picture = io.BytesIO()
        figure.savefig(picture, format=path.suffix[1:].lower(), dpi=DOTS_PER_INCH)
        write_atomically(path, picture.getvalue())
        click.echo(f"Saved {path}.", err=True)

    return figure.add_subplot(), save
