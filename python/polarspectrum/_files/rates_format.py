"""Saved `ErrorRates`."""

from typing import Any

from .._codes.code import structure_of
from .._rates.result import COUNTS, ErrorRates
from .._rates.sampled import SampledPoint, sampled_values
from .._support.arguments import shown
from .own_formats import (
    MEMBERS,
    RATES_FORMAT,
    about_code,
    about_detection,
    check_repeated,
    code_in,
    heading,
    member,
)

_SETTINGS = ("list_size", "seed", "requested_errors", "requested_frames")
# These are written for other programs.
_DERIVED = ("fer", "fer_low", "fer_high", "ber", "is_finished", "esn0_db")
_DERIVED_WITH_PRECISION = ("undetected_fer", "ml_fer", "list_fer", "is_sampled", "is_trusted")
_OF_PRECISION = ("requested_precision", "sampled", "is_sampled")
RATES_MEMBERS = {
    *(*MEMBERS, *_SETTINGS, "ebn0_db", *COUNTS, *_DERIVED),
    *(*_OF_PRECISION, *_DERIVED_WITH_PRECISION, "crc_paths", "false_alarm"),
}


def rates_document(result: ErrorRates) -> dict[str, Any]:
    arrays = {name: getattr(result, name).tolist() for name in ("ebn0_db", *COUNTS, *_DERIVED)}
    arguments = structure_of(result.code).recipe.arguments()
    if result.requested_precision is not None:
        arrays |= {name: getattr(result, name).tolist() for name in _DERIVED_WITH_PRECISION}
        arrays["requested_precision"] = result.requested_precision
        points = zip(result.ebn0_db.tolist(), result.sampled, strict=True)
        arrays["sampled"] = [
            {"ebn0_db": level, **dict(zip(SampledPoint._fields, sampled_values(each), strict=True))}
            for level, each in points
            if each
        ]
    detection = about_detection(result)
    return {
        **heading(RATES_FORMAT, arguments | arrays | detection),
        "polarspectrum_version": result.polarspectrum_version,
        **about_code(result.code),
        **{name: getattr(result, name) for name in _SETTINGS},
        **arrays,
        "stopped_early": result.stopped_early,
        "code": arguments,
        **detection,
    }


def rates_from(document: dict[str, Any]) -> ErrorRates:
    code = code_in(document)
    arrays: dict[str, Any] = {
        name: _list(document, name, int | float) for name in ("ebn0_db", *COUNTS)
    }
    if document.keys() & _OF_PRECISION:
        arrays["sampled"] = _sampled(document, arrays["ebn0_db"])
        arrays["requested_precision"] = member(document, "requested_precision", int | float)
    result = ErrorRates(
        code,
        **arrays,
        **{name: member(document, name, int | None) for name in _SETTINGS},
        crc_paths=document.get("crc_paths"),
        polarspectrum_version=member(document, "polarspectrum_version", str),
    )
    if result.requested_precision is not None:
        _check_estimates(document, result)
    return result


def _list(document: dict[str, Any], name: str, entry: Any) -> list[Any]:
    """MATLAB writes a list of one entry as that entry."""
    value = member(document, name, list | entry)
    return value if isinstance(value, list) else [value]


def _sampled(document: dict[str, Any], levels: list[Any]) -> list[Any]:
    """The records go to the marked points in order, since two points may have one Eb/N0."""
    records, marks = _list(document, "sampled", dict), _list(document, "is_sampled", bool)
    if len(marks) != len(levels) or not all(isinstance(mark, bool) for mark in marks):
        raise ValueError(f"its 'is_sampled' needs true or false for each point, not {shown(marks)}")
    places = [at for at, mark in enumerate(marks) if mark]
    if len(records) != len(places):
        raise ValueError(
            f"its 'sampled' has {len(records)} points, but 'is_sampled' marks {len(places)}"
        )
    points: list[Any] = [None] * len(levels)
    for at, record in zip(places, records, strict=True):
        if not isinstance(record, dict):
            raise ValueError(f"its 'sampled' cannot hold {shown(record)}")
        if (level := member(record, "ebn0_db", int | float)) != levels[at]:
            raise ValueError(
                f"its 'sampled' has a point at {level} dB, where 'ebn0_db' has {shown(levels[at])}"
            )
        points[at] = [member(record, name, object) for name in SampledPoint._fields]
    return points


def _check_estimates(document: dict[str, Any], result: ErrorRates) -> None:
    """No counts stand behind an estimate, so its two copies must agree."""
    for name in (name for name in (*_DERIVED, *_DERIVED_WITH_PRECISION) if name in document):
        saved, own = _list(document, name, int | float | None), getattr(result, name).tolist()
        if len(saved) != len(own):
            raise ValueError(f"{name} has {len(saved)} entries, but ebn0_db has {len(own)}")
        for at, level in enumerate(result.ebn0_db.tolist()):
            # A difference of rates that are rounded, as MATLAB writes them, can be far off.
            if result.sampled[at] and name != "list_fer":
                check_repeated(f"{name} at {level:g} dB", saved[at], own[at], name == "esn0_db")
