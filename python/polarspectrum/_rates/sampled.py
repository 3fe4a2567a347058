"""What rare-event sampling says of one point."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Distrust(Enum):
    """Why an estimate cannot be trusted. Files hold the names."""

    FEW_RUNS = "too few runs for an interval"
    SKEWED = "a few runs carry the estimate, so it may be far too low, and has no upper limit"
    UNLISTED = "light words that could not be listed may raise the rate, so the interval is widened"
    TOO_RARE = "errors are too rare to sample, far below 1e-30"


class Sampled(NamedTuple):
    fer: float  # NaN if there is no estimate
    fer_low: float
    fer_high: float
    ml_fer: float
    undetected_fer: float
    ber: float
    runs: int
    frames: int  # that the runs decoded, for all points together
    distrust: Distrust | None
    is_finished: bool


def no_estimate(distrust: Distrust, is_finished: bool) -> Sampled:
    nan = float("nan")
    return Sampled(nan, 0.0, 1.0, nan, nan, nan, 0, 0, distrust, is_finished)
