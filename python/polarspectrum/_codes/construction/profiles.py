"""Rate profiles in hexadecimal, as papers on PAC codes print them: 0x0117177F is RM(2,5)."""

import re

from ..._support.arguments import about, shown, sorted_indices


def checked_set(name: str, given: object, size: int) -> tuple[int, ...]:
    """The ascending indices of a list of them, or of a mask in hexadecimal."""
    if not isinstance(given, str | int):
        return sorted_indices(name, given, size)
    text = re.sub(r"[\s_]", "", given).lower() if isinstance(given, str) else ""
    digits = text.removeprefix("0x")
    # Without its 0x, only the right number of digits shows that a mask is meant.
    if digits == text and (not text or 4 * len(text) != size):
        rule = f"must be a list, not {type(given).__name__} {shown(given)}"
        raise TypeError(about(name, rule, "; a hexadecimal profile is text, as '0x0117177F'"))
    if not re.fullmatch("[0-9a-f]+", digits):
        raise ValueError(about(name, f"{shown(given)} is not a hexadecimal number"))
    return tuple(i for i, bit in enumerate(profile_mask(digits.upper(), size)) if bit)


def profile_mask(digits: str, size: int | None) -> list[int]:
    """One bit for each index of u, from hexadecimal digits. The first one's highest is index 0.

    `size` is the mother length, if that is known.
    """
    width = 4 * len(digits)
    if width != size and (size or width.bit_count() != 1):
        needs = "a mother length N needs N / 4"
        if size:
            needs = f"mother length {size} needs {size / 4:g}"
        raise ValueError(
            f"the hexadecimal mask {shown('0x' + digits)} has {len(digits)} digits, but {needs}, "
            "leading zeros included"
        )
    return list(map(int, f"{int(digits, 16):0{width}b}"))
