"""As much of a spectrum as a curve beside a simulation needs, counted in a few seconds."""

import time

from .._codes.code import Code
from .._counts.result import Spectrum
from .._counts.spectrum import minimum_distance, spectrum

SECONDS = 3.0
_ENOUGH_WORDS = 10**6
_SMALL_DIMENSION = 24


def brief_spectrum(code: Code) -> Spectrum:
    """All of a small code; else up to a million words or twice d_min, whichever comes first.

    So the clock decides only for a hard code. Its `d_min` is None if even that was out of reach.
    """
    deadline = time.monotonic() + SECONDS
    if code.length <= 256 and min(code.dimension, code.length - code.dimension) <= _SMALL_DIMENSION:
        return spectrum(code, time_limit=SECONDS, progress=False)
    result = minimum_distance(code, time_limit=SECONDS, progress=False)
    if (d_min := result.d_min) is None:
        return result
    step = 2 * max(1, d_min // 16)
    for w_end in range(d_min + step, 2 * d_min + 1, step):
        left = deadline - time.monotonic()
        if left <= 0 or sum(result.counts.values()) > _ENOUGH_WORDS:
            break
        further = spectrum(code, w_end, time_limit=left, progress=False)
        if further.w_end < further.requested_w_end:
            break
        result = further
    return result
