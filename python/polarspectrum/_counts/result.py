"""The result of a count."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._codes.code import Code, structure_of
from .._older.results import UNRECORDED_VERSION
from .._version import __version__
from .ladder import Ladder
from .subcode import Word, as_array, subcode_form
from .word_search import lightest_word

if TYPE_CHECKING:
    from .._gf2 import Bits

_MET = "_met_word"  # an attribute of the results of `minimum_distance` alone


def decimal_text(count: int) -> str:
    """All digits of `count`. `str` refuses past 4300, and 2^16384 has 4933."""
    if count.bit_length() < 2000:
        return str(count)
    from decimal import Decimal

    return str(Decimal(count))


@dataclass(frozen=True)
class ListWork:
    """What the list method did.

    Attributes:
        list_sizes: The number of cosets evaluated at each stage.
        operations: The number of arithmetic operations on their enumerators.
    """

    list_sizes: tuple[int, ...]
    operations: int

    @property
    def cosets(self) -> int:
        """The paper's n_c, the number of cosets evaluated."""
        return sum(self.list_sizes)


@dataclass(frozen=True, init=False, repr=False)
class Spectrum:
    """The exact number of words of each weight up to `w_end`.

    Attributes:
        counts: Weight to count, in order of weight, without the zero counts.
        w_end: The weight up to which the counts are exact. Nothing is known beyond it.
        code: The code that was counted; None for a coset.
        requested_w_end: Above `w_end` only if the run `stopped_early`.
        complete: Whether every word is counted. Follows from `code` where there is one.
        work: For the list method, a `ListWork`; else None.
        method: The counter that ran: "tree", "sets", "sparse" or "list", or such as "sets+tree"
            for two parts that differ. None for a coset, where no count was needed, or if it is
            not recorded.
        polarspectrum_version: The release that made the count. Saving and loading keep it.
        interrupted: Whether it was Ctrl-C that stopped the run early.
        outside: The subcode whose words are not counted, or None. All else then speaks only of
            the words outside it, `complete` and `d_min` too.
    """

    counts: dict[int, int]
    w_end: int
    code: Code | None
    requested_w_end: int
    complete: bool
    work: ListWork | None = field(compare=False)
    polarspectrum_version: str = field(default=UNRECORDED_VERSION, compare=False)
    method: str | None = field(default=None, compare=False)
    interrupted: bool = field(default=False, compare=False)
    outside: Code | None = None

    def __init__(
        self,
        counts: Mapping[int, int],
        w_end: int,
        code: Code | None = None,
        *,
        requested_w_end: int | None = None,
        complete: bool = False,
        work: ListWork | None = None,
        polarspectrum_version: str = __version__,
        method: str | None = None,
        interrupted: bool = False,
        outside: Code | None = None,
    ) -> None:
        counts = {weight: count for weight, count in sorted(counts.items()) if count}
        if counts and max(counts) > w_end:
            raise ValueError(f"counts has weight {max(counts)}, which is above w_end = {w_end}")
        if code is not None:
            complete = w_end >= code.length or sum(counts.values()) == word_count(code, outside)
        requested_w_end = w_end if requested_w_end is None else requested_w_end
        vars(self).update(
            counts=counts,
            w_end=w_end,
            code=code,
            requested_w_end=requested_w_end,
            complete=complete,
            work=work,
            polarspectrum_version=polarspectrum_version,
            method=method,
            interrupted=interrupted and requested_w_end > w_end,
            outside=outside,
        )

    @property
    def d_min(self) -> int | None:
        """The least nonzero weight; None if there is no nonzero word up to `w_end`."""
        return next((weight for weight in self.counts if weight), None)

    @property
    def d_min_range(self) -> tuple[int, int] | None:
        """Proved limits `(low, high)` on d_min. None for a coset, or if there is no such word."""
        if self.d_min is not None and self.code is not None:
            return self.d_min, self.d_min
        if self.code is None or not (high := self._word.count(1)):
            return None
        return Ladder(structure_of(self.code).segments, high, self.w_end).weight, high

    @property
    def lightest_word(self) -> Bits | None:
        """A sent word whose weight is the upper end of `d_min_range`.

        If the run has left none, it is found when it is first asked for.
        """
        return as_array(self._word) if self._word else None

    @cached_property
    def _word(self) -> Word:
        if self.code is None or (self.complete and self.d_min is None):
            return b""
        structure = structure_of(self.code)
        outside = subcode_form(structure, self.outside)
        return lightest_word(structure, outside, self.d_min, vars(self).get(_MET, b""))

    def __getstate__(self) -> dict[str, Any]:
        proved_word(self)  # which is then among its attributes
        return vars(self)

    @property
    def stopped_early(self) -> bool:
        """Whether a time limit or Ctrl-C ended the run below the weight that was asked for."""
        return self.requested_w_end > self.w_end

    def __hash__(self) -> int:
        return hash((tuple(self.counts.items()), self.w_end, self.code))

    def __repr__(self) -> str:
        rows = [("weight", "count"), *count_rows(self)]
        width = max(len(count) for _, count in rows)
        table = [f"{weight:>6}  {count:>{width}}" for weight, count in rows]
        return "\n".join([*heading(self), *table])

    def _repr_html_(self) -> str:
        from .._support.table import Table

        return Table(("weight", "count"), count_rows(self), heading(self)).html()


def word_count(code: Code, outside: Code | None) -> int:
    return (1 << code.dimension) - (1 << outside.dimension if outside else 0)


def of_distance(result: Spectrum, met: Word, *, is_final: bool = False) -> Spectrum:
    """Make it a result of `minimum_distance`, which shows its range and is saved with its word."""
    vars(result).update({_MET: met, "_word": met} if is_final else {_MET: met})
    return result


def proved_word(result: Spectrum) -> Word:
    """The `lightest_word` of a result of `minimum_distance`. No other is made to look for one."""
    return result._word if _MET in vars(result) else b""  # noqa: SLF001


def range_in_words(result: Spectrum) -> str:
    """What an unfinished `minimum_distance` has proved. Empty for any other result."""
    if result.d_min is not None or not proved_word(result):
        return ""
    low, high = result.d_min_range or (0, 0)
    return f"d_min is {high}" if low == high else f"d_min is from {low} to {high}"


def subcode_in_words(result: Spectrum) -> str:
    return f"outside the subcode {result.outside}" if result.outside else ""


def name_of(result: Spectrum) -> str:
    """What was counted."""
    return ", ".join(filter(None, (str(result.code or "coset"), subcode_in_words(result))))


def count_rows(result: Spectrum) -> list[tuple[str, str]]:
    return [(str(weight), decimal_text(count)) for weight, count in result.counts.items()]


def heading(result: Spectrum) -> list[str]:
    """What was counted and how far, a line each."""
    extent = "complete distribution" if result.complete else f"exact up to weight {result.w_end}"
    if result.code is None:
        return [f"coset, {extent}"]
    if result.d_min is not None:
        distance = f"d_min = {result.d_min}"
    else:
        nothing = "no word" if result.outside else "no nonzero word"
        distance = nothing if result.complete else f"d_min > {result.w_end}"
    lines = [name_of(result), f"{distance}, {extent}"]
    if result.stopped_early:
        lines.append(f"{why_stopped(result)}: weights above {result.w_end} are not counted")
    return [*lines, *filter(None, [range_in_words(result)])]


def why_stopped(result: Spectrum) -> str:
    return "stopped by Ctrl-C" if result.interrupted else "stopped by the time limit"
