"""`python tests/record_release.py FOLDER` saves one of everything that the installed release can.

Each value is pickled, and saved as JSON if `save` takes it. `facts.json` has what that release
itself read from each, so that `test_released.py` can tell whether a later one opens it whole.
"""

import contextlib
import enum
import json
import math
import pickle
import sys
from pathlib import Path

import numpy as np

import polarspectrum as ps

# The attributes of release 0.3.0. A sample is asked only for those that it recorded.
ATTRIBUTES = {
    "Code": "length dimension mother_length info_set crc conv punctured shortened repeated "
    "systematic",
    "Spectrum": "counts w_end code requested_w_end complete work method "
    "polarspectrum_version outside interrupted",
    "ListWork": "list_sizes operations cosets",
    "ErrorRates": "code list_size seed ebn0_db frames errors bit_errors undetected_errors "
    "ml_errors requested_errors requested_frames is_finished polarspectrum_version "
    "crc_paths false_alarm requested_precision sampled",
    "SampledPoint": "fer fer_low fer_high ml_fer undetected_fer ber runs frames distrust "
    "is_finished",
    "RequiredSnr": "code list_size crc_paths false_alarm target_fer ebn0_db low_db high_db runs "
    "frames distrust stopped_early seed requested_precision_db polarspectrum_version",
    "Candidate": "code spectrum bound sc_error_rate error_rates estimated_fer crc_paths "
    "false_alarm terms nr_gain",
    "Gain": "db low_db high_db",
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
    if isinstance(value, enum.Enum):
        return value.name
    if isinstance(value, float) and not math.isfinite(value):
        return str(float(value))  # NaN equals nothing, and JSON has no infinity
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
    small, uplink = ps.polar_code(16, 8), ps.nr_code(20, 40, "uci")
    limits = {"false_alarm": 2**-8, "max_terms": 10, "rate_matching": "5g"}
    unhurried = {"tries": 4, "keep": 1, "time_limit": math.inf}
    rough = {"list_size": 2, "precision_db": 0.2}
    order = ps.reliability_order(1024, "pw")
    return {
        "pac": pac,
        "uplink": uplink,
        "modified_nr": ps.nr_code(20, 40, "uci", sequence=order, crc="CRC6"),
        "systematic": ps.polar_code(32, 12, crc="CRC6", systematic=True),
        "downlink": ps.nr_code(12, 54, "dci"),
        "bch": ps.bch_code(15, 7),
        "parity_check": ps.Code.from_parity_check(hamming, repeated=[1]),
        "pretransform": ps.Code.from_pretransform(["0110", "0001"]),
        "constraints": ps.Code.from_constraints(["1000", "0110"]),
        "by_tree": ps.spectrum(pac, 8, method="tree"),
        "by_sets": ps.spectrum(crc, method="sets"),
        "by_list": ps.spectrum(pac, 8, method="list"),
        "distance": ps.minimum_distance(crc),
        "outside": ps.spectrum(small, 8, outside=ps.polar_code(16, 5)),
        "coset": ps.coset_spectrum(8, [0, 0, 0, 1], 4),
        "cut_count": ps.spectrum(ps.polar_code(256, 16, crc="CRC11"), time_limit=1e-9),
        "estimate": ps.estimate(pac, 8),
        "rates": ps.simulate(crc, [0, 2.5], list_size=4, errors=10, seed=3),
        "cut_rates": ps.simulate(pac, [1, 30], errors=None, frames=None, time_limit=0.2),
        "few_paths": ps.simulate(crc, 1, list_size=4, crc_paths=2, errors=10),
        "sampled": ps.simulate(small, [2, 11], list_size=2, precision=0.3),
        "cut_sampled": ps.simulate(small, 11, precision=0.01, time_limit=1e-9),
        "required": ps.required_snr(crc, 1e-3, crc_paths=1, **rough),
        "cut_required": ps.required_snr(crc, 1e-3, time_limit=1e-9),
        "sweep": [ps.required_snr(ps.polar_code(16, k), 1e-2, **rough) for k in (4, 8)],
        "convs": ps.search_conv(pac, 4, **brief),
        "crcs": ps.search_crc(crc, 4, ebn0_db=3, **brief),
        "info_sets": ps.search_info_set(pac, **brief),
        "patterns": ps.search_pattern(pac, **decoder),
        "sums": ps.search_sums(pac, **brief),
        "cut_search": ps.search_conv(pac, 24, tries=10**7, keep=1, time_limit=0.3),
        "design": ps.design(40, 20, **decoder, time_limit=math.inf),
        "constrained": ps.design(48, 20, ebn0_db=3, **limits, **unhurried),
        "deep_design": ps.design(16, 8, list_size=2, target_fer=1e-9, **unhurried),
        "crcs_on_one_path": ps.search_crc(crc, 4, crc_paths=1, **decoder),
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
