"""How long each kind of long call takes to obey Ctrl-C."""

import math
import signal
import time

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of

TRIES = 5


def delay_of(call, after):
    signal.setitimer(signal.ITIMER_REAL, after)
    due = time.perf_counter() + after
    try:
        while True:
            call()
    except KeyboardInterrupt:
        return time.perf_counter() - due


def count_by_orbits(code, w_end):
    """No keyword of `spectrum` forces this route."""
    job = _core.spectrum_job(structure_of(code).form, w_end, "orbits")
    job.advance([job.whole], math.inf)


def main():
    code = ps.polar_code(256, 128, random_frozen=True)
    hard = ps.polar_code(1024, 200, construction="rm", random_frozen=True, crc="CRC24C")
    short = ps.polar_code(160, 80, crc="CRC24C", random_frozen=True)
    late = ps.polar_code(1024, 512, crc="CRC24C")
    quiet = {"time_limit": math.inf, "progress": False}
    calls = {
        "spectrum": lambda: ps.spectrum(code, 48, **quiet),
        "tree search": lambda: ps.spectrum(code, 48, method="tree", **quiet),
        "orbits": lambda: count_by_orbits(late, 48),
        "information sets": lambda: ps.spectrum(short, 26, method="sets", **quiet),
        "sets of a long code": lambda: ps.spectrum(late, 16, method="sets", **quiet),
        "codewords by sets": lambda: list(ps.codewords(short, 26, method="sets", **quiet)),
        "complete distribution": lambda: ps.spectrum(hard, **quiet),
        "list method": lambda: ps.spectrum(code, 48, method="list", **quiet),
        "minimum_distance": lambda: ps.minimum_distance(hard, **quiet),
        "estimate": lambda: ps.estimate(hard),
        "coset_spectrum": lambda: ps.coset_spectrum(16384, [1] * 99),
        "search_conv": lambda: ps.search_conv(code, 24, w_end=20, progress=False),
    }
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    for name, call in calls.items():
        longest = max(delay_of(call, 0.1 + 0.17 * k) for k in range(TRIES))
        print(f"{name:<24}{longest:>6.2f} s at most in {TRIES} tries", flush=True)
    signal.signal(signal.SIGALRM, previous)
    print("target: half a second")
