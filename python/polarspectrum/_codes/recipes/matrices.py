"""Codes given by a generator, parity-check or pre-transform matrix."""

from ... import _gf2
from ..._core import moved_columns, null_space, transformed
from ..._gf2 import Packed
from ..._support.arguments import sorted_indices
from ..construction.patterns import Pattern, checked_pattern, coset_distances
from .bit_input import checked_matrix
from .layouts import Layout, candidate_layouts
from .recipe import Arguments, Recipe


def generator_recipe(
    generator: object, punctured: object = (), shortened: object = (), repeated: object = ()
) -> Recipe:
    words = checked_matrix("G", generator)
    return _spanned_by(words, checked_pattern(words.width, punctured, shortened, repeated))


def parity_check_recipe(
    parity_check: object, punctured: object, shortened: object, repeated: object
) -> Recipe:
    checks = checked_matrix("H", parity_check)
    pattern = checked_pattern(checks.width, punctured, shortened, repeated)
    return _spanned_by(Packed(null_space(*checks), checks.width), pattern)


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


def _spanned_by(words: Packed, pattern: Pattern) -> Recipe:
    size = 1 << (pattern.size - 1).bit_length()
    layouts = candidate_layouts(words, size)
    best = _laid_out(words, pattern, next(layouts), size)
    if pattern.size == size and _shows_structure(best):
        return best
    others = [_laid_out(words, pattern, layout, size) for layout in layouts]
    return max(best, *others, key=_distance_profile) if others else best


def _laid_out(words: Packed, pattern: Pattern, layout: Layout, size: int) -> Recipe:
    places = layout.places
    data, copies, sent = words.data, pattern.copies(), None
    if places != range(size):
        data = moved_columns(data, places, size)
        given, copies = copies, [layout.padding] * size
        for place, count in zip(places, given, strict=True):
            copies[place] = count
        sent = tuple([places[column] for column in pattern.sent()])
    return Recipe(
        "linear",
        transformed(data, size),
        copies,
        pattern,
        lambda: matrix_arguments("generator", words, pattern),
        sent,
    )


def _shows_structure(recipe: Recipe) -> bool:
    """Whether u_1 and u_2 are zero in every word: they lead words of weight 2 in a poor layout."""
    first_bytes = recipe.matrix[:: _gf2.row_bytes(len(recipe.copies))]
    return not any(byte & 0b110 for byte in set(first_bytes))


def _distance_profile(recipe: Recipe) -> list[float]:
    """The least weight behind each information bit, worst first. Higher ones prune more."""
    distances = coset_distances(recipe.copies)
    return sorted(distances[i] for i in recipe.form().pivots)
