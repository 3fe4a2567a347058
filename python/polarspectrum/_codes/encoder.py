"""Messages to sent words, and back."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from .. import _gf2
from .._core import SHORTENED
from .packed import Packed
from .recipe import Recipe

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

    @cached_property
    def generator(self) -> Bits:
        return _gf2.to_array(self._words, self._size).take(self._sent, axis=1)

    def messages(self, words: Bits) -> Bits:
        columns, inverse = self._right_inverse
        return _gf2.multiply(words.take(columns, axis=-1), inverse)

    @cached_property
    def _right_inverse(self) -> tuple[list[int], Bits]:
        """Sent bits that fix the message, and the matrix that takes them to it."""
        tagged = (word | 1 << (self._size + k) for k, word in enumerate(self._words))
        reduced = _gf2.echelon(tagged, self._visible)
        column_of = {position: column for column, position in enumerate(self._sent)}
        inverse = _gf2.to_array((row >> self._size for row in reduced.values()), len(reduced) or 1)
        return [column_of[position] for position in reduced], inverse[:, : len(reduced)]
