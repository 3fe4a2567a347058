"""The one place where a file is opened, recognised and decoded."""

import codecs
import os
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from .limits import MAX_ARRAY_BYTES, check_size

FilePath = str | os.PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"PK\x03\x04": "a zip archive (.xlsx, .npz): save the array as .csv or .npy",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save the sheet as .csv",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"\x89HDF": "an HDF5 file: save the array as .npy, or with MATLAB's save -v7",
    b"\x80": "a Python pickle, which is never loaded: save the array with numpy.save",
}
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060]")
_HEAD = 128


@dataclass(frozen=True)
class Typed(os.PathLike[str]):
    """Text from the command line, which readers take in place of a file."""

    option: str
    text: str

    def __fspath__(self) -> str:
        return self.option


@dataclass
class Source:
    """The bytes of a file, and the doubts that its reader has about them."""

    data: bytes
    doubts: list[str] = field(default_factory=list)

    @property
    def is_array(self) -> bool:
        return _is_array(self.data)

    @cached_property
    def text(self) -> str:
        """The text, with plain digits and spaces, and every line ending in one line feed."""
        for start, what in _FOREIGN.items():
            if self.data.startswith(start):
                raise ValueError(f"this is {what}")
        text = _decode(self.data).rstrip("\x1a")
        if "\0" in text or self.is_array:
            raise ValueError("this is a binary file, where text is expected")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if not text.isascii():
            text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
        return text

    @property
    def is_json_object(self) -> bool:
        return not self.is_array and re.match(r'\s*\{\s*"[^"\n]*"\s*:', self.text) is not None


@contextmanager
def reading(path: FilePath, limit: int, stacklevel: int = 2) -> Iterator[Source]:
    """Read a file of at most `limit` bytes. Errors and doubts inside the block name the file."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file name, not {type(path).__name__}")
    try:
        source = Source(path.text.encode() if isinstance(path, Typed) else _read(Path(path), limit))
        yield source
    except (ValueError, TypeError) as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None
    for doubt in source.doubts:
        warnings.warn(f"{os.fspath(path)}: {doubt}", stacklevel=stacklevel + 2)


def _read(path: Path, limit: int) -> bytes:
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
        if _is_array(head):
            limit = MAX_ARRAY_BYTES
        check_size("the file", os.fstat(stream.fileno()).st_size, limit)
        data = head + stream.read(limit)  # Pipes and devices have no size to check beforehand.
    check_size("the file", len(data), limit)
    return data


def _is_array(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY") or data[124:_HEAD] in (
        *(b"\0\1IM", b"\1\0MI"),  # MATLAB's versions 5 to 7
        *(b"\0\2IM", b"\2\0MI"),  # and 7.3
    )


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 4:
        # UTF-16 without a mark: digits leave every other byte zero.
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ValueError("this is a binary file, or damaged UTF-16 text") from None
        # Code pages agree on digits, and differ only in titles and comments.
        return data.decode("latin-1")
