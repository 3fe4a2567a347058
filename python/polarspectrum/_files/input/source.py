"""The one place where a file is opened and recognised."""

import errno
import os
import re
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import integer
from ..._support.messages import Argument, Index, Message, Piece, message_of
from .encodings import plain_text
from .limits import MAX_ARRAY_BYTES, check_size

FilePath = str | os.PathLike[str]

_FOREIGN = {
    b"PK\x03\x04": "a zip archive (.xlsx, .npz): save the array as .csv or .npy",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save the sheet as .csv",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"\x89HDF": "an HDF5 file: save the array as .npy, or with MATLAB's save -v7",
    b"\x80": "a Python pickle, which is never loaded: save the array with numpy.save",
}
_NUMPY = b"\x93NUMPY"
_JSON_OBJECT = re.compile(r'(\[\s*)?\{\s*"[^"\n]*"\s*:')
_HEAD = 128
_CHUNK = 1 << 16
_OPENING = 1 << 16


@dataclass(frozen=True)
class Typed(os.PathLike[str]):
    """An option's own value, which readers take in place of a file."""

    keyword: str
    data: bytes
    one_based: bool = False  # as in MATLAB, however the files of the command count
    is_ours: bool = False  # we wrote it, so its convention is in no doubt
    may_be_mask: bool = True

    def __fspath__(self) -> str:
        return self.keyword


class StandardInput(os.PathLike[str]):
    """It is read once, since several options may each pick a part of it."""

    _data: bytes | None = None

    def __fspath__(self) -> str:
        return "stdin"

    def read(self, limit: int) -> bytes:
        if self._data is None:
            with open(0, "rb", closefd=False) as stream:
                self._data = _read(stream, limit)
        check_size("the file", len(self._data), _limit_for(self._data, limit))
        return self._data


STANDARD_INPUT = StandardInput()


class Doubt(Message):
    """A warning about a file, which the other options of a command may settle."""

    options: Collection[str] = ()  # any of which adds what was left out
    sizes: tuple[int | None, int | None] | None = None  # the length and dimension that it states

    def is_settled(self, options: Collection[str], sizes: tuple[int, int] | None) -> bool:
        """By these options, or by the sizes of the code that they gave."""
        if self.sizes and sizes:
            return all(own in (None, real) for own, real in zip(self.sizes, sizes, strict=True))
        return any(option in options for option in self.options)


@dataclass
class Source:
    """A file, what the user says of it, and the doubts that its reader has."""

    path: FilePath
    size: int | None = None  # the mother length
    one_based: bool = False
    bit_reversed: bool = False
    variable: str | None = None
    row: int | None = None
    is_for_a_code: bool = False  # of a command, whose other options may add the other items
    data: bytes = field(default=b"", init=False)
    _doubts: list[Doubt] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self.size = None if self.size is None else check_mother_length(self.size)

    @contextmanager
    def reading(self, limit: int, stacklevel: int = 3, first_index: int = 0) -> Iterator[None]:
        """Read at most `limit` bytes. Errors and doubts inside the block name the file."""
        if not isinstance(path := self.path, str | os.PathLike):
            raise TypeError(f"path must be a file name, not {type(path).__name__}")
        try:
            self.data = _data_of(path, limit)
            yield
        except (ValueError, TypeError) as error:
            said = message_of(error)
            if not isinstance(path, Typed):
                said = _as_in_the_file(said, first_index)
            raise ValueError(Message(name_of(path), ": ", said)) from None
        for doubt in () if isinstance(path, Typed) and path.is_ours else self._doubts:
            warnings.warn(doubt, stacklevel=stacklevel + 2)

    def doubt(self, *pieces: Piece) -> Doubt:
        """It becomes a warning if the file is read to the end."""
        self._doubts.append(Doubt(name_of(self.path), ": ", *pieces))
        return self._doubts[-1]

    @property
    def is_array(self) -> bool:
        return _is_array(self.data)

    @cached_property
    def text(self) -> str:
        for start, what in _FOREIGN.items():
            if self.data.startswith(start):
                raise ValueError(f"this is {what}")
        return plain_text(self.data)

    @property
    def is_npy(self) -> bool:
        return self.data.startswith(_NUMPY)

    @property
    def is_json(self) -> bool:
        """An object, or a list of objects."""
        return not self.is_array and _JSON_OBJECT.match(self.opening) is not None

    @property
    def is_plain(self) -> bool:
        """Whether its format lets data go without a name."""
        return self.is_npy or not (self.is_array or self.is_json)

    @property
    def opening(self) -> str:
        """The first characters after any blank lines and comment lines."""
        lines = (line.strip() for line in self.text[:_OPENING].split("\n"))
        return "".join(line for line in lines if not line.startswith(("#", "%", "//")))


def check_mother_length(mother_length: object) -> int:
    return integer("mother_length", mother_length, 1, MAX_MOTHER_LENGTH)


def name_of(path: FilePath) -> Piece:
    return Argument(path.keyword) if isinstance(path, Typed) else os.fspath(path)


def _as_in_the_file(piece: Piece, first_index: int) -> str:
    """A file's members and indices keep their own names and numbers, whoever reads it."""
    if isinstance(piece, Argument):
        return piece.keyword
    if isinstance(piece, Index):
        return str(piece.value + first_index)
    if isinstance(piece, Message):
        return Message(*(_as_in_the_file(each, first_index) for each in piece.pieces))
    return Message(piece)


def _data_of(path: FilePath, limit: int) -> bytes:
    if isinstance(path, Typed):
        return path.data
    if isinstance(path, StandardInput):
        return path.read(limit)
    if Path(path).is_dir():  # Windows would say that permission is denied
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    with Path(path).open("rb") as stream:
        return _read(stream, limit)


def _read(stream: BinaryIO, limit: int) -> bytes:
    """In chunks, since Windows commits all the memory that one read may need."""
    chunks = [stream.read(_CHUNK)]
    limit = _limit_for(chunks[0], limit)
    check_size("the file", os.fstat(stream.fileno()).st_size, limit)
    while len(chunks[-1]) == _CHUNK:  # Pipes and devices have no size to check beforehand.
        chunks.append(stream.read(_CHUNK))
        check_size("the file", (len(chunks) - 1) * _CHUNK + len(chunks[-1]), limit)
    return b"".join(chunks)


def _limit_for(data: bytes, text_limit: int) -> int:
    return MAX_ARRAY_BYTES if _is_array(data) else text_limit


def _is_array(data: bytes) -> bool:
    return data.startswith(_NUMPY) or data[124:_HEAD] in (
        *(b"\0\1IM", b"\1\0MI"),  # MATLAB's versions 5 to 7
        *(b"\0\2IM", b"\2\0MI"),  # and 7.3
    )
