"""Choosing among the layouts of a matrix, with few eliminations of the whole of it."""

import math
from collections.abc import Iterator, Sequence

from ..._core import SHORTENED
from .layouts import Layout, nr_layouts, shows_structure, stated_layouts, usual_layouts
from .nr import nr_forms
from .placement import Matrix, Placement, Profile

_MOST_CRC_BITS = 24
_FEW_FROZEN_BITS = 7


def stated_placement(matrix: Matrix, places: Sequence[int]) -> Placement:
    """With the padding that gives the earliest checks, and then the sparsest pre-transform.

    Scores would favour shortening, which leaves fewer light words whatever the code.
    """

    def cost(placement: Placement) -> tuple[int, int]:
        ones = int.from_bytes(placement.form.rows, "little").bit_count()
        return sum(placement.late_checks()), ones

    return min((Placement(matrix, layout) for layout in stated_layouts(places)), key=cost)


def usual_placement(matrix: Matrix) -> Placement:
    return _best_placement(_usual_placements(matrix))


def found_placement(matrix: Matrix) -> Placement:
    """The best of the usual layouts and of 5G's orders.

    An order must show frozen bits, and is judged without the user's pattern. Otherwise it could
    score higher by accident.
    """
    whole, orders = matrix.without_pattern(), nr_layouts(matrix.words)
    best = _as_nr_code(whole, orders)
    if best is None:
        if not (plausible := list(_plausible_placements(whole, orders))):
            return usual_placement(matrix)
        best = _best_placement(_usual_placements(whole) + plausible)
        if best not in plausible:
            return best if whole is matrix else usual_placement(matrix)
        if _punctures(best.layout) and not _has_early_checks(best):
            return usual_placement(matrix)
    return best if whole is matrix else Placement(matrix, best.layout)


def _usual_placements(matrix: Matrix) -> list[Placement]:
    return [Placement(matrix, layout) for layout in usual_layouts(matrix.words)]


def _plausible_placements(matrix: Matrix, orders: list[Layout]) -> Iterator[Placement]:
    """Those that a few rows do not rule out."""
    for layout in orders:
        if _punctures(layout):  # which can erase the bits that `shows_structure` looks at
            if (placement := Placement(matrix, layout)).has_frozen_start(is_rough=True):
                yield placement
        elif layout.repeats or shows_structure(matrix.words, layout):
            yield Placement(matrix, layout)


def _best_placement(placements: list[Placement]) -> Placement:
    """The first with the highest score. Rough scores spare most of them their true one."""
    if len(placements) == 1:
        return placements[0]
    bounds = [(each.score(is_rough=True), -k) for k, each in enumerate(placements)]
    best: tuple[Profile, int] = ([], 0)
    for bound, priority in sorted(bounds, reverse=True):
        if (bound, priority) > best:
            best = max(best, (placements[-priority].score(), priority))
    return placements[-best[1]]


def _has_early_checks(placement: Placement) -> bool:
    """A random code has hardly any frozen bits before its last information bit."""
    early = sum(before < placement.form.dimension for before in placement.late_checks())
    return early > _FEW_FROZEN_BITS and placement.has_frozen_start()


def _punctures(layout: Layout) -> bool:
    return not layout.repeats and SHORTENED not in layout.padding


def _as_nr_code(matrix: Matrix, orders: list[Layout]) -> Placement | None:
    """The placement that makes the matrix one of 5G's own codes, where scores are of little use.

    They cannot tell layouts apart by a few frozen bits, and are slow for many repeated columns.
    """
    width, repeats = matrix.words.width, any(layout.repeats for layout in orders)
    if not orders or (not repeats and width - matrix.height > _MOST_CRC_BITS + _FEW_FROZEN_BITS):
        return None
    for form in nr_forms(matrix.rank(), width, math.inf if repeats else _FEW_FROZEN_BITS):
        for placement in (Placement(matrix, layout) for layout in orders):
            if placement.copies == form.copies and placement.form == form:
                return placement
    return None
