"""Codes given by a generator, parity-check or pre-transform matrix."""

from ... import _gf2
from ..._core import null_space
from ..._gf2 import Packed
from ..._support.arguments import sorted_indices
from ..construction.patterns import Pattern, checked_pattern
from .bit_input import checked_matrix
from .layout_choice import found_placement, stated_placement, usual_placement
from .layouts import checked_positions
from .placement import Matrix, Placement
from .recipe import Arguments, Recipe


def generator_recipe(
    generator: object,
    punctured: object = (),
    shortened: object = (),
    repeated: object = (),
    positions: object = None,
) -> Recipe:
    words = checked_matrix("G", generator)
    pattern = checked_pattern(words.width, punctured, shortened, repeated)
    return _placed_recipe("G", Matrix(words, pattern), positions)


def parity_check_recipe(
    parity_check: object, punctured: object, shortened: object, repeated: object, positions: object
) -> Recipe:
    checks = checked_matrix("H", parity_check)
    pattern = checked_pattern(checks.width, punctured, shortened, repeated)
    words = Packed(null_space(*checks), checks.width)
    return _placed_recipe("H", Matrix(words, pattern, checks.data), positions)


def pretransform_recipe(
    pretransform: object,
    punctured: object = (),
    shortened: object = (),
    repeated: object = (),
    info_set: object = None,
) -> Recipe:
    rows = checked_matrix("T", pretransform)
    size = rows.width
    if size & (size - 1):
        raise ValueError(
            f"T has {size} columns, but a pre-transform has one per bit of u, so a power of two"
        )
    if info_set is not None:
        given = _gf2.from_bytes(*rows)
        if len(given) != size:
            raise ValueError(f"info_set picks rows of a square T, but T is {len(given)} by {size}")
        picked = (given[i] for i in sorted_indices("info_set", info_set, size))
        rows = Packed(_gf2.to_bytes(picked, size), size)
    pattern = checked_pattern(size, punctured, shortened, repeated)
    return Recipe(
        "pre-transformed polar",
        rows.data,
        pattern.copies(),
        pattern,
        lambda: matrix_arguments("pretransform", rows, pattern),
    )


def matrix_arguments(key: str, rows: Packed, pattern: Pattern) -> Arguments:
    return {key: rows.texts(), **pattern.arguments()}


def _placed_recipe(name: str, matrix: Matrix, positions: object) -> Recipe:
    if positions is not None:
        places = checked_positions(name, matrix.words, positions)
        return _recipe(stated_placement(matrix, places), {"positions": list(places)})
    best, is_nr_order = found_placement(matrix)
    if not is_nr_order:
        return _recipe(best, {})
    return _recipe(best, {})._replace(earlier=lambda: _recipe(usual_placement(matrix), {}))


def _recipe(placement: Placement, stated: Arguments) -> Recipe:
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
    )
