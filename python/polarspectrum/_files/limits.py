"""The limits on input, each well above real use. docs/files.md states them."""

from .._core import MAX_MOTHER_LENGTH

MIB = 1 << 20

MAX_LIST_BYTES = 4 * MIB
MAX_TEXT_BYTES = 64 * MIB
MAX_ARRAY_BYTES = 256 * MIB
MAX_LINES = 1 << 18
MAX_VARIABLES = 10_000
MAX_JSON_DEPTH = 16
MAX_JSON_CONTAINERS = 1 << 18


def check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(f"{what} is larger than the limit of {limit // MIB} MiB")


def check_shape(rows: int, columns: int) -> None:
    if max(rows, columns) > MAX_MOTHER_LENGTH:
        raise ValueError(
            f"a matrix of {rows} rows and {columns} columns is past the limit "
            f"of {MAX_MOTHER_LENGTH} rows or columns"
        )
