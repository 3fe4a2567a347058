"""JSON, read within limits and without its silent choices."""

import json
import re
from functools import lru_cache
from typing import Any

from ..._support.arguments import shown
from . import limits
from .limits import check_count

# No line of JSON starts like this, since a string holds no line break.
_COMMENT_LINE = re.compile(r"^[ \t]*(?:#|%|//).*", re.MULTILINE)
_BRACKET = re.compile(r"[\[\]]")


def parse_json(text: str) -> Any:
    """The value of a JSON text. 15.0 is 15, as MATLAB and NumPy mean it."""
    if any(sign in text for sign in "#%/"):
        text = _COMMENT_LINE.sub("", text, count=limits.MAX_MARKS)
    check_json_limits(text)
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=_number)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ValueError(f"{place}: this is not valid JSON ({error.msg})") from None
    except ValueError as error:
        if "int_max_str_digits" in str(error):
            raise ValueError("it has a number with more digits than Python's limit") from None
        raise


def check_json_limits(text: str) -> None:
    """Count on the text itself, since parsing builds every value before it can be refused."""
    check_count("JSON values", text.count(","), limits.MAX_JSON_VALUES)
    plain = text.replace("\\\\", "").replace('\\"', "") if "\\" in text else text
    check_count("JSON strings", plain.count('"') // 2, limits.MAX_JSON_STRINGS)
    pieces = plain.split('"')
    longest = max(map(len, pieces[1::2]), default=0)
    check_count("characters in one string", longest, limits.MAX_JSON_LENGTH)
    structure = "".join(pieces[::2]).replace("{", "[").replace("}", "]")
    depth = start = opened = 0
    while True:
        found = _BRACKET.search(structure, start, start + limits.MAX_LINE_LENGTH + 1)
        end = found.start() if found else len(structure)
        check_count("characters in one list", end - start, limits.MAX_LINE_LENGTH)
        check_count("entries in one list", structure.count(",", start, end), limits.MAX_JSON_LENGTH)
        if not found:
            return
        depth, start = depth + (1 if found[0] == "[" else -1), found.end()
        opened += found[0] == "["
        check_count("JSON lists and objects", opened, limits.MAX_JSON_CONTAINERS)
        check_count("levels of JSON nesting", depth, limits.MAX_JSON_DEPTH)
        if depth < 0:
            return  # The parser says where.


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise ValueError(f"the key {shown(key)} appears twice")
        members[key] = value
    return members


@lru_cache(maxsize=16)
def _number(word: str) -> int | float:
    value = float(word)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
