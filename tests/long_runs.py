"""Workloads of a wanted duration on any machine, and processes that run them."""

import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from itertools import count
from typing import NamedTuple

import polarspectrum as ps

PATIENCE = 120  # seconds; only a failing test waits this long


class Workload(NamedTuple):
    length: int
    dimension: int
    w_end: int
    counts: dict | None = None
    method: str = "auto"

    @property
    def code(self):
        return ps.polar_code(self.length, self.dimension, random_frozen=True)

    @property
    def source(self):
        """Python that defines `code` and `w_end`."""
        code = f"ps.polar_code({self.length}, {self.dimension}, random_frozen=True)"
        return f"import polarspectrum as ps\ncode, w_end = {code}, {self.w_end}\n"

    @property
    def command(self):
        options = f"--length {self.length} --dimension {self.dimension} --w-end {self.w_end}"
        options += f" --random-frozen --method {self.method}"
        return ["-m", "polarspectrum", "spectrum", *options.split()]


HOPELESS = Workload(1024, 512, 1024)
# Days by information sets, and a moment by the tree search.
ENDLESS_BY_SETS = Workload(256, 128, 22, method="sets")


@cache
def _timed(dimension, w_end):
    workload = Workload(256, dimension, w_end)
    code = workload.code
    start = time.process_time()
    counts = ps.spectrum(code, w_end, threads=1, progress=False).counts
    return workload._replace(counts=counts), time.process_time() - start


def workload_of(seconds, *, complete=True):
    """A workload that takes at least `seconds` of one core, with the counts of a plain run."""
    for dimension in count(16, 2) if complete else count(64, 4):
        workload, taken = _timed(dimension, 256 if complete else 40)
        if taken >= seconds:
            assert not complete or sum(workload.counts.values()) == 2**dimension
            return workload
    raise AssertionError


@cache
def _timed_by_sets(dimension):
    workload = Workload(128, dimension, 18, method="sets")
    code, options = workload.code, {"threads": 1, "progress": False}
    start = time.process_time()
    ps.spectrum(code, workload.w_end, method="sets", **options)
    taken = time.process_time() - start
    counts = ps.spectrum(code, workload.w_end, method="tree", **options).counts
    return workload._replace(counts=counts), taken


def sets_workload(seconds):
    """One that takes at least `seconds` by information sets, with the tree search's counts."""
    timed = map(_timed_by_sets, count(48, 3))
    return next(found for found, taken in timed if taken >= seconds and len(found.counts) > 1)


def endless_workload():
    """Hours on one thread: far too long to wait for, and far too short to be refused."""
    return Workload(256, 128, 50)


def timing_source(**changes):
    """Python that does in another process what the fixture `timing` does."""
    return f"from polarspectrum._run.timing import set_timing\nset_timing(**{changes!r})\n"


@contextmanager
def python(*arguments, **options):
    """A Python process that is dead when the block ends."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    with subprocess.Popen([sys.executable, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(process):
    output, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0, errors
    return output


def counts_printed(process):
    """The counts that the command line prints with `--format json`."""
    return {int(w): int(n) for w, n in json.loads(output_of(process))["counts"].items()}


def wait_until(condition):
    give_up = time.perf_counter() + PATIENCE
    while not condition():
        assert time.perf_counter() < give_up, "waited in vain"
        time.sleep(0.005)


def saved_run(path):
    return json.loads(path.read_bytes())["run"]


def rewrite(path, change):
    """Edit the saved run and give it a checksum that fits."""
    document = json.loads(path.read_bytes())
    change(document["run"])
    body = json.dumps(document["run"], separators=(",", ":"), sort_keys=True)
    path.write_text(json.dumps({**document, "sha256": hashlib.sha256(body.encode()).hexdigest()}))


def saved_routes(path):
    return [job["route"] for step in saved_run(path)["steps"] for job in step["factors"]]


def is_midway(path):
    """Whether the checkpoint holds a count that has begun and not ended."""
    return path.exists() and bool(saved_run(path)["steps"])
