"""From MATLAB's names and values to those of a command's options."""

import io
import os
from collections.abc import Container
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import click
import numpy as np
from numpy.typing import NDArray

from ..._codes.recipes.saved import PATTERN_KEYS
from ..._files.input.source import Typed
from ..groups import flag
from ..options.given import REMOVALS
from ..options.values import Input, typed_or_file
from .results import CODE_FIELDS, OPTIONAL_CODE_FIELDS
from .values import Array, Value

_MATRICES = ("generator", "parity_check", "pretransform", "constraints", "outside")
_PATTERNS = (*REMOVALS, *PATTERN_KEYS)
_SETS = ("info_set", "frozen_set")  # for which [] is no default, but an empty set
_WITH_REPEATS = ("repeated", "positions")  # where [1 1 1 1] is indices, and only logicals a mask
_LISTS = ("indices", "pattern")
_VECTORS = ("points", "sizes", "crc", "taps")
_NUMBERS = ("integer", "float", "count", "size", "seconds", *_VECTORS)


def matlab_name(option: str) -> str:
    return option.removeprefix("--").replace("-", "_")


def is_one_based(given: dict[str, Value]) -> bool:
    value = given.get("one_based")
    return value is None or _is_default("one_based", value, given) or _is_true("one_based", value)


def options_for(command: click.Command, given: dict[str, Value]) -> dict[str, object]:
    """The values by click's names for them, as a `default_map`."""
    known = {
        matlab_name(option): parameter
        for parameter in command.params
        for option in (*parameter.opts, *parameter.secondary_opts)
        if option.startswith("--") or isinstance(parameter, click.Argument)
    }
    given = {name: value for name, value in given.items() if not _is_default(name, value, known)}
    is_designed = False
    if "code" in known and isinstance(code := given.get("code"), dict):
        given = _with_fields(given, code)
        is_designed = code.keys() >= CODE_FIELDS
    one_based = is_one_based(given)
    values: dict[str, object] = {}
    names: dict[str, str] = {}
    for name, value in given.items():
        if name not in known:
            near = "".join(
                f"; did you mean '{each}'?" for each in get_close_matches(name, known, 1)
            )
            raise ValueError(f"{command.name} has no option '{name}'{near}")
        key = str(known[name].name)
        if names.setdefault(key, name) != name:
            raise ValueError(f"'{names[key]}' and '{name}' are the same option: give one")
        if known[name].multiple or known[name].nargs < 0:
            listed = value if isinstance(value, list) else [value]
            values[key] = [_converted(known[name], name, each, one_based) for each in listed]
        elif (converted := _converted(known[name], name, value, one_based)) is not None:
            # A design may break the partial order, which elsewhere hints at a wrong convention.
            is_ours = is_designed and name in CODE_FIELDS
            values[key] = _with_convention(converted, one_based, is_ours)
    if "files" not in values and not any(isinstance(each, Input) for each in values.values()):
        values.pop("one_based", None)  # which the command would refuse as idle
    return values


def _is_default(name: str, value: Value, known: Container[str]) -> bool:
    return name in known and name not in _SETS and isinstance(value, Array) and not any(value.shape)


def _with_fields(given: dict[str, Value], code: dict[str, Value]) -> dict[str, Value]:
    """The fields of a design's code are options."""
    if unknown := sorted(code.keys() - CODE_FIELDS - OPTIONAL_CODE_FIELDS):
        raise ValueError(f"'code' has a field {unknown[0]}, which is no part of a code")
    if both := [name for name in given if REMOVALS.get(name, name) in code]:
        raise ValueError(f"'{both[0]}' is also a field of 'code': change it there")
    if stated := sorted(given.keys() & {"one_based", "bit_reversed"}):
        raise ValueError(f"'{stated[0]}' does not go with a struct, whose convention is fixed")
    return {name: value for name, value in (given | code).items() if name not in ("code", "files")}


def _with_convention(value: object, one_based: bool, is_ours: bool) -> object:
    """Of a value from the workspace. A file counts as on the command line."""
    if isinstance(value, Input) and isinstance(value.path, Typed):
        return Input(replace(value.path, one_based=one_based, is_ours=is_ours))
    return value


def _converted(parameter: click.Parameter, name: str, value: Value, one_based: bool) -> object:
    """None leaves the option out."""
    kind = "text" if isinstance(parameter.type, click.Path) else parameter.type.name
    if kind == "boolean":
        is_on = _is_true(name, value) != (flag(name) in parameter.secondary_opts)
        return is_on if is_on or parameter.secondary_opts else None
    if isinstance(value, str):
        return _from_text(parameter, name, value)
    if kind == "equations" and not isinstance(value, dict):
        text = _equations(value)
        return Input(Typed(name, text.encode())) if text else None
    if not isinstance(value, Array):
        given = "a struct" if isinstance(value, dict) else "a cell array"
        raise ValueError(f"'{name}' cannot be {given}")
    if kind == "permutations" and value.size:
        if value.size == 1:
            return _is_true(name, value)
        rows = (value.words[row :: value.shape[0]] for row in range(value.shape[0]))
        return Input(Typed(name, "\n".join(map(" ".join, rows)).encode()))
    if kind in _LISTS or (kind == "file" and name != "code"):
        if not value.size and name in _PATTERNS:
            return None
        array = _matrix(name, value) if name in _MATRICES else _vector(name, value, one_based)
        stream = io.BytesIO()
        np.save(stream, array)
        return Input(Typed(name, stream.getvalue(), may_be_mask=name not in _WITH_REPEATS))
    if not value.size:
        return None
    if kind not in _NUMBERS:
        raise ValueError(f"'{name}' must be text")
    return _as_text(kind, name, value)


def _is_true(name: str, value: Value) -> bool:
    if not isinstance(value, Array) or value.words not in (["0"], ["1"]):
        raise ValueError(f"'{name}' must be true or false")
    return value.words == ["1"]


def _from_text(parameter: click.Parameter, name: str, text: str) -> object:
    if text.startswith("~/") and parameter.name != "labels":
        text = os.path.expanduser(text)  # noqa: PTH111 (which keeps the rest as it is)
    if name in _MATRICES:  # dec2bin gives one row as text, and several as a matrix
        return typed_or_file(name, text, r"[01]+|(?s:\{.*)" if name == "outside" else "[01]+")
    value = parameter.type.convert(text, parameter, None)
    return value if isinstance(value, Input) else text


def _matrix(name: str, value: Array) -> NDArray[np.uint8]:
    array = value.to_numpy()
    _check_entries(name, array, (array == 0) | (array == 1), "neither 0 nor 1")
    return array.astype(np.uint8)


def _vector(name: str, value: Array, one_based: bool) -> NDArray[np.int64]:
    """Indices or a mask, in a form that no reader can take for the other, or for a table."""
    if min(value.shape) > 1:
        raise ValueError(f"'{name}' must be a vector, not {value.shape[0]} by {value.shape[1]}")
    array = value.to_numpy().astype(float)
    _check_entries(name, array, (array == array.round()) & (abs(array) < 1 << 31), "no index")
    if value.kind == "logical" and 0 < value.size <= 2:
        raise ValueError(f"'{name}' is logical, so it needs an entry for each position")
    if value.kind == "logical" and name in _WITH_REPEATS:
        array = np.flatnonzero(array) + float(one_based)
    return array.ravel().astype(np.int64)


def _check_entries(name: str, array: NDArray[Any], is_right: NDArray[Any], fault: str) -> None:
    if not is_right.all():
        row, column = np.argwhere(~is_right)[0]
        raise ValueError(
            f"'{name}' holds {array[row, column]:g} at ({row + 1},{column + 1}), which is {fault}"
        )


def _as_text(kind: str, name: str, value: Array) -> str:
    if min(value.shape) > 1 or (value.size > 1 and kind not in _VECTORS):
        rows, columns = value.shape
        raise ValueError(f"'{name}' cannot be a matrix of {rows} by {columns}")
    if kind not in ("crc", "taps"):
        if value.kind == "logical":
            raise ValueError(f"'{name}' cannot be true or false")
        return " ".join(value.words)
    if value.kind == "numbers" or (kind == "crc" and value.words[0] != "1"):
        form = (
            "from the highest power down, such as [1 1 0 0 0 0 1], or text such as 'CRC6'"
            if kind == "crc"
            else "with g_0 first, such as [1 0 1 1 0 1 1], or text such as '0o133'"
        )
        raise ValueError(f"'{name}' is [{' '.join(value.words[:40])}], but must be bits {form}")
    return "0b" * (kind == "crc") + value.data


def _equations(bits: Array | list[Value]) -> str:
    """Each row or cell is a frozen bit and then its terms."""
    if isinstance(bits, Array):
        rows = [bits.words[row :: bits.shape[0]] for row in range(bits.shape[0])]
    else:
        vectors = [each for each in bits if isinstance(each, Array) and 1 in each.shape]
        rows = [each.words for each in vectors] if len(vectors) == len(bits) else [[]]
    if not all(len(row) > 1 and all(map(str.isdigit, row)) for row in rows):
        raise ValueError(
            "'dynamic_frozen' must hold vectors of indices, each a frozen bit and then the bits "
            "that it sums, such as {[10 4 6], [13 8]}"
        )
    return "".join(f"u_{bit} = u_{' + u_'.join(terms)}\n" for bit, *terms in rows)
