"""Where a sampled curve crosses a target rate.

The runs pass a window of points around the crossing. The estimate, and each end of its interval,
is where the line between two neighbours crosses, in dB and the logarithm of the rate.
"""

from __future__ import annotations

import math
import weakref
from collections.abc import Sequence
from contextlib import closing
from itertools import pairwise
from typing import Any

from ..._channel import Channel
from ..._codes.code import Code
from ..._run.bar import Clock
from ..._run.cutoff import cut_off_after
from ..._run.job import check_splitting
from ..._run.options import Options
from ..._run.runner import Runner
from ..decoder import Decoder
from ..required_result import RequiredSnr
from ..roots import falling_root
from ..sampled import Distrust, SampledPoint
from ..turns import check_identity, identity_of, take_turns
from .sampler import Sampler, Task

SPLITTING = "crossing/1"
_POINTS = 13
_WIDEST = 0.3  # of the rate's interval, where a steep curve would allow one that is too skewed
_MOST_WINDOWS = 8
_MOST_STEP_DB = 0.25
_BEND_DB = 0.002  # of the Gaussian tail from a straight line, within such a step


class Crossing:
    def __init__(
        self,
        code: Code,
        decoder: Decoder,
        seed: int,
        target: float,
        tolerance_db: float,
        options: Options,
    ) -> None:
        self._code, self._options = code, options
        self._target, self._tolerance_db = target, tolerance_db
        self._task = Task.of(code, decoder, seed, tolerance_db)
        self._identity = identity_of(self._task.segments, decoder, seed) | {"target_fer": target}
        self._channel = Channel(code.length, code.dimension, 0)
        self._saved: Any = None
        self._sampler: Sampler | None = None
        self._runner = Runner(options, weakref.proxy(self))

    def run(self) -> RequiredSnr:
        deadline = self._options.deadline
        with self._runner:
            for _ in range(_MOST_WINDOWS):
                with cut_off_after(deadline), closing(Clock(self._options, "surveying")):
                    self._sampler = self._next_window()
                if self._sampler:
                    take_turns([self._sampler], self._runner, deadline)
                result = self.result()
                if result.stopped_early or result.distrust is not Distrust.UNSETTLED:
                    break
        return result

    def result(self) -> RequiredSnr:
        estimates = self._sampler.estimates() if self._sampler else []
        levels = self._levels(self._sampler.amplitudes) if self._sampler else []
        low, middle, high = self._crossings(levels, estimates)
        near = [estimates[at].distrust for at in _nearest(levels, middle)]
        distrust = next(filter(None, near), None)
        if not math.isfinite(high - low):
            is_finished = self._sampler and self._sampler.is_finished
            distrust = distrust or (Distrust.UNSETTLED if is_finished else Distrust.FEW_RUNS)
        if distrust is Distrust.SKEWED or not high >= middle:
            high = math.inf
        return RequiredSnr(
            self._code,
            **self._task.decoder._asdict(),
            target_fer=self._target,
            ebn0_db=middle if math.isfinite(middle) else math.nan,
            low_db=low if low <= middle else -math.inf,
            high_db=high,
            runs=estimates[0].runs if estimates else 0,
            frames=estimates[0].frames if estimates else 0,
            distrust=distrust,
            stopped_early=not (self._sampler and self._sampler.is_finished),
            seed=self._task.seed,
            requested_precision_db=self._tolerance_db,
        )

    def fall(self) -> float:
        """Of the rate's logarithm in 1 dB, near the crossing. NaN without an estimate."""
        if not self._sampler:
            return math.nan
        return _fall(self._levels(self._sampler.amplitudes), self._sampler.estimates())

    def _next_window(self) -> Sampler:
        """The checkpoint's, or that of the survey, or the next after one that missed."""
        if self._sampler is None and self._saved:
            return Sampler.restored(self._saved, self._task, self._aim)
        # A survey's rate is mostly too low, and the more so the deeper it is.
        doubt = 0.5 - math.log(self._target) / 8
        deepest = self._target * math.exp(-doubt)
        if self._sampler is None:
            surveys = self._task.surveys(math.inf, deepest / 2)

            def level_at(rate: float) -> float:
                def excess(level: float) -> float:
                    amplitude = self._channel._replace(ebn0_db=level).amplitude
                    return math.log(sum(s.rough(amplitude) for s in surveys) / rate + 1e-9)

                found = falling_root(excess, 2.0, 1.0, 1e-3, (-60, 100))
                lowest = self._channel.at_amplitude(
                    min(each.outline.start for each in surveys)
                ).ebn0_db
                return lowest - 1 if math.isnan(found) else found

            last = level_at(deepest)
            first = min(level_at(self._target * math.e**1.5), last - 0.1)
            first = max(first, last - _MOST_STEP_DB * (_POINTS - 1))
        else:
            levels, estimates = self._levels(self._sampler.amplitudes), self._sampler.estimates()
            width = min(2 * (levels[-1] - levels[0]), _MOST_STEP_DB * (_POINTS - 1))
            first = self._crossings(levels, estimates)[1] - width / 2
            if math.isnan(first):
                is_above = (
                    estimates[-1].fer > self._target
                )  # they overlap, in case that is by chance
                first = levels[-1] - width / 3 if is_above else levels[0] - 2 * width / 3
            last = first + width
            surveys = self._task.surveys(self._channel._replace(ebn0_db=last).amplitude)
        levels = [first + (last - first) * k / (_POINTS - 1) for k in range(_POINTS)]
        amplitudes = [self._channel._replace(ebn0_db=each).amplitude for each in levels]
        return Sampler.planned(surveys, self._task, amplitudes, self._aim)

    def _levels(self, amplitudes: Sequence[float]) -> list[float]:
        return [self._channel.at_amplitude(each).ebn0_db for each in amplitudes]

    def _crossings(self, levels: list[float], estimates: list[SampledPoint]) -> list[float]:
        """Of the lower limits, the estimates and the upper limits. NaN where there is none."""
        found = []
        for name in ("fer_low", "fer", "fer_high"):
            logs = [math.log(max(getattr(each, name), 1e-300) / self._target) for each in estimates]
            crossings = [
                x + (later - x) * y / (y - lower)
                for (x, y), (later, lower) in pairwise(zip(levels, logs, strict=True))
                if y >= 0 > lower
            ]
            found.append(crossings[0 if name == "fer_low" else -1] if crossings else math.nan)
        return [found[0] - _BEND_DB, found[1], found[2] + _BEND_DB]

    def _aim(self, amplitudes: Sequence[float], estimates: list[SampledPoint]) -> list[float]:
        """Only the points around the crossing matter, by the slope between them."""
        levels, aims = self._levels(amplitudes), [math.inf] * len(estimates)
        low, middle, high = self._crossings(levels, estimates)
        miss = (max(high - middle, middle - low) - _BEND_DB) / (self._tolerance_db - _BEND_DB)
        fall = _fall(levels, estimates)
        rough = fall * self._tolerance_db if fall > 0 else _WIDEST
        if math.isnan(middle):  # the nearer end goes on until it is clear that the window missed
            at = -1 if estimates[-1].fer > self._target else 0
            aims[at] = max(abs(estimates[at].fer / self._target - 1) / 2, rough)
        for at in _nearest(levels, middle):
            width = estimates[at].fer_high / estimates[at].fer - 1
            is_known = math.isfinite(high - low) and not estimates[at].distrust
            aims[at] = min(width / max(miss, 1e-9) if is_known else rough, _WIDEST)
        return aims

    def has_results(self) -> bool:
        return bool(self._sampler and self._sampler.estimates()[0].frames)

    def saved(self) -> dict[str, Any]:
        sampler = self._sampler.saved() if self._sampler else self._saved
        return {"splitting": SPLITTING, **self._identity, "sampler": sampler}

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        check_identity(saved, self._identity)
        self._saved = saved["sampler"]


def _fall(levels: list[float], estimates: list[SampledPoint]) -> float:
    return math.log(estimates[0].fer / estimates[-1].fer) / (levels[-1] - levels[0])


def _nearest(levels: list[float], crossing: float) -> list[int]:
    """The points within a step and a half of it."""
    step = levels[1] - levels[0] if levels else 0
    return [at for at, level in enumerate(levels) if abs(level - crossing) <= 1.5 * step]
