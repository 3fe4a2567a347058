"""The one search loop.

Its outcome does not depend on the workers. A candidate is dropped only when enough better ones are
known, so after each generation the leaders are exactly the best of all that were proposed, and
nothing else feeds the next generation.
"""

from __future__ import annotations

import math
import random
import time
from bisect import insort
from collections.abc import Iterator
from contextlib import contextmanager

from .._codes.code import Code
from .._run.bar import Bar
from .._run.options import Options
from .._support.arguments import integer
from .._support.messages import Message
from .batches import Batches
from .judge import Deadline, Entry, Judge, Verdicts
from .space import PARENTS, Breeder, Generation

OVERTIME_SECONDS = 0.2  # for building the codes that came from an executor


class Search:
    """Use it in a `with` block, whose end stops the workers."""

    def __init__(self, options: Options, keep: int, seed: int) -> None:
        self.options = options
        self.keep, self.seed = integer("keep", keep, 1), integer("seed", seed, 0)
        self.leaders = _Leaders(max(self.keep, PARENTS))
        self.tried = 0
        self.is_cut = self.is_interrupted = False
        self.best_note = ""
        self._fraction = 0.0
        self._batches = Batches(options.executor, options.threads)
        self._bar = Bar(options)

    def __enter__(self) -> Search:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop_workers()
        self._bar.close()

    def stop_workers(self) -> None:
        self._batches.close()

    @contextmanager
    def until_ctrl_c(self) -> Iterator[None]:
        """Ctrl-C ends the block, and not the search, once that has something to keep."""
        try:
            yield
        except KeyboardInterrupt:
            if not any(entry.score for entry in self.leaders.entries):
                raise
            self.is_interrupted = True

    def moment(self, share: float) -> float:
        """When this share of the time limit has passed."""
        return self.options.start + share * (self.options.time_limit or math.inf)

    def deadline(self, share: float = 1.0) -> Deadline:
        return Deadline(self.moment(share) - time.perf_counter())

    def evolve(
        self, breeder: Breeder, judge: Judge, share: float = 1.0, *, estimates: bool = False
    ) -> None:
        """Until the last generation, or `share` of the time once there is a candidate.

        If the judge `estimates` error rates, the bar shows those.
        """
        proposed, leaders = 0, self.leaders
        for generation in breeder.generations(lambda: leaders.entries, random.Random(self.seed)):
            proposed += generation.size
            for verdicts in self.verdicts(judge, generation, "searching"):
                leaders.admit(verdicts.entries)
                self.tried += verdicts.tried
                self._fraction = share * self.tried / breeder.tries
                self.best_note = leaders.note(estimates)
                if leaders.entries:
                    judge.deadline.bring_forward(self.moment(share))
            if self.tried < proposed:
                self.is_cut = True
                return

    def built(self, entries: list[Entry], share: float = 1.0) -> list[tuple[Entry, Code]]:
        """Those that were counted, with their codes: the first, and more that cost no overtime."""
        built: list[tuple[Entry, Code]] = []
        for entry in (each for each in entries if each.score):
            is_late = time.perf_counter() > self.moment(share) + OVERTIME_SECONDS
            if built and is_late and not entry.built.kept:
                self.is_cut = True
                break
            built.append((entry, entry.built.code()))
        return built

    def verdicts(self, judge: Judge, generation: Generation, label: str) -> Iterator[Verdicts]:
        for arrived in self._batches.judge(judge, generation, self.leaders.cutoff):
            yield from arrived
            self.show(label)

    def show(self, label: str) -> None:
        if self._bar.is_due():
            spent = (time.perf_counter() - self.options.start) / (
                self.options.time_limit or math.inf
            )
            self._bar.draw(label, max(self._fraction, spent), f"{self.tried} tried{self.best_note}")


def out_of_time(options: Options, what: str, advice: str = "") -> TimeoutError:
    passed = f"the time limit of {options.time_limit:g} s passed before {what}"
    return TimeoutError(Message(passed, ": allow more time", advice))


class _Leaders:
    def __init__(self, size: int) -> None:
        self._size = size
        self.entries: list[Entry] = []

    def admit(self, arrived: list[Entry]) -> None:
        entries = list(self.entries)
        for entry in arrived:
            insort(entries, entry)
        best_of_kin = {entry.kin: entry for entry in reversed(entries)}
        kept = [entry for entry in entries if entry.kin is None or best_of_kin[entry.kin] is entry]
        self.entries = kept[: self._size]  # at once, for Ctrl-C

    def cutoff(self) -> Entry | None:
        """The entry that a candidate must beat."""
        return self.entries[-1] if len(self.entries) == self._size else None

    def note(self, estimates: bool) -> str:
        if not self.entries or not (best := self.entries[0].score):
            return ""
        terms = [f"A_{weight} = {count}" for weight, count in best.counts.items()][:1]
        if estimates:
            terms.append(f"FER about {self.entries[0].estimate:.1e}")
        return ", best " + ", ".join(terms)
