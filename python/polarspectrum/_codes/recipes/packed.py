"""Whole binary matrices in NumPy, packed as the core reads them: rows of 64-bit limbs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ... import _gf2
from ..._core import echelon

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from ..._gf2 import Bits

# Rows unpacked at a time, which bounds the memory.
BLOCK = 1024


class Packed(NamedTuple):
    data: bytes
    width: int

    @classmethod
    def of(cls, bits: Bits) -> Packed:
        return cls(_gf2.pack(bits), bits.shape[1])

    def texts(self) -> list[str]:
        """The rows as zeros and ones. One zero row keeps the width of an empty matrix."""
        rows = _gf2.from_bytes(self.data, self.width) or [0]
        return [_gf2.to_text(row, self.width) for row in rows]

    def take_rows(self, rows: Sequence[int]) -> Packed:
        return Packed(self._limbs()[list(rows)].tobytes(), self.width)

    def moved(self, places: Sequence[int], width: int) -> Packed:
        """Column k at `places[k]` among `width` columns, the others being zero."""
        import numpy as np

        limbs = self._limbs()
        if places == range(self.width):
            wider = np.zeros((len(limbs), _gf2.row_bytes(width) // 8), limbs.dtype)
            wider[:, : limbs.shape[1]] = limbs
            return Packed(wider.tobytes(), width)
        sources = np.full(width, self.width)
        sources[np.asarray(places)] = np.arange(self.width)
        parts = []
        for at in range(0, len(limbs), BLOCK):
            block = limbs[at : at + BLOCK].view(np.uint8)
            bits = np.unpackbits(block, axis=1, count=self.width + 1, bitorder="little")
            parts.append(Packed.of(bits.take(sources, axis=1)).data)
        return Packed(b"".join(parts), width)

    def null_space(self) -> Packed:
        """A basis of the orthogonal rows, systematic on the earliest positions that allow it."""
        import numpy as np

        # The core's echelon form has its pivots as early as can be, so it gets the mirror image.
        width = self.width
        reduced, pivots = echelon(self.moved(range(width)[::-1], width).data, width)
        checks = _gf2.unpack(reduced, width)[:, ::-1]
        bound = width - 1 - np.array(pivots, int)
        free = np.delete(np.arange(width), bound)
        basis = np.zeros((len(free), width), np.uint8)
        basis[np.arange(len(free)), free] = 1
        basis[:, bound] = checks[:, free].T
        return Packed.of(basis)

    def _limbs(self) -> NDArray[np.uint64]:
        import numpy as np

        return np.frombuffer(self.data, np.uint64).reshape(-1, _gf2.row_bytes(self.width) // 8)
