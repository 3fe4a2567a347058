"""`polarspectrum estimate`."""

from ..._counts import estimate as estimating
from ..._support.messages import Argument, Option, worded
from ..._support.table import Table, code_keys
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.count import CountRun, count_options
from ..options.output import Output, output_options
from ..reporting import UsageError


@command(
    "estimate --length 256 --dimension 128 --conv 1011011 --w-end 24",
    "estimate --length 128 --dimension 64 --complete --threads 64 --format json",
)
@output_options
@code_options
@count_options(estimating.estimate, threads="Or a cluster's total. Default: all cores.")
def estimate(output: Output, codes: CodeOptions, run: CountRun) -> object:
    """Here --w-end has no default: give it, or --complete."""
    if not run.has_weight:
        raise UsageError(
            "Say what to estimate: ", Option("w_end", "WEIGHT"), " or ", Argument("complete"), "."
        )
    found = run(estimating.estimate, code := codes.build(), run.w_end)
    if output.format == "table":
        output.write(worded(estimating.summary_of(found)) + "\n")
        return vars(found)
    cells = ["" if value is None else str(value) for value in vars(found).values()]
    table = Table(list(vars(found)), [cells], [str(code)], keys=code_keys(code))
    return output.write_table(table, vars(found))
