"""What each setting of `design` and the searches is worth, on sizes that no table names.

    python -m bench.settings [--seeds 0 1] [--seconds 6] [SUITE [NAME=VALUE[;NAME=VALUE] ...]]

A trial changes some settings, and runs every case of a suite with the same seeds as the defaults.
It prints its score over theirs, in geometric mean and with the standard error of that, and its CPU
time over theirs. Lower is better. Error rates are the model's, from samples that no search saw.
The suites `fit` and `paths` fit the model's constants to the simulator instead.
"""

from __future__ import annotations

import argparse
import ast
import math
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

from scipy.optimize import least_squares

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._design.demands import Demands
from polarspectrum._design.parameters import Parameters, parameters_of
from polarspectrum._design.scores.by_error_rate import ByErrorRate
from polarspectrum._design.scores.cancellation import mean_llrs
from polarspectrum._design.scores.model import Discount, Model, checked_model
from polarspectrum._design.scores.score import Cutoff, Draft, Score
from polarspectrum._design.scores.word_costs import word_costs
from polarspectrum._design.settings import Settings, using
from polarspectrum._design.spaces.solving import Sources, solved, with_random_terms
from polarspectrum._design.spaces.whole_codes import WholeCodes
from polarspectrum._rates.decoder import checked_decoder

# Length, dimension, list size, and an Eb/N0 with an error rate near 1e-4.
Size = tuple[int, int, int, float]
WHOLE = [(64, 42, 32, 4.5), (128, 40, 8, 3.25), (128, 85, 32, 3.75)]
MATCHED = [(72, 24, 4, 4.25), (100, 40, 8, 3.5), (112, 70, 16, 3.75)]
LONG_LISTS = [(64, 26, 32, 3.75), (128, 56, 32, 3.0), (128, 78, 32, 3.5), (256, 80, 32, 2.5)]
MEDIUM = [(200, 120, 16, 3.25), (400, 160, 8, 2.5)]
LONG = [(512, 200, 32, 2.0), (768, 384, 16, 2.25), (2048, 1200, 8, 2.25)]
DEEP = [(64, 26, 32, 6.0), (100, 40, 16, 5.5), (128, 78, 32, 5.25), (256, 80, 32, 4.0)]  # 1e-8
FRESH_SEED, FRESH_SAMPLES = 10**9, 12
FITTED = ("damping", "threshold_scale", "threshold_power")
NO_FINALS = dict.fromkeys(["searched", "sifted", "raced", "counted", "measured"], 1.0)
NO_FINALS |= {"deep_rate": 0, "simulation_work": 1, "sifting_samples": 0}


def model_of(size: Size, seed: int, settings: Settings, crc_paths: int | None = None) -> Model:
    length, dimension, list_size, ebn0_db = size
    decoder = checked_decoder(list_size, crc_paths)
    return checked_model(length, dimension, decoder, ebn0_db, seed, settings)


def fresh_score(draft: Draft, size: Size, samples: int = FRESH_SAMPLES) -> Score:
    objective = ByErrorRate(model_of(size, FRESH_SEED, Settings(decoding_share=0)), None, samples)
    return objective.score(draft, structure_of(draft.code.code()).form, Cutoff())


def leader(call: Callable[..., ps.Ranking], size: Size, settings: Settings, **options) -> Draft:
    """The best by the model when the time ends, on a clock that counts only this process."""
    with using(settings._replace(**NO_FINALS)), patch("time.perf_counter", time.process_time):
        ranking = call(list_size=size[2], ebn0_db=size[3], threads=1, progress=False, **options)
    found = [each for each in ranking if each is not ranking.original] or ranking
    return Draft(parameters_of(found[0].code))


def designed(size: Size, settings: Settings, seed: int, seconds: float, **options: Any) -> float:
    call = partial(ps.design, *size[:2], seed=seed, time_limit=seconds, **options)
    return fresh_score(leader(call, size, settings), size).estimate


@cache
def first_guesses(size: Size, seed: int) -> bytes:
    """The checkpoint after them."""
    tries = len(WholeCodes(model_of(size, seed, Settings()), Demands()).starts)
    with tempfile.TemporaryDirectory() as folder:
        call = partial(ps.design, *size[:2], seed=seed, tries=tries, time_limit=None)
        leader(call, size, Settings(), checkpoint=(path := Path(folder, "run")))
        return path.read_bytes()


def moved(size: Size, settings: Settings, seed: int, seconds: float) -> float:
    """All trials go on from the same first guesses, so that only their changes differ."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "run")).write_bytes(first_guesses(size, seed))
        return designed(size, settings, seed, seconds, checkpoint=path)


@cache
def first_code(size: Size) -> Parameters:
    return leader(partial(ps.design, *size[:2], tries=3, time_limit=None), size, Settings()).code


def solved_once(size: Size, settings: Settings, seed: int, _seconds: float) -> float:
    """The word loss after solving for dynamic frozen bits."""
    model, rng, code = model_of(size, 0, settings), random.Random(seed), first_code(size)
    means, sources = mean_llrs(code.pattern, model.channel), Sources(seed % len(Sources))
    code = with_random_terms(code, sources, means, settings, rng)
    score = fresh_score(solved(code, sources, word_costs(model.channel), settings, 1, rng), size, 1)
    return model.word_loss(code.pattern, code.info_set, score.counts, score.w_end)


def tuned_once(size: Size, settings: Settings, seed: int, _seconds: float) -> float:
    """Both losses of a first guess's information set."""
    model, judge = model_of(size, 0, settings), model_of(size, FRESH_SEED, Settings())
    pattern, discount = (
        WholeCodes(model, Demands()).first_pattern,
        Discount(settings.first_discounts[0]),
    )
    bits = model.most_reliable(pattern)
    for turn, frames in enumerate(settings.first_frames):
        bits, _, words = model.tuned(pattern, bits, discount, frames, 100 * seed + turn)
    lists = (judge.list_loss(pattern, bits, words, sample) for sample in range(3))
    return discount.factor * words + statistics.fmean(lists)


def sampled(size: Size, settings: Settings, seed: int, _seconds: float) -> float:
    """The variance of a sample's log list loss."""
    model, code = model_of(size, 100 * seed, settings), first_code(size)
    losses = (model.list_loss(code.pattern, code.info_set, 1e-4, each) for each in range(16))
    return statistics.variance(map(math.log, losses))


def swapped(search: Callable[..., ps.Ranking], size: Size, settings: Settings, seed: int, _: float):
    """The union bound after 1000 tries."""
    code = ps.polar_code(*size[:2], conv="1011011")
    with using(settings):
        return search(code, ebn0_db=size[3] + 1, tries=1000, seed=seed, threads=1)[0].bound


def swapped_for_a_list(search, size: Size, settings: Settings, seed: int, seconds: float) -> float:
    call = partial(search, ps.polar_code(*size[:2], conv="1011011"), seed=seed, tries=10**6)
    return fresh_score(leader(call, size, settings, time_limit=seconds / 2), size, 4).estimate


# What is scored, on which sizes, and the usual trials.
SUITES = {
    "design": (designed, WHOLE + MATCHED, "first_discounts=(0.7,) order_bases=(2,0.5)"),
    "moves": (moved, WHOLE + MATCHED, "other_sources=0 later_frames=(2048,4096) selection=0"),
    "long_lists": (moved, LONG_LISTS, "other_sources=0 other_light_words=0"),
    "deep": (moved, DEEP, "other_sources=0 other_light_words=0 discount_spread=0"),
    "patterns": (moved, MATCHED, "other_pattern=0"),
    "solving": (solved_once, WHOLE + MATCHED + MEDIUM, "solving_rounds=20 subspaces=1"),
    "tuning": (tuned_once, MATCHED + MEDIUM + LONG, "tuning_flips=1 prior_frames=0"),
    "sampling": (sampled, WHOLE + MATCHED, "first_draws=1 chain_steps=2"),
    "info_set": (partial(swapped, ps.search_info_set), MATCHED + MEDIUM, "heavy_row_bias=0"),
    "pattern": (partial(swapped, ps.search_pattern), MATCHED + MEDIUM, "further_swap=0"),
    "list_info_set": (
        partial(swapped_for_a_list, ps.search_info_set),
        MATCHED + MEDIUM,
        "start_discounts=()",
    ),
    "list_pattern": (partial(swapped_for_a_list, ps.search_pattern), MATCHED + MEDIUM, ""),
}


def settings_of(trial: str) -> Settings:
    pairs = (each.split("=") for each in trial.split(";") if each)
    return Settings(**{name: ast.literal_eval(value) for name, value in pairs})


def run_suite(suite: str, trials: Sequence[str], seeds: Sequence[int], seconds: float) -> None:
    score, sizes, usual_trials = SUITES[suite]
    for size in sizes:  # what is cached must not count as the defaults' time
        if score in (solved_once, sampled):
            first_code(size)
        for seed in seeds if score is moved else ():
            first_guesses(size, seed)

    def run(trial: str) -> tuple[list[float], float]:
        start, settings = time.process_time(), settings_of(trial)
        scores = [score(size, settings, seed, seconds) for size in sizes for seed in seeds]
        return scores, time.process_time() - start

    usual, usual_seconds = run("")
    print(f"{suite}, {len(usual)} runs, by default:", *(f"{x:.2e}" for x in usual), flush=True)
    for trial in trials or usual_trials.split():
        scores, spent = run(trial)
        ratios = [ours / theirs for ours, theirs in zip(scores, usual, strict=True)]
        error = statistics.stdev(map(math.log, ratios)) / len(ratios) ** 0.5
        mean, each = statistics.geometric_mean(ratios), " ".join(f"{x:.2f}" for x in ratios)
        print(
            f"  {mean:.3f} +- {error:.3f}, CPU {spent / usual_seconds:.2f}: {trial} ({each})",
            flush=True,
        )


def fit() -> None:
    """Least squares on the log of the estimate over the simulated rate, from 300 errors each."""
    cases = []
    for (length, dimension, _, ebn0_db), list_size in zip(
        (WHOLE + MATCHED + MEDIUM) * 2, (2, 8, 32, 4, 16) * 4, strict=False
    ):
        size = (length, dimension, list_size, ebn0_db - 0.5)
        code = first_code(size)
        rate = ps.simulate(code.code(), size[3], list_size=list_size, errors=300).fer[0]
        cases.append((size, code, fresh_score(Draft(code), size, 1), rate))

    def misses(values: Sequence[float]) -> list[float]:
        logs = []
        for size, code, score, rate in cases:
            model = model_of(size, 0, Settings(**dict(zip(FITTED, values, strict=True))))
            words = model.word_loss(code.pattern, code.info_set, score.counts, score.w_end)
            lists = model.list_loss(code.pattern, code.info_set, words, 0, 4096)
            logs.append(math.log((words + lists) / rate))
        return logs

    usual = [getattr(Settings(), name) for name in FITTED]
    best = least_squares(misses, usual, diff_step=0.1, bounds=(0.3, 6), max_nfev=5).x
    for label, values in (("now", usual), ("fitted", best)):
        logs = misses(values)
        print(label, *(f"{name}={value:.2f}" for name, value in zip(FITTED, values, strict=True)))
        print("  estimate over rate:", *(f"{math.exp(log):.2f}" for log in logs))
        print(
            f"  in the log: mean {statistics.fmean(logs):.2f}, spread {statistics.stdev(logs):.2f}"
        )


def paths() -> None:
    """How well each `rejected_power` gives the errors that come from testing fewer paths."""
    logs: dict[float, list[float]] = {power: [] for power in (3, 4, 4.5, 5, 6)}
    for length, dimension, _, ebn0_db in WHOLE + MATCHED + MEDIUM:
        size, decoder = (length, dimension, 8, ebn0_db + 0.5), {"list_size": 8}
        options = {"crc": "0x2F9", "tries": 3, "time_limit": None, "false_alarm": 2**-8}
        draft = leader(partial(ps.design, length, dimension, **options), size, Settings())
        code = draft.code.code()
        form, rates = structure_of(code).form, {}
        for tested in (2, 4, 8):
            rates[tested] = ps.simulate(code, size[3], crc_paths=tested, errors=500, **decoder).fer[
                0
            ]
        for power, own in logs.items():
            over = {}
            for tested, rate in rates.items():
                model = model_of(size, 0, Settings(rejected_power=power, decoding_share=0), tested)
                over[tested] = (
                    ByErrorRate(model, None, 4).score(draft, form, Cutoff()).estimate / rate
                )
            own += [math.log(over[tested] / over[8]) for tested in (2, 4)]
    for power, own in logs.items():
        miss = statistics.fmean(each**2 for each in own) ** 0.5
        print(
            f"rejected_power={power}: in the log, mean {statistics.fmean(own):.2f}, miss {miss:.2f}"
        )


FITS = {"fit": fit, "paths": paths}


def main(suite: str | None = None, trials: Sequence[str] = (), seeds=(0, 1), seconds=6.0) -> None:
    for name in [suite] if suite else [*SUITES, *FITS]:
        FITS[name]() if name in FITS else run_suite(name, trials, seeds, seconds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suite", nargs="?", choices=[*SUITES, *FITS])
    parser.add_argument("trials", nargs="*", metavar="NAME=VALUE", help="by default the usual ones")
    parser.add_argument("--seeds", type=int, nargs="+", default=(0, 1))
    parser.add_argument("--seconds", type=float, default=6.0, help="of CPU time for one design")
    main(**vars(parser.parse_args()))
