"""The times by which long runs go, as one value. No result depends on them.

It is the seam for tests, which shorten them with `set_timing` or the fixture `timing`.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

YEAR = 365.25 * 86400


class Timing(NamedTuple):
    race_seconds: float = math.inf  # after which a count goes on by whichever route leads
    unquestioned_seconds: float = 1.4  # only a count that takes longer pays for an estimate
    verdict_seconds: float = 10.0  # of a search for d_min, before a guess at it may refuse it
    estimate_seconds: float = 0.1  # of sampling, to tell whether a weight is in reach
    suggested_seconds: float = 60.0  # for the weight that a refusal suggests
    slice_seconds: float = 0.2  # of work between looks at the checkpoint and the bar
    grace_seconds: float = 0.25  # past a time limit, in which a slice ends and so keeps its work
    hopeless_seconds: float = YEAR
    bar_delay: float = 1.5
    redraw_seconds: float = 0.1
    sample_seconds: float = 0.03  # for the bar's estimate
    sampling_share: float = 0.03  # of the running time
    save_seconds: float = 0.8  # and the rest of a slice: about a second
    saving_share: float = 0.015  # of the running time; slow disks get fewer saves
    task_seconds: float = 0.25  # on a cluster, at first
    short_task_seconds: float = 0.02  # while workers are idle for want of parts
    recount_seconds: float = 2.0  # a Dask cluster grows and shrinks as its jobs start and end
    host_seconds: float = 5.0  # a host that takes longer to answer is checked by its first task
    round_seconds: float = 1.0  # of a simulation, which keeps only whole rounds
    first_look_seconds: float = 2.0  # before a simulation looks whether it would take days
    survey_seconds: float = 1.5  # for that look's estimate of a rate
    plot_seconds: float = 3.0  # of counting, for the bound beside a simulation
    before_slice: Callable[[Any], object] = id  # is given the `Step`; a test's moment for Ctrl-C


_timing = Timing()


def timing() -> Timing:
    return _timing


def set_timing(**changes: Any) -> None:
    """The defaults with these changes, for every thread of this process."""
    global _timing
    _timing = Timing(**changes)
