"""The spaces of convolution and CRC polynomials, which are searched in a seeded order."""

import random
from collections.abc import Callable, Iterator

from .._codes.code import structure_of
from .._codes.construction.crc import crc_degree
from .._codes.construction.patterns import usable_bits
from .._support.arguments import about, integer
from .._support.messages import Message, Option
from .blueprint import Blueprint, Check
from .judge import Choice, Deadline, Entry
from .sc_limit import reference_channel
from .space import Generation

MOST_BITS_UNASKED = 24  # a larger space takes hours to years, so the user must say when to stop


class _Polynomials:
    """A choice is one number: the `bits` free coefficients."""

    sc_limit = None
    solves_sums = False

    def __init__(self, bits: int, tries: int | None, has_time_limit: bool) -> None:
        if tries is None and not has_time_limit and bits > MOST_BITS_UNASKED:
            raise ValueError(
                Message(
                    f"there are 2^{bits} polynomials of this degree, too many to try them all: "
                    "search a sample with ",
                    Option("tries"),
                    " or ",
                    Option("time_limit"),
                )
            )
        self._bits = bits
        self.tries = 1 << bits if tries is None else min(integer("tries", tries, 1), 1 << bits)

    def generations(
        self, leaders: Callable[[], list[Entry]], rng: random.Random
    ) -> Iterator[Generation]:
        yield Generation(self._shuffled(rng), self.tries)

    def _shuffled(self, rng: random.Random) -> Iterator[Choice]:
        """Each number once, without storing them: every step is a bijection of `bits` bits."""
        mask, shift = (1 << self._bits) - 1, self._bits // 2 + 1
        rounds = [(rng.getrandbits(self._bits) | 1, rng.getrandbits(self._bits)) for _ in range(3)]
        for number in range(self.tries):
            for factor, offset in rounds:
                number = (number * factor + offset) & mask
                number ^= number >> shift
            yield (number,)


class Convolutions(_Polynomials):
    """Every polynomial with g_0 = 1 up to a degree."""

    def __init__(self, start: Blueprint, degree: int, tries: int | None, limited: bool) -> None:
        if integer("degree", degree, 0) >= start.pattern.size:
            raise ValueError(
                about("degree", f"{degree} must be below the mother length {start.pattern.size}")
            )
        super().__init__(int(degree), tries, limited)
        self._start = start

    def build(self, choice: Choice, _deadline: Deadline) -> Blueprint:
        return self._start._replace(conv=(1, *map(int, f"{choice[0]:b}"[::-1].rstrip("0"))))


class Crcs(_Polynomials):
    """Every polynomial of one degree with a constant term."""

    def __init__(
        self, start: Blueprint, degree: int | None, tries: int | None, limited: bool, check: Check
    ) -> None:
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
        super().__init__(self._degree - 1, tries, limited)
        if size != len(start.info_set):  # which the interleaver does not fit
            channel = reference_channel(structure_of(start.code(check)).form, start.pattern, check)
            start = channel.refilled(start._replace(crc_interleaver=None), size)
        self._start = start

    def build(self, choice: Choice, _deadline: Deadline) -> Blueprint:
        return self._start._replace(crc=1 << self._degree | choice[0] << 1 | 1)
