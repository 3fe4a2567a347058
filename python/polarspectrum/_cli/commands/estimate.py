"""`polarspectrum estimate`."""

import math

import click

from ..._counts import estimate as estimating
from ..._files.own_formats import json_text
from ..._support.messages import Argument, Option, worded
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..reporting import UsageError


@command(
    "estimate --length 256 --dimension 128 --conv 1011011 --w-end 24",
    "estimate --length 128 --dimension 64 --complete --threads 64 --format json",
)
@extent_options
@click.option("--format", type=click.Choice(["table", "json"]), help="Default: one line of text.")
@code_options
@run_options("method", "threads")
def estimate(extent: Extent, format: str | None, codes: CodeOptions, run: RunOptions) -> None:
    """Estimate how long a count would take.

    Here --w-end has no default: give it, or --complete. Give a cluster's total as --threads
    to plan for the cluster.
    """
    if not extent.is_given:
        raise UsageError(
            "Say what to estimate: ", Option("w_end", "WEIGHT"), " or ", Argument("complete"), "."
        )
    found = estimating.estimate(codes.build(), extent.w_end, **run.given)
    if format == "json":
        seconds = found.seconds if math.isfinite(found.seconds) else None
        click.echo(json_text({**vars(found), "seconds": seconds}), nl=False)
    else:
        click.echo(worded(estimating.summary_of(found)))
