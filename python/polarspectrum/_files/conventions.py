"""From a file's way of counting to ours, and the signs that it was the wrong one."""

from collections.abc import Mapping

from .._codes.recipes.pretransform import WrittenEquations
from .._core import MAX_MOTHER_LENGTH
from .._support.arguments import integer
from .._support.messages import Message, Option, Without
from .partial_order import distance_to_standard, fits_far_better, reversed_bits, set_violations

ONE_BASED = Message("pass ", Option("one_based", True))
ZERO_BASED = Message(Without("one_based"))


def other_bit_order(bit_reversed: bool) -> Message:
    passed = Message("pass ", Option("bit_reversed", True))
    return Message(Without("bit_reversed")) if bit_reversed else passed


def check_mother_length(mother_length: object) -> int:
    return integer("mother_length", mother_length, 1, MAX_MOTHER_LENGTH)


def from_file(
    numbers: list[int], size: int | None, one_based: bool, bit_reversed: bool
) -> list[int]:
    """Indices from 0 without bit reversal, each checked against the mother length `size`."""
    first, last = int(one_based), (size or MAX_MOTHER_LENGTH) - 1 + int(one_based)
    if not one_based and size and max(numbers, default=0) == size:
        said = f"index {size} is outside 0 to {last}; if the file counts from 1, "
        header = ", and if it starts with a header, put # before that" if numbers[0] == size else ""
        raise ValueError(Message(said, ONE_BASED, header))
    for number in numbers:
        if not first <= number <= last:
            hint = Message("; if it counts from 0, ", ZERO_BASED) if number == 0 else ""
            raise ValueError(Message(f"index {number} is outside {first} to {last}", hint))
    indices = [number - first for number in numbers]
    if not bit_reversed:
        return indices
    if size is None or size & (size - 1):
        needed = Message(Option("mother_length"), f" that is a power of two, not {size}")
        raise ValueError(Message(Option("bit_reversed", True), " needs a ", needed))
    return reversed_bits(indices, size)


def equations_from_file(
    sums: Mapping[int, list[int]], size: int | None, one_based: bool, bit_reversed: bool
) -> dict[int, list[int]]:
    targets = from_file(list(sums), size, one_based, bit_reversed)
    terms = (from_file(each, size, one_based, bit_reversed) for each in sums.values())
    return WrittenEquations(zip(targets, terms, strict=True))


def convention_doubts(
    indices: list[int],
    size: int,
    kind: str | None,
    one_based: bool,
    bit_reversed: bool,
    has_dynamic_frozen: bool,
) -> list[str]:
    """A hint, if an information or frozen set fits the partial order in another reading only."""
    sides = {"info_set": [False], "frozen_set": [True], None: [False, True]}[kind]

    def violations(reading: list[int], sides: list[bool] = sides) -> int:
        return min(set_violations(reading, size, frozen=frozen) for frozen in sides)

    own = violations(indices)
    if not own:
        return []
    reverse = other_bit_order(bit_reversed)
    written = reversed_bits(indices, size) if bit_reversed else indices

    def if_reversed(hint: str, reading: list[int], mirror: list[int]) -> dict[str, int]:
        # The sets of BCH subcodes fit the partial order better when they are reversed.
        strong = not has_dynamic_frozen and any(
            _is_reversed(reading, mirror, size, side) for side in sides
        )
        return {hint: violations(mirror)} if strong else {}

    hints = if_reversed(
        Message("with its index bits reversed: ", reverse), indices, reversed_bits(indices, size)
    )
    if not one_based and 0 not in written:
        shifted = [index - 1 for index in written]
        readings = [shifted, reversed_bits(shifted, size)]
        hint = Message("counted from 1: ", ONE_BASED)
        hints[hint] = violations(readings[bit_reversed])
        hints |= if_reversed(
            Message(hint, " and ", reverse), readings[bit_reversed], readings[not bit_reversed]
        )
    if one_based and size - 1 not in written:
        shifted = [index + 1 for index in written]
        reading = reversed_bits(shifted, size) if bit_reversed else shifted
        hints[Message("counted from 0: ", ZERO_BASED)] = violations(reading)
    if kind is not None:
        # Read backwards, a set that fits the order looks just like one of the other kind.
        other = "as a frozen set (" if kind == "info_set" else "as an information set ("
        option = Option("frozen_set" if kind == "info_set" else "info_set", "FILE")
        backwards = "), or backwards, from the last index down; these are two different codes"
        hints[Message(other, option, backwards)] = min(
            violations(reading, [not sides[0]])
            for reading in (indices, reversed_bits(indices, size))
        )
    best = min(hints, key=hints.__getitem__, default=None)
    if best is None or not fits_far_better(hints[best], own):
        return []
    return [
        Message(f"the set breaks the polar partial order {own} times as read, but fits it ", best)
    ]


def _is_reversed(reading: list[int], mirror: list[int], size: int, frozen: bool) -> bool:
    """Strong evidence: the mirror image mends very many flaws, or is all but a standard set.

    A few flaws less is also true of subcodes, and of sets made for bit-reversal puncturing.
    """
    broken = set_violations(reading, size, frozen=frozen)
    if broken < 3:
        return False
    if broken >= 12 + size // 16 and not set_violations(mirror, size, frozen=frozen):
        return True
    own, other = (distance_to_standard(each, size, frozen=frozen) for each in (reading, mirror))
    return 8 * other <= own and 20 * other <= min(len(reading), size - len(reading))
