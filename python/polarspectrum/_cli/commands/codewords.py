"""`polarspectrum codewords`."""

import time
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import click

from ..._codes.code import Code
from ..._counts import words
from ..._counts.ensemble import ensemble_spectrum
from ..._counts.reach import TimeLimitAdvice
from ..._counts.result import decimal_text
from ..._files.matrix_output import separated_rows
from ..._files.own_formats import code_document, result_document
from ..._run.errors import OutOfReachError
from ..._support.messages import Argument, Option, listed, message_of
from ..._support.table import Table
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, output_options
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..reporting import UsageError, warn

BITS_PER_BATCH = 1 << 21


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
@extent_options
@output_options
@code_options
@run_options("method", "threads", "time_limit", "progress")
def codewords(
    messages: bool,
    by_row: bool,
    ensemble: bool,
    extent: Extent,
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """List the light words of a code, or see where they come from.

    Each line is one nonzero sent word as zeros and ones, and --format csv gives each bit a column.
    Without --w-end or --complete, the words are those of minimum weight.
    """
    if messages + by_row + ensemble > 1:
        switches = listed(map(Argument, ("messages", "by_row")))
        raise UsageError(switches, " and ", Argument("ensemble"), " exclude each other.")
    if not (by_row or ensemble) and output.format not in ("table", "csv"):
        raise click.UsageError(f"Words are written as plain lines or CSV, not as {output.format}.")
    if by_row and (others := sorted(run.given.keys() - {"threads", "progress"})):
        raise UsageError(Argument("by_row"), " takes no ", Argument(others[0]), ".")
    code = codes.build()
    if ensemble:
        output.write_table(*_beside_ensemble(code, extent, run))
    elif by_row:
        try:
            output.write_table(*_by_row(code, extent.weight(code, run.given), run))
        except OutOfReachError as error:  # there is no time limit to advise
            said = message_of(error)
            raise OutOfReachError(
                said.refusal if isinstance(said, TimeLimitAdvice) else said
            ) from None
    else:
        _write_words(code, extent, messages, output, run)


def _write_words(
    code: Code, extent: Extent, messages: bool, output: Output, run: RunOptions
) -> None:
    """The words found within a time limit are kept, as the counts of `spectrum` are."""
    start = time.perf_counter()
    if run.given.get("method") == "list":
        raise UsageError(
            Option("method", "list"), " only counts. Words come from auto, tree or sets."
        )
    keywords = {name: value for name, value in run.given.items() if name != "threads"}
    w_end = extent.weight(code, run.given)
    if "time_limit" in keywords:
        keywords["time_limit"] = max(start + keywords["time_limit"] - time.perf_counter(), 1e-3)

    def lines_in_time() -> Iterator[bytes]:
        try:
            yield from _lines(code, w_end, messages, output.format == "csv", keywords)
        except TimeoutError as error:
            warn(message_of(error))

    output.write_chunks(lines_in_time())


def _lines(
    code: Code, w_end: int, messages: bool, as_csv: bool, keywords: dict[str, Any]
) -> Iterator[bytes]:
    import numpy as np

    size = max(1, BITS_PER_BATCH // code.length)

    def text(bits: Any) -> bytes:
        if as_csv:
            return separated_rows(bits, ",")
        ends = sorted({code.length, bits.shape[1]})
        lines = np.insert(bits + ord("0"), ends, ord(" "), axis=1)
        lines[:, -1] = ord("\n")
        return bytes(lines.tobytes())

    if messages:
        pairs = words.codewords(code, w_end, batch_size=size, messages=True, **keywords)
        return (text(np.hstack(pair)) for pair in pairs)
    return map(text, words.codewords(code, w_end, batch_size=size, **keywords))


def _by_row(code: Code, w_end: int, run: RunOptions) -> tuple[Table, object]:
    split = words.spectrum_by_row(code, w_end, threads=run.given.get("threads"))
    w_end = min(w_end, code.length)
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
    return Table(["row", *(f"A_{weight}" for weight in weights)], rows, captions), document


def _beside_ensemble(code: Code, extent: Extent, run: RunOptions) -> tuple[Table, object]:
    result = extent.count(code, run.given)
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
    return Table(["weight", "count", "mean"], rows, captions), document
