"""A job that has nothing to do with codes gets threads, executors, progress and checkpoints."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from polarspectrum._core import CoverageError
from polarspectrum._run.job import JobState, Step
from polarspectrum._run.options import Options
from polarspectrum._run.runner import Runner

SIZE = 64
EXPECTED = {ones: math.comb(6, ones) for ones in range(7)}


class OnesJob:
    """Counts the numbers below SIZE by their ones. A part "a:b" is a range. A slice halves it."""

    def __init__(self, route):
        self.route = route

    def advance(self, parts, seconds, threads=1):
        start, end = map(int, parts[-1].split(":"))
        if end - start == 1:
            return Counter([start.bit_count()]), 1, parts[:-1]
        middle = (start + end) // 2
        return {}, 0, [*parts[:-1], f"{start}:{middle}", f"{middle}:{end}"]

    def remaining_seconds(self, parts, seconds, seed=0):
        return 1e-3 * (SIZE - self.missing(0, parts))

    def missing(self, covered, parts):
        ranges = (part.split(":") for part in parts)
        return SIZE - covered - sum(int(end) - int(start) for start, end in ranges)

    def finish(self, counts, covered):
        if covered != SIZE:
            raise CoverageError
        return counts


class OnesRun:
    def __init__(self):
        self.state = JobState(OnesJob, OnesJob("halves"), ({}, 0, [f"0:{SIZE}"]))

    def saved(self):
        return {"job": self.state.saved()}

    def restore(self, saved):
        self.state = JobState.restored(OnesJob, saved["job"])

    def has_results(self):
        return False

    def result(self, **options):
        with Runner(Options(**options), self) as runner:
            runner.advance(Step([self.state]), math.inf, "counting ones")
        return self.state.result()


def test_on_threads_with_progress(capsys, timing):
    timing(bar_delay=0)
    assert OnesRun().result(progress=True) == EXPECTED
    assert "counting ones" in capsys.readouterr().err


def test_on_an_executor():
    with ThreadPoolExecutor(3) as pool:
        assert OnesRun().result(executor=pool) == EXPECTED


def test_through_a_checkpoint(tmp_path, ctrl_c_after):
    ctrl_c_after(SIZE + 1)  # over half of those that it takes
    with pytest.raises(KeyboardInterrupt):
        OnesRun().result(checkpoint=tmp_path / "run")
    ctrl_c_after(SIZE)
    assert OnesRun().result(checkpoint=tmp_path / "run") == EXPECTED
