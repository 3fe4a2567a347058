"""Binary matrices, in every format that holds one."""

import math
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._core import echelon
from ..._gf2 import pack
from ..._support.arguments import shown
from ..._support.messages import Index, Message, Option
from ..contents import content_of
from ..conventions import from_file
from ..foreign import algebra_systems, alist, quasi_cyclic
from ..grammar.roles import Role
from ..grammar.rows import Rows, second_block
from ..grammar.values import Array
from ..grammar.words import Row, is_bit_string
from ..input.limits import MAX_TEXT_BYTES, check_shape
from ..input.source import FilePath, Source
from ..items.accounting import PICK
from ..items.claims import Claims
from ..suffixes import suffix_of
from .dense import dense_rows

_ROLES = {"generator": Role.GENERATOR, "parity_check": Role.PARITY_CHECK}


class MatrixFile(NamedTuple):
    matrix: NDArray[np.uint8]
    punctured: tuple[int, ...] = ()
    kind: Role | None = None  # if its format says which matrix it is


def read_matrix(
    path: FilePath, *, bit_reversed: bool = False, variable: str | None = None
) -> NDArray[np.uint8]:
    """Read a binary matrix, for `Code.from_generator` or another `Code.from_` call.

    Args:
        path: A dense matrix in text or in any language's source, an alist, MatrixMarket, AFF3CT's
            .qc, what GAP or Magma prints, JSON, a .npy file or a .mat file.
        bit_reversed: The columns are in the convention x = uBF, and are put in ours.
        variable: The name of the matrix, in a file that holds more.
    """
    return read_matrix_file(Source(path, bit_reversed=bit_reversed, variable=variable)).matrix


def read_matrix_file(source: Source, kind: str | None = None) -> MatrixFile:
    """A caller that gives the `kind` of matrix that it wants also applies the file's pattern."""
    wanted = _ROLES.get(kind or "", Role.MATRIX)
    with source.reading(MAX_TEXT_BYTES):
        found, claims = _read(source, wanted)
        rows, columns = found.matrix.shape
        if rows > columns:
            source.doubt(
                f"the matrix has {rows} rows and only {columns} columns; each row must have one "
                "entry per code bit, so transpose it if it is the other way round"
            )
        _check_claims(found, wanted, claims)
        claims.check_conventions(bit_reversed=source.bit_reversed)
        if found.punctured and not kind:
            first, last, count = found.punctured[0], found.punctured[-1], len(found.punctured)
            blocks = "the columns of its blocks with a 0"
            unsent = f"range({first}, {last + 1})" if last - first < count else blocks
            said = f"its last line marks {count} columns as not sent, which a matrix leaves out; "
            source.doubt(said, "pass ", Option("punctured", unsent))
        if not source.bit_reversed:
            return found
        order = from_file(list(range(columns)), columns, False, True)
        punctured = tuple(sorted(order[column] for column in found.punctured))
        return MatrixFile(found.matrix[:, order], punctured)


def _check_claims(found: MatrixFile, wanted: Role, claims: Claims) -> None:
    rows, columns = found.matrix.shape
    stated = found.kind or claims.matrix_kind()
    if stated is not None and not stated.serves(wanted):
        said = "its title or its format says that it is meant for "
        claims.source.doubt(said, Option(*stated.value))
    dimensions: set[int] = set()
    if claims.states_a_dimension():  # The rank of a large matrix takes seconds.
        rank = len(echelon(pack(found.matrix), columns)[1])
        dimensions = {rows, rank} if wanted is not Role.PARITY_CHECK else set()
        dimensions |= set() if wanted is Role.GENERATOR else {columns - rank, columns - rows}
    # To some, n is the number of rows, the mother length or its logarithm.
    levels = (columns - 1).bit_length()
    fitting = {Role.LENGTH: {columns, rows, 1 << levels, levels}, Role.DIMENSION: dimensions}
    claims.check_sizes(fitting, f"the matrix is {rows} by {columns}")


def _read(source: Source, wanted: Role) -> tuple[MatrixFile, Claims]:
    if not source.is_array:
        algebra_systems.check_entries(source.text)
    item, claims = content_of(source, wanted)
    value, heading = item.value, algebra_systems.heading_of(claims)
    shape = (value.shape if isinstance(value, Rows) else ()) or claims.declared_shape()
    if isinstance(value, Array):
        # MATLAB would flatten by columns, so only JSON is taken to be flat by rows.
        found = MatrixFile(_from_array(value, shape if source.is_json else ()))
    elif isinstance(value, Rows):
        is_one_row = heading is not None and heading.dimension == 1 and value.is_one_list
        found = _from_text(value, (1, heading.length) if heading and is_one_row else shape, source)
    else:
        raise ValueError("it holds no numbers")
    rows, columns = found.matrix.shape
    if heading:
        heading.check(rows, columns, claims.matrix_kind() is Role.GENERATOR)
    if len(shape) == 2 and any(
        n not in (None, m) for n, m in zip(shape, (rows, columns), strict=True)
    ):
        stated = " by ".join("?" if extent is None else str(extent) for extent in shape)
        source.doubt(f"it declares {stated}, but the matrix is {rows} by {columns}")
    elif rows == 1 and len(shape) == 1:
        source.doubt(f"{item.title} is read as one row; if it is more, declare [ROWS][COLUMNS]")
    return found, claims


def _width(shape: tuple[int | None, ...], entries: int) -> int:
    """Of the rows that follow each other in one flat list."""
    rows, columns = shape
    width = columns or entries // (rows or entries + 1)
    if not width or entries != width * (rows or entries // width):
        stated = " by ".join(str(extent or "?") for extent in shape)
        raise ValueError(
            f"it declares a matrix of {stated}, but has one list of {entries} entries: "
            "put each row in brackets"
        )
    check_shape(entries // width, width)
    return width


def _from_array(value: Array, declared: tuple[int | None, ...]) -> NDArray[np.uint8]:
    def width(shape: tuple[int, ...]) -> int:
        if len(shape) > 2 or shape[-1:] == (0,):
            raise ValueError(f"the array has shape {shown(shape)}, where a matrix is expected")
        rows, columns = (1, 1, *shape)[-2:]
        if len(declared) == 2 and rows == 1:
            return _width(declared, math.prod(shape))
        check_shape(rows, columns)
        return columns

    array: NDArray[Any] = value.load(width)
    array = array.reshape(-1, width(array.shape))
    for number, row in enumerate(array):
        if len(wrong := row[(row != 0) & (row != 1)]):
            fault = f" holds {wrong[0]}, but entries must be 0 or 1"
            raise ValueError(Message("row ", Index(number), fault))
    return array.astype(np.uint8)


def _from_text(value: Rows, declared: tuple[int | None, ...], source: Source) -> MatrixFile:
    rest = iter(value)
    head = list(islice(rest, quasi_cyclic.LOOKED_AT))
    if not head:
        raise ValueError("it holds no numbers")
    rows = chain(head, rest)
    is_flat = len(head) == 1 or (value.is_one_list and any(declared[-1:]))
    if len(declared) == 2 and is_flat:
        words = [word for row in rows for word in row.words]
        width = _width(declared, len(words))
        rows = chain(
            Row(head[0].line, words[at : at + width]) for at in range(0, len(words), width)
        )
    elif value.is_one_list and "," in value.text and all(map(is_bit_string, head[0].words)):
        rows = chain(row._replace(words=[word]) for row in rows for word in row.words)
    elif alist.is_alist(head, suffix_of(source.path)):
        return MatrixFile(alist.read_alist(rows))
    elif quasi_cyclic.is_quasi_cyclic(head, source):
        matrix, punctured = quasi_cyclic.read_quasi_cyclic(rows)
        return MatrixFile(matrix, tuple(punctured), Role.PARITY_CHECK)
    places, bits = zip(*dense_rows(rows, source.doubt), strict=True)
    if second := second_block(places):
        said = f"{second.place}a second matrix seems to start here, but it is read as more rows; "
        way = "if there are two, give each a name and pick one with "
        source.doubt(said, way, PICK)
    return MatrixFile(np.frombuffer(bytearray().join(bits), np.uint8).reshape(len(bits), -1))
