"""Raising the weight step by step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._core import Form


class Ladder:
    """The weights to try in turn, up to `top`. A loop over it reports each `passed` or `failed`.

    It skips the weights at which the words of `forms` cannot lie: those below their floor, and the
    odd ones of an even code. So `reached` starts just below the floor, unless it is given higher.
    """

    def __init__(self, forms: Sequence[Form], top: int, reached: int = 0) -> None:
        self.unit = self._stride = min(form.weight_step() for form in forms)
        floor = max(1, min(form.distance_floor() for form in forms))
        self.reached = max(reached, 0, min(floor + -floor % self.unit, top) - 1)
        self.top = top  # may be lowered on the way
        self._has_failed = False

    def __iter__(self) -> Iterator[int]:
        while self.reached < self.top:
            yield self.weight

    @property
    def weight(self) -> int:
        """The one to try next."""
        weight = self._base + self._stride
        return self.top if weight + self.unit > self.top else weight

    @property
    def is_leap(self) -> bool:
        """Whether it passes over a weight at which a word could lie."""
        return self.weight - self._base >= 2 * self.unit

    def aim_at(self, weight: int) -> None:
        """Try this next, or the least step if that is higher."""
        self._stride = max(weight - self._base, self.unit)

    def passed(self, growth: float = 1) -> None:
        """The stride grows by this factor, but not just after a failure. 0 gives the least."""
        self.reached = self.weight
        if self._has_failed:
            growth, self._has_failed = min(growth, 1), False
        self._stride = max(1, round(growth * self._stride / self.unit)) * self.unit

    def failed(self) -> None:
        """Try half as far next, or the least step again."""
        self._stride = max(1, (self.weight - self._base) // (2 * self.unit)) * self.unit
        self._has_failed = True

    @property
    def _base(self) -> int:
        return self.reached // self.unit * self.unit
