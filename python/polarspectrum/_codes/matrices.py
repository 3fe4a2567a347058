"""Codes given by a generator, parity-check or pre-transform matrix."""

from collections.abc import Sequence

from .. import _gf2
from .._checks import indices
from .._core import MAX_MOTHER_LENGTH
from .bit_input import matrix_rows
from .layouts import Layout, candidate_layouts
from .patterns import Pattern, checked_pattern, coset_distances
from .recipe import Arguments, Recipe


def generator_recipe(
    generator: object, punctured: object = (), shortened: object = (), repeated: object = ()
) -> Recipe:
    rows, width = matrix_rows("G", generator)
    return _spanned_by(_independent(rows), checked_pattern(width, punctured, shortened, repeated))


def parity_check_recipe(
    parity_check: object, punctured: object, shortened: object, repeated: object
) -> Recipe:
    checks, width = matrix_rows("H", parity_check)
    pattern = checked_pattern(width, punctured, shortened, repeated)
    return _spanned_by(_gf2.null_space(checks, width), pattern)


def pretransform_recipe(
    pretransform: object,
    punctured: object = (),
    shortened: object = (),
    repeated: object = (),
    info_set: object = None,
) -> Recipe:
    given, size = matrix_rows("T", pretransform)
    if size & (size - 1):
        raise ValueError(
            f"T has {size} columns, but a pre-transform has one per bit of u, so a power of two "
            f"up to {MAX_MOTHER_LENGTH}"
        )
    if info_set is not None:
        given = [given[i] for i in sorted(indices("info_set", info_set, len(given)))]
    rows = _independent(given)
    pattern = checked_pattern(size, punctured, shortened, repeated)
    return Recipe(
        "pre-transformed polar",
        rows,
        pattern.copies(),
        pattern,
        lambda: matrix_arguments("pretransform", rows, pattern),
    )


def matrix_arguments(key: str, rows: Sequence[int], pattern: Pattern) -> Arguments:
    # A zero row keeps the width of an empty matrix.
    return {key: [_gf2.to_text(row, pattern.size) for row in rows or [0]], **pattern.arguments()}


def _independent(rows: Sequence[int]) -> list[int]:
    """The rows that are no sum of earlier ones."""
    basis: dict[int, int] = {}
    return [row for row in rows if _gf2.eliminate(row, basis)]


def _spanned_by(words: Sequence[int], pattern: Pattern) -> Recipe:
    size = 1 << (pattern.size - 1).bit_length()
    layouts = list(candidate_layouts(words, pattern.size, size))
    recipes = (_laid_out(words, pattern, layout, size) for layout in layouts)
    return next(recipes) if len(layouts) == 1 else max(recipes, key=_distance_profile)


def _laid_out(words: Sequence[int], pattern: Pattern, layout: Layout, size: int) -> Recipe:
    width = pattern.size
    copies, columns = [layout.padding] * size, [width] * size
    for column, (place, count) in enumerate(zip(layout.places, pattern.copies(), strict=True)):
        copies[place], columns[place] = count, column
    moved = words if layout.places == range(width) else _gf2.take_columns(words, width, columns)
    return Recipe(
        "linear",
        [_gf2.transform(word, size) for word in moved],
        copies,
        pattern,
        lambda: matrix_arguments("generator", words, pattern),
        sent=tuple(layout.places[column] for column in pattern.sent()),
    )


def _distance_profile(recipe: Recipe) -> list[float]:
    """The least weight behind each information bit, worst first. Higher ones prune more."""
    distances = coset_distances(recipe.copies)
    return sorted(distances[i] for i in recipe.form().pivots)
