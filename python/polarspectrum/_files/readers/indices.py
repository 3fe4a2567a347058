"""Sets of indices, as lists or as masks."""

from collections import Counter

from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import choice
from ..._support.messages import Message
from ..conventions import ONE_BASED, doubt_convention, from_file
from ..grammar.roles import SETS, Role
from ..grammar.rows import second_block
from ..grammar.words import Row
from ..input.limits import MAX_LIST_BYTES
from ..input.source import FilePath, Source, Typed
from ..items.accounting import PICK
from ..items.claims import Claims
from .headers import without_header
from .lists import (
    IF_ROWS_ARE_LISTS,
    PICK_A_ROW,
    bits_or_list,
    odd_row,
    read_list,
    row_numbers,
    second_list,
)
from .masks import marked, mask_rows

_KINDS = ("info_set", "frozen_set", "punctured", "shortened", "repeated")
_LEAST_ROW = 8  # entries of a mask whose length is not known


def read_indices(
    path: FilePath,
    mother_length: int | None = None,
    *,
    kind: str | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
    variable: str | None = None,
    row: int | None = None,
) -> list[int]:
    """Read a list of indices or a mask, and return the sorted indices in our convention.

    Args:
        path: A text, JSON, .npy or .mat file. A mask may be hexadecimal.
        mother_length: N. Without it the range is not checked, and `bit_reversed` needs a mask.
        kind: What the indices are, for the checks: "info_set", "frozen_set", "punctured",
            "shortened" or "repeated". By default either of the first two.
        one_based: The list counts from 1, as MATLAB does. Masks are not affected.
        bit_reversed: The file is in the convention x = uBF.
        variable: The name of the set, in a file that holds more.
        row: The row to take, in a file with a set in each. It follows `one_based`.

    A set that fits the polar partial order far better in another convention gets a warning.
    """
    kind = None if kind is None else choice("kind", kind, _KINDS)
    return read_set(Source(path, mother_length, one_based, bit_reversed, variable, row), kind)[0]


def read_set(
    source: Source, kind: str | None, has_dynamic_frozen: bool = False
) -> tuple[list[int], int | None]:
    """The indices and the mother length, which a mask shows."""
    size, wanted = source.size, Role((kind,)) if kind else Role.SET
    with source.reading(MAX_LIST_BYTES):
        rows, claims, is_joined, is_one_mask = read_list(source, wanted)
        if size or not is_one_mask:
            _check_one_mask(rows, source)
        rows = without_header(rows, kind, source)
        numbers = bits_or_list(rows, size)
        if not numbers and wanted in SETS and not source.is_array:
            raise ValueError("it holds no numbers")
        may_be_mask = source.path.may_be_mask if isinstance(source.path, Typed) else True
        if may_be_mask and _is_mask(numbers, size, kind):
            second = None if size else _second_mask(rows, len(numbers))
            size, numbers = len(numbers), marked(numbers)
            source.one_based = False  # A mask has no first index.
        else:
            second = second_list(rows, numbers)
            claims.check_conventions(one_based=source.one_based)
            if kind != "repeated":
                _check_distinct(numbers, rows)
        if second and not is_joined:
            said = f"{second.place}a second list seems to start here, but all is read as one; "
            way = "put one list in [ ], or give each list a name and pick one with "
            source.doubt(said, way, PICK)
        claims.check_conventions(bit_reversed=source.bit_reversed)
        indices = from_file(numbers, size, source.one_based, source.bit_reversed)
        if wanted not in SETS:
            if not source.one_based and indices == list(range(1, len(indices) + 1)) != []:
                source.doubt("its indices run from 1; if it counts from 1, ", ONE_BASED)
        elif size and size & (size - 1) == 0:
            _check_stated_sizes(claims, size, len(indices), kind)
            doubt_convention(indices, size, kind, source, has_dynamic_frozen)
    return sorted(indices), size


def _check_stated_sizes(claims: Claims, size: int, count: int, kind: str | None) -> None:
    counts = {"info_set": count, "frozen_set": size - count}
    dimensions = [counts[kind]] if kind else counts.values()
    fitting = {Role.LENGTH: [size, size.bit_length() - 1], Role.DIMENSION: dimensions}
    read = f"the set has {count} of {size} indices"
    claims.check_sizes({**fitting, Role.SET: [0, 1, *counts.values()]}, read)


def _check_one_mask(rows: list[Row], source: Source) -> None:
    if not (masks := mask_rows(rows)):
        return
    width, size = len(masks[0].words), source.size
    if width != size and (size or width < _LEAST_ROW or width & (width - 1)):
        return
    several = f"a mask of {width} entries in each of {row_numbers(len(masks), source.one_based)}"
    if size or len(masks) & (len(masks) - 1):
        raise ValueError(Message(f"it has {several}: ", PICK_A_ROW))
    said = f"it is read as one mask of {width * len(masks)} entries, but could have {several}: "
    source.doubt(said, PICK_A_ROW, ", or give the mother length")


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


def _second_mask(rows: list[Row], entries: int) -> Row | None:
    """Without a mother length, only the layout says that rows of bits are one mask."""
    counts = [len("".join(row.words) if row.is_digits else row.words) for row in rows]
    if len(rows) in (1, entries):  # a row or a column
        return None
    return rows[1] if entries & (entries - 1) else second_block(rows) or odd_row(rows, counts)


def _check_distinct(numbers: list[int], rows: list[Row]) -> None:
    for number, count in Counter(numbers).items():
        if count > 1:
            said = f"index {number} appears {count} times"
            way = "; the file must hold one list, with # before any header line"
            advice = Message(way, IF_ROWS_ARE_LISTS) if rows[1:] else ""
            raise ValueError(Message(said, advice))
