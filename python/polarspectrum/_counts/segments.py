"""From a code to the jobs that count it, and from their results to its spectrum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial

from .._core import Form, Route, begin_spectrum, spectrum_job
from .._run.job import Counts, Job, JobState, MakeJob, Step
from .._run.timing import timing
from .._support.arguments import amount, choice

BRIEF_SECONDS = 0.001
METHODS = ("auto", "tree", "sets", "sparse")

_route_of = lru_cache(Route)  # parsing would add a fiftieth to the smallest counts


def methods_of(step: Step) -> str:
    """The counter of a step, or "sets+tree" for two segments that differ."""
    return "+".join(sorted({_route_of(state.job.route).method for state in step.states}))


def lower_bounds(state: JobState) -> Counts:
    """The words that an unfinished count has shown its code to have, by weight."""
    return state.counts if _route_of(state.job.route).gives_lower_bounds else {}


def job_maker(form: Form, w_end: int) -> MakeJob:
    return partial(_make_job, form, w_end)


def _make_job(form: Form, w_end: int, route: str) -> Job:
    """A function of Python, which any pickler can send to a worker."""
    return spectrum_job(form, w_end, route)


class Segments:
    """The distinct forms whose enumerators multiply to a code's, and how they are to be counted."""

    def __init__(
        self, segments: Sequence[Form], method: str = "auto", memory_limit: int | None = None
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
        states, patience = [], min(patience, timing().race_seconds)
        for index, form in enumerate(self.forms):
            was = earlier.states[index] if earlier else None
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
            )
            states.append(JobState(job_maker(form, w_end), *begun))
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

        return digest([[[form.copies, digest(form.rows)] for form in self.forms], self.order])
