"""From the leaders of a search for a decoder to its ranking: sift, race, count and measure."""

from __future__ import annotations

import math
import statistics
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from .._codes.code import Code, structure_of
from .._codes.construction.crc import NAMED
from .._codes.standard import nr_code
from .._counts.result import Spectrum
from .._counts.spectrum import minimum_distance
from .._rates.result import ErrorRates
from .judge import Choice, Deadline, Entry
from .loop import Search
from .model import FRAMES, Decoder, Model
from .ranking import Candidate, Ranking
from .space import Generation
from .trial import Contender, Referee, is_surely_better

# The shares of the time limit by which each stage ends.
SEARCHED, SIFTED, RACED, COUNTED, MEASURED = 0.66, 0.75, 0.86, 0.93, 0.985
SECONDS_AFTER_CTRL_C = 1.0
FIRST_FRESH_SAMPLE = 100
FIXED_SAMPLES, MOST_SAMPLES = 4, 64


def estimate_of(
    entry: Entry, decoder: Decoder, sample: int, until: Deadline, frames: int = FRAMES
) -> float:
    """The model's error rate, from one sample."""
    code, score = entry.blueprint, entry.score
    model, form = Model(code.pattern, decoder), structure_of(entry.built.code(until.check)).form
    words = model.word_loss(form.pivots, score.counts, score.w_end) if score else 1.0
    return words + model.list_loss(code.searched_bits(form), sample, words, until, frames)


class _Sieve(NamedTuple):
    """Estimates the leaders again, since the samples that made them leaders flatter them."""

    entries: list[Entry]
    decoder: Decoder
    deadline: Deadline

    def examiner(self, _cutoff: Entry | None) -> Callable[[Choice], Entry]:
        return self._entry

    def _entry(self, choice: Choice) -> Entry:
        entry = self.entries[choice[1]]
        estimate = estimate_of(entry, self.decoder, FIRST_FRESH_SAMPLE + choice[0], self.deadline)
        return entry._replace(key=((estimate,),), choice=choice)


class Final:
    def __init__(
        self,
        search: Search,
        decoder: Decoder,
        start: tuple[Code, Entry] | None,
        tries: float,
        sc_ebn0_db: float | None = None,
        is_unsearched: bool = False,
    ) -> None:
        """The leaders' estimates are for `decoder`. No winner may be worse than `start`."""
        self._search, self._tries = search, tries
        self._sc_ebn0_db, self._is_unsearched = sc_ebn0_db, is_unsearched
        built = search.built(search.leaders.entries, SIFTED)
        built += [(start[1], start[0])] if start else []
        self._entries = [entry for entry, _ in built]
        self._all = [
            Contender(
                code,
                entry.estimate,
                entry.score,
                entry.sc_error_rate or None,
                is_rough=entry.is_rough,
            )
            for entry, code in built
        ]
        self._start = self._all[-1] if start else None
        own = structure_of(start[0]).form if start else None  # in whatever order it is sent
        self._field = [each for each in self._all if structure_of(each.code).form != own]
        show = partial(search.show, "simulating")
        self._referee = Referee(decoder, search.options, math.isfinite(tries), show)

    def ranking(self, aim: Decoder | None = None) -> Ranking:
        """At the Eb/N0 of `aim`, if there is time to estimate the codes there.

        After Ctrl-C, it has the best so far with what a moment can tell of them.
        """
        search = self._search
        if not search.is_interrupted:
            try:
                self._sift(aim or self._referee.decoder)
                if self._field:
                    self._referee.race(self._field, self._start, search.moment(RACED))
                return self._ranking(search.moment(COUNTED), search.moment(MEASURED))
            except KeyboardInterrupt:
                search.is_interrupted = True
        with suppress(KeyboardInterrupt):  # a second one costs only the measurements
            search.stop_workers()
            end = time.perf_counter() + SECONDS_AFTER_CTRL_C
            return self._ranking(end - 0.75 * SECONDS_AFTER_CTRL_C, end)
        return self._ranking(-math.inf, -math.inf)

    def _sift(self, aim: Decoder) -> None:
        """The estimates and the Eb/N0 move together, or not at all."""
        search, count = self._search, len(self._entries)
        samples = FIXED_SAMPLES if math.isfinite(self._tries) else MOST_SAMPLES
        # The leader's first sample may take the time of the race.
        sieve = _Sieve(self._entries, aim, search.deadline(RACED))
        choices = (divmod(number, count) for number in range(samples * count))
        found: list[dict[int, float]] = [{} for _ in range(count)]
        for verdicts in search.verdicts(sieve, Generation(choices, samples * count), "sifting"):
            for entry in verdicts.entries:
                found[entry.choice[1]][entry.choice[0]] = entry.estimate
            if found[0]:
                sieve.deadline.bring_forward(search.moment(SIFTED))
        shared = set(found[0]).intersection(*found)
        search.is_cut |= len(shared) < samples
        if not found[0]:
            return
        fresh = {
            each: statistics.fmean(estimates[sample] for sample in shared or estimates)
            for each, estimates in zip(self._all, found, strict=True)
            if estimates
        }
        if aim != self._referee.decoder:
            self._field = [each for each in self._field if each in fresh]
        self._referee.decoder = aim
        for each, estimate in fresh.items():
            each.estimate, each.is_rough = estimate, False
        if shared:
            self._field.sort(key=lambda each: each.estimate)

    def _ranking(self, counted: float, measured: float) -> Ranking:
        search, start, decoder = self._search, self._start, self._referee.decoder
        best = self._field[: search.keep]
        listed = [*best, *([start] if start else [])]
        nr = _standard_code(decoder, start.code if start else None)
        if nr and not (start and nr is start.code):
            listed.append(Contender(nr, math.nan, None, is_rough=True))
        # The winner and the start matter most. The 5G code mostly has its errors soon.
        shares = [3.0 if each is listed[0] or each is start else 1.0 for each in listed]
        spectra = [
            self._spectrum(each, (counted - time.perf_counter()) * shares[at] / sum(shares[at:]))
            for at, each in enumerate(listed)
        ]
        codes = [each.code for each in listed]
        rates = self._referee.measure(codes[::-1], shares[::-1], measured)[::-1]
        shown = list(map(_candidate, listed, spectra, rates))
        ranked, original = shown[: len(best)], shown[len(best)] if start else None
        if start and original and not (best and _beats(best[0], rates[0], start, rates[len(best)])):
            ranked = [original, *ranked][: search.keep]
        return Ranking(
            ranked,
            original,
            search.tried,
            search.is_cut or self._referee.is_cut,
            decoder.ebn0_db,
            self._sc_ebn0_db,
            list_size=decoder.list_size,
            nr=replace(shown[-1]) if nr else None,  # a copy, as it may be the start
            interrupted=search.is_interrupted,
            is_open_ended=math.isinf(self._tries),
            is_unsearched=self._is_unsearched,
        )

    def _spectrum(self, contender: Contender, seconds: float) -> Spectrum:
        """As far as the search counted, and to d_min if the time allows."""
        code, score, options = contender.code, contender.score, self._search.options
        result = score.spectrum_of(code) if score else Spectrum({0: 1}, 0, code)
        if result.d_min is None and seconds > 0:
            self._search.show("counting")
            further = minimum_distance(
                code,
                time_limit=max(seconds, 0.01),
                threads=options.threads,
                executor=options.executor,
                progress=False,
            )
            result = max(result, further, key=lambda each: each.w_end)
        self._search.is_cut |= result.d_min is None
        return result


def _standard_code(decoder: Decoder, start: Code | None) -> Code | None:
    """5G's code of this size: the start itself, the downlink's for its CRC, or the uplink's."""
    if start and start.crc and "nr" in structure_of(start).recipe.arguments():
        return start
    for channel in ("dci", "uci") if start and start.crc == NAMED["CRC24C"] else ("uci",):
        with suppress(ValueError):  # the standard has no such code
            return nr_code(decoder.dimension, decoder.length, channel)
    return None


def _candidate(contender: Contender, counts: Spectrum, rates: ErrorRates) -> Candidate:
    estimate = None if contender.is_rough else min(contender.estimate, 1.0)
    return Candidate(contender.code, counts, None, contender.sc_error_rate, rates, estimate)


def _beats(winner: Contender, rates: ErrorRates, start: Contender, theirs: ErrorRates) -> bool:
    """Where Ctrl-C or the time limit left no race, the measurement has to serve as one."""
    if not winner.frames or not start.frames:
        winner, start = (
            replace(each, errors=int(measured.errors[0]), frames=int(measured.frames[0]))
            for each, measured in ((winner, rates), (start, theirs))
        )
    return is_surely_better(winner, start) and not rates.fer[0] > theirs.fer[0]
