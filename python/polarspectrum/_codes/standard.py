"""Codes that a few numbers name."""

from collections.abc import Iterable

from .code import Code, code_from, with_warnings
from .recipes.bch import bch_recipe
from .recipes.nr import nr_recipe


def nr_code(
    payload: int,
    length: int,
    channel: str,
    *,
    sequence: Iterable[int] | None = None,
    crc: str | int | None = None,
) -> Code:
    """The 5G NR polar code of TS 38.212 that sends `length` bits for `payload` bits.

    `channel` is "uci" (uplink control, also "pucch" or "pusch"), "dci" (downlink control, "pdcch")
    or "bch" (broadcast, "pbch"). `encode` gives the bits in transmitted order. DCI adds a constant
    word that depends on the RNTI and changes no distance; this code is the linear one without it.

    Args:
        sequence: another reliability order for the same chain, least reliable first: all indices of
            the mother length, or of a longer power of two.
        crc: another CRC, as for `Code`. A size that the chain cannot send with it is refused.

    >>> print(nr_code(84, 160, "uci"))
    NR UCI (160,84), CRC11, 96 of 256 shortened (5g)
    >>> print(nr_code(84, 160, "uci", sequence=reliability_order(1024, "pw"), crc="CRC6"))
    modified NR UCI (160,84), own sequence, CRC6, 96 of 256 shortened (5g)
    """
    return with_warnings(code_from(nr_recipe(payload, length, channel, sequence, crc)), crc)


def bch_code(length: int, dimension: int) -> Code:
    """The primitive narrow-sense BCH code of length 2^m - 1, or its extension of length 2^m.

    It is built as a polar subcode: position j holds the element of GF(2^m) whose coefficients are
    the bits of j. Position 0 is the parity bit, which only the extended code sends.

    >>> print(bch_code(128, 64))
    extended BCH (128,64)
    """
    return code_from(bch_recipe(length, dimension))
