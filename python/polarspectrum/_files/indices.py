"""Sets of indices, as lists or as masks."""

from collections import Counter

from .._core import MAX_MOTHER_LENGTH
from .conventions import check_mother_length, convention_doubts, from_file
from .limits import MAX_LIST_BYTES, check_count
from .lists import flatten, is_sorted, list_rows
from .partial_order import set_violations
from .source import FilePath, Source, reading
from .words import Row, is_number, shown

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
        rows = _without_header(list_rows(source, variable), size, kind, one_based, source)
        numbers = _bits(rows, size) or flatten(rows)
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


def _bits(rows: list[Row], size: int | None) -> list[int]:
    """A mask written without separators, such as 00010111; otherwise nothing."""
    digits = "".join(word for row in rows for word in row.words)
    longest = max((len(word) for row in rows for word in row.words), default=0)
    certain = len(digits) == size or longest > len(str(MAX_MOTHER_LENGTH))
    if longest < 2 or not certain or digits.strip("01"):
        return []
    check_count("entries in its mask", len(digits), MAX_MOTHER_LENGTH)
    return list(map(int, digits))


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
    return True


def _check_distinct(numbers: list[int]) -> None:
    for number, count in Counter(numbers).items():
        if count > 1:
            raise ValueError(
                f"index {number} appears {count} times; the file must hold one list, "
                "with # before any header line"
            )


def _without_header(
    rows: list[Row], size: int | None, kind: str | None, one_based: bool, source: Source
) -> list[Row]:
    """Drop a first line of numbers such as "N K", where it cannot be part of the list."""
    if len(rows) < 2 or len(rows[0].words) > 3 or not all(map(is_number, rows[0].words)):
        return rows
    first, rest = rows[0].integers(), rows[1:]
    if kind == "repeated" or not rows[0].line or _bits(rows, size):
        return rows
    if len(first) == len(rest[0].words) > 1:
        return rows  # a table
    numbers = _bits(rest, size) or flatten(rest)
    is_mask = len(numbers) > 2 and set(numbers) <= {0, 1}
    count = sum(numbers) if is_mask else len(numbers)
    total = len(numbers) if is_mask else size or max(first)
    # pandas names a column 0.
    if first != [0] and not set(first) <= {count, total - count, total}:
        return rows
    stands_out = len(first) != len(rest[0].words)
    if is_mask:
        extra = len(first) + len(numbers) != size and total & (total - 1) == 0
        return rest if extra or max(first) > 1 else rows
    is_table = len(numbers) == len(rest) and len(rest[0].words) > 1
    if is_table or set(first) & set(numbers) or (stands_out and total in first and not one_based):
        return rest
    line = f"line {rows[0].line}, {shown(' '.join(rows[0].words))},"
    breaks_the_order = len(numbers) > 7 and is_sorted(numbers) and not is_sorted(first + numbers)
    if (stands_out or breaks_the_order) and first != [0]:
        source.doubts.append(f"{line} is skipped as a header that gives the size of the set")
        return rest
    if size and (first[0] != size or one_based) and _stands_apart(first, numbers, size, one_based):
        source.doubts.append(f"{line} is read as an index; if it is a header, put # before it")
    return rows


def _stands_apart(first: list[int], others: list[int], size: int, one_based: bool) -> bool:
    """Whether the set fits the partial order better without its first entry."""

    def violations(numbers: list[int]) -> int:
        indices = [number - one_based for number in numbers if 0 <= number - one_based < size]
        return min(set_violations(indices, size, frozen=frozen) for frozen in (False, True))

    return violations(others) < violations(first + others)
