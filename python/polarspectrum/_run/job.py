"""A job that comes in parts: all that threads, clusters, progress and checkpoints know of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

from .._core import CoverageError
from .._support.arguments import shown
from .errors import CheckpointError

Counts = dict[int, int]
Part = str  # a piece of a job, as ASCII text that only the job can read
# The counts of the finished parts, the measure that they cover, and the parts that remain.
Advance = tuple[Counts, int, list[Part]]


class Job(Protocol):
    """However a job is cut into parts, their counts have the same sum.

    Each part has a measure. Working on it covers that, less those of the pieces that remain, so
    what is covered and what remains always add up to the measure of the whole.
    """

    @property
    def route(self) -> str:
        """The name that says what the parts and counts mean, so that the job can be made again."""

    def advance(self, parts: Sequence[Part], seconds: float, threads: int = 1) -> Advance:
        """Work on `parts`, the last first, for about `seconds`, and always make some progress."""

    def remaining_seconds(self, parts: Sequence[Part], seconds: float, seed: int = 0) -> float:
        """Sample for about `seconds` to estimate the time of `parts` on one thread; may be inf."""

    def missing(self, covered: int, parts: Sequence[Part], /) -> int:
        """The measure that is neither covered nor in `parts`: 0 unless one was lost or doubled."""

    def finish(self, counts: Counts, covered: int, /) -> Counts:
        """The result. Raises `CoverageError` unless `covered` is the measure of the whole."""


MakeJob = Callable[[str], Job]  # from its route; picklable, since workers make the job too


class JobState:
    """How far a job has come.

    The remaining parts lie in stacks: one on a single machine, one per task on a cluster. A stack
    stays here until its counts arrive, so the state can be saved at any moment.
    """

    def __init__(self, make_job: MakeJob, job: Job, done: Advance) -> None:
        self.make_job = make_job
        self.job = job
        counts, covered, parts = done
        self._state = (counts, covered, [parts] if parts else [])

    @property
    def counts(self) -> Counts:
        return self._state[0]

    @property
    def covered(self) -> int:
        return self._state[1]

    @property
    def stacks(self) -> list[list[Part]]:
        return self._state[2]

    @property
    def parts(self) -> list[Part]:
        return [part for stack in self.stacks for part in stack]

    def advance(self, seconds: float, threads: int = 1) -> None:
        """Work on the first stack in this process for about `seconds`."""
        for stack in self.stacks[:1]:
            counts, covered, rest = self.job.advance(stack, seconds, threads)
            self.replace(stack, counts, covered, [rest])

    def replace(
        self, stack: list[Part], counts: Counts, covered: int, rest: Iterable[list[Part]]
    ) -> None:
        """Record that `stack` amounts to these finished parts and the stacks `rest`."""
        total = dict(self.counts)
        for key, count in counts.items():
            total[key] = total.get(key, 0) + count
        others = [other for other in self.stacks if other is not stack]
        # One assignment, so that Ctrl-C cannot fall between adding counts and dropping parts.
        self._state = (total, self.covered + covered, [*others, *filter(None, rest)])

    def change_to(self, job: Job, done: Advance) -> None:
        """Go on with another job for the same result, which has come so far."""
        # One call, so that Ctrl-C cannot leave one job with the parts of the other.
        vars(self).update(vars(JobState(self.make_job, job, done)))

    def result(self) -> Counts:
        return self.job.finish(self.counts, self.covered)

    def saved(self) -> dict[str, Any]:
        """For JSON. A state that cannot end well must not replace a good checkpoint."""
        job, parts, counts = self.job, self.parts, saved_counts(self.counts)
        if job.missing(self.covered, parts):
            raise CoverageError("a part of the work was lost or done twice; the checkpoint is kept")
        return {"route": job.route, "counts": counts, "covered": hex(self.covered), "parts": parts}

    @classmethod
    def restored(cls, make_job: MakeJob, saved: Any) -> JobState:
        job, parts = make_job(saved["route"]), list(saved["parts"])
        if job.route != saved["route"]:
            raise CheckpointError("is damaged (its route does not say what its parts mean)")
        covered = int(saved["covered"], 16)
        if covered < 0 or job.missing(covered, parts):
            raise CheckpointError("is damaged (a part of the work is lost or listed twice)")
        job.advance(parts, 0.0)  # a trial, so that a part of another job is refused while loading
        return cls(make_job, job, (restored_counts(saved["counts"]), covered, parts))


class Step:
    """The jobs that give one result together, and the time spent on them so far."""

    def __init__(self, states: list[JobState], seconds: float = 0.0) -> None:
        self.states = states
        self.seconds = seconds

    def unfinished(self) -> JobState | None:
        for state in self.states:
            if state.stacks:
                return state
        return None

    def remaining_seconds(self, sample_seconds: float, seed: int = 0) -> float:
        """An estimate of the time left on one thread, from sampling for about `sample_seconds`."""
        waiting = [state for state in self.states if state.stacks]
        return sum(
            state.job.remaining_seconds(state.parts, sample_seconds / len(waiting), seed)
            for state in waiting
        )


def check_splitting(saved: Any, ours: str) -> None:
    """A checkpoint's splitting names what its parts and figures mean, as KIND/VERSION."""
    if (theirs := saved["splitting"]) == ours:
        return
    kinds = {"prefix-tree": "a count", "frames": "a simulation", "search": "a search"}
    kinds["crossing"] = "a required SNR"
    other, own = (kinds.get(str(each).partition("/")[0]) for each in (theirs, ours))
    if other and other != own:
        raise CheckpointError(f"belongs to {other}, not to {own}")
    raise CheckpointError(
        f"belongs to the splitting {shown(theirs)}, and this release uses {ours!r}"
    )


def saved_counts(counts: Counts) -> dict[str, str]:
    """Python limits the number of decimal digits that it converts, but not of hexadecimal ones."""
    return {str(key): hex(count) for key, count in counts.items()}


def restored_counts(saved: Any) -> Counts:
    return {int(key): int(count, 16) for key, count in saved.items()}
