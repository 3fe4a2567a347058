"""What a CRC detects: the bits that a decoder tests, and how much pure noise passes them."""

import math

from .._codes.code import Code, structure_of
from .._codes.construction.crc import crc_degree
from .._codes.construction.patterns import usable_bits
from .._codes.recipes.recipe import Recipe
from .._core import Form
from .decoder import Decoder, checked_decoder


def check_bits(code: Code) -> int:
    """How many CRC bits a decoder tests. It cannot test one that shortening fixes."""
    recipe = structure_of(code).recipe
    if not recipe.crc_rows or set(usable_bits(recipe.pattern)).issuperset(code.info_set):
        return crc_degree(code.crc)
    return _tested_bits(recipe)


def decoder_for(code: Code, list_size: object, crc_paths: object) -> Decoder:
    """Checked. Without a CRC, `crc_paths` changes nothing, and so leaves no trace."""
    decoder = checked_decoder(list_size, crc_paths)
    has_crc = any(each.crc_rows for each in _recipes(code))
    return decoder if has_crc else Decoder(decoder.list_size)


def false_alarm(code: Code, decoder: Decoder) -> float:
    """An upper bound on the share of pure noise that is accepted.

    By symmetry each tested path is a uniform word of the searched code, and so passes c checks
    with the chance 2^-c. Segments hear independent noise, and all must pass.
    """
    share = 1.0
    for recipe in _recipes(code):
        if not recipe.crc_rows:
            continue
        bits = _tested_bits(recipe)
        # Puncturing can hide CRC bits. Paths then tie in groups, which are tested whole.
        heard = Form(recipe.matrix + recipe.crc_rows, recipe.copies).dimension
        hidden = max(recipe.form().dimension + bits - heard, 0)
        paths = min(decoder.tested_paths - 1 + (1 << hidden), decoder.list_size)
        share *= min(math.ldexp(paths, -bits), 1.0)
    return max(share, math.ulp(0.0))  # 0 would be no upper bound


def _recipes(code: Code) -> list[Recipe]:
    recipe = structure_of(code).recipe
    return list(recipe.segments) or [recipe]


def _tested_bits(recipe: Recipe) -> int:
    copies = [count or 1 for count in recipe.copies]
    searched, data = (Form(recipe.matrix + rows, copies) for rows in (recipe.crc_rows, b""))
    return searched.dimension - data.dimension
