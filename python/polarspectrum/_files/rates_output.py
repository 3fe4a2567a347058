"""Simulated error rates as a table, JSON, CSV or LaTeX."""

import math
from collections.abc import Iterable, Sequence

from .._rates.result import (
    HEADS,
    ErrorRates,
    decoder_of,
    default_label,
    listed_rates,
    rate_rows,
    rates_heading,
    rates_table,
    unfinished_caveats,
)
from .._support.arguments import checked_labels, choice
from .._support.messages import Message
from .._support.messages import listed as joined
from .._support.table import Table, code_keys
from .output import FORMATS
from .own_formats import json_text, rates_document

_CSV_HEADS = (*HEADS, "bit_errors", "is_finished")


def format_error_rates(
    results: ErrorRates | Iterable[ErrorRates],
    format: str = "table",
    *,
    labels: Sequence[str] | None = None,
) -> str:
    """Write one simulation, or several one below the other, as text that ends in a line break.

    Args:
        results: One or several results of `simulate`.
        format: "table", "json" (what `save` writes; a list for several), "csv" or "latex".
        labels: One per result, to start its rows. By default, its code and list size.

    A point with no errors shows its upper limit in a table and in LaTeX. CSV and JSON keep to
    numbers, and have that limit in `fer_high`. Every format names the unfinished points. A row of
    CSV ends with `code`, `length`, `dimension` and `list_size`, by which files can be joined.
    """
    format = choice("format", format, FORMATS)
    listed = listed_rates(results)
    if labels is None and isinstance(results, ErrorRates):
        return _alone(results, format)
    names = checked_labels(map(default_label, listed) if labels is None else labels, len(listed))
    pairs = list(zip(names, listed, strict=True))
    if format == "json":
        documents = [{"label": name, **rates_document(result)} for name, result in pairs]
        return json_text(documents[0] if isinstance(results, ErrorRates) else documents)
    heads, rows_of = (_CSV_HEADS, _numbers) if format == "csv" else (HEADS, rate_rows)
    return Table(
        ["label", *heads],
        [[name, *row] for name, result in pairs for row in rows_of(result)],
        [_caption(name, result) for name, result in pairs],
        [caveat for name, result in pairs for caveat in unfinished_caveats(result, name)],
        [keys for result in listed for keys in [_keys(result)] * len(result.ebn0_db)],
    ).written_as(format)


def _alone(result: ErrorRates, format: str) -> str:
    if format == "json":
        return json_text(rates_document(result))
    if format == "csv":
        caveats = unfinished_caveats(result)
        return Table(_CSV_HEADS, _numbers(result), (), caveats, _keys(result)).written_as("csv")
    return rates_table(result).written_as(format)


def _keys(result: ErrorRates) -> dict[str, str]:
    return code_keys(result.code, **decoder_of(result)._asdict())


def _caption(name: str, result: ErrorRates) -> str:
    code, *rest = rates_heading(result)
    decoder = joined(rest, "; ")
    return Message(f"{name}: " if name.startswith(code) else f"{name}: {code}; ", decoder)


def _numbers(result: ErrorRates) -> list[list[str]]:
    """Every digit, for programs."""
    columns = (getattr(result, head).tolist() for head in _CSV_HEADS)
    return [
        ["" if math.isnan(n) else str(int(n) if isinstance(n, bool) else n) for n in point]
        for point in zip(*columns, strict=True)
    ]
