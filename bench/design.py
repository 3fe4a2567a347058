"""`design` beside 5G at equal false alarms, the best published codes, and plain long codes.

python -m bench.design [--seeds 0 1 2] [--save FOLDER] [SUITE ...]

Each seed takes about 20 minutes.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import polarspectrum as ps

from .cases import DATA

Case = dict[str, Any]

SUITES = {
    "design_5g": "5G's uplink at 2^-8 false alarms; target: 0.5 in geometric mean, and all below 1",
    "design_sparse": "published sparse codes; target: 0.85 in geometric mean, and none above 1",
    "design_records": "published codes, with no constraint; target: 0.85, and 0.9 from length 256",
    "long": "the Gaussian approximation with its better CRC, after 15 s; target: none above 1",
}
CONSTRAINTS = {"design_5g": {"false_alarm": 2**-8}, "long": {"time_limit": 15}}
# Length, dimension, list size, and an Eb/N0 where a few seconds count enough errors.
LONG = [(2048, 1024, 8, 1.7), (3000, 2250, 32, 2.7), (4096, 1024, 2, 1.2), (8192, 4096, 8, 1.4)]
SHORT_CRCS = ("CRC6", "CRC11")
SEEDS = (0, 1, 2)
RUN = {"threads": 2, "progress": False}
UNSEEN_NOISE = 20_260_000  # a seed that no design has
ERRORS = 400


def measured(code: ps.Code, case: Case, seed: int, crc_paths: int | None = None) -> float:
    decoder = {"list_size": case["list_size"], "crc_paths": crc_paths, "seed": UNSEEN_NOISE + seed}
    return ps.simulate(code, case["ebn0_db"], errors=ERRORS, **decoder, **RUN).fer[0]


def long_case(length: int, dimension: int, list_size: int, ebn0_db: float) -> Case:
    case = {"name": f"({length},{dimension}), L = {list_size}", "list_size": list_size}
    case |= {"length": length, "dimension": dimension, "ebn0_db": ebn0_db}
    options = {"construction": "ga", "design_ebn0_db": ebn0_db}
    codes = (ps.polar_code(length, dimension, crc=crc, **options) for crc in SHORT_CRCS)
    return case | {"fer": min(measured(code, case, 0) for code in codes)}


def designed(suite: str, case: Case, seed: int, folder: Path | None) -> float:
    """The winner's frame error rate over the reference's."""
    options = {name: case[name] for name in ("list_size", "ebn0_db", "max_terms") if name in case}
    size = case["length"], case["dimension"]
    ranking = ps.design(*size, seed=seed, **options, **CONSTRAINTS.get(suite, {}), **RUN)
    best = ranking[0]
    if best.spectrum != ps.spectrum(best.code, best.spectrum.w_end):
        raise SystemExit(f"a second count does not confirm {best.code}")
    if folder:
        ps.save(ranking, folder / f"{suite}_{size[0]}_{size[1]}_{seed}.json")
    fer = measured(best.code, case, seed, best.crc_paths)
    notes = [f"d_min {best.spectrum.d_min}", f"{best.terms} terms", f"{ranking.tried} tried"]
    notes += [f"{best.crc_paths} paths"] if best.crc_paths else []
    notes += [f"{best.nr_gain.db:.2f} dB over 5G"] if best.nr_gain else []
    ratio = fer / case["fer"]
    print(f"{case['name']:<22}seed {seed}  {fer:.2e}{ratio:>7.3f}  {', '.join(notes)}", flush=True)
    return ratio


def run_suite(suite: str, seeds: Sequence[int], folder: Path | None) -> None:
    print(f"\n{suite}: the error rate at {ERRORS} errors, and its ratio to that of", SUITES[suite])
    if suite == "long":
        cases = [long_case(*size) for size in LONG]
    else:
        cases = json.loads((DATA / f"{suite}.json").read_text())
    found = {seed: [designed(suite, case, seed, folder) for case in cases] for seed in seeds}
    for seed, ratios in found.items():
        each = " ".join(f"{ratio:.3f}" for ratio in ratios)
        print(f"seed {seed}: {each}; geometric mean {geometric_mean(ratios):.3f}", flush=True)


def picture(plot: Path | None = None) -> None:
    """That of the README and the guide."""
    if plot is None:
        return
    ranking = ps.design(320, 160, list_size=8, false_alarm=2**-8, **RUN)
    print(ranking)
    points, options = (
        [1 + step / 4 for step in range(13)],
        {"precision": 0.15, "seed": UNSEEN_NOISE},
    )
    rates = [
        ps.simulate(each.code, points, crc_paths=each.crc_paths, **options, **RUN)
        for each in (ranking.nr, ranking[0])
    ]
    axes = ps.plot_error_rates(rates, curves=["rcu"], labels=["5G uplink", "designed"])
    axes.set_title("(320,160), list size 8, false alarms at most 1 in 256")
    axes.figure.savefig(plot, dpi=130)


def main(
    seeds: Sequence[int] = SEEDS, suites: Sequence[str] = (), save: Path | None = None
) -> None:
    for suite in suites or SUITES:
        run_suite(suite, seeds, save)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=" or ".join(SUITES))
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS)
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="for the rankings")
    main(**vars(parser.parse_args()))
