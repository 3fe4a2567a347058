"""The mean spectrum over random pre-transforms."""

import math
from fractions import Fraction

from .._codes.code import Code, structure_of
from .._codes.construction.patterns import coset_distances
from .._core import Form, coset_counts
from .._run.termination import result_on_interrupt
from .._support.arguments import check_w_end


@result_on_interrupt(lambda: None)
def ensemble_spectrum(code: Code, w_end: int | None = None) -> dict[int, Fraction]:
    """The mean spectrum over all upper-triangular pre-transforms: what a precoder should beat.

    The ensemble shares the pattern and the information bits of `code`. Every other bit of u is a
    uniformly random sum of earlier information bits, unless shortening fixes it. The code's own
    convolution, dynamic frozen bits and CRC bits are all replaced in this way. Where puncturing
    erases an information bit, the later bit that reveals it takes its place.

    >>> ensemble_spectrum(Code(4, [1, 3]))
    {0: Fraction(1, 1), 2: Fraction(2, 1), 4: Fraction(1, 1)}

    Args:
        code: The code.
        w_end: The largest weight; every weight if None.

    Returns:
        Weight to exact mean count, in order of weight, without the zero means.
    """
    return ensemble_means(structure_of(code).form, check_w_end(w_end, code.length))


def ensemble_means(form: Form, w_end: int) -> dict[int, Fraction]:
    copies, information = form.copies, set(form.pivots)
    distances = coset_distances(copies)
    # A message whose first one is at bit i goes to a uniformly random word of the coset with the
    # prefix 0...01. The coset has twice as many words as messages for each later frozen bit that
    # the pattern leaves free.
    means = {0: Fraction(1)}
    free_bits = 0
    for i in reversed(range(len(copies))):
        if i not in information:
            free_bits += 0 < distances[i] < math.inf
        elif distances[i] <= w_end:
            for weight, count in coset_counts(copies, [0] * i + [1], w_end).items():
                means[weight] = means.get(weight, 0) + Fraction(count, 1 << free_bits)
    return dict(sorted(means.items()))
