"""A count whose route may still change."""

from __future__ import annotations

from typing import cast

from .. import _core
from .._run.job import Advance, JobState, MakeJob


class RacedState(JobState):
    """After each slice in this process, it asks its race whether another route now leads."""

    def __init__(self, make_job: MakeJob, job: _core.Job, done: Advance, race: _core.Race) -> None:
        super().__init__(make_job, job, done)
        self._race = race

    def advance(self, seconds: float, threads: int = 1) -> None:
        super().advance(seconds, threads)
        if parts := self.parts:
            job = cast(_core.Job, self.job)
            work = job.statistics()["work"]
            if other := self._race.successor(job.route, self.counts, self.covered, parts, work):
                self.change_to(*other)
