"""`polarspectrum table1`."""

import time
from typing import Any

import click

from ..._codes.polar import polar_code
from ..._counts.spectrum import spectrum
from ..._files.output import labelled_documents, stop_caveats
from ..._support.table import Table, code_keys
from ..groups import command, option_group
from ..options.keywords import KEYWORDS
from ..options.output import Output, output_options
from ..options.run import Run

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
@option_group("run", Run, threads=KEYWORDS["threads"])
def table1(output: Output, run: Run) -> object:
    """The paper's own table leaves out A_10 = 8 of the PAC (80,20) code."""
    cases = {}
    for length, dimension, mode, *w_ends in ROWS:
        for kind, conv, w_end in zip(("polar", "PAC"), (None, PAC_TAPS), w_ends, strict=True):
            pattern: dict[str, Any] = {mode: "bit-reversal"}
            name = f"{kind} ({length},{dimension}) {mode.removesuffix('e')}ed"
            cases[name] = polar_code(length, dimension, conv=conv, **pattern), w_end
    start = time.perf_counter()
    results = run.each(lambda case: run(spectrum, *case), cases.values())
    seconds, names = time.perf_counter() - start, list(cases)[: len(results)]
    rows, keys = [], []
    for name, result in zip(names, results, strict=True):
        rows += (more := _rows(name, result.counts, output.format))
        sizes = {head: cell for head, cell in code_keys(result.code).items() if head != "code"}
        keys += [sizes] * len(more)
    heads = ("code", "weight", "count") if output.format == "csv" else ("code", "(weight, count)")
    table = Table(heads, rows, CAPTIONS, stop_caveats(results, names), keys)
    documents = output.write_table(table, labelled_documents(results, names))
    click.echo(f"Counted {len(results)} spectra in {seconds:.3f} s.", err=True)
    return documents


def _rows(name: str, counts: dict[int, int], format: str) -> list[tuple[str, ...]]:
    if format == "csv":
        return [(name, str(weight), str(count)) for weight, count in counts.items() if weight]
    pairs = [f"({weight}, {count})" for weight, count in counts.items() if weight]
    lines = [" ".join(pairs[start : start + 5]) for start in range(0, len(pairs), 5)]
    return [(" " if number else name, line) for number, line in enumerate(lines)]
