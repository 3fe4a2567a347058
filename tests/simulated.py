"""A made-up simulation with every kind of point: usual, without errors, unfinished and empty."""

import polarspectrum as ps

HAMMING = ps.Code(8, [3, 5, 6, 7])


def rates_of(**changes):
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
