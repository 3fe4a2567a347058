"""The minimum distance and its count for every 5G downlink control code, on one thread."""

from __future__ import annotations

import time
from collections.abc import Sequence
from pathlib import Path

import polarspectrum as ps

from .cases import load_cases
from .measure import in_other_python

PAYLOADS = range(12, 141)
LENGTHS = (108, 216, 432, 864, 1728)
CRC_BITS = 24
TURNS = 10  # for each length, since the speed of a machine drifts

Runs = dict[int, tuple[dict[int, int], float]]  # by payload, the counts and the seconds


def timed_codes(length: int, payloads: Sequence[int]) -> Runs:
    """The time includes building the code."""
    ps.minimum_distance(ps.nr_code(12, 32, "uci"))  # loads the modules
    runs = {}
    for payload in payloads:
        if payload + CRC_BITS <= length:
            start = time.perf_counter()
            code = ps.nr_code(payload, length, "dci")
            counts = ps.minimum_distance(code, threads=1, progress=False).counts
            runs[payload] = dict(counts), time.perf_counter() - start
    return runs


def known_counts() -> dict[tuple[int, int], dict[int, int]]:
    """By payload and length, the counts up to d_min of the codes that tests/data has."""
    return {
        (sizes["payload"], sizes["length"]): dict(sorted(case.counts.items())[:2])
        for suite in ("nr", "unstructured", "late_checks")
        for case in load_cases(suite)
        if (sizes := case.description.get("nr", {})).get("channel") == "dci"
        and len(case.counts) > 1
    }


def main(release: Path | None, payloads: Sequence[int] = PAYLOADS) -> None:
    titles = f"{'release s':>11}{'ratio':>7}" * bool(release)
    print(f"{'length':<8}{'codes':>6}{'longest s':>11}{'at payload':>12}{'all s':>9}{titles}")
    known, codes, checked, ours, theirs = known_counts(), 0, 0, 0.0, 0.0
    for length in LENGTHS:
        runs: Runs = {}
        others: Runs = {}
        for share in filter(None, (payloads[turn::TURNS] for turn in range(TURNS))):
            runs |= timed_codes(length, share)
            others |= in_other_python(release, timed_codes, length, share) if release else {}
        if not runs:
            continue
        seconds = sum(taken for _, taken in runs.values())
        longest, at = max((taken, payload) for payload, (_, taken) in runs.items())
        line = f"{length:<8}{len(runs):>6}{longest:>11.3f}{at:>12}{seconds:>9.2f}"
        for payload, (counts, _) in runs.items():
            rights = [known.get((payload, length)), others[payload][0] if others else None]
            if wrong := [right for right in rights if right not in (None, counts)]:
                raise AssertionError(f"DCI ({length},{payload}): counted {counts}, not {wrong[0]}")
            checked += any(rights)
        if others:
            theirs += (other := sum(taken for _, taken in others.values()))
            line += f"{other:>11.2f}{other / seconds:>7.1f}"
        codes, ours = codes + len(runs), ours + seconds
        print(line, flush=True)
    ratio = f"{theirs:>11.2f}{theirs / ours:>7.1f}" * bool(release)
    print(f"{'total':<8}{codes:>6}{ours:>32.2f}{ratio}")
    if release:
        print("All counts are equal. target: 6 times release 0.1.0")
    else:
        print(f"{checked} counts are checked. Give --release PYTHON to check and time them all.")
