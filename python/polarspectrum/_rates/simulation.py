"""One run of the simulator: its points take turns, a round at a time."""

from __future__ import annotations

import heapq
import time
import weakref
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from .._channel import Channel
from .._codes.code import Code
from .._core import simulation_job
from .._run.checkpoint import digest
from .._run.cutoff import cut_off_after
from .._run.errors import CheckpointError
from .._run.job import Advance, JobState, Part, Step, check_splitting
from .._run.options import Options
from .._run.runner import Runner
from .._run.timing import timing
from .decoder import Decoder
from .point import Goal, Point, Tally
from .receiver import Block, blocks_of, check_list_fits, list_memory, segment_of
from .result import COUNTS, ErrorRates

# Names the noise and the decoder. Figures of another could not be added to these.
SPLITTING = "frames/1"
CLUSTER_ROUND_SECONDS = (3.0, 30.0)  # longer, since workers idle at the end of each
FIRST_ROUND_CELLS = 1 << 20  # of mother length times list size, at about 30 ns each


class _FramesJob:
    """The core's job, made by a class that any pickler can send to a worker."""

    def __init__(
        self, blocks: Sequence[Block], list_size: int, sigma: float, stream: int, route: str
    ) -> None:
        first, end, bin_frames = map(int, route.split(":"))
        segments = list(map(segment_of, blocks))
        self._job = simulation_job(segments, list_size, sigma, stream, first, end, bin_frames)
        self._list = blocks[0], list_size
        self.route, self.missing, self.finish = route, self._job.missing, self._job.finish
        self.remaining_seconds = self._job.remaining_seconds

    def advance(self, parts: Sequence[Part], seconds: float, threads: int = 1) -> Advance:
        with list_memory(*self._list, threads):
            return self._job.advance(parts, seconds, threads)


class _Rounds(Step):
    """The round under way, and for the progress bar, the time that all points still need."""

    def __init__(self, points: Sequence[Point], runner: Runner) -> None:
        super().__init__([])
        self._points, self._runner = points, runner

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        return sum(point.seconds_to_go() for point in self._points) * self._runner.workers.size


class Simulation:
    """Use it in a `with` block, whose end saves the checkpoint."""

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
        self._blocks = blocks_of(code)
        first_round = max(FIRST_ROUND_CELLS // (code.mother_length * decoder.list_size), 1)
        self._point_at = {
            name: Point(Channel(code.length, code.dimension, float(name)), goal, first_round)
            for name in map(_name_of, ebn0_db)
        }
        self._others: dict[str, Tally] = {}  # in the checkpoint, but not asked for now
        self.points = list(self._point_at.values())
        check_list_fits(code, decoder.list_size)  # so that a refusal leaves no file
        self._runner = Runner(options, weakref.proxy(self))

    def __enter__(self) -> Simulation:
        self._runner.open()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._runner.close(error)

    def rounds(self) -> Iterator[Point]:
        """Work until the end or the time limit, and give each round's point after it.

        The point that has had the least time goes next, so a run that is cut has figures for all.
        """
        step = _Rounds(self.points, self._runner)
        waiting = [(0.0, at) for at, point in enumerate(self.points) if not point.is_finished]
        while waiting and (now := time.perf_counter()) < self.options.deadline:
            spent, at = heapq.heappop(waiting)
            point = self.points[at]
            share = (self.options.deadline - now) / (2 * len(waiting) + 2)
            is_sent = False
            with cut_off_after(self.options.deadline):  # one frame can take ten seconds
                is_sent = self._send(step, point, min(self._round_seconds(step), share))
            if not is_sent:
                return
            if not point.is_finished:
                heapq.heappush(waiting, (spent + time.perf_counter() - now, at))
            yield point

    def restart_progress(self) -> None:
        self._runner.restart_progress()

    def result(self) -> ErrorRates:
        tallies = (self._point_at[_name_of(each)].tally[:-1] for each in self._ebn0_db)
        return ErrorRates(
            self.code,
            **self.decoder._asdict(),
            seed=self._seed,
            ebn0_db=self._ebn0_db,
            **dict(zip(COUNTS, zip(*tallies, strict=True), strict=True)),
            requested_errors=self._goal.errors,
            requested_frames=self._goal.frames,
        )

    def result_so_far(self) -> ErrorRates | None:
        return self.result() if self.has_results() else None

    def _round_seconds(self, step: Step) -> float:
        least, most = CLUSTER_ROUND_SECONDS
        return (
            timing().round_seconds
            if self._runner.own_threads
            else min(least + step.seconds / 10, most)
        )

    def _send(self, step: Step, point: Point, seconds: float) -> bool:
        stream = int(digest([hex(self._seed), _name_of(point.channel.ebn0_db)])[:16], 16)
        make_job = partial(
            _FramesJob, self._blocks, self.decoder.list_size, point.channel.sigma, stream
        )
        frames = point.next_round(seconds)
        whole = f"{frames.first}:{frames.end}"
        state = JobState(make_job, make_job(frames.route), ({}, 0, [whole]))
        step.states, start = [state], time.perf_counter()
        label = f"{point.channel.ebn0_db:g} dB, {point.tally.errors} errors"
        if not self._runner.advance(step, self.options.deadline, label):
            return False
        point.add(frames, state.result(), time.perf_counter() - start)
        return True

    @cached_property
    def _identity(self) -> dict[str, Any]:
        blocks = [
            [digest(block.message_rows), digest(block.crc_rows), block.copies, block.is_matrix]
            for block in self._blocks
        ]
        return {"code": digest(blocks), **self.decoder._asdict(), "seed": hex(self._seed)}

    def has_results(self) -> bool:
        return any(point.tally.frames for point in self.points)

    def saved(self) -> dict[str, Any]:
        tallies = self._others | {name: point.tally for name, point in self._point_at.items()}
        points = {name: tally._asdict() for name, tally in tallies.items() if tally.frames}
        return {"splitting": SPLITTING, **self._identity, "points": points}

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        for key, ours in self._identity.items():
            if saved[key] != ours:
                raise CheckpointError(f"belongs to a simulation with another {key}")
        for name, figures in saved["points"].items():
            tally = Tally(**figures)
            if (point := self._point_at.get(name)) is None:
                self._others[name] = tally
            else:
                point.resume(tally)


def _name_of(ebn0_db: float) -> str:
    """It also picks the noise, so 0.1 + 0.2 is the same point as 0.3."""
    return repr(round(ebn0_db, 9) + 0.0)
