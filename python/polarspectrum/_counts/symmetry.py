"""From the keyword `symmetry` to what the core knows of a code's symmetries."""

from __future__ import annotations

from collections.abc import Iterable

from .._codes.code import Structure
from .._core import NoSymmetryError, Symmetries
from .._support.arguments import about, entries, indices, ordered, shown
from .._support.messages import Argument, Index, Message
from .subcode import in_words, shown_by

Symmetry = bool | Iterable[Iterable[int]]
MOST_PERMUTATIONS = 1024  # a group needs no more generators than the logarithm of its order


def symmetries_of(structure: Structure, symmetry: Symmetry) -> Symmetries:
    if symmetry is True:  # handing over the usual order would double the time of a small count
        return Symmetries(structure.form, structure.recipe.sent or ())
    named = _permutations(symmetry, structure.form.length)
    try:
        return Symmetries(structure.form, structure.sent, named)
    except NoSymmetryError as error:
        ones = set(error.word)
        word = bytes(k in ones for k in range(structure.form.length))
        cause = " does not keep the code: it takes ", in_words(word), " to one that is no codeword"
        raise shown_by(word, _name(error.index), *cause) from None


def _name(index: int) -> Message:
    return Message("permutation ", Index(index), " of ", Argument("symmetry"))


def _permutations(given: object, length: int) -> list[tuple[int, ...]]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    listed = entries("symmetry", given, max(length, MOST_PERMUTATIONS)) if is_list else [0]
    if not all(isinstance(each, Iterable) for each in listed):
        rule = f"must be True, False or a list of permutations, not {shown(given)}"
        raise TypeError(about("symmetry", rule))
    named = [indices(_name(k), ordered(_name(k), each), length) for k, each in enumerate(listed)]
    for k, each in enumerate(named):
        if len(each) != length:
            raise ValueError(about(_name(k), f"has {len(each)} entries for {length} sent bits"))
    return named
