"""What GAP and Magma say of a code that they print."""

import re
from typing import NamedTuple

from ..items.claims import Claims

# After "[7, 4, 3]": Magma's "Cyclic Linear Code over GF(2)", or GAP's "1 Hamming \bover GF(2)".
_FIELD = re.compile(r"(?i)\bover GF\(([0-9^]{1,20})\)")


class Heading(NamedTuple):
    length: int
    dimension: int

    def check(self, rows: int, columns: int, is_generator: bool) -> None:
        heights = (self.dimension, *([] if is_generator else [self.length - self.dimension]))
        if columns != self.length or rows not in heights:
            raise ValueError(
                f"its heading gives a [{self.length}, {self.dimension}] code, but the matrix is "
                f"{rows} by {columns}: is the file cut short?"
            )


def heading_of(claims: Claims) -> Heading | None:
    """If there is one. A page that tells how a code was built has several."""
    printed = [
        (Heading(length, dimension), field[1], text.startswith(("[", "a ")))
        for length, dimension, text in claims.codes()
        if (field := _FIELD.search(text))
    ]
    if len(printed) != 1:
        return None
    heading, size, is_their_own = printed[0]
    _check_binary(size)
    return heading if is_their_own else None


def check_entries(text: str) -> None:
    if "GF2 " in text and re.search(r"<an? [\w ]{0,40}GF2 (vector|matrix)", text):
        raise ValueError("GAP has left out the entries here: print the matrix with Display")
    if "Z(" in text and (other := re.search(r"\bZ\((?!2\))([0-9^]{1,20})\)", text)):
        _check_binary(other[1])


def _check_binary(field: str) -> None:
    if field != "2":
        raise ValueError(f"this matrix is over GF({field}), but codes must be binary")
