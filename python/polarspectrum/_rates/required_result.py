"""The result of `required_snr`."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import Any

from .._channel import LIMIT_DB, Channel
from .._codes.code import Code
from .._support.arguments import about, boolean, integer, number_within, positive_number, shown
from .._version import __version__
from .detection import decoder_for, false_alarm
from .rates_table import decoder_of
from .required_table import required_table
from .sampled import Distrust, checked_distrust, distrust_name

# What stands for a level that is not known, where files and pickles have None.
UNKNOWN = {"ebn0_db": math.nan, "low_db": -math.inf, "high_db": math.inf}


@dataclass(frozen=True, repr=False, eq=False)
class RequiredSnr:
    """The Eb/N0 at which min-sum list decoding has a target frame error rate: an estimate.

    Attributes:
        code: The code.
        list_size: The decoder's list size; 1 is SC decoding.
        crc_paths: How many of the best final paths were tested against the CRC; None for all.
        target_fer: The frame error rate.
        ebn0_db: Eb/N0 in dB. NaN if the run was stopped before there was an estimate.
        low_db, high_db: Its 95% interval. An end that cannot be trusted is infinite.
        runs, frames: The independent runs behind it, and the frames that they decoded.
        distrust: Why the estimate cannot be trusted, or None.
        stopped_early: Whether a time limit or Ctrl-C ended the run.
        seed: The seed of the noise.
        requested_precision_db: How far the interval was to reach to either side.
        polarspectrum_version: The release that found it. Saving and loading keep it.
    """

    code: Code
    list_size: int
    target_fer: float
    ebn0_db: float
    low_db: float
    high_db: float
    runs: int
    frames: int
    distrust: Distrust | None
    stopped_early: bool
    seed: int
    requested_precision_db: float
    polarspectrum_version: str = __version__
    crc_paths: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(code := self.code, Code):
            raise TypeError(f"code must be a Code, not {type(code).__name__} {shown(code)}")
        if not code.dimension:
            raise ValueError(f"{code} has no message bits, so it has no Eb/N0")
        if not isinstance(release := self.polarspectrum_version, str):
            raise TypeError(f"polarspectrum_version must be text, not {shown(release)}")
        vars(self).update(
            {name: _level(name, getattr(self, name)) for name in UNKNOWN},
            **{name: integer(name, getattr(self, name), 0) for name in ("runs", "frames", "seed")},
            **decoder_for(code, self.list_size, self.crc_paths)._asdict(),
            target_fer=positive_number("target_fer", self.target_fer),
            distrust=checked_distrust(self.distrust),
            stopped_early=boolean("stopped_early", self.stopped_early),
            requested_precision_db=positive_number(
                "requested_precision_db", self.requested_precision_db
            ),
        )
        if self.target_fer >= 1:
            raise ValueError(about("target_fer", f"must be below 1, not {self.target_fer:g}"))
        low, middle, high = self.low_db, self.ebn0_db, self.high_db
        figures = f"ebn0_db = {middle:g} with the interval from {low:g} to {high:g}"
        if low > high or low > middle or middle > high:
            raise ValueError(f"{figures} is out of order")
        if self.is_trusted and not math.isfinite(low + middle + high):
            raise ValueError(f"{figures} is incomplete, but distrust gives no reason")
        if math.isfinite(middle) and not (self.runs and self.frames):
            raise ValueError(f"{figures} cannot come from {self.runs} runs of {self.frames} frames")

    @property
    def is_trusted(self) -> bool:
        """If not, the interval is widened or withheld, and the table says why."""
        return self.distrust is None

    @property
    def false_alarm(self) -> float:
        """At most this share of frames of pure noise passes the CRC. 1 if there is none."""
        return false_alarm(self.code, decoder_of(self))

    @property
    def esn0_db(self) -> float:
        """The same point as Es/N0 in dB, for each sent bit."""
        return Channel(self.code.length, self.code.dimension, self.ebn0_db).esn0_db

    @property
    def rcu_db(self) -> float:
        """The Eb/N0 at which `rcu_bound` has the target rate; NaN if it levels off above that."""
        return self._bound_db("RCU")

    @property
    def meta_converse_db(self) -> float:
        """That of `meta_converse`: no code of this size needs less."""
        return self._bound_db("META_CONVERSE")

    @property
    def rcu_gap_db(self) -> float:
        """How many dB more than `rcu_db` the code needs."""
        return self.ebn0_db - self.rcu_db

    @property
    def meta_converse_gap_db(self) -> float:
        """The same for `meta_converse_db`: no code and no decoder can gain more."""
        return self.ebn0_db - self.meta_converse_db

    def _bound_db(self, name: str) -> float:
        from .finite_length import Bound, bound_ebn0_db  # imports NumPy

        return bound_ebn0_db(Bound[name], self.code.length, self.code.dimension, self.target_fer)

    def __getstate__(self) -> dict[str, Any]:
        return plain_fields(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(RequiredSnr(**state)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RequiredSnr):
            return NotImplemented
        return _figures(self) == _figures(other)

    def __hash__(self) -> int:
        return hash(_figures(self))

    def __repr__(self) -> str:
        return required_table([self]).written_as("table").rstrip("\n")

    def _repr_html_(self) -> str:
        return required_table([self]).html()


def plain_fields(result: RequiredSnr) -> dict[str, Any]:
    """The constructor's arguments, with None for an unknown level and a name for `distrust`."""
    values = {each.name: getattr(result, each.name) for each in fields(result)}
    values |= {name: None for name in UNKNOWN if not math.isfinite(values[name])}
    return values | {"distrust": distrust_name(result.distrust)}


def _figures(result: RequiredSnr) -> tuple[Any, ...]:
    values = plain_fields(result)
    return tuple(values[name] for name in values if name != "polarspectrum_version")


def _level(name: str, value: Any) -> float:
    unknown = UNKNOWN[name]
    if value is None or (isinstance(value, float) and (math.isnan(value) or value == unknown)):
        return unknown
    return number_within(name, value, -LIMIT_DB, LIMIT_DB)
