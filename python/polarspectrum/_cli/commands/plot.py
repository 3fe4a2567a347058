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
from ..options.building import code_of
from ..options.output import printed_if_lost
from ..options.picture import picture_file
from ..options.several import Named, Several, several_options
from ..options.values import POINTS
from ..reporting import UsageError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@command(
    "plot polar.json pac.json --w-end 24 --output spectra.png",
    "plot polar.json pac.json --w-end 24 --ebn0-db 2:0.1:6 --output bounds.pdf",
    "plot polar-rates.json pac-rates.json --without ml --output rates.pdf",
)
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
@several_options
def plot(
    several: Several, output: str, ebn0_db: list[float] | None, without: tuple[str, ...]
) -> object:
    """FILES are code files or saved results, and the code options add one more code. Saved
    simulations give a picture of error rates, whose bounds come from any saved spectra among the
    FILES.
    """
    ax, save = picture_file("output", output)
    if simulations := [each for each in several.named if isinstance(each[1], ErrorRates)]:
        if ebn0_db is not None:
            raise UsageError(
                Argument("ebn0_db"), " does not go with simulations, which have their own."
            )
        results, names = _draw_rates(ax, several, simulations, without)
    elif without:
        raise UsageError(Argument("without"), " needs a saved simulation among the FILES.")
    else:
        results, names = several.spectra()
        for at, result in enumerate(results):
            if result.stopped_early:
                cause = "Ctrl-C" if result.interrupted else "time limit"
                names[at] += f" ({cause}: weights up to {result.w_end})"
        if ebn0_db is None:
            plot_spectra(results, labels=names, ax=ax)
        else:
            plot_bounds(results, ebn0_db, labels=names, ax=ax)
    with printed_if_lost(lambda: format_spectrum(results, labels=names) if results else ""):
        save()
    return {"file": output}


def _draw_rates(
    ax: "Axes", several: Several, simulations: list[Named], without: tuple[str, ...]
) -> tuple[list[Spectrum], list[str]]:
    """Returns the spectra of the bounds, and their names."""
    from ..._plots.rates import plot_error_rates, spectrum_beside

    labels = [name for name, _ in several.labelled(simulations)]
    results = [each for _, each in simulations if isinstance(each, ErrorRates)]
    sources: dict[Code, Named] = {code_of(each): (name, each) for name, each in simulations}
    for name, each in several.named:
        if isinstance(each, Spectrum) and each.code in sources:
            sources[each.code] = name, each
        elif not isinstance(each, ErrorRates):
            raise ValueError(f"{name} is neither a simulation nor the spectrum of a simulated code")
    spectra: list[Spectrum] = []
    names = [name for name, _ in sources.values()]
    if "bound" in without:
        several.run.refuse_weight(Option("without", "bound"))
    elif several.run.has_weight:
        spectra, names = several.spectra(list(sources.values()))
    else:
        given = several.run.given
        running = {name: given[name] for name in ("threads", "time_limit") if name in given}
        spectra = [
            each if isinstance(each, Spectrum) else spectrum_beside(results, code, **running)
            for code, (_, each) in sources.items()
        ]
    curves = [curve for curve in CURVES if curve not in without]
    plot_error_rates(results, spectra=spectra, curves=curves, labels=labels, ax=ax)
    return spectra, names
