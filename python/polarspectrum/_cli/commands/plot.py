"""`polarspectrum plot`."""

from typing import TYPE_CHECKING

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._files.output import format_spectrum
from ..._plots.axes import CURVES
from ..._plots.spectra import plot_bounds, plot_spectra
from ..._rates.result import ErrorRates
from ..._support.messages import Argument, Option
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import printed_if_lost
from ..options.picture import picture_file
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..options.several import Named, counted, file_arguments, labelled, named_codes
from ..options.values import POINTS, Input
from ..reporting import UsageError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@command(
    "plot polar.json pac.json --w-end 24 --output spectra.png",
    "plot polar.json pac.json --w-end 24 --ebn0-db 2:0.1:6 --output bounds.pdf",
    "plot polar-rates.json pac-rates.json --without ml --output rates.pdf",
)
@file_arguments
@click.option("-o", "--output", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
@click.option(
    "--ebn0-db", type=POINTS, help="Draw the union bounds at START:STEP:STOP, not the spectra."
)
@click.option(
    "--without",
    type=click.Choice(CURVES, case_sensitive=False),
    multiple=True,
    help="Leave this curve out of a picture of simulations.",
)
@extent_options
@code_options
@run_options()
def plot(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    output: str,
    ebn0_db: list[float] | None,
    without: tuple[str, ...],
    extent: Extent,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """Draw spectra, their union bounds, or simulated error rates into a picture file.

    FILES are code files or saved results, and the code options add one more code. Saved simulations
    give a picture of error rates, whose bounds come from any saved spectra among the FILES.
    """
    ax, save = picture_file("output", output)
    named = named_codes(files, codes)
    if any(isinstance(each, ErrorRates) for _, each in named):
        if ebn0_db is not None:
            raise UsageError(
                Argument("ebn0_db"), " does not go with simulations, which have their own."
            )
        results, names = _draw_rates(ax, named, labels, without, extent, run)
    elif without:
        raise UsageError(Argument("without"), " needs a saved simulation among the FILES.")
    else:
        names = labelled(named, labels)
        results = counted([each for _, each in named], extent, run)
        names = [
            f"{name} (time limit: weights up to {result.w_end})"
            if result.requested_w_end > result.w_end
            else name
            for name, result in zip(names, results, strict=True)
        ]
        if ebn0_db is None:
            plot_spectra(results, labels=names, ax=ax)
        else:
            plot_bounds(results, ebn0_db, labels=names, ax=ax)
    with printed_if_lost(lambda: format_spectrum(results, labels=names) if results else ""):
        save()


def _draw_rates(
    ax: "Axes",
    named: list[Named],
    labels: tuple[str, ...],
    without: tuple[str, ...],
    extent: Extent,
    run: RunOptions,
) -> tuple[list[Spectrum], list[str]]:
    """Returns the spectra of the bounds, and their names."""
    from ..._plots.rates import plot_error_rates, spectrum_beside

    simulations = [(name, each) for name, each in named if isinstance(each, ErrorRates)]
    names = labelled(simulations, labels)
    sources: dict[Code, Named] = {each.code: (name, each) for name, each in simulations}
    for name, each in named:
        if isinstance(each, Spectrum) and each.code in sources:
            sources[each.code] = name, each
        elif not isinstance(each, ErrorRates):
            raise ValueError(f"{name} is neither a simulation nor the spectrum of a simulated code")
    results = [each for _, each in simulations]
    spectra = []
    if "bound" in without:
        if extent.is_given:
            raise UsageError(Option("without", "bound"), " counts nothing, so it takes no weight.")
    elif extent.is_given:
        spectra = counted([each for _, each in sources.values()], extent, run)
    else:
        running = {name: run.given[name] for name in ("threads", "time_limit") if name in run.given}
        spectra = [
            each if isinstance(each, Spectrum) else spectrum_beside(results, code, **running)
            for code, (_, each) in sources.items()
        ]
    curves = [curve for curve in CURVES if curve not in without]
    plot_error_rates(results, spectra=spectra, curves=curves, labels=names, ax=ax)
    return spectra, [name for name, _ in sources.values()]
