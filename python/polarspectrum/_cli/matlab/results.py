"""A command's result as the struct that docs/matlab.md describes, with the names of its JSON."""

from typing import Any

from ..._codes.code import Code
from ..._codes.recipes.saved import PATTERN_KEYS
from ..._counts.result import Spectrum
from ..._design.ranking import Candidate, Ranking, normal_rate
from ..._files.own_formats import rates_document, result_document
from ..._rates.result import ErrorRates
from ..reporting import warn

LARGEST_EXACT = 1 << 53
_LEFT_OUT = {"format", "version", "code", "work", "counts"}

Struct = dict[str, Any]


def struct_of(result: Spectrum | ErrorRates | Ranking, label: object) -> Struct:
    if isinstance(result, Ranking):
        return _ranking(result)
    fields = _spectrum(result) if isinstance(result, Spectrum) else _rates(result)
    return {"label": fields["description"] if label is None else label, **fields}


def _members(document: dict[str, Any]) -> Struct:
    return {name: value for name, value in document.items() if name not in _LEFT_OUT}


def _spectrum(result: Spectrum) -> Struct:
    document = result_document(result)
    if max(result.counts.values()) > LARGEST_EXACT:
        warn("counts past 2^53 are rounded in the field counts, and exact in counts_text")
    return {
        "weights": list(result.counts),
        "counts": list(result.counts.values()),
        "counts_text": tuple(document["counts"].values()),
        **_members(document),
        "method": result.method or "",  # always a field, so that results can form an array
    }


def _rates(result: ErrorRates) -> Struct:
    # As text a long seed keeps its digits, and can be given again.
    seed = result.seed if result.seed <= LARGEST_EXACT else str(result.seed)
    return {**_members(rates_document(result)), "seed": seed}


def _ranking(ranking: Ranking) -> Struct:
    candidates = tuple({"code": _code(each.code), **_figures(each)} for each in ranking)
    return {
        **candidates[0],
        "generator": ranking[0].code.generator_matrix(),
        "candidates": candidates,
        "nr": _figures(ranking.nr) if ranking.nr else [],
        "normal_approximation": normal_rate(ranking),
        "tried": ranking.tried,
        "cut_by_time_limit": ranking.cut_by_time_limit,
        "caveats": ranking.caveats,
    }


def _figures(candidate: Candidate) -> Struct:
    spectrum = _spectrum(candidate.spectrum)
    kept = ("weights", "counts", "counts_text", "d_min", "w_end")
    return {
        **(_rates(candidate.error_rates) if candidate.error_rates else {}),
        **{name: spectrum[name] for name in kept},
        "estimated_fer": candidate.estimated_fer,
    }


def _code(code: Code) -> Struct:
    """A designed code has no convolution and no CRC. Indices count from 1."""
    sums = [[bit, *terms] for bit, terms in code.dynamic_frozen.items() if terms]
    lists = ("info_set", *PATTERN_KEYS)
    return {
        "mother_length": code.mother_length,
        **{name: [index + 1 for index in getattr(code, name)] for name in lists},
        "dynamic_frozen": tuple([index + 1 for index in each] for each in sums),
    }
