"""JSON, read within limits and without its silent choices."""

import json
import re
from typing import Any

from .limits import MAX_JSON_CONTAINERS, MAX_JSON_DEPTH
from .words import shown

_TOO_DEEP = f"its JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels"


def parse_json(text: str) -> Any:
    """The value of a JSON text. 15.0 is 15, as MATLAB and NumPy mean it."""
    if text.count("[") + text.count("{") > MAX_JSON_CONTAINERS:
        raise ValueError(
            f"its JSON is past the limit of {MAX_JSON_CONTAINERS} lists and objects, "
            f"nested at most {MAX_JSON_DEPTH} deep"
        )
    _check_depth(text)
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=_number)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ValueError(f"{place}: this is not valid JSON ({error.msg})") from None


def _check_depth(text: str) -> None:
    plain = text.replace("\\\\", "").replace('\\"', "") if "\\" in text else text
    if plain.count('"') > 4 * MAX_JSON_CONTAINERS:
        raise ValueError(f"its JSON is past the limit of {2 * MAX_JSON_CONTAINERS} strings")
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", "".join(plain.split('"')[::2])):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_JSON_DEPTH:
            raise ValueError(_TOO_DEEP)
        if depth < 0:
            return  # The parser says where.


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise ValueError(f"the key {shown(key)} appears twice")
        members[key] = value
    return members


def _number(word: str) -> int | float:
    value = float(word)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
