"""Messages to sent words, and back."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from .. import _gf2
from .._core import SHORTENED, product
from .recipes.packed import Packed
from .recipes.recipe import Recipe

if TYPE_CHECKING:
    from .._gf2 import Bits


class Encoder:
    """The recipe's own encoder, less the message bits that the pattern costs."""

    def __init__(self, recipe: Recipe, sent: tuple[int, ...], dimension: int) -> None:
        self._size = len(recipe.copies)
        self._sent = sent
        self._visible = _gf2.mask_of(set(sent))
        words = Packed(recipe.matrix, self._size).transformed()
        self._words = _gf2.from_bytes(words.data, self._size)
        if len(self._words) > dimension:
            shortened = (j for j, count in enumerate(recipe.copies) if count == SHORTENED)
            self._words = list(self._surviving(self._words, _gf2.mask_of(shortened)))

    def _surviving(self, words: list[int], shortened: int) -> Iterator[int]:
        """The words that earlier ones make zero where shortened, and that then add to the rank."""
        corrections: dict[int, int] = {}
        basis: dict[int, int] = {}
        for given in words:
            word = _gf2.eliminate(given, corrections, shortened)
            if not word & shortened and _gf2.eliminate(word & self._visible, basis):
                yield word

    def generator(self) -> Bits:
        return _gf2.to_array(self._words, self._size).take(self._sent, axis=1)

    def words(self, messages: Bits) -> Bits:
        return _gf2.multiply(messages, self._packed_generator, len(self._sent))

    def messages(self, mother_words: bytes) -> Bits:
        """The message of each word x in one of the core's matrices."""
        dimension = len(self._words)
        return _gf2.unpack(product(mother_words, self._right_inverse, dimension), dimension)

    @cached_property
    def _packed_generator(self) -> bytes:
        return _gf2.pack(self.generator())

    @cached_property
    def _right_inverse(self) -> bytes:
        """For each bit of x, what it adds to the message. Only an information set adds any."""
        tagged = (word | 1 << (self._size + k) for k, word in enumerate(self._words))
        reduced = _gf2.echelon(tagged, self._visible)
        rows = (reduced.get(position, 0) >> self._size for position in range(self._size))
        return _gf2.to_bytes(rows, len(self._words))
