"""Dynamic frozen bits."""

import re

from ..._codes.recipes.pretransform import WrittenEquations
from ..contents import content_of
from ..conventions import from_file
from ..grammar.equations import read_equations
from ..grammar.item import Kind
from ..grammar.roles import Role
from ..grammar.values import Array, Unread
from ..grammar.words import words_of
from ..input.limits import MAX_TEXT_BYTES
from ..input.source import FilePath, Source

_FORMS = 'equations such as u_9 = u_3 + u_5 or 9=3+5, or a map such as {"9": [3, 5]}'


def read_dynamic_frozen(
    path: FilePath,
    mother_length: int | None = None,
    *,
    one_based: bool = False,
    bit_reversed: bool = False,
    variable: str | None = None,
) -> dict[int, list[int]]:
    """Read dynamic frozen bits, and return them as `Code` and `polar_code` take them.

    Args:
        path: Equations such as "u_9 = u_3 + u_5", or JSON that maps each index to its terms.
        mother_length: N. Without it the range is not checked, and `bit_reversed` is refused.
        one_based: The indices count from 1.
        bit_reversed: The indices are in the convention x = uBF.
        variable: The name of their equations, in a file that holds more.
    """
    return read_dynamic_frozen_file(Source(path, mother_length, one_based, bit_reversed, variable))


def read_dynamic_frozen_file(source: Source) -> dict[int, list[int]]:
    with source.reading(MAX_TEXT_BYTES):
        item, claims = content_of(source, Role.DYNAMIC_FROZEN)
        is_blank = not isinstance(item.value, Array) and not words_of(item.text)
        if item.name and (is_blank or item.kind is Kind.NOTHING):
            return {}
        if not re.search("[=:]", item.text):
            if isinstance(item.value, Unread):
                item.value.refuse()
            what = f"{item.title} is not" if item.name else "it holds no"
            raise ValueError(f"{what} dynamic frozen bits: write {_FORMS}")
        claims.check_conventions(one_based=source.one_based, bit_reversed=source.bit_reversed)
        sums = read_equations(item.text, item.line)
        targets, *terms = (
            from_file(list(each), source.size, source.one_based, source.bit_reversed)
            for each in (sums, *sums.values())
        )
        return WrittenEquations(zip(targets, terms, strict=True))
