"""Run the benchmarks. Every count that is timed is also checked."""

import argparse
from pathlib import Path

from . import (
    cluster,
    dci,
    design,
    estimates,
    interrupts,
    late_checks,
    matrices,
    paper,
    peers,
    release,
    scaling,
    searches,
    simulation,
    suites,
    sweep,
    unstructured,
)
from .measure import hardware

SHORT = ["paper", "suites", "ptpc", "guava", "threads", "scaling", "interrupts", "matrices"]
LONG = [
    "unstructured",
    "late_checks",
    "dci",
    "sweep",
    "frontier",
    "estimates",
    "time_limits",
    "cluster",
    "simulation",
    "simulation_threads",
    "rounding",
    "searches",
    "design",
    "release",
]


def parsed_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"by default {', '.join(SHORT)}; also {', '.join(LONG)}; or all",
    )
    parser.add_argument("--ptpc", type=Path, metavar="LIBRARY", help="PTPC as a shared library")
    parser.add_argument(
        "--bz",
        type=Path,
        metavar="PROGRAM",
        help="test_distance of MinDistance, a Brouwer-Zimmermann program",
    )
    parser.add_argument(
        "--yardstick",
        type=Path,
        metavar="FOLDER",
        default=Path(__file__).parents[2] / "shared" / "yardstick",
        help="the plain counters and decoder (default: ../shared/yardstick, if present)",
    )
    parser.add_argument(
        "--aff3ct",
        type=Path,
        action="append",
        default=[],
        metavar="PROGRAM",
        help="a build of AFF3CT",
    )
    parser.add_argument("--release", type=Path, metavar="PYTHON", help="has another release")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the scaling section")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - {*SHORT, *LONG, "all"}:
        parser.error(f"no section {min(unknown)!r}; choose from {', '.join(SHORT + LONG)}, all")
    paths = [(option, getattr(arguments, option)) for option in ("ptpc", "bz", "release")]
    for option, path in paths + [("aff3ct", path) for path in arguments.aff3ct]:
        if path is not None and not path.is_file():
            parser.error(f"--{option}: {path} is not a file")
    return arguments


def main() -> None:
    arguments = parsed_arguments()
    sections = {
        "paper": paper.main,
        "suites": lambda: suites.beside_yardstick(arguments.yardstick),
        "ptpc": lambda: peers.beside_ptpc(arguments.ptpc),
        "guava": peers.beside_guava,
        "threads": suites.two_threads,
        "scaling": lambda: scaling.main(arguments.plot),
        "matrices": matrices.main,
        "unstructured": lambda: unstructured.main(arguments.yardstick, arguments.bz),
        "late_checks": lambda: late_checks.main(arguments.yardstick, arguments.release),
        "dci": lambda: dci.main(arguments.release),
        "sweep": sweep.main,
        "frontier": suites.frontier,
        "estimates": estimates.main,
        "cluster": cluster.main,
        "simulation": lambda: simulation.beside_others(arguments.yardstick, arguments.aff3ct),
        "simulation_threads": simulation.two_threads,
        "rounding": simulation.rounding,
        "searches": searches.main,
        "design": lambda: design.main(arguments.yardstick),
        "interrupts": interrupts.main,
        "time_limits": interrupts.time_limits,
        "release": lambda: release.main(arguments.release),
    }
    print(hardware())
    for name in SHORT + LONG if "all" in arguments.sections else arguments.sections or SHORT:
        print(f"\n===== {name}", flush=True)
        sections[name]()


if __name__ == "__main__":
    main()
