"""A code as a list decoder takes it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

from .. import _core, _gf2
from .._codes.code import Code, structure_of
from .._support.arguments import about
from .._support.messages import Message
from .decoder import Decoder


class Segment(NamedTuple):
    """A piece of a code that is decoded by itself. Only 5G's longest codes have two."""

    message_rows: bytes
    crc_rows: bytes
    copies: tuple[int, ...]
    is_matrix: bool  # so its rows say nothing of the punctured positions
    sent: tuple[int, ...]  # the mother position of each bit; they follow the last segment's


def segments_for(code: Code, decoder: Decoder) -> list[Segment]:
    """Refuses too long a list, as the core does, but before any work and naming the argument."""
    structure, segments = structure_of(code), []
    recipes = structure.recipe.segments or [structure.recipe]
    for each, form in zip(recipes, structure.segments, strict=True):
        size, paths = form.mother_length, decoder.list_size
        searched = form.dimension + len(each.crc_rows) // _gf2.row_bytes(size)
        if min(paths, 1 << searched) > (most := _core.MAX_LIST_CELLS // max(size, 32)):
            rule = f"must be from 1 to {most} at mother length {size}, not {paths}"
            raise ValueError(about("list_size", rule))
        sent = structure.sent if each is structure.recipe else each.sent or each.pattern.sent()
        is_matrix = each.rank is not None
        segments.append(Segment(each.matrix, each.crc_rows, tuple(each.copies), is_matrix, sent))
    return segments


@lru_cache(maxsize=2)  # for each round of a simulation, and for frames decoded one by one
def prepared(segment: Segment) -> _core.Segment:
    return _core.Segment(segment.message_rows, segment.crc_rows, segment.copies, segment.is_matrix)


def list_bytes(segment: Segment, paths: int, llr_bytes: int) -> int:
    """For each path and mother position a list holds an LLR, and up to about 4 bytes more."""
    return min(paths * len(segment.copies), _core.MAX_LIST_CELLS) * (llr_bytes + 4)


@contextmanager
def list_memory(
    segment: Segment, decoder: Decoder, llr_bytes: int, threads: int = 1
) -> Iterator[None]:
    """Around a decoder, whose list is all that takes much memory."""
    try:
        yield
    except MemoryError:
        size, paths = len(segment.copies), decoder.list_size
        megabytes = max(list_bytes(segment, paths, llr_bytes) // 10**6, 1)
        each = f" on each of {threads} threads" if threads > 1 else ""
        need = f"{paths} at mother length {size} needs about {megabytes} MB{each}"
        advice = f"give a shorter list{', or fewer threads' * (threads > 1)}"
        cause = about("list_size", f"{need}, more than this process can get; {advice}")
        raise MemoryError(Message("out of memory: ", cause)) from None
