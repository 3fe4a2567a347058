"""Which sent words a code has, and another code as a part of it."""

from __future__ import annotations

from itertools import compress
from typing import TYPE_CHECKING

from .. import _gf2
from .._codes.code import Code, Structure, structure_of
from .._core import Form, picked_columns, product, transformed
from .._support.arguments import about, shown
from .._support.messages import Index, Message, listed

if TYPE_CHECKING:
    from .._gf2 import Bits

Word = bytes  # as it is sent, with one byte for each bit
MOST_SHOWN_ONES = 200


def as_array(word: Word) -> Bits:
    import numpy as np

    return np.frombuffer(word, np.uint8).copy()


def in_words(word: Word) -> Message:
    ones = list(compress(range(len(word)), word))
    places = listed(map(Index, ones[:MOST_SHOWN_ONES]))
    return Message("the word with ones at ", places, ", ..." * (len(ones) > MOST_SHOWN_ONES))


def shown_by(word: Word, *said: str) -> ValueError:
    """A refusal, with the word that shows it as its `word`."""
    error = ValueError(Message(*said))
    vars(error)["word"] = as_array(word)
    return error


def sent_word(structure: Structure, x: bytes) -> Word:
    return bytes(picked_columns(x, structure.form.mother_length, structure.sent))


def is_word(word: Word, structure: Structure, outside: Form | None) -> bool:
    """Whether it is a nonzero word of the code, and none of the subcode."""
    size = structure.form.mother_length
    x = _gf2.to_bytes([_gf2.mask_of(compress(structure.sent, word))], size)
    alone = _form_of(x, structure)
    if not alone.dimension or sent_word(structure, x) != word or _stranger(alone, structure.form):
        return False
    return outside is None or bool(_stranger(alone, outside))


def subcode_form(structure: Structure, subcode: Code | None) -> Form | None:
    """The sent words of `subcode`, on the mother positions that send them in `structure`."""
    if subcode is None:
        return None
    if not isinstance(subcode, Code):
        raise TypeError(about("outside", f"must be a polarspectrum.Code, not {shown(subcode)}"))
    ours, theirs = structure.form, structure_of(subcode)
    if subcode.length != ours.length:
        cause = f"has length {subcode.length}, so it is no subcode of one of length {ours.length}"
        raise ValueError(about("outside", cause))
    form, stranger = theirs.form, b""
    if (form.copies, theirs.sent) != (ours.copies, structure.sent):
        import numpy as np

        words = subcode.generator_matrix()
        x = np.zeros((len(words), ours.mother_length), np.uint8)
        x[:, structure.sent] = words
        form = _form_of(_gf2.pack(x), structure)
        # Such a word differs at two copies of one position.
        stranger = words[(x.take(structure.sent, axis=1) != words).any(axis=1)][:1].tobytes()
    if stranger := stranger or sent_word(structure, _stranger(form, ours)):
        cause = Message("is no subcode: it has ", in_words(stranger), ", which the code has not")
        raise shown_by(stranger, about("outside", cause))
    return form


def _form_of(x: bytes, structure: Structure) -> Form:
    return Form(transformed(x, structure.form.mother_length), structure.form.copies)


def _stranger(part: Form, whole: Form) -> bytes:
    """A word x of `part` that `whole` has not, or no bytes. Both are reduced in the same way."""
    size = whole.mother_length
    by_pivot = dict(zip(whole.pivots, _gf2.from_bytes(whole.rows, size), strict=True))
    table = _gf2.to_bytes((by_pivot.get(bit, 0) for bit in range(size)), size)
    rests = _gf2.from_bytes(product(part.rows, table, size, plus=part.rows), size)
    strangers = list(compress(_gf2.from_bytes(part.rows, size), rests))
    return transformed(_gf2.to_bytes(strangers[:1], size), size)
