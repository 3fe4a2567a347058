"""The light words themselves, and the rows of the polar transform that they come from."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any, Literal, overload

from .. import _gf2
from .._codes.code import Code, Structure, structure_of
from .._core import WordStream, counts_by_first_bit, picked_columns
from .._run.bar import Clock
from .._run.errors import OutOfReachError
from .._run.machine import usable_cores
from .._run.options import Options
from .._run.termination import result_on_interrupt
from .._support.arguments import about, amount, check_w_end, shown
from .reach import refusal_if_hopeless
from .segments import Segments
from .subcode import subcode_form
from .word_stream import packed_words

if TYPE_CHECKING:
    from .._gf2 import Bits


@overload
def codewords(
    code: Code,
    w_end: int,
    *,
    outside: Code | None = ...,
    batch_size: int | None = ...,
    messages: Literal[False] = ...,
    method: str = ...,
    time_limit: float | None = ...,
    progress: bool | None = ...,
    memory_limit: int | None = ...,
) -> Iterator[Bits]: ...
@overload
def codewords(
    code: Code,
    w_end: int,
    *,
    outside: Code | None = ...,
    batch_size: int | None = ...,
    messages: Literal[True],
    method: str = ...,
    time_limit: float | None = ...,
    progress: bool | None = ...,
    memory_limit: int | None = ...,
) -> Iterator[tuple[Bits, Bits]]: ...
def codewords(
    code: Code,
    w_end: int,
    *,
    outside: Code | None = None,
    batch_size: int | None = None,
    messages: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    progress: bool | None = None,
    memory_limit: int | None = None,
) -> Iterator[Bits] | Iterator[tuple[Bits, Bits]]:
    """Iterate over the nonzero sent words of weight up to `w_end`, each once, in constant memory.

    Words are arrays of `code.length` zeros and ones. They are not in order of weight.

    >>> sorted(word.tolist() for word in codewords(Code(4, [2, 3]), 2))
    [[0, 1, 0, 1], [1, 0, 1, 0]]

    Args:
        code: The code.
        w_end: The largest weight.
        outside: A subcode whose words are left out, as in `spectrum`.
        batch_size: Give matrices of this many words, one per row, which is much faster. The last
            may have fewer.
        messages: Give pairs `(word, message)`, where `code.encode(message)` is `word`.
        method: As in `spectrum`, but not "list". The order of the words depends on it.
        time_limit: Seconds, from this call, after which to stop. Light words then come first,
            unless there is clearly time for all.
        progress: Whether a long run shows a bar. By default only in a terminal or a notebook.
        memory_limit: The bytes for the tables of information sets.

    Raises:
        TimeoutError: While iterating, after the last word that was found within `time_limit`. It
            names the weight up to which every word has been given.
        KeyboardInterrupt: After Ctrl-C. Its `result` is None: the work so far is the words given.
    """
    structure = structure_of(code)
    w_end = check_w_end(w_end, code.length)
    if not isinstance(messages, bool):
        raise TypeError(about("messages", f"must be True or False, not {shown(messages)}"))
    if batch_size is not None:
        batch_size = amount("batch_size", batch_size)
    segments = Segments([structure.form], method, memory_limit, subcode_form(structure, outside))
    options = Options(time_limit=time_limit, progress=progress)
    w_end = 0 if segments.is_empty else w_end

    def open_stream(w_end: int, above: int) -> WordStream:
        form, limit = structure.form, segments.memory_limit
        return WordStream(form, w_end, segments.method, above, limit, outside=segments.outside)

    # The first message costs an elimination.
    prepare = (lambda: structure.encoder.messages(b"")) if messages else tuple
    packed = packed_words(structure.form, w_end, open_stream, options, prepare)
    return _unpacked(structure, packed, batch_size, messages)


def _unpacked(
    structure: Structure, packed: Iterator[bytes], batch_size: int | None, messages: bool
) -> Iterator[Any]:
    import numpy as np

    size, sent = structure.form.mother_length, structure.sent
    if batch_size is not None:
        packed = _in_batches(packed, batch_size * _gf2.row_bytes(size))
    with result_on_interrupt(lambda: None):
        for batch in packed:
            bits = picked_columns(batch, size, sent)
            words = np.frombuffer(bits, np.uint8).reshape(-1, len(sent))
            if batch_size is not None:
                yield (words, structure.encoder.messages(batch)) if messages else words
            # Single words are copies, since a row that the caller keeps would keep its batch alive.
            elif messages:
                pairs = zip(words, structure.encoder.messages(batch), strict=True)
                yield from ((word.copy(), message.copy()) for word, message in pairs)
            else:
                yield from map(np.ndarray.copy, words)


@result_on_interrupt(lambda: None)
def spectrum_by_row(
    code: Code,
    w_end: int,
    *,
    threads: int | None = None,
    method: str = "auto",
    progress: bool | None = None,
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
        method: "auto", "tree" or "sets", as in `spectrum`.
        progress: Whether a long run shows the time. By default only in a terminal or a notebook.

    Returns:
        Row to weight to count, both in ascending order, without the zero counts.

    Raises:
        OutOfReachError: The count would take more than a year.
    """
    form = structure_of(code).form
    w_end = check_w_end(w_end, code.length)
    options = Options(threads, progress=progress)
    threads = options.threads or usable_cores()
    segments = Segments([form], method)
    if (step := segments.begin(w_end)).unfinished() and (
        refusal := refusal_if_hopeless(segments, w_end, step, min(threads, usable_cores()))
    ):
        raise OutOfReachError(refusal)
    with closing(Clock(options, "counting by row")):
        return counts_by_first_bit(form, w_end, threads, segments.method)


def _in_batches(pieces: Iterator[bytes], size: int) -> Iterator[bytes]:
    """The same bytes, `size` at a time. What is left when the run is stopped is given too."""
    waiting = bytearray()
    try:
        for piece in pieces:
            waiting += piece
            while len(waiting) >= size:
                batch = bytes(memoryview(waiting)[:size])
                del waiting[:size]  # first, or Ctrl-C just after the yield would give it twice
                yield batch
    except (TimeoutError, KeyboardInterrupt):
        if waiting:
            yield bytes(waiting)
        raise
    if waiting:
        yield bytes(waiting)
