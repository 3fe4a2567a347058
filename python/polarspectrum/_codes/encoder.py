"""Messages to sent words, and back."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from .. import _gf2
from .._core import product, surviving_rows, transformed
from .recipes.recipe import Recipe

if TYPE_CHECKING:
    from .._gf2 import Bits


class Encoder:
    """The recipe's own encoder, less the message bits that the pattern costs."""

    def __init__(self, recipe: Recipe, sent: tuple[int, ...], dimension: int) -> None:
        self._size = len(recipe.copies)
        self._sent = sent
        rows = recipe.matrix
        if len(rows) > dimension * _gf2.row_bytes(self._size):
            rows = surviving_rows(rows, recipe.copies)
        self._words = transformed(rows, self._size)
        self._dimension = dimension

    def generator(self) -> Bits:
        return _gf2.unpack(self._words, self._size).take(self._sent, axis=1)

    def words(self, messages: Bits) -> Bits:
        return _gf2.multiply(messages, self._packed_generator, len(self._sent))

    def messages(self, mother_words: bytes) -> Bits:
        """The message of each word x in one of the core's matrices."""
        dimension = self._dimension
        return _gf2.unpack(product(mother_words, self._right_inverse, dimension), dimension)

    @cached_property
    def _packed_generator(self) -> bytes:
        return _gf2.pack(self.generator())

    @cached_property
    def _right_inverse(self) -> bytes:
        """For each bit of x, what it adds to the message. Only an information set adds any."""
        size, visible = self._size, _gf2.mask_of(self._sent)
        words = enumerate(_gf2.from_bytes(self._words, size))
        tagged = (word & visible | 1 << (size + k) for k, word in words)
        reduced = _gf2.echelon(tagged, size + self._dimension)
        return _gf2.to_bytes((reduced.get(j, 0) >> size for j in range(size)), self._dimension)
