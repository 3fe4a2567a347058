"""The limits on input, each well above real use. docs/files.md states them."""

from ..._core import MAX_MOTHER_LENGTH

MIB = 1 << 20

MAX_LIST_BYTES = 4 * MIB
MAX_TEXT_BYTES = 64 * MIB
MAX_ARRAY_BYTES = 256 * MIB
MAX_LINES = 1 << 18
MAX_LINE_LENGTH = 4 * MIB
MAX_MARKS = 1 << 17  # comments and captions, which are removed one by one
MAX_TOKENS = 1 << 21  # of which a row of numbers is one
MAX_DEPTH = 64  # of brackets
MAX_RANGED = 1 << 20  # entries that ranges stand for
MAX_VARIABLES = 10_000
MAX_JSON_DEPTH = 16
MAX_JSON_CONTAINERS = 1 << 16
MAX_JSON_STRINGS = 1 << 18
MAX_JSON_VALUES = 1 << 23
MAX_JSON_LENGTH = 1 << 16  # entries of a list, or characters of a string


def check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(f"{what} is larger than the limit of {limit // MIB} MiB")


def check_count(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise ValueError(f"it has more {what} than the limit of {limit}")


def check_shape(rows: int, columns: int) -> None:
    if max(rows, columns) > MAX_MOTHER_LENGTH:
        raise ValueError(
            f"a matrix of {rows} rows and {columns} columns is past the limit "
            f"of {MAX_MOTHER_LENGTH} rows or columns"
        )
