"""Damaged files give a value or a ValueError, never another error.

POLARSPECTRUM_FUZZ_ROUNDS sets the number of mutations of each sample, for a longer search.
"""

import json
import os
import re
import warnings

import numpy as np
import pytest
import scipy.sparse
from reference import DATA, SAVED
from test_read_matrix import HAMMING, alist, dense, mat, npy

import polarspectrum as ps

ROUNDS = int(os.environ.get("POLARSPECTRUM_FUZZ_ROUNDS", "15"))
FORMATS = DATA / "formats"
ORDER = [0, 1, 2, 4, 3, 5, 6, 7]
SIMULATION = {"N": 6, "n": 3, "K": 3, "frozen": [0, 1, 4, 3, 7], "punct_type": "shorten"}
DOCUMENTS = {
    **{path.name: path.read_text() for path in sorted(SAVED.glob("*.json"))},
    "arguments": '{"mother_length": 8, "info_set": [3, 5, 7], "dynamic_frozen": {"6": [3]}}',
    "simulation": json.dumps({**SIMULATION, "punct_set": [3, 7], "source_set": [3, 7]}),
    "members": json.dumps({"H": HAMMING.tolist(), "n": 7}),
    "nested": json.dumps({"K": 2, "a": {"mask": "0x17", "sums": [[4, [3]]]}, "b": {"4": "u3"}}),
}
SAMPLES = {
    **DOCUMENTS,
    "list": "# info\ninfo = [3, 5, 6, 7];\n",
    "column": "8 4\n3\n5\n6\n7\n",
    "table": "index,bit,note\n" + "".join(f"{i},{i % 2},yes\n" for i in range(8)),
    "order": "8\nawgn\n0.5\n7 6 5 3 4 2 1 0\n",
    "ranks": "".join(f"{rank};{index}\n" for rank, index in enumerate(ORDER)),
    "dense": "3 7\n" + dense(HAMMING),
    "printed": repr(HAMMING),
    "alist": alist(HAMMING, padded=True),
    "mpec": "6 2 0 3 1 1\nA A A\n7 0\n1 0\n1 1\n1 2\n2 3 4\n1 7\n3 3 4 6\n",
    **{path.name: path.read_bytes() for path in sorted(FORMATS.iterdir()) if path.stem != "cases"},
    "keyed": "N = 8; K = 4\ninfo:\n3 5 6 7\n\nsums = {4: [3]}\ncrc CRC6\n",
    "latex": "\\begin{align}\nu_4 &= u_3 \\oplus u_{2}, \\\\\nu_0 = u_1 &= 0\n\\end{align}",
    "qc": "4 2 3\n\n0 -1 1 2\n2 1 -1 0\n\n1 1 0 1\n",
    "market array": "%%MatrixMarket matrix array real symmetric\n2 2\n1\n0\n1.0\n",
    "gap print": "[ [ Z(2)^0, 0*Z(2), Z(2)^0 ], [ 0*Z(2), Z(2)^0, Z(2)^0 ] ]",
    "utf-16": "3 5 6 7".encode("utf-16"),
    "npy": npy(HAMMING),
    "npy list": npy(np.array(ORDER, float)),
    "mat": mat(False, H=HAMMING.astype(float)),
    "compressed mat": mat(order=ORDER),
    "sparse mat": mat(False, H=scipy.sparse.csc_matrix(HAMMING.astype(float))),
}
READERS = [
    ps.load,
    lambda path: ps.load(path, one_based=True, bit_reversed=True),
    ps.read_indices,
    lambda path: ps.read_indices(path, 8, kind="info_set", one_based=True, bit_reversed=True),
    ps.read_reliability,
    ps.read_matrix,
    ps.read_dynamic_frozen,
    lambda path: ps.read_indices(path, 32, row=1),
    lambda path: ps.read_indices(path, variable="mask"),
]
PIECES = [
    *(sign.encode() for sign in "\n\t\r\0 ,;:=[](){}\"'#%.-+e012xu\\\u00b2\u0663\ufeff\uff11"),
    *(b"-1", b"1e999", b"99999999999", b"9" * 5000, b"nan", b"true", b"...", b"/*", b"\xff" * 4),
]
VALUES = [None, True, -1, 0, 1, 1.5, 1e300, 2**70, "", "1", "x", [], [[]], [None], [1.5], {}]
VALUES += [{"1": None}, {"x": [1]}, [[1], [0, 1]], [2**70], float("nan"), "\ud800"]


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(data) + 1)
        end = at + rng.choice([0, 1, 1, 4, 20])
        piece = rng.choice(PIECES)
        data = rng.choice(
            [
                data[:at] + piece + data[end:],
                data[:at] + piece + data[at + len(piece) :],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                data[:at] + data[end:],
                data[:end] + data[at:],
                data[: rng.choice([at, None, None])],
            ]
        )
    return data


def with_another_value(value, rng):
    if not isinstance(value, dict | list) or not value or rng.random() < 0.15:
        return rng.choice(VALUES)
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if rng.random() < 0.2:
        del value[key]
    else:
        value[key] = with_another_value(value[key], rng)
    return value


def read_in_every_way(path, data):
    path.write_bytes(data)
    for read in READERS:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            try:
                value, message = read(path), ""
            except ValueError as error:
                value, message = None, str(error)
        assert len(message) < 600, data
        assert not re.search("invalid literal|unpack |unhashable|operand|object is not", message)
        if isinstance(value, ps.Code | ps.Spectrum):
            ps.save(value, path.with_name("again"))
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ps.DimensionWarning)
                assert ps.load(path.with_name("again")) == value


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_bytes(name, rng, tmp_path):
    sample = SAMPLES[name].encode() if isinstance(SAMPLES[name], str) else SAMPLES[name]
    for _ in range(ROUNDS):
        read_in_every_way(tmp_path / "file", mutated(sample, rng))


@pytest.mark.parametrize("name", DOCUMENTS)
def test_members_of_another_type(name, rng, tmp_path):
    for _ in range(ROUNDS):
        document = with_another_value(json.loads(DOCUMENTS[name]), rng)
        read_in_every_way(tmp_path / "file", json.dumps(document).encode())
