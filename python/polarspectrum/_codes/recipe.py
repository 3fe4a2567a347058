"""What every constructor hands to `Code`."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .. import _gf2
from .._core import Form
from .patterns import Pattern

Arguments = dict[str, Any]


class Recipe(NamedTuple):
    """A code before the core reduces it, with what is needed to name, encode and save it."""

    family: str
    rows: Sequence[int]  # independent vectors u, one per message bit
    copies: Sequence[int]  # per mother position
    pattern: Pattern  # as the user sees it, so without the padding of a matrix
    arguments: Callable[[], Arguments]  # JSON that builds this code again
    sent: tuple[int, ...] | None = None  # the order of sending, unless it is the pattern's
    options: Callable[[], Arguments] | None = None  # keywords of `Code`, if they can express it
    info_set: tuple[int, ...] | None = None
    crc: int | None = None
    conv: tuple[int, ...] | None = None
    blocks: tuple["Recipe", ...] = ()  # the terms of a direct sum

    def form(self) -> Form:
        return Form(_gf2.to_bytes(self.rows, len(self.copies)), self.copies)
