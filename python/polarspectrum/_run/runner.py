"""The one loop behind threads, clusters, progress and checkpoints."""

from __future__ import annotations

import time
import warnings
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, Protocol

from .._core import CoverageError
from .errors import OutOfReachError
from .job import Step
from .options import Options
from .progress import Progress
from .termination import Termination
from .threads import Threads

if TYPE_CHECKING:
    from .checkpoint import Checkpoint
    from .cluster import Cluster

SLICE_SECONDS = 0.2


class Record(Protocol):
    """What a checkpoint keeps of a run: what was asked for, and how far it has come."""

    def saved(self) -> dict[str, Any]:
        """Members for JSON. `JobState.saved` gives those of each job."""

    def restore(self, saved: Any) -> None:
        """Raises a `CheckpointError`, such as "belongs to another code", if it is another run's."""

    def has_results(self) -> bool: ...


class Runner:
    """Works on the steps of one run, from `open` to `close`, which saves the checkpoint."""

    def __init__(self, options: Options, record: Record) -> None:
        self._options = options
        self._record = record
        self._checkpoint: Checkpoint | None = None
        self._progress: Progress | None = None
        self._may_save = True
        self._termination = Termination()
        self.workers: Threads | Cluster
        if options.executor is None:
            self.workers = Threads(options.threads)
        else:
            from .cluster import Cluster

            self.workers = Cluster(options.executor, options.threads)
        if options.checkpoint is not None:
            from .checkpoint import Checkpoint

            self._checkpoint = Checkpoint(options.checkpoint)
            if self._checkpoint.is_new:
                self._save(self._checkpoint)  # a path that cannot be written fails now
            else:
                self._checkpoint.load(record.restore)

    def open(self) -> None:
        """Only a checkpoint is worth putting off SIGTERM for."""
        if self._checkpoint is not None:
            self._termination.__enter__()

    @property
    def own_threads(self) -> int:
        """How many threads work in this process: none if an executor does the work."""
        return self.workers.count if isinstance(self.workers, Threads) else 0

    def advance(self, step: Step, until: float, label: str, is_last: bool = True) -> bool:
        """Work until the step is finished, which gives True, or the clock reaches `until`.

        `label` names the step on the progress bar, and `is_last` says that the run ends with it.
        """
        while (state := step.unfinished()) and (now := time.perf_counter()) < until:
            self.workers.advance(state, min(SLICE_SECONDS, until - now))
            step.seconds += time.perf_counter() - now
            if self._checkpoint is not None and time.perf_counter() >= self._checkpoint.next_save:
                self._save(self._checkpoint)
            self._progress = self._progress or Progress(self._options)
            self._progress.update(step, label, is_last, self.workers.speed)
        return state is None

    def restart_progress(self) -> None:
        """Wipe the bar, to make room for a message. It comes back with a new estimate."""
        if self._progress is not None:
            self._progress.bar.close()
        self._progress = None

    def close(self, error: BaseException | None) -> None:
        self._termination.hold()
        with ExitStack() as ending:
            if self._checkpoint is not None:
                ending.push(self._termination)
                ending.callback(self._save_last, self._checkpoint, error)
            self.restart_progress()
            self.workers.close()

    def _save_last(self, checkpoint: Checkpoint, error: BaseException | None) -> None:
        if isinstance(error, CoverageError):
            return
        if (
            isinstance(error, OutOfReachError)
            and checkpoint.is_new
            and not self._record.has_results()
        ):
            checkpoint.remove()  # it would stand in the way of a smaller request
        elif self._may_save:
            try:
                self._save(checkpoint)
            except OSError as failure:
                if error is not None and not isinstance(error, KeyboardInterrupt):
                    raise
                # An error in its place would lose the result.
                warnings.warn(f"{failure.filename}: {failure.strerror}", stacklevel=2)

    def _save(self, checkpoint: Checkpoint) -> None:
        try:
            checkpoint.save(self._record.saved)
        except (OSError, ValueError):
            self._may_save = False  # the error ends the run; do not raise it a second time
            raise
