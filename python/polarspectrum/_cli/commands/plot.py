"""`polarspectrum plot`."""

from typing import Any

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._files.output import format_spectrum
from ..._plots.axes import CURVES, SNRS, YARDSTICKS, Snr
from ..._plots.spectra import plot_bounds, plot_spectra
from ..._rates.required_result import RequiredSnr
from ..._rates.result import ErrorRates
from ..._support.messages import Argument, Message, Option
from ..groups import command
from ..options.building import code_of
from ..options.output import printed_if_lost
from ..options.picture import own_points, picture_file, points_option
from ..options.several import Named, Several, several_options
from ..options.values import POINTS, Input
from ..reporting import UsageError


@command(
    "plot polar.json pac.json --w-end 24 --output spectra.png",
    "plot polar.json pac.json --w-end 24 --ebn0-db 2:0.1:6 --output bounds.pdf",
    "plot polar-rates.json pac-rates.json --with bound --output rates.pdf",
    "plot pac-rates.json --points published.csv --snr esn0 --output rates.pdf",
)
@click.option("-o", "--output", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
@click.option(
    "--ebn0-db", type=POINTS, help="Draw the union bounds at START:STEP:STOP, not the spectra."
)
@click.option("--esn0-db", type=POINTS, help="Or at these values of Es/N0, for each sent bit.")
@click.option(
    "--with",
    "added",
    type=click.Choice(CURVES, case_sensitive=False),
    multiple=True,
    help="Add this curve. Union bounds take the last three.",
)
@click.option(
    "--without",
    type=click.Choice(CURVES, case_sensitive=False),
    multiple=True,
    help="Leave this curve out of a picture of simulations.",
)
@click.option(
    "--snr",
    type=click.Choice(SNRS, case_sensitive=False),
    help="The x axis of simulations, or the y axis of required SNRs. Default: ebn0.",
)
@click.option(
    "--target-fer",
    type=float,
    metavar="FER",
    help="Where the legend gives distances from the bounds. Default: near 1e-4.",
)
@points_option
@several_options
def plot(
    several: Several,
    output: str,
    ebn0_db: list[float] | None,
    esn0_db: list[float] | None,
    added: tuple[str, ...],
    without: tuple[str, ...],
    snr: str | None,
    target_fer: float | None,
    points: tuple[Input, ...],
) -> object:
    """FILES are code files or saved results, and the code options add one more code. Saved
    simulations give a picture of error rates, whose bounds come from any saved spectra among the
    FILES. Saved required SNRs are drawn against the payload, with a --label for each line.
    """
    ax, save = picture_file("output", output)
    if any(isinstance(each, RequiredSnr) for _, each in several.named):
        unfit_options = {"ebn0_db": ebn0_db, "esn0_db": esn0_db, "target_fer": target_fer}
        _refuse(" does not go with required SNRs.", **unfit_options)
        _draw_required(several, Snr(snr or Snr.EBN0), added, without, points, ax)
        save()
        return {"file": output}
    if simulations := [each for each in several.named if isinstance(each[1], ErrorRates)]:
        own_snr = " does not go with simulations, which have their own."
        _refuse(own_snr, ebn0_db=ebn0_db, esn0_db=esn0_db)
        if both := [curve for curve in added if curve in without]:
            raise UsageError(Option("with", both[0]), " goes against ", Option("without", both[0]))
        measure = Snr(snr or Snr.EBN0)
        own = own_points(points, measure.keyword, "fer")
        options = {"snr": measure.value, "target_fer": target_fer, "points": own, "ax": ax}
        results, names = _draw_rates(several, simulations, set(added), set(without), options)
    else:
        of_rates = " needs a saved simulation among the FILES."
        _refuse(of_rates, without=without or None, snr=snr, target_fer=target_fer)
        if unfit := [curve for curve in added if curve not in YARDSTICKS]:
            raise UsageError(Option("with", unfit[0]), of_rates)
        if ebn0_db is None and esn0_db is None:
            if added:
                raise UsageError(Option("with", added[0]), " needs ", Option("ebn0_db"))
            own = own_points(points, "weight", "count")
            results, names = _spectra(several)
            plot_spectra(results, points=own, labels=names, ax=ax)
        else:
            if ebn0_db is not None:
                _refuse(Message(" does not go with ", Argument("ebn0_db")), esn0_db=esn0_db)
            own = own_points(points, (Snr.EBN0 if esn0_db is None else Snr.ESN0).keyword, "fer")
            results, names = _spectra(several)
            plot_bounds(
                results, ebn0_db, esn0_db=esn0_db, curves=added, points=own, labels=names, ax=ax
            )
    with printed_if_lost(lambda: format_spectrum(results, labels=names) if results else ""):
        save()
    return {"file": output}


def _refuse(why: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise UsageError(Argument(name), why)


def _spectra(several: Several) -> tuple[list[Spectrum], list[str]]:
    results, names = several.spectra()
    for at, result in enumerate(results):
        if result.stopped_early:
            cause = "Ctrl-C" if result.interrupted else "time limit"
            names[at] += f" ({cause}: weights up to {result.w_end})"
    return results, names


def _draw_required(
    several: Several,
    snr: Snr,
    added: tuple[str, ...],
    without: tuple[str, ...],
    points: tuple[Input, ...],
    ax: Any,
) -> None:
    from ..._plots.required import plot_required_snr, size_on_axis

    results = []
    for name, each in several.named:
        if not isinstance(each, RequiredSnr):
            raise ValueError(f"{name} is no required SNR, so it cannot be drawn beside one")
        results.append(each)
    if several.run.has_weight:
        raise UsageError("A picture of required SNRs counts nothing, so it takes no weight.")
    chosen = {"rcu", "meta-converse", *added} - {*without}
    plot_required_snr(
        results,
        snr=snr.value,
        curves=chosen if added or without else None,
        points=own_points(points, size_on_axis(results), snr.keyword),
        labels=several.labels or None,
        ax=ax,
    )


def _draw_rates(
    several: Several,
    simulations: list[Named],
    added: set[str],
    without: set[str],
    options: dict[str, Any],
) -> tuple[list[Spectrum], list[str]]:
    """Returns the spectra of the bounds, and their names."""
    from ..._plots.rates import (
        BOTH_BOUNDS,
        checked_target,
        plot_error_rates,
        spectrum_beside,
        usual_curves,
    )
    from ..._plots.yardsticks import common_rate

    checked_target(options["target_fer"])  # before a long count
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
    has_spectra = any(isinstance(each, Spectrum) for _, each in sources.values())
    usual = usual_curves(results, has_spectra or several.run.has_weight)
    curves = (usual | added) - without
    if "bound" not in curves:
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
    if not without >= BOTH_BOUNDS and options["target_fer"] is None:
        options["target_fer"] = common_rate(results)  # so that the legend keeps its distances
    plot_error_rates(results, spectra=spectra, curves=curves, labels=labels, **options)
    return spectra, names
