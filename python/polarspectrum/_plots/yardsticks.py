"""The curves that only a code's size decides, and a code's distance from them."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._channel import LIMIT_DB
from .._rates.finite_length import Bound, bound_ebn0_db, meta_converse, rcu_bound
from .._rates.normal import normal_approximation
from .._rates.quadrature import Floats
from .._rates.result import ErrorRates
from .axes import Snr, Style

DISTANCES = "dB from the RCU bound / the meta-converse"

_USUAL_DECADE = -4  # papers mostly compare codes at 1e-4


class Yardstick(NamedTuple):
    name: str
    rates: Callable[[int, int, Floats], Floats]
    line: Style

    def at(self, length: int, dimension: int, snr: Snr, points: Floats) -> Floats:
        ebn0_db = points - snr.above_ebn0(length, dimension)
        return self.rates(length, dimension, np.clip(ebn0_db, -LIMIT_DB, LIMIT_DB))


YARDSTICK = {
    "rcu": Yardstick(Bound.RCU.value, rcu_bound, {"ls": "-.", "lw": 0.9}),
    "meta-converse": Yardstick(Bound.META_CONVERSE.value, meta_converse, {"ls": "-", "lw": 0.7}),
    "normal": Yardstick(
        "normal approximation", normal_approximation, {"ls": (0, (5, 2, 1, 2, 1, 2)), "lw": 0.7}
    ),
}


def distances(results: Sequence[ErrorRates], fer: float | None) -> list[str]:
    """For each result the words that `DISTANCES` explains, or none if it does not pass the rate."""
    fer = fer or common_rate(results)
    remarks = []
    for result in results:
        own, size = _ebn0_db_at(result, fer), (result.code.length, result.code.dimension)
        gaps = [
            own if math.isnan(own) else own - bound_ebn0_db(b, *size, fer)
            for b in (Bound.RCU, Bound.META_CONVERSE)
        ]
        cells = ["none" if math.isnan(gap) else f"{gap:+.2f}" for gap in gaps]
        text = " / ".join(cells).replace("-", "\N{MINUS SIGN}")
        remarks.append("" if all(map(math.isnan, gaps)) else f": {text} at {rate_in_words(fer)}")
    return remarks


def rate_in_words(fer: float) -> str:
    return np.format_float_scientific(fer, 3, trim="-", exp_digits=1).replace(".e", "e")


def common_rate(results: Sequence[ErrorRates]) -> float:
    """The power of ten that most curves pass, and of those the nearest to the usual one."""
    passed = Counter({_USUAL_DECADE: 0})
    for result in results:
        if (logs := _trusted(result)[1]).size:
            passed.update(range(math.ceil(logs.min()), min(math.floor(logs.max()), -1) + 1))
    return float(f"1e{max(passed, key=lambda at: (passed[at], -abs(at - _USUAL_DECADE)))}")


def _trusted(result: ErrorRates) -> tuple[Floats, Floats]:
    """Eb/N0, rising, and the logarithm of the rate."""
    order = np.argsort(result.ebn0_db, kind="stable")
    order = order[(result.is_trusted & (result.fer > 0))[order]]
    return result.ebn0_db[order], np.log10(result.fer[order])


def _ebn0_db_at(result: ErrorRates, fer: float) -> float:
    """Where the line that is drawn last falls through this rate."""
    points, logs = _trusted(result)
    above = logs - math.log10(fer)
    falls = np.flatnonzero((above[:-1] >= 0) & (above[1:] <= 0) & (np.diff(above) < 0))
    if not falls.size:
        return math.nan
    pair = [falls[-1] + 1, falls[-1]]
    return float(np.interp(0, above[pair], points[pair]))
