"""What the loop needs of a space."""

from __future__ import annotations

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._core import Form
from ..constraints import Constraint
from ..parameters import Parameters
from ..scores.model import Model
from ..scores.score import Draft, Score

# What sets a candidate apart from the others of its space. A checkpoint keeps it as JSON, so it
# holds only numbers, None and tuples of those.
Proposal = tuple[Any, ...]


class Parent(NamedTuple):
    """A leader, after `made` proposals."""

    proposal: Proposal
    code: Parameters
    score: Score | None
    made: int


class Space(ABC):
    """First proposals, and changes of the best so far.

    It travels to the workers, and does not change in a search: the loop has all the state.
    """

    name: str  # by which a checkpoint tells it from others
    size: float = math.inf  # how many candidates it has, if `first` gives them all
    constraints: Sequence[Constraint] = ()
    starts: Sequence[Proposal] = ()

    def aim_at(self, model: Model) -> None:  # noqa: B027 (most spaces have no use for it)
        """Before a search for a decoder."""

    def first(self, made: int, seed: int) -> Sequence[Proposal]:
        """The next generation that needs no parents, after `made` proposals. Empty at the end."""
        return self.starts[made:]

    def generation_size(self, made: int) -> int:
        """How many `changed` proposals come next. The workers have no say, so a search repeats."""
        return 0

    def changed(self, parent: Parent, rng: random.Random) -> Proposal:
        """One near the parent's."""
        return parent.proposal

    @abstractmethod
    def build(self, proposal: Proposal, to_beat: float, /) -> Draft | None:
        """It may give up, if the error rate will hardly be below `to_beat`."""

    def fingerprint(self, proposal: Proposal) -> Any:
        """A changed proposal is dropped if an earlier one had the same."""
        return proposal

    def family(self, proposal: Proposal, code: Parameters, form: Form) -> Any:
        """Of the candidates that have the same, only the best is a leader."""
        return proposal
