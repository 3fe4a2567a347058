"""Where the columns of a matrix go among the mother positions.

Any layout gives the same spectrum, but the search is fast only in one that shows the code's
polar structure. So try those that users' matrices are likely to have come from.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import _gf2
from ..._core import (
    MAX_MOTHER_LENGTH,
    SHORTENED,
    echelon,
    first_equal_columns,
    moved_columns,
    transformed,
)
from ..._gf2 import Packed
from ..._support.arguments import about, ordered, positions
from ..._support.messages import Index, Message, listed
from ..construction.nr_sending import (
    MAX_SEGMENT_LENGTH,
    MOTHER_LENGTHS,
    channel_interleaved,
    selected_positions,
)
from ..construction.patterns import Pattern, removal_order, unforced_bits
from .bch import cyclotomic_cosets, field_powers

# Beyond this there are too many primitive elements to try.
_MAX_CYCLIC_SIZE = 512
# So many rows nearly always reject a wrong layout, and spare moving the others.
_SCREENED_ROWS = 16


class Layout(NamedTuple):
    places: Sequence[int]  # the mother position of each column
    padding: Sequence[int]  # for each mother position, its copies if no column is there
    repeats: bool = False  # whether columns share a position, which only equal ones may


def usual_layouts(words: Packed) -> Iterator[Layout]:
    """The order given, then the layouts of common patterns and of cyclic codes.

    Released checkpoints belong to the best of exactly these, so new layouts go elsewhere.
    """
    width, size = words.width, _fitting_size(words.width)
    yield (as_given := Layout(range(width), [SHORTENED] * size))
    if width < size:
        yield Layout(range(size - width, size), [0] * size)
        for shorten in (True, False):
            places = sorted(removal_order("bit-reversal", size, shorten)[size - width :])
            yield Layout(places, [SHORTENED if shorten else 0] * size)
    elif shows_structure(words, as_given):
        return
    if 32 <= size <= _MAX_CYCLIC_SIZE and width >= size - 1:
        yield from _field_layouts(words, size)


def nr_layouts(words: Packed) -> list[Layout]:
    """The orders in which 5G can send this many bits, with and without its channel interleaver."""
    if not MOTHER_LENGTHS[0] // 2 < words.width <= MAX_SEGMENT_LENGTH:
        return []
    return [*_repeating_layouts(words), *_rate_matched_layouts(words.width)]


def shows_structure(words: Packed, layout: Layout) -> bool:
    """Whether u_1 and u_2 are zero in every word: they lead words of weight 2 in a poor layout."""
    first_rows = _SCREENED_ROWS * _gf2.row_bytes(words.width)
    for data in (words.data[:first_rows], words.data[first_rows:]):
        first_bytes = transformed_words(data, layout)[:: _gf2.row_bytes(len(layout.padding))]
        if any(byte & 0b110 for byte in set(first_bytes)):
            return False
    return True


def transformed_words(words: bytes, layout: Layout) -> bytes:
    """The vector u of each word, with zeros in x where no column is."""
    places, width, size = layout.places, len(layout.places), len(layout.padding)
    if layout.repeats:  # `moved_columns` would add up the copies
        one_of_each = _gf2.mask_of(dict(zip(places, range(width), strict=True)).values())
        words = _gf2.to_bytes([w & one_of_each for w in _gf2.from_bytes(words, width)], width)
    return transformed(words if places == range(size) else moved_columns(words, places, size), size)


def checked_positions(name: str, words: Packed, given: object) -> tuple[int, ...]:
    """The mother position of each column, as a user states them for the matrix `name`."""
    places = positions(
        "positions", ordered("positions", given), MAX_MOTHER_LENGTH, 4 * MAX_MOTHER_LENGTH
    )
    if len(places) != words.width:
        cause = f"has {len(places)} entries, but {name} has {words.width} columns"
        raise ValueError(about("positions", cause, "; give the mother position of every column"))
    if pair := _unequal_pair(words, places):
        columns = Message("columns ", listed(map(Index, pair), " and "), f" of {name}")
        place = Message(" both at mother position ", Index(places[pair[0]]))
        cause = ", but they are not copies of one bit: they differ in some codeword"
        raise ValueError(about("positions", "puts ", columns, place, cause))
    return places


def stated_layouts(places: Sequence[int]) -> Iterator[Layout]:
    """The positions left out are shortened, or punctured, or shortened where zeros in u do that."""
    size, used = _fitting_size(max(places) + 1), set(places)
    yield (layout := Layout(places, [SHORTENED] * size, repeats=len(used) < len(places)))
    if left_out := tuple(set(range(size)) - used):
        yield layout._replace(padding=[0] * size)
        unforced = unforced_bits(Pattern(size, shortened=left_out))
        if 0 < size - unforced.bit_count() < len(left_out):
            mixed = [0 if unforced >> j & 1 else SHORTENED for j in range(size)]
            yield layout._replace(padding=mixed)


def _fitting_size(width: int) -> int:
    return 1 << (width - 1).bit_length()


def _unequal_pair(words: Packed, places: Sequence[int]) -> tuple[int, int] | None:
    """Two columns that share a position and should not."""
    last_at = dict(zip(places, range(words.width), strict=True))
    if len(last_at) < words.width:
        first_equal = first_equal_columns(*words)
        for column, place in enumerate(places):
            if first_equal[column] != first_equal[last_at[place]]:
                return column, last_at[place]
    return None


def _rate_matched_layouts(width: int) -> Iterator[Layout]:
    if (size := _fitting_size(width)) > MOTHER_LENGTHS[-1]:
        return
    for shorten in (True, False) if width < size else (True,):
        sent = selected_positions(size, width, shorten)
        padding = [SHORTENED if shorten else 0] * size
        yield Layout(sent, padding)
        yield Layout(channel_interleaved(sent), padding)
        if width < size:  # as `polar_code` sends the same pattern
            yield Layout(sorted(sent), padding)


def _repeating_layouts(words: Packed) -> Iterator[Layout]:
    """For each order, the shortest circular buffer whose copies of a bit are equal columns."""
    width, first = words.width, words.column(0)
    for order in (range(width), channel_interleaved(range(width))):
        for size in MOTHER_LENGTHS:
            # The first copy of the first bit rejects most sizes at a glance.
            if size < width and words.column(order.index(size)) == first:
                sent = selected_positions(size, width)
                places = [sent[k] for k in order]
                if not _unequal_pair(words, places):
                    yield Layout(places, [0] * size, repeats=True)
                    break


def _field_layouts(words: Packed, size: int) -> Iterator[Layout]:
    """For a cyclic code, perhaps extended: column k at the k-th power of a primitive element."""
    order = size - 1
    ends: list[tuple[list[int], list[int]]] = [([], [])]
    if words.width == size:
        ends = [([], [0]), ([0], [])]  # the parity bit is last or first, and goes to position 0
    cycle = range(1, size)
    for before, after in ends:
        plain, shifted = (
            echelon(moved_columns(words.data, [*before, *places, *after], size), size)
            for places in (cycle, [*cycle[1:], 1])
        )
        if plain != shifted:
            continue
        powers = field_powers(size)
        # Conjugate elements give layouts that differ by a linear map, so one of each will do.
        for step, *_ in cyclotomic_cosets(order):
            if math.gcd(step, order) == 1:
                places = (powers[step * k % order] for k in range(order))
                yield Layout([*before, *places, *after], [0] * size)
        return
