"""`polarspectrum bound`."""

import math
from decimal import Decimal
from typing import Any

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum, heading
from ..._files.output import captions, time_limit_caveats
from ..._files.own_formats import result_document
from ..._rates.bounds import log_union_bound
from ..._support.messages import Argument, Message, Option, message_of
from ..._support.table import Table
from ..groups import command
from ..options.building import code_of
from ..options.code import CodeOptions, code_options
from ..options.output import Output, output_options
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..options.several import file_arguments, labelled, named_codes, spectra_of
from ..options.values import POINTS, Input
from ..reporting import UsageError

ESTIMATE = "a truncated sum is an estimate, not a bound"
APPROXIMATION = "the normal approximation estimates the best code of a size, and is not a bound"


@command(
    "bound --length 128 --dimension 64 --conv 1011011 --w-end 20 --ebn0-db 2:0.5:5",
    "bound polar.json pac.json --w-end 20 --ebn0-db 3,4 --format csv",
    "bound --bch --length 64 --dimension 24 --complete --kind tangential-sphere --ebn0-db 0:4",
    "bound --length 128 --dimension 64 --kind normal",
)
@file_arguments
@click.option(
    "--ebn0-db", type=POINTS, default="1:6", help="2,3,4 or START:STEP:STOP. Default: 1:1:6."
)
@click.option(
    "--kind",
    type=click.Choice(["union", "tangential-sphere", "normal"], case_sensitive=False),
    default="union",
    help="normal is the normal approximation, which needs no count. Default: union.",
)
@extent_options
@output_options
@code_options
@run_options()
def bound(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    ebn0_db: list[float],
    kind: str,
    extent: Extent,
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """A bound on the ML frame error rate, or the normal approximation, for BPSK over AWGN.

    FILES are code files or saved results, and the code options add one more code. Without
    --complete the sum is truncated, and so an estimate.
    """
    alone = not files and not labels
    if kind == "normal":
        if extent.is_given:
            raise UsageError(Option("kind", "normal"), " counts nothing, so it takes no weight.")
        named = named_codes(files, codes)
        built = [code_of(each) for _, each in named]
        table, documents = _approximations(built, labelled(named, labels), ebn0_db, alone)
    else:
        results, names = spectra_of(files, labels, codes, extent, run)
        table, documents = _bounds(kind, results, names, ebn0_db, alone)
    output.write_table(table, documents if len(documents) > 1 else documents[0])


def _bounds(
    kind: str, results: list[Spectrum], names: list[str], ebn0_db: list[float], alone: bool
) -> tuple[Table, list[dict[str, Any]]]:
    pairs = zip(results, names, strict=True)
    columns = [_column(kind, result, name, ebn0_db) for result, name in pairs]
    caveats = time_limit_caveats(results, [""] if alone else names)
    caveats += [] if all(result.complete for result in results) else [ESTIMATE]
    if len(ends := sorted({result.w_end for result in results if not result.complete})) > 1:
        unlike = f"the sums end at weights {ends[0]} to {ends[-1]}: "
        caveats.append(Message(unlike, Argument("w_end"), " makes them alike"))
    heads = ["ebn0_db", *(["bound"] if alone else names)]
    above = heading(results[0])[:2] if alone else captions(results, names)
    above += [] if kind == "union" else ["tangential sphere bound"]
    documents = [
        {
            "label": name,
            **({} if kind == "union" else {"kind": kind}),
            "ebn0_db": ebn0_db,
            "bound": [number if math.isfinite(number) else None for number in map(float, column)],
            "is_estimate": not result.complete,
            "spectrum": result_document(result),
        }
        for name, result, column in zip(names, results, columns, strict=True)
    ]
    return Table(heads, _rows(ebn0_db, columns), above, caveats), documents


def _approximations(
    codes: list[Code], names: list[str], ebn0_db: list[float], alone: bool
) -> tuple[Table, list[dict[str, Any]]]:
    from ..._rates.normal import normal_approximation

    documents: list[dict[str, Any]] = [
        {
            "label": name,
            "kind": "normal",
            "ebn0_db": ebn0_db,
            "bound": normal_approximation(code.length, code.dimension, ebn0_db).tolist(),
            "is_estimate": True,
            "length": code.length,
            "dimension": code.dimension,
        }
        for name, code in zip(names, codes, strict=True)
    ]
    above = [
        f"{'' if alone else name + ': '}length {code.length}, dimension {code.dimension}"
        for name, code in zip(names, codes, strict=True)
    ]
    rows = _rows(ebn0_db, [list(map(Decimal, each["bound"])) for each in documents])
    heads = ["ebn0_db", *(["approximation"] if alone else names)]
    return Table(heads, rows, above, [APPROXIMATION]), documents


def _rows(ebn0_db: list[float], columns: list[list[Decimal]]) -> list[list[str]]:
    return [
        [f"{point:g}", *map(_scientific, values)]
        for point, *values in zip(ebn0_db, *columns, strict=True)
    ]


def _column(kind: str, result: Spectrum, name: str, ebn0_db: list[float]) -> list[Decimal]:
    from ..._rates.sphere import log_tangential_sphere_bound

    log_bound = log_union_bound if kind == "union" else log_tangential_sphere_bound
    try:
        return [Decimal(log).exp() for log in log_bound(result, ebn0_db)]
    except ValueError as error:
        raise ValueError(Message(name, ": ", message_of(error))) from None


def _scientific(value: Decimal) -> str:
    """Five digits, also past the range of floats."""
    return f"{value:.4e}" if value else "0"
