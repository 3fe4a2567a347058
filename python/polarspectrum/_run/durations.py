"""Estimated times in words."""

import math

YEAR = 365.25 * 86400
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
