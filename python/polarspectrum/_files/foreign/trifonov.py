"""Trifonov's specifications of polar subcodes, in both grammars, with Arikan's kernel."""

from collections.abc import Iterable

from ..._codes.code import Code
from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..grammar.words import Row, is_number
from .number_stream import NumberStream

_MAX_LAYERS = MAX_MOTHER_LENGTH.bit_length() - 1


def read_specification(rows: Iterable[Row]) -> Code:
    stream = NumberStream(rows)
    header = stream.integers(6, "the six numbers that start a specification in Trifonov's format")
    has_kernels = not is_number(stream.peek() or "0")
    if has_kernels:
        length, dimension, _, layers, shortened, punctured = header
    else:
        layers, dimension, _, length, shortened, punctured = header
    if layers > _MAX_LAYERS:
        raise ValueError(
            f"as a specification in Trifonov's format it has mother length 2^{layers}, "
            f"past the limit of {MAX_MOTHER_LENGTH}"
        )
    for kernel in stream.words(layers if has_kernels else 0, "the names of its kernels"):
        if kernel.upper() != "A":
            raise ValueError(f"the kernel {shown(kernel)} is not Arikan's (A), the only one known")
    size = 1 << layers
    # The database's page leaves open whether its length is the sent one or the mother length.
    lengths = {size - shortened - punctured} | (set() if has_kernels else {size})
    if length not in lengths or dimension > length or shortened + punctured >= size:
        raise ValueError(
            f"as a specification in Trifonov's format its header does not add up: length {length}, "
            f"dimension {dimension}, {shortened} shortened, {punctured} punctured, "
            f"mother length {size}"
        )
    shortened_positions = stream.integers(shortened, "the shortened positions", 0, size - 1)
    punctured_positions = stream.integers(punctured, "the punctured positions", 0, size - 1)
    constraints = _constraints(stream, size - dimension, size)
    return Code(
        size,
        [index for index in range(size) if index not in constraints],
        dynamic_frozen={index: terms for index, terms in constraints.items() if terms} or None,
        punctured=punctured_positions,
        shortened=shortened_positions,
    )


def _constraints(stream: NumberStream, count: int, size: int) -> dict[int, list[int]]:
    """Each frozen index, with the earlier indices that it sums."""
    constraints: dict[int, list[int]] = {}
    for number in range(1, count + 1):
        what = f"constraint {number} of {count}"
        (length,) = stream.integers(1, f"the length of {what}", 1, size)
        indices = stream.integers(length, f"the indices of {what}", 0, size - 1)
        if indices != sorted(set(indices)):
            raise ValueError(f"{stream.place}the indices of {what} must ascend")
        if indices[-1] in constraints:
            raise ValueError(f"{stream.place}index {indices[-1]} is frozen twice")
        constraints[indices[-1]] = indices[:-1]
    stream.finish(f"the {count} constraints that its header calls for")
    return constraints
