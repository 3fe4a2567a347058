"""`design` with its minute, beside the best published codes, and 5G's, which also detect errors.

python -m bench.design [--seeds 0 1 2] [SUITE ...]

Each seed takes about 8 minutes for design_records, and 10 for design_5g.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from statistics import geometric_mean
from typing import Any

import polarspectrum as ps

from .cases import DATA

SUITES = {
    "design_records": "target: 0.9 in geometric mean, and none above 1 beyond sampling error",
    "design_5g": "no gain over 5G: its codes also detect errors with a CRC11, and these do not",
}
SEEDS = (0, 1, 2)
THREADS = 2
UNSEEN_NOISE = 20_260_000  # a seed that no design has
ERRORS = 400

Case = dict[str, Any]


def designed(case: Case, seed: int) -> tuple[ps.Code, float]:
    """The winner and its frame error rate."""
    decoder = {"list_size": case["list_size"], "ebn0_db": case["ebn0_db"]}
    run = {"threads": THREADS, "progress": False}
    ranking = ps.design(case["length"], case["dimension"], seed=seed, **decoder, **run)
    best = ranking[0]
    if best.spectrum != ps.spectrum(best.code, best.spectrum.w_end):
        raise SystemExit(f"a second count does not confirm {best.code}")
    fer = ps.simulate(best.code, errors=ERRORS, seed=UNSEEN_NOISE + seed, **decoder, **run).fer[0]
    lightest = f"A_{best.spectrum.d_min} = {best.spectrum.counts.get(best.spectrum.d_min)}"
    rate = f"{fer:.2e}{fer / case['fer']:>7.3f}"
    print(f"{case['name']:<12}seed {seed}  {rate}  {lightest}, {ranking.tried} tried", flush=True)
    return best.code, fer


def run_suite(suite: str, seeds: Sequence[int]) -> None:
    cases = json.loads((DATA / f"{suite}.json").read_text())
    print(f"\n{suite}: the frame error rate at {ERRORS} errors, and its ratio to the reference's")
    print(SUITES[suite], flush=True)
    found = {seed: [designed(case, seed) for case in cases] for seed in seeds}
    for seed, results in found.items():
        summarise(f"seed {seed}", cases, [fer for _, fer in results])


def summarise(label: str, cases: list[Case], rates: list[float]) -> None:
    ratios = [fer / case["fer"] for case, fer in zip(cases, rates, strict=True)]
    each = " ".join(f"{ratio:.3f}" for ratio in ratios)
    print(f"{label}: {each}; geometric mean {geometric_mean(ratios):.3f}", flush=True)


def main(seeds: Sequence[int] = SEEDS, suites: Sequence[str] = ()) -> None:
    for suite in suites or SUITES:
        run_suite(suite, seeds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=" or ".join(SUITES))
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS)
    main(**vars(parser.parse_args()))
