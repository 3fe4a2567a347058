"""A ranking as a table."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Protocol

from .._codes.code import structure_of
from .._counts.result import Spectrum, decimal_text
from .._rates.decoder import Decoder
from .._rates.rates_table import false_alarm_text, rate_rows
from .._support.table import NOT_APPLICABLE, Table, code_keys
from .candidate import Candidate, Gain
from .caveats import Caveat, has_interval
from .changes import change, outline

RATE_HEADS = ("fer", "fer_low", "fer_high", "errors", "frames")
Columns = dict[str, list[str]]


class Ranked(Protocol):
    """`Ranking`, which prints itself with this module."""

    original: Candidate | None
    nr: Candidate | None
    tried: int
    list_size: int | None
    ebn0_db: float | None
    sc_ebn0_db: float | None

    @property
    def esn0_db(self) -> float | None: ...
    @property
    def sc_esn0_db(self) -> float | None: ...
    @property
    def caveats(self) -> dict[Caveat, str]: ...
    def __getitem__(self, at: int, /) -> Candidate: ...
    def __iter__(self) -> Iterator[Candidate]: ...


def ranking_table(ranking: Ranked, format: str = "table") -> Table:
    original, listed, caveats = ranking.original, rows_of(ranking), [*ranking.caveats.values()]
    rows, later, said = list(listed.values()), Columns(), dict[str, str]()
    spectra = [each.spectrum for each in rows]
    columns = {
        "rank": list(listed),
        "d_min": [str(each.d_min or f"> {each.w_end}") for each in spectra],
        "count": [decimal_text(each.counts[each.d_min]) if each.d_min else "" for each in spectra],
        "next": [_next_term(each) for each in spectra],
    }
    code = ranking[0].code
    subject = str(original.code) if original else f"designs of ({code.length},{code.dimension})"
    captions = [subject, f"{ranking.tried} tried, ranked by spectrum"]
    if ranking.list_size is not None:
        decoder, at = Decoder(ranking.list_size), _both_levels(ranking.ebn0_db, ranking.esn0_db)
        captions[1:] = [
            f"{ranking.tried} tried, ranked for {decoder}, at {at}",
            "error rates on fresh noise, with 95% intervals",
        ]
        columns |= _rate_columns(rows)
        later = _cost_columns(rows) | _gain_columns(rows, format)
        captions += _notes(rows, later)
        columns |= later if format != "csv" else {}
    elif ranking.ebn0_db is not None:
        at = _both_levels(ranking.ebn0_db, ranking.esn0_db)
        captions[1] = f"{ranking.tried} tried, ranked by the union bound at {at}, an estimate"
        columns["bound"] = [f"{each.bound:.3e}" for each in listed.values()]
    if ranking.sc_ebn0_db is not None and ranking.list_size is None:
        at = _both_levels(ranking.sc_ebn0_db, ranking.sc_esn0_db, ".2f")
        captions[1] += f"; SC error rates estimated at {at}"
        columns["sc_error_rate"] = [f"{each.sc_error_rate:.2e}" for each in listed.values()]
    last = "change" if original else "code"
    columns[last] = [_description(each, ranking) for each in listed.values()]
    keys = [code_keys(each.code) for each in rows]
    if format == "csv" and ranking.list_size is not None:  # which elsewhere the captions say
        said = {"list_size": str(ranking.list_size)}
        said |= {"ebn0_db": f"{ranking.ebn0_db:g}", "esn0_db": f"{ranking.esn0_db:g}"}
        columns |= {head: [cell] * len(rows) for head, cell in said.items()} | later
    if (rate := normal_rate(ranking)) is not None:
        about = "normal approximation, not a bound"
        cells = said | {"rank": "approx", "fer": f"{rate:.2e}", last: about}
        for head, column in columns.items():
            column.append(cells.get(head, NOT_APPLICABLE))
        keys.append(keys[0] | {"code": about})
    if format == "csv" and not original:  # a design's `code` is released, as its outline
        keys = [{"code_name": each.pop("code"), **each} for each in keys]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), captions, caveats, keys)


def normal_rate(ranking: Ranked) -> float | None:
    """The normal approximation beside a ranking for a decoder, unless it means nothing there."""
    length, dimension = ranking[0].code.length, ranking[0].code.dimension
    if ranking.list_size is None or ranking.ebn0_db is None or 4**dimension <= length:
        return None
    from .._rates.normal import normal_approximation  # imports NumPy

    return float(normal_approximation(length, dimension, ranking.ebn0_db)) or None


def _both_levels(ebn0_db: float | None, esn0_db: float | None, style: str = "g") -> str:
    return f"{ebn0_db:{style}} dB Eb/N0 ({esn0_db:{style}} dB Es/N0)"


def rows_of(ranking: Ranked) -> dict[str, Candidate]:
    named = [
        ("start", ranking.original),
        *((str(at), each) for at, each in enumerate(ranking, 1)),
        ("5G", ranking.nr),
    ]
    return {name: each for name, each in named if each}


def needs_estimate(candidate: Candidate) -> bool:
    rates = candidate.error_rates
    return bool(rates and candidate.estimated_fer is not None and not has_interval(rates))


def _rate_columns(listed: list[Candidate]) -> Columns:
    columns = _simulated_columns(listed, RATE_HEADS)
    if any(map(needs_estimate, listed)):
        columns["estimate"] = [
            NOT_APPLICABLE if each.estimated_fer is None else f"{each.estimated_fer:.1e}"
            for each in listed
        ]
    return columns


def _simulated_columns(listed: list[Candidate], heads: Sequence[str]) -> Columns:
    cells = (rate_rows(each.error_rates, heads)[0] for each in listed if each.error_rates)
    return dict(zip(heads, map(list, zip(*cells, strict=True)), strict=True))


def _cost_columns(listed: list[Candidate]) -> Columns:
    """What the candidates detect, if any but 5G's does, and their terms."""
    columns, results = Columns(), [each.error_rates for each in listed if each.error_rates]
    if listed[0].code.crc:
        columns |= _simulated_columns(listed, ["undetected_fer"])
        columns["false_alarm"] = list(map(false_alarm_text, results))
        columns["crc_paths"] = [str(each.crc_paths or NOT_APPLICABLE) for each in listed]
    return columns | {"terms": [str(each.terms) for each in listed]}


def _gain_columns(listed: list[Candidate], format: str) -> Columns:
    columns = Columns()
    for name in ("nr_gain", "rcu_gain"):
        gains: list[Gain | None] = [getattr(each, name) for each in listed]
        if not any(gains):
            continue
        for end in ("db", "low_db", "high_db") if format == "csv" else ("db",):
            cells = (_gain_cell(each, end, format) if each else NOT_APPLICABLE for each in gains)
            columns[f"{name}_{end}"] = list(cells)
    return columns


def _gain_cell(gain: Gain, end: str, format: str) -> str:
    if format == "csv":
        return f"{getattr(gain, end):.3f}"
    reach = math.ceil(100 * max(gain.db - gain.low_db, gain.high_db - gain.db)) / 100
    return f"{gain.db:.2f} +- {reach:.2f}"


def _notes(listed: list[Candidate], columns: Columns) -> list[str]:
    over = {
        "nr_gain_db": "5G at equal false alarms",
        "rcu_gain_db": "the RCU bound, with no detection",
    }
    named = " and over ".join(text for head, text in over.items() if head in columns)
    notes = [f"gains at each row's own rate, over {named}"] if named else []
    points = [each.error_rates.sampled[0] for each in listed if each.error_rates]
    if runs := [each.runs for each in points if each]:
        spread = " to ".join(map(str, dict.fromkeys((min(runs), max(runs)))))
        notes.append(f"rates without frames are rare-event estimates, from {spread} runs each")
    doubts = dict.fromkeys(each.distrust.value for each in points if each and each.distrust)
    notes += [f"not trusted, of some of them: {doubt}" for doubt in doubts]
    return notes


def _description(candidate: Candidate, ranking: Ranked) -> str:
    if candidate is ranking.nr:
        family = structure_of(candidate.code).recipe.family
        return f"{family}, {str(candidate.code).partition('), ')[2]}"
    if ranking.original is None:
        return outline(candidate.code)
    return change(ranking.original.code, candidate.code)


def _next_term(result: Spectrum) -> str:
    terms = (f"A_{weight} = {decimal_text(count)}" for weight, count in result.counts.items())
    return [*terms, "none" if result.complete else "", ""][2]
