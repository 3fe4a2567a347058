"""Which points of a simulation with a `precision` are counted, and the sampling of the rest."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..._channel import Channel
from ..._codes.code import Code
from ..._run.checkpoint import digest
from ..decoder import Decoder
from ..point import Goal
from ..sampled import Distrust, SampledPoint, no_estimate
from .sampler import SPLITTING, Sampler, Task
from .survey import LEAST_RATE

_FRAME_COST = 0.4  # of a counted frame over one at the edge of failing, near a rate of 1e-3
_LEAST_RUNS_ERRORS = 120  # the fewest runs are about as precise as so many errors


class Curve:
    """Points go by their names. Until `begin` has ended, none is counted or has an estimate."""

    def __init__(
        self,
        code: Code,
        decoder: Decoder,
        seed: int,
        channels: Mapping[str, Channel],
        precision: float,
        goal: Goal,
    ) -> None:
        self._task = Task.of(code, decoder, seed, precision, examines=True)
        self._amplitudes = dict(sorted((n, c.amplitude) for n, c in channels.items()))
        self._precision, self._goal = precision, goal
        self.name = f"{SPLITTING} {digest(list(self._amplitudes))}"
        self._state: tuple[list[str], list[str], Sampler | None] | None = None

    @property
    def counted(self) -> list[str]:
        return self._state[0] if self._state else []

    @property
    def sampler(self) -> Sampler | None:
        return self._state[2] if self._state else None

    def begin(self, saved: Any) -> None:
        """From what a checkpoint has under its `name`, or from a survey."""
        task, sampler = self._task, None
        if saved:
            counted, sampled = saved["counted"], saved["sampled"]
            if sampled:
                sampler = Sampler.restored(saved["sampler"], task, self._aim, self._most(sampled))
            self._state = counted, sampled, sampler
            return
        amplitudes, counted, sampled = self._amplitudes, [], []
        surveys = task.surveys(max(amplitudes.values()))
        frames = _FRAME_COST * min(self._goal.errors or 0, _LEAST_RUNS_ERRORS) * len(surveys)
        for name in sorted(amplitudes, key=amplitudes.__getitem__):
            rough = sum(each.rough(amplitudes[name]) for each in surveys)
            if rough < LEAST_RATE:
                break
            is_counted = frames / rough <= sum(
                each.outline.frames_to(amplitudes[name]) for each in surveys
            )
            (counted if is_counted and not sampled else sampled).append(name)
        if sampled:
            points = [amplitudes[name] for name in sampled]
            sampler = Sampler.planned(surveys, task, points, self._aim, self._most(sampled))
        self._state = counted, sampled, sampler

    def estimates(self) -> dict[str, SampledPoint]:
        """Of all points that are not counted."""
        if self._state is None:
            return dict.fromkeys(self._amplitudes, no_estimate(Distrust.FEW_RUNS, False))
        counted, sampled, sampler = self._state
        found = dict(zip(sampled, sampler.estimates() if sampler else [], strict=True))
        highest = min((each.fer_high for each in found.values() if not each.distrust), default=1.0)
        beyond = no_estimate(Distrust.TOO_RARE, True)._replace(fer_high=highest)
        return dict.fromkeys(self._amplitudes.keys() - counted, beyond) | found

    def saved(self) -> dict[str, Any]:
        if self._state is None:
            return {}
        counted, sampled, sampler = self._state
        run = {"counted": counted, "sampled": sampled, "sampler": sampler and sampler.saved()}
        return {self.name: run}

    def _aim(self, amplitudes: Sequence[float], estimates: list[SampledPoint]) -> list[float]:
        return [self._precision] * len(estimates)

    def _most(self, sampled: list[str]) -> float:
        return (self._goal.frames or math.inf) * len(sampled)
