"""From a file's way of counting to ours, and the signs that it was the wrong one."""

from .._codes.construction.orders import fits_far_better
from .._core import MAX_MOTHER_LENGTH
from .._support.messages import Message, Option, Without
from .input.source import Source
from .partial_order import distance_to_standard, reversed_bits, set_violations


def switch(keyword: str, is_on: bool) -> Message:
    """The advice to pass it, or to leave it out."""
    return Message("pass ", Option(keyword, True)) if is_on else Message(Without(keyword))


ONE_BASED = switch("one_based", True)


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
            hint = (
                Message("; if it counts from 0, ", switch("one_based", False))
                if number == 0
                else ""
            )
            raise ValueError(Message(f"index {number} is outside {first} to {last}", hint))
    indices = [number - first for number in numbers]
    if not bit_reversed:
        return indices
    if size is None or size & (size - 1):
        needed = Message(Option("mother_length"), f" that is a power of two, not {size}")
        raise ValueError(Message(Option("bit_reversed", True), " needs a ", needed))
    return reversed_bits(indices, size)


def doubt_convention(
    indices: list[int], size: int, kind: str | None, source: Source, has_dynamic_frozen: bool
) -> None:
    """A hint, if an information or frozen set fits the partial order in another reading only."""
    frozen = None if kind is None else kind == "frozen_set"
    if not (own := set_violations(indices, size, frozen=frozen)):
        return
    hints: dict[Message, int] = {}

    def weigh_reversed(reading: list[int], *hint: str) -> None:
        mirror = reversed_bits(reading, size)
        sides = (False, True) if frozen is None else (frozen,)
        # The sets of BCH subcodes fit the partial order better when they are reversed.
        if not has_dynamic_frozen and any(_is_reversed(reading, mirror, size, s) for s in sides):
            way = Message(*hint, switch("bit_reversed", not source.bit_reversed))
            hints[way] = set_violations(mirror, size, frozen=frozen)

    weigh_reversed(indices, "with its index bits reversed: ")
    written = reversed_bits(indices, size) if source.bit_reversed else indices
    from_one = not source.one_based
    if (0 if from_one else size - 1) not in written:
        shifted = [index + (-1 if from_one else 1) for index in written]
        reading = reversed_bits(shifted, size) if source.bit_reversed else shifted
        hint = Message(f"counted from {int(from_one)}: ", switch("one_based", from_one))
        hints[hint] = set_violations(reading, size, frozen=frozen)
        if from_one:
            weigh_reversed(reading, hint, " and ")
    if kind is not None:
        # Read backwards, a set that fits the order looks just like one of the other kind.
        other = "as an information set (" if frozen else "as a frozen set ("
        option = Option("info_set" if frozen else "frozen_set", "FILE")
        backwards = "), or backwards, from the last index down; these are two different codes"
        hints[Message(other, option, backwards)] = min(
            set_violations(reading, size, frozen=not frozen)
            for reading in (indices, reversed_bits(indices, size))
        )
    best = min(hints, key=hints.__getitem__, default=None)
    if best is not None and fits_far_better(hints[best], own):
        said = f"the set breaks the polar partial order {own} times as read, but fits it "
        source.doubt(said, best)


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
