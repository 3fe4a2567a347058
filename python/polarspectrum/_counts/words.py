"""The light words themselves, and the rows of the polar transform that they come from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, overload

from .. import _gf2
from .._codes.code import Code, Structure, structure_of
from .._core import counts_by_first_bit, picked_columns
from .._run.machine import usable_cores
from .._run.options import Options, check_threads
from .._support.arguments import amount, check_w_end, choice, shown
from .._support.messages import Argument, Message
from .reach import refuse_if_hopeless
from .segments import METHODS, Segments
from .word_stream import packed_words

if TYPE_CHECKING:
    from .._gf2 import Bits


@overload
def codewords(
    code: Code,
    w_end: int,
    *,
    batch_size: int | None = ...,
    messages: Literal[False] = ...,
    method: str = ...,
    time_limit: float | None = ...,
    progress: bool | None = ...,
) -> Iterator[Bits]: ...
@overload
def codewords(
    code: Code,
    w_end: int,
    *,
    batch_size: int | None = ...,
    messages: Literal[True],
    method: str = ...,
    time_limit: float | None = ...,
    progress: bool | None = ...,
) -> Iterator[tuple[Bits, Bits]]: ...
def codewords(
    code: Code,
    w_end: int,
    *,
    batch_size: int | None = None,
    messages: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Iterator[Bits] | Iterator[tuple[Bits, Bits]]:
    """Iterate over the nonzero sent words of weight up to `w_end`, each once, in constant memory.

    Words are arrays of `code.length` zeros and ones. They are not in order of weight.

    >>> sorted(word.tolist() for word in codewords(Code(4, [2, 3]), 2))
    [[0, 1, 0, 1], [1, 0, 1, 0]]

    Args:
        code: The code.
        w_end: The largest weight.
        batch_size: Give matrices of this many words, one per row, which is much faster. The last
            may have fewer.
        messages: Give pairs `(word, message)`, where `code.encode(message)` is `word`.
        method: "auto", "tree" or "sets", as in `spectrum`. The order of the words depends on it.
        time_limit: Seconds, from this call, after which to stop. Light words then come first,
            unless there is clearly time for all.
        progress: Whether a long run shows a bar. By default only in a terminal or a notebook.

    Raises:
        TimeoutError: While iterating, after the last word that was found within `time_limit`. It
            names the weight up to which every word has been given.
    """
    structure = structure_of(code)
    w_end = check_w_end(w_end, code.length)
    if not isinstance(messages, bool):
        raise TypeError(
            Message(Argument("messages"), f" must be True or False, not {shown(messages)}")
        )
    if batch_size is not None:
        batch_size = amount("batch_size", batch_size)
    method = choice("method", method, METHODS)
    options = Options(time_limit=time_limit, progress=progress)
    # The first message costs an elimination.
    prepare = (lambda: structure.encoder.messages(b"")) if messages else tuple
    packed = packed_words(structure.form, w_end, method, options, prepare)
    if batch_size is not None:
        packed = _in_batches(packed, batch_size * _gf2.row_bytes(code.mother_length))
    # Single words are copies, since a row that the caller keeps would keep its whole batch alive.
    if messages:
        pairs = (
            (_sent_words(structure, batch), structure.encoder.messages(batch)) for batch in packed
        )
        if batch_size is not None:
            return pairs
        return ((x.copy(), m.copy()) for pair in pairs for x, m in zip(*pair, strict=True))
    batches = (_sent_words(structure, batch) for batch in packed)
    return (word.copy() for words in batches for word in words) if batch_size is None else batches


def spectrum_by_row(
    code: Code, w_end: int, *, threads: int | None = None
) -> dict[int, dict[int, int]]:
    """Split the counts of the nonzero words by the first nonzero bit of u.

    Freezing bit i removes the words of row i, so the rows with the most light words are the
    ones to replace.

    >>> spectrum_by_row(Code(8, [3, 5, 6, 7]), 4)
    {3: {4: 8}, 5: {4: 4}, 6: {4: 2}}

    Args:
        code: The code.
        w_end: The largest weight.
        threads: How many threads to keep busy. By default all cores that this process may use.

    Returns:
        Row to weight to count, both in ascending order, without the zero counts.

    Raises:
        OutOfReachError: The count would take more than a year.
    """
    form = structure_of(code).form
    w_end = check_w_end(w_end, code.length)
    threads = check_threads(threads, on_this_machine=True) or usable_cores()
    segments = Segments([form])
    cores = min(threads, usable_cores())
    refuse_if_hopeless(segments, w_end, segments.begin(w_end), cores, None, takes_time_limit=False)
    rows = counts_by_first_bit(form, w_end, threads)
    return {row: dict(sorted(counts.items())) for row, counts in sorted(rows.items()) if counts}


def _in_batches(pieces: Iterator[bytes], size: int) -> Iterator[bytes]:
    """The same bytes, `size` at a time. What is left when the time runs out is given too."""
    waiting = bytearray()
    try:
        for piece in pieces:
            waiting += piece
            while len(waiting) >= size:
                yield bytes(memoryview(waiting)[:size])
                del waiting[:size]
    except TimeoutError:
        if waiting:
            yield bytes(waiting)
        raise
    if waiting:
        yield bytes(waiting)


def _sent_words(structure: Structure, batch: bytes) -> Bits:
    import numpy as np

    bits = picked_columns(batch, structure.form.mother_length, structure.sent)
    return np.frombuffer(bits, np.uint8).reshape(-1, len(structure.sent))
