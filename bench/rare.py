"""Rare-event sampling: its time, its efficiency beside a plain program, and its intervals."""

from __future__ import annotations

import json
import resource
import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import polarspectrum as ps
from polarspectrum._channel import Channel
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.rare.sampler import Task

from .cases import DATA
from .yardstick import yardstick

Value = TypeVar("Value")

CASES = json.loads((DATA / "rare_rates.json").read_text("utf-8"))
SEEDS = 12
PLAIN_SECONDS = 20  # for each curve, and at least three runs
PLAIN_WORDS = 2000  # of each weight
# aff3ct/error_rate_references, Polar_N2048_K1723_SCL_L32_CRC32_SPC4_p32.txt: errors and frames
AFF3CT = {4.25: (100, 6.088e7), 4.5: (100, 1.93e9), 4.75: (71, 4.94e10)}


def _timed(
    call: Callable[..., Value], *arguments: Any, **keywords: Any
) -> tuple[Value, float, float]:
    """With its wall and CPU seconds."""
    wall, cpu = time.perf_counter(), time.process_time()
    return call(*arguments, **keywords), time.perf_counter() - wall, time.process_time() - cpu


def curves() -> None:
    plain, gains = yardstick("rare"), []
    for case in CASES:
        code, options = ps.Code(**case["code"]), {"list_size": case["list_size"], "precision": 0.2}
        timed = [
            _timed(ps.simulate, code, case["ebn0_db"], seed=s, **options) for s in range(SEEDS)
        ]
        results, walls, cpus = zip(*timed, strict=True)
        print(f"{case['name']}: {statistics.mean(walls):.1f} s, at most {max(walls):.1f} s")
        fer = np.array([each.fer for each in results])
        _print_coverage(case, results, mean := fer.mean(axis=0))
        if plain:
            # The worst point of each. An interval is never narrower than 0.2%, whatever the runs.
            variance = max((fer.var(axis=0, ddof=1) / mean**2).max(), 0.001**2)
            seconds, theirs = _plain_run(plain, case, code, mean)
            gains.append(seconds * theirs / (statistics.mean(cpus) * variance))
            print(
                f"  {gains[-1]:.3g} times as efficient as plain runs of {seconds:.1f} s", flush=True
            )
    if gains:
        print(f"geometric mean {statistics.geometric_mean(gains):.0f}; target 10")


def _print_coverage(case: dict[str, Any], results: Sequence[ps.ErrorRates], mean: Any) -> None:
    low, high = (np.array([getattr(each, n) for each in results]) for n in ("fer_low", "fer_high"))
    filed = np.array(case["fer"])
    margin = (2 * np.array(case["deviation"]) + 0.001) * filed
    shares = {
        "hold the seeds' mean": (low <= mean) & (mean <= high),
        "lie below it": high < mean,
        "hold the file's rate": (low <= filed) & (filed <= high),
        "meet its interval": (low <= filed + margin) & (filed - margin <= high),
        "are trusted": np.array([each.is_trusted for each in results]),
    }
    print("  rates", *(f"{each:.3g}" for each in mean), "over the file's", (mean / filed).round(3))
    print("  intervals:", ", ".join(f"{each.mean():.0%} {name}" for name, each in shares.items()))


def _plain_run(plain: Any, case: dict[str, Any], code: ps.Code, mean: Any) -> tuple[float, float]:
    """Its seconds and its largest relative variance, with the light words that we would list.

    Under 20 runs seldom show its variance, so then the file's counts if that is larger.
    """
    list_size, points = case["list_size"], case["ebn0_db"]
    channel = Channel(code.length, code.dimension, points[-1])
    [survey] = Task.of(code, Decoder(list_size), 0, 0.2).surveys(channel.amplitude)
    shells = {}
    for weight, count, sample in survey.listing.shells:
        bits = np.unpackbits(np.frombuffer(sample, np.uint8), bitorder="little")
        words = bits.reshape(-1, code.mother_length)[:PLAIN_WORDS]
        shells[weight] = int(count), ["".join(map(str, word)) for word in words]
    start_db = channel.at_amplitude(survey.plan([channel.amplitude]).classes[0].start).ebn0_db

    def used() -> float:
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime

    plain.compiled(Path(plain.__file__).with_name("rare.cpp"))
    run = partial(plain.rare_rates, case["code"], points, list_size, shells, start_db=start_db)
    start, rates = used(), []
    while len(rates) < 3 or used() - start < PLAIN_SECONDS:
        rates.append(list(map(sum, run(seed=len(rates) + 1))))
    variance = (np.var(rates, axis=0, ddof=1) / mean**2).max()
    filed = max(case["deviation"]) ** 2 * case["runs"] if len(rates) < 20 else 0
    return (used() - start) / len(rates), float(max(variance, filed))


def deep_point() -> None:
    """AFF3CT's code is systematic, and built anew at each point."""
    for point, (errors, frames) in reversed(AFF3CT.items()):
        code = ps.polar_code(
            2048, 1723, crc=0x104C11DB7, construction="ga", design_ebn0_db=point, systematic=True
        )
        rates, wall, _ = _timed(ps.simulate, code, point, list_size=32, precision=0.3)
        print(
            f"{rates}\n{wall:.0f} s; AFF3CT has {errors / frames:.2e} from {errors} errors",
            flush=True,
        )


def required() -> None:
    for length in (216, 432, 864):
        payloads = np.linspace(20, 0.72 * length, 30).astype(int).tolist()
        codes = [ps.nr_code(each, length, "uci") for each in payloads]
        results, wall, _ = _timed(list, (ps.required_snr(each, 1e-3) for each in codes))
        widest = max(max(r.high_db - r.ebn0_db, r.ebn0_db - r.low_db) for r in results)
        print(f"30 payloads of length {length}: {wall:.1f} s, within {widest:.3f} dB; target 10 s")


def picture(path: Path | None) -> None:
    """Writes the README's picture."""
    code = ps.polar_code(1024, 512, crc="CRC11")
    rates = ps.simulate(code, np.arange(1, 5.3, 0.25), precision=0.2)
    ax = ps.plot_error_rates(rates, spectra=ps.spectrum(code, 24), curves=["ml", "bound", "rcu"])
    print(rates)
    if path:
        ax.figure.savefig(path, dpi=110)
