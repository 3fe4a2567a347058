"""Permutations of the sent bits: one list after another, however the lines are wrapped."""

from ..contents import content_of
from ..conventions import from_file
from ..grammar.roles import Role
from ..grammar.rows import Rows
from ..grammar.values import Array
from ..grammar.words import Row
from ..input.limits import MAX_LIST_BYTES, check_shape
from ..input.source import Source


def read_permutations(source: Source, length: int) -> list[list[int]]:
    """Whether each is a permutation, and keeps the code, is for the count to check."""
    with source.reading(MAX_LIST_BYTES):
        item, claims = content_of(source, Role.POSITIONS)
        claims.check_conventions(one_based=source.one_based, bit_reversed=source.bit_reversed)
        rows = list(item.value) if isinstance(item.value, Rows) else []
        if isinstance(item.value, Array):
            array = item.value.load(lambda shape: check_shape(*(1, 1, *shape)[-2:]))
            rows = [Row(0, list(map(str, array.ravel().tolist())))]
        numbers = [number for row in rows for number in row.integers()]
        if not numbers or len(numbers) % length:
            raise ValueError(
                f"it has {len(numbers)} numbers, but a permutation has one for each of the "
                f"{length} sent bits"
            )
        numbers = from_file(numbers, length, source.one_based, source.bit_reversed)
        order = from_file(list(range(length)), length, False, source.bit_reversed)
    return [[numbers[start + k] for k in order] for start in range(0, len(numbers), length)]
