"""Choosing among the layouts of a matrix, with few eliminations of the whole of it."""

import math
from collections.abc import Iterable, Sequence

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
    return _best_placement(matrix, usual_layouts(matrix.words))


def found_placement(matrix: Matrix) -> tuple[Placement, bool]:
    """The best placement, and whether it is one of 5G's orders.

    An order must show frozen bits, and is judged without the user's pattern. Otherwise it could
    score higher by accident.
    """
    words, whole = matrix.words, matrix.without_pattern()
    orders = nr_layouts(words)
    best = _as_nr_code(whole, orders)
    if best is None:
        # Puncturing can erase u_1 and u_2, so there only the form shows frozen bits.
        orders = [each for each in orders if not _shortens(each) or shows_structure(words, each)]
        if not orders:
            return usual_placement(matrix), False
        best = _best_placement(whole, [*usual_layouts(words), *orders])
        if not any(best.layout is each for each in orders):
            return best if whole is matrix else usual_placement(matrix), False
        punctures = not best.layout.repeats and not _shortens(best.layout)
        if punctures and _early_checks(best) <= _FEW_FROZEN_BITS:
            return usual_placement(matrix), False
    return best if whole is matrix else Placement(matrix, best.layout), True


def _best_placement(matrix: Matrix, layouts: Iterable[Layout]) -> Placement:
    """The first with the highest score. Rough scores spare most of them their true one."""
    placements = [Placement(matrix, layout) for layout in layouts]
    if len(placements) == 1:
        return placements[0]
    bounds = [(each.score(is_rough=True), -k) for k, each in enumerate(placements)]
    best: tuple[Profile, int] = ([], 0)
    for bound, priority in sorted(bounds, reverse=True):
        if (bound, priority) > best:
            best = max(best, (placements[-priority].score(), priority))
    return placements[-best[1]]


def _early_checks(placement: Placement) -> int:
    """The frozen bits before the last information bit. A random code has hardly any."""
    return sum(before < placement.form.dimension for before in placement.late_checks())


def _shortens(layout: Layout) -> bool:
    return SHORTENED in layout.padding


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
