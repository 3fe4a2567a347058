"""One count of one code, a weight at a time."""

from __future__ import annotations

import math
import time
import weakref
from typing import Any, NamedTuple

from .._run.errors import CheckpointError
from .._run.job import Counts, JobState, Step, restored_counts, saved_counts
from .._run.options import Options
from .._run.runner import SLICE_SECONDS, Runner
from .._support.arguments import shown
from .factors import Factors, job_maker
from .reach import HEAVY_WEIGHT, refuse_if_hopeless
from .result import ListWork

# Names the meaning of routes and parts. A checkpoint of another splitting is refused.
SPLITTING = "prefix-tree/1"
UNQUESTIONED_SECONDS = 1.4  # only a count that takes longer pays for an estimate


class Reached(NamedTuple):
    """The spectrum up to the largest weight that was finished, and how long that weight took."""

    w_end: int
    counts: Counts
    seconds: float = 0.0
    work: ListWork | None = None


class Count:
    """Counts up to the weights that it is asked for, and keeps the largest that was finished.

    `w_end` is the weight that the user wants, or None for the minimum distance. Use it in a `with`
    block, whose end saves the checkpoint.
    """

    def __init__(self, factors: Factors, w_end: int | None, options: Options) -> None:
        self.factors = factors
        self.reached = Reached(-1, {})
        self.steps: dict[int, Step] = {}  # the unfinished ones, by weight
        self._w_end = w_end
        self._insists = options.time_limit is not None
        self.runner = Runner(options, weakref.proxy(self))  # a cycle would keep the jobs' tables

    def __enter__(self) -> Count:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.runner.close(error)

    def count_to(self, w_end: int, until: float = math.inf) -> bool:
        """Count up to `w_end`, from where the last attempt stopped. False if the time ran out."""
        if w_end <= self.reached.w_end:
            return True
        start = time.monotonic()
        if (step := self.steps.get(w_end)) is None:
            step = self.steps[w_end] = self._begin(w_end, until - start)
            step.seconds = time.monotonic() - start
        if step.unfinished():
            shown_as = (f"weights up to {w_end}", w_end == self._w_end)
            if until == math.inf and not self._insists:
                if w_end <= HEAVY_WEIGHT:
                    self.runner.advance(step, start + UNQUESTIONED_SECONDS, *shown_as)
                cleared = self.reached.w_end if self._w_end is None else None
                refuse_if_hopeless(self.factors, w_end, step, self.runner.workers.size, cleared)
            if not self.runner.advance(step, until, *shown_as):
                return False
        counts = self.factors.multiply([state.result() for state in step.states], w_end)
        self.reached = Reached(w_end, counts, step.seconds)
        self.steps = {weight: other for weight, other in self.steps.items() if weight > w_end}
        return True

    def seconds_to(self, w_end: int, sample_seconds: float) -> float:
        """The time that an unfinished attempt at `w_end` still needs."""
        step = self.steps[w_end]
        seed = int(1000 * step.seconds)
        return step.remaining_seconds(sample_seconds, seed) / self.runner.workers.size

    def _begin(self, w_end: int, seconds_left: float) -> Step:
        if not (threads := self.runner.own_threads) or w_end > HEAVY_WEIGHT:
            return self.factors.begin(w_end)
        # Most counts end within one slice, and then never pay for being cut into parts.
        return self.factors.begin(w_end, max(0.0, min(SLICE_SECONDS, seconds_left)), threads)

    def has_results(self) -> bool:
        return bool(self.reached.counts)

    def saved(self) -> dict[str, Any]:
        w_end, counts, seconds, _ = self.reached
        return {
            "splitting": SPLITTING,
            "code": self.factors.fingerprint,
            "w_end": self._w_end,
            "reached": {"w_end": w_end, "counts": saved_counts(counts), "seconds": seconds},
            "steps": [
                {"w_end": w, "seconds": step.seconds, "factors": [s.saved() for s in step.states]}
                for w, step in self.steps.items()
            ],
        }

    def restore(self, saved: Any) -> None:
        if saved["splitting"] != SPLITTING:
            raise CheckpointError(
                f"belongs to the splitting {shown(saved['splitting'])}, "
                f"and this release uses {SPLITTING!r}"
            )
        if saved["code"] != self.factors.fingerprint:
            raise CheckpointError("belongs to another code")
        if saved["w_end"] != self._w_end:
            theirs, ours = (
                "the minimum distance" if w_end is None else f"w_end = {w_end}"
                for w_end in (saved["w_end"], self._w_end)
            )
            raise CheckpointError(f"belongs to a run for {theirs}, not for {ours}")
        reached = saved["reached"]
        counts = restored_counts(reached["counts"])
        self.reached = Reached(int(reached["w_end"]), counts, float(reached["seconds"]))
        for step in saved["steps"]:
            w_end, jobs = int(step["w_end"]), zip(self.factors.forms, step["factors"], strict=True)
            states = [JobState.restored(job_maker(form, w_end), job) for form, job in jobs]
            self.steps[w_end] = Step(states, float(step["seconds"]))
