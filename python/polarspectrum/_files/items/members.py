"""The members of a JSON object as items. Those of an inner object get names such as code.crc."""

import json
import re
from collections.abc import Collection, Iterator
from functools import partial
from itertools import islice
from typing import Any

from ..._support.arguments import shown
from ..grammar.equations import index_of_key
from ..grammar.item import Item, Kind, item_of_string
from ..grammar.roles import Role, role_of
from ..grammar.spellings import in_common_spelling
from ..grammar.values import Array, Nothing, ShapeCheck, Text
from ..input.limits import MAX_VARIABLES, check_count
from ..input.source import Source
from .accounting import leave_out
from .claims import Claims


def json_items(value: Any) -> list[Item]:
    is_wrapped = isinstance(value, list) and len(value) == 1 and _has_members(value)
    inner = value[0] if is_wrapped and not _as_equations(value) else value
    items = list(islice(_items("", inner, 0), MAX_VARIABLES + 1))
    check_count("variables", len(items), MAX_VARIABLES)
    return items


def leave_out_members(
    members: dict[str, Any], read: Collection[str], source: Source, **conventions: bool
) -> None:
    """Account for the members of a code file that its format does not know."""
    others = json_items({key: members[key] for key in members if key not in read})
    leave_out(others, source)
    given = {"one_based": False, "bit_reversed": False} | conventions
    Claims(source, Item("", Kind.NOTHING, Nothing()), others).check_conventions(**given)


def _items(name: str, value: Any, depth: int) -> Iterator[Item]:
    is_remark = role_of(name) is Role.RESULT
    if not is_remark and (sums := _as_equations(value)):
        yield Item(name, Kind.EQUATIONS, Text(), in_common_spelling(sums)[0])
    elif value and isinstance(value, dict | list) and _has_members(value):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _items(f"{name}.{key}" if depth else str(key), member, depth + 1)
    elif isinstance(value, list) and not all(isinstance(each, str) for each in value):
        array = Array(partial(_array, name, value))
        yield Item(name, Kind.LIST if depth < 2 else Kind.NESTED, array)
    elif value is True:
        yield Item(name, Kind.TEXT, Text(), "true")
    else:
        item = item_of_string(name, _as_text(value))
        # A string yields to a list, which is the only data that release 0.1.0 saw.
        most = Kind.NESTED if depth > 1 else Kind.BITS if isinstance(value, str) else Kind.LIST
        yield item._replace(kind=min(item.kind, most))


def _has_members(value: dict[str, Any] | list[Any]) -> bool:
    return isinstance(value, dict) or all(isinstance(entry, dict) for entry in value)


def _as_text(value: object) -> str:
    if value and isinstance(value, list):
        return "\n".join(value)
    return value if isinstance(value, str) else json.dumps(value)


def _as_equations(value: object) -> str | None:
    """The text of {"9": [3, 5]}, of [[9, [3, 5]]] or of [{"bit": 9, "terms": [3, 5]}]."""
    pairs: list[Any]
    if isinstance(value, dict) and None not in map(index_of_key, value):
        pairs = [
            (index_of_key(key), [] if terms is None else terms) for key, terms in value.items()
        ]
    elif isinstance(value, list):
        pairs = []
        for entry in value:
            pairs.append(_pair(entry))
            if pairs[-1] is None:
                return None
    else:
        return None
    if any(isinstance(terms, dict) for _, terms in pairs):
        return None
    if any(isinstance(terms, str) for _, terms in pairs):
        letter = re.search("[uv]", str([terms for _, terms in pairs]))
        return "\n".join(f"{letter[0] if letter else ''}{key} = {terms}" for key, terms in pairs)
    return "\n".join(f"{key}: {json.dumps(terms)}" for key, terms in pairs)


def _pair(entry: object) -> tuple[int, list[Any]] | None:
    if not isinstance(entry, dict | list) or len(entry) != 2:
        return None
    if isinstance(entry, dict) and {*map(role_of, entry)} & {Role.LENGTH, Role.DIMENSION}:
        return None  # a code, with its length and its set
    values = entry.values() if isinstance(entry, dict) else entry
    index, terms = sorted(values, key=lambda value: isinstance(value, list))
    return (index, terms) if type(index) is int and isinstance(terms, list) else None


def _array(name: str, rows: list[Any], check_shape: ShapeCheck) -> Any:
    import numpy as np

    if not any(isinstance(row, list) for row in rows):
        rows = [rows]
    # NumPy would pad every entry to the longest string.
    if not all(
        isinstance(row, list) and len(row) == len(rows[0]) and {*map(type, row)} <= {int, bool}
        for row in rows
    ):
        raise ValueError(f"{shown(name)} is not a list or a matrix of whole numbers")
    check_shape((len(rows), len(rows[0])))
    if (array := np.array(rows)).dtype.kind not in "biu":
        raise ValueError(f"{shown(name)} holds numbers that are too large")
    return array
