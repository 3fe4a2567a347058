"""`polarspectrum bound`."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

import click

from ..._channel import Channel, given_ebn0
from ..._codes.code import Code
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
FROM_SPECTRUM = ("union", "tangential-sphere")
FROM_SIZE = ("rcu", "integrated-rcu", "meta-converse", "normal")

_DEFAULT_EBN0_DB = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]


class _Points(NamedTuple):
    """The points of one code, by both measures."""

    ebn0_db: list[float]
    esn0_db: list[float]


@command(
    "bound --length 128 --dimension 64 --conv 1011011 --w-end 20 --ebn0-db 2:0.5:5",
    "bound polar.json pac.json --w-end 20 --ebn0-db 3,4 --format csv",
    "bound --bch --length 64 --dimension 24 --complete --kind tangential-sphere --ebn0-db 0:4",
    "bound --length 128 --dimension 64 --kind rcu --esn0-db -2:0.5:1",
)
@click.option("--ebn0-db", type=POINTS, help="2,3,4 or START:STEP:STOP. Default: 1:1:6.")
@click.option("--esn0-db", type=POINTS, help="Or Es/N0, for each sent bit.")
@click.option(
    "--kind",
    type=click.Choice([*FROM_SPECTRUM, *FROM_SIZE], case_sensitive=False),
    default="union",
    help="The last four are for the best code of this size, and need no count. Default: union.",
)
@output_options
@several_options
def bound(
    several: Several,
    ebn0_db: list[float] | None,
    esn0_db: list[float] | None,
    kind: str,
    output: Output,
) -> object:
    """FILES are code files or saved results, and the code options add one more code. Without
    --complete the sum is truncated, and so an estimate.
    """
    alone = several.is_unnamed
    if ebn0_db is None and esn0_db is None:
        ebn0_db = _DEFAULT_EBN0_DB
    codes = [code_of(each) for _, each in several.named]
    points_of = {code: _points(code, ebn0_db, esn0_db) for code in codes}  # before a long count
    documents: list[dict[str, Any]]
    if kind in FROM_SIZE:
        several.run.refuse_weight(Option("kind", kind))
        names = [name for name, _ in several.labelled(several.named)]
        columns, title = _of_sizes(kind, codes, points_of)
        documents = [
            {
                "is_estimate": kind in ("normal", "rcu"),
                "length": code.length,
                "dimension": code.dimension,
            }
            for code in codes
        ]
        above = [
            f"{'' if alone else name + ': '}length {code.length}, dimension {code.dimension}"
            for name, code in zip(names, codes, strict=True)
        ]
        above += title
        head, caveats = ("approximation", [APPROXIMATION]) if kind == "normal" else ("bound", [])
    else:
        results, names = several.spectra()
        codes = list(map(code_of, results))
        columns = [
            _column(kind, result, name, points_of[code].ebn0_db)
            for result, name, code in zip(results, names, codes, strict=True)
        ]
        documents = [
            {"is_estimate": not each.complete, "spectrum": result_document(each)}
            for each in results
        ]
        head, caveats = "bound", _caveats(results, [""] if alone else names)
        above = heading(results[0])[:2] if alone else captions(results, names)
        above += [] if kind == "union" else ["tangential sphere bound"]
    points = [points_of[code] for code in codes]
    shared = {} if kind == "union" else {"kind": kind}
    documents = [
        {"label": name, **shared, **at._asdict(), "bound": list(map(float, column)), **rest}
        for name, at, column, rest in zip(names, points, columns, documents, strict=True)
    ]
    measures = _Points._fields if esn0_db is None else _Points._fields[::-1]
    heads, rows, keys = _cells(measures, points, [head] if alone else names, columns, output)
    table = Table(heads, rows, above, caveats, [code_keys(*codes) | each for each in keys])
    return output.write_table(table, documents if len(several.named) > 1 else documents[0])


def _points(code: Code, ebn0_db: list[float] | None, esn0_db: list[float] | None) -> _Points:
    size = max(code.length, 1), code.dimension
    points = given_ebn0(*size, ebn0_db, esn0_db).tolist()
    return _Points(points, esn0_db or [Channel(*size, point).esn0_db for point in points])


def _cells(
    measures: tuple[str, ...],
    points: list[_Points],
    names: list[str],
    columns: list[list[Decimal]],
    output: Output,
) -> tuple[list[str], list[list[str]], list[dict[str, str]]]:
    """Heads, rows and CSV's keys. The other measure comes last, if the codes agree on it."""
    given, other = measures
    # Five digits, also past the range of floats.
    rows = [
        [f"{point:g}", *(f"{value:.4e}" if value else "0" for value in values)]
        for point, *values in zip(getattr(points[0], given), *columns, strict=True)
    ]
    if any(each != points[0] for each in points):
        return [given, *names], rows, [{} for _ in rows]
    cells = [f"{point:.2f}" for point in getattr(points[0], other)]
    if output.format == "csv":  # after the columns that scripts know
        return [given, *names], rows, [{other: cell} for cell in cells]
    rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    return [given, *names, other], rows, [{} for _ in rows]


def _of_sizes(
    kind: str, codes: list[Code], points_of: dict[Code, _Points]
) -> tuple[list[list[Decimal]], list[str]]:
    """The columns, and a caption for a bound."""
    from ..._rates.finite_length import meta_converse, rcu_bound
    from ..._rates.normal import normal_approximation

    kinds: dict[str, tuple[Callable[..., Any], list[str]]] = {
        "rcu": (
            rcu_bound,
            ["RCU bound, as papers estimate it: some code of this size does as well"],
        ),
        "integrated-rcu": (
            partial(rcu_bound, integrated=True),
            ["RCU bound: some code of this size does as well"],
        ),
        "meta-converse": (meta_converse, ["meta-converse: no code of this size does better"]),
        "normal": (normal_approximation, []),
    }
    rates, title = kinds[kind]
    columns = [rates(code.length, code.dimension, points_of[code].ebn0_db) for code in codes]
    return [list(map(Decimal, column)) for column in columns], title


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
