"""Input past a limit is refused with status 2, in an address space of 2 GB."""

import io
import os
import struct
import subprocess

import numpy as np
import pytest
import scipy.sparse
from commands import PROGRAM
from test_read_matrix import mat

import polarspectrum as ps

MIB = 1 << 20
MARKET = "%%MatrixMarket matrix coordinate pattern general\n"
CODE = '{"mother_length": 8, "info_set": '


def npy_header(shape):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(stream, header)
    return stream.getvalue()


def mat_that_claims(rows, columns):
    return mat(False, H=np.ones((3, 7))).replace(
        struct.pack("<ii", 3, 7), struct.pack("<ii", rows, columns)
    )


FILES = {
    "nesting": ("--code", lambda: "[" * 100_000, 16),
    "values": ("--code", lambda: CODE + "[" + "1," * (9 * MIB), 8388608),
    "list": ("--code", lambda: CODE + "[" + "1.5," * 100_000 + "1]}", 65536),
    "lists": ("--code", lambda: CODE + "[" + "[[]]," * 50_000, 65536),
    "strings": ("--code", lambda: CODE + "[" + '"",' * 300_000, 262144),
    "string": ("--code", lambda: CODE + '[7], "crc": "0x' + "1" * MIB + '"}', 65536),
    "layers": ("--code", lambda: "40 1 1 1099511627776 0 0", 16384),
    "line": ("--generator", lambda: "'1' " * (2 * MIB), 4194304),
    "lines": ("--generator", lambda: "1\n" * MIB, 262144),
    "comments": ("--generator", lambda: "/**/" * 200_000, 131072),
    "tokens": ("--generator", lambda: ("a " * MIB + "\n") * 3, 2097152),
    "depth": ("--info-set", lambda: "[" * 1000 + "1" + "]" * 1000, 64),
    "ranges": ("--info-set", lambda: "0:999999999", 1048576),
    "rows": ("--generator", lambda: "1 0 1\n" * 16385, 16384),
    "columns": ("--generator", lambda: "1 " * 16385, 16384),
    "alist": ("--parity-check", lambda: "999999999 99999999\n3 3\n", 16384),
    "qc": ("--parity-check", lambda: "2 1 999999999\n-1 0\n", 16384),
    "market": ("--parity-check", lambda: MARKET + "999999999 999999999 1\n1 1\n", 16384),
    "entries": ("--parity-check", lambda: MARKET + "9 9 9\n" + "1 1\n" * MIB, 262144),
    "market list": ("--info-set", lambda: MARKET + "16000 16000 1\n1 1\n", 64000),
    "hexadecimal": ("--info-set", lambda: "0x" + "F" * MIB, 16384),
    "table": ("--info-set", lambda: "uint64_t t[] = {" + "0xFFFF, " * 2**15 + "};", 16384),
    "names": ("--info-set", lambda: "a = 1\n" * 20_000, 10000),
    "members": (
        "--info-set",
        lambda: str({f"a{k}": 1 for k in range(20_000)}).replace("'", '"'),
        10000,
    ),
    "sums": ("--length 8 --dimension 4 --dynamic-frozen", lambda: "4=3," * 300_000, 262144),
    "npy": ("--generator", lambda: npy_header((10**6, 10**6)), "256 MiB"),
    "mat": ("--parity-check", lambda: mat_that_claims(10**9, 10**9), 16384),
    "sparse": ("--parity-check", lambda: mat(H=scipy.sparse.csc_matrix((10**9, 2))), 16384),
    "packed": ("--info-set", lambda: mat(info=np.zeros((2000, 2000), np.uint8)), 64000),
    "numbers": ("--info-set", lambda: "1 " * MIB, 64000),
    "mask": ("--frozen-set", lambda: "1" * MIB, 16384),
}
LONG_TO_READ = ("tokens", "sums", "members", "names")


def capped_refusal(*arguments):
    import resource

    done = subprocess.run(
        [*PROGRAM, "spectrum", *map(str, arguments)],
        capture_output=True,
        text=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # Its buffers grow with the cores.
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9)),
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    return done.stderr


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * (name in LONG_TO_READ)) for name in FILES],
)
@pytest.mark.linux
def test_contents_past_a_limit(name, tmp_path):
    option, make, limit = FILES[name]
    content = make()
    (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    assert f"limit of {limit}" in capped_refusal(*option.split(), tmp_path / "file")


@pytest.mark.linux
def test_files_past_the_size_limit(tmp_path):
    with (tmp_path / "file").open("wb") as sparse:
        sparse.truncate(3 << 30)
    assert "limit of 64 MiB" in capped_refusal("--code", tmp_path / "file")
    assert "limit of 4 MiB" in capped_refusal("--info-set", "/dev/zero")


@pytest.mark.linux
def test_lengths_past_the_limit(tmp_path):
    assert "at most 32000" in capped_refusal("--length", 2**40, "--dimension", 1)
    assert "at most 16384" in capped_refusal("--mother-length", 2**40, "--info-set", "1,2")
    (tmp_path / "file").write_text('{"mother_length": 1099511627776, "info_set": [1]}')
    assert "at most 16384" in capped_refusal("--code", tmp_path / "file")


def test_the_longest_real_input_is_within_the_limits(tmp_path):
    order = sorted(range(16384), key=int.bit_count)
    np.savetxt(tmp_path / "order", list(enumerate(order)), delimiter=",")
    assert ps.read_reliability(tmp_path / "order") == order
    np.savetxt(tmp_path / "matrix", np.ones((2, 16384)))
    assert ps.read_matrix(tmp_path / "matrix").shape == (2, 16384)
