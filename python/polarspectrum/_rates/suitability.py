"""Whether the list decoder suits a code that came as a matrix.

Where few of its errors are ML errors, the decoder may be far from the code's best. But SC decoding
of a long polar code shows the same. So the information bits must also be unlike a polar code's,
which follow the partial order. A *hole* is a frozen bit above an information bit in that order.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from .. import _gf2
from .._codes.construction.orders import order_steps
from .._codes.construction.seeded import random_bits
from .._core import (
    MAX_LENGTH,
    SHORTENED,
    Form,
    bit_reversal,
    coset_distances,
    moved_columns,
    product,
)

# Of the errors of a point. Near a frame error rate of 1e-3 for the best code of their size, codes
# without polar structure had 0 to 5 ML errors in 100, with lists of 1 and 8.
LEAST_ERRORS = 10
ML_SHARE = 0.1
# Polar, Reed-Muller and PAC codes have up to one hole, and a CRC adds one for each of its bits.
# Designs up to (512,256) had 5 to 35. Trofimiuk's (1024,512) codes of 32 by 32 kernels have 42 and
# 61. In all of 34 LDPC, random and block codes, at most one frozen bit was no hole.
_FEW_HOLES = 7  # 5G's distributed CRC has so many bits among the data
_MOST_HOLES = 32 + _FEW_HOLES
_SAMPLE_WORK = 1 << 34  # in bits added: 0.2 s at length 16384, so that a time limit holds


class Misfit(Enum):
    NO_STRUCTURE = auto()
    BIT_REVERSED = auto()  # a polar code, whose bits the decoder takes in the wrong order


class _Holes(NamedTuple):
    total: float
    early: float  # before the last information bit


def misfit_of(form: Form) -> Misfit | None:
    if (holes := _holes(form, form.dimension)).total <= _FEW_HOLES:
        return None
    other = _holes(_reversed_subcode(form), form.dimension)
    if other.total <= _MOST_HOLES and other.early <= _FEW_HOLES < holes.early:
        return Misfit.BIT_REVERSED
    return Misfit.NO_STRUCTURE if holes.total > _MOST_HOLES else None


def _reversed_subcode(form: Form) -> Form:
    """Random sums of the rows, which lead at the earliest information bits, or at all of few."""
    size, order, copies = form.mother_length, bit_reversal(form.mother_length), form.copies
    count = min(form.dimension + 16, _SAMPLE_WORK // (form.dimension * size))
    choices = (random_bits(k, "subcode", form.dimension) for k in range(count))
    rows = product(_gf2.to_bytes(choices, form.dimension), form.rows, size)
    return Form(moved_columns(rows, order, size), [copies[j] for j in order])


def _holes(form: Form, dimension: int) -> _Holes:
    """Of a code of this dimension. A subcode's `form` gives no more than there are."""
    copies, size = form.copies, form.mother_length
    distances = enumerate(coset_distances(copies))
    usable = _gf2.mask_of(i for i, least in distances if 0 < least <= MAX_LENGTH)
    information = _gf2.mask_of(form.pivots)
    above = _closure(information, order_steps(size)) & usable
    early = (1 << information.bit_length()) - 1
    # The 20 holes of 5G's (32,11) block code could be a CRC's, were more than one bit left frozen.
    is_filled = above.bit_count() > max(dimension + _FEW_HOLES, usable.bit_count() - 2)
    # A subcode shows only the first information bits, and a random code has no frozen ones there.
    is_whole = form.dimension == dimension
    if is_filled or not (is_whole or (usable & early & ~information).bit_count() > _FEW_HOLES):
        return _Holes(math.inf, math.inf)
    strengths = [math.inf if count == SHORTENED else count for count in copies]
    if is_whole and strengths != sorted(strengths):
        # A scattered pattern spoils the steps that move a 1 up.
        above = _closure(information, _gf2.butterflies(size)) & usable
    return _Holes(above.bit_count() - dimension, (above & early).bit_count() - dimension)


def _closure(bits: int, steps: Sequence[tuple[int, int]]) -> int:
    before = 0
    while bits != before:
        before = bits
        for step, sources in steps:
            bits |= (bits & sources) << step
    return bits
