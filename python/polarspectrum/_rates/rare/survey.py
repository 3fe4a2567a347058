"""A first look at a segment's curve, and from it the parts into which its errors are cut.

Nothing here bears on the mean of an estimate, and nothing depends on the clock.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..decoder import Decoder
from ..quadrature import Floats
from ..receiver import Segment
from ..turns import stream_of
from .failing import FailingWords, searched_form, stretch_for
from .leads import rare_leads
from .listing import Listing
from .outline import FRAMES, LEAST_DRAWS, Outline, Words, rough_bounds
from .runs import Annealing, LightErrors, Method, Reception, one_run
from .tally import RunTally

LEAST_RATE = 1e-40
_AMPLITUDES = (0.002, 20.0)  # below any code's capacity, and beyond `LEAST_RATE`
_COMMON = (0.15, 0.45)  # the error rate at which a pilot run starts
_FIRST_SWEEPS = 12.0
_DRAWS_SHARE = 0.4  # of a run's sweeps, which go to plain draws


class Plan(NamedTuple):
    """For one segment."""

    light_weight: int  # all words up to this are listed
    classes: Sequence[Method]  # of the other errors
    unlisted: Words  # that could be lost
    failing_weight: int = 0  # and all searched words up to this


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
        self._start = start = self._common(0, 0, top := min(top, _AMPLITUDES[1]))
        steps = math.ceil(math.log(top / start) / min(0.4 / math.sqrt(form.length), 0.03))
        grid = np.maximum.accumulate(np.geomspace(start, top, steps + 1))
        guess = 0.8 * math.sqrt(form.length)  # the weight by which a good code's waterfall falls
        first = Annealing(start, 0, None, (), FRAMES, 1, _FIRST_SWEEPS, guess, least_rate)
        # `_main` is of the class that is left when the others are taken apart.
        self.outline = self._main = Outline(
            segment.copies, grid, self._run(first, grid), least_rate
        )

        paths = min(decoder.list_size, 1 << form.dimension)
        frame_work = form.mother_length * (2 + paths / 2)  # in nanoseconds, as timed with AVX-512
        self._searched: Listing | None = None
        self._failing: FailingWords | None = None
        failing = np.zeros_like(grid)
        if segment.crc_rows and decoder.tested_paths < decoder.list_size:
            failing = self._list_failing(first, frame_work, sample)
            self.outline = self.outline._replace(rates=np.maximum(self.outline.rates, failing))
        self.listing = Listing.made(form, self.outline, frame_work, stream, sample)
        light = self._light_rates() + failing
        self.outline = self.outline._replace(rates=np.maximum(self.outline.rates, light))
        if self.listing.shells or self._failing:
            self._start = self._common(self.listing.light_weight, self._failing_weight, start)
        self._leads = rare_leads(segment, self.outline, self._start)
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
        start = min(self._main.last_above(2 / max(most, LEAST_DRAWS)), amplitudes[0])
        failing = (
            [self._failing.method(main._replace(other_leads=()), amplitudes)]
            if self._failing
            else []
        )
        if start > outline.start:
            main = main._replace(start=start, draws=math.ceil(2 / self._main.rate_at(start)))
        listings = filter(None, (self.listing, self._searched))
        unlisted = [words for each in listings for words in each.unlisted(outline)]
        return Plan(
            self.listing.light_weight, [main, *others, *failing], unlisted, self._failing_weight
        )

    @property
    def _failing_weight(self) -> int:
        return self._failing.listing.light_weight if self._failing else 0

    def _list_failing(self, first: Annealing, frame_work: float, sample: int) -> Floats:
        """Lists the light words of the searched code, and returns the rates of their errors."""
        form, stretch = searched_form(self._segment), stretch_for(self._decoder.tested_paths)
        outline = self.outline
        self._searched = Listing.made(form, outline, frame_work, self._stream, sample, stretch)
        if not self._searched.shells:
            return np.zeros_like(outline.grid)
        self._failing = FailingWords.probed(self._searched, outline, self._run)
        weight = stretch * self._searched.shells[0][0]
        whole = first._replace(
            weight=weight, failing_weight=self._failing_weight, least_rate=first.least_rate / 100
        )
        return self._failing.rates(whole, outline.grid, self._run)

    def _refine(self, light: Floats) -> None:
        """Pilot runs of each class, and stronger ones until they are half as strong as the real.

        Weak runs lag behind the ruling error, at length 4096 by as much as 1e20.
        """
        sweeps, is_sifted = _FIRST_SWEEPS, not self._leads
        while (
            wanted := self.outline.sweeps_to(self.outline.reach) / 2
        ) > 1.5 * sweeps or not is_sifted:
            sweeps, outline = max(min(4 * sweeps, wanted), sweeps), self.outline
            main, *others = (
                self._run(
                    each._replace(least_rate=max(each.least_rate, outline.least_rate / 100)),
                    outline.grid,
                )
                for each in self._classes(self._start, outline.reach, sweeps)
            )
            self._main = self._main._replace(rates=main)
            self.outline = outline = outline._replace(rates=sum(others, main + light))
            pairs = zip(self._leads, others, strict=True)
            self._leads, is_sifted = (
                [lead for lead, rates in pairs if outline.is_rising(rates)],
                True,
            )

    def _classes(self, start: float, last: float, sweeps: float) -> list[Annealing]:
        outline = self.outline
        weight = 2 * outline.fall_to(last) / max(last**2 - outline.start**2, 1e-9)
        whole = Annealing(
            start,
            self.listing.light_weight,
            frames=outline.frames_for(last),
            sweeps=sweeps,
            weight=min(max(weight, 1), self.listing.form.length),
            least_rate=1e-6
            * self.rough(last),  # which bounds what a run that ends there leaves out
            failing_weight=self._failing_weight,
        )
        leads = self._leads
        classes = [
            whole._replace(lead=lead, other_leads=leads[:at]) for at, lead in enumerate(leads)
        ]
        return [whole._replace(other_leads=leads), *classes]

    def _run(self, method: Method, amplitudes: Floats) -> Floats:
        name = [method.start, method.sweeps, method.lead] if isinstance(method, Annealing) else []
        stream = stream_of(self._stream, "survey", name)
        reception = Reception(self._segment, self._decoder, amplitudes.tolist(), stream)
        tally = RunTally(1, one_run(method, reception))
        return np.array([tally.mean(at) for at in range(len(amplitudes))])

    def _common(self, light_weight: int, failing_weight: int, high: float) -> float:
        """An amplitude up to `high` at which errors are common, by bisection."""
        low, trial = min(_AMPLITUDES[0], high), high
        while True:
            [rate] = self._run(
                Annealing(trial, light_weight, failing_weight=failing_weight), np.array([trial])
            )
            low, high = (trial, high) if rate >= _COMMON[0] else (low, trial)
            length = _core.thermodynamic_length(self._segment.copies, low, high)
            if _COMMON[0] <= rate <= _COMMON[1] or (length < 0.5 and high < 1.2 * low):
                return low
            trial = max(math.sqrt(low * high), 0.6 * high)  # noisier frames are slower to decode

    def _light_rates(self) -> Floats:
        """Their union bound, times the share that the decoder returns at a few amplitudes."""
        grid, words = self.outline.grid, LightErrors(self.listing.shells, FRAMES)
        bounds = rough_bounds(words.shells, grid)
        if not words.shells:
            return bounds
        size = self.outline._replace(rates=np.maximum(self.outline.rates, bounds)).size
        some = np.unique(np.linspace(0, size - 1, 6).astype(int))
        shares = np.where(bounds[some] < LEAST_RATE, 1, self._run(words, grid[some]) / bounds[some])
        return np.asarray(bounds * np.interp(grid, grid[some], shares))
