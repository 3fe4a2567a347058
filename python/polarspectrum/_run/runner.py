"""The one loop behind threads, clusters, progress and checkpoints."""

from __future__ import annotations

import time
from functools import cached_property
from typing import TYPE_CHECKING

from .job import JobState, Step
from .machine import usable_cores
from .options import Options
from .progress import Progress
from .timing import timing

if TYPE_CHECKING:  # these load slowly, and most runs need neither
    from .checkpoint import Checkpoint, Record
    from .cluster import Cluster


class Threads:
    """Those of this process, with the face of a `Cluster`."""

    def __init__(self, threads: int | None) -> None:
        self.count = threads or usable_cores()

    @cached_property
    def size(self) -> int:
        """How many can run at once."""
        return min(self.count, usable_cores())

    def advance(self, state: JobState, seconds: float) -> None:
        state.advance(seconds, self.count)

    def close(self) -> None:
        """Nothing runs between two calls of `advance`."""


class Runner:
    """Works on the steps of one run, in a `with` block, whose end saves the checkpoint."""

    def __init__(self, options: Options, record: Record) -> None:
        self._options = options
        self._checkpoint: Checkpoint | None = None
        self._progress: Progress | None = None
        self.workers: Threads | Cluster
        if options.executor is None:
            self.workers = Threads(options.threads)
        else:
            from .cluster import Cluster

            self.workers = Cluster(options.executor, options.threads)
        if options.checkpoint is not None:
            from .checkpoint import Checkpoint

            self._checkpoint = Checkpoint(options.checkpoint, record)

    def __enter__(self) -> Runner:
        if self._checkpoint is not None:
            self._checkpoint.__enter__()
        return self

    @property
    def own_threads(self) -> int:
        """How many threads work in this process: none if an executor does the work."""
        return self.workers.count if isinstance(self.workers, Threads) else 0

    def advance(self, step: Step, until: float, label: str, is_last: bool = True) -> bool:
        """Work until the step is finished, which gives True, or the clock reaches `until`.

        `label` names the step on the progress bar, and `is_last` says that the run ends with it.
        """
        while (state := step.unfinished()) and (now := time.perf_counter()) < until:
            timing().before_slice(step)
            self.workers.advance(state, min(timing().slice_seconds, until - now))
            step.seconds += time.perf_counter() - now
            if self._checkpoint is not None:
                self._checkpoint.save_if_due()
            self._progress = self._progress or Progress(self._options)
            self._progress.update(step, label, is_last, self.workers.size)
        return state is None

    def restart_progress(self) -> None:
        """Wipe the bar, to make room for a message. It comes back with a new estimate."""
        if self._progress is not None:
            self._progress.bar.close()
        self._progress = None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        try:
            self.restart_progress()
            self.workers.close()
        finally:
            if self._checkpoint is not None:
                self._checkpoint.__exit__(kind, error, traceback)
