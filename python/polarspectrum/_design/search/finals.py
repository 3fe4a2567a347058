"""From the leaders of a search for a decoder to its ranking: sift, race, count and measure."""

from __future__ import annotations

import math
import statistics
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..._codes.code import structure_of
from ..._codes.construction.crc import crc_degree
from ..._counts.result import Spectrum
from ..._counts.spectrum import minimum_distance
from ..._rates.detection import false_alarm
from ..._rates.required_result import RequiredSnr
from ..._rates.result import ErrorRates
from ..candidate import Candidate
from ..caveats import FEW_ERRORS, detect_alike
from ..constraints import ScLimit
from ..ranking import Ranking
from ..scores.model import Model
from .judge import Entry
from .loop import Search
from .race import Contender, crossing_of, evidence, is_surely_better, measure, race
from .standard import standard_at, standard_beside, with_gain

SECONDS_AFTER_CTRL_C = 1.0
COMPARING = 0.4  # the most of the time for measuring that 5G's curve may take
FIRST_FRESH_SAMPLE = 100  # the judge takes those below


class Finals:
    def __init__(self, search: Search, model: Model, start: Entry | None = None) -> None:
        """The leaders' estimates are of `model`. No winner may be worse than `start`."""
        self._search, self._model = search, model
        self._entries = entries = [
            *search.winners(share=search.settings.sifted),
            *filter(None, [start]),
        ]
        self._all = [contender_of(each, model) for each in entries]
        self._start = self._all[-1] if start else None
        own = start and start.form()  # in whatever order it is sent
        self._field = [each for each in self._all if structure_of(each.code).form != own]

    def ranking(
        self, aim: Model, sc_ebn0_db: float | None = None, is_unsearched: bool = False
    ) -> Ranking:
        """At the Eb/N0 of `aim`, if there is time to estimate the codes there."""
        search, (ranked, original, nr) = self._search, self._rows(aim)
        return Ranking(
            ranked,
            original,
            search.population.tried,
            search.is_cut,
            self._model.channel.ebn0_db,
            sc_ebn0_db,
            list_size=aim.decoder.list_size,
            nr=nr,
            interrupted=search.is_interrupted,
            is_open_ended=search.tries == math.inf,
            is_unsearched=is_unsearched,
        )

    def _rows(self, aim: Model) -> tuple[list[Candidate], Candidate | None, Candidate | None]:
        """After Ctrl-C, the best so far with what a moment can tell of them."""
        search, settings = self._search, self._search.settings
        if not search.is_interrupted:
            with search.until_ctrl_c():
                self._sift(aim)
                race(search, self._model, self._field, self._start)
                return self._measured(*map(search.moment, (settings.counted, settings.measured)))
        with suppress(KeyboardInterrupt):  # a second one costs only the measurements
            end = time.perf_counter() + SECONDS_AFTER_CTRL_C
            return self._measured(end - 0.75 * SECONDS_AFTER_CTRL_C, end)
        return self._measured(-math.inf, -math.inf)

    def _sift(self, aim: Model) -> None:
        """Estimate the leaders again, since the samples that made them leaders flatter them.

        The estimates and the Eb/N0 move together, or not at all.
        """
        search, entries, settings = self._search, self._entries, self._search.settings
        samples = settings.sifting_samples
        samples *= settings.more_sifting if search.tries == math.inf else 1
        deadline = search.deadline(settings.raced)  # the leader's first sample may take that long
        pairs = {(s, at): (s, at) for s in range(samples) for at in range(len(entries))}
        found: list[dict[int, float]] = [{} for _ in entries]
        task = partial(_fresh_estimate, aim, entries)
        for estimates in search.results(lambda: task, pairs, deadline, "sifting"):
            for (sample, at), estimate in estimates.items():
                found[at][sample] = estimate
            if found[0]:
                deadline.bring_forward(search.moment(settings.sifted))
        shared = set(found[0]).intersection(*found)
        search.is_cut |= len(shared) < samples
        if not found[0]:
            return
        for each, own in zip(self._all, found, strict=True):
            if own:
                each.estimate, each.is_rough = (
                    statistics.fmean(map(own.__getitem__, shared or own)),
                    False,
                )
            elif aim != self._model:
                self._field.remove(each)
        self._model = aim
        if shared:
            self._field.sort(key=lambda each: each.estimate)

    def _measured(
        self, counted: float, measured: float
    ) -> tuple[list[Candidate], Candidate | None, Candidate | None]:
        """The best, the start and the 5G code."""
        search, start, best = self._search, self._start, self._field[: self._search.keep]
        listed = [*best, *([start] if start else [])]
        nr, is_fair = self._standard(listed[0])
        if nr and not (start and nr.code is start.code):
            listed.append(nr)
        # The winner and the start matter most. The 5G code mostly has its errors soon.
        shares = [3.0 if each is listed[0] or each is start else 1.0 for each in listed]
        spectra = [
            self._spectrum(each, (counted - time.perf_counter()) * shares[at] / sum(shares[at:]))
            for at, each in enumerate(listed)
        ]
        needed = self._needed(nr, listed[0], measured) if nr and is_fair else None
        rates = measure(search, self._model, listed[::-1], shares[::-1], measured)[::-1]
        shown = list(map(_candidate, listed, spectra, rates))
        if needed:
            shown = [with_gain(each, *needed) for each in shown]
        ranked, original = shown[: len(best)], shown[len(best)] if start else None
        if start and original and not (best and _beats(best[0], rates[0], start, rates[len(best)])):
            ranked = [original, *ranked][: search.keep]
        return ranked, original, replace(shown[-1]) if nr else None  # a copy: it may be the start

    def _standard(self, first: Contender) -> tuple[Contender | None, bool]:
        """The 5G code, and whether it detects as the first does. For a design it is made to."""
        ours, start = false_alarm(first.code, first.decoder), self._start
        if start or ours == 1:
            nr = standard_beside(self._model, start.code if start else None)
        else:
            nr = standard_at(ours, first.code.crc, self._model)
        return nr, bool(nr and detect_alike(ours, false_alarm(nr.code, nr.decoder)))

    def _needed(
        self, nr: Contender, first: Contender, until: float
    ) -> tuple[RequiredSnr, float] | None:
        """Where 5G has about the first's rate. Gains are measured from there."""
        if self._search.is_interrupted:
            return None
        fer = first.errors / first.frames if first.errors >= FEW_ERRORS else first.estimate
        self._search.show("comparing")
        now = time.perf_counter()
        return crossing_of(self._search, self._model, nr, fer, now + COMPARING * (until - now))

    def _spectrum(self, contender: Contender, seconds: float) -> Spectrum:
        """As far as the search counted, and to d_min if the time allows."""
        code, entry, options = contender.code, contender.entry, self._search.options
        result = entry.spectrum() if entry else Spectrum({0: 1}, 0, code)
        if result.d_min is None and seconds > 0:
            self._search.show("counting")
            further = minimum_distance(
                code,
                time_limit=max(seconds, 0.01),
                threads=options.threads,
                executor=options.executor,
                progress=False,
            )
            # A copy is a plain spectrum, so saving a ranking looks for no lightest words.
            result = max(result, replace(further), key=lambda each: each.w_end)
        self._search.is_cut |= result.d_min is None
        return result


def contender_of(entry: Entry, model: Model) -> Contender:
    code, score = entry.code(), entry.score
    decoder, estimate = (
        model.decoder_for(crc_degree(code.crc)),
        score.estimate if score else math.nan,
    )
    return Contender(code, decoder, estimate, entry=entry, is_rough=not score or score.is_rough)


def _fresh_estimate(model: Model, entries: list[Entry], pair: tuple[int, int]) -> float:
    return entries[pair[1]].estimate(model, FIRST_FRESH_SAMPLE + pair[0])


def _candidate(contender: Contender, counts: Spectrum, rates: ErrorRates) -> Candidate:
    estimate = None if contender.is_rough else min(contender.estimate, 1.0)
    sc_error_rate = contender.entry.measures.get(ScLimit.name) if contender.entry else None
    return Candidate(contender.code, counts, None, sc_error_rate, rates, estimate)


def _beats(winner: Contender, rates: ErrorRates, start: Contender, theirs: ErrorRates) -> bool:
    """Where Ctrl-C or the time limit left no race, the measurement has to serve as one."""
    if not winner.frames or not start.frames:
        winner, start = (
            replace(each, errors=evidence(measured)[0], frames=evidence(measured)[1])
            for each, measured in ((winner, rates), (start, theirs))
        )
    return is_surely_better(winner, start) and not rates.fer[0] > theirs.fer[0]
