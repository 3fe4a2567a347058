"""A code written as the call that builds it."""

from collections.abc import Mapping

from ..construction.crc import crc_literal
from .recipe import Recipe
from .saved import NR_KEYS

# Like NumPy, cut what would fill many screens.
_MAX_VALUE_CHARACTERS = 20_000


def call_of(recipe: Recipe) -> str:
    if recipe.call:
        return recipe.call
    keywords = recipe.arguments()
    for key in ("nr", "bch"):
        if key in keywords:
            own = {name: keywords[key].pop(name) for name in NR_KEYS if name in keywords[key]}
            return call_text(f"{key}_code", list(keywords[key].values()), own)
    for key in ("generator", "pretransform"):
        if key in keywords:
            return call_text(f"Code.from_{key}", [keywords.pop(key)], keywords)
    if recipe.conv:
        keywords["conv"] = recipe.conv
    if "dynamic_frozen" in keywords:
        keywords["dynamic_frozen"] = {int(i): v for i, v in keywords["dynamic_frozen"].items()}
    return call_text("Code", [keywords.pop("mother_length"), keywords.pop("info_set")], keywords)


def call_text(name: str, positional: list[object], keywords: Mapping[str, object]) -> str:
    named = [f"{key}={_written(value, key)}" for key, value in keywords.items()]
    return f"{name}({', '.join([*map(_written, positional), *named])})"


def _written(value: object, key: str = "") -> str:
    if key == "crc" and isinstance(value, int):
        return crc_literal(value)
    if key == "conv" and isinstance(value, tuple):
        return repr("".join(map(str, value)))
    text = repr(list(value) if isinstance(value, tuple) else value)
    return text if len(text) <= _MAX_VALUE_CHARACTERS else f"{text[:40]} ... {text[-40:]}"
