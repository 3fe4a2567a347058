import itertools
import os
import random
import shutil
import sys
import time
from contextlib import ExitStack
from functools import partial

import pytest
from reference import SHARED

from polarspectrum._design.settings import in_force, using
from polarspectrum._run.timing import set_timing

os.environ["MPLBACKEND"] = "agg"  # so that no test opens a window


def pytest_runtest_setup(item):
    systems = {
        "posix": os.name == "posix",
        "linux": sys.platform == "linux",
        "windows": sys.platform == "win32",
    }
    for system, is_this in systems.items():
        if item.get_closest_marker(system) and not is_this:
            pytest.skip(f"for {system} only")


@pytest.fixture
def rng(request):
    """Random numbers seeded by the test's name, so that every run sees the same."""
    return random.Random(request.node.name)


@pytest.fixture
def timing():
    """Changes fields of the `Timing` of long runs, until the test ends."""
    changes = {}

    def change(**more):
        changes.update(more)
        set_timing(**changes)

    yield change
    set_timing()


@pytest.fixture
def ctrl_c_after(timing):
    """Ctrl-C comes once, when runs have had this many more slices of work."""

    def arrange(slices):
        begun = itertools.count()

        def before_slice(_):
            if next(begun) == slices:
                raise KeyboardInterrupt

        timing(before_slice=before_slice)

    return arrange


@pytest.fixture
def shared():
    """The folder of other tools' files beside the repository. Skips the test without it."""
    if not (SHARED / "formats").is_dir():
        pytest.skip(f"{SHARED} is absent")
    return SHARED


@pytest.fixture
def program():
    """Finds a program that users need not have. Without it a test skips, except under .ci/run."""

    def find(name):
        if path := shutil.which(name):
            return path
        missing = pytest.fail if os.environ.get("POLARSPECTRUM_ALL_PROGRAMS") else pytest.skip
        return missing(f"{name} is not installed")

    return find


@pytest.fixture
def no_race(timing):
    """Every count begins with one least step. Trying its routes could finish a short one."""
    timing(race_seconds=0)


@pytest.fixture
def searching():
    """Changes the settings of searches, and calls `at_step(stage, tried)` after each step."""
    with ExitStack() as stack:

        def change(at_step=None, **changes):
            settings, observer = in_force()
            stack.enter_context(using(settings._replace(**changes), at_step or observer))

        yield change


@pytest.fixture
def quick_searches(searching):
    """They find worse codes, and measure them less well."""
    quick = {"listed_words": 1000, "listing_work": 10**6, "count_work": 10**6, "solving_rounds": 12}
    quick |= {"first_frames": (64, 128), "later_frames": (128,), "frames": 256, "sample_cells": 1}
    searching(**quick, simulation_work=2e7)


@pytest.fixture
def skip_clock(monkeypatch):
    """Sets the system's clock so many seconds ahead."""
    clock, skipped = time.perf_counter, [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + skipped[0])
    return partial(skipped.__setitem__, 0)


@pytest.fixture
def time_for_one_batch(searching, skip_clock):
    """The time limit of a search passes once it has a candidate."""
    searching(lambda _, tried: tried and skip_clock(1e6))
