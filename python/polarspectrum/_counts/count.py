"""One count of one code, a weight at a time."""

from __future__ import annotations

import math
import time
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

from .._older.checkpoints import unrecorded_method, with_coverage
from .._run.cutoff import cut_off_after
from .._run.errors import CheckpointError, OutOfReachError
from .._run.job import Counts, JobState, Step, check_splitting, restored_counts, saved_counts
from .._run.options import Options
from .._run.runner import Runner
from .._run.timing import timing
from .._support.arguments import about
from .._support.messages import Message, Option
from .reach import HEAVY_WEIGHT, TimeLimitAdvice, refusal_if_hopeless
from .result import ListWork
from .segments import BRIEF_SECONDS, Segments, methods_of

# Names the meaning of routes and parts. A checkpoint of another splitting is refused.
SPLITTING = "prefix-tree/1"


class Reached(NamedTuple):
    """The spectrum up to the largest weight that was finished, and how long that weight took."""

    w_end: int
    counts: Counts
    seconds: float = 0.0
    work: ListWork | None = None
    method: str | None = None  # None if it took no count


class Count:
    """Counts up to the weights that it is asked for, and keeps the largest that was finished.

    `w_end` is the weight that the user wants, or None for the minimum distance. Use it in a `with`
    block, whose end saves the checkpoint. `earlier` gives the segments that release 0.1.0 made of
    the code, on which its checkpoints go on.
    """

    def __init__(
        self,
        segments: Segments,
        w_end: int | None,
        options: Options,
        earlier: Callable[[], Segments] | None = None,
    ) -> None:
        self.segments = segments
        self.w_end = w_end
        self.top = segments.length if w_end is None else w_end
        self._earlier = earlier
        self.reached = Reached(self.top if segments.is_empty else -1, {})
        self.steps: dict[int, Step] = {}  # the unfinished ones, by weight
        self.lightest = self.top  # or the weight of a nonzero word that is known to be there
        self._dropped: dict[int, Step] = {}  # by weight; their work serves any step up to that
        self._unopened: list[Any] = []  # saved steps whose jobs there was no time to make
        self._is_plain = not segments.uses_symmetry  # whether all its work is without symmetry
        self._deadline = options.deadline
        self._insists = options.time_limit is not None
        self.runner = Runner(options, weakref.proxy(self))  # a cycle would keep the jobs' tables

    def __enter__(self) -> Count:
        self.runner.__enter__()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.runner.__exit__(kind, error, traceback)

    def count_to(self, w_end: int, until: float = math.inf, *, is_leap: bool = False) -> bool:
        """Count up to `w_end`, from where the last attempt stopped. False if the time ran out.

        A leap is dropped if it is not done by then.
        """
        if w_end <= self.reached.w_end:
            return True
        self._is_plain = not self.segments.uses_symmetry
        start = time.perf_counter()
        if (step := self.steps.get(w_end)) is None:
            step = self._begin(w_end, max(until - start, 0.0), is_leap)
            step.seconds = time.perf_counter() - start
            self.steps[w_end] = step
        if step.unfinished():
            if until == math.inf and not self._insists:
                soon = start + timing().unquestioned_seconds if w_end <= HEAVY_WEIGHT else start
                if self._advance(step, w_end, soon):
                    self._refuse_if_hopeless(w_end, step, self.runner.workers.size)
            self._advance(step, w_end, until)
            if step.unfinished():
                if is_leap:
                    self._drop(w_end)
                return False
        counts = self.segments.multiply([state.result() for state in step.states], w_end)
        self.reached = Reached(w_end, counts, step.seconds, method=methods_of(step))
        self.steps = {weight: other for weight, other in self.steps.items() if weight > w_end}
        return True

    def has_answer(self) -> bool:
        if self.w_end is None and any(self.reached.counts):
            return True
        return self.reached.w_end >= self.top

    def _refuse_if_hopeless(self, w_end: int, step: Step, workers: int, note: str = "") -> None:
        cleared = self.reached.w_end if self.w_end is None else None
        if refusal := refusal_if_hopeless(self.segments, w_end, step, workers, cleared):
            raise OutOfReachError(TimeLimitAdvice(Message(refusal, note)))

    def _advance(self, step: Step, w_end: int, until: float) -> bool:
        """Work on a step. True if it is to go on."""
        return not self.runner.advance(step, until, f"weights up to {w_end}", w_end == self.w_end)

    def _drop(self, w_end: int) -> None:
        """Its route may have been left unchosen, so it is only gone on from, by `begin`."""
        if (step := self.steps.pop(w_end, None)) is not None:
            self._dropped = {w: other for w, other in self._dropped.items() if w > w_end}
            self._dropped[w_end] = step

    def seconds_to_top(self, sample_seconds: float) -> float:
        """The time that an unfinished attempt at the top still needs. Infinite if there is none."""
        if (step := self.steps.get(self.top)) is None:
            return math.inf
        seed = int(1000 * step.seconds)
        return step.remaining_seconds(sample_seconds, seed) / self.runner.workers.size

    def _begin(self, w_end: int, seconds_left: float, is_leap: bool) -> Step:
        # Most counts end within one slice, and then never pay for being cut into parts.
        threads = self.runner.own_threads if w_end <= HEAVY_WEIGHT else 0
        usable = [step for weight, step in self._dropped.items() if weight >= w_end]
        return self.segments.begin(
            w_end,
            min(timing().slice_seconds, seconds_left) if threads else BRIEF_SECONDS,
            threads or 1,
            patience=seconds_left if is_leap else math.inf,
            stops_at_lighter=self.w_end is None,
            earlier=usable[-1] if usable else None,
            time_limit=max(self._deadline - time.perf_counter(), 0.0),
        )

    def has_results(self) -> bool:
        return self.reached.w_end >= 0

    def saved(self) -> dict[str, Any]:
        w_end, counts, seconds, _, method = self.reached
        reached = {"w_end": w_end, "counts": saved_counts(counts), "seconds": seconds}
        if method != unrecorded_method(counts):
            reached["method"] = method
        subcode = self.segments.subcode_fingerprint
        return {
            **({"outside": subcode} if subcode else {}),
            **({"symmetry": False} if self._is_plain else {}),
            "splitting": SPLITTING,
            "code": self.segments.fingerprint,
            "w_end": self.w_end,
            "reached": reached,
            "steps": [
                {"w_end": w, "seconds": step.seconds, "factors": [s.saved() for s in step.states]}
                for w, step in self.steps.items()
            ]
            + self._unopened,
        }

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        if (subcode := saved.get("outside")) != (own := self.segments.subcode_fingerprint):
            words = f"outside {'another' if own else 'a'} subcode" if subcode else "of a whole code"
            raise CheckpointError(f"belongs to a run for the words {words}")
        if saved["code"] != self.segments.fingerprint and self._earlier:
            self.segments = self._earlier()
        if saved["code"] != self.segments.fingerprint:
            raise CheckpointError("belongs to another code")
        if saved["w_end"] != self.w_end:
            theirs, ours = (
                "the minimum distance" if w_end is None else about("w_end", f"= {w_end}")
                for w_end in (saved["w_end"], self.w_end)
            )
            raise CheckpointError(Message("belongs to a run for ", theirs, ", not for ", ours))
        reached = saved["reached"]
        counts = restored_counts(reached["counts"])
        method = reached.get("method", unrecorded_method(counts))
        self.reached = Reached(
            int(reached["w_end"]), counts, float(reached["seconds"]), None, method
        )
        self._is_plain |= saved.get("symmetry") is False
        if self._is_plain and "symmetry" not in saved and (method or saved["steps"]):
            cause = "holds work that may have used symmetry, so it cannot serve "
            raise CheckpointError(Message(cause, Option("symmetry", False)))
        self._unopened = list(saved["steps"])
        with cut_off_after(self._deadline):
            for step in saved["steps"]:
                w_end = int(step["w_end"])
                makers = (self.segments.job_maker(form, w_end) for form in self.segments.forms)
                jobs = zip(makers, step["factors"], strict=True)
                states = [JobState.restored(make, with_coverage(make, job)) for make, job in jobs]
                self.steps[w_end] = Step(states, float(step["seconds"]))
                del self._unopened[0]
        # A count that is meant to confirm another must not be made of that one's work.
        for used in filter(None, [method, *map(methods_of, self.steps.values())]):
            if self.segments.method not in ("auto", used):
                raise CheckpointError(
                    f"holds work of the method {used!r}, not of {self.segments.method!r}"
                )
