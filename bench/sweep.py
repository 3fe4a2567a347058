"""Seeded random codes: "auto" beside each route that it could pick, and `estimate` beside that.

Each code draws a time, and gets the largest weight that either counter finishes in it. So neither
"auto" nor the estimates have a say in what they are judged on.

    python -m bench.sweep [--codes COUNT] [--seed SEED] [--longest SECONDS] [--repeats COUNT]
"""

from __future__ import annotations

import argparse
import math
import random
import re
import statistics
import time
from dataclasses import dataclass
from itertools import count
from typing import Any

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of
from polarspectrum._counts.ladder import Ladder

from .estimates import FACTOR, PAC, timed_count

COUNTERS = ("tree", "sets")
ROUTES = ("direct", "orbits", "dual", "sets")
SHORTEST_SECONDS = 3e-4
AUTO_FACTOR = 2
AUTO_SLACK_SECONDS = 0.01
FORCED_PATIENCE = 2  # times the best so far, after which a route is stopped
CRCS = (None, None, None, "CRC6", "CRC11", "CRC16", "CRC24A", "CRC24C", 0x104C11DB7)
PATTERNS = ("bit-reversal", "first", "last", "random")
ORDERS = ("natural", "natural", "natural", "natural", "rotated", "shuffled")


@dataclass(frozen=True)
class Draw:
    """The keywords of `polar_code`, and the order in which `from_generator` gets its columns."""

    arguments: dict[str, Any]
    order: str = "natural"

    def code(self) -> ps.Code:
        code = ps.polar_code(**self.arguments)
        if self.order == "natural":
            return code
        rng, columns = random.Random(self.arguments["seed"]), list(range(code.length))
        if self.order == "shuffled":
            rng.shuffle(columns)
        else:
            cut = rng.randrange(1, code.length)
            columns = columns[cut:] + columns[:cut]
        return ps.Code.from_generator(code.generator_matrix()[:, columns])

    def __str__(self) -> str:
        given = self.arguments
        crc = given.get("crc")
        words = [
            f"{'PAC' if 'conv' in given else 'polar'} ({given['length']},{given['dimension']})",
            f"CRC{crc.bit_length() - 1}" if isinstance(crc, int) else crc,
            *(f"{kind[:5]}. {given[kind]}" for kind in ("puncture", "shorten") if kind in given),
            "repeated" if "mother_length" in given else None,
            None if self.order == "natural" else self.order,
        ]
        return ", ".join(filter(None, words))


# Codes on which samples mislead: the direct search looks several times quicker than it is.
HARD = (
    (Draw({"length": 512, "dimension": 256, "crc": 0x104C11DB7}), 28),
    (Draw({"length": 1024, "dimension": 700, "crc": "CRC24A"}), 16),
    (Draw({"length": 768, "dimension": 384, "crc": "CRC24C", "shorten": "bit-reversal"}), 24),
)


@dataclass(frozen=True)
class Outcome:
    draw: Draw
    w_end: int
    forced: dict[str, float]  # the least seconds of each route; infinite if it was stopped
    auto: list[float]  # the seconds of each repeat
    picked: set[str]
    estimated: float

    @property
    def best(self) -> float:
        return min(self.forced.values())

    @property
    def auto_ratio(self) -> float:
        return statistics.median(self.auto) / self.best

    @property
    def is_slow(self) -> bool:
        return max(self.auto) > AUTO_FACTOR * self.best + AUTO_SLACK_SECONDS

    @property
    def estimate_ratio(self) -> float:
        return self.estimated / statistics.median(self.auto)

    def __str__(self) -> str:
        auto = statistics.median(self.auto), max(self.auto)
        times = [*self.forced.values(), *auto, self.estimated]
        cells = "".join(f"{1e3 * t:>9.1f}" if t < math.inf else f"{'-':>9}" for t in times)
        return (
            f"{self.draw!s:<52.51}{self.w_end:>6}{cells}{'/'.join(sorted(self.picked)):>8}"
            f"{self.auto_ratio:>7.2f}{self.estimate_ratio:>7.2f}"
        )


def drawn(rng: random.Random) -> Draw:
    size = rng.choice((32, 64, 64, 128, 128, 128, 256, 256, 512, 1024))
    pattern = rng.choice((None, None, None, "puncture", "puncture", "shorten", "shorten", "repeat"))
    arguments: dict[str, Any] = {"length": size}
    if pattern == "repeat":
        arguments = {"length": rng.randint(size + 1, 2 * size), "mother_length": size}
    elif pattern:
        arguments = {"length": rng.randint(size // 2 + 1, size - 1), pattern: rng.choice(PATTERNS)}
    room = min(size, arguments["length"])
    arguments["dimension"] = max(1, round(room * rng.uniform(0.08, 0.92)))
    if crc := rng.choice(CRCS):
        arguments["crc"] = crc
    if rng.random() < 0.4:
        arguments["conv"] = PAC
    return Draw({**arguments, "seed": rng.randrange(1000)}, rng.choice(ORDERS))


def drawn_code(rng: random.Random) -> tuple[Draw, ps.Code]:
    while True:
        draw = drawn(rng)
        try:
            return draw, draw.code()
        except ValueError:  # no room for the CRC
            continue


def weight_within(code: ps.Code, seconds: float, longest: float) -> int | None:
    """The largest weight that either counter finishes in `seconds`, else the least in `longest`."""

    def fits(weight: int, limit: float) -> bool:
        return any(timed_count(code, weight, limit, method)[0] <= limit for method in COUNTERS)

    ladder, found = Ladder(structure_of(code).segments, code.length), None
    floor = ladder.weight
    for weight in ladder:
        if fits(weight, seconds):
            found = weight
            ladder.passed(2 if ladder.top == code.length else 0.5)
        else:
            ladder.failed()
            ladder.top = weight - ladder.unit
    return found or (floor if fits(floor, longest) else None)


def timed_route(
    form: _core.Form, w_end: int, route: str, limit: float
) -> tuple[float, dict[int, int] | None]:
    """The seconds and the counts; (inf, None) if it does not apply, or was stopped at `limit`."""
    start = time.perf_counter()
    try:
        job = _core.spectrum_job(form, w_end, route)
    except ValueError:
        return math.inf, None
    counts, covered, parts = job.advance([job.whole], limit)
    if parts:
        return math.inf, None
    return time.perf_counter() - start, job.finish(counts, covered)


def measured(draw: Draw, code: ps.Code, w_end: int, repeats: int) -> Outcome:
    """Takes "auto" and the best of the forced routes in turns. All that finish must agree."""
    form = structure_of(code).form
    first = _core.begin_spectrum(form, w_end, 0, 1, "tree", patience=0)[0].route
    order = "-reversed" if first.endswith("-reversed") else ""
    forced, auto, picked = dict.fromkeys(ROUTES, math.inf), [], set()
    for turn in range(repeats):
        start = time.perf_counter()
        group = _core.Symmetries(form, structure_of(code).sent, [])  # so that each turn searches
        job, (counts, covered, _) = _core.begin_spectrum(form, w_end, math.inf, 1, symmetries=group)
        auto.append(time.perf_counter() - start)
        picked.add(re.split("[^a-z]", job.route)[0])
        expected = job.finish(counts, covered)
        for route in ROUTES if turn == 0 else [min(ROUTES, key=forced.__getitem__)]:
            limit = FORCED_PATIENCE * min(*auto, *forced.values()) + AUTO_SLACK_SECONDS
            if route in picked:
                limit = math.inf
            name = route if route == "sets" else route + order
            seconds, found = timed_route(form, w_end, name, limit)
            if found not in (None, expected):
                raise AssertionError(f"{name} differs on {draw!r} up to {w_end}")
            forced[route] = min(forced[route], seconds)
    return Outcome(draw, w_end, forced, auto, picked, ps.estimate(code, w_end, threads=1).seconds)


def report(outcomes: list[Outcome]) -> None:
    slow = [each for each in outcomes if each.is_slow]
    wrong = [each for each in outcomes if not 1 / FACTOR <= each.estimate_ratio <= FACTOR]
    for title, misses in (("auto", slow), ("estimate", wrong)):
        if misses:
            print(f"\nMisses of {title}. bench.sweep.Draw(...).code() builds each code.")
        for each in misses:
            print(f"{each}\n    {each.draw!r}, w_end={each.w_end}")
    total, ratios = len(outcomes), [each.auto_ratio for each in outcomes]
    wins = sum(each.forced["sets"] == each.best for each in outcomes)
    same = sum(len(each.picked) == 1 for each in outcomes)
    print(f"\nsets is the quickest on {wins} of {total} codes, and all counts that finished agree")
    print(f"auto takes the same route every time on {same} of {total} (target: all)")
    print(
        f"auto is within {AUTO_FACTOR} times the quickest and {1e3 * AUTO_SLACK_SECONDS:g} ms, "
        f"every time, on {total - len(slow)} of {total} (target: all); "
        f"its ratio is {statistics.median(ratios):.2f} in the median"
    )
    print(
        f"estimate is within {FACTOR} times the truth on {total - len(wrong)} of {total} "
        "(target: 9 in 10)"
    )


def print_titles() -> None:
    """Times are in ms. A dash is a count that was stopped, and the last two columns are ratios."""
    titles = "".join(f"{title:>9}" for title in (*ROUTES, "auto", "at worst", "estimate"))
    print(f"{'code':<52}{'w_end':>6}{titles}{'picked':>8}{'auto':>7}{'est.':>7}")


def hard_choices(repeats: int = 20) -> list[Outcome]:
    """Print the table for `HARD`."""
    print_titles()
    outcomes = [measured(draw, draw.code(), w_end, repeats) for draw, w_end in HARD]
    print(*outcomes, sep="\n")
    report(outcomes)
    return outcomes


def main(codes: int = 100, seed: int = 0, longest: float = 1.0, repeats: int = 20) -> list[Outcome]:
    """Print the table for random codes."""
    print_titles()
    outcomes: list[Outcome] = []
    for index in count():
        if len(outcomes) >= max(codes, 1):
            break
        rng = random.Random(f"{seed} {index}")
        draw, code = drawn_code(rng)
        seconds = SHORTEST_SECONDS * (longest / SHORTEST_SECONDS) ** rng.random()
        if (w_end := weight_within(code, seconds, longest)) is not None:
            outcomes.append(measured(draw, code, w_end, repeats))
            print(outcomes[-1], flush=True)
    report(outcomes)
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--codes", type=int, default=100, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--longest", type=float, default=1.0, metavar="SECONDS")
    parser.add_argument("--repeats", type=int, default=20, metavar="COUNT")
    main(**vars(parser.parse_args()))
