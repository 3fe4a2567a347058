"""The spaces of convolution and CRC polynomials, which are searched in a seeded order."""

import random

from ..._codes.code import structure_of
from ..._codes.construction.crc import crc_degree
from ..._codes.construction.patterns import usable_bits
from ..._support.arguments import about, integer
from ..._support.messages import Message, Option
from ..parameters import Parameters
from ..scores.cancellation import reference_channel, refilled
from ..scores.score import Draft
from .space import Proposal, Space

MOST_BITS_UNASKED = 24  # a larger space takes hours to years, so the user must say when to stop
# Generations double. The first is small, as it has no estimate to beat; a checkpoint lists one.
GENERATION_SIZES = (16, 1 << 15)


class _Polynomials(Space):
    """A proposal is one number: the `bits` free coefficients."""

    def __init__(self, bits: int, has_end: bool) -> None:
        if not has_end and bits > MOST_BITS_UNASKED:
            raise ValueError(
                Message(
                    f"there are 2^{bits} polynomials of this degree, too many to try them all: "
                    "search a sample with ",
                    Option("tries"),
                    " or ",
                    Option("time_limit"),
                )
            )
        self._bits, self.size = bits, 1 << bits

    def first(self, made: int, seed: int) -> list[Proposal]:
        """Each number once, without storing them: every step is a bijection of `bits` bits."""
        rng, bits, (least, most) = random.Random(seed), self._bits, GENERATION_SIZES
        numbers = [*range(made, min(made + min(max(made, least), most), 1 << bits))]
        for _ in range(3):
            factor, offset = rng.getrandbits(bits) | 1, rng.getrandbits(bits)
            mixed = ((number * factor + offset) % (1 << bits) for number in numbers)
            numbers = [number ^ number >> bits // 2 + 1 for number in mixed]
        return [(number,) for number in numbers]


class Convolutions(_Polynomials):
    """Every polynomial with g_0 = 1 up to a degree."""

    def __init__(self, start: Parameters, degree: int, has_end: bool) -> None:
        if (degree := integer("degree", degree, 0)) >= start.pattern.size:
            raise ValueError(
                about("degree", f"{degree} must be below the mother length {start.pattern.size}")
            )
        super().__init__(degree, has_end)
        self.name, self._start = f"convolutions up to degree {degree}", start

    def build(self, proposal: Proposal, _to_beat: float) -> Draft:
        return Draft(
            self._start._replace(conv=(1, *map(int, f"{proposal[0]:b}"[::-1].rstrip("0"))))
        )


class Crcs(_Polynomials):
    """Every polynomial of one degree with a constant term."""

    def __init__(self, start: Parameters, degree: int | None, has_end: bool) -> None:
        if degree is None and start.crc is None:
            raise ValueError(
                Message("the code has no CRC, so say which to search with ", Option("degree"))
            )
        self._degree = crc_degree(start.crc) if degree is None else integer("degree", degree, 1)
        size, room = start.data_bits + self._degree, len(usable_bits(start.pattern))
        if size > room:
            raise ValueError(
                f"no CRC of degree {degree} fits: {start.data_bits} data bits leave room for "
                f"{room - start.data_bits} more"
            )
        super().__init__(self._degree - 1, has_end)
        if size != len(start.info_set):  # which the interleaver does not fit
            channel = reference_channel(structure_of(start.code()).form, start.pattern)
            start = refilled(start._replace(crc_interleaver=None), size, channel)
        self.name, self._start = f"CRCs of degree {self._degree}", start

    def build(self, proposal: Proposal, _to_beat: float) -> Draft:
        return Draft(self._start._replace(crc=1 << self._degree | proposal[0] << 1 | 1))
