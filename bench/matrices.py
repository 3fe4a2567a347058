"""Codes from matrices: 5G codes beside `nr_code` itself, and the time to build wide ones."""

import random
import statistics
from functools import partial

import numpy as np

import polarspectrum as ps

from .measure import best_time

# Sizes whose minimum distance takes longer would only show a ratio of 1 slowly.
MOST_SECONDS = 0.5
WIDE_SHAPES = ((16, 4200), (16, 8400), (16, 12000), (16, 16384), (200, 8400), (4000, 8400))


def nr_sizes(rng):
    """Payloads, lengths and channels of one segment, at every rate."""
    yield from ((84, 160, "uci"), (400, 600, "uci"), (32, 864, "bch"))
    while True:
        if rng.random() < 0.3:
            payload = rng.randint(12, 140)
            lengths = [length for length in (108, 216, 432, 864, 1728) if length >= payload + 24]
            yield payload, rng.choice(lengths), "dci"
        else:
            payload = int(12 * 2 ** rng.uniform(0, 6.3))
            length = int((payload + 11) * 2 ** rng.uniform(0, 5))
            if length <= (8192 if payload < 360 else 1087):
                yield payload, length, "uci"


def nr_matrices(count):
    print("| Code | Weight | Count, ms | Build, ms | Count alone | Build and count |")
    print("|---|--:|--:|--:|--:|--:|")
    options = {"threads": 1, "progress": False}
    alone, both, skipped = [], [], 0
    for sizes in nr_sizes(random.Random(0)):
        code = ps.nr_code(*sizes)
        weight = ps.minimum_distance(code, time_limit=MOST_SECONDS, **options).d_min
        if weight is None:
            skipped += 1
            continue
        expected, own = best_time(partial(ps.spectrum, code, weight, **options))
        found, build = best_time(partial(ps.Code.from_generator, code.generator_matrix()))
        result, seconds = best_time(partial(ps.spectrum, found, weight, **options))
        if result.counts != expected.counts:
            raise SystemExit(f"the matrix of {code} has other counts")
        alone.append(seconds / own)
        both.append((build + seconds) / own)
        print(
            f"| {sizes[2].upper()} ({code.length},{code.dimension}) | {weight} | {1e3 * own:.2f} "
            f"| {1e3 * build:.2f} | {alone[-1]:.2f} | {both[-1]:.2f} |",
            flush=True,
        )
        if len(alone) >= count:
            break
    print(f"\nRatios are to the count of nr_code. {skipped} sizes were too slow for a quick run.")
    for name, ratios in (("Count alone", alone), ("Build and count", both)):
        print(f"{name}: median {statistics.median(ratios):.2f}, at most {max(ratios):.2f}")


def wide_matrices():
    print("| Random matrix | from_generator, s | from_parity_check, s |")
    print("|---|--:|--:|")
    rng = np.random.default_rng(0)
    for height, width in WIDE_SHAPES:
        matrix = rng.integers(0, 2, (height, width), np.uint8)
        code, from_words = best_time(partial(ps.Code.from_generator, matrix), repeats=1)
        dual, from_checks = best_time(partial(ps.Code.from_parity_check, matrix), repeats=1)
        if (code.dimension, dual.dimension) != (height, width - height):
            raise SystemExit(f"the {height} by {width} matrix gives a wrong dimension")
        print(f"| {height} by {width} | {from_words:.2f} | {from_checks:.2f} |", flush=True)


def main(sizes=40):
    nr_matrices(sizes)
    print()
    wide_matrices()
