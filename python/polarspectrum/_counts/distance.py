"""A count up to the minimum distance, which takes turns with a search for light words."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any

from .._codes.code import Structure
from .._run.durations import hopeless_seconds
from .._run.errors import OutOfReachError
from .._run.job import Step
from .._run.options import Options
from .._run.timing import timing
from .._support.messages import Message
from .count import Count
from .deepening import DOUBT
from .ladder import Ladder
from .reach import TimeLimitAdvice, cleared, ensemble_distance, verdict
from .segments import Segments, lower_bounds
from .word_search import BATCH_WORK, WordSearch

SHORTEST_SLICE_SECONDS = 0.005  # between looks for a lighter word
SHORTEST_TURN_SECONDS = 0.001  # of the search, so that a small count never begins it
FIRST_LOOK_SECONDS = 0.05  # under the shortest time limits


class DistanceCount(Count):
    """The count proves the lower end of d_min's range, and the `search` the upper end."""

    def __init__(
        self,
        structure: Structure,
        segments: Segments,
        options: Options,
        earlier: Callable[[], Segments] | None = None,
    ) -> None:
        self.search = WordSearch(structure, segments.outside, segments.symmetries)
        self._start, self._searched = options.start, 0.0
        self._is_far = False  # whether the count looks unable to finish
        self._judged = 0  # the weight for which that was estimated
        limit = options.deadline - options.start
        self._next_look = min(max(limit / 10, FIRST_LOOK_SECONDS), timing().verdict_seconds / 3)
        super().__init__(segments, None, options, earlier)

    def count_to(self, w_end: int, until: float = math.inf, *, is_leap: bool = False) -> bool:
        """It also stops once a lighter word is known: `lightest` is the weight to go on with."""
        return self._is_needed(w_end) and super().count_to(w_end, until, is_leap=is_leap)

    def _advance(self, step: Step, w_end: int, until: float) -> bool:
        while step.unfinished():
            seen = (weight for each in step.states for weight in lower_bounds(each) if weight)
            self.lightest = min([self.lightest, *seen])
            if not self._is_needed(w_end):
                return False
            if (now := time.perf_counter()) >= until:
                return True
            seconds = min(step.seconds / 2 + SHORTEST_SLICE_SECONDS, timing().slice_seconds)
            super()._advance(step, w_end, min(until, now + seconds))
        return False

    def _is_needed(self, w_end: int) -> bool:
        """Whether no lighter word is known, even after the search has had its share of the time."""
        self._search_its_share()
        if (elapsed := time.perf_counter() - self._start) >= self._next_look:
            self._look_ahead(elapsed)
            self._search_its_share()
        if self.lightest < w_end:
            self._drop(w_end)
        return self.lightest >= w_end

    def _search_its_share(self) -> None:
        # A search that has gone on for long seldom gains, so its share falls.
        elapsed = time.perf_counter() - self._start
        share = 0.6 * elapsed if self._is_far else min(elapsed / 20, math.sqrt(elapsed))
        self._search_for(share - self._searched)
        self.lightest = min(self.lightest, self.search.weight)

    def _search_for(self, seconds: float) -> None:
        if seconds < SHORTEST_TURN_SECONDS:
            return
        search, start, low = self.search, time.perf_counter(), self._low()
        end = min(start + seconds, self._deadline)
        threads = self.runner.workers.size if self.runner.own_threads else 1
        while search.weight > low and (left := end - time.perf_counter()) > 0:
            search.at_random(min(left, timing().slice_seconds), threads if self._is_far else 1)
            # On polar codes the count sees lighter words, but cannot give them.
            if self._searched > BATCH_WORK and self.lightest < min(search.weight, self.top):
                search.by_listing(self.lightest)
        self._searched += time.perf_counter() - start

    def _low(self) -> int:
        return Ladder(self.segments.forms, self.top, self.reached.w_end).weight

    @cached_property
    def _guess(self) -> int:
        """A weight below which a word that the search has missed is unlikely."""
        # Algebraic codes beat their ensemble, and their symmetries lead the search to d_min.
        if self.segments.symmetries and self.segments.symmetries.generators():
            return self.top
        return min(map(ensemble_distance, self.segments.forms))

    def _likely_weight(self) -> int:
        """One that the count will most likely have to reach."""
        unlikely = max(self.reached.w_end, self.search.reach, self._guess - 1)
        return Ladder(self.segments.forms, self.lightest, unlikely).weight

    def _look_ahead(self, elapsed: float) -> None:
        last = timing().verdict_seconds
        self._next_look = min(2 * elapsed, last) if elapsed < last else 2 * elapsed
        weight, workers = self._likely_weight(), self.runner.workers.size
        left = max(self._deadline - time.perf_counter(), 0.0)
        if self._is_far and weight >= self._judged and (self._insists or elapsed < last):
            return
        self._judged = weight
        step = self.steps.get(weight) or self.segments.begin(
            weight, patience=left / 20, time_limit=left
        )
        needed = step.remaining_seconds(min(timing().estimate_seconds, left / 100)) / workers
        self._is_far = needed > min(DOUBT * left, timing().hopeless_seconds)
        is_final = self._is_far and elapsed >= last and not self._insists
        if is_final and (seconds := hopeless_seconds(step, workers)):
            cause = f"out of reach: {verdict(weight, seconds, workers)}, "
            cause += "and a lighter word is unlikely; "
            raise OutOfReachError(
                TimeLimitAdvice(Message(cause, cleared(self.segments, self.reached.w_end)))
            )

    def _refuse_if_hopeless(self, w_end: int, step: Step, workers: int, note: str = "") -> None:
        try:
            super()._refuse_if_hopeless(w_end, step, workers, note)
        except OutOfReachError:
            self._is_far = True
            self._search_for(timing().unquestioned_seconds - self._searched)
            raise

    def saved(self) -> dict[str, Any]:
        word = "".join(map(str, self.search.word))
        found = {"search": {"word": word, "next_seed": self.search.next_seed}} if word else {}
        return super().saved() | found

    def restore(self, saved: Any) -> None:
        super().restore(saved)
        if found := saved.get("search"):
            # The same form may be sent in another order, and the word is then of no use.
            self.search.offer(bytes(map(int, found["word"])))
            self.search.next_seed = int(found["next_seed"]) % (1 << 32)
