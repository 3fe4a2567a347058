"""List decoding of users' own LLRs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

import numpy as np

from .. import _gf2
from .._codes.code import Code, rnti_offset
from .._core import SHORTENED
from .._support.arguments import shown
from .decoder import checked_decoder
from .receiver import Segment, list_memory, prepared, segments_for

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from .._gf2 import Bits

_CERTAIN = 1e290  # stands for infinity, so that sums of copies are numbers
_LLRS_AT_ONCE = 1 << 18


@overload
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    validity: Literal[False] = False,
    rnti: int | None = None,
) -> Bits: ...
@overload
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    validity: Literal[True],
    rnti: int | None = None,
) -> tuple[Bits, NDArray[np.bool_]]: ...
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    validity: bool = False,
    rnti: int | None = None,
) -> Bits | tuple[Bits, NDArray[np.bool_]]:
    """Decode by min-sum successive cancellation list decoding, in double precision.

    The best final path that passes the CRC wins. If none does, the result is the data of the best
    path. With a list for every path, this is maximum-likelihood decoding.

    >>> decode(Code(8, [3, 5, 6, 7]), [-2, -3, 0.5, -2, 3, 1, 2, 4]).tolist()
    [1, 0, 0, 0]

    Args:
        code: The code.
        llrs: One frame of `code.length` LLRs in the order sent, or one frame per row. Positive
            stands for 0, zero for an erasure, and infinity for certainty. NaN is refused.
            AFF3CT's have this sign, but **Sionna's are positive for 1**, so negate them.
        list_size: How many paths survive each decision; 1 is SC decoding.
        validity: Return a pair, whose second part says for each frame whether it passed the CRC.
            With no CRC, as for any code from a matrix, every frame is valid.
        rnti: For DCI, decode the standard's words for this RNTI, as `code.encode` makes them.
            Without it, such words fail the CRC, which then cannot help to pick the path.

    Returns:
        The message that `code.encode` takes, or one per row.
    """
    decoder = checked_decoder(list_size)
    segments = segments_for(code, decoder)
    given = _checked_llrs(llrs, code.length)
    frames = np.atleast_2d(given)
    signs = np.ones(code.length) if rnti is None else 1.0 - 2.0 * rnti_offset(code, rnti)
    messages = np.empty((len(frames), code.dimension), np.uint8)
    is_valid = np.ones(len(frames), bool)
    rows = max(_LLRS_AT_ONCE // max(code.mother_length, code.length), 1)
    column = bit = 0
    for segment in segments:
        core = prepared(segment)
        end, sent = bit + core.dimension, slice(column, column + len(segment.sent))
        for at in range(0, len(frames), rows):
            received = frames[at : at + rows, sent] * signs[sent]
            mother = _mother_llrs(segment, received).tobytes()
            with list_memory(segment, decoder, 8):
                decoded = core.decode(mother, decoder.list_size)
            bits = _gf2.unpack(decoded, core.dimension + 1)
            messages[at : at + rows, bit:end] = bits[:, :-1]
            is_valid[at : at + rows] &= bits[:, -1] == 1
        column, bit = sent.stop, end
    if given.ndim == 1:
        messages, is_valid = messages[0], is_valid[0]
    return (messages, is_valid) if validity else messages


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


def _mother_llrs(segment: Segment, received: NDArray[np.float64]) -> NDArray[np.float64]:
    """Copies add, a punctured position has 0, and a shortened one is certain."""
    size, frames = len(segment.copies), len(received)
    with np.errstate(over="ignore"):
        values = np.clip(received.astype(np.float64), -_CERTAIN, _CERTAIN)
    places = size * np.arange(frames)[:, None] + np.array(segment.sent, int)
    sums = np.bincount(places.ravel(), values.ravel(), size * frames).reshape(frames, size)
    return np.where(np.array(segment.copies) == SHORTENED, np.inf, sums)
