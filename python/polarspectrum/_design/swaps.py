"""The spaces of patterns and of information sets, which are searched by swaps from the leaders."""

import math
import random
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator

from .. import _gf2
from .._codes.construction.patterns import coset_distances, usable_bits
from .._support.arguments import integer
from .blueprint import Blueprint
from .judge import Choice, Deadline, Entry
from .sc_limit import ScLimit
from .space import PARENTS, Generation

GENERATION_SIZE = 64  # fixed, so that the path of a search does not depend on its workers
ATTEMPTS = 20  # per place in a generation, before a neighbourhood counts as exhausted
SWAPS, SWAP_ODDS = (1, 2, 3), (6, 3, 1)  # several at once lead out of local optima
REACH = 2
EDGE_SHARE = 0.75  # of the swaps in a pattern


class _Swaps(ABC):
    solves_sums = False

    def __init__(self, start: Blueprint, sc_limit: ScLimit, tries: int) -> None:
        self._start = start
        self.sc_limit = sc_limit
        self.tries = integer("tries", tries, 1)

    @abstractmethod
    def _starts(self) -> list[Choice]: ...

    @abstractmethod
    def _swapped(self, choice: Choice, rng: random.Random) -> Choice: ...

    def generations(
        self, leaders: Callable[[], list[Entry]], rng: random.Random
    ) -> Iterator[Generation]:
        seen: set[Choice] = set()
        fresh = self._starts()[: self.tries]
        while fresh:
            yield Generation(iter(fresh), len(fresh))
            seen.update(fresh)
            size = min(GENERATION_SIZE, self.tries - len(seen))
            parents = [entry.choice for entry in leaders()[:PARENTS]]
            fresh = self._offspring(parents, size, seen, rng)

    def _offspring(
        self, parents: list[Choice], size: int, seen: set[Choice], rng: random.Random
    ) -> list[Choice]:
        odds = [1 / rank**2 for rank in range(1, len(parents) + 1)]
        fresh: dict[Choice, None] = {}
        for _ in range(ATTEMPTS * GENERATION_SIZE):
            if len(fresh) == size:
                break
            (choice,) = rng.choices(parents, odds)
            for _ in range(rng.choices(SWAPS, SWAP_ODDS)[0]):
                choice = self._swapped(choice, rng)
            if choice not in seen:
                fresh[choice] = None
        return list(fresh)


class Patterns(_Swaps):
    """A choice is the punctured positions and then the shortened ones."""

    def __init__(self, start: Blueprint, sc_limit: ScLimit, tries: int) -> None:
        pattern = start.pattern
        if not pattern.punctured and not pattern.shortened:
            raise ValueError(
                "the code has no punctured or shortened position, so there is no pattern to "
                "search: start from a code of the length that you want"
            )
        super().__init__(start, sc_limit, tries)
        self._split = len(pattern.punctured)
        self._movable = sorted(set(range(pattern.size)).difference(pattern.repeated))

    def build(self, choice: Choice, _deadline: Deadline) -> Blueprint:
        start = self._start
        pattern = start.pattern._replace(
            punctured=choice[: self._split], shortened=choice[self._split :]
        )
        if pattern == start.pattern:
            return start
        moved = start._replace(pattern=pattern)
        return self.sc_limit.channel.refilled(moved, len(start.info_set))

    def _starts(self) -> list[Choice]:
        return [self._start.pattern.punctured + self._start.pattern.shortened]

    def _swapped(self, choice: Choice, rng: random.Random) -> Choice:
        removed = list(choice)
        place, position = rng.randrange(len(removed)), rng.choice(self._movable)
        if rng.random() < EDGE_SHARE:
            is_shortened = place >= self._split
            group = choice[self._split :] if is_shortened else choice[: self._split]
            leaving, coming = _edge_swap(group, self._start.pattern.size, is_shortened, rng)
            if coming not in self._start.pattern.repeated:
                place, position = removed.index(leaving), coming
        if position in removed:
            removed[removed.index(position)] = removed[place]
        removed[place] = position
        return (*sorted(removed[: self._split]), *sorted(removed[self._split :]))


def _edge_swap(group: Choice, size: int, is_shortened: bool, rng: random.Random) -> tuple[int, int]:
    """A position to take out of a pattern and one to put in, both on its edge.

    Punctured positions cost the least when they hold every binary subset of each member, and
    shortened ones every superset. Such a swap keeps a pattern so; a blind one almost never does.
    """
    mirror = size - 1 if is_shortened else 0
    members = _gf2.mask_of(j ^ mirror for j in group)
    covered = 0
    for step, lower in _gf2.butterflies(size):
        covered |= (members >> step) & lower
    leaving = rng.choice(_gf2.support(members & ~covered))
    outside = blocked = (1 << size) - 1 - members + (1 << leaving)
    for step, lower in _gf2.butterflies(size):
        outside &= ~((blocked & lower) << step)
    return leaving ^ mirror, rng.choice(_gf2.support(outside)) ^ mirror


class InformationSets(_Swaps):
    """A choice is the information set."""

    def __init__(
        self, start: Blueprint, sc_limit: ScLimit, tries: int, hints: Iterable[Choice] = ()
    ) -> None:
        """`hints` are further sets to start from."""
        super().__init__(start, sc_limit, tries)
        self._hints = list(hints)
        self._risks = sc_limit.channel.risks(start.pattern)
        self._usable = sorted(usable_bits(start.pattern), key=lambda i: (self._risks[i], -i))
        self._data = start.data_bits
        if len(self._usable) <= len(start.info_set):
            raise ValueError(
                "the code has no frozen bit that its pattern leaves usable, so there is no other "
                "information set to search"
            )
        least = sc_limit.channel.error_rate(start.pattern, self._usable[: self._data])
        if least > sc_limit.highest:
            raise sc_limit.unmet(least, "any information set")
        self._allowed = -math.log1p(-sc_limit.highest) if sc_limit.highest < 1 else math.inf
        # With no limit, a far worse bit than any of the first sets has is still not worth a try.
        worst = max(self._risks[i] for bits in self._starts() for i in bits)
        self._most_risk = REACH * worst if self._hints else math.inf
        self._distances = coset_distances(start.pattern.copies())

    def build(self, choice: Choice, _deadline: Deadline) -> Blueprint:
        return self._start._replace(info_set=choice)

    def _starts(self) -> list[Choice]:
        own = self._start.info_set
        most_reliable = tuple(sorted(self._usable[: len(own)]))
        return list(dict.fromkeys([own, most_reliable, *self._hints]))

    def _swapped(self, choice: Choice, rng: random.Random) -> Choice:
        # Light words come from light rows, so those leave more often and heavy ones come in.
        risks, weights = self._risks, self._distances
        (leaving,) = rng.choices(choice, [(1 + weights[i]) ** -4 for i in choice])
        kept = [i for i in choice if i != leaving]
        spare = self._allowed - math.fsum(risks[i] for i in choice[: self._data] if i != leaving)
        affordable = self._usable[
            : bisect_right(self._usable, min(spare, self._most_risk), key=risks.__getitem__)
        ]
        taken = set(choice)
        if not (frozen := [i for i in affordable if i not in taken]):
            return choice
        (coming,) = rng.choices(frozen, [weights[i] ** 2 for i in frozen])
        return tuple(sorted([*kept, coming]))
