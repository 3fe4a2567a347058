"""`polarspectrum simulate`."""

import math

import click

from ..._files.rates_output import format_error_rates
from ..._rates import simulate as simulating
from ..._rates.rates_table import unfinished_caveats
from ..._support.messages import Option
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, label_option, output_options
from ..options.picture import picture_file
from ..options.run import Run, run_options
from ..reporting import UsageError, warn


@command(
    "simulate --nr uci --length 160 --payload 84 --list-size 8 --ebn0-db 1:0.5:4",
    "simulate --code pac.json --list-size 32 --ebn0-db 1:0.5:3 -o rates.json --plot rates.pdf",
    "simulate --code pac.json --ebn0-db 2:7 --precision 0.2",
    "simulate --code pac.json --ebn0-db 4,4.5 --frames 1e9 --checkpoint run.checkpoint",
)
@code_options
@run_options(simulating.simulate)
@click.option("--plot", metavar="FILE", help="Also draw the rates: a .png, .svg or .pdf file.")
@label_option
@output_options
def simulate(
    plot: str | None, labels: list[str] | None, output: Output, codes: CodeOptions, run: Run
) -> object:
    # The call cannot tell a number of errors that was given from its default.
    if "precision" in run.given and run.given.get("errors", math.inf) != math.inf:
        raise UsageError("give ", Option("errors"), " or ", Option("precision"), ", not both")
    picture = None if plot is None else picture_file("plot", plot)
    rates = run(simulating.simulate, codes.build(), seed=codes.seed)
    warn(*unfinished_caveats(rates))
    output.write(format_error_rates(rates, output.format, labels=labels))
    if picture is not None:
        from ..._plots.rates import plot_error_rates, spectrum_beside

        ax, save = picture
        counts = spectrum_beside([rates], rates.code, threads=run.given.get("threads"))
        snr = "esn0" if "esn0_db" in run.given else "ebn0"
        plot_error_rates(rates, spectra=counts, labels=labels, snr=snr, ax=ax)
        save()
    return rates
