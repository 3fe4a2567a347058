"""Which positions of x are punctured, shortened or repeated, and what that does to u."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from ... import _gf2
from ..._support.arguments import positions, sorted_indices
from ..._core import MAX_LENGTH, SHORTENED
from .nr_tables import SUB_BLOCK_INTERLEAVER
from .seeded import random_order

FIXED_PATTERNS = ("bit-reversal", "first", "last", "5g")
PATTERN_NAMES = (*FIXED_PATTERNS, "random")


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

    def arguments(self) -> dict[str, list[int]]:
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
        sorted_indices("punctured", punctured, size),
        sorted_indices("shortened", shortened, size),
        positions("repeated", repeated, size, MAX_LENGTH),
    )
    if sum(map(bool, pattern[1:])) > 1:
        _check_disjoint(pattern)
    length = size - len(pattern.punctured) - len(pattern.shortened) + len(pattern.repeated)
    if length == 0:
        raise ValueError(f"all {size} positions are punctured or shortened; one must be sent")
    if length > MAX_LENGTH:
        raise ValueError(f"repeated makes the length {length}, above the limit of {MAX_LENGTH}")
    return pattern


def _check_disjoint(pattern: Pattern) -> None:
    kinds = pattern.arguments().items()
    for (kind, listed), (other_kind, other) in itertools.combinations(kinds, 2):
        if both := set(listed).intersection(other):
            raise ValueError(f"position {min(both)} cannot be both {kind} and {other_kind}")


def removal_order(name: str, size: int, shorten: bool, seed: int = 0) -> Sequence[int]:
    """All positions, in the order in which a named pattern removes them."""
    if name == "random":
        return random_order(seed, size)
    if name in ("first", "last"):
        return range(size) if name == "first" else range(size)[::-1]
    order = _bit_reversal(size) if name == "bit-reversal" else sub_block_order(size)
    return order[::-1] if shorten else order


def sub_block_order(size: int) -> list[int]:
    """The positions of x in the order of 5G's circular buffer."""
    block = size // len(SUB_BLOCK_INTERLEAVER)
    if block == 0:
        raise ValueError(f"the '5g' pattern needs a mother length of at least 32, not {size}")
    return [start * block + j for start in SUB_BLOCK_INTERLEAVER for j in range(block)]


def _bit_reversal(size: int) -> list[int]:
    order = [0]
    while len(order) < size:
        order = [2 * j for j in order] + [2 * j + 1 for j in order]
    return order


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
    mask = (1 << pattern.size) - 1
    if not pattern.shortened:
        return mask
    mask ^= _gf2.mask_of(pattern.shortened)
    for step, lower in _gf2.butterflies(pattern.size):
        mask |= (mask >> step) & lower
    return mask


def unusable_bits(pattern: Pattern) -> set[int]:
    """The bits of u that puncturing makes incapable, or that shortening fixes given earlier ones.

    The pattern costs exactly one such bit per position that it removes.
    """
    erased, known = _gf2.mask_of(pattern.punctured), _gf2.mask_of(pattern.shortened)
    for step, lower in reversed(_gf2.butterflies(pattern.size)):
        # Either input erases a check node, and both a variable node. Knowledge is the other way.
        left, right = erased & lower, erased >> step & lower
        erased = left | right | (left & right) << step
        left, right = known & lower, known >> step & lower
        known = left & right | (left | right) << step
    return set(_gf2.support(erased | known))


def coset_distances(copies: Sequence[int]) -> list[float]:
    """For each i, the least weight of a word whose first nonzero bit of u is i.

    It is 0 or infinite at the unusable bits.
    """
    costs: list[float] = [math.inf if count == SHORTENED else count for count in copies]
    half = len(costs) // 2
    for _ in range(half.bit_length()):
        left, right = costs[:half], costs[half:]
        costs[0::2] = [a if a < b else b for a, b in zip(left, right, strict=True)]
        costs[1::2] = [a + b for a, b in zip(left, right, strict=True)]
    return costs
