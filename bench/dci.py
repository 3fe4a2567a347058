"""The minimum distance and its count for every 5G downlink control code, on one thread."""

import time

import polarspectrum as ps

from .cases import load_cases

PAYLOADS = range(12, 141)
LENGTHS = (108, 216, 432, 864, 1728)
CRC_BITS = 24


def known_counts() -> dict[tuple[int, int], dict[int, int]]:
    """By payload and length, the counts up to d_min of the codes that tests/data has."""
    return {
        (sizes["payload"], sizes["length"]): dict(sorted(case.counts.items())[:2])
        for suite in ("nr", "unstructured", "late_checks")
        for case in load_cases(suite)
        if (sizes := case.description.get("nr", {})).get("channel") == "dci"
        and len(case.counts) > 1
    }


def main() -> None:
    """The time includes building the code."""
    print(f"{'length':<8}{'codes':>6}{'longest s':>11}{'at payload':>12}{'all s':>9}")
    known = known_counts()
    ps.minimum_distance(ps.nr_code(12, 32, "uci"))  # loads the modules
    for length in LENGTHS:
        times = {}
        for payload in (each for each in PAYLOADS if each + CRC_BITS <= length):
            start = time.perf_counter()
            code = ps.nr_code(payload, length, "dci")
            counts = ps.minimum_distance(code, threads=1, progress=False).counts
            times[payload] = time.perf_counter() - start
            if counts != (right := known.get((payload, length), counts)):
                raise AssertionError(f"{code}: counted {counts}, but {right} is right")
        at = max(times, key=times.__getitem__)
        print(f"{length:<8}{len(times):>6}{times[at]:>11.3f}{at:>12}{sum(times.values()):>9.2f}")
    print(f"Only the {len(known)} codes whose counts are in tests/data are checked.")
