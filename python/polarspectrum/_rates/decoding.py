"""List decoding of users' own LLRs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

import numpy as np

from .. import _gf2
from .._codes.code import Code, rnti_offset
from .._core import MAX_THREADS
from .._run.machine import usable_cores, usable_memory
from .._run.options import check_threads
from .._support.arguments import shown
from .decoder import Decoder, checked_decoder
from .final_lists import Paths, joined_lists, joined_winners
from .receiver import Segment, list_bytes, list_memory, prepared, segments_for

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from .._gf2 import Bits

_LLR_BYTES = 8
# Bounds the copies of a large batch. So many LLRs are 40 ms of work or more, enough for threads.
_BYTES_AT_ONCE = 1 << 25


@overload
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    crc_paths: int | None = None,
    validity: Literal[False] = False,
    final_list: Literal[False] = False,
    rnti: int | None = None,
    threads: int | None = None,
) -> Bits: ...
@overload
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    crc_paths: int | None = None,
    validity: Literal[True],
    final_list: Literal[False] = False,
    rnti: int | None = None,
    threads: int | None = None,
) -> tuple[Bits, NDArray[np.bool_]]: ...
@overload
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    crc_paths: int | None = None,
    validity: bool = False,
    final_list: Literal[True],
    rnti: int | None = None,
    threads: int | None = None,
) -> tuple[Bits, NDArray[np.float64], NDArray[np.bool_]]: ...
def decode(
    code: Code,
    llrs: ArrayLike,
    *,
    list_size: int = 8,
    crc_paths: int | None = None,
    validity: bool = False,
    final_list: bool = False,
    rnti: int | None = None,
    threads: int | None = None,
) -> Bits | tuple[Bits, NDArray[np.bool_]] | tuple[Bits, NDArray[np.float64], NDArray[np.bool_]]:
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
        crc_paths: Only so many of the best final paths are tested against the CRC, which lowers
            the rate of false alarms. By default all are. So is a path that ties with the last of
            them. One that is not tested does not pass.
        validity: Return a pair, whose second part says for each frame whether it passed the CRC.
            With no CRC, as for any code from a matrix, every frame is valid.
        final_list: Return the whole final list of each frame, best path first, as a triple:
            the messages, the path metrics, and whether each path passed the CRC. A metric is the
            sum of |LLR| over the positions where the path goes against the sign. A list has
            `list_size` paths, or all that the code has. For two segments it has the best pairs.
        rnti: For DCI, decode the standard's words for this RNTI, as `code.encode` makes them.
            Without it, such words fail the CRC, which then cannot help to pick the path.
        threads: At most so many share the frames; by default all usable cores. A small batch
            takes one. The result does not depend on it.

    Returns:
        The message that `code.encode` takes, or one per row. With `final_list` each array has
        one more axis, for the paths, after that of the frames.
    """
    decoder = checked_decoder(list_size, crc_paths)
    segments = segments_for(code, decoder)
    threads = check_threads(threads, on_this_machine=True)
    given = _checked_llrs(llrs, code.length)
    frames = np.atleast_2d(given)
    signs = None if rnti is None else 1.0 - 2.0 * rnti_offset(code, rnti)
    parts, column = [], 0
    for segment in segments:
        sent = slice(column, column + len(segment.sent))
        own_signs = None if signs is None else signs[sent]
        count = _threads_for(segment, decoder, len(frames), threads)
        parts.append(_paths(segment, decoder, frames[:, sent], own_signs, bool(final_list), count))
        column = sent.stop
    messages, metrics, is_valid = parts[0]
    if len(parts) == 2:
        joined = joined_lists(parts[0], parts[1], decoder) if final_list else joined_winners(*parts)
        messages, metrics, is_valid = joined
    rows = 0 if given.ndim == 1 else slice(None)
    if final_list:
        return messages[rows], metrics[rows], is_valid[rows]
    return (messages[rows, 0], is_valid[rows, 0]) if validity else messages[rows, 0]


def _threads_for(segment: Segment, decoder: Decoder, frames: int, threads: int | None) -> int:
    """Each has a list of its own. By default those take no more than half of the memory."""
    if frames < 2:
        return 1
    if threads is None:
        paths = prepared(segment).final_paths(decoder.list_size)
        room = usable_memory() / 2 / list_bytes(segment, paths, _LLR_BYTES)
        threads = int(max(min(usable_cores(), MAX_THREADS, room), 1))
    return min(threads, frames)


def _paths(
    segment: Segment,
    decoder: Decoder,
    frames: NDArray[np.float64],
    signs: NDArray[np.float64] | None,
    final_list: bool,
    threads: int,
) -> Paths:
    """The final lists of one segment, or lists of just the path that wins."""
    core = prepared(segment)
    bits, paths = core.dimension, core.final_paths(decoder.list_size) if final_list else 1
    shape = len(frames), paths
    found = Paths(np.empty((*shape, bits), np.uint8), np.empty(shape), np.empty(shape, bool))
    frame_bytes = _LLR_BYTES * len(segment.sent) + paths * (bits + 16)
    rows = max(_BYTES_AT_ONCE // frame_bytes, threads)
    for at in range(0, len(frames), rows):
        some = slice(at, at + rows)
        with np.errstate(over="ignore"):  # a long double may become infinite
            llrs = np.ascontiguousarray(frames[some], np.float64)
        if signs is not None:
            llrs = llrs * signs
        with list_memory(segment, decoder, _LLR_BYTES, threads):
            packed, metrics = core.decode(
                llrs.data.cast("B"),
                segment.sent,
                decoder.list_size,
                crc_paths=decoder.tested_paths,
                final_list=final_list,
                threads=threads,
            )
        unpacked = _gf2.unpack(packed, bits + 1).reshape(-1, paths, bits + 1)
        found.messages[some], found.is_valid[some] = unpacked[..., :-1], unpacked[..., -1]
        found.metrics[some] = np.frombuffer(metrics).reshape(-1, paths)
    return found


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
