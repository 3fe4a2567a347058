"""`polar_code`: a code of exactly the length and dimension asked for, and its order of bits."""

import warnings
from collections.abc import Iterable, Mapping, Sequence

from .. import _gf2
from .._core import MAX_LENGTH, MAX_MOTHER_LENGTH
from .._support.arguments import about, boolean, choice, indices, integer, power_of_two, shown
from .._support.messages import Index, Message, Option
from .code import Code, code_from, with_warnings
from .construction.crc import checked_crc, crc_degree, crc_doubt
from .construction.orders import construction_order, share_of_nr_order
from .construction.patterns import PATTERN_NAMES, Pattern, Removal, pattern_for_length, usable_bits
from .construction.profiles import checked_set
from .construction.seeded import random_bits
from .construction.shortening import shortening_equations
from .recipes.calls import call_text
from .recipes.nr import punctured_prefix
from .recipes.pretransform import checked_conv, checked_dynamic_frozen, polar_recipe

# An order with this share of 5G's neighbours is an edit of it. That of "rm" has 0.84 at 64.
_EDITED = 0.85
_MAX_SEED = 2**128 - 1


def polar_code(
    length: int,
    dimension: int,
    *,
    construction: str | Iterable[int] = "5g",
    conv: str | Iterable[int] | None = None,
    crc: str | int | None = None,
    systematic: bool = False,
    puncture: str | Iterable[int] | None = None,
    shorten: str | Iterable[int] | None = None,
    mother_length: int | None = None,
    design_ebn0_db: float | None = None,
    design_esn0_db: float | None = None,
    dynamic_frozen: Mapping[int, Iterable[int]] | None = None,
    random_frozen: bool = False,
    seed: int = 0,
) -> Code:
    """A polar, PAC or CRC-aided code that sends `length` bits for `dimension` data bits.

    The data and the CRC take the most reliable bits of u that the pattern leaves usable.

    Args:
        construction: "5g" (up to mother length 1024), "rm", "pw", "ga", "bhattacharyya", or all
            indices of u, least reliable first, as `reliability_order` gives them.
        conv, crc, systematic, dynamic_frozen: as for `Code`. `dimension` excludes the CRC.
        puncture, shorten: "bit-reversal", "first", "last", "5g", "random", or positions of x, as
            for `Code`. If neither is given and one is needed, bit-reversal puncturing serves rates
            up to 7/16, and bit-reversal shortening higher ones.
        mother_length: by default the least power of two that fits. One below `length` repeats
            positions from the first on.
        design_ebn0_db: for "ga" and "bhattacharyya"; 2 dB by default.
        design_esn0_db: or the Es/N0 of each sent bit.
        random_frozen: make each frozen bit a random sum of the earlier information bits.
        seed: fixes "random" and `random_frozen`, the same on every machine.

    >>> print(polar_code(80, 40, conv="1011011"))
    PAC (80,40), conv 1011011, 48 of 128 shortened (bit-reversal)
    """
    length = integer("length", length, 1, MAX_LENGTH)
    dimension = integer("dimension", dimension, 0)
    seed = integer("seed", seed, 0, _MAX_SEED)
    if boolean("random_frozen", random_frozen) and dynamic_frozen:
        advice = Message("so leave out ", Option("dynamic_frozen"))
        raise ValueError(Message(Option("random_frozen", True), " chooses every sum, ", advice))
    taps, polynomial = checked_conv(conv), checked_crc(crc)
    active = dimension + crc_degree(polynomial)
    removals, pattern = _pattern(
        length, dimension, polynomial, puncture, shorten, mother_length, seed
    )
    size, avoided = pattern.size, _avoided_by_5g(removals, pattern)

    order = _order(
        construction, pattern, length, dimension, design_ebn0_db, design_esn0_db, avoided
    )
    is_edit = avoided and not isinstance(construction, str) and share_of_nr_order(order) >= _EDITED
    if pattern.punctured or pattern.shortened:
        usable = set(usable_bits(pattern))
        order = [i for i in order if i in usable]
    info_set, frozen = sorted(order[len(order) - active :]), order[: len(order) - active]
    if is_edit and active and info_set[0] < avoided <= max(frozen, default=0):
        warnings.warn(_edit_doubt(info_set[0]), stacklevel=2)

    own = _own_dynamic_frozen(dynamic_frozen, info_set, frozen, size)
    dynamic = _random_dynamic_frozen(frozen, info_set, seed) if random_frozen else dict(own)
    dynamic |= shortening_equations(pattern, taps or (1,), [*info_set, *dynamic])
    recipe = polar_recipe(
        size, info_set, polynomial, dynamic, taps, *pattern[1:], systematic=systematic
    )
    if isinstance(construction, str):
        options = {
            "construction": None if construction == "5g" else construction,
            "conv": taps,
            "crc": polynomial,
            "systematic": systematic or None,
            "puncture": removals[0] or None,
            "shorten": removals[1] or None,
            "mother_length": None if mother_length is None else size,
            "design_ebn0_db": None if design_ebn0_db is None else float(design_ebn0_db),
            "design_esn0_db": None if design_esn0_db is None else float(design_esn0_db),
            "dynamic_frozen": own or None,
            "random_frozen": random_frozen or None,
            "seed": seed or None,
        }
        given = {name: value for name, value in options.items() if value is not None}
        recipe = recipe._replace(call=call_text("polar_code", [length, dimension], given))
    return with_warnings(code_from(recipe), crc, dynamic_frozen)


def reliability_order(
    mother_length: int,
    construction: str | Iterable[int] = "5g",
    *,
    length: int | None = None,
    dimension: int | None = None,
    crc: str | int | None = None,
    puncture: str | Iterable[int] | None = None,
    shorten: str | Iterable[int] | None = None,
    design_ebn0_db: float | None = None,
    design_esn0_db: float | None = None,
    seed: int = 0,
) -> list[int]:
    """All indices of u in the order that `polar_code` would use, least reliable first.

    It serves as the `construction` of `polar_code`, and as the `sequence` of `nr_code`. The
    keywords are those of `polar_code`. They matter for "ga" and "bhattacharyya", which depend on
    the channel and the pattern, and for "5g" under its own puncturing.

    Args:
        length: by default the mother length.
        dimension: by default half the length. It sets the rate for `design_ebn0_db`, and with `crc`
            it picks the default pattern.

    >>> reliability_order(8, "pw")
    [0, 1, 2, 4, 3, 5, 6, 7]
    """
    size = power_of_two("mother_length", mother_length, MAX_MOTHER_LENGTH)
    length = size if length is None else integer("length", length, 1, MAX_LENGTH)
    half = (min(length, size) + 1) // 2
    dimension = half if dimension is None else integer("dimension", dimension, 0)
    seed = integer("seed", seed, 0, _MAX_SEED)
    removals, pattern = _pattern(length, dimension, checked_crc(crc), puncture, shorten, size, seed)
    avoided = _avoided_by_5g(removals, pattern)
    order = _order(
        construction, pattern, length, dimension, design_ebn0_db, design_esn0_db, avoided
    )
    if doubt := crc_doubt(crc):
        warnings.warn(doubt, stacklevel=2)
    return list(order)


def _pattern(
    length: int,
    dimension: int,
    polynomial: int | None,
    puncture: object,
    shorten: object,
    mother_length: object,
    seed: int,
) -> tuple[tuple[Removal, Removal], Pattern]:
    active = dimension + crc_degree(polynomial)
    least = mother_length_for(length, mother_length, ())
    removals = _removal("puncture", puncture, least), _removal("shorten", shorten, least)
    size = mother_length_for(length, mother_length, removals)
    if active > min(length, size):
        with_crc = f" plus {crc_degree(polynomial)} CRC bits" if polynomial else ""
        bound = f"length {length}" if length <= size else f"mother length {size}"
        raise ValueError(f"dimension {shown(dimension)}{with_crc} cannot be above the {bound}")
    if puncture is None and shorten is None and length < size:
        removals = ("bit-reversal", ()) if 16 * active <= 7 * length else ((), "bit-reversal")
    return removals, pattern_for_length(length, size, removals, seed)


def _avoided_by_5g(removals: tuple[Removal, Removal], pattern: Pattern) -> int:
    """How many of the first bits of u the standard would freeze, if the puncturing is its own."""
    kept = pattern.size - len(pattern.punctured)
    return punctured_prefix(pattern.size, kept) if removals[0] == "5g" else 0


def _order(
    construction: object,
    pattern: Pattern,
    length: int,
    dimension: int,
    ebn0_db: object,
    esn0_db: object,
    avoided: int,
) -> Sequence[int]:
    """5G's sequence, by name or as a list, uses the first `avoided` bits last."""
    order = construction_order(construction, pattern.copies(), length, dimension, ebn0_db, esn0_db)
    is_other = isinstance(construction, str) and construction.lower() != "5g"
    if avoided and not is_other and share_of_nr_order(order) == 1:
        return sorted(order, key=lambda i: i >= avoided)
    return order


def _edit_doubt(index: int) -> Message:
    return about(
        "construction",
        "is nearly 5G's sequence, and uses index ",
        Index(index),
        ", which the standard freezes when it punctures. Only its own sequence avoids such bits "
        "here, so the two codes differ by more than their orders. To compare orders, give a 5G "
        "code your ",
        Option("sequence"),
    )


def _removal(name: str, given: object, size: int) -> Removal:
    if isinstance(given, str) and given.lower().startswith("0x"):
        return checked_set(name, given, size)
    if isinstance(given, str):
        return choice(name, given, PATTERN_NAMES)
    return () if given is None else indices(name, given, MAX_MOTHER_LENGTH)


def mother_length_for(length: int, given: object, removals: Iterable[Removal]) -> int:
    if given is not None:
        return power_of_two("mother_length", given, MAX_MOTHER_LENGTH)
    needed = length + sum(len(removal) for removal in removals if not isinstance(removal, str))
    if needed > MAX_MOTHER_LENGTH:
        raise ValueError(
            f"length {length} needs a mother length above the limit of {MAX_MOTHER_LENGTH}"
        )
    return 1 << (needed - 1).bit_length()


def _own_dynamic_frozen(
    given: object, info_set: Sequence[int], frozen: Iterable[int], size: int
) -> dict[int, list[int]]:
    sums = checked_dynamic_frozen(given, info_set, size)
    if sums and (unusable := sums.keys() - frozen):
        cause = Message("has index ", Index(min(unusable)), ", which the pattern makes unusable")
        advice = "; to set such a bit, pass the information set to Code"
        raise ValueError(about("dynamic_frozen", cause, advice))
    return {i: list(terms) for i, terms in sums.items()}


def _random_dynamic_frozen(
    frozen: Iterable[int], info_set: Sequence[int], seed: int
) -> dict[int, list[int]]:
    info = _gf2.mask_of(info_set)
    return {i: _gf2.support(random_bits(seed, f"frozen {i}", i) & info) for i in frozen}
