"""From a code to the jobs that count it, and from their results to its spectrum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial

from .._codes.code import Code, structure_of
from .._core import Form, Race, Route, Symmetries, begin_spectrum, spectrum_job
from .._run.job import Counts, Job, JobState, MakeJob, Step
from .._run.timing import timing
from .._support.arguments import amount, choice
from .raced_state import RacedState
from .subcode import subcode_form
from .symmetry import Symmetry, symmetries_of

BRIEF_SECONDS = 0.001
METHODS = ("auto", "tree", "sets", "sparse")

# Parsing would add a fiftieth to the smallest counts. Few are kept, as some hold permutations.
_route_of = lru_cache(8)(Route)


def methods_of(step: Step) -> str:
    """The counter of a step, or "sets+tree" for two segments that differ."""
    return "+".join(sorted({_route_of(state.job.route).method for state in step.states}))


def lower_bounds(state: JobState) -> Counts:
    """The words that an unfinished count has shown its code to have, by weight."""
    return state.counts if _route_of(state.job.route).gives_lower_bounds else {}


def job_maker(
    form: Form, w_end: int, outside: Form | None = None, symmetry: bool = True
) -> MakeJob:
    return partial(_make_job, form, w_end, outside, symmetry)


def _make_job(form: Form, w_end: int, outside: Form | None, symmetry: bool, route: str) -> Job:
    """A function of Python, which any pickler can send to a worker."""
    return spectrum_job(form, w_end, route, outside=outside, symmetry=symmetry)


class Segments:
    """The distinct forms whose enumerators multiply to a code's, and how they are to be counted.

    With `outside` there is one form, and its words in that subcode are left out.
    """

    def __init__(
        self,
        segments: Sequence[Form],
        method: str = "auto",
        memory_limit: int | None = None,
        outside: Form | None = None,
    ) -> None:
        self.method = choice("method", method, METHODS)
        if memory_limit is not None:
            memory_limit = min(amount("memory_limit", memory_limit, 1 << 63), (1 << 63) - 1)
        self.memory_limit = memory_limit
        self.forms: list[Form] = []
        for form in segments:
            if form not in self.forms:
                self.forms.append(form)
        self.order = [self.forms.index(form) for form in segments]
        self.outside = outside
        self.uses_symmetry = True
        self.symmetries: Symmetries | None = None

    @classmethod
    def of(
        cls,
        code: Code,
        method: str,
        memory_limit: int | None,
        subcode: Code | None,
        symmetry: Symmetry,
    ) -> Segments:
        """From the arguments of a call. A subcode need not fall into segments as its code does."""
        structure = structure_of(code)
        outside = subcode_form(structure, subcode)
        forms = structure.segments if outside is None else [structure.form]
        self = cls(forms, method, memory_limit, outside)
        self.uses_symmetry = symmetry is not False
        if symmetry is not False:
            whole = symmetries_of(structure, symmetry)  # which verifies those that are named
            self.symmetries = whole if len(forms) == 1 else None
        return self

    @property
    def zero_word(self) -> Counts:
        """The counts up to a weight below d_min."""
        return {0: 1} if self.outside is None else {}

    @property
    def is_empty(self) -> bool:
        """Whether the subcode is the whole code."""
        return self.outside is not None and self.outside.dimension == self.forms[0].dimension

    def job_maker(self, form: Form, w_end: int) -> MakeJob:
        return job_maker(form, w_end, self.outside, self.uses_symmetry)

    def begin(
        self,
        w_end: int,
        seconds: float = BRIEF_SECONDS,
        threads: int = 1,
        *,
        patience: float = math.inf,
        stops_at_lighter: bool = False,
        earlier: Step | None = None,
        time_limit: float = math.inf,
    ) -> Step:
        """Pick a route for each of `forms`, and work on them. `begin_spectrum` has the options."""
        states: list[JobState] = []
        patience = min(patience, timing().race_seconds)
        for index, form in enumerate(self.forms):
            was = earlier.states[index] if earlier else None
            race = Race()
            begun = begin_spectrum(
                form,
                w_end,
                min(seconds, patience) / len(self.forms),
                threads,
                self.method,
                self.memory_limit,
                patience=patience,
                stops_at_lighter=stops_at_lighter,
                earlier=(was.job.route, was.counts, was.covered, was.parts) if was else None,
                time_limit=time_limit / len(self.forms),
                outside=self.outside,
                symmetry=self.uses_symmetry,
                symmetries=self.symmetries,
                race=race,
            )
            states.append(RacedState(self.job_maker(form, w_end), *begun, race))
        return Step(states)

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

    @property
    def length(self) -> int:
        return sum(self.forms[index].length for index in self.order)

    @cached_property
    def fingerprint(self) -> str:
        from .._run.checkpoint import digest

        forms = [[form.copies, digest(form.rows)] for form in self.forms]
        # With the subcode, so that no older release takes the work for the whole code's.
        return digest([forms, self.order, *filter(None, [self.subcode_fingerprint])])

    @cached_property
    def subcode_fingerprint(self) -> str | None:
        from .._run.checkpoint import digest

        return None if self.outside is None else digest(self.outside.rows)
