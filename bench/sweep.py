"""Seeded random codes: "auto" beside each counter that it could pick, and `estimate` beside both.

Each code draws a time, and gets the largest weight that either counter finishes in it. So neither
"auto" nor the estimates have a say in what they are judged on.

    python -m bench.sweep [--codes COUNT] [--seed SEED] [--longest SECONDS]
"""

from __future__ import annotations

import argparse
import math
import random
import statistics
from dataclasses import dataclass
from itertools import count
from typing import Any

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._counts.ladder import Ladder

from .estimates import FACTOR, PAC, timed_count

FORCED = ("tree", "sets")
SHORTEST_SECONDS = 3e-4
AUTO_FACTOR = 2
FORCED_PATIENCE = 4  # times the best so far, after which a counter is stopped
AUTO_PATIENCE = 20
ROUNDS = 5
REPEAT_BELOW_SECONDS = 0.1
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


@dataclass(frozen=True)
class Outcome:
    draw: Draw
    w_end: int
    seconds: dict[str, float]  # by method; infinite if it was stopped
    picked: str | None
    estimated: float

    @property
    def auto_ratio(self) -> float:
        return self.seconds["auto"] / min(self.seconds[method] for method in FORCED)

    @property
    def estimate_ratio(self) -> float:
        return self.estimated / self.seconds["auto"]

    def __str__(self) -> str:
        times = [*(self.seconds[method] for method in (*FORCED, "auto")), self.estimated]
        cells = "".join(f"{1e3 * t:>10.2f}" if t < math.inf else f"{'-':>10}" for t in times)
        return (
            f"{self.draw!s:<56.55}{self.w_end:>6}{cells}{self.picked or '-':>7}"
            f"{self.auto_ratio:>8.2f}{self.estimate_ratio:>8.2f}"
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
        return any(timed_count(code, weight, limit, method)[0] <= limit for method in FORCED)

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


def measured(draw: Draw, code: ps.Code, w_end: int, longest: float) -> Outcome:
    """The best time of each method, taken in turns. All that finish must agree."""
    seconds = dict.fromkeys((*FORCED, "auto"), math.inf)
    results = {}

    def run(method: str, limit: float) -> None:
        taken, reached = timed_count(code, w_end, limit, method)
        if reached is not None:
            seconds[method], results[method] = min(seconds[method], taken), reached
        if any(other.counts != results[min(results)].counts for other in results.values()):
            raise AssertionError(f"the counts of {draw!r} up to {w_end} differ: {results}")

    def best() -> float:
        return min(seconds[method] for method in FORCED)

    limit = longest / FORCED_PATIENCE**3
    while not results:
        for method in FORCED:
            run(method, min(limit, FORCED_PATIENCE * best()))
        limit *= FORCED_PATIENCE
    for turn in range(ROUNDS if best() < REPEAT_BELOW_SECONDS else 1):
        if turn == 0 or "auto" in results:
            run("auto", max(AUTO_PATIENCE * best(), REPEAT_BELOW_SECONDS))
        for method in FORCED:
            if turn > 0 or method not in results:
                run(method, FORCED_PATIENCE * best())
    picked = results["auto"].method if "auto" in results else None
    return Outcome(draw, w_end, seconds, picked, ps.estimate(code, w_end, threads=1).seconds)


def report(outcomes: list[Outcome]) -> None:
    slow = [each for each in outcomes if each.auto_ratio > AUTO_FACTOR]
    wrong = [each for each in outcomes if not 1 / FACTOR <= each.estimate_ratio <= FACTOR]
    for title, misses in (("auto", slow), ("estimate", wrong)):
        if misses:
            print(f"\nMisses of {title}. bench.sweep.Draw(...).code() builds each code.")
        for each in misses:
            print(f"{each}\n    {each.draw!r}, w_end={each.w_end}")
    total, ratios = len(outcomes), [each.auto_ratio for each in outcomes]
    wins = sum(each.seconds["sets"] < each.seconds["tree"] for each in outcomes)
    print(f"\nsets is the quicker on {wins} of {total} codes, and all counts that finished agree")
    print(
        f"auto is within {AUTO_FACTOR} times the quicker on {total - len(slow)} of {total} "
        f"(target: 19 in 20); median {statistics.median(ratios):.2f}, at most {max(ratios):.2f}"
    )
    print(
        f"estimate is within {FACTOR} times the truth on {total - len(wrong)} of {total} "
        "(target: 9 in 10)"
    )


def main(codes: int = 100, seed: int = 0, longest: float = 1.0) -> list[Outcome]:
    """Print the table. A dash is a count that was stopped, and the last two columns are ratios."""
    titles = "".join(f"{title + ' ms':>10}" for title in (*FORCED, "auto", "est."))
    print(f"{'code':<56}{'w_end':>6}{titles}{'picked':>7}{'auto':>8}{'est.':>8}")
    outcomes: list[Outcome] = []
    for index in count():
        if len(outcomes) >= max(codes, 1):
            break
        rng = random.Random(f"{seed} {index}")
        draw, code = drawn_code(rng)
        seconds = SHORTEST_SECONDS * (longest / SHORTEST_SECONDS) ** rng.random()
        if (w_end := weight_within(code, seconds, longest)) is not None:
            outcomes.append(measured(draw, code, w_end, longest))
            print(outcomes[-1], flush=True)
    report(outcomes)
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--codes", type=int, default=100, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--longest", type=float, default=1.0, metavar="SECONDS")
    main(**vars(parser.parse_args()))
