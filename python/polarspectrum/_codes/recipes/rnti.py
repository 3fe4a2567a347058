"""The constant that makes real DCI words of the linear code's: section 7.3.2 of TS 38.212."""

from ... import _gf2
from ..._core import product, transformed
from ..._support.arguments import integer
from ..construction.crc import crc_degree, with_crc
from .recipe import Recipe

_RNTI_BITS = 16


def why_no_rnti(recipe: Recipe) -> str | None:
    """DCI takes one, and so does what a search makes of it. The broadcast channel has none."""
    channel = recipe.nr.channel if recipe.nr else "dci" if recipe.crc_interleaver else None
    if channel != "dci":
        return "is only for DCI, whose distributed CRC it masks"
    if crc_degree(recipe.crc) < _RNTI_BITS:
        return f"is only for DCI with at least the {_RNTI_BITS} CRC bits that it masks"
    return None


def rnti_word(recipe: Recipe, rnti: object) -> bytes:
    """The word x of the zero payload, as one of the core's matrices.

    Its CRC is of as many ones as it has bits and then the zeros. The RNTI masks its last 16 bits.
    """
    assert recipe.crc
    assert recipe.crc_interleaver
    number = integer("rnti", rnti, 0, (1 << _RNTI_BITS) - 1)
    degree, size = crc_degree(recipe.crc), len(recipe.copies)
    # The leading ones and the payload take no place in u, so their rows are their CRCs alone.
    unsent = _gf2.to_bytes([0] * (max(recipe.crc_interleaver) + 1), size)
    crcs, _ = with_crc(unsent + recipe.crc_rows, size, recipe.crc)
    rows = crcs[: len(recipe.crc_rows)] + recipe.crc_rows
    choice = (1 << degree) - 1 | _gf2.mirrored(number, degree) << degree
    return transformed(product(_gf2.to_bytes([choice], 2 * degree), rows, size), size)
