"""From a code to the jobs that count it, and from their results to its spectrum."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

from .._core import Form, begin_spectrum, spectrum_job
from .._run.job import Counts, Job, JobState, MakeJob, Step

BRIEF_SECONDS = 0.001


def begin(form: Form, w_end: int, seconds: float = BRIEF_SECONDS, threads: int = 1) -> JobState:
    """Pick the route of a count, and work on it for about `seconds`."""
    return JobState(job_maker(form, w_end), *begin_spectrum(form, w_end, seconds, threads))


def job_maker(form: Form, w_end: int) -> MakeJob:
    return partial(_make_job, form, w_end)


def _make_job(form: Form, w_end: int, route: str) -> Job:
    """A function of Python, which any pickler can send to a worker."""
    return spectrum_job(form, w_end, route)


class Factors:
    """The distinct forms whose enumerators multiply to a code's."""

    def __init__(self, factors: Sequence[Form]) -> None:
        self.forms: list[Form] = []
        for form in factors:
            if form not in self.forms:
                self.forms.append(form)
        self.order = [self.forms.index(form) for form in factors]

    def begin(self, w_end: int, seconds: float = BRIEF_SECONDS, threads: int = 1) -> Step:
        """A job for each of `forms`."""
        return Step([begin(form, w_end, seconds / len(self.forms), threads) for form in self.forms])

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
