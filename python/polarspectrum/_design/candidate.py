"""One row of a ranking."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from .._codes.code import Code, structure_of
from .._counts.result import Spectrum
from .._rates.result import ErrorRates
from .caveats import has_interval
from .parameters import term_count


class Gain(NamedTuple):
    """An estimate of the dB that a code saves at its own error rate.

    Attributes:
        db: The gain. It is negative where the code needs more.
        low_db, high_db: Its 95% interval.
    """

    db: float
    low_db: float
    high_db: float


@dataclass(frozen=True)
class Candidate:
    """A code that a search found.

    Attributes:
        code: The code, which `save` writes to a file.
        spectrum: Its exact counts, as far as the ranking looks.
        bound: Its truncated union bound, if the search ranked by that; else None.
        sc_error_rate: Its estimated SC frame error rate, if the search limited that; else None.
        error_rates: In a search for a list size, its simulation on noise that took no part in the
            choice; else None.
        estimated_fer: In such a search, the model's estimate of its frame error rate, which is
            mostly within a factor of 2 down to 1e-6, and below that up to ten times too high. None
            if there was no time to make it.
        nr_gain: How many dB more the ranking's 5G code needs for this candidate's error rate. None
            unless both detect errors alike, and there was time to find it.
    """

    code: Code
    spectrum: Spectrum
    bound: float | None = None
    sc_error_rate: float | None = None
    error_rates: ErrorRates | None = None
    estimated_fer: float | None = None
    nr_gain: Gain | None = None

    @property
    def crc_paths(self) -> int | None:
        """How many final paths its decoder tests against the CRC. None without either."""
        rates = self.error_rates
        return (rates.crc_paths or rates.list_size) if rates and self.code.crc else None

    @property
    def false_alarm(self) -> float | None:
        """That decoder accepts at most this share of pure noise. None without a decoder."""
        return self.error_rates.false_alarm if self.error_rates else None

    @property
    def terms(self) -> int:
        """How many bits all of its dynamic frozen bits together sum."""
        return term_count(structure_of(self.code).recipe.dynamic_frozen or {})

    @property
    def rcu_gain(self) -> Gain | None:
        """As `nr_gain`, over `rcu_bound`, which detects no errors. It is mostly negative."""
        from .._rates.finite_length import Bound, bound_ebn0_db  # imports NumPy

        if not (rates := self.error_rates) or not has_interval(rates):
            return None
        size, ours = (self.code.length, self.code.dimension), float(rates.ebn0_db[0])
        ends = rates.fer[0], rates.fer_high[0], rates.fer_low[0]
        gain = Gain(*(bound_ebn0_db(Bound.RCU, *size, float(each)) - ours for each in ends))
        return gain if math.isfinite(sum(gain)) else None
