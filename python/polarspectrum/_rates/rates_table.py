"""Error rates as a table for people: its heading, its caveats and its cells."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_UP, Context
from typing import TYPE_CHECKING, Protocol

from .._channel import Channel
from .._codes.code import Code, structure_of
from .._support.messages import Message, Option
from .._support.table import NOT_APPLICABLE, Table, code_keys
from .decoder import Decoder
from .sampled import Distrust, SampledPoint
from .suitability import LEAST_ERRORS, ML_SHARE, Misfit, misfit_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_FIRST_HEADS = ("ebn0_db", "frames", "errors", "fer", "fer_low", "fer_high", "ber")
HEADS = (*_FIRST_HEADS, "undetected_errors", "ml_errors")
GAPS = ("rcu_gap_db", "meta_converse_gap_db")
_MOST_GAPS = 200  # points, since each takes milliseconds
_UPWARDS = Context(prec=2, rounding=ROUND_UP)  # so that a limit stays one


class Simulated(Protocol):
    """Any result of the decoder. It also has the fields of `Decoder`."""

    @property
    def code(self) -> Code: ...
    @property
    def seed(self) -> int: ...
    @property
    def false_alarm(self) -> float: ...


class Rates(Simulated, Protocol):
    """`ErrorRates`, which prints itself with this module. Columns are read by their heads."""

    @property
    def ebn0_db(self) -> NDArray[np.float64]: ...
    @property
    def errors(self) -> NDArray[np.int64]: ...
    @property
    def ml_errors(self) -> NDArray[np.int64]: ...
    @property
    def is_finished(self) -> NDArray[np.bool_]: ...
    @property
    def sampled(self) -> Sequence[SampledPoint | None]: ...
    @property
    def requested_precision(self) -> float | None: ...


def decoder_of(result: Simulated) -> Decoder:
    return Decoder._make(getattr(result, name) for name in Decoder._fields)


def decoder_keys(result: Simulated) -> dict[str, str]:
    """The cells that end a row of CSV."""
    return code_keys(result.code, **decoder_of(result)._asdict(), false_alarm=result.false_alarm)


def false_alarm_text(result: Simulated) -> str:
    return f"{float(Context(prec=3, rounding=ROUND_UP).create_decimal(result.false_alarm)):.2e}"


def detection_caveats(result: Simulated, name: str = "") -> list[str]:
    """Error rates compare fairly only at equal false alarms."""
    share = f"at most {false_alarm_text(result)} of pure noise passes the CRC"
    return [f"{name and name + ': '}false alarms: {share}"] if result.false_alarm < 1 else []


def channels_of(result: Rates) -> list[Channel]:
    size = result.code.length, result.code.dimension
    return [Channel(*size, point) for point in result.ebn0_db.tolist()]


def heads_for(results: Sequence[Rates]) -> list[str]:
    is_counted = all(each.requested_precision is None for each in results)
    undetected = ["undetected_fer"] * any(each.false_alarm < 1 for each in results)
    own = HEADS if is_counted else (*_FIRST_HEADS, *undetected, "ml_fer", "list_fer", "method")
    return [*own, "esn0_db", *gap_heads(results)]


def gap_heads(results: Sequence[Rates]) -> Sequence[str]:
    return GAPS if sum(len(each.ebn0_db) for each in results) <= _MOST_GAPS else ()


def rates_table(result: Rates) -> Table:
    heads = heads_for([result])
    caveats = [
        *detection_caveats(result),
        *estimate_caveats(result),
        *unfinished_caveats(result),
        *distrust_caveats(result),
    ]
    return Table(heads, rate_rows(result, heads), rates_heading(result), caveats)


def rates_heading(result: Rates) -> list[str]:
    """What was simulated and how, a line each."""
    lines = [
        str(result.code),
        f"{decoder_of(result)}, {channels_of(result)[0]}, seed {result.seed}, 95% intervals",
    ]
    if structure_of(result.code).recipe.info_set is None:
        lines.append("a matrix carries no CRC, so every error is undetected")
    if misfit := decoder_misfit(result):
        lines.append(misfit[1])
    return lines


def decoder_misfit(result: Rates) -> tuple[Misfit, Message] | None:
    """Why these rates of a code from a matrix say more of the decoder than of the code."""
    structure = structure_of(result.code)
    columns = result.ml_errors.tolist(), result.errors.tolist(), result.sampled, result.ebn0_db
    telling = []
    for ml, n, each, level in zip(*columns, strict=True):
        if each and not each.distrust:
            share = each.ml_fer / each.fer
            telling.append((share, f"{share:.0%} of the errors at {level:g} dB are ML errors"))
        elif n >= LEAST_ERRORS:
            telling.append((ml / n, f"{ml} of the {n} errors at {level:g} dB are ML errors"))
    if structure.recipe.info_set is not None or not telling or min(telling)[0] > ML_SHARE:
        return None
    if (misfit := misfit_of(structure.form)) is None:
        return None
    evidence = min(telling)[1]
    if misfit is Misfit.BIT_REVERSED:
        return misfit, Message(
            f"the columns look bit-reversed, which is a poor order to decode in ({evidence}): "
            "reverse them, or read the matrix with ",
            Option("bit_reversed", True),
        )
    return misfit, Message(
        "the list decoder does not suit this code, whose matrix shows too little polar structure: "
        f"{evidence}, so a decoder made for it may do far better. Try a longer ",
        Option("list_size"),
        ", or for a polar code in another order, ",
        Option("positions"),
    )


def default_label(result: Rates) -> str:
    return f"{result.code}, {decoder_of(result).label}"


def estimate_caveats(result: Rates, name: str = "") -> list[str]:
    """One set of runs passes all the sampled points."""
    sizes = dict.fromkeys((each.runs, each.frames) for each in result.sampled if each and each.runs)
    said = " or ".join(f"{runs} runs of {frames} frames in all" for runs, frames in sizes)
    return [f"{name and name + ': '}sampled points are estimates, from {said}"] if said else []


def unfinished_caveats(result: Rates, name: str = "") -> list[str]:
    points = _levels(result.ebn0_db[~result.is_finished])
    caveat = f"{name and name + ': '}stopped by the time limit or Ctrl-C, unfinished at {points} dB"
    return [caveat] if points else []


def distrust_caveats(result: Rates, name: str = "", finished_only: bool = False) -> list[str]:
    points: dict[Distrust, list[float]] = {}
    for level, each in zip(result.ebn0_db.tolist(), result.sampled, strict=True):
        if each and each.distrust and (each.is_finished or not finished_only):
            points.setdefault(each.distrust, []).append(level)
    start = f"{name and name + ': '}not trusted at"
    return [f"{start} {_levels(levels)} dB: {why.value}" for why, levels in points.items()]


def rate_rows(result: Rates, heads: Sequence[str] = HEADS) -> list[list[str]]:
    """With no errors or no estimate, the rates are below `fer_high`."""
    names = {*heads, *_FIRST_HEADS, "is_sampled"} - {"method"}
    columns = {name: getattr(result, name).tolist() for name in names}
    rows = []
    for values in zip(*columns.values(), strict=True):
        point = dict(zip(columns, values, strict=True))
        cells = {name: _cell(name, value) for name, value in point.items()}
        cells["method"] = "sampled" if point["is_sampled"] else "counted"
        if point["is_sampled"]:
            cells["frames"] = cells["errors"] = NOT_APPLICABLE
        if not point["fer"] > 0 and point["fer_high"] < 1:
            limit = float(_UPWARDS.create_decimal(point["fer_high"]))
            cells["fer"] = cells["ber"] = f"< {limit:.1e}"
        rows.append([cells[head] for head in heads])
    return rows


def _cell(head: str, value: float) -> str:
    if head in GAPS:
        return NOT_APPLICABLE if math.isnan(value) else f"{value:.2f}"
    if head == "ebn0_db":
        return f"{value:g}"
    if head == "esn0_db":
        return f"{round(value, 2) + 0.0:g}"
    if isinstance(value, int):
        return str(value)
    return "" if math.isnan(value) else f"{value:.2e}" if value else "0"


def _levels(levels: Iterable[float]) -> str:
    return ", ".join(f"{level:g}" for level in levels)
