"""`python tests/record_release.py FOLDER` saves one of everything that the installed release can.

Each value is pickled, and saved as JSON if `save` takes it. `facts.json` has what that release
itself read from each, so that `test_released.py` can tell whether a later one opens it whole.
"""

import contextlib
import json
import math
import pickle
import sys
from pathlib import Path

import numpy as np

import polarspectrum as ps

# The attributes of release 0.2.0. A sample is asked only for those that it recorded.
ATTRIBUTES = {
    "Code": "length dimension mother_length info_set crc conv punctured shortened repeated",
    "Spectrum": "counts w_end code requested_w_end complete work method polarspectrum_version",
    "ListWork": "list_sizes operations cosets",
    "ErrorRates": "code list_size seed ebn0_db frames errors bit_errors undetected_errors "
    "ml_errors requested_errors requested_frames is_finished polarspectrum_version",
    "Candidate": "code spectrum bound sc_error_rate error_rates estimated_fer",
    "Ranking": "original tried cut_by_time_limit ebn0_db sc_ebn0_db list_size nr interrupted",
    "Estimate": "seconds w_end threads in_reach suggested_w_end method",
}


def facts_of(value):
    """All that users can read from a value, as JSON."""
    kind = type(value).__name__
    if kind in ATTRIBUTES:
        facts = {name: facts_of(getattr(value, name)) for name in ATTRIBUTES[kind].split()}
        if kind == "Code":
            facts["generator"] = np.packbits(value.generator_matrix()).tobytes().hex()
        if kind == "Ranking":
            facts["candidates"] = list(map(facts_of, value))
        return {"type": kind, **facts}
    if isinstance(value, BaseException):
        return {"type": kind, "text": str(value)}
    if isinstance(value, dict):
        return {str(key): facts_of(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return list(map(facts_of, value))
    return value.item() if isinstance(value, np.generic) else value


def raised(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except (ps.OutOfReachError, ps.CheckpointError) as error:
        return error
    raise AssertionError(f"{call.__name__} raised nothing")


def samples():
    pac = ps.polar_code(24, 10, shorten="bit-reversal", conv="1011011")
    crc = ps.polar_code(32, 12, crc="CRC6")
    hamming = ps.bch_code(7, 4).generator_matrix()
    brief = {"tries": 4, "keep": 2}
    decoder = {**brief, "ebn0_db": 1, "list_size": 2}
    return {
        "pac": pac,
        "uplink": ps.nr_code(20, 40, "uci"),
        "downlink": ps.nr_code(12, 54, "dci"),
        "bch": ps.bch_code(15, 7),
        "parity_check": ps.Code.from_parity_check(hamming, repeated=[1]),
        "pretransform": ps.Code.from_pretransform(["0110", "0001"]),
        "constraints": ps.Code.from_constraints(["1000", "0110"]),
        "by_tree": ps.spectrum(pac, 8, method="tree"),
        "by_sets": ps.spectrum(crc, method="sets"),
        "by_list": ps.spectrum(pac, 8, method="list"),
        "distance": ps.minimum_distance(crc),
        "coset": ps.coset_spectrum(8, [0, 0, 0, 1], 4),
        "cut_count": ps.spectrum(ps.polar_code(256, 16, crc="CRC11"), time_limit=1e-9),
        "estimate": ps.estimate(pac, 8),
        "rates": ps.simulate(crc, [0, 2.5], list_size=4, errors=10, seed=3),
        "cut_rates": ps.simulate(pac, [1, 30], errors=None, frames=None, time_limit=0.2),
        "convs": ps.search_conv(pac, 4, **brief),
        "crcs": ps.search_crc(crc, 4, ebn0_db=3, **brief),
        "info_sets": ps.search_info_set(pac, **brief),
        "patterns": ps.search_pattern(pac, **decoder),
        "sums": ps.search_sums(pac, **brief),
        "cut_search": ps.search_conv(pac, 24, tries=10**7, keep=1, time_limit=0.3),
        "design": ps.design(40, 20, **decoder, time_limit=math.inf),
        "out_of_reach": raised(ps.spectrum, ps.polar_code(1024, 512, conv="1011011")),
        "no_checkpoint": raised(ps.spectrum, pac, checkpoint="."),
    }


def record(folder):
    values = samples()
    (folder / "files").mkdir(parents=True)
    for name, value in values.items():
        with contextlib.suppress(TypeError):
            ps.save(value, folder / "files" / f"{name}.json")
    for protocol in (0, 5):
        (folder / f"protocol_{protocol}.pickle").write_bytes(pickle.dumps(values, protocol))
    lines = (f'"{name}": {json.dumps(facts_of(value))}' for name, value in values.items())
    (folder / "facts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
