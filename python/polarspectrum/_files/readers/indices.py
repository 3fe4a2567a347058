"""Sets of indices, as lists or as masks."""

from collections import Counter

from ..._core import MAX_MOTHER_LENGTH
from ..conventions import check_mother_length, convention_doubts, from_file
from ..input.limits import MAX_LIST_BYTES
from ..input.source import FilePath, reading
from .headers import without_header
from .lists import flatten, joined_bits, list_rows

_KINDS = ("info_set", "frozen_set", "punctured", "shortened", "repeated")


def read_indices(
    path: FilePath,
    mother_length: int | None = None,
    *,
    kind: str | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
    variable: str | None = None,
) -> list[int]:
    """Read a list of indices or a 0/1 mask, and return the sorted indices in our convention.

    Args:
        path: A text, .npy or .mat file.
        mother_length: N. Without it the range is not checked, and `bit_reversed` needs a mask.
        kind: What the indices are, for the checks: "info_set", "frozen_set", "punctured",
            "shortened" or "repeated". By default either of the first two.
        one_based: The list counts from 1, as MATLAB does. Masks are not affected.
        bit_reversed: The file is in the convention x = uBF.
        variable: The array to take from a .mat file or a JSON object that holds several.

    A set that fits the polar partial order far better in another convention gets a warning.
    """
    if kind is not None and kind not in _KINDS:
        raise ValueError(f"kind must be one of {', '.join(_KINDS)}, not {kind!r}")
    return read_set(path, mother_length, kind, one_based, bit_reversed, variable)[0]


def read_set(
    path: FilePath,
    mother_length: int | None,
    kind: str | None,
    one_based: bool,
    bit_reversed: bool,
    variable: str | None,
) -> tuple[list[int], int | None]:
    """The indices and the mother length, which a mask shows."""
    size = None if mother_length is None else check_mother_length(mother_length)
    is_pattern = kind in _KINDS[2:]
    with reading(path, MAX_LIST_BYTES, stacklevel=3) as source:
        rows = without_header(list_rows(source, variable), size, kind, one_based, source)
        numbers = joined_bits(rows, size) or flatten(rows)
        if not numbers and kind in (None, "info_set", "frozen_set") and not source.is_array:
            raise ValueError("it holds no numbers")
        if _is_mask(numbers, size, kind):
            size, one_based = len(numbers), False
            numbers = [index for index, bit in enumerate(numbers) if bit]
        elif kind != "repeated":
            _check_distinct(numbers)
        indices = from_file(numbers, size, one_based, bit_reversed)
        if size and size & (size - 1) == 0 and not is_pattern:
            source.doubts += convention_doubts(indices, size, kind, one_based, bit_reversed)
        elif is_pattern and not one_based and indices == list(range(1, len(indices) + 1)) != []:
            source.doubts.append("its indices run from 1; if it counts from 1, pass one_based=True")
    return sorted(indices), size


def _is_mask(numbers: list[int], size: int | None, kind: str | None) -> bool:
    if not set(numbers) <= {0, 1} or (kind == "repeated" and len(numbers) != size):
        return False
    if len(set(numbers)) == len(numbers):
        if len(numbers) == size == 2:
            raise ValueError("at mother length 2, this could be a list or a mask")
        return False
    if len(numbers) != (size or len(numbers)) or len(numbers) > MAX_MOTHER_LENGTH:
        expected = size or f"at most {MAX_MOTHER_LENGTH}"
        raise ValueError(
            f"its mask has {len(numbers)} entries, but the mother length is {expected}"
        )
    if size is None and kind in ("info_set", "frozen_set") and len(numbers) & (len(numbers) - 1):
        raise ValueError(
            f"its mask has {len(numbers)} entries, but a mother length is a power of two"
        )
    return True


def _check_distinct(numbers: list[int]) -> None:
    for number, count in Counter(numbers).items():
        if count > 1:
            raise ValueError(
                f"index {number} appears {count} times; the file must hold one list, "
                "with # before any header line"
            )
