"""MATLAB's values in JSON. `+internal/encoded.m` and `decoded.m` are the other end.

Each is an object of its `kind`, `size` and `data`. An array's data is text, column by column:
JSON's own numbers lose digits in MATLAB and Octave, and have no Inf or NaN.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Array(NamedTuple):
    """A numeric or logical matrix. Its entries stay text, since a seed may not fit a float."""

    shape: tuple[int, int]
    kind: str  # "numbers" with spaces between them, or else "bits" or "logical" with none
    data: str

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def words(self) -> list[str]:
        return self.data.split() if self.kind == "numbers" else list(self.data)

    def to_numpy(self) -> NDArray[Any]:
        flat: NDArray[Any]
        if self.kind == "numbers":
            flat = np.array(self.words, float)
        else:
            flat = np.frombuffer(self.data.encode(), np.uint8) - ord("0")
        return flat.reshape(self.shape, order="F")


Value = str | Array | list["Value"] | dict[str, "Value"]


def decoded(item: dict[str, Any]) -> Value:
    kind, data = item["kind"], item["data"]
    if kind == "text":
        return str(data)
    if kind == "cell":
        return list(map(decoded, data))
    if kind == "struct":
        return {name: decoded(each) for name, each in data.items()}
    rows, columns = item["size"]
    return Array((rows, columns), kind, data)


def encoded(value: object) -> dict[str, Any]:
    """A list becomes a row vector, and a tuple a cell array or, of dicts, a struct array."""
    data: object
    size = [1, len(value) if isinstance(value, list | tuple | str) else 1]
    if isinstance(value, str):
        kind, data = "text", value
    elif isinstance(value, dict):
        kind, data = "struct", {name: encoded(each) for name, each in value.items()}
    elif isinstance(value, tuple):
        kind = "structs" if value and isinstance(value[0], dict) else "cell"
        data = list(map(encoded, value))
    elif isinstance(value, np.ndarray):
        kind, size = "logical", list(value.shape)
        data = (value.astype(np.uint8) + ord("0")).tobytes("F").decode()
    else:
        entries = value if isinstance(value, list) else [value]
        if entries and isinstance(entries[0], bool):
            kind, data = "logical", "".join("1" if each else "0" for each in entries)
        else:
            kind, data = "numbers", " ".join(map(_number, entries))
    return {"kind": kind, "size": size, "data": data}


def _number(value: Any) -> str:
    number = math.nan if value is None else float(value)
    return repr(number).replace("nan", "NaN").replace("inf", "Inf")
