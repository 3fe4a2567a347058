"""One run of the simulator: its points take turns, a round at a time.

How a point estimates its rate is the point's own affair. A way other than counting frames is a
class beside `Point` with its methods, which `Simulation` makes in its place.
"""

from __future__ import annotations

import heapq
import time
import weakref
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from .._channel import Channel
from .._codes.code import Code
from .._run.checkpoint import digest
from .._run.cutoff import cut_off_after
from .._run.errors import CheckpointError
from .._run.job import Step, check_splitting
from .._run.options import Options
from .._run.runner import Runner
from .._run.timing import timing
from .decoder import Decoder
from .point import Goal, Link, Point
from .receiver import segments_for
from .result import COUNTS, ErrorRates

# Names the noise and the decoder. Figures of another could not be added to these.
SPLITTING = "frames/1"
CLUSTER_ROUND_SECONDS = (3.0, 30.0)  # longer than on threads, since workers idle at the end of each


class _Rounds(Step):
    """The round under way, and for the progress bar, the time that all points still need."""

    def __init__(self, points: Sequence[Point], runner: Runner) -> None:
        super().__init__([])
        self._points, self._runner = points, runner

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        return sum(point.seconds_to_go() for point in self._points) * self._runner.workers.size


class Simulation:
    def __init__(
        self,
        code: Code,
        ebn0_db: Sequence[float],
        decoder: Decoder,
        goal: Goal,
        seed: int,
        options: Options,
    ) -> None:
        self.code, self.decoder, self.options = code, decoder, options
        self._ebn0_db, self._goal, self._seed = ebn0_db, goal, seed
        self._segments = segments_for(code, decoder)  # first, so that a refusal leaves no file
        self._point_at: dict[str, Point] = {}
        for name in map(_name_of, ebn0_db):
            channel = Channel(code.length, code.dimension, float(name))
            stream = int(digest([hex(seed), name])[:16], 16)
            self._point_at[name] = Point(Link(self._segments, channel, decoder, stream), goal)
        self._others: dict[str, Any] = {}  # in the checkpoint, but not asked for now
        self.points = list(self._point_at.values())
        self.runner = Runner(options, weakref.proxy(self))

    def run(self, after_round: Callable[[Point], object] = id) -> ErrorRates:
        """Work until the end or the time limit, and then save the checkpoint."""
        with self.runner:
            self._take_turns(after_round)
        return self.result()

    def _take_turns(self, after_round: Callable[[Point], object]) -> None:
        """The point that has had the least time is next, so a cut run has figures for all."""
        step, deadline = _Rounds(self.points, self.runner), self.options.deadline
        waiting = [(0.0, at) for at, point in enumerate(self.points) if not point.is_finished]
        while waiting and (now := time.perf_counter()) < deadline:
            spent, at = heapq.heappop(waiting)
            point, is_sent = self.points[at], False
            seconds = min(self._round_seconds(step), (deadline - now) / (2 * len(waiting) + 2))
            with cut_off_after(deadline):  # one frame can take ten seconds
                step.states, start = [point.next_round(seconds)], time.perf_counter()
                is_sent = self.runner.advance(step, deadline, str(point))
            if not is_sent:
                return
            point.add(step.states[0].result(), time.perf_counter() - start)
            if not point.is_finished:
                heapq.heappush(waiting, (spent + time.perf_counter() - now, at))
            after_round(point)

    def result(self) -> ErrorRates:
        tallies = [self._point_at[_name_of(each)].tally for each in self._ebn0_db]
        figures: dict[str, Any] = {name: [getattr(t, name) for t in tallies] for name in COUNTS}
        return ErrorRates(
            self.code,
            **self.decoder._asdict(),
            seed=self._seed,
            ebn0_db=self._ebn0_db,
            **figures,
            requested_errors=self._goal.errors,
            requested_frames=self._goal.frames,
        )

    def _round_seconds(self, step: Step) -> float:
        if self.runner.own_threads:
            return timing().round_seconds
        least, most = CLUSTER_ROUND_SECONDS
        return min(least + step.seconds / 10, most)

    @cached_property
    def _identity(self) -> dict[str, Any]:
        segments = [
            [digest(each.message_rows), digest(each.crc_rows), each.copies, each.is_matrix]
            for each in self._segments
        ]
        return {"code": digest(segments), **self.decoder._asdict(), "seed": hex(self._seed)}

    def has_results(self) -> bool:
        return any(point.tally.frames for point in self.points)

    def saved(self) -> dict[str, Any]:
        begun = {name: p.tally._asdict() for name, p in self._point_at.items() if p.tally.frames}
        return {"splitting": SPLITTING, **self._identity, "points": self._others | begun}

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        for key, ours in self._identity.items():
            if saved[key] != ours:
                raise CheckpointError(f"belongs to a simulation with another {key}")
        for name, figures in saved["points"].items():
            if name in self._point_at:
                self._point_at[name].resume(figures)
            else:
                self._others[name] = figures


def _name_of(ebn0_db: float) -> str:
    """It also picks the noise, so 0.1 + 0.2 is the same point as 0.3."""
    return repr(round(ebn0_db, 9) + 0.0)
