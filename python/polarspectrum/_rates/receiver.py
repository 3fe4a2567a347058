"""A code as a list decoder takes it."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from .._codes.code import Code, structure_of
from .._core import Segment
from .._support.arguments import integer

MAX_LIST_SIZE = 1 << 62  # the core has a lower limit, for lists that can fill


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
        for each in recipe.blocks or [recipe]
    )


@lru_cache(maxsize=2)  # for each round of a simulation, and for frames decoded one by one
def segment_of(block: Block) -> Segment:
    return Segment(block.message_rows, block.crc_rows, block.copies, block.is_matrix)


def checked_list_size(list_size: object) -> int:
    return integer("list_size", list_size, 1, MAX_LIST_SIZE)
