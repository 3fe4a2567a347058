"""The result of a count."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._codes.code import Code


def decimal_text(count: int) -> str:
    """All digits of `count`. `str` refuses past 4300, and 2^16384 has 4933."""
    if count.bit_length() < 2000:
        return str(count)
    from decimal import Decimal

    return str(Decimal(count))


@dataclass(frozen=True)
class ListWork:
    """What the list method did: the list size at each stage, and its arithmetic operations."""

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
        requested_w_end: Above `w_end` only if a time limit cut the run.
        complete: Whether every word is counted. Follows from `code` where there is one.
        work: For the list method, its `list_sizes`, `cosets` and `operations`; else None.
    """

    counts: dict[int, int]
    w_end: int
    code: Code | None
    requested_w_end: int
    complete: bool
    work: ListWork | None = field(compare=False)

    def __init__(
        self,
        counts: Mapping[int, int],
        w_end: int,
        code: Code | None = None,
        *,
        requested_w_end: int | None = None,
        complete: bool = False,
        work: ListWork | None = None,
    ) -> None:
        counts = {weight: count for weight, count in sorted(counts.items()) if count}
        if counts and max(counts) > w_end:
            raise ValueError(f"counts has weight {max(counts)}, which is above w_end = {w_end}")
        if code is not None:
            complete = w_end >= code.length or sum(counts.values()) == 1 << code.dimension
        vars(self).update(
            counts=counts,
            w_end=w_end,
            code=code,
            requested_w_end=w_end if requested_w_end is None else requested_w_end,
            complete=complete,
            work=work,
        )

    @property
    def d_min(self) -> int | None:
        """The least nonzero weight; None if there is no nonzero word up to `w_end`."""
        return next((weight for weight in self.counts if weight), None)

    def __hash__(self) -> int:
        return hash((tuple(self.counts.items()), self.w_end, self.code))

    def __repr__(self) -> str:
        rows = [("weight", "count"), *self._rows()]
        width = max(len(count) for _, count in rows)
        table = [f"{weight:>6}  {count:>{width}}" for weight, count in rows]
        return "\n".join([*self._heading(), *table])

    def _repr_html_(self) -> str:
        from html import escape

        caption = "<br>".join(escape(line) for line in self._heading())
        body = "".join(f"<tr><td>{w}</td><td>{count}</td></tr>" for w, count in self._rows())
        return (
            f"<p>{caption}</p><table><thead><tr><th>weight</th><th>count</th></tr></thead>"
            f"<tbody>{body}</tbody></table>"
        )

    def _rows(self) -> list[tuple[str, str]]:
        return [(str(weight), decimal_text(count)) for weight, count in self.counts.items()]

    def _heading(self) -> list[str]:
        """What was counted and how far, a line each."""
        extent = "complete distribution" if self.complete else f"exact up to weight {self.w_end}"
        if self.code is None:
            return [f"coset, {extent}"]
        if self.d_min is not None:
            distance = f"d_min = {self.d_min}"
        else:
            distance = "no nonzero word" if self.complete else f"d_min > {self.w_end}"
        lines = [str(self.code), f"{distance}, {extent}"]
        if self.requested_w_end > self.w_end:
            lines.append(f"stopped by the time limit: weights above {self.w_end} are not counted")
        return lines
