"""A first look at a segment's curve, and from it the parts into which its errors are cut.

Annealing can lose a kind of error that is rare at its start and rules at its end. Such a kind falls
more slowly than the rest, so it is that of a light word or of a bit with a light coset. Those are
taken apart. Nothing here bears on the mean of an estimate, and nothing depends on the clock.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._counts.ensemble import ensemble_means
from ..._counts.ladder import Ladder
from ..._run.checkpoint import digest
from ..decoder import Decoder
from ..quadrature import Floats
from ..receiver import Segment, prepared
from .runs import Annealing, LightErrors, Method, Reception, Shell, one_run, word_rate
from .tally import RunTally

LEAST_RATE = 1e-40  # of a pilot run, which at such a depth can be 1e10 times too low
LEAST_RUNS = 16  # of a part that matters; with 8, intervals held the truth too seldom
_AMPLITUDES = (0.002, 20.0)  # below any code's capacity, and beyond `LEAST_RATE`
_COMMON = (0.15, 0.45)  # the error rate at which annealing starts
_FRAMES = 128  # with 32, runs at length 1024 lost the ruling error; 512 were no better for the time
_RARE_SHARE = 1e-3  # of the errors at the start, below which the runs may never see a kind
_RARE_CLASS = 0.02  # of the frames at the start, by a union bound
_NOTICED = 0.05  # a share of the error rate that would show in an interval
_MOST_OVERLAP = 100  # of the light words' union bound over the rate, which is their frames' waste
_UNSEEN = (1000, 100)  # unlisted words may be so many times those seen, or the ensemble's mean
# The work of listing words, over that of the fewest runs, and its least in modelled nanoseconds:
# if more words only lower the variance, if they could be lost, and if that looks likely.
_LISTING = ((0.15, 0), (1, 2e8), (4, 5e9))


class Plan(NamedTuple):
    """For one segment."""

    light_weight: int  # all words up to this are listed
    classes: Sequence[Annealing]
    unlisted: Sequence[tuple[int, float]]  # weights, and how many words of each could be lost

    def lost_rate(self, amplitude: float) -> float:
        return sum(count * word_rate(weight, amplitude) for weight, count in self.unlisted)


def stream_of(*names: object) -> int:
    return int(digest(names)[:16], 16)


def listed_shells(form: _core.Form, light_weight: int, stream: int, sample: int) -> list[Shell]:
    """Those of a plan that was made before."""
    return _core.list_shells(form, 0, light_weight, math.inf, sample, stream)[0]


class Survey:
    """Up to the amplitude `top`, or until the error rate is below `least_rate`."""

    def __init__(
        self,
        segment: Segment,
        form: _core.Form,
        decoder: Decoder,
        stream: int,
        top: float,
        least_rate: float = LEAST_RATE,
        sweeps: float = 12.0,
    ) -> None:
        self._segment, self._form, self._decoder, self._stream = segment, form, decoder, stream
        self._least_rate = least_rate
        self.start, self._first_rate = self._common(0, min(top, _AMPLITUDES[1]))
        top, ratio = min(top, _AMPLITUDES[1]), min(0.4 / math.sqrt(form.length), 0.03)
        steps = math.ceil(math.log(top / self.start) / ratio)
        self._grid = np.maximum.accumulate(np.geomspace(self.start, top, steps + 1))
        guess = 0.8 * math.sqrt(form.length)  # the weight by which a good code's waterfall falls
        pilot = Annealing(self.start, 0, (), (), _FRAMES, sweeps, guess, least_rate)
        self._pilot = self._rates = self._run(pilot, self._grid, "pilot")
        self.shells: list[Shell] = []
        self._light_weight = self._seen = 0  # words of the first weight that could not be listed

    def rough(self, amplitude: float) -> float:
        """The error rate, more often too low than too high."""
        logs = np.log(np.maximum(self._rates, 1e-300))
        return math.exp(np.interp(amplitude**2, self._grid**2, logs))

    def frames_to(self, amplitude: float) -> float:
        """What the fewest runs would decode on their way."""
        length = self._length_to(amplitude)
        return LEAST_RUNS * _FRAMES * (1 + self._sweeps(amplitude) * length)

    def list_words(self, sample: int) -> None:
        """Weight by weight, for as long as that is worth its work."""
        form, spent = self._form, 0.0
        paths = min(self._decoder.list_size, 1 << form.dimension)
        frame_work = form.mother_length * (2 + paths / 2)  # in nanoseconds, as timed with AVX-512
        ladder = Ladder([form], form.length)
        self._light_weight = ladder.reached
        for weight in ladder:
            need = self._can_lose(ladder.reached + 1)
            need += need and self._shows(self._unlisted())
            share, least = _LISTING[need]
            work = max(share * frame_work * self.frames_to(self._reach), least) - spent
            if work <= 0:
                break
            shells, is_whole, used = _core.list_shells(
                form, ladder.reached, weight, work / (1 + ladder.is_leap), sample, self._stream
            )
            spent += used + frame_work * _FRAMES  # so that steps without end are not free
            if is_whole and self._add(shells):
                ladder.passed(0 if shells else 2)
                self._light_weight = ladder.reached
            elif ladder.is_leap:
                ladder.failed()
            else:
                self._seen = int(sum(count for _, count, _ in shells))
                break
        if self.shells:
            self._weigh_words()

    def plan(self, amplitudes: Sequence[float]) -> Plan:
        start, last = self.start, amplitudes[-1]
        if self.shells:
            start = self._common(self._light_weight, start)[0]
        weight = 2 * self._fall(last) / max(last**2 - self.start**2, 1e-9)
        whole = Annealing(
            min(start, amplitudes[0]),
            self._light_weight,
            frames=_FRAMES,
            sweeps=self._sweeps(last),
            weight=min(max(weight, 1), self._form.length),
            least_rate=1e-6
            * self.rough(last),  # which bounds what a run that ends there leaves out
        )
        classes, spared = [], list[int]()
        for bits in self._rare_classes(whole.start):
            classes.append(whole._replace(beaten=bits, spared=[*spared]))
            spared += bits
        return Plan(self._light_weight, [whole._replace(spared=spared), *classes], self._unlisted())

    def _run(self, method: Method, amplitudes: Floats, name: str) -> Floats:
        stream = stream_of(self._stream, name)
        reception = Reception(self._segment, self._decoder, amplitudes.tolist(), stream)
        tally = RunTally(1, one_run(method, reception))
        return np.array([tally.mean(at) for at in range(len(amplitudes))])

    def _common(self, light_weight: int, high: float) -> tuple[float, float]:
        """An amplitude up to `high` at which errors are common, by bisection, and their rate."""
        low = min(_AMPLITUDES[0], high)
        found, trial = (low, 1.0), high
        while True:
            rate = self._run(Annealing(trial, light_weight), np.array([trial]), repr(trial))[0]
            if rate >= _COMMON[0]:
                found, low = (trial, rate), trial
            else:
                high = trial
            length = _core.thermodynamic_length(self._segment.copies, low, high)
            if _COMMON[0] <= rate <= _COMMON[1] or (length < 0.5 and high < 1.2 * low):
                return found
            trial = max(math.sqrt(low * high), 0.6 * high)  # noisier frames are slower to decode

    @property
    def _within(self) -> slice:
        """The grid up to the first point that is deep enough."""
        return slice(1 + int((self._rates >= self._least_rate).sum()))

    @property
    def _reach(self) -> float:
        return float(self._grid[self._within][-1])

    def _length_to(self, amplitude: float) -> float:
        return max(_core.thermodynamic_length(self._segment.copies, self.start, amplitude), 0)

    def _fall(self, amplitude: float) -> float:
        return max(math.log(self._first_rate / max(self.rough(amplitude), self._least_rate)), 0)

    def _sweeps(self, amplitude: float) -> float:
        """On the curves of the benchmark, these leave one run a spread of 0.3 to 0.6."""
        return max(self._fall(amplitude) * self._length_to(amplitude) / 3, 8)

    def _add(self, shells: list[Shell]) -> bool:
        """Unless their words mostly win together, or leave annealing too few errors to start from."""
        words = LightErrors([*self.shells, *shells], 0)
        bounds = np.array([words.union_bound(each) for each in self._grid])
        at = min(int((self._pilot > 1e-3).sum()), len(self._grid) - 1)
        is_wasteful = bounds[at] > _MOST_OVERLAP * max(self._pilot[at], 1e-3)
        if is_wasteful or int(sum(n for _, n, _ in words.shells)) >> (self._form.dimension - 1):
            return False
        self.shells, self._rates = list(words.shells), np.maximum(self._pilot, bounds)
        return True

    def _weigh_words(self) -> None:
        """So far they have counted by their union bound. This takes the share that is returned."""
        words = LightErrors(self.shells, _FRAMES)
        bounds = np.array([words.union_bound(each) for each in self._grid]) + 1e-300
        some = np.unique(np.linspace(0, len(self._grid[self._within]) - 1, 6).astype(int))
        rates = self._run(words, self._grid[some], "words")
        shares = np.where(bounds[some] < LEAST_RATE, 1, rates / bounds[some])
        self._rates = np.maximum(
            self._pilot, bounds * np.interp(self._grid, self._grid[some], shares)
        )

    def _most_lost(self, weight: int) -> float:
        """The most words of this weight that are still rare at the start."""
        return _RARE_SHARE * self._first_rate / max(word_rate(weight, self.start), 1e-300)

    def _shows(self, words: Sequence[tuple[int, float]]) -> bool:
        plan, within = Plan(0, (), words), self._within
        points = zip(self._grid[within], self._rates[within], strict=True)
        return any(plan.lost_rate(a) > _NOTICED * max(r, self._least_rate) for a, r in points)

    def _can_lose(self, weight: int) -> bool:
        return self._shows([(weight, self._most_lost(weight))])

    def _unlisted(self) -> list[tuple[int, float]]:
        step = self._form.weight_step()
        first = (self._light_weight // step + 1) * step
        weights = range(first, min(2 * first, self._form.length + 1), step)
        if not (weights := range(first, first + step * sum(map(self._can_lose, weights)), step)):
            return []
        # The ensemble is slow for many weights, and the nearest ones say enough.
        means = ensemble_means(self._form, weights[:8][-1])
        likely = {w: _UNSEEN[1] * float(min(means.get(w, 0), 1e100)) for w in weights[:8]}
        likely[first] = max(likely[first], _UNSEEN[0] * max(self._seen, 1))
        if self._seen > self._most_lost(first):
            del likely[first]
        return [(weight, min(count, self._most_lost(weight))) for weight, count in likely.items()]

    def _rare_classes(self, start: float) -> list[list[int]]:
        """Bits of like coset distance that are seldom beaten at the start, but may rule later."""
        distances = _core.searched_distances(prepared(self._segment))
        groups = defaultdict(list)
        for bit, distance in distances.items():
            if distance:
                groups[int(2 * math.log2(distance))].append(bit)
        first, last = (_beaten_rates(self._segment.copies, a) for a in (start, self._reach))
        return [
            bits
            for _, bits in sorted(groups.items())
            if (weight := min(map(distances.__getitem__, bits)))
            and first[bits].sum() < _RARE_CLASS * start * math.sqrt(2 * math.pi * weight)
            and last[bits].sum() > _NOTICED * max(self.rough(self._reach), self._least_rate)
            and self._can_lose(weight)
        ]


def _beaten_rates(copies: Sequence[int], amplitude: float) -> Floats:
    """For each bit, the sum of exp(-w a^2 / 2) over the lightest words of its coset."""
    counts = np.array(copies)
    logs = np.where(counts == _core.SHORTENED, -np.inf, -counts * amplitude**2 / 2)[None, :]
    while (half := logs.shape[1] // 2) > 0:
        a, b = logs[:, :half], logs[:, half:]
        logs = np.stack([np.logaddexp(a, b), a + b], axis=1).reshape(-1, half)
    return np.asarray(np.exp(np.clip(logs[:, 0], -700, 700)))
