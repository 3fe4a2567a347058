"""Cyclic redundancy checks. A polynomial is an int with its leading term: 0xE21 has degree 11."""

import re

from ... import _gf2
from ..._core import product
from ..._support.arguments import integer, shown
from ..._support.messages import Argument, Message

# TS 38.212, section 5.1.
NAMED = {
    "CRC6": 0x61,
    "CRC11": 0xE21,
    "CRC16": 0x11021,
    "CRC24A": 0x1864CFB,
    "CRC24B": 0x1800063,
    "CRC24C": 0x1B2B117,
}


def checked_crc(crc: object) -> int | None:
    """The polynomial that a name, an int or text such as "0b1011" stands for."""
    if crc is None:
        return None
    if isinstance(crc, str):
        name = re.sub("[-_ ]", "", crc).upper()
        if known := NAMED.get(name) or NAMED.get("CRC" + name):
            return known
        if not re.fullmatch("0X[0-9A-F]+|0B[01]+|0O[0-7]+", name):
            raise ValueError(
                _of_crc(
                    f"must be one of {', '.join(NAMED)}, or a polynomial with its leading term "
                    f"such as 0xE21, not {shown(crc)}"
                )
            )
        crc = int(name, 0)
    if isinstance(crc, list | tuple):
        raise TypeError(
            _of_crc(
                "must be a name or an integer whose bits are the coefficients, such as 0xE21, "
                f"not {type(crc).__name__} {shown(crc)}"
            )
        )
    polynomial = integer("crc", crc)
    if polynomial < 2:
        raise ValueError(
            _of_crc(
                "must be a polynomial of degree 1 or more with its leading term, such as 0xE21, "
                f"not {shown(polynomial)}"
            )
        )
    return polynomial


def crc_doubt(given: object) -> Message | None:
    """Of a valid polynomial that is far more often a length, or in Koopman's notation."""
    polynomial = checked_crc(given)
    if polynomial and polynomial % 2 == 0:
        typed = shown(given if isinstance(given, str) else polynomial)
        return _of_crc(
            f"{typed} is read as a polynomial of degree {crc_degree(polynomial)} "
            "with no constant term, so its last CRC bit is always 0. For a length, give a name "
            "such as 'CRC16'; a polynomial needs both of its end terms, as in 0x11021"
        )
    if polynomial and not isinstance(given, str) and is_a_named_length(polynomial):
        return _of_crc(
            f"{polynomial} is read as the polynomial 0b{polynomial:b} of degree "
            f"{crc_degree(polynomial)}, not as a length. For 5G's CRC of {polynomial} bits give "
            f"'CRC{polynomial}', and for this polynomial the text '0b{polynomial:b}'"
        )
    return None


def _of_crc(text: str) -> Message:
    return Message(Argument("crc"), " ", text)


def is_a_named_length(number: int) -> bool:
    return number in map(crc_degree, NAMED.values())


def crc_degree(polynomial: int | None) -> int:
    return polynomial.bit_length() - 1 if polynomial else 0


def crc_name(polynomial: int) -> str:
    names = (name for name, known in NAMED.items() if known == polynomial)
    # The degree gives away a polynomial that was typed without its leading term.
    return next(names, f"CRC 0x{polynomial:X} of degree {crc_degree(polynomial)}")


def with_crc(matrix: bytes, width: int, polynomial: int) -> tuple[bytes, bytes]:
    """Each data bit's row with its CRC, and the CRC's own rows, which are the last of `matrix`.

    The first data bit is the highest power, the register starts at zero, and the CRC is written
    highest power first.
    """
    degree = crc_degree(polynomial)
    split = len(matrix) - degree * _gf2.row_bytes(width)
    # Mirrored, so that bit k of a remainder says whether the data bit adds row k of the CRC's.
    taps, remainder, remainders = _gf2.mirrored(polynomial, degree + 1) >> 1, 1, []
    for _ in range(split // _gf2.row_bytes(width)):
        remainder = remainder >> 1 ^ (taps if remainder & 1 else 0)
        remainders.append(remainder)
    choices = _gf2.to_bytes(reversed(remainders), degree)
    return product(choices, matrix[split:], width, plus=matrix[:split]), matrix[split:]
