"""From a code to the jobs that count it, and from their results to its spectrum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, partial

from .._core import Form, begin_spectrum, spectrum_job
from .._run.job import Counts, Job, JobState, MakeJob, Step

BRIEF_SECONDS = 0.001
METHODS = ("auto", "tree", "sets")


def method_of(route: str) -> str:
    """The counter that a route belongs to."""
    return "sets" if route.startswith("sets") else "tree"


def methods_of(step: Step) -> str:
    """The counter of a step, or "sets+tree" for two segments that differ."""
    return "+".join(sorted({method_of(state.job.route) for state in step.states}))


def lightest_seen(step: Step) -> int | None:
    """The least nonzero weight of the words found so far. Those of a dual say nothing."""
    states = (state for state in step.states if not state.job.route.startswith("dual"))
    return min((weight for state in states for weight in state.counts if weight), default=None)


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
        self.method = method
        self.memory_limit = memory_limit and min(memory_limit, (1 << 63) - 1)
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
        states = []
        for index, form in enumerate(self.forms):
            was = earlier.states[index] if earlier else None
            begun = begin_spectrum(
                form,
                w_end,
                seconds / len(self.forms),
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

    @cached_property
    def weight_step(self) -> int:
        """Every weight is a multiple of this."""
        return min(form.weight_step() for form in self.forms)

    def distance_floor(self) -> int:
        """A multiple of the weight step that no nonzero word is below."""
        floor = max(1, min(form.distance_floor() for form in self.forms))
        return floor + -floor % self.weight_step

    @cached_property
    def fingerprint(self) -> str:
        from .._run.checkpoint import digest

        return digest([[[form.copies, digest(form.rows)] for form in self.forms], self.order])
