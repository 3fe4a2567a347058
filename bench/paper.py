"""Tables I and II of the paper: time, peak memory and work of both methods, beside its claims.

python -m bench.paper [--only TEXT]
"""

from __future__ import annotations

import argparse
import math
from typing import NamedTuple

from polarspectrum import _core
from polarspectrum._codes.code import structure_of

from .cases import Case, load_cases
from .measure import hardware, measure_case

TABLES = {"Table I": "paper_table1", "Table II": "paper_table2"}

# Operations in the paper's Table II: those of its own method, and of the earlier one.
CLAIMED_OPERATIONS = {"shortened": (78e9, 56257e9), "punctured": (48e9, 128664e9)}

LEGEND = """\
One thread, a fresh process for each figure, every count checked. MB is peak memory above the
import. Work is nodes of the search for the default engine; for the list method it is the cosets
evaluated (the paper's n_c) and arithmetic operations."""

CAVEAT = """\
The earlier method is that of Miloslavskaya, Vucetic and Li (2022), as the paper quotes it. Those
figures come from other machines and other random patterns, which are unpublished, and the paper
does not say which operations it counts. Compare orders of magnitude only."""


class Row(NamedTuple):
    name: str
    w_end: int
    seconds: float
    peak_bytes: int
    nodes: int
    list_seconds: float
    list_peak_bytes: int
    cosets: int
    operations: int


def search_nodes(case: Case) -> int:
    """The nodes that the tree search visits, from a count that is not timed."""
    job, _ = _core.begin_spectrum(structure_of(case.code()).form, case.w_end, math.inf, 1, "tree")
    return job.statistics()["visits"]


def measure_row(case: Case) -> Row:
    engine, listed = measure_case(case), measure_case(case, method="list")
    work = listed.result.work
    assert work is not None
    return Row(
        case.name,
        case.w_end,
        engine.seconds,
        engine.peak_bytes,
        search_nodes(case),
        listed.seconds,
        listed.peak_bytes,
        work.cosets,
        work.operations,
    )


def print_table(title: str, cases: list[Case]) -> list[Row]:
    print(f"\n{title:<41}{' default engine ':-^28}  {' list method ':-^41}")
    print(
        f"{'code':<35}{'w_end':>6}{'ms':>10}{'MB':>7}{'nodes':>11}  "
        f"{'ms':>9}{'MB':>7}{'n_c':>13}{'operations':>12}"
    )
    rows = []
    for case in cases:
        rows.append(row := measure_row(case))
        print(
            f"{row.name:<35}{row.w_end:>6}"
            f"{row.seconds * 1e3:>10.2f}{row.peak_bytes / 1e6:>7.1f}{row.nodes:>11}  "
            f"{row.list_seconds * 1e3:>9.1f}{row.list_peak_bytes / 1e6:>7.1f}"
            f"{row.cosets:>13}{row.operations / 1e6:>10.1f}e6",
            flush=True,
        )
    seconds, list_seconds = sum(row.seconds for row in rows), sum(row.list_seconds for row in rows)
    print(f"{'total':<41}{seconds * 1e3:>10.2f}{list_seconds * 1e3:>29.1f}")
    return rows


def print_claims(rows: list[Row]) -> None:
    """The paper's figures for (200,100) beside those of Table II's `rows`."""
    for row in rows:
        kind = row.name.split()[-1]
        ours, earlier = CLAIMED_OPERATIONS[kind]
        timed = kind == "shortened"  # the paper gives no time for the punctured code
        lines = [
            ("default engine", f"{row.seconds:.3f} s", ""),
            ("list method", f"{row.list_seconds:.3f} s", f"{row.operations / 1e9:.3f}e9"),
            ("the paper (MATLAB, 2-core i5)", "under 5 minutes" * timed, f"{ours / 1e9:.0f}e9"),
            ("earlier method (C++, 6-core i7)", "28 hours" * timed, f"{earlier / 1e9:.0f}e9"),
        ]
        print(f"\n{row.name:<35}{'time':>17}{'operations':>12}")
        for method, time, operations in lines:
            print(f"  {method:<33}{time or '-':>17}{operations or '-':>12}")
    print(f"\n{CAVEAT}")


def main(only: str = "") -> dict[str, list[Row]]:
    """Print both tables, for the codes with `only` in their name, and return their rows."""
    print(LEGEND)
    tables = {}
    for title, suite in TABLES.items():
        if cases := [case for case in load_cases(suite) if only in case.name]:
            tables[title] = print_table(title, cases)
    if not tables:
        raise SystemExit(f"no code of Tables I and II has {only!r} in its name")
    if "Table II" in tables:
        print_claims(tables["Table II"])
    return tables


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", default="", metavar="TEXT", help="codes with this in their name")
    print(hardware())
    main(parser.parse_args().only)
