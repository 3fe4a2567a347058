"""What a search returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .._codes.code import Code, structure_of
from .._core import SHORTENED
from .._counts.result import Spectrum, decimal_text
from .._support.table import Table

TIME_LIMIT_CAVEAT = "stopped by the time limit: better candidates may be left"


@dataclass(frozen=True)
class Candidate:
    """A code that a search found.

    Attributes:
        code: The code, which `save` writes to a file.
        spectrum: Its exact counts, as far as the ranking looks.
        bound: Its truncated union bound, if the search ranked by that; else None.
        sc_error_rate: Its estimated SC frame error rate, if the search limited that; else None.
    """

    code: Code
    spectrum: Spectrum
    bound: float | None = None
    sc_error_rate: float | None = None


class Ranking(list[Candidate]):
    """A list of candidates, best first, that prints as a table.

    Attributes:
        original: The code that the search started from, judged like the others.
        tried: How many candidates were judged.
        cut_by_time_limit: Whether the time limit ended the search.
        ebn0_db: The Eb/N0 of each `bound`, or None.
        sc_ebn0_db: The Eb/N0 of each `sc_error_rate`, or None.
    """

    def __init__(
        self,
        candidates: Iterable[Candidate],
        original: Candidate,
        tried: int,
        cut_by_time_limit: bool,
        ebn0_db: float | None,
        sc_ebn0_db: float | None,
    ) -> None:
        super().__init__(candidates)
        self.original = original
        self.tried = tried
        self.cut_by_time_limit = cut_by_time_limit
        self.sc_ebn0_db = sc_ebn0_db
        self.ebn0_db = ebn0_db

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_ebn0_db" in state:  # its name in pickles of release 0.1.0
            vars(self)["ebn0_db"] = vars(self).pop("_ebn0_db")

    def __repr__(self) -> str:
        return ranking_table(self).written_as("table").rstrip()

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_html_(self) -> str:
        return ranking_table(self).html()


def ranking_table(ranking: Ranking) -> Table:
    listed = [ranking.original, *ranking]
    spectra = [each.spectrum for each in listed]
    columns = {
        "rank": ["start", *map(str, range(1, len(listed)))],
        "d_min": [str(each.d_min) for each in spectra],
        "count": [decimal_text(each.counts[each.d_min or 0]) for each in spectra],
        "next": [_next_term(each) for each in spectra],
    }
    ranked = "by spectrum"
    if ranking.ebn0_db is not None:
        ranked = f"by the union bound at {ranking.ebn0_db:g} dB (an estimate)"
        columns["bound"] = [f"{each.bound:.3e}" for each in listed]
    captions = [str(ranking.original.code), f"{ranking.tried} tried, ranked {ranked}"]
    if ranking.sc_ebn0_db is not None:
        captions[-1] += f"; SC error rates estimated at {ranking.sc_ebn0_db:.2f} dB"
        columns["sc_error_rate"] = [f"{each.sc_error_rate:.2e}" for each in listed]
    columns["change"] = [_change(ranking.original.code, each.code) for each in listed]
    caveats = [TIME_LIMIT_CAVEAT] if ranking.cut_by_time_limit else []
    return Table(list(columns), list(zip(*columns.values(), strict=True)), captions, caveats)


def _next_term(result: Spectrum) -> str:
    terms = (f"A_{weight} = {decimal_text(count)}" for weight, count in result.counts.items())
    return [*terms, "none" if result.complete else ""][2]


def _change(old: Code, new: Code) -> str:
    parts = []
    if new.conv and new.conv != old.conv:
        parts.append("conv " + "".join(map(str, new.conv)))
    if new.crc and new.crc != old.crc:
        parts.append(f"crc 0x{new.crc:X}")
    # A code from a matrix names its pattern by columns, so compare what the core sees.
    sets = {
        "punctured": [_positions(code, 0) for code in (old, new)],
        "shortened": [_positions(code, SHORTENED) for code in (old, new)],
    }
    is_rewritten = old.crc and not new.crc  # its CRC became dynamic frozen bits
    sets["info_set"] = [
        set(structure_of(old).form.pivots if is_rewritten else old.info_set),
        set(new.info_set),
    ]
    for name, (before, after) in sets.items():
        moves = [f"-{i}" for i in sorted(before - after)] + [
            f"+{i}" for i in sorted(after - before)
        ]
        if len(moves) > 8:
            parts.append(f"{name}: {len(before - after)} out, {len(after - before)} in")
        elif moves:
            parts.append(" ".join([name, *moves]))
    return ", ".join(parts) or "none"


def _positions(code: Code, copies: int) -> set[int]:
    return {j for j, count in enumerate(structure_of(code).form.copies) if count == copies}
