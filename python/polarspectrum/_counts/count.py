"""A run of the default engine: the one loop behind threads, clusters, progress and checkpoints."""

from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING

from .._run.options import Options
from .._run.bar import is_wanted
from .._run.errors import OutOfReachError
from .._run.progress import Progress
from .reach import HEAVY_WEIGHT, refuse_if_hopeless
from .._run.job import Factors, Reached, Step
from .._run.threads import Threads

if TYPE_CHECKING:
    from .._run.checkpoint import Checkpoint
    from .._run.cluster import Cluster

SLICE_SECONDS = 0.2
UNQUESTIONED_SECONDS = 1.4  # only a count that takes longer pays for an estimate


class Run:
    """Counts one code up to the weights that it is asked for, and keeps the largest finished.

    `w_end` is the weight that the user wants, or None for the minimum distance. Use it in a `with`
    block, whose end saves the checkpoint whatever the reason.
    """

    def __init__(self, factors: Factors, w_end: int | None, options: Options) -> None:
        self.factors = factors
        self.reached = Reached(-1, {})
        self.steps: dict[int, Step] = {}
        self._w_end = w_end
        self._options = options
        self._workers: Threads | Cluster | None = None
        self._checkpoint: Checkpoint | None = None
        self._progress: Progress | None = None
        self._unsaved = False
        if options.executor is not None:
            from .._run.cluster import Cluster

            self._workers = Cluster(options.executor, options.threads)
        if options.checkpoint is not None:
            from .._run.checkpoint import Checkpoint

            self._checkpoint = Checkpoint(options.checkpoint, factors, w_end)
            if self._checkpoint.is_new:
                self._save()  # a path that cannot be written fails now, not in an hour
            else:
                self.reached, steps = self._checkpoint.load()
                self.steps = {step.w_end: step for step in steps}

    def __enter__(self) -> Run:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._progress is not None:
            self._progress.close()
        if self._workers is not None:
            self._workers.close()
        if self._checkpoint is None:
            return
        if (
            isinstance(error, OutOfReachError)
            and self._checkpoint.is_new
            and not self.reached.counts
        ):
            self._checkpoint.remove()  # it would stand in the way of the suggested w_end
        elif self._unsaved:
            self._save()

    @property
    def workers(self) -> Threads | Cluster:
        if self._workers is None:
            self._workers = Threads(self._options.threads)
        return self._workers

    def count_to(self, w_end: int, until: float = math.inf) -> bool:
        """Count up to `w_end`, from where the last attempt stopped. False if the time ran out."""
        if w_end <= self.reached.w_end:
            return True
        start = time.monotonic()
        self._unsaved = True
        if (step := self.steps.get(w_end)) is None:
            step = self.steps[w_end] = self._begin(w_end, until - start)
            step.seconds = time.monotonic() - start
        if step.unfinished():
            if until == math.inf and self._options.time_limit is None:
                if w_end <= HEAVY_WEIGHT:
                    self._advance(step, start + UNQUESTIONED_SECONDS)
                cleared = self.reached.w_end if self._w_end is None else None
                refuse_if_hopeless(self.factors, step, self.workers.size, cleared)
            self._advance(step, until)
            if step.unfinished():
                return False
        self.reached = Reached(w_end, self.factors.multiply(step.spectra(), w_end), step.seconds)
        self.steps = {weight: other for weight, other in self.steps.items() if weight > w_end}
        self._unsaved = True
        return True

    def seconds_to(self, w_end: int, sample_seconds: float) -> float:
        """The time that an unfinished attempt at `w_end` still needs."""
        step = self.steps[w_end]
        seed = int(1000 * step.seconds)
        return step.remaining_seconds(sample_seconds, seed) / self.workers.size

    def _begin(self, w_end: int, seconds_left: float) -> Step:
        workers = self.workers
        if not isinstance(workers, Threads) or w_end > HEAVY_WEIGHT:
            return self.factors.begin(w_end)
        # Most counts end within one slice, and then never pay for being cut into parts.
        seconds = max(0.0, min(SLICE_SECONDS, seconds_left))
        return self.factors.begin(w_end, seconds, workers.count)

    def _advance(self, step: Step, until: float) -> None:
        options = self._options
        if self._progress is None and is_wanted(options.progress):
            self._progress = Progress(self._w_end, options.start, options.deadline)
        while (tally := step.unfinished()) and (now := time.monotonic()) < until:
            self.workers.advance(tally, min(SLICE_SECONDS, until - now))
            self._unsaved = True
            step.seconds += time.monotonic() - now
            if self._checkpoint is not None and time.monotonic() >= self._checkpoint.next_save:
                self._save()
            if self._progress is not None:
                self._progress.update(step, self.workers.speed)

    def _save(self) -> None:
        assert self._checkpoint is not None
        try:
            self._checkpoint.save(self.reached, self.steps.values())
        except (OSError, ValueError):
            self._unsaved = False  # the error ends the run; do not raise it a second time
            raise
        self._unsaved = False
