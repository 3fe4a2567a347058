"""Results as a table, JSON, CSV or LaTeX."""

from collections.abc import Iterable, Sequence
from typing import Any

from .._counts.result import (
    Spectrum,
    count_rows,
    decimal_text,
    heading,
    name_of,
    range_in_words,
    subcode_in_words,
    why_stopped,
)
from .._support.arguments import checked_labels, choice
from .._support.table import Table, code_keys
from .own_formats import json_text, result_document

FORMATS = ("table", "json", "csv", "latex")


def format_spectrum(
    results: Spectrum | Iterable[Spectrum],
    format: str = "table",
    *,
    labels: Sequence[str] | None = None,
) -> str:
    """Write one result, or several side by side, as text that ends in a line break.

    Args:
        results: One or several results of `spectrum`.
        format: "table", "json" (what `save` writes; a list for several), "csv" or "latex".
        labels: One per result, to head its column. By default, what each code is.

    A result that `stopped_early`, or is `outside` a subcode, says so in every format. A weight
    above a result's `w_end` is not zero but unknown: "?" in a table, empty in CSV and a dash in
    LaTeX. A row of CSV ends with `code`, `length` and `dimension`; for several codes that differ,
    with each, as in "64 | 128".
    """
    format = choice("format", format, FORMATS)
    listed = list(results) if isinstance(results, Iterable) else [results]
    for result in listed:
        if not isinstance(result, Spectrum):
            raise TypeError(f"results must be what spectrum() returns, not {type(result).__name__}")
    if not listed:
        raise ValueError("results is empty: there is nothing to format")
    if labels is None and isinstance(results, Spectrum):
        return _alone(results, format)
    if labels is None:
        labels = list(map(name_of, listed))
    names = checked_labels(labels, len(listed))
    if format == "json":
        documents = labelled_documents(listed, names)
        return json_text(documents[0] if isinstance(results, Spectrum) else documents)
    return _side_by_side(listed, names).written_as(format)


def labelled_documents(results: Sequence[Spectrum], names: Sequence[str]) -> list[dict[str, Any]]:
    pairs = zip(names, results, strict=True)
    return [{"label": name, **result_document(result)} for name, result in pairs]


def stop_caveats(results: Sequence[Spectrum], names: Sequence[str] = ("",)) -> list[str]:
    return [
        f"{name and name + ': '}{why_stopped(result)}, exact up to weight {result.w_end} only"
        + (f"; {proved}" if (proved := range_in_words(result)) else "")
        for name, result in zip(names, results, strict=True)
        if result.stopped_early
    ]


def _caveats(results: Sequence[Spectrum], names: Sequence[str] = ("",)) -> list[str]:
    return stop_caveats(results, names) + [
        f"{name and name + ': '}only the words {subcode_in_words(result)}"
        for name, result in zip(names, results, strict=True)
        if result.outside and name != name_of(result)
    ]


def captions(results: Sequence[Spectrum], names: Sequence[str]) -> list[str]:
    """What each column is, and how far it is counted."""
    return [
        f"{name}: " + "; ".join(line for line in heading(result)[:2] if line != name)
        for name, result in zip(names, results, strict=True)
    ]


def _alone(result: Spectrum, format: str) -> str:
    if format == "table":
        return f"{result}\n"
    if format == "json":
        return json_text(result_document(result))
    notes = heading(result)[:2], _caveats([result])
    table = Table(("weight", "count"), count_rows(result), *notes, code_keys(result.code))
    return table.written_as(format)


def _side_by_side(results: list[Spectrum], names: list[str]) -> Table:
    def cell(result: Spectrum, weight: int) -> str:
        is_known = result.complete or weight <= result.w_end
        return decimal_text(result.counts.get(weight, 0)) if is_known else ""

    weights = sorted({weight for result in results for weight in result.counts})
    rows = [[str(weight), *(cell(result, weight) for result in results)] for weight in weights]
    notes = captions(results, names), _caveats(results, names)
    return Table(["weight", *names], rows, *notes, code_keys(*(each.code for each in results)))
