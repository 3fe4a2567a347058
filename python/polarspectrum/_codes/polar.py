"""`polar_code`: a code of exactly the length and dimension asked for."""

from collections.abc import Iterable, Mapping, Sequence

from .. import _gf2
from .._core import MAX_LENGTH, MAX_MOTHER_LENGTH
from .._support.arguments import about, boolean, choice, indices, integer, power_of_two, shown
from .._support.messages import Index, Message, Option
from .code import Code, code_from, with_warnings
from .construction.crc import checked_crc, crc_degree
from .construction.orders import reliability_order
from .construction.patterns import PATTERN_NAMES, Removal, pattern_for_length, usable_bits
from .construction.profiles import checked_set
from .construction.seeded import random_bits
from .construction.shortening import shortening_equations
from .recipes.calls import call_text
from .recipes.nr import punctured_prefix
from .recipes.pretransform import checked_conv, checked_dynamic_frozen, polar_recipe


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
            indices of u, least reliable first.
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
    seed = integer("seed", seed, 0, 2**128 - 1)
    if boolean("random_frozen", random_frozen) and dynamic_frozen:
        advice = Message("so leave out ", Option("dynamic_frozen"))
        raise ValueError(Message(Option("random_frozen", True), " chooses every sum, ", advice))
    taps, polynomial = checked_conv(conv), checked_crc(crc)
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
    pattern = pattern_for_length(length, size, removals, seed)

    copies = pattern.copies()
    order = reliability_order(
        construction, copies, length, dimension, design_ebn0_db, design_esn0_db
    )
    if removals[0] == "5g" and isinstance(construction, str) and construction.lower() == "5g":
        avoided = punctured_prefix(size, size - len(pattern.punctured))
        order = sorted(order, key=lambda i: i >= avoided)
    if pattern.punctured or pattern.shortened:
        usable = set(usable_bits(pattern))
        order = [i for i in order if i in usable]
    info_set, frozen = sorted(order[len(order) - active :]), order[: len(order) - active]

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
