"""Rare-event sampling of several points at once, since one run passes them all.

It goes in stages. What a stage wants depends only on the runs before it, so neither the workers nor
the way its rounds fell change a figure.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..._codes.code import Code, structure_of
from ..._core import Form
from ..._run.job import Counts, JobState, restored_counts, saved_counts
from ..decoder import Decoder
from ..receiver import Segment, segments_for
from ..sampled import Distrust, SampledPoint
from ..turns import stream_of
from .failing import searched_form
from .listing import Listing
from .outline import LEAST_RUNS, union_rate
from .runs import Annealing, LightErrors, Method, Reception, Shell, light_frames, runs_job
from .survey import LEAST_RATE, Plan, Survey
from .tally import Moments, RunTally, Sum, margins

# Names the method and the decoder. Runs of another could not be added to these.
SPLITTING = "runs/1"
FIRST_RUNS = LEAST_RUNS // 2
MOST_STRENGTH = 3  # steps of four times the work, before a part is given up as skewed
LEAST_MARGIN = 0.002  # of an interval over its rate, for the rounding of LLRs
_LIGHT_SHARE = 0.1  # of the fewest annealing runs' frames, which the light words get at least
# Of the rate. A part with less needs half the runs. One has been seen to lose its ruling error in
# five runs of six, and be 2400 times too low.
_NEGLIGIBLE = 1e-6
_MANY_RUNS = 4 * LEAST_RUNS  # as much work as the fewest stronger runs
_MOST_PARTS = 256  # of a round

# From the amplitudes and their estimates so far, the share of its rate within which each interval
# is to be.
Aim = Callable[[Sequence[float], list[SampledPoint]], Sequence[float]]


class Task(NamedTuple):
    """What is to be sampled, but for the points."""

    segments: Sequence[Segment]
    forms: Sequence[Form]
    decoder: Decoder
    seed: int
    sample: int  # of the words of one weight
    examines: bool

    @classmethod
    def of(
        cls, code: Code, decoder: Decoder, seed: int, precision: float, examines: bool = False
    ) -> Task:
        # So many words that a sample's own error is a small part of the interval.
        sample = max(4096, math.ceil(64 / precision**2))
        forms = structure_of(code).segments
        return cls(segments_for(code, decoder), forms, decoder, seed, sample, examines)

    def stream(self, segment: int) -> int:
        return stream_of(hex(self.seed), "rare", segment)

    def surveys(self, top: float, least_rate: float = LEAST_RATE) -> list[Survey]:
        return [
            Survey(segment, form, self.decoder, self.stream(at), self.sample, top, least_rate)
            for at, (segment, form) in enumerate(zip(self.segments, self.forms, strict=True))
        ]


class _Part(NamedTuple):
    segment: int
    method: Method
    tally: RunTally = RunTally(0, {})
    wanted: int = FIRST_RUNS
    strength: int = 0
    earlier: Sequence[float] = ()  # the highest means of weaker runs, which are not used
    earlier_frames: int = 0

    def mean(self, at: int, kind: Sum) -> float:
        """Until it has a run, a strengthened part has the rate of its weaker ones."""
        if not self.tally.runs and self.earlier and kind is Sum.RATE:
            return self.earlier[at]
        return self.tally.mean(at, kind)

    def moments(self, at: int, amplitude: float) -> Moments:
        found, method = self.tally.moments(at), self.method
        if isinstance(method, Annealing) or not found.runs:
            return found.cautious()
        # If all frames returned their word, or none did, one might still have done otherwise.
        unit = method.union_bound(amplitude) / method.frames
        return found._replace(variance=max(found.variance, unit**2 / found.runs))

    def is_skewed(self, at: int, rate: float) -> bool:
        """Whether runs that are too rare to have come might add a tenth to the whole `rate`.

        The mean of few runs of a lognormal law is low by a factor that grows about so. And by
        Markov's inequality, weaker runs are seldom twenty times too high.
        """
        found = self.tally.moments(at)
        if isinstance(self.method, LightErrors) or found.runs < FIRST_RUNS:
            return False
        exponent = found.spread**2 * min(LEAST_RUNS / found.runs, 1) - 0.5
        is_belied = bool(self.earlier) and self.earlier[at] > 20 * rate
        return is_belied or found.mean * math.expm1(min(exponent, 5)) > 0.1 * rate

    def is_too_weak(self, rates: Sequence[tuple[int, float]], need: float) -> bool:
        """Whether stronger runs are called for. Their spread falls faster than their time rises."""
        runs = self.tally.runs
        if (
            isinstance(self.method, LightErrors)
            or runs < LEAST_RUNS
            or self.strength == MOST_STRENGTH
        ):
            return False
        if runs >= _MANY_RUNS and any(self.is_skewed(at, rate) for at, rate in rates):
            return True
        found = [(self.tally.moments(at), rate) for at, rate in rates]
        is_wide = any(each.spread > 1 and each.mean > rate / 4 for each, rate in found)
        return is_wide and need > runs + 2 * _MANY_RUNS


class Sampler:
    def __init__(
        self,
        task: Task,
        amplitudes: Sequence[float],
        aim: Aim,
        plans: Sequence[Plan],
        shells: Sequence[Sequence[Shell]],
        most_frames: float = math.inf,
    ) -> None:
        self._task, self.amplitudes, self._aim, self._plans = task, amplitudes, aim, plans
        self._most_frames = most_frames
        self._parts = [_Part(at, each) for at, plan in enumerate(plans) for each in plan.classes]
        for at, words in enumerate(shells):
            if words:
                self._parts.append(_Part(at, LightErrors(words, light_frames(len(amplitudes)))))
        self._round = (0, 0)  # its part and its runs
        self._seconds: dict[int, float] = {}  # of one run of each part, on all workers together
        self._shortfall = 1.0  # the work that the aim needs, over that of this stage's end

    @classmethod
    def planned(
        cls,
        surveys: Sequence[Survey],
        task: Task,
        amplitudes: Sequence[float],
        aim: Aim,
        most_frames: float = math.inf,
    ) -> Sampler:
        plans, shells = (
            [each.plan(amplitudes) for each in surveys],
            [s.listing.shells for s in surveys],
        )
        return cls(task, amplitudes, aim, plans, shells, most_frames)

    def __str__(self) -> str:
        return f"rare errors, {sum(part.tally.runs for part in self._parts)} runs"

    @property
    def is_finished(self) -> bool:
        return all(part.tally.runs >= part.wanted for part in self._parts)

    def next_round(self, seconds: float, workers: int) -> JobState:
        at, part = min(enumerate(self._parts), key=lambda p: p[1].tally.runs / p[1].wanted)
        turns = max(int(seconds / self._seconds.get(at, math.inf) / workers), 1)
        first, runs = part.tally.runs, min(turns * workers, part.wanted - part.tally.runs)
        self._round, task = (at, runs), self._task
        stream = stream_of(task.stream(part.segment), at, part.strength, self.amplitudes[-1])
        segment = task.segments[part.segment]
        reception = Reception(segment, task.decoder, self.amplitudes, stream, task.examines)
        make_job = partial(runs_job, part.method, reception)
        size, end = -(-runs // _MOST_PARTS), first + runs  # in pieces, for a cluster to deal
        pieces = [f"{k}:{min(k + size, end)}" for k in range(first, end, size)]
        return JobState(make_job, make_job(f"{first}:{end}"), ({}, 0, pieces))

    def add(self, counts: Counts, seconds: float) -> None:
        at, runs = self._round
        self._seconds[at] = max(seconds / runs, 1e-6)
        parts = list(self._parts)
        parts[at] = parts[at]._replace(tally=parts[at].tally.plus(runs, counts))
        self._parts = self._staged(parts)  # at once, for Ctrl-C

    def seconds_to_go(self) -> float:
        times = [(self._seconds.get(at, 0.0), part) for at, part in enumerate(self._parts)]
        left = (t * (self._shortfall * part.wanted - part.tally.runs) for t, part in times)
        return 0.0 if self.is_finished else sum(left)

    def estimates(self) -> list[SampledPoint]:
        return self._estimates(self._parts, self.is_finished)

    def _estimates(self, parts: list[_Part], is_finished: bool) -> list[SampledPoint]:
        return [self._estimate(parts, at, is_finished) for at in range(len(self.amplitudes))]

    def _estimate(self, parts: list[_Part], at: int, is_finished: bool) -> SampledPoint:
        def total(kind: Sum, segment: int | None = None) -> float:
            return sum(p.mean(at, kind) for p in parts if segment in (None, p.segment))

        amplitude, fer = self.amplitudes[at], 0.0
        for segment in range(len(self._plans)):  # their errors are independent
            fer += total(Sum.RATE, segment) * (1 - fer)
        if not all(part.tally.runs or part.earlier for part in parts):
            fer = math.nan
        moments = [part.moments(at, amplitude) for part in parts]
        low, high, distrust = 0.0, 1.0, None
        if not fer > 0 or any(each.runs < _least_runs(each, fer) for each in moments):
            distrust = Distrust.FEW_RUNS
        else:
            below, above = (max(each, LEAST_MARGIN * fer) for each in margins(moments))
            low, high = max(fer - below, 0), fer + above
            if any(part.is_skewed(at, fer) for part in parts):
                high, distrust = 1, Distrust.SKEWED
            elif (
                lost := sum(union_rate(plan.unlisted, amplitude) for plan in self._plans)
            ) > above / 2:
                high, distrust = high + lost, Distrust.UNLISTED
        fer = min(fer, 1) or math.nan
        undetected = min(fer, total(Sum.UNDETECTED))
        ml = min(undetected, total(Sum.ML))
        ber = min(fer, total(Sum.BITS) / sum(form.dimension for form in self._task.forms))
        runs, frames = (sum(getattr(p.tally, name) for p in parts) for name in ("runs", "frames"))
        high = float(min(high, 1))
        return SampledPoint(
            fer, min(low, 1.0), high, ml, undetected, ber, runs, frames, distrust, is_finished
        )

    def _staged(self, parts: list[_Part]) -> list[_Part]:
        """With what the next stage wants, if this one is over."""
        if any(part.tally.runs < part.wanted for part in parts):
            return parts
        estimates = self._estimates(parts, False)
        if estimates[0].frames + sum(p.earlier_frames for p in parts) >= self._most_frames:
            return parts
        aims = enumerate(zip(self._aim(self.amplitudes, estimates), estimates, strict=True))
        points = [
            (at, aim, each.fer) for at, (aim, each) in aims if aim < math.inf and each.fer > 0
        ]
        needs = [self._needs(parts, *point) for point in points]
        self._shortfall = 1.0
        staged = []
        for index, part in enumerate(parts):
            runs, need = part.tally.runs, max((each[index] for each in needs), default=0)
            if any(part.is_skewed(at, fer) for at, _, fer in points) and runs < _MANY_RUNS:
                need = max(need, 2 * runs)
            if part.is_too_weak([(at, fer) for at, _, fer in points], need):
                staged.append(self._strengthened(part))
            elif need > runs:
                # Small steps waste few runs, and so does a cap on the faith in a rough variance.
                wanted = 2 * math.ceil(min(max(need, 1.15 * runs), 2 * runs) / 2)
                self._shortfall = max(self._shortfall, need / wanted)
                staged.append(part._replace(wanted=wanted))
            else:
                staged.append(part)
        return staged

    def _needs(self, parts: list[_Part], at: int, aim: float, fer: float) -> list[float]:
        """The runs of each part that meet the aim at one point with the fewest frames (Neyman)."""
        moments = [part.moments(at, self.amplitudes[at]) for part in parts]
        costs = [max(part.tally.frames / part.tally.runs, 1) for part in parts]
        needs = [float(_least_runs(each, fer)) for each in moments]
        annealed = max(p.tally.frames for p in parts if isinstance(p.method, Annealing))
        for index, part in enumerate(parts):
            if isinstance(part.method, LightErrors):
                needs[index] = min(_LIGHT_SHARE * annealed / costs[index], 4 * LEAST_RUNS)
                needs[index] = max(needs[index], _least_runs(moments[index], fer))
        miss = margins(moments)[1] / (aim * fer)
        if miss <= 1 or any(n > each.runs for n, each in zip(needs, moments, strict=True)):
            return needs
        allowed = sum(each.variance / each.runs for each in moments) / miss**2
        pairs = list(zip(moments, costs, strict=True))
        scale = sum(math.sqrt(each.variance * cost) for each, cost in pairs) / allowed
        return [scale * math.sqrt(each.variance / cost) for each, cost in pairs]

    def _strengthened(self, part: _Part) -> _Part:
        assert isinstance(part.method, Annealing)
        means = [part.tally.mean(at) for at in range(len(self.amplitudes))]
        earlier = list(map(max, means, part.earlier or means))
        method, strength = part.method.stronger(), part.strength + 1
        frames = part.earlier_frames + part.tally.frames
        return _Part(part.segment, method, RunTally(0, {}), LEAST_RUNS, strength, earlier, frames)

    def saved(self) -> dict[str, Any]:
        plans = [
            {**plan._asdict(), "classes": list(map(_saved_class, plan.classes))}
            for plan in self._plans
        ]
        parts = [
            [part.tally.runs, saved_counts(part.tally.sums), *part[3:]] for part in self._parts
        ]
        return {"amplitudes": self.amplitudes, "plans": plans, "parts": parts}

    @classmethod
    def restored(cls, saved: Any, task: Task, aim: Aim, most_frames: float = math.inf) -> Sampler:
        """It lists the light words again, which takes as long as it did."""
        plans = [_restored_plan(plan, task, at) for at, plan in enumerate(saved["plans"])]
        shells = [
            Listing.again(form, plan.light_weight, task.stream(at), task.sample).shells
            for at, (form, plan) in enumerate(zip(task.forms, plans, strict=True))
        ]
        sampler, parts = cls(task, saved["amplitudes"], aim, plans, shells, most_frames), []
        for part, figures in zip(sampler._parts, saved["parts"], strict=True):
            (runs, sums, *rest), method = figures, part.method
            for _ in range(rest[1]):
                method = method.stronger() if isinstance(method, Annealing) else method
            tally = RunTally(runs, restored_counts(sums))
            parts.append(_Part(part.segment, method, tally, *rest))
        sampler._parts = sampler._staged(parts)
        return sampler


def _saved_class(method: Method) -> dict[str, Any]:
    """Of its words, only whether it has any."""
    return method._asdict() | {"shells": bool(method.shells)}


def _restored_plan(saved: Any, task: Task, segment: int) -> Plan:
    plan, shells = Plan(**saved), []
    if weight := plan.failing_weight:
        form = searched_form(task.segments[segment])
        shells = Listing.again(form, weight, task.stream(segment), task.sample).shells
    classes: list[Method] = []
    for each in saved["classes"]:
        kind = Annealing if "start" in each else LightErrors
        classes.append(kind(**{**each, "shells": shells if each.get("shells") else ()}))
    return plan._replace(classes=classes)


def _least_runs(part: Moments, rate: float) -> int:
    return LEAST_RUNS if part.mean > _NEGLIGIBLE * rate else FIRST_RUNS
