"""`polarspectrum codewords`."""

import inspect
import time
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

import click

from ..._codes.code import Code
from ..._counts import words
from ..._counts.ensemble import ensemble_spectrum
from ..._counts.reach import TimeLimitAdvice
from ..._counts.result import decimal_text
from ..._files.matrix_output import separated_rows
from ..._files.output import stop_caveats
from ..._files.own_formats import code_document, result_document
from ..._run.errors import OutOfReachError
from ..._support.messages import Argument, Message, Option, listed, message_of
from ..._support.table import Table, code_keys
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.count import CountRun, count_options
from ..options.keywords import KEYWORDS
from ..options.output import Output, output_options
from ..reporting import UsageError, warn

BITS_PER_BATCH = 1 << 21
MOST_TAKEN_BITS = 1 << 28  # as for a matrix that comes from MATLAB


@command(
    "codewords --length 128 --dimension 64 --conv 1011011 --output lightest.txt",
    "codewords --code pac.json --w-end 12 --messages --format csv",
    "codewords --code pac.json --w-end 12 --by-row",
    "codewords --code pac.json --w-end 12 --ensemble",
)
@click.option("--messages", is_flag=True, help="Put each word's message after it.")
@click.option("--by-row", is_flag=True, help="Count the words by the first nonzero bit of u.")
@click.option(
    "--ensemble", is_flag=True, help="Count them beside the mean over random pre-transforms."
)
@output_options
@code_options
@count_options(words.codewords, "batch_size", "messages", threads=KEYWORDS["threads"])
def codewords(
    messages: bool, by_row: bool, ensemble: bool, output: Output, codes: CodeOptions, run: CountRun
) -> object:
    """Each line is one nonzero sent word as zeros and ones, and --format csv gives each bit a
    column. Without --w-end or --complete, the words are those of minimum weight.
    """
    if messages + by_row + ensemble > 1:
        switches = listed(map(Argument, ("messages", "by_row")))
        raise UsageError(switches, " and ", Argument("ensemble"), " exclude each other.")
    if ensemble:
        if "outside" in run.given:
            raise UsageError(Argument("ensemble"), " takes no ", Argument("outside"), ".")
        return output.write_table(*_beside_ensemble(codes.build(), run))
    if by_row:
        taken = {"progress", *inspect.signature(words.spectrum_by_row).parameters}
        if others := run.given.keys() - taken:
            raise UsageError(Argument("by_row"), " takes no ", Argument(min(others)), ".")
        return output.write_table(*_by_row(codes.build(), run))
    if output.format not in ("table", "csv"):
        raise UsageError(f"Words are written as plain lines or CSV, not as {output.format}.")
    if run.given.get("method") == "list":
        raise UsageError(Option("method", "list"), " only counts, and gives no words.")
    code, start, left = codes.build(), time.perf_counter(), {}
    w_end = run.weight(code)
    if "time_limit" in run.given:
        left["time_limit"] = max(start + run.given["time_limit"] - time.perf_counter(), 1e-3)
    size = max(1, BITS_PER_BATCH // code.length)
    found = run(words.codewords, code, w_end, batch_size=size, messages=messages, **left)
    if output.is_taken:
        return _gathered(_in_time(found), code, messages)
    lines = (_lines(batch, code.length, output.format) for batch in _in_time(found))
    output.write_chunks(lines, run.until_stopped())
    return {}


def _in_time(batches: Iterator[Any]) -> Iterator[Any]:
    """Each row is a word and perhaps its message. Those found within a time limit are kept."""
    import numpy as np

    try:
        yield from (np.hstack(each) if isinstance(each, tuple) else each for each in batches)
    except TimeoutError as error:
        warn(message_of(error))


def _lines(bits: Any, length: int, format: str) -> bytes:
    import numpy as np

    if format == "csv":
        return separated_rows(bits, ",")
    lines = np.insert(bits + ord("0"), sorted({length, bits.shape[1]}), ord(" "), axis=1)
    lines[:, -1] = ord("\n")
    return bytes(lines.tobytes())


def _gathered(batches: Iterator[Any], code: Code, messages: bool) -> object:
    import numpy as np

    kept = list(islice(batches, MOST_TAKEN_BITS // BITS_PER_BATCH))
    if next(batches, None) is not None:
        raise ValueError(Message("the words fill over 2^28 bits: give ", Option("output", "FILE")))
    bits = np.vstack(kept or [np.zeros((0, code.length + code.dimension * messages), np.uint8)])
    return {"words": bits[:, : code.length], "messages": bits[:, code.length :]}


def _by_row(code: Code, run: CountRun) -> tuple[Table, object]:
    try:
        w_end = run.weight(code)
    except OutOfReachError as error:  # there is no time limit to advise
        said = message_of(error)
        raise OutOfReachError(said.refusal if isinstance(said, TimeLimitAdvice) else said) from None
    split = run(words.spectrum_by_row, code, w_end)
    weights = sorted({weight for counts in split.values() for weight in counts})
    rows = [
        [str(row), *(decimal_text(counts.get(weight, 0)) for weight in weights)]
        for row, counts in split.items()
    ]
    captions = [str(code), f"words up to weight {w_end}, by the first nonzero bit of u"]
    document = {
        "format": "polarspectrum-rows",
        "version": 1,
        "w_end": w_end,
        "rows": {row: {w: decimal_text(n) for w, n in split[row].items()} for row in split},
        "code": code_document(code),
    }
    heads = ["row", *(f"A_{weight}" for weight in weights)]
    return Table(heads, rows, captions, keys=code_keys(code)), document


def _beside_ensemble(code: Code, run: CountRun) -> tuple[Table, object]:
    result = run.count(code)
    means = ensemble_spectrum(code, result.w_end)
    rows = [
        [
            str(weight),
            decimal_text(result.counts.get(weight, 0)),
            f"{Decimal(mean.numerator) / mean.denominator:.6g}",
        ]
        for weight, mean in means.items()
    ]
    captions = [str(code), "mean: over all upper-triangular pre-transforms"]
    document = {
        "format": "polarspectrum-ensemble",
        "version": 1,
        "means": {
            weight: f"{decimal_text(mean.numerator)}/{decimal_text(mean.denominator)}"
            for weight, mean in means.items()
        },
        "spectrum": result_document(result),
    }
    notes = captions, stop_caveats([result]), code_keys(code)
    return Table(["weight", "count", "mean"], rows, *notes), document
