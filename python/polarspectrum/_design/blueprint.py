"""A code in the terms that a search varies."""

from typing import NamedTuple

from .._codes.code import Code, structure_of
from .._codes.construction.crc import crc_degree
from .._codes.construction.patterns import Pattern, usable_bits
from .._codes.construction.shortening import with_shortening_sums
from .._codes.recipes.pretransform import polar_recipe, subcode_options
from .._codes.recipes.recipe import Recipe
from .._core import SHORTENED, Form


class Blueprint(NamedTuple):
    """The keywords of `Code`, less the dynamic frozen bits that only serve the shortening."""

    info_set: tuple[int, ...]
    crc: int | None
    dynamic_frozen: dict[int, list[int]]
    conv: tuple[int, ...] | None
    pattern: Pattern

    @property
    def data_bits(self) -> list[int]:
        return sorted(self.info_set)[: len(self.info_set) - crc_degree(self.crc)]

    @property
    def terms(self) -> int:
        return sum(map(len, self.dynamic_frozen.values()))

    def searched_bits(self, form: Form) -> tuple[int, ...]:
        """Where a list decoder branches, given this code's form. A CRC is searched like data."""
        late = set(self.info_set).intersection(usable_bits(self.pattern)) if self.crc else ()
        return tuple(sorted({*form.pivots, *late}))

    def recipe(self) -> Recipe:
        taps, pattern = self.conv or (1,), self.pattern
        dynamic = with_shortening_sums(self.dynamic_frozen, self.info_set, taps, pattern)
        return polar_recipe(pattern.size, self.info_set, self.crc, dynamic, self.conv, *pattern[1:])


def blueprint_of(code: Code, varied: str | None = None) -> Blueprint:
    """`varied` names the keyword of `Code` that the search replaces, if there is one."""
    recipe, form = structure_of(code).recipe, structure_of(code).form
    if code.dimension == 0:
        raise ValueError("the code has dimension 0, so there is nothing to search")
    if recipe.blocks:
        raise ValueError(f"{code} cannot be searched as a whole: search the code of one segment")
    if recipe.options and len(recipe.rows) == code.dimension:
        sums = recipe.options().get("dynamic_frozen", {})
        dynamic = {int(i): sources for i, sources in sums.items()}
        return Blueprint(code.info_set, code.crc, dynamic, code.conv, recipe.pattern)
    if varied and getattr(code, varied):
        cause = "its pattern cost it dimension" if recipe.options else "it is interleaved"
        raise ValueError(
            f"the {varied} of {code} cannot be replaced, since {cause}; build the code with "
            "polar_code instead"
        )
    return subcode_blueprint(form)


def subcode_blueprint(form: Form) -> Blueprint:
    """Every code is a polar code with dynamic frozen bits."""
    options, copies = subcode_options(form), form.copies
    pattern = Pattern(
        len(copies),
        tuple(j for j, count in enumerate(copies) if count == 0),
        tuple(j for j, count in enumerate(copies) if count == SHORTENED),
        tuple(j for j, count in enumerate(copies) for _ in range(count - 1)),
    )
    return Blueprint(tuple(options["info_set"]), None, options["dynamic_frozen"], None, pattern)
