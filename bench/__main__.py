"""Run the benchmarks. Every count that is timed is also checked, where it is known."""

import argparse
from pathlib import Path

from . import (
    automorphic,
    cluster,
    dci,
    decode,
    design,
    estimates,
    headlines,
    interrupts,
    late_checks,
    light_words,
    matrices,
    paper,
    peers,
    quantum,
    rare,
    release,
    scaling,
    searches,
    simulation,
    suites,
    sweep,
    unstructured,
)
from .measure import hardware

# Each section's function, and the options whose values it takes.
SHORT = {
    "paper": (paper.main,),
    "suites": (suites.one_thread,),
    "beyond_polar": (headlines.beyond_polar, "best_known"),
    "ptpc": (peers.beside_ptpc, "ptpc"),
    "guava": (peers.beside_guava,),
    "threads": (suites.two_threads,),
    "scaling": (scaling.main, "plot"),
    "interrupts": (interrupts.main,),
    "matrices": (matrices.main,),
}
LONG = {
    "readme": (headlines.readme, "ptpc"),
    "unstructured": (unstructured.main, "bz"),
    "quantum": (quantum.main, "dist_m4ri"),
    "light_words": (light_words.main,),
    "automorphic": (automorphic.main, "release"),
    "dci": (dci.main,),
    "late_checks": (late_checks.main, "release"),
    "sweep": (sweep.main,),
    "hard_choices": (sweep.hard_choices,),
    "frontier": (suites.frontier,),
    "estimates": (estimates.main,),
    "time_limits": (interrupts.time_limits,),
    "cluster": (cluster.main,),
    "simulation": (simulation.beside_aff3ct, "aff3ct"),
    "simulation_threads": (simulation.two_threads,),
    "simulation_levels": (simulation.levels,),
    "rounding": (simulation.rounding,),
    "decode": (decode.main,),
    "rare": (rare.curves,),
    "deep_point": (rare.deep_point,),
    "required": (rare.required,),
    "floor": (rare.picture, "plot"),
    "searches": (searches.main,),
    "design": (design.main, "seeds"),
    "fair": (design.picture, "plot"),
    "release": (release.main, "release"),
}
SECTIONS = SHORT | LONG


def file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a file")
    return Path(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    choices = f"by default {', '.join(SHORT)}; also {', '.join(LONG)}; or all"
    add("sections", nargs="*", metavar="SECTION", default=list(SHORT), help=choices)
    add("--ptpc", type=file, metavar="LIBRARY", help="PTPC as a shared library")
    add("--bz", type=file, metavar="PROGRAM", help="test_distance of MinDistance")
    add("--dist-m4ri", type=file, metavar="PROGRAM", help="dist_m4ri of QEC-pages")
    add("--aff3ct", type=file, action="append", default=[], metavar="PROGRAM", help="each build")
    add("--best-known", type=file, metavar="FILE", help="GF2_sample.txt of codeDistancePYPI")
    add("--release", type=file, metavar="PYTHON", help="has another release")
    add("--plot", type=Path, metavar="FILE", help="draw the section scaling, floor or fair")
    add("--seeds", type=int, nargs="+", default=design.SEEDS, help="of the designs")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - {*SECTIONS, "all"}:
        parser.error(f"no section {min(unknown)!r}; the sections are {choices}")
    print(hardware())
    for name in SECTIONS if "all" in arguments.sections else arguments.sections:
        print(f"\n===== {name}", flush=True)
        section, *options = SECTIONS[name]
        section(*(getattr(arguments, option) for option in options))


if __name__ == "__main__":
    main()
