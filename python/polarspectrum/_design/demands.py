"""What an engineer asks of a design, besides few errors."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

from .._codes.code import Code, structure_of
from .._codes.construction.crc import checked_crc, crc_degree
from .._codes.construction.patterns import Pattern, usable_bits
from .._codes.standard import nr_code
from .._core import MAX_MOTHER_LENGTH
from .._run.checkpoint import digest
from .._support.arguments import about, integer, positive_number, shown
from .._support.messages import Argument, Message, Option
from .parameters import pattern_of_form


class Demands(NamedTuple):
    false_alarm: float | None = None
    crc: int | None = None
    max_terms: int | None = None
    pattern: Pattern | None = None

    def crc_degrees(self, list_size: int) -> range:
        """From the shortest CRC that allows one path to the shortest that allows them all."""
        if self.crc or self.false_alarm is None:
            return range(crc_degree(self.crc), crc_degree(self.crc) + 1)
        return range(
            crc_bits_for(self.false_alarm, 1), crc_bits_for(self.false_alarm, list_size) + 1
        )

    def asked(self) -> dict[str, Any]:
        """For a checkpoint, under the names of the keywords."""
        given = self._asdict()
        given["rate_matching"] = given.pop("pattern") and digest(self.pattern)
        return {name: value for name, value in given.items() if value is not None}


def allowed_paths(false_alarm: float, crc_bits: int) -> int:
    """Each path passes pure noise with the chance 2^-c."""
    return int(Fraction(false_alarm) * (1 << crc_bits))


def crc_bits_for(false_alarm: float, paths: int) -> int:
    return (-(-paths // Fraction(false_alarm)) - 1).bit_length()


def checked_demands(
    length: int,
    dimension: int,
    false_alarm: object,
    crc: object,
    max_terms: object,
    rate_matching: object,
) -> Demands:
    """Refuses those that no code of this size can meet."""
    demands = Demands(
        None if false_alarm is None else _checked_false_alarm(false_alarm),
        checked_crc(crc),
        None if max_terms in (None, math.inf) else integer("max_terms", max_terms, 0),
        None if rate_matching is None else _checked_pattern(rate_matching, length, dimension),
    )
    bits, limit = demands.crc_degrees(1)[0], demands.false_alarm
    if limit and not allowed_paths(limit, bits):
        cause = f" cannot be met with a CRC of {bits} bits, which passes 2^-{bits} of pure noise "
        advice = f"on one path alone: it needs {crc_bits_for(limit, 1)} bits, so change "
        raise ValueError(
            Message(Option("false_alarm", f"{limit:g}"), cause, advice, Argument("crc"))
        )
    room = len(usable_bits(demands.pattern)) if demands.pattern else min(length, MAX_MOTHER_LENGTH)
    if dimension + bits > room:
        named = "crc" if demands.crc else "false_alarm"
        need = about(named, f"needs {bits} CRC bits beside the ") if bits else "there are "
        holder = Argument("rate_matching") if demands.pattern else f"a code of length {length}"
        raise ValueError(
            Message(need, f"{dimension} data bits, and ", holder, f" has room for {room} in all")
        )
    return demands


def _checked_false_alarm(given: object) -> float:
    if (rate := positive_number("false_alarm", given)) >= 1:
        rule = f"is a share of the frames of pure noise, so it must be below 1, not {rate:g}"
        raise ValueError(about("false_alarm", rule))
    return rate


def _checked_pattern(given: object, length: int, dimension: int) -> Pattern:
    if isinstance(given, str) and given.lower() == "5g":
        try:
            given = nr_code(dimension, length, "uci")
        except ValueError as error:
            cause = f" needs 5G's uplink code of ({length},{dimension}), and there is none: "
            raise ValueError(Message(Option("rate_matching", "5g"), cause, *error.args)) from None
    if not isinstance(given, Code):
        kind = ValueError if isinstance(given, str) else TypeError
        raise kind(about("rate_matching", f"must be '5g' or a Code, not {shown(given)}"))
    if given.length != length:
        raise ValueError(
            about("rate_matching", f"sends {given.length} bits, not {length}: {given}")
        )
    if structure_of(given).recipe.segments:
        rule = f"is that of {given}, and a design has one segment: design one of half the size"
        raise ValueError(about("rate_matching", rule))
    return pattern_of_form(structure_of(given).form)
