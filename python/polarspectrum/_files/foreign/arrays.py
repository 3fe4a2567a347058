"""Arrays of numbers from .npy and .mat files, and from the members of a JSON object."""

import io
import math
import warnings
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support.arguments import shown
from ..input.limits import MAX_ARRAY_BYTES, check_size
from ..input.source import Source
from ..text.json_text import parse_json
from .matlab import load_variable, variables


def read_array(
    source: Source, variable: str | None, check_shape: Callable[[tuple[int, ...]], None]
) -> NDArray[Any]:
    """The file's array of real numbers or truth values. Its shape is checked before unpacking."""
    if source.data.startswith(b"\x93NUMPY"):
        array = _npy(source.data)
    elif source.is_array:
        found = variables(source.data)
        arrays = [name for name, each in found.items() if each.is_numeric and each.size > 1]
        chosen = found[_choose(variable, found, arrays or found)]
        if chosen.is_numeric:
            check_shape(chosen.shape)
        array = load_variable(source.data, chosen)
    else:
        members = parse_json(source.text)
        lists = [name for name, value in members.items() if isinstance(value, list)]
        name = _choose(variable, members, lists)
        array = _from_lists(name, members[name])
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the array holds {array.dtype} values, not whole numbers")
    check_shape(array.shape)
    return array


def _choose(variable: str | None, names: Collection[str], likely: Collection[str]) -> str:
    listed = ", ".join(map(shown, list(names)[:20]))
    if variable is not None:
        if variable not in names:
            raise ValueError(f"it has no variable {shown(variable)}, only {listed}")
        return variable
    if not likely:
        raise ValueError("it holds no array")
    if len(likely) > 1:
        raise ValueError(f"it holds several variables ({listed}): pick one with variable=NAME")
    return next(iter(likely))


def _from_lists(name: str, value: object) -> NDArray[Any]:
    rows: list[Any] = value if isinstance(value, list) else [value]
    if not any(isinstance(row, list) for row in rows):
        rows = [rows]
    # NumPy would pad every entry to the longest string.
    if not all(
        isinstance(row, list) and len(row) == len(rows[0]) and {*map(type, row)} <= {int, bool}
        for row in rows
    ):
        raise ValueError(f"{shown(name)} is not a list or a matrix of whole numbers")
    return np.array(rows)


def _npy(data: bytes) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about headers that Python 2 wrote
            major, _ = np.lib.format.read_magic(stream)
            if major == 1:
                shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, fortran, dtype = np.lib.format.read_array_header_2_0(stream)
    except Exception:  # The header is a Python literal, whose parser fails in many ways.
        raise ValueError("the header of this .npy file is damaged") from None
    if dtype.hasobject:
        raise ValueError("it holds pickled Python objects, which are never loaded: save one array")
    if dtype.kind not in "biuf":
        raise ValueError(f"the array holds {dtype} values, not whole numbers")
    size = math.prod(max(extent, 1) for extent in shape) * dtype.itemsize
    check_size(f"an array of shape {shown(shape)}", size, MAX_ARRAY_BYTES)
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise ValueError(f"its size does not fit its shape {shown(shape)}: is the file cut short?")
    array = np.frombuffer(data, dtype, offset=stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")
