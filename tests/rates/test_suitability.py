"""`simulate` on codes that came as a matrix: whether its decoder suits them."""

import pickle
from functools import cache

import numpy as np
import pytest
from commands import run

import polarspectrum as ps
from polarspectrum._core import bit_reversal

WARNING = "the list decoder does not suit this code"
# The basis of 5G's (32,11) block code, TS 38.212 Table 5.3.3.3-1. Bit j is position j.
BLOCK_CODE = [
    *(0xFFFFFFFF, 0x4BA5A933, 0x7D910E5A, 0x6D26339C, 0x71C7C3E0, 0x7E0FFC00),
    *(0x731D8E64, 0x6B44F5B0, 0x7DC218EC, 0x4DA1B746, 0x42F0FFFF),
]


def block_code():
    return ps.Code.from_generator([[row >> j & 1 for j in range(32)] for row in BLOCK_CODE])


@cache
def long_and_punctured():
    return ps.Code.from_generator(random_matrix(2400, 4096), punctured=range(0, 4096, 3))


def random_matrix(rows, columns):
    return np.random.default_rng(1).integers(2, size=(rows, columns))


def quasi_cyclic(size, rows, columns):
    shifts = np.random.default_rng(1).integers(size, size=(rows, columns))
    blocks = [[np.roll(np.eye(size, dtype=int), shift, 1) for shift in row] for row in shifts]
    return ps.Code.from_parity_check(np.block(blocks))


def other_kernel():
    kernel = [[1, 1, 1], [1, 0, 1], [0, 1, 1]]
    rows = np.kron(np.kron(kernel, kernel), ps.Code(16, range(16)).generator_matrix())
    return ps.Code.from_generator(rows[np.argsort(rows.sum(1) + np.arange(144) / 20.1)[72:]])


UNSUITED = {
    "block": block_code,
    "ldpc": lambda: quasi_cyclic(16, 4, 8),
    "ldpc of another length": lambda: quasi_cyclic(27, 3, 12),
    "kernel": other_kernel,
    "random": lambda: ps.Code.from_generator(random_matrix(24, 48)),
    "random of high rate": lambda: ps.Code.from_parity_check(random_matrix(16, 128)),
    "long and punctured": long_and_punctured,
    "random pre-transform": lambda: ps.Code.from_pretransform(random_matrix(32, 64)),
}


@pytest.mark.parametrize("list_size", [1, 8])
@pytest.mark.parametrize("name", UNSUITED)
def test_a_code_without_polar_structure_warns(name, list_size):
    with pytest.warns(UserWarning, match=f"{WARNING}.* of the 30 errors at 4 dB") as caught:
        rates = ps.simulate(UNSUITED[name](), 4, list_size=list_size, errors=30)
    assert [each.filename for each in caught] == [__file__]
    assert WARNING in repr(pickle.loads(pickle.dumps(rates)))
    assert WARNING in ps.format_error_rates([rates, rates])


def test_the_warning_needs_the_evidence_of_the_run():
    code = block_code()
    assert ps.minimum_distance(code).d_min == 10
    full = ps.simulate(code, 2, list_size=2048, errors=20)
    assert full.ml_errors[0] == 20
    assert WARNING not in repr(full) + repr(ps.simulate(code, 4, errors=5))


POLAR = [
    ps.polar_code(1024, 512),
    ps.polar_code(512, 256, construction="rm", conv="1011011"),
    ps.polar_code(128, 64, random_frozen=True, crc="CRC24C"),
    ps.polar_code(256, 230, crc="CRC11"),
    ps.polar_code(64, 63),
    ps.polar_code(600, 200, conv="1011011"),
    ps.polar_code(700, 500, crc="CRC11", shorten="last"),
    ps.polar_code(1100, 400, construction="ga", design_ebn0_db=4, crc="CRC24C"),
    ps.nr_code(12, 108, "dci"),
    ps.nr_code(140, 216, "dci"),
    ps.nr_code(40, 864, "dci"),
]


@pytest.mark.parametrize("list_size", [1, 8])
@pytest.mark.parametrize("code", POLAR, ids=str)
def test_a_polar_code_does_not_warn(code, list_size):
    matrix = ps.Code.from_generator(code.generator_matrix())
    rates = ps.simulate(matrix, 0, list_size=list_size, errors=20)
    assert WARNING not in repr(rates)
    assert "bit-reversed" not in repr(rates)


@pytest.mark.parametrize(
    "code", [*POLAR[:4], ps.polar_code(4096, 3000, construction="ga")], ids=str
)
def test_bit_reversed_columns_are_named_in_the_heading(code):
    rows = code.generator_matrix()[:, bit_reversal(code.length)]
    rates = ps.simulate(ps.Code.from_generator(rows), 3, list_size=1, errors=20)
    assert "the columns look bit-reversed" in repr(rates)


def test_a_matrix_carries_no_crc():
    code = ps.polar_code(64, 20, crc="CRC11")
    own = ps.simulate(code, 1, errors=50)
    rates = ps.simulate(ps.Code.from_generator(code.generator_matrix()), 1, errors=50)
    assert own.undetected_errors[0] < 5
    assert rates.undetected_errors[0] == 50
    note = "a matrix carries no CRC, so every error is undetected"
    assert note in repr(rates)
    assert note not in repr(own)


def test_the_warning_reaches_the_command_line(tmp_path):
    np.savetxt(tmp_path / "G.txt", block_code().generator_matrix(), fmt="%d")
    result = run(f"simulate --generator {tmp_path / 'G.txt'} --ebn0-db 4")
    assert result.stderr.startswith(f"Warning: {WARNING}")
    assert "Try a longer --list-size" in result.stderr
