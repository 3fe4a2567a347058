"""Primitive narrow-sense BCH codes as polar subcodes.

Position j holds the field element whose coefficients are the bits of j, and position 0 the parity
bit of the extension. In that order the code lies in a Reed-Muller code, which the search needs.
"""

from collections.abc import Sequence
from itertools import accumulate

from ... import _gf2
from ..._core import MAX_MOTHER_LENGTH, Form, moved_columns, transformed
from ..._support.arguments import integer
from ..construction.patterns import Pattern
from .pretransform import subcode_options
from .recipe import Recipe


def bch_recipe(length: object, dimension: object) -> Recipe:
    total = integer("length", length, 3, MAX_MOTHER_LENGTH)
    bits = integer(f"the dimension at length {total}", dimension, 1, total)
    size = 1 << (total - 1).bit_length()
    if total < size - 1:
        raise ValueError(
            f"a BCH code has length 2^m - 1, or 2^m when extended, such as {size}, not {total}"
        )
    powers = field_powers(size)
    generator = 1
    for coset in _root_cosets(size, total, bits):
        generator = _gf2.convolve(generator, _minimal_polynomial(powers, coset))
    parity = generator.bit_count() % 2 << (size - 1)
    cyclic = [generator << shift | parity for shift in range(bits)]
    words = moved_columns(_gf2.to_bytes(cyclic, size), [*powers, 0], size)
    subcode = Form(transformed(words, size), [1] * size)
    pattern = Pattern(size, punctured=(0,) if total < size else ())
    return Recipe(
        "extended BCH" if total == size else "BCH",
        subcode.rows,
        pattern.copies(),
        pattern,
        lambda: {"bch": {"length": total, "dimension": bits}},
        options=lambda: {**subcode_options(subcode), **pattern.arguments()},
        info_set=tuple(subcode.pivots),
    )


def cyclotomic_cosets(order: int) -> list[list[int]]:
    """The nonzero exponents in classes of conjugates, all in ascending order."""
    shifts = range(order.bit_length())
    classes = {e: sorted({(e << k) % order for k in shifts}) for e in range(1, order, 2)}
    return [coset for exponent, coset in classes.items() if coset[0] == exponent]


def _root_cosets(size: int, length: int, dimension: int) -> list[list[int]]:
    """The exponents of the generator's roots."""
    cosets = cyclotomic_cosets(size - 1)
    dimensions = [size - 1 - roots for roots in accumulate(map(len, cosets), initial=0)]
    if dimension not in dimensions:
        nearest = sorted(sorted(dimensions, key=lambda other: abs(other - dimension))[:2])
        raise ValueError(
            f"no BCH code of length {length} has dimension {dimension}; the nearest have "
            f"{nearest[0]} and {nearest[1]}"
        )
    return cosets[: dimensions.index(dimension)]


def field_powers(size: int) -> list[int]:
    """The powers of a root of the least primitive polynomial: every nonzero element once."""
    modulus, powers = size - 1, [1]
    while len(powers) < size - 1:
        modulus, powers, element = modulus + 2, [1], 2
        while element != 1:
            powers.append(element)
            element = min(element << 1, (element << 1) ^ modulus)
    return powers


def _minimal_polynomial(powers: Sequence[int], conjugates: Sequence[int]) -> int:
    """The one linear relation among the powers of an element, up to its number of conjugates."""
    order, terms = len(powers), range(len(conjugates) + 1)
    width = order.bit_length()
    tagged = (powers[conjugates[0] * k % order] | 1 << (width + k) for k in terms)
    return _gf2.echelon(tagged, width + len(terms))[width] >> width
