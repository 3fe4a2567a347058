"""Rate profiles in hexadecimal, as papers on PAC codes print them: 0x0117177F is RM(2,5)."""

import re

from ..._support.arguments import about, shown, sorted_indices


def checked_info_set(given: object, size: int) -> tuple[int, ...]:
    """The ascending indices of a list of them, or of a profile."""
    if not isinstance(given, str | int):
        return sorted_indices("info_set", given, size)
    text = re.sub(r"[\s_]", "", given) if isinstance(given, str) else ""
    if not re.fullmatch("0[xX][0-9a-fA-F]+", text):
        if text[:2].lower() == "0x":
            raise ValueError(about("info_set", f"{shown(given)} is not a hexadecimal number"))
        rule = f"must be a list, not {type(given).__name__} {shown(given)}"
        raise TypeError(about("info_set", rule, "; a hexadecimal profile is text, as '0x0117177F'"))
    return tuple(i for i, bit in enumerate(profile_mask(text[2:], size)) if bit)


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
