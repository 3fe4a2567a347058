"""A saved `Ranking`, which is also what `design` and `search` print as JSON."""

import math
from typing import Any

from .._channel import ebn0_points
from .._design.candidate import Candidate, Gain
from .._design.ranking import Ranking
from .._design.ranking_table import normal_rate
from .._older.results import ADDED_TO_SAVED_RANKING
from .._rates.decoder import checked_decoder
from .._support.arguments import finite_number, integer
from .own_formats import (
    RANKING_FORMAT,
    RATES_FORMAT,
    RESULT_FORMAT,
    VERSIONS,
    format_of,
    member,
    result_document,
    spectrum_from,
)
from .rates_format import rates_document, rates_from

_ATTRIBUTES = (
    *("tried", "cut_by_time_limit", "interrupted", "stopped_early", "caveats"),
    *("ebn0_db", "esn0_db", "sc_ebn0_db", "sc_esn0_db"),
)
RANKING_MEMBERS = {
    *("format", "version", *_ATTRIBUTES, "original", "candidates"),
    *("list_size", "nr", "normal_approximation"),
}


def ranking_document(ranking: Ranking) -> dict[str, Any]:
    if not ranking:
        raise ValueError("the ranking is empty: there is nothing to save")
    document = {
        "format": RANKING_FORMAT,
        "version": VERSIONS[RANKING_FORMAT],
        **{name: getattr(ranking, name) for name in _ATTRIBUTES},
        "original": ranking.original and _document(ranking.original),
        "candidates": list(map(_document, ranking)),
    }
    if ranking.list_size is None:
        return document
    return document | {
        "list_size": ranking.list_size,
        "nr": ranking.nr and _document(ranking.nr),
        "normal_approximation": normal_rate(ranking),
    }


def _document(candidate: Candidate) -> dict[str, Any]:
    document = {
        "bound": candidate.bound,
        "sc_error_rate": candidate.sc_error_rate,
        "spectrum": result_document(candidate.spectrum),
    }
    if candidate.error_rates is None:
        return document
    rates = rates_document(candidate.error_rates)
    figures = ("estimated_fer", "crc_paths", "false_alarm", "terms")
    gains = {"nr_gain": candidate.nr_gain, "rcu_gain": candidate.rcu_gain}
    document |= {"error_rates": rates} | {name: getattr(candidate, name) for name in figures}
    return document | {name: gain and gain._asdict() for name, gain in gains.items()}


def ranking_from(document: dict[str, Any]) -> Ranking:
    """The caveats are made anew. Only two of them say what no other member does."""
    document = ADDED_TO_SAVED_RANKING | document
    caveats, list_size = member(document, "caveats", dict), document.get("list_size")
    ranking = Ranking(
        [],
        None,
        integer("tried", member(document, "tried", int), 0),
        member(document, "cut_by_time_limit", bool),
        _number(document, "ebn0_db", is_needed=list_size is not None),
        _number(document, "sc_ebn0_db"),
        list_size=None if list_size is None else checked_decoder(list_size).list_size,
        interrupted=member(document, "interrupted", bool),
        is_open_ended="time_limit" not in caveats,
        is_unsearched="too_little_time" in caveats,
    )
    if ranking.ebn0_db is not None:
        ebn0_points(ranking.ebn0_db)  # which checks its range
    if not (listed := member(document, "candidates", list)):
        raise ValueError("it has no candidates")
    for rank, each in enumerate(listed, 1):
        ranking.append(_candidate(f"candidate {rank}", each, ranking))
    for name in ("original", "nr"):
        if (each := document.get(name)) is not None:
            setattr(ranking, name, _candidate(repr(name), each, ranking))
    return ranking


def _candidate(name: str, document: object, ranking: Ranking) -> Candidate:
    """With all that the table of `ranking` will show of it."""
    try:
        if not isinstance(document, dict):
            raise ValueError("it is not an object")
        spectrum = _inner(document, "spectrum", RESULT_FORMAT)
        code, best = spectrum.code, ranking[0].code if ranking else spectrum.code
        if code is None or not code.dimension:
            raise ValueError("its spectrum is of no code with message bits")
        if spectrum.outside:
            raise ValueError("its spectrum leaves out the words of a subcode")
        if (code.length, code.dimension) != (best.length, best.dimension):
            raise ValueError(f"{code} is not of the size of the best, {best}")
        rates, bound = None, _number(document, "bound")
        if ranking.list_size is not None:
            rates = _inner(document, "error_rates", RATES_FORMAT)
            simulated = rates.code, rates.list_size, rates.ebn0_db.tolist()
            if simulated != (code, ranking.list_size, [ranking.ebn0_db]):
                raise ValueError("its error rates are of another code, list size or Eb/N0")
        elif ranking.ebn0_db is not None and bound is None:
            bound = math.inf  # which JSON lacks
        is_limited = ranking.sc_ebn0_db is not None and ranking.list_size is None
        sc_error_rate = _number(document, "sc_error_rate", is_needed=is_limited)
        estimate = _number(document, "estimated_fer")
        return Candidate(code, spectrum, bound, sc_error_rate, rates, estimate, _gain(document))
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}: {error}") from None


def _gain(document: dict[str, Any]) -> Gain | None:
    if document.get("nr_gain") is None:
        return None
    given = member(document, "nr_gain", dict)
    gain = Gain(*(finite_number(name, given.get(name)) for name in Gain._fields))
    if not gain.low_db <= gain.db <= gain.high_db:
        raise ValueError(f"its gain of {gain.db:g} dB is outside its interval")
    return gain


def _inner(document: dict[str, Any], name: str, kind: str) -> Any:
    if format_of(inner := member(document, name, dict)) != kind:
        raise ValueError(f"its {name!r} is not in the format {kind!r}")
    return rates_from(inner) if kind == RATES_FORMAT else spectrum_from(inner)


def _number(document: dict[str, Any], name: str, is_needed: bool = False) -> float | None:
    value = document.get(name)
    return finite_number(name, value) if is_needed or value is not None else None
