"""A first look at a segment's curve, and from it the parts into which its errors are cut.

Nothing here bears on the mean of an estimate, and nothing depends on the clock.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._run.checkpoint import digest
from ..decoder import Decoder
from ..quadrature import Floats
from ..receiver import Segment, prepared
from .listing import Listing
from .outline import FRAMES, NOTICED, Outline, Words
from .runs import Annealing, LightErrors, Method, Reception, one_run
from .tally import RunTally

LEAST_RATE = 1e-40
_AMPLITUDES = (0.002, 20.0)  # below any code's capacity, and beyond `LEAST_RATE`
_COMMON = (0.15, 0.45)  # the error rate at which a pilot run starts
_FIRST_SWEEPS = 12.0
_DRAWS_SHARE = 0.4  # of a run's sweeps; see docs/rare-events.md for what it gains
_RARE_CLASS = 0.02  # of the frames at the start, by a union bound


class Plan(NamedTuple):
    """For one segment."""

    light_weight: int  # all words up to this are listed
    classes: Sequence[Annealing]
    unlisted: Words  # that could be lost


def stream_of(*names: object) -> int:
    return int(digest(names)[:16], 16)


class Survey:
    """Up to the amplitude `top`, or until the error rate is below `least_rate`."""

    def __init__(
        self,
        segment: Segment,
        form: _core.Form,
        decoder: Decoder,
        stream: int,
        sample: int,
        top: float,
        least_rate: float,
    ) -> None:
        self._segment, self._decoder, self._stream = segment, decoder, stream
        self._start = start = self._common(0, top := min(top, _AMPLITUDES[1]))
        steps = math.ceil(math.log(top / start) / min(0.4 / math.sqrt(form.length), 0.03))
        grid = np.maximum.accumulate(np.geomspace(start, top, steps + 1))
        guess = 0.8 * math.sqrt(form.length)  # the weight by which a good code's waterfall falls
        first = Annealing(start, 0, (), (), FRAMES, 1, _FIRST_SWEEPS, guess, least_rate)
        # `_main` is of the class that is left when the others are taken apart.
        self.outline = self._main = Outline(
            segment.copies, grid, self._run(first, grid), least_rate
        )

        paths = min(decoder.list_size, 1 << form.dimension)
        frame_work = form.mother_length * (2 + paths / 2)  # in nanoseconds, as timed with AVX-512
        self.listing = Listing.made(form, self.outline, frame_work, stream, sample)
        light = self._light_rates()
        self.outline = self.outline._replace(rates=np.maximum(self.outline.rates, light))
        if self.listing.shells:
            self._start = self._common(self.listing.light_weight, start)
        self._refine(light)

    def rough(self, amplitude: float) -> float:
        """The error rate, more often too low than too high."""
        return self.outline.rate_at(amplitude)

    def plan(self, amplitudes: Sequence[float]) -> Plan:
        """The main class begins as deep as its share of plain draws reaches, which is surer."""
        outline, last = self.outline, amplitudes[-1]
        sweeps = outline.sweeps_to(last)
        main, *others = self._classes(min(self._start, amplitudes[0]), last, sweeps)
        most = _DRAWS_SHARE * sweeps * outline.length_to(last)
        start = min(self._main.last_above(2 / max(most, 1)), amplitudes[0])
        if start > outline.start:
            main = main._replace(start=start, draws=math.ceil(2 / self._main.rate_at(start)))
        return Plan(self.listing.light_weight, [main, *others], self.listing.unlisted(outline))

    def _refine(self, light: Floats) -> None:
        """Weak runs lag behind the ruling error, at length 4096 by as much as 1e20."""
        sweeps = _FIRST_SWEEPS
        while (wanted := self.outline.sweeps_to(reach := self.outline.reach) / 2) > 1.5 * sweeps:
            sweeps, least_rate = min(4 * sweeps, wanted), self.outline.least_rate
            main, *others = (
                self._run(
                    each._replace(least_rate=max(each.least_rate, least_rate)), self.outline.grid
                )
                for each in self._classes(self._start, reach, sweeps)
            )
            self._main = self._main._replace(rates=main)
            self.outline = self.outline._replace(rates=sum(others, main + light))

    def _classes(self, start: float, last: float, sweeps: float) -> list[Annealing]:
        outline = self.outline
        weight = 2 * outline.fall_to(last) / max(last**2 - outline.start**2, 1e-9)
        whole = Annealing(
            start,
            self.listing.light_weight,
            frames=FRAMES,
            sweeps=sweeps,
            weight=min(max(weight, 1), self.listing.form.length),
            least_rate=1e-6
            * self.rough(last),  # which bounds what a run that ends there leaves out
        )
        classes, spared = [], list[int]()
        for bits in self._rare_classes(start):
            classes.append(whole._replace(beaten=bits, spared=[*spared]))
            spared += bits
        return [whole._replace(spared=spared), *classes]

    def _run(self, method: Method, amplitudes: Floats) -> Floats:
        name = [method.start, method.sweeps, method.beaten] if isinstance(method, Annealing) else []
        stream = stream_of(self._stream, "survey", name)
        reception = Reception(self._segment, self._decoder, amplitudes.tolist(), stream)
        tally = RunTally(1, one_run(method, reception))
        return np.array([tally.mean(at) for at in range(len(amplitudes))])

    def _common(self, light_weight: int, high: float) -> float:
        """An amplitude up to `high` at which errors are common, by bisection."""
        low, trial = min(_AMPLITUDES[0], high), high
        while True:
            [rate] = self._run(Annealing(trial, light_weight), np.array([trial]))
            low, high = (trial, high) if rate >= _COMMON[0] else (low, trial)
            length = _core.thermodynamic_length(self._segment.copies, low, high)
            if _COMMON[0] <= rate <= _COMMON[1] or (length < 0.5 and high < 1.2 * low):
                return low
            trial = max(math.sqrt(low * high), 0.6 * high)  # noisier frames are slower to decode

    def _light_rates(self) -> Floats:
        """Their union bound, times the share that the decoder returns at a few amplitudes."""
        grid, words = self.outline.grid, LightErrors(self.listing.shells, FRAMES)
        bounds = np.array([words.union_bound(each) + 1e-300 for each in grid])
        if not words.shells:
            return bounds
        size = self.outline._replace(rates=np.maximum(self.outline.rates, bounds)).size
        some = np.unique(np.linspace(0, size - 1, 6).astype(int))
        shares = np.where(bounds[some] < LEAST_RATE, 1, self._run(words, grid[some]) / bounds[some])
        return np.asarray(bounds * np.interp(grid, grid[some], shares))

    def _rare_classes(self, start: float) -> list[list[int]]:
        """Bits of like coset distance that are seldom beaten at the start, but may rule later."""
        outline, distances = self.outline, _core.searched_distances(prepared(self._segment))
        groups = defaultdict(list)
        for bit, distance in distances.items():
            if distance:
                groups[int(2 * math.log2(distance))].append(bit)
        first, last = (_beaten_rates(self._segment.copies, a) for a in (start, outline.reach))
        return [
            bits
            for _, bits in sorted(groups.items())
            if (weight := min(map(distances.__getitem__, bits)))
            and first[bits].sum() < _RARE_CLASS * start * math.sqrt(2 * math.pi * weight)
            and last[bits].sum() > NOTICED * max(self.rough(outline.reach), outline.least_rate)
            and outline.can_lose(weight)
        ]


def _beaten_rates(copies: Sequence[int], amplitude: float) -> Floats:
    """For each bit, the sum of exp(-w a^2 / 2) over the lightest words of its coset."""
    counts = np.array(copies)
    logs = np.where(counts == _core.SHORTENED, -np.inf, -counts * amplitude**2 / 2)[None, :]
    while (half := logs.shape[1] // 2) > 0:
        a, b = logs[:, :half], logs[:, half:]
        logs = np.stack([np.logaddexp(a, b), a + b], axis=1).reshape(-1, half)
    return np.asarray(np.exp(np.clip(logs[:, 0], -700, 700)))
