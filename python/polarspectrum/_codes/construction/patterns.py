"""Which positions of x are punctured, shortened or repeated, and what that does to u."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ..._core import MAX_LENGTH, SHORTENED, bit_reversal
from ..._core import coset_distances as _distances
from ..._core import unforced_bits as _unforced
from ..._support.arguments import about, positions
from ..._support.messages import Index, Message, Option
from .nr_tables import SUB_BLOCK_INTERLEAVER
from .profiles import checked_set
from .seeded import random_order

FIXED_PATTERNS = ("bit-reversal", "first", "last", "5g")
PATTERN_NAMES = (*FIXED_PATTERNS, "random")

Removal = str | tuple[int, ...]  # a name or the positions


class Pattern(NamedTuple):
    """What happens to each of `size` positions."""

    size: int
    punctured: tuple[int, ...] = ()
    shortened: tuple[int, ...] = ()
    repeated: tuple[int, ...] = ()

    def copies(self) -> list[int]:
        copies = [1] * self.size
        for j in self.punctured:
            copies[j] = 0
        for j in self.shortened:
            copies[j] = SHORTENED
        for j in self.repeated:
            copies[j] += 1
        return copies

    def sent(self) -> tuple[int, ...]:
        removed = {*self.punctured, *self.shortened}
        return (*(j for j in range(self.size) if j not in removed), *self.repeated)

    def arguments(self) -> dict[str, Any]:
        named = zip(self._fields[1:], self[1:], strict=True)
        return {name: list(values) for name, values in named if values}

    def phrases(self) -> list[str]:
        """Such as "48 of 128 shortened (bit-reversal)"."""
        phrases = []
        for kind, removed in (("punctured", self.punctured), ("shortened", self.shortened)):
            if removed:
                name = _name_of(removed, self.size, kind == "shortened")
                phrases.append(f"{len(removed)} of {self.size} {kind} ({name})")
        if self.repeated:
            phrases.append(f"{len(self.repeated)} repeated")
        return phrases


def checked_pattern(size: int, punctured: object, shortened: object, repeated: object) -> Pattern:
    pattern = Pattern(
        size,
        checked_set("punctured", punctured, size),
        checked_set("shortened", shortened, size),
        positions("repeated", repeated, size, MAX_LENGTH),
    )
    for (kind, listed), (other_kind, other) in combinations(pattern.arguments().items(), 2):
        if both := set(listed).intersection(other):
            rule = f" cannot be both {kind} and {other_kind}"
            raise ValueError(Message("position ", Index(min(both)), rule))
    length = size - len(pattern.punctured) - len(pattern.shortened) + len(pattern.repeated)
    if length == 0:
        raise ValueError(f"all {size} positions are punctured or shortened; one must be sent")
    if length > MAX_LENGTH:
        raise ValueError(
            about("repeated", f"makes the length {length}, above the limit of {MAX_LENGTH}")
        )
    return pattern


def pattern_for_length(
    length: int, size: int, removals: tuple[Removal, Removal], seed: int
) -> Pattern:
    """Listed positions are removed as they are, and a named pattern removes the rest."""
    listed = [() if isinstance(removal, str) else removal for removal in removals]
    names = [(k, removal) for k, removal in enumerate(removals) if isinstance(removal, str)]
    if len(names) == 2:
        both = Option("puncture", repr(removals[0])), " and ", Option("shorten", repr(removals[1]))
        cause = " do not say how many positions each removes; give one of them as indices"
        raise ValueError(Message(*both, cause))
    taken = [*listed[0], *listed[1]]
    missing = size - length - len(taken)
    if length > size and not names and not taken:
        return Pattern(size, repeated=tuple(j % size for j in range(length - size)))
    if length > size:
        raise ValueError(f"length {length} is above mother length {size}: nothing can be removed")
    if missing < 0 or (missing > 0 and not names):
        raise ValueError(
            f"length {length} needs {size - length} of the {size} mother positions punctured or "
            f"shortened, but {len(taken)} are given"
        )
    if missing:
        (k, name), skipped = names[0], set(taken)
        order = removal_order(name, size, shorten=k == 1, seed=seed)
        listed[k] = tuple(j for j in order if j not in skipped)[:missing]
    return checked_pattern(size, listed[0], listed[1], ())


def removal_order(name: str, size: int, shorten: bool, seed: int = 0) -> Sequence[int]:
    """All positions, in the order in which a named pattern removes them."""
    if name == "random":
        return random_order(seed, size)
    if name in ("first", "last"):
        return range(size) if name == "first" else range(size)[::-1]
    order = bit_reversal(size) if name == "bit-reversal" else sub_block_order(size)
    return order[::-1] if shorten else order


def sub_block_order(size: int) -> list[int]:
    """The positions of x in the order of 5G's circular buffer."""
    block = size // len(SUB_BLOCK_INTERLEAVER)
    if block == 0:
        raise ValueError(f"the '5g' pattern needs a mother length of at least 32, not {size}")
    return [start * block + j for start in SUB_BLOCK_INTERLEAVER for j in range(block)]


def _name_of(removed: tuple[int, ...], size: int, shorten: bool) -> str:
    names: Sequence[str] = FIXED_PATTERNS if size >= 32 else FIXED_PATTERNS[:-1]
    if size & (size - 1):
        names = ("first", "last")
    if len(removed) <= 2:  # so few positions fit several names
        names = ()
    for name in names:
        if set(removal_order(name, size, shorten)[: len(removed)]) == set(removed):
            return name
    return "at " + " ".join(map(str, removed[:6])) + (" ..." if len(removed) > 6 else "")


def unforced_bits(pattern: Pattern) -> int:
    """The mask of the bits of u = xG that depend on a position which is not shortened."""
    if not pattern.shortened:
        return (1 << pattern.size) - 1
    return int.from_bytes(_unforced(pattern.copies()), "little")


def coset_distances(copies: Sequence[int]) -> list[float]:
    """For each i, the least weight of a word whose first nonzero bit of u is i."""
    return [math.inf if least > MAX_LENGTH else least for least in _distances(copies)]


def usable_bits(pattern: Pattern) -> list[int]:
    """The bits of u that are neither erased by puncturing nor fixed by shortening.

    The pattern costs exactly one bit per position that it removes.
    """
    return [i for i, least in enumerate(coset_distances(pattern.copies())) if 0 < least < math.inf]
