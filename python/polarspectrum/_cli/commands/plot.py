"""`polarspectrum plot`."""

import io

import click

from ..._plots import plot_bounds, plot_spectra
from ..._support.atomic import write_atomically
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import check_writable
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..options.several import file_arguments, spectra_of
from ..options.values import POINTS, Input

SUFFIXES = (".png", ".svg", ".pdf")
DOTS_PER_INCH = 200


@command(
    "plot polar.json pac.json --w-end 24 --output spectra.png",
    "plot polar.json pac.json --w-end 24 --ebn0-db 2:0.1:6 --output bounds.pdf",
)
@file_arguments
@click.option("-o", "--output", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
@click.option(
    "--ebn0-db", type=POINTS, help="Draw the union bounds at START:STEP:STOP, not the spectra."
)
@extent_options
@code_options
@run_options()
def plot(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    output: str,
    ebn0_db: list[float] | None,
    extent: Extent,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """Draw spectra, or their union bounds, into a picture file.

    FILES are code files or saved results, and the code options add one more code.
    """
    path = check_writable(output)
    if path.suffix.lower() not in SUFFIXES:
        raise ValueError(f"--output {output} must end in one of {', '.join(SUFFIXES)}")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("plots need matplotlib: pip install 'polarspectrum[plot]'") from None
    results, names = spectra_of(files, labels, codes, extent, run)
    names = [
        f"{name} (time limit: weights up to {result.w_end})"
        if result.requested_w_end > result.w_end
        else name
        for name, result in zip(names, results, strict=True)
    ]
    figure = Figure(layout="constrained")  # without pyplot, which would look for a display
    if ebn0_db is None:
        plot_spectra(results, labels=names, ax=figure.add_subplot())
    else:
        plot_bounds(results, ebn0_db, labels=names, ax=figure.add_subplot())
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower(), dpi=DOTS_PER_INCH)
    write_atomically(path, picture.getvalue())
    click.echo(f"Saved {path}.", err=True)
