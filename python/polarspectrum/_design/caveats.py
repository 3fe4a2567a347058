"""What a reader of a ranking must be told, lest its figures mislead."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Literal

from .._codes.code import Code
from .._core import MAX_MOTHER_LENGTH
from .._counts.result import Spectrum
from .._rates.detection import check_bits
from .._rates.result import ErrorRates

Caveat = Literal[
    "interrupted",
    "time_limit",
    "too_little_time",
    "mother_length",
    "distance",
    "crc_given_up",
    "detection",
    "few_errors",
]

FEW_ERRORS = 10  # fewer say little of a rate
# Smaller losses are within the spread of designs over seeds.
NOTABLE_LOSS_DB = 0.1
NOTABLE_DISTANCE = 1.1  # a ratio, which is worth 0.4 dB where only the lightest words count


def has_interval(rates: ErrorRates) -> bool:
    """Whether the rate of its one point is known well enough to compute with."""
    if sampled := rates.sampled[0]:
        return 0 < sampled.fer_low < sampled.fer_high < 1
    return bool(rates.errors[0] >= FEW_ERRORS)


def detect_alike(false_alarm: float, other: float) -> bool:
    """Less than one CRC bit apart. Two designs under one limit can differ by that much."""
    low, high = sorted((false_alarm, other))
    return low == high or high < min(2 * low, 1)


def detection_caveats(
    rows: Mapping[str, Code], false_alarms: Mapping[str, float], start: Code | None
) -> dict[Caveat, str]:
    """By the names of a table's rows. They have `false_alarms` only if they have a decoder."""
    caveats: dict[Caveat, str] = {}
    if start and start.crc and not all(code.crc for code in rows.values()):
        caveats["crc_given_up"] = (
            "dynamic frozen bits replace the start's CRC: such codes detect no errors"
        )
    if false_alarms and detect_alike(min(false_alarms.values()), max(false_alarms.values())):
        return caveats
    measures = {
        "CRC bits": {name: str(check_bits(code) or "none") for name, code in rows.items()},
        "false alarms": {name: f"{rate:.2g}" for name, rate in false_alarms.items()},
    }
    for measure, values in measures.items():
        groups: dict[str, list[str]] = {}
        for name, value in values.items():
            groups.setdefault(value, []).append(name)
        if len(groups) > 1:
            listed = "; ".join(f"{value} in {_named(names)}" for value, names in groups.items())
            text = f"no fair contest, as the rows differ in error detection ({measure}: {listed})"
            return caveats | {"detection": text}
    return caveats


def size_caveats(code: Code, spectrum: Spectrum) -> dict[Caveat, str]:
    """Of the winner of a design, where other kinds of code suit its size better."""
    caveats: dict[Caveat, str] = {}
    length, dimension = code.length, code.dimension
    if _capacity_db(dimension / MAX_MOTHER_LENGTH) > (
        _capacity_db(dimension / length) + NOTABLE_LOSS_DB
    ):
        caveats["mother_length"] = (
            f"this size is served badly: mother lengths end at {MAX_MOTHER_LENGTH}, so "
            f"{len(code.repeated)} of the bits are repetitions, which add no coding gain"
        )
    known = max(simplex_distance(length, dimension), hamming_distance(length, dimension))
    if spectrum.d_min and known >= NOTABLE_DISTANCE * spectrum.d_min:
        caveats["distance"] = (
            f"this size is served badly: the best here has d_min = {spectrum.d_min}, and a "
            f"classical code has {known}"
        )
    return caveats


def simplex_distance(length: int, dimension: int) -> int:
    """The highest distance of copies of the simplex code, less some subspaces of its columns.

    A subspace of dimension u costs 2^u - 1 columns and 2^(u-1) of the distance. If the dimensions
    sum to at most that of all copies, spans of successive unit vectors take no column too often.
    """
    if dimension > length.bit_length():
        return 0
    half = 1 << dimension - 1
    for distance in range(length, 0, -1):
        copies, lost = -(-distance // half), -distance % half
        removed = [u + 1 for u in range(lost.bit_length()) if lost >> u & 1]
        columns = copies * (2 * half - 1) - (2 * lost - len(removed))
        if columns <= length and sum(removed) <= copies * dimension:
            return distance
    return 0


def hamming_distance(length: int, dimension: int) -> int:
    """That of the shortened Hamming code, or the extended one, if one has just this size."""
    checks = length - dimension
    if checks == (length - 1).bit_length() + 1:
        return 4
    return 3 if checks == length.bit_length() else 0


def _capacity_db(rate: float) -> float:
    """The least Eb/N0 of the Gaussian channel. That of BPSK rises more steeply still."""
    return 10 * math.log10((4**rate - 1) / (2 * rate))


def _named(names: list[str]) -> str:
    ranks = [int(name) for name in names if name.isdigit()]
    if len(ranks) > 2 and ranks[-1] - ranks[0] < len(ranks):
        names = [*(name for name in names if not name.isdigit()), f"{ranks[0]} to {ranks[-1]}"]
    return ", ".join(names)
