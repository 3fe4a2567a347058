"""Our saved codes and spectra as JSON objects, and what the other results' formats share.

The manual describes the members.
"""

import json
import math
import re
from decimal import Decimal
from typing import Any

from .._codes.code import Code, saved_code, structure_of
from .._codes.recipes.saved import NR_KEYS
from .._core import MAX_LENGTH
from .._counts.result import ListWork, Spectrum, decimal_text, of_distance, proved_word, word_count
from .._counts.subcode import is_word, subcode_form
from .._older.results import UNRECORDED_VERSION
from .._rates.required_result import RequiredSnr
from .._rates.result import ErrorRates
from .._support.arguments import bits, integer, shown
from .input.json_text import check_json_limits
from .input.limits import MAX_TEXT_BYTES, check_size

CODE_FORMAT = "polarspectrum-code"
RESULT_FORMAT = "polarspectrum-spectrum"
RATES_FORMAT = "polarspectrum-error-rates"
REQUIRED_FORMAT = "polarspectrum-required-snr"
RANKING_FORMAT = "polarspectrum-search"
_MODIFIED = "modified nr"  # stands for the keys inside `nr` that depart from the standard
# The version of each format that first holds a code with this key, or this member. Else it is 1.
_ADDED_IN = {
    CODE_FORMAT: {"positions": 2, "crc_interleaver": 3, "systematic": 5, _MODIFIED: 6},
    RESULT_FORMAT: {
        "positions": 2,
        "crc_interleaver": 3,
        "outside": 4,
        "systematic": 5,
        _MODIFIED: 6,
    },
    RATES_FORMAT: {
        "crc_interleaver": 2,
        "systematic": 3,
        "sampled": 4,
        "crc_paths": 5,
        _MODIFIED: 5,
    },
    REQUIRED_FORMAT: {"crc_paths": 2, _MODIFIED: 2},
    RANKING_FORMAT: {},
}
VERSIONS = {kind: max(added.values(), default=1) for kind, added in _ADDED_IN.items()}
MEMBERS = {
    *("format", "version", "polarspectrum_version", "description", "length", "dimension", "code"),
    *("w_end", "requested_w_end", "cut_by_time_limit", "complete", "d_min", "counts", "method"),
    *("work", "label", "stopped_early", "outside", "d_min_range", "lightest_word"),
}

_DIGITS = re.compile(r"0|[1-9][0-9]{0,9999}")  # enough for two segments of 2^16384 words each


def code_document(code: Code) -> dict[str, Any]:
    arguments = structure_of(code).recipe.arguments()
    return {**heading(CODE_FORMAT, arguments), **about_code(code), "code": arguments}


def result_document(result: Spectrum) -> dict[str, Any]:
    code, work = result.code, result.work
    arguments = structure_of(code).recipe.arguments() if code else None
    outside = {"outside": code_document(result.outside)} if result.outside else {}
    document = {
        **heading(RESULT_FORMAT, (arguments or {}) | outside),
        "polarspectrum_version": result.polarspectrum_version,
        **(about_code(code) if code else {}),
        "w_end": result.w_end,
        "requested_w_end": result.requested_w_end,
        "cut_by_time_limit": result.stopped_early and not result.interrupted,
        "stopped_early": result.stopped_early,
        "complete": result.complete,
        "d_min": result.d_min,
        "counts": {str(weight): decimal_text(count) for weight, count in result.counts.items()},
        "code": arguments,
        **outside,
    }
    if word := proved_word(result):
        document |= {"d_min_range": list(result.d_min_range or ()), "lightest_word": list(word)}
    if result.method is not None:
        document["method"] = result.method
    if work:
        document["work"] = {
            "list_sizes": work.list_sizes,
            "cosets": work.cosets,
            "operations": str(work.operations),
        }
    return document


def json_text(value: object) -> str:
    """JSON with a line for each member or list of numbers. Inf and NaN are null."""
    return _indented(value, "\n") + "\n"


def why_not_loadable(text: str) -> str | None:
    """The limit on input that this JSON is past, if any."""
    try:
        check_size("it", len(text), MAX_TEXT_BYTES)
        check_json_limits(text)
    except ValueError as error:
        return str(error)
    return None


def format_of(document: dict[str, Any]) -> str:
    """Which of our formats it is in, if this release can read that version."""
    kind, version = document.get("format"), document.get("version")
    if not isinstance(kind, str) or kind not in VERSIONS:
        raise ValueError(f"its format is {shown(kind)}, not {' or '.join(map(repr, VERSIONS))}")
    if integer("version", version, 1) > VERSIONS[kind]:
        raise ValueError(
            f"it is in version {version} of its format, and this polarspectrum reads up to "
            f"version {VERSIONS[kind]}: upgrade polarspectrum"
        )
    return kind


def spectrum_from(document: dict[str, Any]) -> Spectrum:
    is_coset = member(document, "code", dict | None) is None
    return _result(document, None if is_coset else code_in(document))


def code_in(document: dict[str, Any]) -> Code:
    """Of a saved code or result."""
    code = saved_code(member(document, "code", dict))
    for name, value in (("length", code.length), ("dimension", code.dimension)):
        if document.get(name, value) != value:
            raise ValueError(f"its {name} is {shown(document[name])}, but its code has {value}")
    return code


def check_repeated(name: str, saved: object, own: float, is_level: bool = False) -> None:
    """A figure that is written for other programs must be the one that the rest gives.

    It is a rate, a truth value, or with `is_level` in dB.
    """
    if isinstance(own, bool) or not math.isfinite(own):
        agrees = saved is _finite(own)
    else:
        # Other programs write it again with fewer digits.
        slack = 1e-9 * (1 if is_level else own)
        agrees = isinstance(saved, int | float) and own - slack <= saved <= own + slack
    if not agrees:
        raise ValueError(f"its {name} is {shown(saved)}, but its other members give {own}")


def heading(kind: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """The first version that holds this code, so that older releases open all that they can."""
    is_modified = any(key in arguments.get("nr", ()) for key in NR_KEYS)
    keys = {*arguments, _MODIFIED} if is_modified else arguments.keys()
    needed = (version for key, version in _ADDED_IN[kind].items() if key in keys)
    return {"format": kind, "version": max(needed, default=1)}


def about_detection(result: ErrorRates | RequiredSnr) -> dict[str, Any]:
    """`crc_paths` only if it is set, since it asks for a later version."""
    limit = {"crc_paths": result.crc_paths} if result.crc_paths else {}
    return limit | {"false_alarm": result.false_alarm}


def about_code(code: Code) -> dict[str, Any]:
    return {"description": str(code), "length": code.length, "dimension": code.dimension}


def _indented(value: object, margin: str) -> str:
    inner = margin + "  "
    if isinstance(value, dict) and value:
        members = (f"{json.dumps(str(key))}: {_indented(value[key], inner)}" for key in value)
        return "{" + inner + f",{inner}".join(members) + margin + "}"
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict | list | str):
        return "[" + inner + f",{inner}".join(_indented(v, inner) for v in value) + margin + "]"
    finite = list(map(_finite, value)) if isinstance(value, list) else _finite(value)
    return json.dumps(finite, allow_nan=False)


def _finite(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def member(document: dict[str, Any], name: str, kind: Any) -> Any:
    if name not in document:
        raise ValueError(f"it has no {name!r}")
    if not isinstance(document[name], kind):
        raise ValueError(f"its {name!r} cannot be {shown(document[name])}")
    return document[name]


def _decimal(what: str, text: object) -> int:
    if not isinstance(text, str) or not _DIGITS.fullmatch(text):
        raise ValueError(f"{what} must be a string of decimal digits, not {shown(text)}")
    return int(Decimal(text))  # int(text) refuses more than 4300 digits


def _result(document: dict[str, Any], code: Code | None) -> Spectrum:
    w_end = integer("w_end", member(document, "w_end", int), 0, 2 * MAX_LENGTH)
    requested = integer("requested_w_end", member(document, "requested_w_end", int), w_end)
    counts = {
        integer("a weight", _decimal("a weight", weight), 0, w_end): _decimal("a count", count)
        for weight, count in member(document, "counts", dict).items()
    }
    outside = None
    if "outside" in document:
        if code is None:
            raise ValueError("it has a subcode, but no code")
        outside = saved_code(member(member(document, "outside", dict), "code", dict))
    if code is not None:
        subcode = subcode_form(structure_of(code), outside)
        missing = word_count(code, outside) - sum(counts.values())
        if (
            counts.get(0) != (None if outside else 1)
            or missing < 0
            or (missing and w_end >= code.length)
        ):
            raise ValueError(f"its counts cannot be those of a code of dimension {code.dimension}")
    work = None
    if "work" in document:
        saved = member(document, "work", dict)
        sizes = tuple(integer("a list size", n, 0) for n in member(saved, "list_sizes", list))
        work = ListWork(sizes, _decimal("operations", saved.get("operations")))
    complete = member(document, "complete", bool)
    document.setdefault("polarspectrum_version", UNRECORDED_VERSION)
    release = member(document, "polarspectrum_version", str)
    result = Spectrum(
        counts,
        w_end,
        code,
        requested_w_end=requested,
        complete=complete,
        work=work,
        polarspectrum_version=release,
        method=member(document, "method", str) if "method" in document else None,
        interrupted=document.get("cut_by_time_limit") is False,
        outside=outside,
    )
    if code is None or "lightest_word" not in document:
        return result
    word = bytes(bits("lightest_word", document["lightest_word"], code.length))
    has_weight = word.count(1) == result.d_min if result.d_min else word.count(1) > w_end
    if not has_weight or not is_word(word, structure_of(code), subcode):
        raise ValueError("its 'lightest_word' does not fit its code and its counts")
    return of_distance(result, word, is_final=True)
