"""Dynamic frozen bits for a given information set: where they start, and solving for them."""

from __future__ import annotations

import enum
import math
import random
from bisect import insort
from collections.abc import Sequence
from typing import NamedTuple

from .. import _gf2
from .._codes.construction.patterns import coset_distances
from .._core import solved_sums
from .blueprint import Blueprint
from .judge import Deadline

SOURCES = 16  # a first sum has about half of these terms; denser ones decode no better
FADING = 0.2  # of a source's mean LLR for each bit since, as its rivals are gone by then


class Sources(enum.IntEnum):
    """The information bits that a frozen bit may sum.

    Sums of rows that are no heavier than the frozen one keep the symmetry by which the lightest
    words come in clumps. There are then few equations, and often a sum that meets them all.
    """

    NO_HEAVIER = 0
    LIGHTEST_TOO = 1  # for a frozen row that is lighter than all before it
    ANY = 2


class Effort(NamedTuple):
    words: int  # in one list
    work: int  # for one list, in about nanoseconds
    rounds: int


def random_sums(
    code: Blueprint, sources: Sources, mean_llrs: Sequence[float], rng: random.Random
) -> Blueprint:
    """Sparse sums of the unreliable bits, since nearly every rival of the sent word has one."""
    allowed, info_set = _allowed(code, sources), set(code.info_set)
    doubtful: list[tuple[float, int]] = []
    sums = {}
    for i, mask in enumerate(allowed):
        if i in info_set:
            insort(doubtful, (mean_llrs[i] - FADING * i, i))
        elif mask:
            pool = [j for _, j in doubtful[: 8 * SOURCES] if mask >> j & 1][:SOURCES]
            if terms := sorted(j for j in pool if rng.getrandbits(1)):
                sums[i] = terms
    return code._replace(dynamic_frozen=sums)


def solved(
    code: Blueprint,
    sources: Sources,
    costs: Sequence[float],
    effort: Effort,
    rng: random.Random,
    until: Deadline,
    *,
    thins: bool = False,
) -> tuple[Blueprint, int]:
    """The code with sums whose light words cost no more, and the weight up to which it looked.

    It solves with `sources`, and then with any. Terms that remove no light word stay, for the
    heavier words and the list, unless it `thins`.
    """
    until.check()
    size, usable, given = code.pattern.size, _allowed(code, Sources.ANY), []
    for i in range(size):
        until.check()
        given.append(_gf2.mask_of(code.dynamic_frozen.get(i, ())) & usable[i])
    rows, w_end = _gf2.to_bytes(given, size), 0
    for allowed in ([] if sources == Sources.ANY else [_allowed(code, sources)]) + [usable]:
        rows, w_end, _ = solved_sums(
            code.pattern.copies(),
            code.info_set,
            rows,
            _gf2.to_bytes(allowed, size),
            costs,
            keeps_terms=not thins,
            **effort._asdict(),
            seed=rng.getrandbits(64),
            check=until.check,
        )
        effort = effort._replace(rounds=effort.rounds // 2)
    sums = {}
    for i, row in enumerate(_gf2.from_bytes(rows, size)):
        if row:
            until.check()
            sums[i] = _gf2.support(row)
    return code._replace(dynamic_frozen=sums), w_end


def has_open_sums(code: Blueprint) -> bool:
    return any(_allowed(code, Sources.ANY))


def _allowed(code: Blueprint, sources: Sources) -> list[int]:
    """For each bit, the mask of those that it may sum."""
    info_set, masks = set(code.info_set), []
    earlier: dict[float, int] = {}  # by their rows' weight
    for i, weight in enumerate(coset_distances(code.pattern.copies())):
        if i in info_set:
            earlier[weight] = earlier.get(weight, 0) | 1 << i
        if i in info_set or not earlier or not 0 < weight < math.inf:
            masks.append(0)
            continue
        heaviest = (weight, max(weight, min(earlier)), math.inf)[sources]
        masks.append(sum(mask for its_weight, mask in earlier.items() if its_weight <= heaviest))
    return masks
