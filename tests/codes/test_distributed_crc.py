"""`crc_interleaver`: a CRC whose bits stand among the data."""

import json
import pickle

import numpy as np
import pytest

import polarspectrum as ps
from polarspectrum._codes.code import changed_code


def remainder(bits, polynomial):
    degree, register = polynomial.bit_length() - 1, 0
    for bit in [*bits, *[0] * degree]:
        register = register << 1 | bit
        register ^= polynomial * (register >> degree)
    return [register >> k & 1 for k in reversed(range(degree))]


def test_each_index_carries_the_bit_that_the_interleaver_names(rng):
    for _ in range(30):
        data, crc = rng.randint(1, 9), rng.choice([0b111, 0x61, 0x13])
        padding = rng.sample(range(data), rng.randrange(data))
        order = [bit for bit in range(data + crc.bit_length() - 1) if bit not in padding]
        rng.shuffle(order)
        info_set, conv = rng.sample(range(32), len(order)), rng.choice([None, "1011"])
        block = [0 if bit in padding else rng.getrandbits(1) for bit in range(data)]
        message = [block[bit] for bit in range(data) if bit not in padding]
        block += remainder(block, crc)
        code = ps.Code(32, info_set, crc=crc, crc_interleaver=order, conv=conv)
        plain = ps.Code(32, info_set, conv=conv)
        assert np.array_equal(code.encode(message), plain.encode([block[bit] for bit in order]))


CODE = ps.Code(16, [7, 11, 13, 14, 15], crc=0b111, crc_interleaver=[0, 3, 1, 4, 2])


def test_it_prints_pickles_and_saves_in_a_new_version(tmp_path):
    assert str(CODE) == "distributed-CRC polar (16,3), CRC 0x7 of degree 2"
    copies = [eval(repr(CODE), vars(ps)), pickle.loads(pickle.dumps(CODE))]
    results = [CODE, ps.spectrum(CODE), ps.simulate(CODE, 0, errors=1)]
    for result, version in zip(results, (3, 3, 2), strict=True):
        ps.save(result, path := tmp_path / "saved.json")
        assert json.loads(path.read_text())["version"] == version
        copies.append(ps.load(path) if result is CODE else ps.load(path).code)
    for copy in copies:
        assert (copy, copy.crc, copy.crc_interleaver) == (CODE, 0b111, (0, 3, 1, 4, 2))


def test_codes_that_need_no_interleaver_stay_in_the_first_version():
    unmoved = ps.Code(16, CODE.info_set, crc=0b111, crc_interleaver=range(5))
    for code in (unmoved, ps.nr_code(40, 108, "dci")):
        assert json.loads(ps.format_code(code, "json"))["version"] == 1


def test_a_downlink_code_with_another_pattern_keeps_its_crc():
    code = ps.nr_code(8, 120, "dci")
    changed = changed_code(code, {"punctured": code.punctured[:-1]})
    assert (changed.length, changed.dimension, changed.crc) == (121, 8, code.crc)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"crc_interleaver": [1, 0, 2, 3]}, "needs a CRC: give crc="),
        ({"crc": 7, "crc_interleaver": [1, 0, 2]}, "each of the 4 information bits, not 3"),
        ({"crc": 7, "crc_interleaver": [1, 1, 2, 3]}, "index 1 more than once"),
        ({"crc": 7, "crc_interleaver": [0, 1, 2, 4]}, "leaves out 3, which is among its last 2"),
    ],
)
def test_bad_interleavers(options, message):
    with pytest.raises(ValueError, match=message):
        ps.Code(8, [3, 5, 6, 7], **options)
