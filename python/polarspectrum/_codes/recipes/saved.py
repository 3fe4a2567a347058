"""Recipes from JSON objects: their own `arguments`, and plain keywords of `Code`."""

from collections.abc import Callable, Mapping
from typing import Any

from ... import _gf2
from ..._gf2 import Packed
from ..._support.arguments import shown
from ..._support.messages import Argument, Message, listed
from ..construction.shortening import fixed_by_shortening, with_shortening_equations
from .bch import bch_recipe
from .matrices import generator_recipe, matrix_arguments, pretransform_recipe
from .nr import nr_recipe
from .pretransform import polar_recipe, subcode_options
from .recipe import Arguments, Recipe

PATTERN_KEYS = ("punctured", "shortened", "repeated")
NR_KEYS = ("sequence", "crc")  # only of a code that departs from the standard


def saved_recipe(arguments: Any) -> Recipe:
    if isinstance(arguments, Mapping):
        if "generator" in arguments:
            return _call(generator_recipe, arguments, ("generator",), (*PATTERN_KEYS, "positions"))
        if "pretransform" in arguments:
            return _call(pretransform_recipe, arguments, ("pretransform",), PATTERN_KEYS)
        if set(arguments) == {"nr"}:
            return _call(nr_recipe, arguments["nr"], ("payload", "length", "channel"), NR_KEYS)
        if set(arguments) == {"bch"}:
            return _call(bch_recipe, arguments["bch"], ("length", "dimension"))
    optional = ("crc", "crc_interleaver", "dynamic_frozen", "conv", "systematic", *PATTERN_KEYS)
    return _call(polar_recipe, arguments, ("mother_length", "info_set"), optional)


def _call(
    build: Callable[..., Recipe],
    arguments: Any,
    required: tuple[str, ...],
    optional: tuple[str, ...] = (),
) -> Recipe:
    if not isinstance(arguments, Mapping):
        raise TypeError(
            f"a code must be an object with {' and '.join(required)}, not {shown(arguments)}"
        )
    known = (*required, *optional)
    for key in arguments:
        if key not in known:
            raise ValueError(f"a code has no {shown(key)}; its keys are {', '.join(known)}")
    given = {key: value for key, value in arguments.items() if value is not None}
    for key in required:
        if key not in given:
            raise ValueError(f"the code's {key!r} is missing")
    if build in (generator_recipe, pretransform_recipe):
        given["pattern"] = tuple(given.pop(key, ()) for key in PATTERN_KEYS)
    return build(**given)


def changed_recipe(recipe: Recipe, changes: Mapping[str, object]) -> Recipe:
    """The recipe with some keywords of `Code` changed, sent in the order of its positions."""
    if recipe.options:
        return _with_options(recipe, recipe.options(), changes)
    arguments = recipe.arguments()
    if changes.keys() <= set(PATTERN_KEYS):
        if recipe.nr:  # of two segments
            rows = Packed(_gf2.to_bytes(recipe.rows, recipe.pattern.size), recipe.pattern.size)
            arguments = matrix_arguments("pretransform", rows, recipe.pattern)
        return saved_recipe({**arguments, **changes})
    if recipe.nr or _has_moved_columns(recipe):
        cause = f" of this {recipe.family} code cannot be changed, only its pattern"
        advice = "; build the code with polar_code or Code instead"
        raise ValueError(Message("the ", listed(map(Argument, changes)), cause, advice))
    return saved_recipe({**subcode_options(recipe.form()), **recipe.pattern.arguments(), **changes})


def _with_options(recipe: Recipe, options: Arguments, changes: Mapping[str, object]) -> Recipe:
    """Dynamic frozen bits that served the old shortening and taps are solved for the new ones."""
    wanted, fixed = {**options, **changes}, fixed_by_shortening(recipe.pattern)
    if not fixed or "dynamic_frozen" in changes or recipe.form().dimension < recipe.message_bits():
        return saved_recipe(wanted)
    changed = saved_recipe({**wanted, "systematic": False})  # which the old bits may not allow
    sums = options.get("dynamic_frozen", {}).items()
    own = {int(i): sources for i, sources in sums if int(i) not in fixed}
    taps = changed.conv or (1,)
    dynamic = with_shortening_equations(own, changed.info_set or (), taps, changed.pattern)
    return saved_recipe({**wanted, "dynamic_frozen": dynamic})


def _has_moved_columns(recipe: Recipe) -> bool:
    pattern = recipe.pattern
    return list(recipe.copies) != pattern.copies() or recipe.sent not in (None, pattern.sent())
