"""One Eb/N0 of a simulation, by counting frames. It goes on in rounds, each a job of the core."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from .._channel import Channel
from .._core import MAX_FRAMES, binomial_interval, simulation_job
from .._run.errors import CheckpointError
from .._run.job import Advance, Counts, Job, JobState, Part
from .decoder import Decoder
from .receiver import Segment, list_memory, prepared

BINS = 256
OUTCOMES = 4  # the counts that the core keeps for each bin
FEW_ERRORS = 3
FIRST_ROUND_CELLS = 1 << 20  # of mother length times list size, at about 30 ns each
GROWTH = 16  # of one round over the last, since the time of a short one says little


class Link(NamedTuple):
    """All that the fate of a frame depends on, besides its number."""

    segments: Sequence[Segment]
    channel: Channel
    decoder: Decoder
    stream: int  # of messages and noise


class DecodingJob:
    """A job of the core that says what to do if its lists do not fit into memory."""

    def __init__(self, job: Job, segment: Segment, decoder: Decoder) -> None:
        self._job, self._segment, self._decoder = job, segment, decoder
        self.route, self.missing, self.finish = job.route, job.missing, job.finish
        self.remaining_seconds = job.remaining_seconds

    def advance(self, parts: Sequence[Part], seconds: float, threads: int = 1) -> Advance:
        with list_memory(self._segment, self._decoder, 4, threads):
            return self._job.advance(parts, seconds, threads)


def _frames_job(link: Link, route: str) -> DecodingJob:
    segments, sigma = list(map(prepared, link.segments)), link.channel.sigma
    first, end, bin_frames = map(int, route.split(":"))
    size, tested = link.decoder.list_size, link.decoder.tested_paths
    job = simulation_job(
        segments, size, sigma, link.stream, first, end, bin_frames, crc_paths=tested
    )
    return DecodingJob(job, link.segments[0], link.decoder)


class Tally(NamedTuple):
    frames: int = 0
    errors: int = 0
    bit_errors: int = 0
    undetected_errors: int = 0
    ml_errors: int = 0
    ends_on_error: bool = False  # whether the last frame is known to be one


class Goal(NamedTuple):
    """A point stops at whichever comes first."""

    errors: int | None
    frames: int | None

    def errors_after(self, tally: Tally) -> float:
        return math.inf if self.errors is None else self.errors - tally.errors

    def frames_after(self, tally: Tally) -> int:
        return (self.frames or MAX_FRAMES) - tally.frames


def errors_for(precision: float) -> int:
    """The fewest errors whose interval is within that share of their rate, however low it is."""

    def suffice(errors: int) -> bool:
        return binomial_interval(errors, MAX_FRAMES)[1] * MAX_FRAMES <= errors * (1 + precision)

    return bisect_left(range(int((4 / precision) ** 2)), True, 1, key=suffice)


class Point:
    """It ends on the very frame of its last error, however the rounds fall.

    A round that passes that frame counts up to the bin that holds it. The next round is that bin.
    """

    def __init__(self, link: Link, goal: Goal) -> None:
        self._link, self.channel, self.goal = link, link.channel, goal
        self.tally = Tally()  # always of the first frames
        self.seconds_per_frame = 0.0  # in the last round
        self.expected_fer = math.inf  # an estimate, for as long as there are too few errors
        cells = sum(len(each.copies) for each in link.segments) * link.decoder.list_size
        self._largest_round = max(FIRST_ROUND_CELLS // cells, 1)
        self._round_frames = self._bin_frames = 0  # of the round under way
        self._last_bin = 0  # its frames, once the last error is known to be in it

    def __str__(self) -> str:
        return f"{self.channel.ebn0_db:g} dB, {self.tally.errors} errors"

    @property
    def is_finished(self) -> bool:
        return min(self.goal.errors_after(self.tally), self.goal.frames_after(self.tally)) <= 0

    def next_round(self, seconds: float, workers: int) -> JobState:
        """One that takes up to about `seconds`, and is unlikely to pass the last error by much."""
        frames, errors = self.tally[:2]
        to_last_error = self.goal.errors_after(self.tally) * max(
            frames / (errors + math.sqrt(errors) + 1), 1
        )
        in_time = seconds / self.seconds_per_frame if self.seconds_per_frame else math.inf
        size = self._last_bin or max(int(min(to_last_error, in_time, self._largest_round)), 1)
        self._round_frames = size = min(size, self.goal.frames_after(self.tally))
        self._bin_frames = -(-size // BINS)
        make_job, whole = partial(_frames_job, self._link), f"{frames}:{frames + size}"
        return JobState(make_job, make_job(f"{whole}:{self._bin_frames}"), ({}, 0, [whole]))

    def add(self, counts: Counts, seconds: float) -> None:
        """The result of that round, and the time that it took."""
        self.seconds_per_frame = seconds / self._round_frames
        self._largest_round = max(self._largest_round, GROWTH * self._round_frames)
        total, wanted = list(self.tally[1:-1]), self.goal.errors or math.inf
        end = self.tally.frames + self._round_frames
        for number in sorted({key // OUTCOMES for key in counts}):
            first = self.tally.frames + number * self._bin_frames
            more = [n + counts.get(OUTCOMES * number + k, 0) for k, n in enumerate(total)]
            if more[0] >= wanted and self._bin_frames > 1:
                end, self._last_bin = first, min(self._bin_frames, end - first)
                break
            total = more
            if more[0] >= wanted:
                end = first + 1
                break
        self.tally = Tally._make([end, *total, total[0] >= wanted])  # at once, for Ctrl-C

    def resume(self, figures: Any) -> None:
        """From a checkpoint, unless a run of its own would have stopped before that."""
        tally = Tally(**figures)
        spare_errors = self.goal.errors_after(tally) - (not tally.ends_on_error)
        if min(spare_errors, self.goal.frames_after(tally)) < 0:
            raise CheckpointError(
                f"has {tally.errors} errors in {tally.frames} frames at "
                f"{self.channel.ebn0_db:g} dB, which is past where this run would stop"
            )
        self.tally = tally

    def seconds_to_go(self) -> float:
        """An estimate. With few errors and no `expected_fer`, it can be far too low."""
        if self.is_finished or not self.seconds_per_frame:
            return 0.0
        frames, errors = self.tally[:2]
        fer = (errors + 1) / (frames + 1)
        if errors < FEW_ERRORS:
            fer = max(min(fer, self.expected_fer), 1e-100)
        to_last_error = self.goal.errors_after(self.tally) / fer
        most = self.goal.frames - frames if self.goal.frames else math.inf
        return min(to_last_error, most) * self.seconds_per_frame
