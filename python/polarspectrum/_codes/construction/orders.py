"""Orders of the bits of u, least reliable first."""

from collections.abc import Sequence
from itertools import pairwise

from ..._channel import Channel
from ..._core import MAX_MOTHER_LENGTH
from ..._gf2 import butterflies
from ..._support.arguments import about, choice, indices, ordered, positions, shown
from ..._support.messages import Index, Message, Option
from .design_snr import design_ebn0
from .nr_tables import RELIABILITY

CONSTRUCTIONS = ("5g", "rm", "pw", "ga", "bhattacharyya")
DEFAULT_DESIGN_EBN0_DB = 2.0
_MOST_DB = 100


def construction_order(
    construction: object,
    copies: Sequence[int],
    length: int,
    dimension: int,
    design_ebn0_db: object,
    design_esn0_db: object = None,
) -> Sequence[int]:
    size = len(copies)
    name = None
    if isinstance(construction, str):
        name = choice("construction", construction, CONSTRUCTIONS)
    if name in ("ga", "bhattacharyya"):
        level = design_ebn0(length, dimension, design_ebn0_db, design_esn0_db, "design_", _MOST_DB)
        level = DEFAULT_DESIGN_EBN0_DB if level is None else level
        return _channel_order(name, copies, Channel(length, dimension, level))
    for keyword, value in (("design_ebn0_db", design_ebn0_db), ("design_esn0_db", design_esn0_db)):
        if value is not None:
            cause = f" has no effect on construction {shown(construction)}"
            advice = "; only 'ga' and 'bhattacharyya' use it"
            raise ValueError(Message(Option(keyword, shown(value)), cause, advice))
    if name is None:
        return _given_order("construction", construction, size)
    if name == "5g":
        return nr_order(size)
    if name == "pw":
        return _weight_order(size)
    ties = nr_order(size) if size <= len(RELIABILITY) else _weight_order(size)
    return sorted(ties, key=int.bit_count)


def nr_order(size: int) -> list[int]:
    if size > len(RELIABILITY):
        limit = f"the '5g' construction ends at mother length {len(RELIABILITY)}"
        advice = about("construction", "'pw', its nearest relative, or 'ga'")
        raise ValueError(Message(limit, f", and this code needs {size}; pick ", advice))
    return [i for i in RELIABILITY if i < size]


def _weight_order(size: int) -> list[int]:
    """By polarization weight: bit k of the index counts 2^(k/4)."""
    weights = [0.0]
    for k in range(size.bit_length() - 1):
        weights += [weight + 2 ** (k / 4) for weight in weights]
    return sorted(range(size), key=weights.__getitem__)


def _channel_order(name: str, copies: Sequence[int], channel: Channel) -> list[int]:
    from . import reliability  # imports NumPy

    measure = reliability.mean_llrs if name == "ga" else reliability.bhattacharyya_exponents
    values = measure(copies, channel).tolist()
    # The sort is stable, so bits too bad to tell apart stay in order of polarization weight.
    return sorted(_weight_order(len(copies)), key=values.__getitem__)


def _given_order(name: str, order: object, size: int, is_whole: bool = False) -> list[int]:
    """Like the 5G sequence, an order for a longer code also serves shorter ones."""
    given = positions(name, ordered(name, order), MAX_MOTHER_LENGTH + 1, MAX_MOTHER_LENGTH)
    if len(given) < size or (is_whole and len(given).bit_count() != 1):
        cause = f"but the mother length is {size}" if len(given) < size else "not a power of two"
        advice = "; give every index, least reliable first"
        raise ValueError(about(name, f"orders {len(given)} indices, ", cause, advice))
    return [i for i in indices(name, given, len(given)) if i < size]


def checked_sequence(sequence: object, size: int) -> list[int]:
    """An order in place of the standard's sequence, cut to this mother length."""
    if isinstance(sequence, str):
        advice = "; reliability_order gives that of a construction, and read_reliability a file's"
        raise TypeError(about("sequence", f"must be a list, not str {shown(sequence)}", advice))
    order = _given_order("sequence", sequence, size, is_whole=True)
    if fits_far_better(order_violations(order[::-1]), order_violations(order)):
        ends = Message("runs from ", Index(order[0]), " to ", Index(order[-1]))
        cause = f" at mother length {size}, against the polar partial order"
        raise ValueError(about("sequence", ends, cause, "; give it least reliable first"))
    return order


def share_of_nr_order(order: Sequence[int]) -> float:
    """Of the neighbours in 5G's sequence, the share that are neighbours here: 1 only for itself."""
    if not 1 < len(order) <= len(RELIABILITY):
        return 0
    return len({*pairwise(order)}.intersection(pairwise(nr_order(len(order))))) / (len(order) - 1)


def order_steps(size: int) -> list[tuple[int, int]]:
    """Each step up the partial order: what it adds to an index, and a mask of those that take it.

    On every channel, an index gets more reliable when a 0 bit becomes 1, or a 1 bit moves up.
    """
    stages = butterflies(size)
    return [*stages, *((bit, above & ~here) for (bit, here), (_, above) in pairwise(stages))]


def order_violations(order: Sequence[int]) -> int:
    """How often an index comes after one that is a step more reliable."""
    rank = inverse(order)
    return sum(
        rank[index] > rank[index + step]
        for step, sources in order_steps(len(order))
        for index, bit in enumerate(f"{sources:b}"[::-1])
        if bit == "1"
    )


def inverse(order: Sequence[int]) -> list[int]:
    return sorted(range(len(order)), key=order.__getitem__)


def fits_far_better(other: int, own: int) -> bool:
    """Whether one count of violations is evidence against another. Patterns cause a few."""
    # A short 5G set can itself break the order twice, and only a few times more when reversed.
    return (own > 0 and 8 * other <= own) or (other <= 2 and 2 * other < own)
