"""The real decoder's word on an estimate, where errors are common enough for that to be cheap."""

from __future__ import annotations

from ..._codes.construction.crc import crc_degree
from ..._rates.point import Goal
from ..._rates.simulation import Simulation
from ..._run.options import Options
from ..deadline import check_time, time_left
from ..parameters import Parameters
from .model import Model

MOST_ERRORS = 400  # for 5%, which tells the leaders apart
_NOISE = 1 << 119  # added to the seed, so that the race and the measurement have other noise


def frames_for(work: float, mother_length: int, paths: int) -> int:
    """How many the simulator decodes in about so many nanoseconds."""
    return max(int(work / (mother_length * (1 + paths * mother_length / 4096))), 1)


def corrected(model: Model, code: Parameters, estimate: float) -> float:
    """A long search would else find the codes that the model flatters most."""
    settings, decoder = model.settings, model.decoder_for(crc_degree(code.crc))
    work = settings.decoding_share * settings.simulation_work
    frames = frames_for(work, code.pattern.size, min(decoder.list_size, 1 << code.data_bits))
    if frames * estimate < 2 * settings.model_errors:
        return estimate
    noise, goal = (model.seed + _NOISE) % (1 << 128), Goal(MOST_ERRORS, frames)
    options = Options(1, None, None, max(time_left(), 1e-3), False)
    rates = Simulation(code.code(), [model.channel.ebn0_db], decoder, goal, noise, options).run()
    check_time()
    errors = int(rates.errors[0]) + settings.model_errors
    return errors / (int(rates.frames[0]) + settings.model_errors / estimate)
