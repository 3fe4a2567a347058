"""Made-up results with every kind of point."""

import math

import polarspectrum as ps

HAMMING = ps.Code(8, [3, 5, 6, 7])


def rates_of(**changes):
    """Counted points: usual, without errors, unfinished and empty."""
    arguments = {
        "code": HAMMING,
        "list_size": 8,
        "seed": 7,
        "ebn0_db": [2, 9, 4.5, 10],
        "frames": [1000, 10**6, 20000, 0],
        "errors": [100, 0, 3, 0],
        "bit_errors": [200, 0, 5, 0],
        "undetected_errors": [90, 0, 3, 0],
        "ml_errors": [80, 0, 0, 0],
        "requested_errors": 100,
        "requested_frames": 10**6,
    }
    return ps.ErrorRates(**arguments | changes)


TRUSTED = (2e-9, 1.7e-9, 2.4e-9, 1.5e-9, 2e-9, 1e-9, 40, 9000, None, True)
SKEWED = (3e-14, 1e-14, 1.0, 0.0, 3e-14, 1e-14, 40, 9000, "skewed", True)
NO_ESTIMATE = (None, 0.0, 1.0, None, None, None, 0, 0, "few_runs", False)


def sampled_rates_of(**changes):
    """A counted point, and then sampled ones: trusted, not trusted, empty and repeated."""
    counts = {"frames": 1000, "errors": 100, "bit_errors": 200, "undetected_errors": 90}
    arguments = {
        **{name: [count, 0, 0, 0, 0] for name, count in (counts | {"ml_errors": 80}).items()},
        "ebn0_db": [2, 10, 12, 13, 10],
        "requested_frames": None,
        "requested_precision": 0.2,
        "sampled": [None, TRUSTED, SKEWED, NO_ESTIMATE, TRUSTED],
    }
    return rates_of(**arguments | changes)


def needed_of(**changes):
    arguments = {
        "code": HAMMING,
        "list_size": 8,
        "target_fer": 0.1,
        "ebn0_db": 0.5,
        "low_db": 0.46,
        "high_db": 0.55,
        "runs": 32,
        "frames": 9000,
        "distrust": None,
        "stopped_early": False,
        "seed": 7,
        "requested_precision_db": 0.05,
    }
    return ps.RequiredSnr(**arguments | changes)


def skewed_needed_of(**changes):
    return needed_of(high_db=math.inf, distrust="skewed", **changes)


def empty_needed_of(**changes):
    levels = {"ebn0_db": math.nan, "low_db": -math.inf, "high_db": math.inf}
    rest = {"runs": 0, "frames": 0, "distrust": "few_runs", "stopped_early": True}
    return needed_of(**levels | rest | changes)
