"""MATLAB's .mat files. SciPy trusts their sizes and type codes, so those are checked first."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._support.arguments import shown
from .. import mat_types as mat
from ..grammar.item import Item, Kind, item_of_string
from ..grammar.roles import role_of
from ..grammar.values import Array, ShapeCheck
from ..input.limits import MAX_ARRAY_BYTES, MAX_VARIABLES, check_count, check_shape, check_size

_HEADER_BYTES = 128
_MOST_LEVELS = 8
_COMPLEX = 0x800
_DAMAGED = "this .mat file is damaged or cut short"


class Variable(NamedTuple):
    name: str
    shape: tuple[int, ...]
    flags: int
    compressed: bool
    body: memoryview

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_struct(self) -> bool:
        """One, and not an array of them."""
        return self.flags & 0xFF == mat.STRUCT and self.size == 1

    @property
    def is_numeric(self) -> bool:
        return self.flags & 0xFF in mat.NUMERIC_CLASSES and not self.flags & _COMPLEX


def mat_items(data: bytes) -> list[Item]:
    """An item for each variable, and for each field of a struct. Their headers alone are read."""
    order = _byte_order(data)
    if struct.unpack_from(order + "H", data, 124) != (0x100,):
        raise ValueError("MATLAB's format 7.3 is not read: save the variable with save -v7")
    found: dict[str, Variable] = {}
    try:
        elements = _elements(memoryview(data)[_HEADER_BYTES:], order)
        waiting = [_variable(*each, order) for each in islice(elements, MAX_VARIABLES + 1)][::-1]
        unpacked = 0
        while waiting:
            check_count("variables", len(found) + len(waiting), MAX_VARIABLES)
            variable = waiting.pop()
            if variable.is_struct and variable.name.count(".") < _MOST_LEVELS:
                body = _body(variable, order)
                check_size("all its structs", unpacked := unpacked + len(body), MAX_ARRAY_BYTES)
                waiting += _fields(variable.name, body, order)[::-1]
            elif variable.name:
                found[variable.name] = variable
    except (struct.error, zlib.error, StopIteration):
        raise ValueError(_DAMAGED) from None
    return [_item(data, variable) for variable in found.values()]


def _item(data: bytes, variable: Variable) -> Item:
    name, array = variable.name, Array(partial(_load, data, variable))
    if not variable.is_numeric:
        return Item(name, Kind.TEXT if variable.flags & 0xFF == mat.TEXT else Kind.NESTED, array)
    if variable.size > 1:
        return Item(name, Kind.NESTED if "." in name else Kind.LIST, array)
    if not role_of(name):
        return Item(name, Kind.NUMBER, array)
    # A single number whose name has a meaning is unpacked, to be checked.
    numbers = _load(data, variable, len).ravel().tolist()
    return item_of_string(name, str(numbers[0] + 0) if numbers else "[]")


def _variable(kind: int, body: memoryview, order: str) -> Variable:
    if kind not in (mat.MATRIX, mat.COMPRESSED):
        raise ValueError(_DAMAGED)
    head = body
    if kind == mat.COMPRESSED:
        head = memoryview(zlib.decompressobj().decompress(body[:4096], 512))[8:]
    parts = _elements(head, order)
    flags, _ = struct.unpack(order + "II", next(parts)[1])
    extents = b"" if flags & 0xFF == mat.OPAQUE else next(parts)[1][:256]
    shape = struct.unpack(f"{order}{len(extents) // 4}i", extents)
    return Variable(
        bytes(next(parts)[1]).decode("latin-1"), shape, flags, kind == mat.COMPRESSED, body
    )


def _fields(name: str, body: memoryview, order: str) -> list[Variable]:
    """After the flags, shape and name come the length of the names, the names, and the values."""
    elements = islice(_elements(body, order), 3, MAX_VARIABLES + 6)
    (width,) = struct.unpack(order + "i", next(elements)[1])
    names = next(elements)[1]
    fields = []
    for at, (kind, value) in enumerate(elements):
        field = bytes(names[at * width :][: min(width, 64)]).partition(b"\0")[0].decode("latin-1")
        if value and field:  # An empty one may have no content at all.
            fields.append(_variable(kind, value, order)._replace(name=f"{name}.{field}"))
    return fields


def _load(data: bytes, variable: Variable, check_array_shape: ShapeCheck) -> NDArray[Any]:
    name = shown(variable.name)
    if not variable.is_numeric:
        raise ValueError(f"{name} is not an array of real numbers: save the array by itself")
    check_array_shape(variable.shape)
    if min(variable.shape, default=-1) < 0:
        raise ValueError(_DAMAGED)
    sparse = variable.flags & 0xFF == mat.SPARSE
    check_size(f"{name}, of shape {shown(variable.shape)},", variable.size, MAX_ARRAY_BYTES)
    if sparse:
        check_shape(variable.shape[0], variable.shape[-1])
    order = _byte_order(data)
    try:
        # After the flags, shape and name: the values, or a sparse matrix's three arrays.
        elements = list(islice(_elements(_body(variable, order), order), 7))
    except (struct.error, zlib.error):
        raise ValueError(_DAMAGED) from None
    if len(elements) != (6 if sparse else 4) or not dict(elements[3:]).keys() <= mat.NUMBER_TYPES:
        raise ValueError(_DAMAGED)
    elements[2] = mat.INT8, memoryview(b"x")  # A field has no name of its own.
    pieces = [piece for kind, content in elements for piece in mat.element(kind, [content], order)]
    alone = b"".join((data[:_HEADER_BYTES], *mat.element(mat.MATRIX, pieces, order)))
    return _through_scipy(alone, variable.name, sparse)


def _through_scipy(data: bytes, name: str, sparse: bool) -> NDArray[Any]:
    try:
        from scipy.io import loadmat  # type: ignore[import-untyped, unused-ignore]
    except ImportError:
        message = "reading .mat files needs SciPy: pip install 'polarspectrum[matlab]'"
        raise ImportError(message) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            value = loadmat(io.BytesIO(data))["x"]
            if not sparse:
                return np.asarray(value)
            value = value.tocsc()
            value.check_format(full_check=True)
            entries = value.tocoo()
    except Exception:  # SciPy reports damage with errors of many types.
        raise ValueError(_DAMAGED) from None
    # A dense copy in doubles could take 2 GiB, and an index fits 16 bits.
    values = entries.data.astype(float)
    if not ((values >= 0) & (values < 1 << 16) & (values == np.floor(values))).all():
        raise ValueError(f"{shown(name)} holds values that are neither bits nor indices")
    dense = np.zeros(value.shape, np.uint8 if entries.data.max(initial=0) < 2 else np.uint16)
    dense[entries.row, entries.col] = entries.data
    return dense


def _byte_order(data: bytes) -> str:
    return "<" if data[126:128] == b"IM" else ">"


def _body(variable: Variable, order: str) -> memoryview:
    if not variable.compressed:
        return variable.body
    inflater = zlib.decompressobj()
    _, size = struct.unpack(order + "II", inflater.decompress(variable.body, 8))
    check_size(f"{shown(variable.name)}, unpacked,", size, MAX_ARRAY_BYTES)
    body = inflater.decompress(inflater.unconsumed_tail, size + 8)
    if len(body) < size or not inflater.eof:  # The checksum comes at the end.
        raise ValueError(_DAMAGED)
    return memoryview(body)[:size]


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type code and content of each data element."""
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(order + "II", data, start)
        if kind >> 16:  # A small element shares its eight bytes with its tag.
            kind, size, first, step = kind & 0xFFFF, kind >> 16, start + 4, 8
        else:
            first, step = start + 8, 8 + size + (0 if kind == mat.COMPRESSED else -size % 8)
        if first + size > min(len(data), start + step):
            raise ValueError(f"{_DAMAGED}: it declares {size} bytes that it does not hold")
        yield kind, data[first : first + size]
        start += step
