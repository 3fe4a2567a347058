"""A command's result as a struct: its JSON, with counts as vectors and codes to give back."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from ..._codes.code import saved_code
from ..._codes.recipes.saved import PATTERN_KEYS
from ..._design.candidate import Gain
from ..._files.code_output import parity_check_matrix
from ..._files.own_formats import CODE_FORMAT, RANKING_FORMAT, json_text
from ..._files.rates_format import rates_from
from ..._files.writing import document_of, is_sweep
from ..._rates.decoder import Decoder
from ..._rates.required_result import RequiredSnr
from ..._rates.result import ErrorRates, sample_sizes
from ..._rates.sampled import Distrust

LARGEST_EXACT = 1 << 53
CODE_FIELDS = {"mother_length", "info_set", "dynamic_frozen", *PATTERN_KEYS}
OPTIONAL_CODE_FIELDS = {"conv", "crc", "systematic"}  # only of a code that has them
_LEFT_OUT = {"format", "version", "code", "work", "counts", "spectrum", "error_rates", "sampled"}
# Always fields of a spectrum, so that results can form an array.
_OPTIONAL = {"method": "", "outside": "", "d_min_range": [], "lightest_word": []}
_SETTINGS_OF_A_SWEEP = (
    *(*Decoder._fields, "target_fer", "seed", "requested_precision_db"),
    *("is_estimate", "polarspectrum_version"),
)
_GAINS = ("nr_gain", "rcu_gain")
_ROUNDED = "counts past 2^53 are rounded in the field counts, and exact in counts_text"

Document = dict[str, Any]
Struct = dict[str, Any]
Warn = Callable[[str], None]


def struct_of(result: Any, label: object, warn: Warn) -> Any:
    """Several results give a struct array. What can be saved has that text as `json`."""
    if isinstance(result, RequiredSnr) or is_sweep(result):
        results = [result] if isinstance(result, RequiredSnr) else result
        return _required(results, label, warn) | {"json": json_text(document_of(result))}
    if isinstance(result, list):
        return tuple(struct_of(each, None, warn) for each in result)
    document = result if isinstance(result, dict) else document_of(result)
    struct = _fields(document, warn)
    if isinstance(result, ErrorRates):
        struct |= _sampling(result)
    if "spectrum" in document:
        struct["spectrum"] = struct_of(document["spectrum"], None, warn)
    elif "description" in document:
        subcode = struct.get("outside") and f", outside the subcode {struct['outside']}"
        default = document.get("label", document["description"] + (subcode or ""))
        struct = {"label": default if label is None else label, **struct}
    if document.get("format") == CODE_FORMAT:
        struct |= {"code": _code(document["code"]), "generator": result.generator_matrix()}
        struct["parity_check"] = parity_check_matrix(result)
    elif document.get("format") == RANKING_FORMAT:
        struct |= _ranking(document, warn)
    elif "description" not in document:
        return struct
    return struct | {"json": json_text(document)}


def _fields(document: Document, warn: Warn) -> Struct:
    struct = {name: value for name, value in document.items() if name not in _LEFT_OUT}
    if "false_alarm" in document:  # always a field, so that results can form an array
        struct["crc_paths"] = struct.pop("crc_paths", None) or []
    if "counts" in document:
        counts = _counts(list(document["counts"].items()), warn)
        struct = counts | {name: struct[name] for name in struct if name not in _OPTIONAL}
        struct |= {name: document.get(name, absent) for name, absent in _OPTIONAL.items()}
        struct["outside"] = document["outside"]["description"] if "outside" in document else ""
    if (rows := document.get("rows")) is not None:  # an entry for each count that is not zero
        struct |= _counts([pair for counts in rows.values() for pair in counts.items()], warn)
        struct["rows"] = [row + 1 for row, counts in rows.items() for _ in counts]
    if "order" in document:
        struct["order"] = [index + 1 for index in document["order"]]
    if "means" in document:
        fractions = (map(Decimal, each.split("/")) for each in document["means"].values())
        struct |= {"weights": list(document["means"]), "means": [a / b for a, b in fractions]}
    if document.get("seed", 0) > LARGEST_EXACT:  # as text it keeps its digits, to be given again
        struct["seed"] = str(document["seed"])
    return struct


def _required(results: Sequence[RequiredSnr], label: object, warn: Warn) -> Struct:
    """A vector for each member that the codes of a sweep can differ in."""
    rows = [_fields(document_of(each), warn) for each in results]
    shared = {name: rows[0][name] for name in _SETTINGS_OF_A_SWEEP}
    struct = {name: [row[name] for row in rows] for name in rows[0]} | shared
    struct["description"] = descriptions = tuple(struct["description"])
    struct["distrust"] = _reasons(each.distrust for each in results)
    default = descriptions[0] if len(rows) == 1 else f"{descriptions[0]} to {descriptions[-1]}"
    return {"label": default if label is None else label, **struct}


def _reasons(points: Iterable[Distrust | None]) -> tuple[str, ...]:
    return tuple(each.value if each else "" for each in points)


def _counts(pairs: list[tuple[Any, str]], warn: Warn) -> Struct:
    texts = tuple(text for _, text in pairs)
    counts = list(map(Decimal, texts))
    if max(counts, default=0) > LARGEST_EXACT:
        warn(_ROUNDED)
    return {"weights": [int(weight) for weight, _ in pairs], "counts": counts, "counts_text": texts}


def _ranking(document: Document, warn: Warn) -> Struct:
    """The fields of the best candidate, and those that hold candidates."""
    beside = [name for name in ("original", "nr") if document.get(name)]
    kept = len(document["candidates"])
    members = [*document["candidates"], *(document[name] for name in beside)]
    rows = [_candidate(each, warn) for each in members]
    # They must form an array, though a time limit can leave some of them unsampled.
    blank: Struct = {name: [] for row in rows for name in row}
    rows = [blank | row for row in rows]
    return {
        **{name: value for name, value in rows[0].items() if name not in document},
        "generator": saved_code(members[0]["spectrum"]["code"]).generator_matrix(),
        "candidates": tuple(rows[:kept]),
        **{"original": [], "nr": []} | dict(zip(beside, rows[kept:], strict=True)),
    }


def _candidate(member: Document, warn: Warn) -> Struct:
    spectrum = _fields(member["spectrum"], warn)
    kept = ("weights", "counts", "counts_text", "d_min", "w_end", "length", "dimension")
    struct = {
        "code": _code(member["spectrum"]["code"]),
        **_fields(member.get("error_rates", {}), warn),
        **{name: spectrum[name] for name in ("description", *kept)},
        **_fields(member, warn),
    }
    if "error_rates" in member:
        struct |= {name: member[name] or dict.fromkeys(Gain._fields) for name in _GAINS}
        struct |= _sampling(rates_from(member["error_rates"]))
    return struct


def _sampling(rates: ErrorRates) -> Struct:
    if rates.requested_precision is None:
        return {}
    distrust = _reasons(each and each.distrust for each in rates.sampled)
    return {**sample_sizes(rates), "distrust": distrust}


def _code(arguments: Document) -> Struct | str:
    """Its fields are options, with indices from 1. A code that those cannot describe is JSON."""
    code = saved_code(arguments)
    if not arguments.keys() <= CODE_FIELDS | OPTIONAL_CODE_FIELDS:
        return json_text(document_of(code))
    equations = [[bit, *terms] for bit, terms in code.dynamic_frozen.items() if terms]
    return {
        "mother_length": code.mother_length,
        **{name: [i + 1 for i in getattr(code, name)] for name in ("info_set", *PATTERN_KEYS)},
        "dynamic_frozen": tuple([i + 1 for i in each] for each in equations),
        **({"conv": list(code.conv)} if code.conv else {}),
        **({"crc": list(map(int, f"{code.crc:b}"))} if code.crc else {}),
        **({"systematic": True} if code.systematic else {}),
    }
