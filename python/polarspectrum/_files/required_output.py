"""Required SNRs as a table, JSON, CSV or LaTeX."""

import math
from collections.abc import Sequence

from .._rates.rates_table import decoder_keys
from .._rates.required_result import RequiredSnr
from .._rates.required_table import levels_of, required_caveats, required_table
from .._support.arguments import checked_labels
from .._support.table import Table
from .own_formats import json_text
from .required_format import required_document


def format_required(
    results: RequiredSnr | Sequence[RequiredSnr], format: str, labels: Sequence[str] | None
) -> str:
    listed = [results] if isinstance(results, RequiredSnr) else results
    names = None if labels is None else checked_labels(labels, len(listed))
    starts = [{"label": name} for name in names] if names else [{}] * len(listed)
    pairs = list(zip(starts, listed, strict=True))
    if format == "json":
        documents = [start | required_document(result) for start, result in pairs]
        return json_text(documents[0] if isinstance(results, RequiredSnr) else documents)
    if format != "csv":
        return required_table(listed, names).written_as(format)
    rows = [start | _numbers(result) for start, result in pairs]
    # Each row is a result, so it has its own note.
    notes = ["; ".join(required_caveats([result])) for result in listed]
    keys = [
        ({"note": note} if any(notes) else {}) | decoder_keys(result)
        for note, result in zip(notes, listed, strict=True)
    ]
    return Table(list(rows[0]), [list(row.values()) for row in rows], keys=keys).written_as("csv")


def _numbers(result: RequiredSnr) -> dict[str, str]:
    """Every digit, for programs."""
    numbers = {
        "target_fer": result.target_fer,
        **levels_of(result),
        "runs": result.runs,
        "frames": result.frames,
        "is_estimate": 1,
        "is_finished": int(not result.stopped_early),
        "is_trusted": int(result.is_trusted),
    }
    return {head: str(n) if abs(n) < math.inf else "" for head, n in numbers.items()}
