"""Required SNRs as a table for people, with a row for each."""

import math
from collections.abc import Iterable, Sequence
from typing import Protocol

from .._support.table import NOT_APPLICABLE, Table
from .rates_table import Simulated, decoder_of, detection_caveats, false_alarm_text
from .sampled import Distrust

_LEVELS = ("ebn0_db", "low_db", "high_db", "esn0_db")
_BOUNDS = ("rcu_db", "rcu_gap_db", "meta_converse_db", "meta_converse_gap_db")
_ESTIMATES = "estimates from rare-event sampling, with 95% intervals"
_FALSE_ALARMS = "false alarms: at most this share of pure noise passes the CRC"
_UNFINISHED = "stopped by the time limit or Ctrl-C"


class Required(Simulated, Protocol):
    """`RequiredSnr`, which prints itself with this module. Levels are read by their heads."""

    @property
    def target_fer(self) -> float: ...
    @property
    def ebn0_db(self) -> float: ...
    @property
    def runs(self) -> int: ...
    @property
    def frames(self) -> int: ...
    @property
    def distrust(self) -> Distrust | None: ...
    @property
    def stopped_early(self) -> bool: ...
    @property
    def requested_precision_db(self) -> float: ...


def levels_of(result: Required) -> dict[str, float]:
    """All its figures in dB. Bounds take time, which a sweep that was cut short must not."""
    has_estimate = not math.isnan(result.ebn0_db)
    levels = {name: getattr(result, name) for name in _LEVELS}
    return levels | {name: getattr(result, name) if has_estimate else math.nan for name in _BOUNDS}


def required_table(results: Sequence[Required], labels: Sequence[str] | None = None) -> Table:
    """What all the rows share is said once, above them."""
    codes = list(dict.fromkeys(each.code for each in results))
    if labels is None and len({(code.length, code.dimension) for code in codes}) < len(codes):
        labels = [str(each.code) for each in results]
    settings = list(map(_settings, results))
    varying = [name for name in settings[0] if len({each[name] for each in settings}) > 1]
    if "list_size" in varying and "crc_paths" not in varying and decoder_of(results[0]).crc_paths:
        varying.insert(1, "crc_paths")  # since the heading cannot name the decoder
    rows = []
    for at, result in enumerate(results):
        size = {"length": result.code.length, "dimension": result.code.dimension}
        row = {"label": labels[at]} if labels else {}
        row |= {name: str(value) for name, value in size.items() if len(results) > 1}
        row |= {name: settings[at][name] for name in varying}
        rows.append(row | _cells(result))
    several = f"{len(codes)} codes, from {codes[0]} to {codes[-1]}"
    decoder = decoder_of(results[0])
    name = str(decoder._replace(crc_paths=None) if "crc_paths" in varying else decoder)
    name = "min-sum SCL" if "list_size" in varying else name
    seed = "" if "seed" in varying else f", seed {results[0].seed}"
    captions = [several if len(codes) > 1 else str(codes[0]), f"{name}, BPSK over AWGN{seed}"]
    detection = [_FALSE_ALARMS] if "false_alarm" in varying else detection_caveats(results[0])
    caveats = [*detection, _ESTIMATES, *required_caveats(results, labels)]
    return Table(list(rows[0]), [list(row.values()) for row in rows], captions, caveats)


def required_caveats(
    results: Sequence[Required], labels: Sequence[str] | None = None, trust: bool = True
) -> list[str]:
    """A line for each kind, which names its rows. Without `trust`, only of unfinished ones."""
    rows: dict[str, list[int]] = {}
    for at, result in enumerate(results):
        for caveat in _caveats(result, trust):
            rows.setdefault(caveat, []).append(at)
    if len(results) == 1:
        return list(rows)
    names = [f"({each.code.length},{each.code.dimension})" for each in results]
    if labels and len(set(labels)) == len(labels):
        names = list(labels)
    elif len(set(names)) < len(names):
        names = [f"row {at + 1}" for at in range(len(names))]
    return [f"{_in_ranges(names, places)}: {caveat}" for caveat, places in rows.items()]


def _settings(result: Required) -> dict[str, str]:
    decoder = {name: str(value or "all") for name, value in decoder_of(result)._asdict().items()}
    return decoder | {"seed": str(result.seed), "false_alarm": false_alarm_text(result)}


def _in_ranges(names: Sequence[str], places: Iterable[int]) -> str:
    """The names at these rising places, where "a to d" stands for three or more neighbours."""
    spans: list[list[str]] = []
    last = -2
    for at in places:
        if at > last + 1:
            spans.append([])
        spans[-1].append(names[last := at])
    return ", ".join(f"{s[0]} to {s[-1]}" if len(s) > 2 else ", ".join(s) for s in spans)


def _caveats(result: Required, trust: bool) -> list[str]:
    if result.stopped_early and math.isnan(result.ebn0_db):
        return [f"{_UNFINISHED}, before there was an estimate"]
    caveats = [f"{_UNFINISHED}, unfinished"] if result.stopped_early else []
    if result.distrust and trust:
        verdict = "no estimate" if math.isnan(result.ebn0_db) else "not trusted"
        caveats.append(f"{verdict}: {result.distrust.value}")
    return caveats


def _cells(result: Required) -> dict[str, str]:
    # So that a fine interval does not vanish in the rounding.
    decimals = 2 if result.requested_precision_db >= 0.02 else 3
    digits = 1 if float(f"{result.target_fer:.1e}") == result.target_fer else 3
    cells = {"target_fer": f"{result.target_fer:.{digits}e}"}
    for name, level in levels_of(result).items():
        if math.isfinite(level):
            cells[name] = f"{round(level, decimals) + 0.0:.{decimals}f}"
        else:
            cells[name] = NOT_APPLICABLE if name in _BOUNDS else ""
    return cells | {"runs": str(result.runs), "frames": str(result.frames)}
