"""`estimate` against the true running time, on cases of half a second to half a minute.

Each code's w_end rises until a count takes too long. The true times choose the cases, so the
estimates have no say in what they are judged on.
"""

import math
import time
from itertools import islice

import polarspectrum as ps
from polarspectrum._counts.count import Count
from polarspectrum._counts.segments import Segments
from polarspectrum._run.options import Options

PAC = "1011011"
FACTOR = 5


def codes():
    yield ps.polar_code(128, 64, construction="rm", conv=PAC)
    yield ps.polar_code(256, 128, conv=PAC)
    yield ps.polar_code(256, 128, crc="CRC11")
    yield ps.polar_code(256, 192, random_frozen=True)
    yield ps.polar_code(200, 100, conv=PAC, puncture="random")
    yield ps.polar_code(400, 100, conv=PAC, puncture="first")
    yield ps.polar_code(640, 320, conv=PAC, shorten="bit-reversal")
    yield ps.polar_code(1024, 512)
    yield ps.polar_code(1024, 512, crc="CRC11")
    yield ps.nr_code(100, 300, "uci")
    yield ps.bch_code(128, 64)


def timed_cases(code, shortest, longest):
    """The weights whose count takes between `shortest` and `longest` seconds, with that time."""
    for w_end in range(2, code.length + 1, 2):
        seconds, reached = timed_count(code, w_end, longest)
        if reached is None:
            return
        if seconds >= shortest:
            yield w_end, seconds
        if seconds > longest / 2:
            return


def timed_count(code, w_end, longest, method="auto"):
    """The time and result of one plain count on one thread; (inf, None) if stopped at `longest`."""
    start = time.perf_counter()
    # A time limit of `spectrum` would add the lower weights' time.
    segments = Segments.of(code, method, None, None, symmetry=True)
    with Count(segments, w_end, Options(threads=1, progress=False)) as count:
        finished = count.count_to(w_end, time.perf_counter() + longest)
    return (time.perf_counter() - start, count.reached) if finished else (math.inf, None)


def main(shortest=0.5, longest=30.0, cases_per_code=3):
    """Print the table, and return the ratios of estimated to true time."""
    ratios = []
    print(f"{'code':<64}{'w_end':>6}{'true s':>9}{'estimate s':>12}{'ratio':>7}")
    for code in codes():
        for w_end, seconds in islice(timed_cases(code, shortest, longest), cases_per_code):
            estimated = ps.estimate(code, w_end, threads=1).seconds
            ratios.append(estimated / seconds)
            row = f"{code!s:<64.63}{w_end:>6}{seconds:>9.2f}{estimated:>12.2f}{ratios[-1]:>7.2f}"
            print(row, flush=True)
    close = sum(1 / FACTOR <= ratio <= FACTOR for ratio in ratios)
    print(f"{close} of {len(ratios)} estimates are within a factor of {FACTOR} (target: 9 in 10)")
    return ratios
