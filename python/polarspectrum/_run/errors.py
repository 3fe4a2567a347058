"""The ways in which a run is refused."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._gf2 import Bits


class OutOfReachError(ValueError):
    """The count would take so long that it is not begun.

    Attributes:
        d_min_range, lightest_word: From `minimum_distance`, what it has proved, as in a `Spectrum`.
            Else None.
    """

    d_min_range: tuple[int, int] | None = None
    lightest_word: Bits | None = None


class CheckpointError(ValueError):
    """A checkpoint file is damaged, or belongs to another run. It is left as it was."""
