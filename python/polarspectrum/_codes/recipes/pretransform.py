"""The options of `Code`: a CRC, dynamic frozen bits and a convolution, applied in that order."""

import re
from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import compress, count
from typing import Any

from ... import _gf2
from ..._core import MAX_MOTHER_LENGTH, Form
from ..._support.arguments import (
    about,
    bits,
    boolean,
    indices,
    integer,
    ordered,
    power_of_two,
    shown,
    sorted_indices,
)
from ..._support.messages import Argument, Index, Message, Option, listed
from ..construction.crc import checked_crc, crc_degree, with_crc
from ..construction.patterns import checked_pattern, unforced_bits
from ..construction.profiles import checked_set
from .recipe import Arguments, Recipe
from .systematic import check_all_sent, systematic_rows

_NAME = "dynamic_frozen"
_EACH_KEY = Message("each key of ", Argument(_NAME))
_SHOWN_TERMS = 6


class WrittenEquations(dict[int, list[int]]):
    """Dynamic frozen bits from a file or a command, where a term that is always zero is a slip."""


def polar_recipe(
    mother_length: object,
    info_set: object,
    crc: object = None,
    dynamic_frozen: object = None,
    conv: object = None,
    punctured: object = (),
    shortened: object = (),
    repeated: object = (),
    crc_interleaver: object = None,
    check: Callable[[], None] = lambda: None,
    systematic: object = False,
) -> Recipe:
    """Millions of terms take seconds, so `check` is called for each sum, and may raise."""
    size = power_of_two("mother_length", mother_length, MAX_MOTHER_LENGTH)
    info = checked_set("info_set", info_set, size)
    polynomial = checked_crc(crc)
    if polynomial and crc_degree(polynomial) >= len(info):
        cause = f"has degree {crc_degree(polynomial)}, which leaves no data bit among the"
        rule = about("info_set", "must hold the data and the CRC")
        raise ValueError(about("crc", cause, f" {len(info)} of ", Argument("info_set"), "; ", rule))
    interleaver = _checked_interleaver(crc_interleaver, len(info), crc_degree(polynomial))
    dynamic = checked_dynamic_frozen(dynamic_frozen, info, size, check)
    taps = checked_conv(conv)
    pattern = checked_pattern(size, punctured, shortened, repeated)

    response = _gf2.mask_of(compress(count(), taps)) if taps else 1
    if dynamic or pattern.shortened:
        images = _images(info, dynamic, response, unforced_bits(pattern), check)
        matrix = _gf2.to_bytes(images, size)
    else:
        matrix = _gf2.shifted_rows(response, info, size)
    if is_systematic := boolean("systematic", systematic):
        matrix = systematic_rows(matrix, info, pattern)
    crc_rows = b""
    if polynomial and interleaver:
        matrix, crc_rows = _with_distributed_crc(matrix, size, polynomial, interleaver)
    elif polynomial:
        matrix, crc_rows = with_crc(matrix, size, polynomial)
    form = None
    if is_systematic:
        form = Form(matrix, pattern.copies())
        check_all_sent(form, len(info) - crc_degree(polynomial), pattern)

    def options() -> Arguments:
        given = {
            "crc": polynomial,
            "crc_interleaver": list(interleaver or ()),
            "dynamic_frozen": {str(i): list(sources) for i, sources in dynamic.items()},
            "conv": list(taps or ()),
            "systematic": is_systematic,
        }
        used = {name: value for name, value in given.items() if value}
        return {"mother_length": size, "info_set": list(info), **used, **pattern.arguments()}

    family = "PAC" if taps else "polar subcode" if dynamic else "polar"
    return Recipe(
        "systematic " * is_systematic + "distributed-CRC " * bool(interleaver) + family,
        matrix,
        pattern.copies(),
        pattern,
        arguments=options,
        options=options,
        info_set=info,
        crc=polynomial,
        crc_rows=crc_rows,
        crc_interleaver=interleaver,
        systematic=is_systematic,
        conv=taps,
        dynamic_frozen=dynamic,
        reduced=form,
    )


def _checked_interleaver(given: object, size: int, degree: int) -> tuple[int, ...] | None:
    """None for one that moves nothing, so that such a code is saved as every release reads it."""
    if given is None:
        return None
    name = "crc_interleaver"
    order = indices(name, ordered(name, given), MAX_MOTHER_LENGTH)
    if not degree:
        raise ValueError(about(name, "needs a CRC: give ", Option("crc")))
    if len(order) != size:
        rule = f"must have one entry for each of the {size} information bits, not {len(order)}"
        raise ValueError(about(name, rule))
    end = max(order) + 1
    if missing := set(range(end - degree, end)).difference(order):
        cause = f", which is among its last {degree} bits and so belongs to the CRC"
        raise ValueError(about(name, "leaves out ", Index(min(missing)), cause))
    return None if order == tuple(range(end - size, end)) else order


def _with_distributed_crc(
    matrix: bytes, size: int, polynomial: int, interleaver: Sequence[int]
) -> tuple[bytes, bytes]:
    """As `with_crc`, where row k carries bit `interleaver[k]`, and bits without a row are zero."""
    row_of = dict(zip(interleaver, _gf2.from_bytes(matrix, size), strict=True))
    block = _gf2.to_bytes((row_of.get(bit, 0) for bit in range(max(row_of) + 1)), size)
    data, crc_rows = with_crc(block, size, polynomial)
    kept = (row for bit, row in enumerate(_gf2.from_bytes(data, size)) if bit in row_of)
    return _gf2.to_bytes(kept, size), crc_rows


def subcode_options(form: Form, check: Callable[[], None] = lambda: None) -> Arguments:
    """Any form's pre-transform, as an information set and dynamic frozen bits."""
    size, pivots = form.mother_length, form.pivots
    terms: list[list[int]] = [[] for _ in range(size)]
    for pivot, row in zip(pivots, _gf2.from_bytes(form.rows, size), strict=True):
        check()
        for i in _gf2.support(row ^ 1 << pivot):
            terms[i].append(pivot)
    dynamic = {i: sources for i, sources in enumerate(terms) if sources}
    return {"mother_length": size, "info_set": pivots, "dynamic_frozen": dynamic}


def checked_conv(conv: object) -> tuple[int, ...] | None:
    """The taps, g_0 first, from a list of bits or from text such as "1011011" or "0o133"."""
    if conv is None:
        return None
    rule = "must be taps of 0 and 1 with g_0 first, as in [1, 0, 1, 1], '1011' or '0o13'"
    if isinstance(conv, int):
        raise TypeError(
            about("conv", rule, f"; the number {shown(conv)} does not say which end is g_0")
        )
    if isinstance(conv, str):
        text = re.sub(r"[\s,\[\]]", "", conv).lower()
        if not re.fullmatch("[01]+|0o[0-7]+", text):
            hint = f"; for octal, write 0o{text}" if re.fullmatch("[0-7]{1,99}", text) else ""
            raise ValueError(about("conv", rule, f", not {shown(conv)}{hint}"))
        conv = map(int, format(int(text, 8), "b") if text.startswith("0o") else text)
    taps = bits("conv", ordered("conv", conv), MAX_MOTHER_LENGTH, rule)
    if not taps or not taps[0]:
        raise ValueError(about("conv", f"must start with g_0 = 1, but it is {shown(taps)}"))
    return tuple(taps)


def checked_dynamic_frozen(
    given: Any, info: Sequence[int], size: int, check: Callable[[], None] = lambda: None
) -> dict[int, Sequence[int]]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        rule = "must map each frozen index to the earlier indices that it sums"
        raise TypeError(about(_NAME, rule, f", not {type(given).__name__} {shown(given)}"))
    active = set(info)
    dynamic: dict[int, Sequence[int]] = {}
    for key, values in given.items():
        check()
        from_json = isinstance(key, str) and re.fullmatch("-?[0-9]{1,18}", key)
        i = integer(_EACH_KEY, int(key) if from_json else key, 0, size - 1)
        if i in active:
            cause = Message(", which is in ", Argument("info_set"), ", so not frozen")
            raise ValueError(about(_NAME, "has index ", Index(i), cause))
        if i in dynamic:
            raise ValueError(about(_NAME, "has index ", Index(i), " more than once"))
        dynamic[i] = sorted_indices(_name_of_sum(i), values, size)
        if dynamic[i] and dynamic[i][-1] >= i:
            rule = "; a bit can sum only earlier bits"
            raise ValueError(about(_name_of_sum(i), "has index ", Index(dynamic[i][-1]), rule))
    return {i: sources for i, sources in sorted(dynamic.items()) if sources}


@cache  # since a search builds thousands of codes
def _name_of_sum(i: int) -> Message:
    return Message(Argument(_NAME), "[", Index(i), "]")


def zero_terms_doubt(recipe: Recipe, given: object) -> str | None:
    """Of sums that name frozen bits, which is valid: programs often draw from all earlier bits."""
    info_set, sums = recipe.info_set or (), recipe.dynamic_frozen or {}
    nonzero = {*info_set, *sums}
    odd = [i for i, terms in sums.items() if not nonzero.issuperset(terms)]
    if not odd:
        return None
    terms = sums[odd[0]]
    doubt = Message(
        "the dynamic frozen sum for index ",
        Index(odd[0]),
        " names bits that are always zero, ",
        _terms([j for j in terms if j not in nonzero]),
        f", as do {len(odd) - 1} more" if odd[1:] else "",
        "; terms are positions in u, counted from ",
        Index(0),
    )
    if all(each[-1] < bisect(info_set, i) for i, each in sums.items()):
        meant = Message(_terms([info_set[j] for j in terms]), " for ", _terms(terms))
        return Message(doubt, ". If these count information bits, write ", meant)
    return doubt if isinstance(given, WrittenEquations) else None


def _terms(terms: Sequence[int]) -> Message:
    rest = ", ..." if terms[_SHOWN_TERMS:] else ""
    return Message("[", listed(map(Index, terms[:_SHOWN_TERMS])), rest, "]")


def _images(
    info: Sequence[int],
    dynamic: dict[int, Sequence[int]],
    response: int,
    unforced: int,
    check: Callable[[], None],
) -> list[int]:
    """The u that each information bit makes alone, through the dynamic bits and the convolution."""
    if not dynamic:
        return [response << i & unforced for i in info]
    images = [response << i & unforced for i in range(max(*info, *dynamic, 0) + 1)]
    # From the last bit back, so that a dynamic bit's own effects are complete when it is used.
    for i, sources in reversed(dynamic.items()):
        check()
        image = images[i]
        for j in sources:
            images[j] ^= image
    return [images[i] for i in info]
