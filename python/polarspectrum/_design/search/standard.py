"""The 5G code that a ranking shows beside its own, and the gains over it."""

from __future__ import annotations

import math
import random
from contextlib import suppress
from dataclasses import replace

from ..._codes.code import Code, structure_of
from ..._codes.construction.crc import NAMED, crc_degree
from ..._codes.standard import nr_code
from ..caveats import detect_alike, has_interval
from ..demands import allowed_paths, crc_bits_for
from ..parameters import parameters_of
from ..ranking import Candidate, Gain
from ..scores.model import Model
from ..scores.word_costs import word_costs
from ..spaces.crc_choice import best_crc, random_crc
from .loop import Search
from .race import Contender, crossing_of

STANDARD_PATHS = 8  # 5G's CRCs have three bits for the list, so it tests that many paths


def standard_beside(model: Model, start: Code | None) -> Contender | None:
    """The start itself, the downlink's code for its CRC, or the uplink's."""
    if start and start.crc and structure_of(start).recipe.is_standard_nr:
        return _contender(start, model)
    for channel in ("dci", "uci") if start and start.crc == NAMED["CRC24C"] else ("uci",):
        with suppress(ValueError):  # the standard has no such code
            return _contender(
                nr_code(model.channel.dimension, model.channel.length, channel), model
            )
    return None


def standard_at(false_alarm: float, model: Model) -> Contender | None:
    """The uplink's code with so many false alarms. Where its CRC does not suit them, with another.

    To cut the paths of a CRC that is too short, or to keep one that is too long, would flatter us.
    """
    (length, dimension, _), list_size = model.channel, model.decoder.list_size
    model, paths = model._replace(false_alarm=false_alarm), min(list_size, STANDARD_PATHS)
    with suppress(ValueError):
        code = nr_code(dimension, length, "uci")
        if paths / 2 < allowed_paths(false_alarm, crc_degree(code.crc)) < 2 * list_size:
            return _contender(code, model)
        degree, rng = crc_bits_for(false_alarm, paths), random.Random(0)
        code = nr_code(dimension, length, "uci", crc=bin(random_crc(degree, rng)))
        if not structure_of(code).recipe.segments:
            costs = word_costs(model.searched_channel(degree))
            crc = best_crc(parameters_of(code), costs, model.settings, 1, rng)
            code = nr_code(dimension, length, "uci", crc=bin(crc))
        return _contender(code, model)
    return None


def with_gains(
    search: Search, model: Model, rows: list[Candidate], nr: Contender, until: float
) -> list[Candidate]:
    """The dB that 5G needs more for each row's rate, from where it has the first one's."""
    known = [
        each.error_rates for each in rows if each.error_rates and has_interval(each.error_rates)
    ]
    if not known or not (found := crossing_of(search, model, nr, float(known[0].fer[0]), until)):
        return rows
    needed, fall = found

    def with_gain(row: Candidate) -> Candidate:
        rates = row.error_rates
        if (
            not rates
            or not has_interval(rates)
            or not detect_alike(rates.false_alarm, needed.false_alarm)
        ):
            return row
        fer, low, high = (math.log(each[0]) for each in (rates.fer, rates.fer_low, rates.fer_high))
        gain = needed.ebn0_db + (math.log(needed.target_fer) - fer) / fall - model.channel.ebn0_db
        less = math.hypot(needed.ebn0_db - needed.low_db, (high - fer) / fall)
        more = math.hypot(needed.high_db - needed.ebn0_db, (fer - low) / fall)
        return replace(row, nr_gain=Gain(gain, gain - less, gain + more))

    return [each if each.code is nr.code else with_gain(each) for each in rows]


def _contender(code: Code, model: Model) -> Contender:
    return Contender(code, model.decoder_for(crc_degree(code.crc)), math.nan, is_rough=True)
