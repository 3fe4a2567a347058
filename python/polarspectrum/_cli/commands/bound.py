"""`polarspectrum bound`."""

import math
from decimal import Decimal

import click

from ..._counts.result import Spectrum, heading
from ..._files.output import captions, time_limit_caveats
from ..._files.own_formats import result_document
from ..._rates.bounds import log_union_bound
from ..._support.table import Table
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, output_options
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..options.several import file_arguments, spectra_of
from ..options.values import POINTS, Input

ESTIMATE = "a truncated sum is an estimate, not a bound"


@command(
    "bound --length 128 --dimension 64 --conv 1011011 --w-end 20 --ebn0-db 2:0.5:5",
    "bound polar.json pac.json --w-end 20 --ebn0-db 3,4 --format csv",
)
@file_arguments
@click.option(
    "--ebn0-db", type=POINTS, default="1:6", help="2,3,4 or START:STEP:STOP. Default: 1:1:6."
)
@extent_options
@output_options
@code_options
@run_options()
def bound(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    ebn0_db: list[float],
    extent: Extent,
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """The union bound on the ML frame error rate, for BPSK over AWGN.

    FILES are code files or saved results, and the code options add one more code. Without
    --complete the sum is truncated, and so an estimate.
    """
    results, names = spectra_of(files, labels, codes, extent, run)
    columns = [_column(each, name, ebn0_db) for each, name in zip(results, names, strict=True)]
    rows = [
        [f"{point:g}", *map(_scientific, values)]
        for point, *values in zip(ebn0_db, *columns, strict=True)
    ]
    alone = not files and not labels
    caveats = time_limit_caveats(results, [""] if alone else names)
    caveats += [] if all(result.complete for result in results) else [ESTIMATE]
    if len(ends := sorted({result.w_end for result in results if not result.complete})) > 1:
        caveats.append(f"the sums end at weights {ends[0]} to {ends[-1]}: --w-end makes them alike")
    heads = ["ebn0_db", *(["bound"] if alone else names)]
    above = heading(results[0])[:2] if alone else captions(results, names)
    documents = [
        {
            "label": name,
            "ebn0_db": ebn0_db,
            "bound": [number if math.isfinite(number) else None for number in map(float, column)],
            "is_estimate": not result.complete,
            "spectrum": result_document(result),
        }
        for name, result, column in zip(names, results, columns, strict=True)
    ]
    table = Table(heads, rows, above, caveats)
    output.write_table(table, documents if len(documents) > 1 else documents[0])


def _column(result: Spectrum, name: str, ebn0_db: list[float]) -> list[Decimal]:
    try:
        return [Decimal(log).exp() for log in log_union_bound(result, ebn0_db)]
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _scientific(value: Decimal) -> str:
    """Five digits, also past the range of floats."""
    return f"{value:.4e}" if value else "0"
