"""`polarspectrum spectrum`."""

import click

from ..._files.output import format_spectrum
from ..._support.messages import Argument
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.count import CountRun, count_options
from ..options.output import Output, label_option, output_options
from ..reporting import UsageError


@command(
    "spectrum --length 640 --dimension 320 --shorten bit-reversal --conv 1011011 --w-end 24",
    "spectrum --nr uci --length 160 --dimension 84 --w-end 16 --format json",
    "spectrum --info-set 3,5,6,7 --mother-length 8 --complete",
    "spectrum --reliability order.pc --length 128 --dimension 64 --w-end 16",
    "spectrum --parity-check H.alist --w-end 12 --output table.tex",
    "spectrum --parity-check HX.alist --outside HZ.txt --time-limit 10 --lightest-word",
    "spectrum --code pac.json --w-end 16 --checkpoint run.checkpoint",
)
@click.option("--lightest-word", is_flag=True, help="Put a word of least weight below the table.")
@label_option
@output_options
@code_options
@count_options()
def spectrum(
    lightest_word: bool, labels: list[str] | None, output: Output, codes: CodeOptions, run: CountRun
) -> object:
    """Without --w-end or --complete, it finds the minimum distance and counts its words."""
    if lightest_word and output.format != "table" and (output.format != "json" or run.has_weight):
        advice = " goes with a table. The JSON of a minimum distance always has the word."
        raise UsageError(Argument("lightest_word"), advice)
    result = run.count(codes.build())
    text = format_spectrum(result, output.format, labels=labels)
    if (work := result.work) and output.format == "table":
        text += (
            f"list method: {work.cosets} cosets, at most {max(work.list_sizes, default=0)} "
            f"in one stage, {work.operations} operations\n"
        )
    if lightest_word and output.format == "table" and (word := result.lightest_word) is not None:
        text += f"lightest word: {''.join(map(str, word))}\n"
    output.write(text)
    return result
