"""Estimated times: in words, and whether they are beyond hope."""

import math

from .job import Step
from .timing import YEAR, timing

GLANCE_SECONDS = 0.005
_UNITS = [("years", YEAR), ("days", 86400), ("hours", 3600), ("minutes", 60)]


def in_words(seconds: float) -> str:
    """Such as "about 3 minutes". An estimate deserves no more than two digits."""
    if not math.isfinite(seconds):
        return "longer than can be estimated"
    if seconds < 0.01:
        return "less than 0.01 seconds"
    unit, size = next((pair for pair in _UNITS if seconds >= 2 * pair[1]), ("seconds", 1))
    amount = float(f"{seconds / size:.2g}")
    return "about a second" if amount == 1 else f"about {amount:g} {unit}"


def hopeless_seconds(step: Step, workers: int) -> float | None:
    """The time that `step` needs, if every one of several samples puts it beyond hope."""
    if step.remaining_seconds(GLANCE_SECONDS) / workers <= timing().hopeless_seconds:
        return None
    seconds = timing().estimate_seconds
    least = min(step.remaining_seconds(seconds, seed) for seed in (1, 2, 3)) / workers
    return least if least > timing().hopeless_seconds else None
