"""The simulator beside AFF3CT, on two threads, on narrower vectors, and beside floating point."""

from __future__ import annotations

import itertools
import json
import math
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._channel import Channel
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.receiver import prepared, segments_for

from .cases import DATA
from .peers import output_of

RUN_SECONDS = 0.5
ROUND_SECONDS = 0.03
TRIAL_FRAMES = 50_000
TURNS = 5  # the programs take turns, and the best time of each counts
AFF3CT_HEATS = ((3_000_000, 10), (10_000_000, 3), (40_000_000, 1))  # bits sent, settings kept


class RateCase(NamedTuple):
    name: str
    arguments: dict[str, Any]
    list_size: int
    ebn0_db: float

    @property
    def code(self) -> ps.Code:
        return ps.Code(**self.arguments)

    def seconds_for(self, frames: int, threads: int = 1) -> float:
        """A whole call of `simulate`, with its messages and noise."""
        code, start = self.code, time.perf_counter()
        options = {"list_size": self.list_size, "threads": threads, "progress": False}
        ps.simulate(code, self.ebn0_db, errors=None, frames=frames, **options)
        return time.perf_counter() - start

    def run_on(self, simd: str, frames: int, stream: int = 0) -> tuple[float, dict[int, int]]:
        """The CPU time and the counts of the core's job, with the kernels of one level."""
        code = self.code
        segments = list(map(prepared, segments_for(code, Decoder(self.list_size))))
        sigma = Channel(code.length, code.dimension, self.ebn0_db).sigma
        job = _core.simulation_job(
            segments, self.list_size, sigma, stream, 0, frames, frames, simd=simd
        )
        start = time.process_time()
        counts = job.advance([job.whole], math.inf)[0]
        return time.process_time() - start, counts

    def seconds_per_frame(self) -> float:
        frames = int(TRIAL_FRAMES * RUN_SECONDS / self.seconds_for(TRIAL_FRAMES))
        return self.seconds_for(frames) / frames


def known_cases() -> list[dict[str, Any]]:
    return json.loads((DATA / "error_rates.json").read_text(encoding="utf-8"))


def timed_cases() -> list[RateCase]:
    return [
        RateCase(case["name"], case["code"], case["list_size"], case["timing_ebn0_db"])
        for case in known_cases()
    ]


def longer_cases() -> Iterator[RateCase]:
    """Where the list stays full for longest, at a frame error rate near 1e-5."""
    for size, list_size, ebn0_db in ((512, 16, 2.8), (1024, 32, 2.25), (2048, 8, 2.1)):
        code = ps.polar_code(size, size // 2, crc="CRC16", construction="pw")
        arguments = {"mother_length": size, "info_set": code.info_set, "crc": code.crc}
        yield RateCase(f"CRC16 polar ({size},{size // 2})", arguments, list_size, ebn0_db)


def check_rates() -> None:
    """The simulator that is timed must also give the known rates."""
    for case in known_cases():
        code, frames = ps.Code(**case["code"]), case["frames"]
        rates = ps.simulate(
            code, case["ebn0_db"], list_size=case["list_size"], errors=None, frames=frames
        )
        if abs(rates.errors[0] - case["errors"]) > 4 * math.sqrt(2 * case["errors"]):
            raise AssertionError(f"{case['name']}: {rates.errors[0]} errors, not {case['errors']}")


class Aff3ct:
    """Its quickest settings for a code, with random messages and with the zero word alone."""

    def __init__(self, programs: list[Path], case: RateCase, folder: str) -> None:
        self._case, self._code = case, case.code
        size, chosen = self._code.length, self._code.info_set
        order = [*reversed(chosen), *sorted(set(range(size)).difference(chosen), reverse=True)]
        self._order = Path(folder, "order.pc")
        self._order.write_text(f"{size}\nawgn\n1\n{' '.join(map(str, order))}\n")
        self.quickest = [self._quickest(programs, source) for source in ("RAND", "AZCW")]

    @staticmethod
    def has(case: RateCase) -> bool:
        return case.arguments.keys() <= {"mother_length", "info_set", "crc"}

    def _quickest(self, programs: list[Path], source: str) -> list[str]:
        """In heats, so that a slow moment of the machine does not pick a slow setting."""
        settings = itertools.product(programs, self._decoders())
        commands = [[str(path.resolve()), "--src-type", source, *rest] for path, rest in settings]
        for bits, kept in AFF3CT_HEATS:
            times = [min(self.seconds_per_frame(each, bits) for _ in range(2)) for each in commands]
            commands = [each for _, each in sorted(zip(times, commands, strict=True))[:kept]]
        return commands[0]

    def _decoders(self) -> Iterator[list[str]]:
        if self._case.list_size == 1:
            kinds = ["-D SC --dec-simd INTRA", "-D SC --dec-simd INTER"]
        else:
            names = (
                ["ASCL", "ASCL_MEM", "ASCL --dec-partial-adaptive"] if self._code.crc else ["SCL"]
            )
            kinds = [f"-D {name} -L {self._case.list_size} --dec-simd INTRA" for name in names]
        for kind, bits, together in itertools.product(kinds, (8, 16, 32), (1, 16, 32, 64)):
            quantiser = "" if bits == 32 else " --qnt-implem FAST"
            yield f"{kind} -p {bits} -F {together}{quantiser}".split()

    def seconds_per_frame(self, command: list[str], bits: int = 40_000_000) -> float:
        """By its own clock, which leaves out its start. Infinite for settings that it refuses."""
        code, point = self._code, self._case.ebn0_db
        options = (
            f"-C POLAR -K {len(code.info_set)} -N {code.length} -m {point} -M {point} -t 1 "
            f"-n {bits // code.length} -e 1000000000 --no-colors "
            "--ter-freq 0 --src-implem FAST --chn-implem FAST --mdm-implem FAST "
            "--dec-implem FAST --enc-fb-gen-method FILE"
        )
        if code.crc:
            degree = code.crc.bit_length() - 1
            options += f" --crc-poly {code.crc ^ 1 << degree:#x} --crc-size {degree}"
            options += " --crc-implem FAST"
        output = output_of([*command, *options.split(), "--enc-fb-awgn-path", str(self._order)])
        row = re.search(r"(?m)^ [^#]*\| *(\S+) \|\| *([0-9.]+) \|[^|]*$", output)
        works = row and float(row[1]) < 0.01 and float(row[2]) > 0
        return code.dimension / (1e6 * float(row[2])) if works else math.inf


def beside_aff3ct(programs: list[Path]) -> None:
    check_rates()
    heads = ["us", "AFF3CT us", "zero word"]
    print(f"{'code':<36}{'L':>4}{'dB':>6}" + "".join(f"{head:>10}" for head in heads))
    for case in [*timed_cases(), *longer_cases()]:
        with tempfile.TemporaryDirectory() as folder:
            timers = [case.seconds_per_frame]
            if programs and Aff3ct.has(case):
                peer = Aff3ct(programs, case, folder)
                timers += [partial(peer.seconds_per_frame, each) for each in peer.quickest]
            turns = [[timer() for timer in timers] for _ in range(TURNS)]
        cells = "".join(f"{min(times) * 1e6:>10.3g}" for times in zip(*turns, strict=True))
        print(f"{case.name:<36}{case.list_size:>4}{case.ebn0_db:>6}{cells}", flush=True)
    if not programs:
        print("Pass --aff3ct PROGRAM, once for each build, to time AFF3CT too.")


def two_threads() -> None:
    """Two runs at once, which share nothing, show how much the machine has to give."""
    print(f"{'code':<36}{'two threads':>13}{'two runs':>10}")
    for case in timed_cases():
        frames = int(RUN_SECONDS / case.seconds_per_frame())
        ratios = []
        for _ in range(3 * TURNS):
            one, two = (case.seconds_for(frames, threads) for threads in (1, 2))
            with ThreadPoolExecutor(2) as pool:
                apart = pool.map(case.seconds_for, [frames // 2] * 2)
                ratios.append((one / two, sum(one / 2 / seconds for seconds in apart)))
        together, separate = map(median, zip(*ratios, strict=True))
        print(f"{case.name:<36}{together:>13.2f}{separate:>10.2f}", flush=True)
    print("target: 1.8")


def levels() -> None:
    """CPU time a frame with AVX2, and each other level's over it: the median of rounds in turn."""
    names = _core.simd_levels()
    reference = "avx2" if "avx2" in names else names[0]
    print(f"{'code':<36}{'L':>4}{reference + ' us':>12}" + "".join(f"{n:>10}" for n in names))
    for case in [*timed_cases(), *longer_cases()]:
        frames = int(TRIAL_FRAMES * ROUND_SECONDS / case.run_on(reference, TRIAL_FRAMES)[0])
        rounds = []
        for stream in range(3 * TURNS):
            runs = {name: case.run_on(name, frames, stream) for name in names}
            if any(counts != runs[reference][1] for _, counts in runs.values()):
                raise AssertionError(f"{case.name}: the levels give different figures: {runs}")
            rounds.append({name: seconds for name, (seconds, _) in runs.items()})
        ratios = (median(each[name] / each[reference] for each in rounds) for name in names)
        best = min(each[reference] for each in rounds) * 1e6 / frames
        cells = "".join(f"{ratio:>10.2f}" for ratio in ratios)
        print(f"{case.name:<36}{case.list_size:>4}{best:>12.3g}{cells}", flush=True)
    print("target: 2 for sse4, whose 128-bit source is also that of arm64")


def rounding() -> None:
    """Frame errors with 16-bit LLRs and with floats, on the same noise."""
    print(f"{'code':<36}{'dB':>6}{'frames':>10}{'16 bits':>9}{'floats':>8}{'differ':>8}")
    cases = timed_cases()
    code = ps.polar_code(16384, 5461, construction="ga", design_ebn0_db=0.7)
    arguments = {"mother_length": code.length, "info_set": code.info_set}
    longest = RateCase(str(code), arguments, 2, 1.0)  # which has about the coarsest steps
    for case, low, high in ((cases[0], 1.0, 3.0), (cases[3], 1.0, 2.0), (longest, 0.5, 1.0)):
        segments = list(map(prepared, segments_for(case.code, Decoder(1))))
        for ebn0_db, errors in ((low, 5000), (high, 500)):
            rates = ps.simulate(case.code, ebn0_db, list_size=case.list_size, errors=errors)
            frames, sigma = (
                int(rates.frames[0]),
                Channel(case.code.length, case.code.dimension, ebn0_db).sigma,
            )
            failed = []
            for rounded in (True, False):
                job = _core.simulation_job(
                    segments, case.list_size, sigma, 0, 0, frames, 1, rounded=rounded
                )
                counts = job.advance([job.whole], math.inf, 2)[0]
                failed.append({key for key in counts if key % 4 == 0})
            print(
                f"{case.name:<36}{ebn0_db:>6}{frames:>10}{len(failed[0]):>9}{len(failed[1]):>8}"
                f"{len(failed[0] ^ failed[1]):>8}",
                flush=True,
            )
