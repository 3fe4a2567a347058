"""The result of `required_snr`."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from .._channel import Channel
from .._codes.code import Code
from .._support.table import Table
from .._version import __version__
from .decoder import Decoder
from .sampled import Distrust

HEADS = ("target_fer", "ebn0_db", "low_db", "high_db", "esn0_db", "rcu_db", "meta_converse_db")


@dataclass(frozen=True, repr=False)
class RequiredSnr:
    """The Eb/N0 at which min-sum list decoding has a target frame error rate: an estimate.

    Attributes:
        code: The code.
        list_size: The decoder's list size; 1 is SC decoding.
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
    polarspectrum_version: str = field(default=__version__, compare=False)

    @property
    def is_trusted(self) -> bool:
        """If not, the interval is widened or withheld, and the table says why."""
        return self.distrust is None

    @property
    def esn0_db(self) -> float:
        """The same point as Es/N0 in dB, for each sent bit."""
        return Channel(self.code.length, self.code.dimension, self.ebn0_db).esn0_db

    @property
    def rcu_db(self) -> float:
        """The Eb/N0 at which `rcu_bound` has the target rate; NaN if it levels off above that."""
        from .finite_length import Bound, bound_ebn0_db  # imports NumPy

        return bound_ebn0_db(Bound.RCU, self.code.length, self.code.dimension, self.target_fer)

    @property
    def meta_converse_db(self) -> float:
        """That of `meta_converse`: no code of this size needs less."""
        from .finite_length import Bound, bound_ebn0_db

        size = self.code.length, self.code.dimension
        return bound_ebn0_db(Bound.META_CONVERSE, *size, self.target_fer)

    def __repr__(self) -> str:
        return _table(self).written_as("table").rstrip("\n")

    def _repr_html_(self) -> str:
        return _table(self).html()


def _table(result: RequiredSnr) -> Table:
    levels = [getattr(result, head) for head in HEADS[1:]]
    row = [f"{result.target_fer:.1e}", *("" if math.isnan(x) else f"{x:.2f}" for x in levels)]
    heading = [str(result.code), f"{Decoder(result.list_size)}, seed {result.seed}, 95% interval"]
    return Table(HEADS, [row], heading, [result.distrust.value] if result.distrust else [])
