"""What each setting of `design` and the searches is worth, on sizes that no table names.

    python -m bench.settings [--seeds 0 1] [--seconds 6] [SUITE [NAME=VALUE[;NAME=VALUE] ...]]

A trial changes some settings, and runs every case of a suite with the seeds and the CPU time that
the defaults get. It prints its error rate over theirs, in geometric mean and with the standard
error of that: above 1, the defaults are better. The rates are the model's, from fresh samples.
"""

from __future__ import annotations

import argparse
import ast
import math
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._design.parameters import parameters_of
from polarspectrum._design.scores.by_error_rate import ByErrorRate
from polarspectrum._design.scores.model import checked_model
from polarspectrum._design.scores.score import Cutoff, Draft
from polarspectrum._design.settings import Settings, using
from polarspectrum._design.spaces.whole_codes import WholeCodes

# Length, dimension, list size, and an Eb/N0 with an error rate near 1e-4.
SIZES = [
    (64, 42, 32, 4.5),
    (72, 24, 4, 4.25),
    (100, 40, 8, 3.5),
    (112, 70, 16, 3.75),
    (128, 40, 8, 3.25),
    (128, 85, 32, 3.75),
]
LONGER_SIZES = [(200, 120, 16, 3.25), (256, 96, 32, 2.5), (400, 160, 8, 2.5)]
PAC = "1011011"
FRESH_SEED, FRESH_SAMPLES = 10**9, 12
SWAP_TRIES = 1000
NO_FINALS = dict.fromkeys(["searched", "sifted", "raced", "counted", "measured"], 1.0)

Size = tuple[int, int, int, float]
Changes = dict[str, Any]

TRIALS: dict[str, list[str]] = {}


def fresh_estimate(code: ps.Code, size: Size, samples: int = FRESH_SAMPLES) -> float:
    model = checked_model(*size, FRESH_SEED, Settings())
    draft, form = Draft(parameters_of(code)), structure_of(code).form
    return ByErrorRate(model, None, samples).score(draft, form, Cutoff()).estimate


def winner(call: Callable[..., ps.Ranking], size: Size, changes: Changes, **options: Any):
    """The leader when the time ends, by a clock that counts only this process."""
    with using(Settings(**NO_FINALS | changes)), patch("time.perf_counter", time.process_time):
        return call(list_size=size[2], ebn0_db=size[3], threads=1, progress=False, **options)[
            0
        ].code


def designed(size: Size, changes: Changes, seed: int, seconds: float, **options: Any) -> float:
    call = partial(ps.design, *size[:2], seed=seed, time_limit=seconds, **options)
    return fresh_estimate(winner(call, size, changes), size)


@cache
def first_guesses(size: Size, seed: int) -> bytes:
    """The checkpoint after them."""
    tries = len(WholeCodes(checked_model(*size, seed, Settings())).starts)
    with tempfile.TemporaryDirectory() as folder:
        call = partial(ps.design, *size[:2], seed=seed, tries=tries, time_limit=None)
        quick = {"simulation_work": 1, "sifting_samples": 0}
        winner(call, size, quick, checkpoint=(path := Path(folder, "run")))
        return path.read_bytes()


def moved(size: Size, changes: Changes, seed: int, seconds: float) -> float:
    """All trials go on from the same first guesses, which halves the noise."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "run")).write_bytes(first_guesses(size, seed))
        return designed(size, changes, seed, seconds, checkpoint=path)


@cache
def tuned_code(size: Size) -> ps.Code:
    """A good pattern and information set, with no dynamic frozen bits."""
    call = partial(ps.design, *size[:2], tries=3, time_limit=None)
    code = winner(call, size, {"simulation_work": 1, "sifting_samples": 0})
    return parameters_of(code)._replace(dynamic_frozen={}).code()


def solved(size: Size, changes: Changes, seed: int, seconds: float) -> float:
    """The word loss alone, since the model's list loss is the same for all."""
    call = partial(ps.search_sums, tuned_code(size), seed=seed, tries=10**6, w_end=0)
    counted = ps.minimum_distance(tuned_code(size)).d_min * 3 // 2
    code = winner(call, size, changes, time_limit=seconds / 4, w_end=counted)
    return fresh_estimate(code, (*size[:2], 1 << size[1], size[3]) if size[1] < 12 else size, 2)


def swapped(search: Callable[..., ps.Ranking], size: Size, changes: Changes, seed: int, _: float):
    """The union bound after a fixed number of tries."""
    with using(Settings(**changes)):
        code = ps.polar_code(*size[:2], conv=PAC)
        return search(code, ebn0_db=size[3] + 1, tries=SWAP_TRIES, seed=seed, threads=1)[0].bound


def swapped_for_a_list(size: Size, changes: Changes, seed: int, seconds: float) -> float:
    call = partial(ps.search_info_set, ps.polar_code(*size[:2], conv=PAC), seed=seed, tries=10**6)
    return fresh_estimate(winner(call, size, changes, time_limit=seconds / 2), size)


SUITES = {
    "design": (designed, SIZES),
    "longer": (designed, LONGER_SIZES),
    "moves": (moved, SIZES),
    "pattern_moves": (moved, [size for size in SIZES if size[0].bit_count() > 1]),
    "solving": (solved, SIZES + LONGER_SIZES[:2]),
    "info_set": (partial(swapped, ps.search_info_set), SIZES[1:4] + LONGER_SIZES[:1]),
    "pattern": (partial(swapped, ps.search_pattern), SIZES[1:4] + LONGER_SIZES[:1]),
    "list_info_set": (swapped_for_a_list, SIZES[1:5]),
}


def changes_of(trial: str) -> Changes:
    pairs = (each.split("=") for each in trial.split(";"))
    return {name: ast.literal_eval(value) for name, value in pairs}


def run_suite(suite: str, trials: Sequence[str], seeds: Sequence[int], seconds: float) -> None:
    run, sizes = SUITES[suite]
    cases = [(size, seed) for size in sizes for seed in seeds]
    usual = [run(size, {}, seed, seconds) for size, seed in cases]
    print(f"{suite}, {len(cases)} runs of each; by default:", *(f"{each:.2e}" for each in usual))
    for trial in trials:
        rates = [run(size, changes_of(trial), seed, seconds) for size, seed in cases]
        logs = [math.log(rate / theirs) for rate, theirs in zip(rates, usual, strict=True)]
        mean, error = statistics.fmean(logs), statistics.stdev(logs) / len(logs) ** 0.5
        each = " ".join(f"{math.exp(log):.2f}" for log in logs)
        print(f"  {math.exp(mean):.3f} +- {error:.3f}  {trial}  ({each})", flush=True)


def main(suite: str | None = None, trials: Sequence[str] = (), seeds=(0, 1), seconds=6.0) -> None:
    for name in [suite] if suite else SUITES:
        run_suite(name, trials or TRIALS[name], seeds, seconds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suite", nargs="?", choices=SUITES)
    parser.add_argument("trials", nargs="*", metavar="NAME=VALUE", help="by default the usual ones")
    parser.add_argument("--seeds", type=int, nargs="+", default=(0, 1))
    parser.add_argument("--seconds", type=float, default=6.0, help="of CPU time for one design")
    main(**vars(parser.parse_args()))
