"""A code in the terms that a search varies."""

from collections.abc import Mapping, Sized
from typing import NamedTuple

from .._codes.code import Code, carriers, code_from, structure_of
from .._codes.construction.crc import crc_degree
from .._codes.construction.patterns import Pattern, usable_bits
from .._codes.construction.shortening import with_shortening_equations
from .._codes.recipes.pretransform import polar_recipe, subcode_options
from .._core import SHORTENED, Form
from .deadline import check_time

InfoSet = tuple[int, ...]


class Parameters(NamedTuple):
    """The keywords of `Code`, less the dynamic frozen bits that only serve the shortening."""

    info_set: InfoSet
    crc: int | None
    dynamic_frozen: dict[int, list[int]]
    conv: tuple[int, ...] | None
    pattern: Pattern
    crc_interleaver: tuple[int, ...] | None = None  # by rank, so it fits any set of this size
    systematic: bool = False

    @property
    def data_bits(self) -> int:
        return len(self.info_set) - crc_degree(self.crc)

    @property
    def terms(self) -> int:
        return term_count(self.dynamic_frozen)

    def searched_bits(self, form: Form) -> tuple[int, ...]:
        """Where a list decoder branches, given this code's form. A CRC is searched like data."""
        late = set(self.info_set).intersection(usable_bits(self.pattern)) if self.crc else ()
        return tuple(sorted({*form.pivots, *late}))

    def searched_form(self) -> Form:
        """Of the code without its CRC, whose words are the paths of a list decoder."""
        searched = self._replace(crc=None, crc_interleaver=None, systematic=False)
        return structure_of(searched.code()).form

    def all_dynamic_frozen(self) -> dict[int, list[int]]:
        """With those that the shortening needs."""
        return with_shortening_equations(
            self.dynamic_frozen, self.info_set, self.conv or (1,), self.pattern, check_time
        )

    def code(self) -> Code:
        """A long one with many dynamic frozen bits takes seconds."""
        dynamic, pattern = self.all_dynamic_frozen(), self.pattern
        options = self.info_set, self.crc, dynamic, self.conv, *pattern[1:], self.crc_interleaver
        recipe = polar_recipe(pattern.size, *options, check_time, self.systematic)
        check_time()
        return code_from(recipe)


def term_count(dynamic_frozen: Mapping[int, Sized]) -> int:
    return sum(map(len, dynamic_frozen.values()))


def parameters_of(code: Code, varied: str | None = None) -> Parameters:
    """`varied` names the keyword of `Code` that the search replaces, if there is one."""
    recipe, form = structure_of(code).recipe, structure_of(code).form
    if code.dimension == 0:
        raise ValueError("the code has dimension 0, so there is nothing to search")
    if recipe.segments:
        raise ValueError(f"{code} cannot be searched as a whole: search the code of one segment")
    if recipe.options and recipe.message_bits() == code.dimension:
        info_set, frozen = carriers(code), code.dynamic_frozen
        return Parameters(
            info_set,
            code.crc,
            frozen,
            code.conv,
            recipe.pattern,
            code.crc_interleaver,
            code.systematic,
        )
    if varied and getattr(code, varied):
        raise ValueError(
            f"the {varied} of {code} cannot be replaced, since its pattern cost it dimension; "
            "build the code with polar_code instead"
        )
    return _stand_in(code) if needs_stand_in(code) else subcode_parameters(form)


def needs_stand_in(code: Code) -> bool:
    """A code that lost dimension is rewritten as a polar subcode, which has no CRC."""
    return bool(code.crc) and structure_of(code).recipe.message_bits() > code.dimension


def _stand_in(code: Code) -> Parameters:
    """A code near this one, with its CRC and the dimension that it has left.

    It has the bits that the code's decoder searches, and the last free ones if those are too few.
    """
    recipe, size = structure_of(code).recipe, code.dimension + crc_degree(code.crc)
    searched = subcode_parameters(Form(recipe.matrix + recipe.crc_rows, recipe.copies))
    spare = sorted(set(usable_bits(searched.pattern)).difference(searched.info_set), reverse=True)
    info_set = [*searched.info_set, *spare][:size]
    if len(info_set) < size:
        raise ValueError(
            f"{code} cannot be searched: its pattern leaves {len(info_set)} usable bits, and its "
            f"data and its CRC need {size}"
        )
    return searched._replace(info_set=tuple(sorted(info_set)), crc=code.crc)


def subcode_parameters(form: Form) -> Parameters:
    """Every code is a polar code with dynamic frozen bits."""
    options, pattern = subcode_options(form, check_time), pattern_of_form(form)
    return Parameters(tuple(options["info_set"]), None, options["dynamic_frozen"], None, pattern)


def pattern_of_form(form: Form) -> Pattern:
    copies = form.copies
    return Pattern(
        len(copies),
        tuple(j for j, count in enumerate(copies) if count == 0),
        tuple(j for j, count in enumerate(copies) if count == SHORTENED),
        tuple(j for j, count in enumerate(copies) for _ in range(count - 1)),
    )
