"""Rare-event sampling: its time, its efficiency beside a plain program, and its intervals."""

from __future__ import annotations

import json
import math
import resource
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.rare.sampler import Task

from .cases import DATA
from .yardstick import yardstick

Value = TypeVar("Value")

CASES = json.loads((DATA / "rare_rates.json").read_text("utf-8"))
SEEDS = 20
PLAIN_SECONDS = 30  # for each curve, and at least three runs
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
    """Variances are over seeds, and the truth is taken to be their mean."""
    plain, gains = yardstick("rare"), []
    for case in CASES:
        code, options = ps.Code(**case["code"]), {"list_size": case["list_size"], "precision": 0.2}
        results, walls, cpus = zip(
            *(_timed(ps.simulate, code, case["ebn0_db"], seed=s, **options) for s in range(SEEDS)),
            strict=True,
        )
        fer, low, high = (
            np.array([getattr(r, n) for r in results]) for n in ("fer", "fer_low", "fer_high")
        )
        mean, theirs = fer.mean(axis=0), np.array(case["fer"])
        margin = (2 * np.array(case["deviation"]) + 0.001) * theirs
        print(f"{case['name']}: {statistics.mean(walls):.1f} s, at most {max(walls):.1f} s")
        print(
            "  rates",
            *(f"{a:.3g} ({a / b:.2f} of the file's)" for a, b in zip(mean, theirs, strict=True)),
        )
        print(
            f"  intervals with the mean {((low <= mean) & (mean <= high)).mean():.0%}, "
            f"below it {(high < mean).mean():.0%}, "
            f"with the file's rate {((low <= theirs) & (theirs <= high)).mean():.0%}, "
            f"meeting its interval {((low <= theirs + margin) & (theirs - margin <= high)).mean():.0%}; "
            f"{sum(not each.is_trusted.all() for each in results)} not trusted",
            flush=True,
        )
        if plain:
            ours = statistics.mean(cpus) * (fer.var(axis=0, ddof=1) / mean**2).max()
            seconds, variance = _plain_run(plain, case, code, mean)
            gains.append(seconds * variance / ours)
            print(
                f"  a plain run {seconds:.1f} s; {gains[-1]:.0f} times its efficiency at the worst point"
            )
    if gains:
        print(f"geometric mean {statistics.geometric_mean(gains):.0f}; target 10")


def _plain_run(plain: Any, case: dict[str, Any], code: ps.Code, mean: Any) -> tuple[float, float]:
    """Its seconds and its largest relative variance, with the light words that we would list.

    A few runs seldom show its variance, so the file's, from many more, counts if that is larger.
    """
    last = math.sqrt(2 * code.dimension / code.length * 10 ** (case["ebn0_db"][-1] / 10))
    [survey] = Task.of(code, Decoder(case["list_size"]), 0, 0.2).surveys(last)
    size, shells = structure_of(code).form.mother_length, {}
    for weight, count, sample in survey.listing.shells:
        bits = np.unpackbits(np.frombuffer(sample, np.uint8), bitorder="little").reshape(
            -1, max(size, 64)
        )
        words = ["".join(map(str, row[:size])) for row in bits[:PLAIN_WORDS]]
        shells[weight] = (int(count), words)
    start_db = ps.required_snr(code, 0.03, list_size=case["list_size"]).ebn0_db
    if survey.listing.shells:  # it starts from errors that are not light
        start_db = min(
            start_db,
            10 * math.log10(survey.outline.start**2 * code.length / 2 / code.dimension) + 0.5,
        )

    def used() -> float:
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime

    def run(seed: int) -> list[float]:
        found = plain.rare_rates(
            case["code"], case["ebn0_db"], case["list_size"], shells, start_db=start_db, seed=seed
        )
        return list(map(sum, found))

    plain.compiled(Path(plain.__file__).with_name("rare.cpp"))
    start, rates = used(), []
    while len(rates) < 3 or used() - start < PLAIN_SECONDS:
        rates.append(run(len(rates) + 1))
    variances = np.var(rates, axis=0, ddof=1) / mean**2
    filed = np.array(case["deviation"]) ** 2 * case["runs"]
    return (used() - start) / len(rates), float(
        max(variances.max(), filed.max() * (len(rates) < 20))
    )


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
