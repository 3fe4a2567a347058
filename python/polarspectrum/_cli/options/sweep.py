"""One call of `required_snr` for each of several codes, under one time limit and one checkpoint.

A short call spends much of its time on one thread, so the codes first run side by side. Only the
main thread hears Ctrl-C, so these calls are brief. What they leave goes on from its checkpoint, one
code at a time on all threads. Neither changes a figure.
"""

import inspect
import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..._codes.code import Code
from ..._files.own_formats import code_document
from ..._rates.required import required_snr
from ..._rates.required_result import UNKNOWN, RequiredSnr
from ..._rates.required_table import levels_of
from ..._rates.sampled import Distrust
from ..._run.bar import Bar
from ..._run.checkpoint import digest
from ..._run.machine import usable_cores
from ..._run.options import Options
from ..._run.timing import timing
from ..._support.arguments import about
from .run import Run

_BRIEF_SECONDS = 2.0  # of a call beside others, and so the longest that Ctrl-C waits
_INSTANT = 1e-9  # a time limit in whose grace a call still reads its checkpoint
_RUNNING = tuple(inspect.signature(Options).parameters)


class Sweep:
    def __init__(self, run: Run, codes: Sequence[Code], seed: int) -> None:
        self._run, self._codes, self._seed = run, codes, seed
        self._options = Options(**{name: run.given.get(name) for name in _RUNNING})
        self._results: dict[Code, RequiredSnr] = {}
        self._is_brief = True  # until a call shows that these codes need longer to begin
        folder = self._folder()
        self._files = {code: folder / self._file_name(code) for code in codes}

    def results(self) -> list[RequiredSnr]:
        """One for each code, however little of it was done. What stopped the work is in `run`."""
        try:
            if self._options.executor is None and len(self._codes) > 1:
                self._side_by_side()
            self._one_by_one()
        except (KeyboardInterrupt, Exception) as stop:  # an error must not lose the other codes
            self._run.stop = self._run.stop or stop
        if not self._results:
            self._run.raise_stop()
        some = next(iter(self._results.values()))
        return [self._results.get(code) or _not_begun(code, some) for code in self._codes]

    def _side_by_side(self) -> None:
        threads = self._options.threads or usable_cores()
        workers = min(threads, len(self._codes))
        # New codes come first, so that a short time limit is not spent on reading checkpoints.
        codes = sorted(self._codes, key=lambda code: self._files[code].exists())
        with ThreadPoolExecutor(workers) as pool, closing(Bar(self._options)) as bar:
            try:
                calls = [pool.submit(self._briefly, code, threads // workers) for code in codes]
                _watch(calls, bar)
            finally:
                self._is_brief = False  # the pool's end then waits only for the calls under way

    def _briefly(self, code: Code, threads: int) -> None:
        if self._is_brief and (left := self._seconds_left()) > 0:
            result = self._call(code, min(left, _BRIEF_SECONDS), threads=threads, progress=False)
            levels_of(result)  # now, while other threads are busy; the bounds are kept
            if not result.frames:
                self._is_brief = False

    def _one_by_one(self) -> None:
        for code in self._codes:
            result, left = self._results.get(code), self._seconds_left()
            is_unread = result is None and (self._files[code].exists() or not self._results)
            if is_unread or (left > 0 and (result is None or result.stopped_early)):
                self._call(code, max(left, _INSTANT))

    def _call(self, code: Code, seconds: float, **running: Any) -> RequiredSnr:
        running |= {"time_limit": seconds, "checkpoint": self._files[code]}
        result = self._run(required_snr, code, seed=self._seed, **running)
        if result.frames or code not in self._results:  # else it was cut while it read its file
            self._results[code] = result
        return result

    def _seconds_left(self) -> float:
        return self._options.deadline - time.perf_counter()

    def _folder(self) -> Path:
        if self._options.checkpoint is None:
            return Path(self._run.enter_context(TemporaryDirectory(prefix="polarspectrum-")))
        folder = Path(self._options.checkpoint)
        if folder.exists() and not folder.is_dir():
            rule = f"{folder} is a file, but a sweep needs a folder, with a file for each code"
            raise ValueError(about("checkpoint", rule))
        folder.mkdir(exist_ok=True)
        return folder

    def _file_name(self, code: Code) -> str:
        """Another code or target has another file, so that one folder serves many sweeps."""
        usual = inspect.signature(required_snr).parameters
        settings = {
            name: value
            for name, value in self._run.given.items()
            if name not in (*_RUNNING, "precision_db") and value != usual[name].default
        }
        key = digest([code_document(code)["code"], hex(self._seed), settings])
        return f"{code.length}-{code.dimension}-{key[:12]}.checkpoint"


def _watch(calls: Sequence[Future[None]], bar: Bar) -> None:
    """Until all are done, or one has failed."""
    waiting = set(calls)
    while waiting:
        done, waiting = wait(waiting, timing().redraw_seconds)
        for call in done:
            call.result()
        if bar.is_due():
            begun = len(calls) - len(waiting)
            bar.draw("required SNR", begun / len(calls), f"{begun} of {len(calls)} codes")


def _not_begun(code: Code, like: RequiredSnr) -> RequiredSnr:
    nothing: dict[str, Any] = {**UNKNOWN, "runs": 0, "frames": 0}
    return replace(like, code=code, **nothing, distrust=Distrust.FEW_RUNS, stopped_early=True)
