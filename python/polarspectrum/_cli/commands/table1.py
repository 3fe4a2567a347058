"""`polarspectrum table1`."""

import time
from typing import Any

import click

from ..._codes.polar import polar_code
from ..._counts.spectrum import spectrum
from ..._files.own_formats import result_document
from ..._support.table import Table
from ..groups import command
from ..options.output import Output, output_options
from ..options.run import RunOptions, run_options

PAC_TAPS = (1, 0, 1, 1, 0, 1, 1)
# Length, dimension, rate matching, and the last weight that the paper lists: polar, then PAC.
ROWS = (
    (80, 20, "puncture", 28, 32),
    (160, 40, "puncture", 40, 40),
    (320, 80, "puncture", 48, 48),
    (640, 160, "puncture", 40, 40),
    (80, 40, "shorten", 20, 20),
    (160, 80, "shorten", 20, 20),
    (320, 160, "shorten", 20, 20),
    (640, 320, "shorten", 24, 24),
)
CAPTIONS = (
    "Table I of Ellouze, Tajan, Leroux, Jego and Poulliat, counted now",
    "5G reliability sequence, bit-reversal patterns, PAC taps 1011011",
)


@command("table1", "table1 --threads 1 --format latex")
@output_options
@run_options("threads")
def table1(output: Output, run: RunOptions) -> None:
    """Count the paper's Table I: 16 punctured and shortened codes.

    The paper's own table leaves out A_10 = 8 of the PAC (80,20) code.
    """
    rows, documents, seconds = [], [], 0.0
    for length, dimension, mode, *w_ends in ROWS:
        for kind, conv, w_end in zip(("polar", "PAC"), (None, PAC_TAPS), w_ends, strict=True):
            pattern: dict[str, Any] = {mode: "bit-reversal"}
            code = polar_code(length, dimension, conv=conv, **pattern)
            start = time.perf_counter()
            result = spectrum(code, w_end, **run.given)
            seconds += time.perf_counter() - start
            name = f"{kind} ({length},{dimension}) {mode.removesuffix('e')}ed"
            documents.append({"label": name, **result_document(result)})
            rows += _rows(name, result.counts, output.format)
    heads = ("code", "weight", "count") if output.format == "csv" else ("code", "(weight, count)")
    output.write_table(Table(heads, rows, CAPTIONS), documents)
    click.echo(f"Counted {len(documents)} spectra in {seconds:.3f} s.", err=True)


def _rows(name: str, counts: dict[int, int], format: str) -> list[tuple[str, ...]]:
    if format == "csv":
        return [(name, str(weight), str(count)) for weight, count in counts.items() if weight]
    pairs = [f"({weight}, {count})" for weight, count in counts.items() if weight]
    lines = [" ".join(pairs[start : start + 5]) for start in range(0, len(pairs), 5)]
    return [(" " if number else name, line) for number, line in enumerate(lines)]
