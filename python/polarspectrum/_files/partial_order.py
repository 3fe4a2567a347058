"""The polar partial order, as evidence of the convention that a file was written in.

On every channel, an index gets more reliable when a 0 bit becomes 1, or a 1 bit moves up a place.
"""

from collections.abc import Collection, Iterable

from .._codes.construction.nr_tables import RELIABILITY
from .._codes.construction.orders import construction_order, order_steps
from .._core import bit_reversal


def reversed_bits(indices: Iterable[int], mother_length: int) -> list[int]:
    order = bit_reversal(mother_length)
    return [order[index] for index in indices]


def set_violations(indices: Collection[int], mother_length: int, *, frozen: bool | None) -> int:
    """How often an information bit is one step below a frozen one. None takes the better kind."""
    if frozen is None:
        return min(set_violations(indices, mother_length, frozen=each) for each in (False, True))
    members = sum(1 << index for index in set(indices))
    info = ~members if frozen else members
    return sum(
        ((info & sources) << step & ~info).bit_count()
        for step, sources in order_steps(mother_length)
    )


def distance_to_standard(indices: Collection[int], mother_length: int, *, frozen: bool) -> int:
    """The fewest swaps that give the set of a usual construction."""
    copies, count = [1] * mother_length, len(indices)
    dimension = max(mother_length - count if frozen else count, 1)
    names = ["pw", "rm", "ga", "bhattacharyya"] + ["5g"] * (mother_length <= len(RELIABILITY))
    orders = (construction_order(name, copies, mother_length, dimension, None) for name in names)
    return min(
        len(set(indices).difference(order[:count] if frozen else order[mother_length - count :]))
        for order in orders
    )
