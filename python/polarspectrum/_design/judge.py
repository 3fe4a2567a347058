"""What the search loop needs of a judge, and what a worker does with one."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

from .._run.cutoff import cut_off_after
from .blueprint import Blueprint, Built
from .criterion import Key, Score

Choice = tuple[Any, ...]  # what sets a candidate apart from the others of its space


class Entry(NamedTuple):
    """A judged candidate. Entries sort best first, in an order that has no ties.

    One that breaks the SC limit is not counted, and ranks behind the rest by its error rate.
    That leads a search from a start outside the limit towards it.
    """

    excess: float
    key: Key
    sc_error_rate: float
    terms: int
    choice: Choice
    blueprint: Blueprint
    built: Built
    score: Score | None
    kin: Hashable = None  # of the entries that share one, only the best is kept
    is_rough: bool = False  # its estimate only steers, and may be ten times off

    @property
    def estimate(self) -> float:
        """Its error rate, in a search for a decoder."""
        return self.key[0][0]


class Deadline:
    """The end of some work. It travels as the time left, since clocks differ between machines."""

    def __init__(self, seconds: float) -> None:
        self._end = time.perf_counter() + seconds

    def left(self) -> float:
        return self._end - time.perf_counter()

    def check(self) -> None:
        if self.left() <= 0:
            raise TimeoutError

    def bring_forward(self, end: float = -math.inf) -> None:
        self._end = min(self._end, end)

    def __reduce__(self) -> tuple[Any, ...]:
        return Deadline, (self.left(),)


class Judge(Protocol):
    """It runs on the workers, so it must be picklable."""

    @property
    def deadline(self) -> Deadline: ...

    def examiner(self, cutoff: Entry | None) -> Callable[[Choice], Entry | None]:
        """What judges one batch. It may give None for a candidate that is worse than `cutoff`."""


class Verdicts(NamedTuple):
    entries: list[Entry]  # of the candidates that reach the cutoff
    tried: int
    seconds: float


def verdicts_on(judge: Judge, choices: Sequence[Choice], cutoff: Entry | None) -> Verdicts:
    """Of these candidates, or as many as the deadline allows."""
    start, examine = time.perf_counter(), judge.examiner(cutoff)
    entries = []
    with cut_off_after(start + judge.deadline.left()), suppress(TimeoutError):
        for choice in choices:
            judge.deadline.check()
            entries.append(examine(choice))
    kept = [entry for entry in entries if entry is not None]
    return Verdicts(kept, len(entries), time.perf_counter() - start)
