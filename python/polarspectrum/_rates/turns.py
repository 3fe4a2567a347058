"""Taking turns between the points of a run, a round at a time."""

from __future__ import annotations

import heapq
import time
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from .._run.checkpoint import digest
from .._run.cutoff import cut_off_after
from .._run.errors import CheckpointError
from .._run.job import Counts, JobState, Step
from .._run.runner import Runner
from .._run.timing import timing
from .decoder import Decoder
from .receiver import Segment

CLUSTER_ROUND_SECONDS = (3.0, 30.0)  # longer than on threads, since workers idle at the end of each


class Estimator(Protocol):
    """A way to estimate the rates at one Eb/N0 or several. Its `str` is for the progress bar."""

    @property
    def is_finished(self) -> bool: ...

    def next_round(self, seconds: float, workers: int) -> JobState:
        """One that takes up to about `seconds`."""

    def add(self, counts: Counts, seconds: float) -> None:
        """The result of that round, and the time that it took."""

    def seconds_to_go(self) -> float: ...


class _Rounds(Step):
    """The round under way, and for the progress bar, the time that all still need."""

    def __init__(self, estimators: Sequence[Estimator], runner: Runner) -> None:
        super().__init__([])
        self._estimators, self._runner = estimators, runner

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        return sum(each.seconds_to_go() for each in self._estimators) * self._runner.workers.size

    def round_seconds(self) -> float:
        if self._runner.own_threads:
            return timing().round_seconds
        least, most = CLUSTER_ROUND_SECONDS
        return min(least + self.seconds / 10, most)


def take_turns(
    estimators: Sequence[Estimator],
    runner: Runner,
    deadline: float,
    after_round: Callable[[Estimator], object] = id,
) -> None:
    """The one that has had the least time is next, so a cut run has figures for all."""
    step = _Rounds(estimators, runner)
    waiting = [(0.0, at) for at, each in enumerate(estimators) if not each.is_finished]
    while waiting and (now := time.perf_counter()) < deadline:
        spent, at = heapq.heappop(waiting)
        estimator, is_sent = estimators[at], False
        seconds = min(step.round_seconds(), (deadline - now) / (2 * len(waiting) + 2))
        with cut_off_after(deadline):  # one frame can take ten seconds
            step.states = [estimator.next_round(seconds, max(runner.workers.size, 1))]
            start = time.perf_counter()
            is_sent = runner.advance(step, deadline, str(estimator))
        if not is_sent:
            return
        estimator.add(step.states[0].result(), time.perf_counter() - start)
        if not estimator.is_finished:
            heapq.heappush(waiting, (spent + time.perf_counter() - now, at))
        after_round(estimator)


def stream_of(*names: object) -> int:
    """The seed of the core's noise for whatever has these names."""
    return int(digest(names)[:16], 16)


def identity_of(segments: Sequence[Segment], decoder: Decoder, seed: int) -> dict[str, Any]:
    """What a checkpoint's figures depend on."""
    rows = [
        [digest(each.message_rows), digest(each.crc_rows), each.copies, each.is_matrix]
        for each in segments
    ]
    # Older releases do not look for `crc_paths`, so to them it must be another code.
    code = digest([rows, decoder.crc_paths] if decoder.crc_paths else rows)
    return {**decoder._asdict(), "code": code, "seed": hex(seed)}


def check_identity(saved: Any, identity: dict[str, Any]) -> None:
    saved = Decoder._field_defaults | saved
    for key, ours in identity.items():
        if saved[key] != ours:
            raise CheckpointError(f"belongs to a simulation with another {key}")
