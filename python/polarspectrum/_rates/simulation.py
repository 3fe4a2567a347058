"""One run of the simulator. Each point is counted, or with a `precision` perhaps sampled."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._channel import Channel
from .._codes.code import Code
from .._run.bar import Clock
from .._run.cutoff import cut_off_after
from .._run.job import check_splitting
from .._run.options import Options
from .._run.runner import Runner
from .decoder import Decoder
from .point import Goal, Link, Point, Tally
from .receiver import segments_for
from .result import COUNTS, ErrorRates
from .turns import Estimator, check_identity, identity_of, stream_of, take_turns

if TYPE_CHECKING:
    from .rare.curve import Curve

# Names the noise and the decoder. Figures of another could not be added to these.
SPLITTING = "frames/1"


class Simulation:
    def __init__(
        self,
        code: Code,
        ebn0_db: Sequence[float],
        decoder: Decoder,
        goal: Goal,
        seed: int,
        options: Options,
        precision: float | None = None,
    ) -> None:
        self.code, self.decoder, self.options = code, decoder, options
        self._ebn0_db, self._goal, self._seed, self._precision = ebn0_db, goal, seed, precision
        self._segments = segments_for(code, decoder)  # first, so that a refusal leaves no file
        self._point_at: dict[str, Point] = {}
        for name in map(_name_of, ebn0_db):
            channel = Channel(code.length, code.dimension, float(name))
            stream = stream_of(hex(seed), name)
            self._point_at[name] = Point(Link(self._segments, channel, decoder, stream), goal)
        self._others: dict[str, Any] = {}  # in the checkpoint, but not asked for now
        self._curves: dict[str, Any] = {}  # there too, by their points
        self._curve: Curve | None = None
        if precision is not None:
            from .rare.curve import Curve  # imports NumPy

            channels = {name: point.channel for name, point in self._point_at.items()}
            self._curve = Curve(code, decoder, seed, channels, precision, goal)
        self.runner = Runner(options, weakref.proxy(self))

    @property
    def estimators(self) -> list[Estimator]:
        if (curve := self._curve) is None:
            return list(self._point_at.values())
        counted = [self._point_at[name] for name in curve.counted]
        return [*counted, *([curve.sampler] if curve.sampler else [])]

    def run(self, after_round: Callable[[Estimator], object] = id) -> ErrorRates:
        """Work until the end or the time limit, and then save the checkpoint."""
        with self.runner:
            if self._curve:
                with (
                    cut_off_after(self.options.deadline),
                    closing(Clock(self.options, "surveying")),
                ):
                    self._curve.begin(self._curves.get(self._curve.name))
            take_turns(self.estimators, self.runner, self.options.deadline, after_round)
        return self.result()

    def result(self) -> ErrorRates:
        names = list(map(_name_of, self._ebn0_db))
        sampled = self._curve.estimates() if self._curve else {}
        tallies = [Tally() if name in sampled else self._point_at[name].tally for name in names]
        figures: dict[str, Any] = {name: [getattr(t, name) for t in tallies] for name in COUNTS}
        return ErrorRates(
            self.code,
            **self.decoder._asdict(),
            seed=self._seed,
            ebn0_db=self._ebn0_db,
            **figures,
            requested_errors=self._goal.errors,
            requested_frames=self._goal.frames,
            requested_precision=self._precision,
            sampled=[sampled.get(name) for name in names],
        )

    @cached_property
    def _identity(self) -> dict[str, Any]:
        return identity_of(self._segments, self.decoder, self._seed)

    def has_results(self) -> bool:
        sampled = self._curve.estimates().values() if self._curve else ()
        return any(each.frames for each in (*sampled, *(p.tally for p in self._point_at.values())))

    def saved(self) -> dict[str, Any]:
        begun = {name: p.tally._asdict() for name, p in self._point_at.items() if p.tally.frames}
        saved = {"splitting": SPLITTING, **self._identity, "points": self._others | begun}
        curves = self._curves | (self._curve.saved() if self._curve else {})
        return saved | ({"curves": curves} if curves else {})

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        check_identity(saved, self._identity)
        for name, figures in saved["points"].items():
            if name in self._point_at:
                self._point_at[name].resume(figures)
            else:
                self._others[name] = figures
        self._curves = dict(saved.get("curves", {}))


def _name_of(ebn0_db: float) -> str:
    """It also picks the noise, so 0.1 + 0.2 is the same point as 0.3."""
    return repr(round(ebn0_db, 9) + 0.0)
