"""Simulated error rates, or required SNRs, as a table, JSON, CSV or LaTeX."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from .._rates.rates_table import (
    HEADS,
    decoder_keys,
    default_label,
    detection_caveats,
    distrust_caveats,
    estimate_caveats,
    gap_heads,
    heads_for,
    rate_rows,
    rates_heading,
    rates_table,
    unfinished_caveats,
)
from .._rates.required_result import RequiredSnr
from .._rates.result import ErrorRates, listed_rates, sample_sizes
from .._support.arguments import checked_labels, choice
from .._support.messages import Message
from .._support.messages import listed as joined
from .._support.table import Table
from .output import FORMATS
from .own_formats import json_text
from .rates_format import rates_document
from .required_output import format_required

_CSV_HEADS = (
    *(*HEADS, "bit_errors", "is_finished", "esn0_db"),
    *("is_sampled", "is_trusted", "undetected_fer", "ml_fer", "list_fer", "runs", "sampled_frames"),
)


def format_error_rates(
    results: ErrorRates | RequiredSnr | Iterable[ErrorRates] | Iterable[RequiredSnr],
    format: str = "table",
    *,
    labels: Sequence[str] | None = None,
) -> str:
    """Write one simulation, or several one below the other, as text that ends in a line break.

    Args:
        results: One or several results of `simulate`. Or of `required_snr`, which get a row each.
        format: "table", "json" (what `save` writes; a list for several), "csv" or "latex".
        labels: One per result, to start its rows. By default, what tells the results apart.

    A point with no errors shows its upper limit in a table and in LaTeX. CSV and JSON keep to
    numbers, and have that limit in `fer_high`. Every format names the points that are unfinished
    or not trusted. Up to 200 points get their distances in dB from the RCU bound and the
    meta-converse. A row of CSV ends with `code`, `length`, `dimension`, `list_size` and
    `crc_paths`, by which files can be joined, and then the upper bound `false_alarm`.
    """
    format = choice("format", format, FORMATS)
    given: list[Any] = list(results) if isinstance(results, Iterable) else [results]
    if any(isinstance(each, RequiredSnr) for each in given):
        if others := [each for each in given if not isinstance(each, RequiredSnr)]:
            kind = type(others[0]).__name__
            raise TypeError(f"results must be of one kind, not RequiredSnr and {kind}")
        return format_required(
            results if isinstance(results, RequiredSnr) else given, format, labels
        )
    listed = listed_rates(given)
    if labels is None and isinstance(results, ErrorRates):
        return _alone(results, format)
    names = checked_labels(map(default_label, listed) if labels is None else labels, len(listed))
    pairs = list(zip(names, listed, strict=True))
    if format == "json":
        documents = [{"label": name, **rates_document(result)} for name, result in pairs]
        return json_text(documents[0] if isinstance(results, ErrorRates) else documents)
    heads, rows_of = (
        (_csv_heads(listed), _numbers) if format == "csv" else (heads_for(listed), rate_rows)
    )
    # CSV has columns for the false alarms and the sample size.
    kinds = () if format == "csv" else (detection_caveats, estimate_caveats)
    notes = [note for kind in kinds for name, result in pairs for note in kind(result, name)]
    return Table(
        ["label", *heads],
        [[name, *row] for name, result in pairs for row in rows_of(result, heads)],
        [_caption(name, result) for name, result in pairs],
        [*notes, *(caveat for name, result in pairs for caveat in _caveats(result, name))],
        [keys for result in listed for keys in [decoder_keys(result)] * len(result.ebn0_db)],
    ).written_as(format)


def _alone(result: ErrorRates, format: str) -> str:
    if format == "json":
        return json_text(rates_document(result))
    if format == "csv":
        heads = _csv_heads([result])
        return Table(
            heads, _numbers(result, heads), (), _caveats(result), decoder_keys(result)
        ).written_as("csv")
    return rates_table(result).written_as(format)


def _csv_heads(results: Sequence[ErrorRates]) -> list[str]:
    return [*_CSV_HEADS, *gap_heads(results)]


def _caveats(result: ErrorRates, name: str = "") -> list[str]:
    return [*unfinished_caveats(result, name), *distrust_caveats(result, name)]


def _caption(name: str, result: ErrorRates) -> str:
    code, *rest = rates_heading(result)
    decoder = joined(rest, "; ")
    return Message(f"{name}: " if name.startswith(code) else f"{name}: {code}; ", decoder)


def _numbers(result: ErrorRates, heads: Sequence[str]) -> list[list[str]]:
    """Every digit, for programs."""
    sizes = sample_sizes(result)
    columns = (sizes.get(head) or getattr(result, head).tolist() for head in heads)
    return [
        ["" if math.isnan(n) else str(int(n) if isinstance(n, bool) else n) for n in point]
        for point in zip(*columns, strict=True)
    ]
