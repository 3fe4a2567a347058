"""Cyclic redundancy checks. A polynomial is an int with its leading term: 0xE21 has degree 11."""

import re
from collections.abc import Sequence

from .._checks import integer, shown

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
    """The polynomial that a name, an int or hexadecimal text stands for."""
    if crc is None:
        return None
    if isinstance(crc, str):
        name = re.sub("[-_ ]", "", crc).upper()
        if known := NAMED.get(name) or NAMED.get("CRC" + name):
            return known
        if not re.fullmatch("0X[0-9A-F]+", name):
            raise ValueError(
                f"crc must be one of {', '.join(NAMED)}, or a polynomial with its leading term "
                f"such as 0xE21, not {shown(crc)}"
            )
        crc = int(name, 16)
    polynomial = integer("crc", crc)
    if polynomial < 2:
        raise ValueError(
            "crc must be a polynomial of degree 1 or more with its leading term, such as 0xE21, "
            f"not {shown(polynomial)}"
        )
    return polynomial


def crc_degree(polynomial: int | None) -> int:
    return polynomial.bit_length() - 1 if polynomial else 0


def crc_name(polynomial: int) -> str:
    names = (name for name, known in NAMED.items() if known == polynomial)
    return next(names, f"CRC 0x{polynomial:X}")


def crc_rows(places: Sequence[int], polynomial: int) -> list[int]:
    """One row per data bit, when the data and then the CRC are written to `places`.

    The first data bit is the highest power, the register starts at zero, and the CRC is written
    highest power first.
    """
    degree = crc_degree(polynomial)
    cells = places[: -degree - 1 : -1]  # the place of each power of the remainder
    feedback = sum(1 << place for power, place in enumerate(cells) if polynomial >> power & 1)
    # Each row is the next one times x. Cells that are neighbours in u shift together.
    moves: dict[int, int] = {}
    for source, target in zip(cells, cells[1:], strict=False):
        moves[source - target] = moves.get(source - target, 0) | 1 << source
    rows = []
    remainder = feedback
    for place in reversed(places[:-degree]):
        rows.append(1 << place | remainder)
        shifted = feedback if remainder >> cells[-1] & 1 else 0
        for gap, sources in moves.items():
            part = remainder & sources
            shifted ^= part >> gap if gap > 0 else part << -gap
        remainder = shifted
    return rows[::-1]
