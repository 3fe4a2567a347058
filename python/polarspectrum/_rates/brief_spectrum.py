"""As much of a spectrum as a curve beside a simulation needs, counted in a few seconds."""

import math
import time

from .._codes.code import Code, structure_of
from .._counts.ladder import Ladder
from .._counts.result import Spectrum
from .._counts.spectrum import minimum_distance, spectrum
from .._run.timing import timing
from .quadrature import Floats
from .sphere import log_tangential_sphere_bound

_SETTLED = 0.1  # a change in the logarithm that a plot hardly shows
_SMALL_DIMENSION = 24


def brief_spectrum(
    code: Code, ebn0_db: Floats, threads: int | None = None, time_limit: float = math.inf
) -> Spectrum:
    """All of a small code; else until its bound settles at these points, or the time is up.

    Its `d_min` is None if even that was out of reach.
    """
    seconds = min(timing().plot_seconds, time_limit)
    deadline = time.perf_counter() + seconds
    if code.length <= 256 and min(code.dimension, code.length - code.dimension) <= _SMALL_DIMENSION:
        return spectrum(code, threads=threads, time_limit=seconds, progress=False)
    result = minimum_distance(code, threads=threads, time_limit=seconds, progress=False)
    if (d_min := result.d_min) is None:
        return result
    ladder = Ladder(structure_of(code).segments, code.length, d_min)
    ladder.aim_at(d_min + 2 * max(1, d_min // 16))
    curves = [log_tangential_sphere_bound(result, ebn0_db)]
    for weight in ladder:
        if result.complete or (left := deadline - time.perf_counter()) <= 0:
            break
        further = spectrum(code, weight, threads=threads, time_limit=left, progress=False)
        if further.stopped_early:
            break
        ladder.passed()
        if further.counts != result.counts:
            curves.append(log_tangential_sphere_bound(further, ebn0_db))
        result = further
        # Over two steps, since every other weight of a polar code can be rare.
        if len(curves) > 2 and (curves[-1] - curves[-3]).max() < _SETTLED:
            break
    return result
