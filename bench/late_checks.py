"""Long CRCs on punctured, shortened and PAC codes, and the largest DCI payloads, on one thread.

Another release runs this module in a process of its own, through the public calls alone.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

import polarspectrum as ps

from .cases import DATA

CASES = json.loads((DATA / "long_crcs.json").read_text(encoding="utf-8"))
REPEATS = 3


def seconds_for(case):
    """The least processor time to build the code and count it."""
    times = []
    while len(times) < REPEATS and sum(times) < 1:
        start = time.process_time()
        code = ps.nr_code(**case["nr"]) if "nr" in case else ps.polar_code(**case["polar"])
        counts = ps.spectrum(code, case["w_end"], threads=1, progress=False).counts
        times.append(time.process_time() - start)
        if {str(weight): count for weight, count in counts.items()} != case["counts"]:
            raise AssertionError(f"{code}: counted {counts}, but {case['counts']} is right")
    return min(times)


def main(other_python):
    print(f"{'':<56}{'w_end':>6}{'ms':>8}" + (f"{'theirs':>8}{'gain':>6}" if other_python else ""))
    gains = []
    for index, case in enumerate(CASES):
        ours = seconds_for(case)
        line = f"{case['name']:<56}{case['w_end']:>6}{ours * 1e3:>8.0f}"
        if other_python:
            command = [other_python.absolute(), "-m", __name__, str(index)]
            theirs = float(subprocess.check_output(command, cwd=Path(__file__).parents[1]))
            gains.append(theirs / ours)
            line += f"{theirs * 1e3:>8.0f}{gains[-1]:>6.1f}"
        print(line, flush=True)
    if gains:
        print(f"gain: {geometric_mean(gains):.1f} in geometric mean, and {min(gains):.1f} at least")
    else:
        print("Give --release PYTHON, an interpreter that has another release, to compare.")


if __name__ == "__main__":
    print(seconds_for(CASES[int(sys.argv[1])]))
