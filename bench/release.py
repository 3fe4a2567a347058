"""This build beside another release, in turns, through the public calls alone.

Each side is one process that runs this module, and times the works that it is asked for.
"""

import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median

import polarspectrum as ps

from .cases import load_cases

SUITES = "paper_table1 paper_table2 workloads minimum_weight complete symmetric published nr"
ROUNDS = 11
LEAST_SECONDS = 0.3  # a short work is repeated for this long in each round
PAC = "1011011"


def counting(suite, only=None, **options):
    seconds = 0.0
    for case in load_cases(suite):
        if only in (None, case.name):
            call = partial(ps.spectrum, case.code(), case.w_end, **{"threads": 1, **options})
            seconds += timed(lambda case=case, call=call: case.check(call().counts))
    return seconds


def timed(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def building():
    cases = [case for suite in SUITES.split() for case in load_cases(suite)]
    return timed(lambda: [case.code().generator_matrix() for case in cases])


def streaming():
    code = ps.polar_code(160, 80, conv=PAC)
    return timed(lambda: sum(1 for _ in ps.codewords(code, 20, batch_size=4096, messages=True)))


def starting():
    command = [sys.executable, "-m", "polarspectrum", "table1"]
    return timed(lambda: subprocess.run(command, capture_output=True, check=True))


def searching(search, *arguments):
    code = ps.polar_code(128, 64, construction="rm", conv=PAC)
    return timed(lambda: getattr(ps, search)(code, *arguments, tries=500, threads=1))


def distances():
    codes = [ps.nr_code(payload, 216, "dci") for payload in range(12, 141, 16)]
    return timed(lambda: [ps.minimum_distance(code, threads=1) for code in codes])


def on_one_thread(call, *arguments, **options):
    return timed(lambda: call(*arguments, threads=1, **options))


WORKS = {
    **{suite: partial(counting, suite) for suite in SUITES.split()},
    "unstructured": partial(counting, "unstructured"),
    "d_min of DCI codes": distances,
    "list method": partial(counting, "paper_table2", method="list"),
    "RM(4,10), two threads": partial(counting, "frontier", "RM(4,10)", threads=2),
    "building the codes": building,
    "codewords": streaming,
    "search_conv": partial(searching, "search_conv", 10),
    "search_info_set": partial(searching, "search_info_set"),
    "simulate": lambda: on_one_thread(ps.simulate, ps.nr_code(84, 160, "uci"), [2, 3, 3.5]),
    "design": lambda: on_one_thread(
        ps.design, 128, 64, ebn0_db=2, tries=6, keep=1, time_limit=None
    ),
    "the table1 command": starting,
}


def main(other_python):
    if other_python is None:
        print("Give --release PYTHON, an interpreter that has the other release.")
        return
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as stack:
        sides = [
            stack.enter_context(
                subprocess.Popen([python, "-m", __name__], cwd=Path(__file__).parents[1], **options)
            )
            for python in (sys.executable, other_python.absolute())
        ]

        def ask(side, name):
            print(name, file=side.stdin, flush=True)
            return float(side.stdout.readline())

        print(f"{'median of ' + str(ROUNDS):<24}{'ours ms':>10}{'theirs ms':>11}{'ratio':>7}")
        for name in WORKS:
            rounds = [[ask(side, name) for side in sides] for _ in range(ROUNDS)]
            ours, theirs = map(median, zip(*rounds, strict=True))
            ratio = median(a / b for a, b in rounds)  # within a round, since the speed drifts
            print(f"{name:<24}{ours * 1e3:>10.1f}{theirs * 1e3:>11.1f}{ratio:>7.2f}")
    print("target: no ratio above 1.1")


if __name__ == "__main__":
    for line in sys.stdin:
        times = []
        while sum(times) < LEAST_SECONDS:
            times.append(WORKS[line.strip()]())
        print(min(times), flush=True)
