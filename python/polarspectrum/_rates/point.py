"""One Eb/N0 of a simulation. It goes on in rounds, so its figures are of its first frames."""

from __future__ import annotations

import math
from typing import NamedTuple

from .._channel import Channel
from .._core import MAX_FRAMES
from .._run.errors import CheckpointError
from .._run.job import Counts

BINS = 256
OUTCOMES = 4  # the counts that the core keeps for each bin
FEW_ERRORS = 3
GROWTH = 16  # of one round over the last, since the time of a short one says little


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


class Round(NamedTuple):
    """The frames from `first` to `end` - 1, which are counted in bins."""

    first: int
    end: int
    bin_frames: int

    @property
    def route(self) -> str:
        return ":".join(map(str, self))


class Point:
    """It ends on the very frame of its last error, however the rounds fall.

    A round that passes that frame counts up to the bin that holds it. The next round is that bin.
    """

    def __init__(self, channel: Channel, goal: Goal, first_round: int) -> None:
        self.channel = channel
        self.goal = goal
        self.tally = Tally()
        self.seconds_per_frame = 0.0  # in the last round
        self.expected_fer = math.inf  # an estimate, for as long as there are too few errors
        self._largest_round = first_round
        self._last_bin = 0  # its frames, once the last error is known to be in it

    @property
    def is_finished(self) -> bool:
        return min(self.goal.errors_after(self.tally), self.goal.frames_after(self.tally)) <= 0

    def next_round(self, seconds: float) -> Round:
        """One that takes up to about `seconds`, and is unlikely to pass the last error by much."""
        frames, errors = self.tally[:2]
        to_last_error = self.goal.errors_after(self.tally) * max(
            frames / (errors + math.sqrt(errors) + 1), 1
        )
        in_time = seconds / self.seconds_per_frame if self.seconds_per_frame else math.inf
        size = self._last_bin or max(int(min(to_last_error, in_time, self._largest_round)), 1)
        size = min(size, self.goal.frames_after(self.tally))
        return Round(frames, frames + size, -(-size // BINS))

    def add(self, done: Round, counts: Counts, seconds: float) -> None:
        size = done.end - done.first
        self.seconds_per_frame = seconds / size
        self._largest_round = max(self._largest_round, GROWTH * size)
        total, end, wanted = list(self.tally[1:-1]), done.end, self.goal.errors or math.inf
        for number in sorted({key // OUTCOMES for key in counts}):
            first = done.first + number * done.bin_frames
            more = [n + counts.get(OUTCOMES * number + k, 0) for k, n in enumerate(total)]
            if more[0] >= wanted and done.bin_frames > 1:
                end, self._last_bin = first, min(done.bin_frames, done.end - first)
                break
            total = more
            if more[0] >= wanted:
                end = first + 1
                break
        self.tally = Tally._make([end, *total, total[0] >= wanted])  # at once, for Ctrl-C

    def resume(self, tally: Tally) -> None:
        """From a checkpoint, unless a run of its own would have stopped before that."""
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
