"""A matrix in one layout: its form, and how well that suits the search."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

from ... import _gf2
from ..._core import (
    MAX_LENGTH,
    SHORTENED,
    Form,
    coset_distances,
    dual_form,
    echelon,
    moved_columns,
    null_space,
    surviving_rows,
    transformed,
)
from ..._gf2 import Packed
from ..construction.patterns import Pattern
from .layouts import Layout, transformed_words

_SAMPLE_ROWS = 16
# With fewer rows, eliminating them is quicker than going by way of the checks.
_MANY_ROWS = 256

Profile = list[float]


class Matrix:
    """A code's words as the user gave them, with the pattern on their columns.

    `by_checks` forces whether its forms are found from its parity checks, or from its rows.
    """

    def __init__(
        self,
        words: Packed,
        pattern: Pattern,
        checks: bytes | None = None,
        by_checks: bool | None = None,
    ) -> None:
        self.words, self.pattern, self.copies = words, pattern, pattern.copies()
        self._checks = checks
        size = _gf2.row_bytes(words.width)
        self.height = len(words.data) // size
        self.sample = words.data
        if self.height > _SAMPLE_ROWS:
            starts = (k * self.height // _SAMPLE_ROWS * size for k in range(_SAMPLE_ROWS))
            self.sample = b"".join([words.data[at : at + size] for at in starts])
        # Unless many of its rows are dependent.
        has_few_checks = self.height >= _MANY_ROWS and 2 * self.height > words.width
        self.by_checks = has_few_checks if by_checks is None else by_checks

    @cached_property
    def checks(self) -> bytes:
        return null_space(*self.words) if self._checks is None else self._checks

    def without_pattern(self) -> "Matrix":
        if not any(self.pattern[1:]):
            return self
        return Matrix(self.words, Pattern(self.words.width), self._checks, self.by_checks)

    def rank(self) -> int:
        width = self.words.width
        if self.by_checks:
            return width - len(echelon(self.checks, width)[1])
        return len(echelon(*self.words)[1])


class Placement:
    """Nothing is eliminated until it is asked for, since most placements are soon rejected."""

    def __init__(self, matrix: Matrix, layout: Layout) -> None:
        self.matrix, self.layout = matrix, layout
        self.copies = self._copies_if_shortened = copies = list(layout.padding)
        if layout.repeats:
            self._add_up_copies()
        elif isinstance(places := layout.places, range):
            copies[places.start : places.stop] = matrix.copies
        else:
            for place, count in zip(places, matrix.copies, strict=True):
                copies[place] = count

    def _add_up_copies(self) -> None:
        """Where one copy is shortened and another is sent, the position is sent, and always 0."""
        places, copies = self.layout.places, self.copies
        for place in set(places):
            copies[place] = 0
        for place, count in zip(places, self.matrix.copies, strict=True):
            if count > 0:
                copies[place] += count
        self._copies_if_shortened = list(copies)
        for column in self.matrix.pattern.shortened:
            self._copies_if_shortened[places[column]] = SHORTENED
            copies[places[column]] = copies[places[column]] or SHORTENED

    @cached_property
    def rows(self) -> bytes:
        """The vectors u of the matrix's rows, in their order."""
        return self._placed(self.matrix.words.data)

    @cached_property
    def form(self) -> Form:
        if not self._goes_by_checks:
            return Form(self.rows, self.copies)
        form = dual_form(self._dual)
        return form if form.copies == self.copies else Form(form.rows, self.copies)

    def rank(self) -> int:
        """The dimension before puncturing and shortening."""
        if self._goes_by_checks or self.copies != self._copies_if_shortened:
            return self.matrix.rank()
        return len(echelon(self.rows, len(self.copies))[1])

    def score(self, is_rough: bool = False) -> Profile:
        """The least weight behind each information bit, worst first. Higher ones prune more.

        A rough score is never below the true one: a subcode has some of the information bits.
        """
        pivots = self._sample_pivots if is_rough else self._pivots
        return [*sorted([self._distances[i] for i in pivots]), math.inf]

    def has_frozen_start(self, is_rough: bool = False) -> bool:
        """Whether any of the first usable bits is frozen. A rough "no" is a true one."""
        pivots = self._sample_pivots if is_rough else self._pivots
        return not set(self._usable_bits()[: _SAMPLE_ROWS // 2]).issubset(pivots)

    def late_checks(self) -> list[int]:
        """For each usable bit that is frozen, the number of information bits before it."""
        pivots, information = self._pivots, set(self._pivots)
        return [bisect_left(pivots, i) for i in self._usable_bits() if i not in information]

    def _usable_bits(self) -> list[int]:
        return [i for i, least in enumerate(self._distances) if 0 < least <= MAX_LENGTH]

    @cached_property
    def _goes_by_checks(self) -> bool:
        """Not for rows that lead at different bits of u, as an encoder's do: those are quick."""
        if not self.matrix.by_checks:
            return False
        rows = _gf2.from_bytes(transformed_words(self.matrix.sample, self.layout), len(self.copies))
        if len({row & -row for row in rows}) == _SAMPLE_ROWS:
            return False
        return len(self.matrix.checks) < len(self.matrix.words.data)

    @cached_property
    def _distances(self) -> list[int]:
        return coset_distances(self.copies)

    @cached_property
    def _sample_pivots(self) -> Sequence[int]:
        if self.matrix.sample is self.matrix.words.data:
            return self._pivots
        return Form(self._placed(self.matrix.sample), self.copies).pivots

    @cached_property
    def _pivots(self) -> Sequence[int]:
        if not self._goes_by_checks or self.copies != self._copies_if_shortened:
            return self.form.pivots
        # Each usable bit is an information bit of the code or, mirrored, of its dual.
        frozen = {len(self.copies) - 1 - i for i in self._dual.pivots}
        return [i for i in self._usable_bits() if i not in frozen]

    @cached_property
    def _dual(self) -> Form:
        """Of the code with each position sent once. The checks on copies of a bit add up."""
        size, swapped = len(self.copies), {0: SHORTENED, SHORTENED: 0}
        mirrored = [size - 1 - place for place in self.layout.places]
        checks = transformed(moved_columns(self.matrix.checks, mirrored, size), size)
        return Form(checks, [swapped.get(count, 1) for count in self._copies_if_shortened[::-1]])

    def _placed(self, words: bytes) -> bytes:
        rows = transformed_words(words, self.layout)
        if self.copies == self._copies_if_shortened:
            return rows
        return surviving_rows(rows, self._copies_if_shortened)
