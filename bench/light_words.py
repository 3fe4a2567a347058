"""How soon the random search meets the lightest known word, where d_min is out of reach."""

from __future__ import annotations

import time

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of

from .families import entries, family_code

SEEDS = 20
TIME_LIMIT = 10
SLICE_WORK = 200_000


def seconds_to_meet(form: _core.Form, weight: int, seed: int) -> float:
    start = time.process_time()
    search = _core.LightWords(form, seed=seed)
    while (search.weight or 0) > weight and time.process_time() - start < TIME_LIMIT:
        search.search(SLICE_WORK)
    return time.process_time() - start


def main() -> None:
    print(f"The search alone over {SEEDS} seeds, and minimum_distance within {TIME_LIMIT} s.")
    print(f"{'code':<30}{'known':>6}{'median ms':>11}{'most ms':>9}  d_min_range")
    for entry in entries("beyond_reach"):
        code, known = family_code(entry["family"]), entry["lightest_known"]
        times = sorted(seconds_to_meet(structure_of(code).form, known, s) for s in range(SEEDS))
        result = ps.minimum_distance(code, threads=1, time_limit=TIME_LIMIT, progress=False)
        low, high = result.d_min_range
        if high > known:
            raise AssertionError(f"{entry['name']}: found {high}, but {known} is known")
        line = f"{entry['name']:<30}{known:>6}{1e3 * times[SEEDS // 2]:>11.1f}"
        print(f"{line}{1e3 * times[-1]:>9.1f}  {low} to {high}", flush=True)
    print("target: a word of the lightest known weight on every code")
