"""List decoding of users' own LLRs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import _gf2
from .._codes.code import Code
from .._core import SHORTENED
from .._support.arguments import shown
from .receiver import Block, blocks_of, checked_list_size, segment_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from .._gf2 import Bits

_CERTAIN = 1e290  # stands for infinity, so that sums of copies are numbers
_LLRS_AT_ONCE = 1 << 18


def decode(code: Code, llrs: ArrayLike, *, list_size: int = 8) -> Bits:
    """Decode by min-sum successive cancellation list decoding, in double precision.

    The best final path that passes the CRC wins. If none does, the result is the data of the best
    path. With a list for every path, this is maximum-likelihood decoding.

    >>> decode(Code(8, [3, 5, 6, 7]), [-2, -3, 0.5, -2, 3, 1, 2, 4]).tolist()
    [1, 0, 0, 0]

    Args:
        code: The code.
        llrs: One frame of `code.length` LLRs in the order sent, or one frame per row. Positive
            stands for 0, zero for an erasure, and infinity for certainty. NaN is refused.
        list_size: How many paths survive each decision; 1 is SC decoding.

    Returns:
        The message that `code.encode` takes, or one per row.
    """
    blocks, paths = blocks_of(code), checked_list_size(list_size)
    given = _checked_llrs(llrs, code.length)
    frames = np.atleast_2d(given)
    messages = np.empty((len(frames), code.dimension), np.uint8)
    rows = max(_LLRS_AT_ONCE // max(code.mother_length, code.length), 1)
    column = bit = 0
    for block in blocks:
        segment = segment_of(block)
        end = bit + segment.dimension
        for at in range(0, len(frames) if end > bit else 0, rows):
            received = frames[at : at + rows, column : column + len(block.sent)]
            decoded = segment.decode(_mother_llrs(block, received).tobytes(), paths)
            messages[at : at + rows, bit:end] = _gf2.unpack(decoded, segment.dimension)
        column, bit = column + len(block.sent), end
    return messages if given.ndim == 2 else messages[0]


def _checked_llrs(llrs: ArrayLike, length: int) -> NDArray[np.float64]:
    if np.ma.is_masked(llrs):  # type: ignore[no-untyped-call, unused-ignore]
        raise ValueError("llrs has masked entries; for erasures, give llrs.filled(0)")
    try:
        given = np.asarray(llrs)
    except ValueError:
        raise ValueError(f"llrs must have {length} numbers in every row: {shown(llrs)}") from None
    if given.dtype.kind in "bu":
        raise TypeError(
            f"llrs must have signs, which {given.dtype} lacks; for hard decisions, "
            "give 1.0 - 2.0 * bits"
        )
    if given.dtype.kind not in "if":
        raise TypeError(f"llrs must be real numbers, not {shown(llrs)}")
    if given.ndim not in (1, 2) or given.shape[-1] != length:
        hint = "; transpose it" if given.ndim == 2 and len(given) == length else ""
        raise ValueError(
            f"llrs must have one entry for each of the {length} sent bits, for one frame or "
            f"for one per row, but its shape is {given.shape}{hint}"
        )
    if (missing := np.isnan(given)).any():
        place = ", ".join(map(str, np.unravel_index(missing.argmax(), given.shape)))
        raise ValueError(f"llrs[{place}] is NaN; an erased bit has the LLR 0")
    return given


def _mother_llrs(block: Block, received: NDArray[np.float64]) -> NDArray[np.float64]:
    """Copies add, a punctured position has 0, and a shortened one is certain."""
    size, frames = len(block.copies), len(received)
    with np.errstate(over="ignore"):
        values = np.clip(received.astype(np.float64), -_CERTAIN, _CERTAIN)
    places = size * np.arange(frames)[:, None] + np.array(block.sent)
    sums = np.bincount(places.ravel(), values.ravel(), size * frames).reshape(frames, size)
    return np.where(np.array(block.copies) == SHORTENED, np.inf, sums)
