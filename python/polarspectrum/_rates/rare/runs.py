"""The two ways to estimate a part of the error rate, as jobs of independent runs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ... import _core
from ..._run.job import Counts, Job
from ..bounds import log_tail
from ..decoder import Decoder
from ..point import DecodingJob
from ..receiver import Segment, prepared

_LIGHT_FRAMES = 768  # of a run, for all its points

Shell = tuple[int, float, bytes]  # a weight, the number of its words, and a uniform sample of them
Lead = tuple[Sequence[int], float]  # bits, and the margin by which a word of their cosets wins


class Reception(NamedTuple):
    """All that a run depends on, besides its method and its number."""

    segment: Segment
    decoder: Decoder
    amplitudes: Sequence[float]  # rising
    stream: int
    examines: bool = False  # whether bit errors and undetected errors are wanted


class Annealing(NamedTuple):
    """The errors in which no light word wins, or a class of them. The core explains the fields."""

    start: float
    light_weight: int = 0
    lead: Lead | None = None
    other_leads: Sequence[Lead] = ()
    frames: int = 64
    draws: int = 1
    sweeps: float = 1.0
    weight: float = 1.0
    least_rate: float = 0.0
    failing_weight: int = 0
    shells: Sequence[Shell] = ()  # with these, it is the class of the failing words

    def stronger(self) -> Annealing:
        return self._replace(frames=2 * self.frames, sweeps=2 * self.sweeps)


class LightErrors(NamedTuple):
    """The errors in which one of these words wins."""

    shells: Sequence[Shell]
    frames: int  # at each amplitude
    fails: bool = False  # the word fails the CRC, or else is returned

    def union_bound(self, amplitude: float) -> float:
        return sum(count * word_rate(weight, amplitude) for weight, count, _ in self.shells)


Method = Annealing | LightErrors


def light_frames(points: int) -> int:
    """At each of the points of a run."""
    return max(_LIGHT_FRAMES // points, 32)


def word_rate(weight: float, amplitude: float) -> float:
    """How often one word beats the sent one."""
    return math.exp(log_tail(weight * amplitude**2 / 2))


def runs_job(method: Method, reception: Reception, route: str, **forced: Any) -> DecodingJob:
    """The route is the range of the runs. Tests can force a path of the core."""
    segment, decoder, amplitudes, stream, examines = reception
    first, end = map(int, route.split(":"))
    make: Callable[..., Job] = _core.annealing_job
    if isinstance(method, LightErrors):
        make = _core.light_errors_job
    shared = prepared(segment), decoder.list_size, amplitudes, examines, stream, first, end
    job = make(*shared, **method._asdict(), crc_paths=decoder.tested_paths, **forced)
    return DecodingJob(job, segment, decoder)


def one_run(method: Method, reception: Reception) -> Counts:
    """On this thread."""
    job = runs_job(method, reception, "0:1")
    return job.advance([job.route], math.inf)[0]
