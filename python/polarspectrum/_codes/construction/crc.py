"""Cyclic redundancy checks. A polynomial is an int with its leading term: 0xE21 has degree 11."""

import re

from ... import _gf2
from ..._core import product
from ..._support.arguments import about, integer, shown
from ..._support.messages import Message

# TS 38.212, section 5.1.
NAMED = {
    "CRC6": 0x61,
    "CRC11": 0xE21,
    "CRC16": 0x11021,
    "CRC24A": 0x1864CFB,
    "CRC24B": 0x1800063,
    "CRC24C": 0x1B2B117,
}
# Other standards' polynomials, from AFF3CT's table of them, with their leading terms added.
_WELL_KNOWN = (
    *NAMED.values(),
    *(0x25, 0x89, 0x107, 0x19B, 0x1D5, 0x633, 0x7D9, 0xB85, 0x180F, 0x1F13, 0x3CF5, 0xC599, 0xE815),
    *(0x10589, 0x11DCF, 0x12F15, 0x13D65, 0x15935, 0x1755B, 0x18005, 0x18BB7, 0x1A02B, 0x1C867),
    *(0x3685B, 0x302899, 0x15D6DCB, 0x6030B9C7, 0x104C11DB7, 0x11EDC6F41, 0x132583499, 0x1814141AB),
)
_WITHOUT_LEADING_TERM = {each ^ 1 << (each.bit_length() - 1): each for each in _WELL_KNOWN}
# Below this degree there are so few polynomials that each is some paper's CRC: 0x7, 0x1D, 0x2F.
_TELLING_DEGREE = 7


def checked_crc(crc: object) -> int | None:
    """The polynomial that a name, an int or text such as "0b1011" stands for."""
    if crc is None:
        return None
    if isinstance(crc, str):
        name = _plain(crc)
        if known := NAMED.get(name) or NAMED.get("CRC" + name):
            return known
        if not re.fullmatch("0X[0-9A-F]+|0B[01]+|0O[0-7]+", name):
            rule = f"must be one of {', '.join(NAMED)}, or a polynomial with its leading term"
            raise ValueError(about("crc", rule, f" such as 0xE21, not {shown(crc)}"))
        crc = int(name, 0)
    if isinstance(crc, list | tuple):
        rule = "must be a name or an integer whose bits are the coefficients, such as 0xE21"
        raise TypeError(about("crc", rule, f", not {type(crc).__name__} {shown(crc)}"))
    polynomial = integer("crc", crc)
    if polynomial < 2:
        rule = "must be a polynomial of degree 1 or more with its leading term, such as 0xE21"
        raise ValueError(about("crc", rule, f", not {shown(polynomial)}"))
    return polynomial


def crc_doubt(given: object) -> Message | None:
    """Of a valid polynomial that is far more often a length, or one that lacks an end term."""
    if (polynomial := checked_crc(given)) is None:
        return None
    typed = shown(given if isinstance(given, str) else polynomial)
    if whole := _with_leading_term(polynomial, given):
        return about(
            "crc",
            f"0x{polynomial:X} is read as a polynomial of degree {crc_degree(polynomial)}. For the "
            f"well-known CRC of {crc_degree(whole)} bits give 0x{whole:X}, with its leading term, "
            f"and for this polynomial the text '0b{polynomial:b}'",
        )
    if polynomial % 2 == 0:
        return about(
            "crc",
            f"{typed} is read as a polynomial of degree {crc_degree(polynomial)} "
            "with no constant term, so its last CRC bit is always 0. For a length, give a name "
            "such as 'CRC16'; a polynomial needs both of its end terms, as in 0x11021",
        )
    if not isinstance(given, str) and polynomial in map(crc_degree, NAMED.values()):
        return about(
            "crc",
            f"{polynomial} is read as the polynomial 0b{polynomial:b} of degree "
            f"{crc_degree(polynomial)}, not as a length. For 5G's CRC of {polynomial} bits give "
            f"'CRC{polynomial}', and for this polynomial the text '0b{polynomial:b}'",
        )
    return None


def _with_leading_term(polynomial: int, given: object) -> int | None:
    """The well-known polynomial that this one is likely to stand for."""
    whole = _WITHOUT_LEADING_TERM.get(polynomial)
    text = _plain(given) if isinstance(given, str) else ""
    if text.startswith("0B1"):  # coefficients, from the leading one
        return None
    is_padded = text[2:3] == "0"  # as 0x07 is, to the width of its register
    is_telling = crc_degree(polynomial) >= _TELLING_DEGREE or whole in NAMED.values()
    return whole if is_padded or is_telling else None


def _plain(text: str) -> str:
    return re.sub("[-_ ]", "", text).upper()


def crc_literal(polynomial: int) -> str:
    """As Python source that raises no doubt, where there is such a way to write it."""
    is_doubted = polynomial % 2 and crc_doubt(polynomial)
    return f"'0b{polynomial:b}'" if is_doubted else f"0x{polynomial:X}"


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
