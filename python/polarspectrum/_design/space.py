"""What the search loop needs of a space."""

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from .blueprint import Blueprint
from .judge import Choice, Deadline, Entry
from .sc_limit import ScLimit

PARENTS = 8


class Generation(NamedTuple):
    """Candidates that can be judged in any order, or all at once."""

    choices: Iterator[Choice]
    size: int


class Breeder(Protocol):
    @property
    def tries(self) -> float:
        """The most candidates that `generations` gives."""

    def generations(
        self, leaders: Callable[[], list[Entry]], rng: random.Random
    ) -> Iterator[Generation]:
        """Each is judged in full before the next is asked for. `leaders` gives the best so far."""


class Space(Breeder, Protocol):
    """Variations of one code, which are judged by their counts."""

    @property
    def solves_sums(self) -> bool:
        """If so, two choices may give one code, and ties go to fewer terms."""

    @property
    def sc_limit(self) -> ScLimit | None: ...

    def build(self, choice: Choice, deadline: Deadline, /) -> Blueprint:
        """Runs on the workers, so a space must be picklable."""
