"""What the search loop needs of a space."""

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from .blueprint import Blueprint
from .judge import Choice
from .sc_limit import ScLimit


class Generation(NamedTuple):
    """Candidates that can be judged in any order, or all at once."""

    choices: Iterator[Choice]
    size: int


class Space(Protocol):
    @property
    def tries(self) -> int:
        """The most candidates that `generations` gives."""

    @property
    def sc_limit(self) -> ScLimit | None: ...

    def build(self, choice: Choice) -> Blueprint:
        """Runs on the workers, so a space must be picklable."""

    def generations(
        self, leaders: Callable[[], list[Choice]], rng: random.Random
    ) -> Iterator[Generation]:
        """Each is judged in full before the next is asked for. `leaders` gives the best so far."""
