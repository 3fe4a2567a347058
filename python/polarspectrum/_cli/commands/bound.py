"""`polarspectrum bound`."""

from decimal import Decimal
from typing import Any

import click

from ..._counts.result import Spectrum, heading
from ..._files.output import captions, stop_caveats
from ..._files.own_formats import result_document
from ..._rates.bounds import log_union_bound
from ..._support.messages import Argument, Message, Option, message_of
from ..._support.table import Table, code_keys
from ..groups import command
from ..options.building import code_of
from ..options.output import Output, output_options
from ..options.several import Several, several_options
from ..options.values import POINTS

ESTIMATE = "a truncated sum is an estimate, not a bound"
APPROXIMATION = "the normal approximation estimates the best code of a size, and is not a bound"


@command(
    "bound --length 128 --dimension 64 --conv 1011011 --w-end 20 --ebn0-db 2:0.5:5",
    "bound polar.json pac.json --w-end 20 --ebn0-db 3,4 --format csv",
    "bound --bch --length 64 --dimension 24 --complete --kind tangential-sphere --ebn0-db 0:4",
    "bound --length 128 --dimension 64 --kind normal",
)
@click.option(
    "--ebn0-db", type=POINTS, default="1:6", help="2,3,4 or START:STEP:STOP. Default: 1:1:6."
)
@click.option(
    "--kind",
    type=click.Choice(["union", "tangential-sphere", "normal"], case_sensitive=False),
    default="union",
    help="normal is the normal approximation, which needs no count. Default: union.",
)
@output_options
@several_options
def bound(several: Several, ebn0_db: list[float], kind: str, output: Output) -> object:
    """FILES are code files or saved results, and the code options add one more code. Without
    --complete the sum is truncated, and so an estimate.
    """
    alone = several.is_unnamed
    documents: list[dict[str, Any]]
    if kind == "normal":
        from ..._rates.normal import normal_approximation

        several.run.refuse_weight(Option("kind", kind))
        named = several.labelled(several.named)
        names, codes = [name for name, _ in named], [code_of(each) for _, each in named]
        sizes = [(code.length, code.dimension) for code in codes]
        columns = [list(map(Decimal, normal_approximation(*size, ebn0_db))) for size in sizes]
        documents = [{"is_estimate": True, "length": n, "dimension": k} for n, k in sizes]
        head, caveats = "approximation", [APPROXIMATION]
        above = [
            f"{'' if alone else name + ': '}length {n}, dimension {k}"
            for name, (n, k) in zip(names, sizes, strict=True)
        ]
    else:
        results, names = several.spectra()
        codes = list(map(code_of, results))
        columns = [_column(kind, *each, ebn0_db) for each in zip(results, names, strict=True)]
        documents = [
            {"is_estimate": not each.complete, "spectrum": result_document(each)}
            for each in results
        ]
        head, caveats = "bound", _caveats(results, [""] if alone else names)
        above = heading(results[0])[:2] if alone else captions(results, names)
        above += [] if kind == "union" else ["tangential sphere bound"]
    shared = {**({} if kind == "union" else {"kind": kind}), "ebn0_db": ebn0_db}
    documents = [
        {"label": name, **shared, "bound": list(map(float, column)), **rest}
        for name, column, rest in zip(names, columns, documents, strict=True)
    ]
    # Five digits, also past the range of floats.
    rows = [
        [f"{point:g}", *(f"{value:.4e}" if value else "0" for value in values)]
        for point, *values in zip(ebn0_db, *columns, strict=True)
    ]
    table = Table(
        ["ebn0_db", *([head] if alone else names)], rows, above, caveats, code_keys(*codes)
    )
    return output.write_table(table, documents if len(several.named) > 1 else documents[0])


def _caveats(results: list[Spectrum], names: list[str]) -> list[str]:
    ends = sorted({result.w_end for result in results if not result.complete})
    caveats = stop_caveats(results, names) + [ESTIMATE] * bool(ends)
    if len(ends) > 1:
        unlike = f"the sums end at weights {ends[0]} to {ends[-1]}: "
        caveats.append(Message(unlike, Argument("w_end"), " makes them alike"))
    return caveats


def _column(kind: str, result: Spectrum, name: str, ebn0_db: list[float]) -> list[Decimal]:
    from ..._rates.sphere import log_tangential_sphere_bound

    log_bound = log_union_bound if kind == "union" else log_tangential_sphere_bound
    try:
        return [Decimal(log).exp() for log in log_bound(result, ebn0_db)]
    except ValueError as error:
        raise ValueError(Message(name, ": ", message_of(error))) from None
