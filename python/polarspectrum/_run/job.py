"""The state of a count: what has been added up, and which parts of the search remain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from .. import _core
from .._counts.result import ListWork

Counts = dict[int, int]

# Names the meaning of routes and parts. Checkpoints and workers of another splitting are refused.
SPLITTING = "prefix-tree/1"

BRIEF_SECONDS = 0.001


class Reached(NamedTuple):
    """The spectrum up to the largest weight that was finished, and how long that weight took."""

    w_end: int
    counts: Counts
    seconds: float = 0.0
    work: ListWork | None = None


class Tally:
    """The count of one form up to one weight.

    The remaining parts lie in stacks: one on a single machine, one per task on a cluster. A stack
    stays here until its counts arrive, so at any moment each word is either counted or in exactly
    one stack.
    """

    def __init__(
        self,
        form: _core.Form,
        w_end: int,
        saved: tuple[str, Counts, list[str]] | None = None,
        seconds: float = BRIEF_SECONDS,
        threads: int = 1,
    ) -> None:
        """Take up a `saved` state, or else begin by counting for about `seconds`."""
        self.form = form
        self.w_end = min(w_end, form.length)
        if saved is None:
            self.search = _core.Search(form, self.w_end)
            counts, parts = self.search.begin(seconds, threads)
        else:
            route, counts, parts = saved
            self.search = _core.Search(form, self.w_end, route)
        self._state = (counts, [parts] if parts else [])
        if saved is not None:
            self.advance(0.0)  # the core checks the parts, so a bad one is refused while loading

    @property
    def counts(self) -> Counts:
        return self._state[0]

    @property
    def stacks(self) -> list[list[str]]:
        return self._state[1]

    @property
    def parts(self) -> list[str]:
        return [part for stack in self.stacks for part in stack]

    def advance(self, seconds: float, threads: int = 1) -> None:
        """Count the first stack in this process for about `seconds`."""
        for stack in self.stacks[:1]:
            counts, rest = self.search.advance(stack, seconds, threads)
            self.replace(stack, counts, [rest])

    def replace(self, stack: list[str], counts: Counts, rest: Iterable[list[str]]) -> None:
        """Record that `stack` amounts to `counts` and the stacks `rest`."""
        total = dict(self.counts)
        for weight, count in counts.items():
            total[weight] = total.get(weight, 0) + count
        others = [other for other in self.stacks if other is not stack]
        # One assignment, so that Ctrl-C cannot fall between adding counts and dropping parts.
        self._state = (total, [*others, *filter(None, rest)])


class Step:
    """The count of a code up to one weight: a tally for each of its distinct factors."""

    def __init__(self, w_end: int, tallies: list[Tally], seconds: float = 0.0) -> None:
        self.w_end = w_end
        self.tallies = tallies
        self.seconds = seconds

    def unfinished(self) -> Tally | None:
        for tally in self.tallies:
            if tally.stacks:
                return tally
        return None

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        """An estimate of the time left on one thread, from sampling for about `sample_seconds`."""
        waiting = [tally for tally in self.tallies if tally.stacks]
        return sum(
            tally.search.remaining_seconds(tally.parts, sample_seconds / len(waiting), seed)
            for tally in waiting
        )

    def spectra(self) -> list[Counts]:
        return [tally.search.finish(tally.counts) for tally in self.tallies]


class Factors:
    """The distinct forms whose enumerators multiply to a code's."""

    def __init__(self, factors: Sequence[_core.Form]) -> None:
        self.forms: list[_core.Form] = []
        for form in factors:
            if form not in self.forms:
                self.forms.append(form)
        self.order = [self.forms.index(form) for form in factors]

    def begin(self, w_end: int, seconds: float = BRIEF_SECONDS, threads: int = 1) -> Step:
        share = seconds / len(self.forms)
        return Step(w_end, [Tally(form, w_end, None, share, threads) for form in self.forms])

    def multiply(self, spectra: Sequence[Counts], w_end: int) -> Counts:
        """The code's spectrum up to `w_end`, from that of each of `forms`."""
        product = spectra[0]
        for index in self.order[1:]:
            left, product = product, {}
            for weight, count in left.items():
                for more, times in spectra[index].items():
                    if weight + more <= w_end:
                        product[weight + more] = product.get(weight + more, 0) + count * times
        return product

    @cached_property
    def weight_step(self) -> int:
        """Every weight is a multiple of this."""
        return min(form.weight_step() for form in self.forms)

    def distance_floor(self) -> int:
        """A multiple of the weight step that no nonzero word is below."""
        floor = max(1, min(form.distance_floor() for form in self.forms))
        return floor + -floor % self.weight_step
