"""Codes given by a generator, parity-check or pre-transform matrix."""

from ... import _gf2
from ..._core import Form, null_space
from ..._gf2 import Packed
from ..._support.arguments import about
from ..construction.patterns import Pattern, checked_pattern
from ..construction.profiles import checked_set
from .bit_input import checked_matrix
from .layout_choice import found_placement, stated_placement
from .layouts import checked_positions
from .placement import Matrix, Placement
from .pretransform import polar_recipe, subcode_options
from .recipe import Arguments, Recipe

Unchecked = tuple[object, object, object]  # punctured, shortened and repeated, as a user gave them


def generator_recipe(generator: object, pattern: Unchecked, positions: object = None) -> Recipe:
    words = checked_matrix("G", generator)
    return matrix_recipe("G", Matrix(words, checked_pattern(words.width, *pattern)), positions)


def parity_check_recipe(parity_check: object, given: Unchecked, positions: object) -> Recipe:
    checks = checked_matrix("H", parity_check)
    pattern = checked_pattern(checks.width, *given)
    words = Packed(null_space(*checks), checks.width)
    return matrix_recipe("H", Matrix(words, pattern, checks.data), positions)


def pretransform_recipe(
    pretransform: object, pattern: Unchecked, info_set: object = None
) -> Recipe:
    rows = _matrix_on_u("T", pretransform)
    size = rows.width
    if info_set is not None:
        given = _gf2.from_bytes(*rows)
        if len(given) != size:
            rule = f"picks rows of a square T, but T is {len(given)} by {size}"
            raise ValueError(about("info_set", rule))
        picked = (given[i] for i in checked_set("info_set", info_set, size))
        rows = Packed(_gf2.to_bytes(picked, size), size)
    return _pretransform_recipe(rows, checked_pattern(size, *pattern))


def constraints_recipe(constraints: object, given: Unchecked) -> Recipe:
    checks, size = _matrix_on_u("V", constraints)
    pattern, rows = checked_pattern(size, *given), null_space(checks, size)
    if pattern.shortened:  # `Code` would set bits of u to zero, whatever their sums are.
        return _pretransform_recipe(Packed(rows, size), pattern)
    return polar_recipe(**subcode_options(Form(rows, [1] * size)), **pattern.arguments())


def _matrix_on_u(name: str, matrix: object) -> Packed:
    rows = checked_matrix(name, matrix)
    if rows.width & (rows.width - 1):
        raise ValueError(
            f"{name} has {rows.width} columns, but needs one per bit of u, so a power of two"
        )
    return rows


def _pretransform_recipe(rows: Packed, pattern: Pattern) -> Recipe:
    return Recipe(
        "pre-transformed polar",
        rows.data,
        pattern.copies(),
        pattern,
        lambda: matrix_arguments("pretransform", rows, pattern),
        height=len(rows.data) // _gf2.row_bytes(rows.width),
    )


def matrix_arguments(key: str, rows: Packed, pattern: Pattern) -> Arguments:
    return {key: rows.texts(), **pattern.arguments()}


def matrix_recipe(name: str, matrix: Matrix, positions: object) -> Recipe:
    if positions is not None:
        places = checked_positions(name, matrix.words, positions)
        return placement_recipe(stated_placement(matrix, places), {"positions": list(places)})
    return placement_recipe(found_placement(matrix), {})


def placement_recipe(placement: Placement, stated: Arguments) -> Recipe:
    matrix, places = placement.matrix, placement.layout.places
    pattern, sent = matrix.pattern, None
    if places != range(len(placement.copies)):
        sent = tuple([places[column] for column in pattern.sent()])
    return Recipe(
        "linear",
        placement.rows,
        placement.copies,
        pattern,
        lambda: matrix_arguments("generator", matrix.words, pattern) | stated,
        sent,
        reduced=placement.form,
        rank=placement.rank,
        height=matrix.height,
    )
