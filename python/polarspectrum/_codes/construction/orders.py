"""Orders of the bits of u, least reliable first."""

from collections.abc import Sequence
from itertools import pairwise

from ..._channel import Channel
from ..._core import MAX_MOTHER_LENGTH
from ..._gf2 import butterflies
from ..._support.arguments import about, choice, indices, ordered, positions, shown
from ..._support.messages import Message, Option
from .design_snr import design_ebn0
from .nr_tables import RELIABILITY

CONSTRUCTIONS = ("5g", "rm", "pw", "ga", "bhattacharyya")
DEFAULT_DESIGN_EBN0_DB = 2.0
_MOST_DB = 100


def reliability_order(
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
        return _given_order(construction, size)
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


def _given_order(construction: object, size: int) -> list[int]:
    """Like the 5G sequence, an order for a longer code also serves shorter ones."""
    construction = ordered("construction", construction)
    given = positions("construction", construction, MAX_MOTHER_LENGTH + 1, MAX_MOTHER_LENGTH)
    if len(given) < size:
        raise ValueError(
            f"construction orders {len(given)} indices, but the mother length is {size}; "
            "give every index, least reliable first"
        )
    return [i for i in indices("construction", given, len(given)) if i < size]


def order_steps(size: int) -> list[tuple[int, int]]:
    """Each step up the partial order: what it adds to an index, and a mask of those that take it.

    On every channel, an index gets more reliable when a 0 bit becomes 1, or a 1 bit moves up.
    """
    stages = butterflies(size)
    return [*stages, *((bit, above & ~here) for (bit, here), (_, above) in pairwise(stages))]
