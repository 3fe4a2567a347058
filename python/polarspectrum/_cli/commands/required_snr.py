"""`polarspectrum required-snr`."""

from pathlib import Path

import click

from ..._files.rates_output import format_error_rates
from ..._rates import required
from ..._rates.required_result import RequiredSnr
from ..._rates.required_table import required_caveats
from ..groups import command
from ..options.keywords import KEYWORDS
from ..options.output import Output, label_option, output_options
from ..options.picture import picture_file
from ..options.run import Run, run_options
from ..options.sizes import Sizes, sizes_options
from ..options.sweep import Sweep
from ..reporting import warn


@command(
    "required-snr --code pac.json --list-size 32 --target-fer 1e-9",
    "required-snr --nr uci --length 432 --payload 20:10:310 --target-fer 1e-3 --plot snr.pdf",
    "required-snr --nr dci --length 108,216,432 --payload 40 --target-fer 1e-5 -o snr.csv",
    name="required-snr",
)
@sizes_options
@run_options(
    required.required_snr,
    target_fer="The frame error rate to reach, such as 1e-3.",
    time_limit="For all codes together: 90, 15m or 2h.",
    checkpoint=KEYWORDS["checkpoint"]
    | {"type": click.Path(), "help": "Save the run here, and continue it. For a sweep, a folder."},
)
@click.option("--plot", metavar="FILE", help="Also draw the results: a .png, .svg or .pdf file.")
@label_option
@output_options
def required_snr(
    plot: str | None, labels: list[str] | None, output: Output, codes: Sizes, run: Run
) -> object:
    """Lists or ranges of --length and --payload give a sweep, with a row for each size that has a
    code. The figures are estimates from rare-event sampling, with 95% intervals.
    """
    picture = None if plot is None else picture_file("plot", plot)
    built, checkpoint = codes.build(), run.given.get("checkpoint")
    if codes.is_sweep or (checkpoint and Path(checkpoint).is_dir()):
        results = Sweep(run, built, codes.seed).results()
    else:
        results = [run(required.required_snr, built[0], seed=codes.seed)]
    warn(*required_caveats(results, trust=False))
    whole = results if codes.is_sweep else results[0]
    output.write(format_error_rates(whole, output.format, labels=labels and labels * len(results)))
    if picture is not None:
        from ..._plots.required import plot_required_snr

        ax, save = picture
        plot_required_snr(results, labels=labels and _line_labels(labels[0], results), ax=ax)
        save()
    return whole


def _line_labels(label: str, results: list[RequiredSnr]) -> list[str]:
    """A picture of several payloads has a line for each length."""
    lengths = dict.fromkeys(each.code.length for each in results)
    if len(lengths) == 1 or len({each.code.dimension for each in results}) == 1:
        return [label]
    return [f"{label}, length {length}" for length in lengths]
