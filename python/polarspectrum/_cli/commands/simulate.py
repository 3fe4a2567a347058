"""`polarspectrum simulate`."""

from concurrent.futures import BrokenExecutor

import click

from ..._files.rates_output import format_error_rates
from ..._rates.result import ErrorRates, unfinished_caveats
from ..._rates.simulate import checked_simulation, run_simulation
from ..._run.options import Options
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, label_option, output_options
from ..options.picture import picture_file
from ..options.run import RunOptions, run_options
from ..options.values import LIMIT, POINTS
from ..reporting import warn


@command(
    "simulate --nr uci --length 160 --payload 84 --list-size 8 --ebn0-db 1:0.5:4",
    "simulate --code pac.json --list-size 32 --ebn0-db 1:0.5:3 -o rates.json --plot rates.pdf",
    "simulate --code pac.json --ebn0-db 4,4.5 --frames 1e9 --checkpoint run.checkpoint",
)
@click.option("--ebn0-db", type=POINTS, required=True, help="2,3,4 or START:STEP:STOP.")
@click.option("--list-size", type=int, default=8, metavar="L", help="1 is SC decoding. Default: 8.")
@click.option(
    "--errors", type=LIMIT, default="100", help="Frame errors that end a point. Default: 100."
)
@click.option("--frames", type=LIMIT, help="Frames that end it, such as 1e8. Default: inf.")
@click.option("--plot", metavar="FILE", help="Also draw the rates: a .png, .svg or .pdf file.")
@label_option
@output_options
@code_options
@run_options("threads", "time_limit", "checkpoint", "scheduler", "progress")
def simulate(
    ebn0_db: list[float],
    list_size: int,
    errors: int | None,
    frames: int | None,
    plot: str | None,
    labels: list[str] | None,
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> ErrorRates:
    """Simulate the error rates of min-sum list decoding, for BPSK over AWGN.

    After Ctrl-C, SIGTERM or --time-limit it writes the figures so far, and names unfinished points.
    """
    picture = None if plot is None else picture_file("plot", plot)
    code, seed = codes.build(), codes.given.get("seed", 0)
    with run.keywords() as keywords:
        options = Options(**keywords)
        simulation = checked_simulation(code, ebn0_db, list_size, errors, frames, seed, options)
        try:
            run_simulation(simulation)
        except (KeyboardInterrupt, OSError, BrokenExecutor):  # such as a checkpoint's full disk
            if simulation.has_results():
                output.write(format_error_rates(simulation.result(), output.format, labels=labels))
            raise
        rates = simulation.result()
        for caveat in unfinished_caveats(rates):
            warn(caveat)
        text = format_error_rates(rates, output.format, labels=labels)
        (output.write_saved if output.format == "json" else output.write)(text)
    if picture is not None:
        from ..._plots.rates import plot_error_rates, spectrum_beside

        ax, save = picture
        counts = spectrum_beside([rates], code, threads=run.given.get("threads"))
        plot_error_rates(rates, spectra=counts, labels=labels, ax=ax)
        save()
    return rates
