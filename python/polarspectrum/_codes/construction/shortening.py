"""The dynamic frozen bits that let any positions be shortened without a loss of dimension."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress, count

from ... import _gf2
from ..._core import transformed
from .patterns import Pattern, coset_distances, unforced_bits


def shortening_equations(
    pattern: Pattern,
    taps: Sequence[int],
    nonzero: Iterable[int],
    poll: Callable[[], None] = lambda: None,
) -> dict[int, list[int]]:
    """Dynamic frozen bits that make x zero wherever zeros in u do not, so no dimension is lost."""
    size, unforced = pattern.size, unforced_bits(pattern)
    loose = [j for j in pattern.shortened if unforced >> j & 1]
    if not loose:
        return {}
    # Each check on u is solved for its last bit. The core's echelon form solves for the first, so
    # it gets mirror images: that of column j of G is row size - 1 - j.
    unforced, response = _gf2.mirrored(unforced, size), _gf2.mask_of(compress(count(), taps))
    units = _gf2.shifted_rows(1, [size - 1 - j for j in loose], size)
    columns = (column & unforced for column in _gf2.from_bytes(transformed(units, size), size))
    checks = (_gf2.convolve(column, response) & ((1 << size) - 1) for column in columns)
    sources = _gf2.mask_of(nonzero)
    sums = {}
    for pivot, check in _gf2.echelon(checks, size).items():
        poll()  # for a time limit
        sums[size - 1 - pivot] = _gf2.support(_gf2.mirrored(check, size) & sources)
    return sums


def with_shortening_equations(
    dynamic: Mapping[int, list[int]],
    info_set: Iterable[int],
    taps: Sequence[int],
    pattern: Pattern,
    poll: Callable[[], None] = lambda: None,
) -> dict[int, list[int]]:
    """`dynamic` at the frozen bits, with those that the shortening fixes solved afresh."""
    info, fixed = set(info_set), fixed_by_shortening(pattern)
    kept = {i: sources for i, sources in dynamic.items() if i not in info and i not in fixed}
    if not fixed:
        return kept
    sums = shortening_equations(pattern, taps, [*info, *kept], poll)
    return kept | {i: sources for i, sources in sums.items() if i not in info}


@functools.lru_cache(64)
def fixed_by_shortening(pattern: Pattern) -> frozenset[int]:
    """The bits that shortening makes a sum of earlier ones, and not simply zero."""
    unforced = unforced_bits(pattern)
    if all(not unforced >> j & 1 for j in pattern.shortened):
        return frozenset()
    distances = enumerate(coset_distances(pattern.copies()))
    return frozenset(i for i, distance in distances if distance == math.inf and unforced >> i & 1)
