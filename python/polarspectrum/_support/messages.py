"""Errors and warnings as values, which each front end puts into its own words, once.

A message is made of text and of fields, such as the name of an option or an index. Python, the
command line and MATLAB each have a `Wording` for the fields. Text is never reworded, so whatever a
user wrote stays as it was.

>>> message = Message("index ", Index(8), " is too large: pass ", Option("one_based", True))
>>> print(message)
index 8 is too large: pass one_based=True
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any


class Wording:
    """Python's words for the fields of a message."""

    @property
    def first_index(self) -> int:
        return 0

    def argument(self, keyword: str) -> str:
        return keyword

    def option(self, keyword: str, value: object) -> str:
        return f"{keyword}={'' if value is None else value}"

    def without(self, keyword: str) -> str:
        return f"leave out {self.option(keyword, True)}"


class Field:
    """A piece of a message that front ends word differently."""

    def worded(self, wording: Wording) -> str:
        raise NotImplementedError


@dataclass(frozen=True)
class Argument(Field):
    """The argument that a message is about: `w_end`, or `--w-end`."""

    keyword: str

    def worded(self, wording: Wording) -> str:
        return wording.argument(self.keyword)


@dataclass(frozen=True)
class Option(Field):
    """An option to pass, perhaps with its value as Python writes it: `crc=`, `one_based=True`."""

    keyword: str
    value: object = None

    def worded(self, wording: Wording) -> str:
        value = worded(self.value, wording) if isinstance(self.value, str) else self.value
        return wording.option(self.keyword, value)


@dataclass(frozen=True)
class Without(Field):
    """The advice to turn a switch off: `leave out one_based=True`."""

    keyword: str

    def worded(self, wording: Wording) -> str:
        return wording.without(self.keyword)


@dataclass(frozen=True)
class Index(Field):
    """An index that counts from 0. It is shown as the user counts."""

    value: int

    def worded(self, wording: Wording) -> str:
        return str(self.value + wording.first_index)


@dataclass(frozen=True)
class FromZero(Field):
    """Words only for a user who counts from 0."""

    text: str

    def worded(self, wording: Wording) -> str:
        return "" if wording.first_index else self.text


Piece = str | Field

_wordings = [Wording()]


class Message(str):
    """The argument of an exception or a warning. As a `str` it is in Python's words.

    Its class is its kind: a subclass has the fields that code may act on.
    """

    pieces: tuple[Piece, ...]

    def __new__(cls, *pieces: Piece) -> "Message":
        message = super().__new__(cls, _joined(pieces, Wording()))
        message.pieces = pieces
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, self.pieces


def message_of(raised: BaseException | str) -> str:
    """What an exception or a warning says, with its fields if it has any."""
    if isinstance(raised, str):
        return raised
    said = raised.args[0] if len(raised.args) == 1 else None
    return said if isinstance(said, Message) else str(raised)


@contextmanager
def worded_by(wording: Wording) -> Iterator[None]:
    """While a front end runs. It holds for all threads, and for the caveats of tables."""
    _wordings.append(wording)
    try:
        yield
    finally:
        _wordings.pop()


def worded(message: str, wording: Wording | None = None) -> str:
    """By default in the words of the front end that is running."""
    if not isinstance(message, Message):
        return message
    return _joined(message.pieces, wording or _wordings[-1])


def listed(pieces: Iterable[Piece], between: str = ", ") -> Message:
    return Message(*[each for piece in pieces for each in (between, piece)][1:])


def _joined(pieces: Iterable[Piece], wording: Wording) -> str:
    return "".join(
        piece.worded(wording) if isinstance(piece, Field) else worded(piece, wording)
        for piece in pieces
    )
