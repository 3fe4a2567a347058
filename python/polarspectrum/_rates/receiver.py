"""A code as a list decoder takes it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

from .. import _gf2
from .._codes.code import Code, structure_of
from .._core import MAX_LIST_CELLS, Segment
from .._support.arguments import about
from .._support.messages import Argument, Message

_CELL_BYTES = 8  # for each path and mother position, in a full list


class Block(NamedTuple):
    """A part of a code that is decoded by itself. Only 5G's longest codes have two."""

    message_rows: bytes
    crc_rows: bytes
    copies: tuple[int, ...]
    is_matrix: bool  # so its rows say nothing of the punctured positions
    sent: tuple[int, ...]  # the mother position of each of its bits, which follow the last block's


def blocks_of(code: Code) -> tuple[Block, ...]:
    recipe = structure_of(code).recipe
    return tuple(
        Block(
            each.matrix,
            each.crc_rows,
            tuple(each.copies),
            each.rank is not None,
            each.sent or each.pattern.sent(),
        )
        for each in recipe.segments or [recipe]
    )


@lru_cache(maxsize=2)  # for each round of a simulation, and for frames decoded one by one
def segment_of(block: Block) -> Segment:
    return Segment(block.message_rows, block.crc_rows, block.copies, block.is_matrix)


def check_list_fits(code: Code, list_size: int) -> None:
    """As the core does, but before the decoder is prepared, and naming the argument."""
    for block, form in zip(blocks_of(code), structure_of(code).segments, strict=True):
        size = form.mother_length
        searched = form.dimension + len(block.crc_rows) // _gf2.row_bytes(size)
        if min(list_size, 1 << searched) > (most := MAX_LIST_CELLS // max(size, 32)):
            rule = f"must be from 1 to {most} at mother length {size}, not {list_size}"
            raise ValueError(about("list_size", rule))


@contextmanager
def list_memory(block: Block, list_size: int, threads: int = 1) -> Iterator[None]:
    """Around a decoder, whose list is all that takes much memory."""
    try:
        yield
    except MemoryError:
        size = len(block.copies)
        megabytes = max(min(list_size * size, MAX_LIST_CELLS) * _CELL_BYTES // 10**6, 1)
        each = f" on each of {threads} threads" if threads > 1 else ""
        message = Message(
            "out of memory: ",
            Argument("list_size"),
            f" {list_size} at mother length {size} needs about {megabytes} MB{each}, more than "
            f"this process can get; give a shorter list{', or fewer threads' * (threads > 1)}",
        )
        raise MemoryError(message) from None
