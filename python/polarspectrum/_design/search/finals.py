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
from ..caveats import FEW_ERRORS, detect_alike
from ..constraints import ScLimit
from ..ranking import Candidate, Ranking
from ..scores.model import Model
from .judge import Entry
from .loop import Search
from .race import Contender, crossing_of, evidence, is_surely_better, measure, race
from .standard import standard_at, standard_beside, with_gain

SECONDS_AFTER_CTRL_C = 1.0
COMPARING = 0.4  # the most of the time after the race that 5G's curve may take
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
            now = time.perf_counter()
        end = now + COMPARING * (until - now)
        return crossing_of(self._search, self._model, nr, fer, end)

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
