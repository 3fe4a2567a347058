"""What a search returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .._channel import Channel
from .._codes.code import Code, structure_of
from .._counts.result import Spectrum, decimal_text
from .._older.results import ranking_state
from .._rates.decoder import Decoder
from .._rates.rates_table import HEADS, rate_rows
from .._rates.result import ErrorRates
from .._support.table import NOT_APPLICABLE, Table, code_keys
from .caveats import FEW_ERRORS, Caveat, detection_caveats, size_caveats
from .changes import change, outline

TIME_LIMIT_CAVEAT = "stopped by the time limit: better candidates may be left"
CTRL_C_CAVEAT = "stopped by Ctrl-C: better candidates may be left"
NO_SEARCH_CAVEAT = (
    "too little time to search: these are little more than first guesses, which a plain polar code "
    "with a CRC may beat; allow more time or more workers"
)
ESTIMATE_CAVEAT = (
    f"under {FEW_ERRORS} errors are too few to measure a rate: the estimate adds the exact light "
    "words, the mean of the heavier ones, and a model of list errors; mostly within a factor of 2"
)
RATE_HEADS = ("fer", "fer_low", "fer_high", "errors", "frames")


@dataclass(frozen=True)
class Candidate:
    """A code that a search found.

    Attributes:
        code: The code, which `save` writes to a file.
        spectrum: Its exact counts, as far as the ranking looks.
        bound: Its truncated union bound, if the search ranked by that; else None.
        sc_error_rate: Its estimated SC frame error rate, if the search limited that; else None.
        error_rates: In a search for a list size, its simulation on noise that took no part in the
            choice; else None.
        estimated_fer: In such a search, the model's estimate of its frame error rate, which is
            mostly within a factor of 2. It is for rates too low to simulate. None if there was no
            time to make it.
    """

    code: Code
    spectrum: Spectrum
    bound: float | None = None
    sc_error_rate: float | None = None
    error_rates: ErrorRates | None = None
    estimated_fer: float | None = None


class Ranking(list[Candidate]):
    """A list of candidates, best first, that prints as a table. `save` writes it whole.

    Attributes:
        original: The code that the search started from, judged like the others. None for a design.
        tried: How many candidates were judged.
        cut_by_time_limit: Whether the time limit ended the search.
        ebn0_db: The Eb/N0 of each `bound` or error rate, or None.
        sc_ebn0_db: The Eb/N0 of each `sc_error_rate`, or None.
        list_size: That of the decoder that the codes are ranked for, or None.
        nr: With a list size, the 5G code of this size, if there is one; else None. It is of the
            start's own channel, and by default of the uplink.
        interrupted: Whether Ctrl-C ended the search.
    """

    def __init__(
        self,
        candidates: Iterable[Candidate],
        original: Candidate | None,
        tried: int,
        cut_by_time_limit: bool,
        ebn0_db: float | None,
        sc_ebn0_db: float | None,
        *,
        list_size: int | None = None,
        nr: Candidate | None = None,
        interrupted: bool = False,
        is_open_ended: bool = False,
        is_unsearched: bool = False,
    ) -> None:
        super().__init__(candidates)
        self.original = original
        self.tried = tried
        self.cut_by_time_limit = cut_by_time_limit
        self.sc_ebn0_db = sc_ebn0_db
        self.ebn0_db = ebn0_db
        self.list_size = list_size
        self.nr = nr
        self.interrupted = interrupted
        self._is_open_ended = is_open_ended
        self._is_unsearched = is_unsearched

    @property
    def esn0_db(self) -> float | None:
        """`ebn0_db` as the Es/N0 of each sent bit."""
        return self._as_esn0(self.ebn0_db)

    @property
    def sc_esn0_db(self) -> float | None:
        """`sc_ebn0_db` as the Es/N0 of each sent bit."""
        return self._as_esn0(self.sc_ebn0_db)

    def _as_esn0(self, ebn0_db: float | None) -> float | None:
        if ebn0_db is None or not (known := self[0] if self else self.original):
            return None
        return Channel(known.code.length, known.code.dimension, ebn0_db).esn0_db

    @property
    def stopped_early(self) -> bool:
        """Whether Ctrl-C or the time limit cut the work short.

        A design without `tries` is meant to use its time, so it is cut only if it hardly began.
        """
        is_cut = self.cut_by_time_limit and not self._is_open_ended
        return self.interrupted or is_cut or self._is_unsearched

    @property
    def caveats(self) -> dict[Caveat, str]:
        """What the table warns of, from each kind to its text.

        The kinds are "interrupted", "time_limit" and "too_little_time" for a search that was cut;
        "mother_length" and "distance" for a size that `design` serves badly; "crc_given_up";
        "detection" for rows that differ in it; and "few_errors".
        """
        caveats: dict[Caveat, str] = {}
        if self.interrupted:
            caveats["interrupted"] = CTRL_C_CAVEAT
        elif self.cut_by_time_limit and not self._is_open_ended:  # which is meant to end there
            caveats["time_limit"] = TIME_LIMIT_CAVEAT
        if self._is_unsearched:
            caveats["too_little_time"] = NO_SEARCH_CAVEAT
        if self.original is None:
            caveats |= size_caveats(self[0].code, self[0].spectrum)
        rows = _rows(self)
        codes = {name: each.code for name, each in rows.items()}
        caveats |= detection_caveats(codes, self.original.code if self.original else None)
        if any(map(_needs_estimate, rows.values())):
            caveats["few_errors"] = ESTIMATE_CAVEAT
        return caveats

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(ranking_state(state))

    def __repr__(self) -> str:
        return ranking_table(self).written_as("table").rstrip()

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_html_(self) -> str:
        return ranking_table(self).html()


def ranking_table(ranking: Ranking, format: str = "table") -> Table:
    original, listed, caveats = ranking.original, _rows(ranking), [*ranking.caveats.values()]
    spectra = [each.spectrum for each in listed.values()]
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
        columns |= _rate_columns(list(listed.values()))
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
    keys = [code_keys(each.code) for each in listed.values()]
    if (rate := normal_rate(ranking)) is not None:
        about = "normal approximation, not a bound"
        cells = {"rank": "approx", "fer": f"{rate:.2e}", last: about}
        for head, column in columns.items():
            column.append(cells.get(head, NOT_APPLICABLE))
        keys.append(keys[0] | {"code": about})
    if format == "csv" and not original:  # a design's `code` is released, as its outline
        keys = [{"code_name": each.pop("code"), **each} for each in keys]
    if format == "csv" and ranking.list_size is not None:  # which elsewhere the captions say
        columns["list_size"] = [str(ranking.list_size)] * len(keys)
        columns["ebn0_db"] = [f"{ranking.ebn0_db:g}"] * len(keys)
        columns["esn0_db"] = [f"{ranking.esn0_db:g}"] * len(keys)
    return Table(list(columns), list(zip(*columns.values(), strict=True)), captions, caveats, keys)


def normal_rate(ranking: Ranking) -> float | None:
    """The normal approximation beside a ranking for a decoder, unless it means nothing there."""
    length, dimension = ranking[0].code.length, ranking[0].code.dimension
    if ranking.list_size is None or ranking.ebn0_db is None or 4**dimension <= length:
        return None
    from .._rates.normal import normal_approximation  # imports NumPy

    return float(normal_approximation(length, dimension, ranking.ebn0_db)) or None


def _both_levels(ebn0_db: float | None, esn0_db: float | None, style: str = "g") -> str:
    return f"{ebn0_db:{style}} dB Eb/N0 ({esn0_db:{style}} dB Es/N0)"


def _rows(ranking: Ranking) -> dict[str, Candidate]:
    named = [
        ("start", ranking.original),
        *((str(at), each) for at, each in enumerate(ranking, 1)),
        ("5G", ranking.nr),
    ]
    return {name: each for name, each in named if each}


def _needs_estimate(candidate: Candidate) -> bool:
    rates = candidate.error_rates
    return bool(rates and candidate.estimated_fer is not None and rates.errors[0] < FEW_ERRORS)


def _rate_columns(listed: list[Candidate]) -> dict[str, list[str]]:
    results = [each.error_rates for each in listed if each.error_rates]
    cells = dict(
        zip(HEADS, zip(*(rate_rows(each)[0] for each in results), strict=True), strict=True)
    )
    columns = {head: list(cells[head]) for head in RATE_HEADS}
    if any(map(_needs_estimate, listed)):
        columns["estimate"] = [
            NOT_APPLICABLE if each.estimated_fer is None else f"{each.estimated_fer:.1e}"
            for each in listed
        ]
    return columns


def _description(candidate: Candidate, ranking: Ranking) -> str:
    if candidate is ranking.nr:
        family = structure_of(candidate.code).recipe.family
        return f"{family}, {str(candidate.code).partition('), ')[2]}"
    if ranking.original is None:
        return outline(candidate.code)
    return change(ranking.original.code, candidate.code)


def _next_term(result: Spectrum) -> str:
    terms = (f"A_{weight} = {decimal_text(count)}" for weight, count in result.counts.items())
    return [*terms, "none" if result.complete else "", ""][2]
