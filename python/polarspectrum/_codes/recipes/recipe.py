"""What every constructor hands to `Code`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ... import _gf2
from ..._core import Form, echelon
from ..construction.patterns import Pattern

Arguments = dict[str, Any]


class NrChain(NamedTuple):
    """How a code went through 5G's chain."""

    channel: str
    has_own_sequence: bool
    has_own_crc: bool

    @property
    def is_standard(self) -> bool:
        return not (self.has_own_sequence or self.has_own_crc)


class Recipe(NamedTuple):
    """A code before the core reduces it, with what is needed to name, encode and save it."""

    family: str
    matrix: bytes  # vectors u in the order of the message bits, as the core reads them
    copies: Sequence[int]  # per mother position
    pattern: Pattern  # as the user sees it, so without the padding of a matrix
    arguments: Callable[[], Arguments]  # JSON that builds this code again
    sent: tuple[int, ...] | None = None  # the order of sending, unless it is the pattern's
    options: Callable[[], Arguments] | None = None  # keywords of `Code`, if they can express it
    info_set: tuple[int, ...] | None = None  # None for a user's matrix, whose rows may be dependent
    crc: int | None = None
    crc_rows: bytes = b""  # the u of each CRC bit alone, which a list decoder searches like data
    crc_interleaver: tuple[int, ...] | None = None
    systematic: bool = False  # so the rows put each bit into x, and not into u
    conv: tuple[int, ...] | None = None
    dynamic_frozen: Mapping[int, Sequence[int]] | None = None  # as they were given
    segments: tuple["Recipe", ...] = ()  # the terms of a direct sum
    call: str | None = None  # a shorter way to write it than `arguments`
    reduced: Form | None = None  # its form, if that is known already
    rank: Callable[[], int] | None = None  # of a user's generator matrix
    height: int = 0  # the rows of a user's matrix, which `matrix` may not all have
    nr: NrChain | None = None  # of `nr_code`

    @property
    def is_standard_nr(self) -> bool:
        """Whether `nr_code` built it with the standard's own sequence and CRC."""
        return self.nr is not None and self.nr.is_standard

    @property
    def rows(self) -> list[int]:
        return _gf2.from_bytes(self.matrix, len(self.copies))

    def form(self) -> Form:
        return self.reduced or Form(self.matrix, self.copies)

    def message_bits(self) -> int:
        """The dimension before puncturing and shortening."""
        if self.rank:
            return self.rank()
        size = len(self.copies)
        if self.info_set is None:
            return len(echelon(self.matrix, size)[1])
        return len(self.matrix) // _gf2.row_bytes(size)
