"""How long each kind of long call takes to obey Ctrl-C, and by how much it passes a time limit."""

import math
import signal
import time
from contextlib import suppress
from functools import partial
from itertools import pairwise

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of

from .long_codes import long_codes

TRIES = 5
TIME_LIMITS = (0.1, 1.0)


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


def list_words(code, w_end, **options):
    with suppress(TimeoutError):
        for _ in ps.codewords(code, w_end, batch_size=64, **options):
            pass


def limited_calls(code):
    for method in ("auto", "tree", "sets", "list"):
        yield f"minimum_distance, {method}", partial(ps.minimum_distance, code, method=method)
        for w_end in (32, None):
            yield f"spectrum to {w_end}, {method}", partial(ps.spectrum, code, w_end, method=method)
        if method != "list":
            yield f"codewords, {method}", partial(list_words, code, 32, method=method)
    yield "codewords with messages", partial(list_words, code, code.length, messages=True)


def lateness_of(call, time_limit):
    """By how much it passes its limit, and the longest that it is deaf to a signal meanwhile."""
    heard = [time.perf_counter()]
    previous = signal.signal(signal.SIGALRM, lambda *_: heard.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        call(time_limit=time_limit, progress=False)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    heard.append(time.perf_counter())
    return heard[-1] - heard[0] - time_limit, max(b - a for a, b in pairwise(heard))


def time_limits():
    print(f"{'code':<28}{'made in':>8}{'deaf':>8}{'late':>8}  the latest call")
    for name, make in long_codes().items():
        start = time.perf_counter()
        code = make()
        made = time.perf_counter() - start
        runs = [
            (*lateness_of(call, limit), f"{label}, in {limit} s")
            for label, call in limited_calls(code)
            for limit in TIME_LIMITS
        ]
        late, _, label = max(runs)
        deaf = max(run[1] for run in runs)
        print(f"{name:<28}{made:>6.1f} s{deaf:>6.2f} s{late:>6.2f} s  {label}", flush=True)
    print("target: half a second deaf, and a second late")
