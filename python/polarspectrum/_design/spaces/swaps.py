"""The spaces of patterns and of information sets, which are searched by swaps from the leaders."""

import math
import random
from abc import abstractmethod
from bisect import bisect_right

from ..._codes.code import structure_of
from ..._codes.construction.patterns import coset_distances, usable_bits
from ..constraints import ScLimit
from ..parameters import Parameters
from ..scores.cancellation import refilled, risks, sc_error_rate
from ..scores.model import Discount, Model
from ..scores.score import Draft
from ..settings import in_force
from .space import Parent, Proposal, Space


class _Swaps(Space):
    def __init__(self, start: Parameters, limit: ScLimit) -> None:
        self._start, self._channel, self._settings = start, limit.channel, in_force()[0]
        self.constraints = [limit]

    @abstractmethod
    def _swapped(self, proposal: Proposal, rng: random.Random) -> Proposal: ...

    def generation_size(self, made: int) -> int:
        return self._settings.swap_generation

    def changed(self, parent: Parent, rng: random.Random) -> Proposal:
        proposal = self._swapped(parent.proposal, rng)
        while rng.random() < self._settings.further_swap:
            proposal = self._swapped(proposal, rng)
        return proposal


class Patterns(_Swaps):
    """A proposal is the punctured positions and then the shortened ones."""

    name = "patterns"

    def __init__(self, start: Parameters, limit: ScLimit) -> None:
        pattern = start.pattern
        if not pattern.punctured and not pattern.shortened:
            raise ValueError(
                "the code has no punctured or shortened position, so there is no pattern to "
                "search: start from a code of the length that you want"
            )
        super().__init__(start, limit)
        self.starts = [pattern.punctured + pattern.shortened]
        self._split = len(pattern.punctured)
        self._movable = sorted(set(range(pattern.size)).difference(pattern.repeated))

    def build(self, proposal: Proposal, _to_beat: float) -> Draft:
        start = self._start
        if proposal == self.starts[0]:
            return Draft(start)
        pattern = start.pattern._replace(
            punctured=proposal[: self._split], shortened=proposal[self._split :]
        )
        return Draft(refilled(start._replace(pattern=pattern), len(start.info_set), self._channel))

    def _swapped(self, proposal: Proposal, rng: random.Random) -> Proposal:
        removed = list(proposal)
        place, position = rng.randrange(len(removed)), rng.choice(self._movable)
        if position in removed:
            removed[removed.index(position)] = removed[place]
        removed[place] = position
        return (*sorted(removed[: self._split]), *sorted(removed[self._split :]))


class InformationSets(_Swaps):
    """A proposal is the information set."""

    name = "information sets"

    def __init__(self, start: Parameters, limit: ScLimit) -> None:
        super().__init__(start, limit)
        self._risks = risks(start.pattern, limit.channel)
        self._usable = sorted(usable_bits(start.pattern), key=lambda i: (self._risks[i], -i))
        if len(self._usable) <= len(start.info_set):
            raise ValueError(
                "the code has no frozen bit that its pattern leaves usable, so there is no other "
                "information set to search"
            )
        least = sc_error_rate(start.pattern, self._usable[: start.data_bits], limit.channel)
        if least > limit.highest:
            raise limit.unmet(least, "any information set")
        most_reliable = tuple(sorted(self._usable[: len(start.info_set)]))
        self.starts = list(dict.fromkeys([start.info_set, most_reliable]))
        self._allowed = -math.log1p(-limit.highest) if limit.highest < 1 else math.inf
        # Light words come from light rows, so those leave more often and heavy ones come in.
        weights, bias = coset_distances(start.pattern.copies()), self._settings.heavy_row_bias
        self._odds_to_leave = [(1 + weight) ** (-2 * bias) for weight in weights]
        self._odds_to_come = [weight**bias for weight in weights]

    def aim_at(self, model: Model) -> None:
        """Also start from sets that the model tunes, from little regard for light words to much."""
        start, tuned = self._start, self._settings
        bits = start.searched_bits(structure_of(start.code()).form)
        for seed, factor in enumerate(tuned.start_discounts):
            bits = model.tuned(start.pattern, bits, Discount(factor), tuned.frames // 2, seed)[0]
            if len(bits) == len(start.info_set) and bits not in self.starts:
                self.starts = [*self.starts, bits]

    def build(self, proposal: Proposal, _to_beat: float) -> Draft:
        return Draft(self._start._replace(info_set=proposal))

    def _swapped(self, proposal: Proposal, rng: random.Random) -> Proposal:
        (leaving,) = rng.choices(proposal, [self._odds_to_leave[i] for i in proposal])
        risk, data = self._risks, proposal[: self._start.data_bits]
        spare = self._allowed - math.fsum([risk[i] for i in data if i != leaving])
        affordable = bisect_right(self._usable, spare, key=risk.__getitem__)
        taken = set(proposal)
        if not (frozen := [i for i in self._usable[:affordable] if i not in taken]):
            return proposal
        (coming,) = rng.choices(frozen, [self._odds_to_come[i] for i in frozen])
        return tuple(sorted(taken ^ {leaving, coming}))
