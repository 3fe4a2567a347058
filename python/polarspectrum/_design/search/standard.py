"""The 5G code that a ranking shows beside its own, and the gains over it."""

from __future__ import annotations

import math
import random
from contextlib import suppress
from dataclasses import replace

from ..._codes.code import Code, structure_of
from ..._codes.construction.crc import NAMED, crc_degree
from ..._codes.standard import nr_code
from ..._rates.required_result import RequiredSnr
from ..candidate import Candidate, Gain
from ..caveats import detect_alike, has_interval
from ..demands import allowed_paths, crc_bits_for
from ..parameters import parameters_of
from ..scores.model import Model
from ..scores.word_costs import word_costs
from ..spaces.crc_choice import best_crc, random_crc
from .race import Contender

STANDARD_PATHS = 8  # 5G's CRCs have three bits for the list, so it tests that many paths
# A curve is taken as straight for a factor of 10 in the rate, with a slope good to a fifth.
FARTHEST, SLOPE_DOUBT = math.log(10), 0.2


def standard_beside(model: Model, start: Code | None) -> Contender | None:
    """The start itself, or the standard's code of its size."""
    if start and start.crc and structure_of(start).recipe.is_standard_nr:
        return _contender(start, model)
    code = _standard_code(model, start.crc if start else None)
    return _contender(code, model) if code else None


def standard_at(false_alarm: float, crc: int | None, model: Model) -> Contender | None:
    """The standard's code with so many false alarms, and another CRC if its own does not suit.

    To cut the paths of a CRC that is too short, or to keep one that is too long, would flatter us.
    """
    (length, dimension, _), list_size = model.channel, model.decoder.list_size
    model, paths = model._replace(false_alarm=false_alarm), min(list_size, STANDARD_PATHS)
    if (code := _standard_code(model, crc)) is None:
        return None
    if paths / 2 < allowed_paths(false_alarm, crc_degree(code.crc)) < 2 * list_size:
        return _contender(code, model)
    degree, rng = crc_bits_for(false_alarm, paths), random.Random(0)
    with suppress(ValueError):  # the chain has no room for that CRC
        code = nr_code(dimension, length, "uci", crc=bin(random_crc(degree, rng)))
        if not structure_of(code).recipe.segments:
            costs = word_costs(model.searched_channel(degree))
            crc = best_crc(parameters_of(code), costs, model.settings, 1, rng)
            code = nr_code(dimension, length, "uci", crc=bin(crc))
        return _contender(code, model)
    return None


def with_gain(row: Candidate, needed: RequiredSnr, fall: float) -> Candidate:
    """From where 5G has a rate near the row's, and how much its logarithm falls there in 1 dB."""
    if not (rates := row.error_rates) or not has_interval(rates) or row.code is needed.code:
        return row
    fer, low, high = (math.log(each[0]) for each in (rates.fer, rates.fer_low, rates.fer_high))
    miss = math.log(needed.target_fer) - fer
    if abs(miss) > FARTHEST or not detect_alike(rates.false_alarm, needed.false_alarm):
        return row
    gain = needed.ebn0_db + miss / fall - float(rates.ebn0_db[0])
    doubt = SLOPE_DOUBT * miss / fall
    less = math.hypot(needed.ebn0_db - needed.low_db, (high - fer) / fall, doubt)
    more = math.hypot(needed.high_db - needed.ebn0_db, (fer - low) / fall, doubt)
    return replace(row, nr_gain=Gain(gain, gain - less, gain + more))


def _standard_code(model: Model, crc: int | None) -> Code | None:
    """The downlink's for its CRC, or else the uplink's."""
    for channel in ("dci", "uci") if crc == NAMED["CRC24C"] else ("uci",):
        with suppress(ValueError):  # the standard has no such code
            return nr_code(model.channel.dimension, model.channel.length, channel)
    return None


def _contender(code: Code, model: Model) -> Contender:
    return Contender(code, model.decoder_for(crc_degree(code.crc)), math.nan, is_rough=True)
