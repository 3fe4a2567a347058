"""Dynamic frozen bits for a given information set: where they start, and solving for them."""

from __future__ import annotations

import enum
import math
import random
from bisect import insort
from collections.abc import Sequence

from ... import _gf2
from ..._codes.construction.patterns import coset_distances
from ..._core import solved_terms
from ..deadline import check_time
from ..parameters import Parameters, term_count
from ..scores.score import Draft
from ..settings import Settings
from .space import Proposal


class Sources(enum.IntEnum):
    """The information bits that a dynamic frozen bit may sum.

    Rows that are no heavier than the frozen one keep the symmetry by which the lightest words come
    in clumps. There are then few equations, and often one frozen bit that meets them all.
    """

    NO_HEAVIER = 0
    LIGHTEST_TOO = 1  # for a frozen row that is lighter than all before it
    ANY = 2


def allowed_sources(code: Parameters, sources: int = Sources.ANY) -> list[int]:
    """For each bit, the mask of those that it may sum."""
    info_set, masks = set(code.info_set), []
    earlier: dict[float, int] = {}  # by their rows' weight
    for i, weight in enumerate(coset_distances(code.pattern.copies())):
        if i in info_set:
            earlier[weight] = earlier.get(weight, 0) | 1 << i
        heaviest = (weight, max(weight, min(earlier, default=0)), math.inf)[sources]
        heaviest = heaviest if i not in info_set and 0 < weight < math.inf else 0
        masks.append(sum(mask for its_weight, mask in earlier.items() if its_weight <= heaviest))
    return masks


def with_random_terms(
    code: Parameters,
    sources: int,
    mean_llrs: Sequence[float],
    settings: Settings,
    rng: random.Random,
) -> Parameters:
    """A few of the unreliable bits for each, since nearly every rival of the sent word has one."""
    info_set, count, frozen = set(code.info_set), settings.first_sources, {}
    doubtful: list[tuple[float, int]] = []
    for i, mask in enumerate(allowed_sources(code, sources)):
        if i in info_set:
            insort(doubtful, (mean_llrs[i] - settings.source_fading * i, i))
        elif mask:
            pool = [j for _, j in doubtful[: 8 * count] if mask >> j & 1][:count]
            frozen[i] = [j for j in pool if rng.getrandbits(1)]
    return code._replace(dynamic_frozen=frozen)


def solved(
    code: Parameters,
    sources: int,
    costs: Sequence[float],
    settings: Settings,
    effort: float,
    rng: random.Random,
    thinning_rounds: int = 0,
    *,
    most: int | None = None,
    rejected: float = 0.0,
) -> Draft:
    """The code with dynamic frozen bits whose light words cost no more, or with `most` terms.

    It solves with `sources`, and then with any. Terms that remove no light word stay, for the
    heavier words and the list, but for what the `thinning_rounds` drop. A word that fails the CRC
    has the `rejected` share of its cost.
    """
    check_time()
    size, usable, given = code.pattern.size, allowed_sources(code), []
    for i in range(size):
        check_time()
        given.append(_gf2.mask_of(code.dynamic_frozen.get(i, ())) & usable[i])
    stages = [(allowed_sources(code, sources), settings.solving_rounds, True)]
    if sources != Sources.ANY:
        stages.append((usable, settings.solving_rounds // 2, True))
    if thinning_rounds:
        stages.append((usable, thinning_rounds, False))
    price, subspaces, words = 0.0, settings.subspaces, settings.listed_words
    if most is not None:
        shortening = term_count(code._replace(dynamic_frozen={}).all_dynamic_frozen())
        most = min(max(most - shortening, 0), size * size)
        if not most:
            return Draft(code._replace(dynamic_frozen={}))
        given = _thinned(given, most)
        if not 0 < sum(row.bit_count() for row in given) <= most / 2:  # else the limit is far
            price, subspaces = 1 / (most + 4), settings.sparse_subspaces
            stages = [(stages[0][0], settings.sparse_rounds, True)]
            words *= settings.sparse_words
    rows = _gf2.to_bytes(given, size)
    for allowed, rounds, keeps_terms in stages:
        rows, listed = solved_terms(
            code.pattern.copies(),
            code.info_set,
            rows,
            _gf2.to_bytes(allowed, size),
            costs,
            keeps_terms=keeps_terms,
            words=int(effort * words),
            work=int(effort * settings.listing_work),
            rounds=rounds,
            subspaces=subspaces,
            seed=rng.getrandbits(64),
            most_terms=most,
            price=price,
            crc=_gf2.support(code.crc or 0),
            rejected_share=rejected,
            check=check_time,
        )
    frozen = {}
    for i, row in enumerate(_gf2.from_bytes(rows, size)):
        if row:
            check_time()
            frozen[i] = _gf2.support(row)
    return Draft(code._replace(dynamic_frozen=frozen), listed)


def terms_of(code: Parameters) -> Proposal:
    return tuple((i, tuple(sources)) for i, sources in code.dynamic_frozen.items())


def _thinned(rows: list[int], most: int) -> list[int]:
    """A first term removes more words than a second, and a late bit sees more than an early one."""
    terms = sorted(
        (place, -i, source)
        for i, row in enumerate(rows)
        for place, source in enumerate(reversed(_gf2.support(row)))
    )
    kept = [0] * len(rows)
    for _, back, source in terms[:most]:
        kept[-back] |= 1 << source
    return kept
