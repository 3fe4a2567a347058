"""What the judge needs of a way to rank codes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..._core import Form
from ..._counts.segments import Segments, lower_bounds
from ..._run.job import Counts
from ..deadline import check_time, time_left
from ..parameters import Parameters

Key = tuple[tuple[float, ...], ...]

# Of counting between two looks at the cutoff: the first and the longest.
SLICE_SECONDS = (0.002, 0.1)


class Score(NamedTuple):
    """The counts of nonzero words, by rising weight up to `w_end`. The lower key is better."""

    key: Key
    counts: Counts
    w_end: int
    is_rough: bool = False  # its estimate may be a hundred times off, so it ranks behind the rest
    # The same two for the code without its CRC, where its words matter: as pairs, for JSON.
    searched: tuple[tuple[int, int], ...] = ()
    searched_end: int = 0

    @property
    def estimate(self) -> float:
        """Its error rate, in a search for a decoder."""
        return self.key[0][0]


@dataclass
class Cutoff:
    """What a candidate must beat to be of use. Each batch has its own."""

    # The last leader's at this moment. That depends on timing, so only exact counts meet it.
    score: Score | None = None
    # For estimates, which stop sampling by it: fixed for a generation, so that a search repeats.
    error_rate: float = math.inf
    # A subcode is counted first while that decides more often than not. It saves a tenth of the
    # time of `search_conv` on a Reed-Muller profile, and would cost as much on other searches.
    subcode_credit: int = 2


class Draft(NamedTuple):
    """A candidate as its space built it."""

    code: Parameters
    listed: int = 0  # a weight up to which it is known to be quick to count
    is_rough: bool = False  # a first guess, which is judged in haste
    effort: float = 1.0  # the share of the usual work that its words are worth


class Objective(Protocol):
    """It runs on the workers, so it must be picklable."""

    def score(self, draft: Draft, form: Form, cutoff: Cutoff) -> Score | None:
        """None as soon as it is known to lose."""


def counts_unless(loses: Callable[[Counts], bool], form: Form, w_end: int) -> Counts | None:
    """The counts up to `w_end`, or None once the words found so far lose."""
    check_time()
    [state] = Segments([form]).begin(w_end, time_limit=max(time_left(), 0)).states
    seconds, longest = SLICE_SECONDS
    while state.stacks:
        if loses(lower_bounds(state)):
            return None
        check_time()
        state.advance(seconds)
        seconds = min(1.5 * seconds, longest)
    return None if loses(counts := state.result()) else counts
