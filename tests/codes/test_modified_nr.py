"""`nr_code` with another sequence or CRC, against a plain transcription of TS 38.212's steps."""

import json
import math
import pickle
import re

import numpy as np
import pytest
from reference import crc_bits, polar_transform, span, weight_counts

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._codes.construction.nr_tables import (
    INPUT_INTERLEAVER,
    RELIABILITY,
    SUB_BLOCK_INTERLEAVER,
)

PW = ps.reliability_order(1024, "pw")


def polar_block(c, length, sequence, is_uplink):
    """Sections 5.3.1 and 5.4.1, for the bits `c` of one block with its CRC."""
    k, e = len(c), math.ceil(math.log2(length))
    n1 = e - 1 if length <= 9 / 8 * 2 ** (e - 1) and k / length < 9 / 16 else e
    n = 2 ** max(5, min(n1, math.ceil(math.log2(8 * k)), 10 if is_uplink else 9))
    j = [SUB_BLOCK_INTERLEAVER[32 * i // n] * (n // 32) + i % (n // 32) for i in range(n)]
    if length >= n:
        frozen, sent = [], [j[i % n] for i in range(length)]
    elif 16 * k <= 7 * length:
        first = 3 * n / 4 - length / 2 if length >= 3 * n / 4 else 9 * n / 16 - length / 4
        frozen, sent = [*j[: n - length], *range(math.ceil(first))], j[n - length :]
    else:
        frozen, sent = j[length:], j[:length]
    checks = 3 if is_uplink and 18 <= k <= 25 else 0
    active = [i for i in sequence if i < n and i not in frozen][-k - checks :]
    parity = active[:checks]
    if checks and length - k + 3 > 192:
        lightest = min(i.bit_count() for i in active[checks:])
        parity[2] = [i for i in active[checks:] if i.bit_count() == lightest][-1]
    if not is_uplink:
        c = [c[m - (164 - k)] for m in INPUT_INTERLEAVER if m >= 164 - k]
    u, register, bits = [0] * n, [0] * 5, iter(c)
    for i in range(n):
        register = [*register[1:], register[0]]
        if i in parity:
            u[i] = register[0]
        elif i in active:
            u[i] = next(bits)
            register[0] ^= u[i]
    x = polar_transform(u)
    word = [x[i] for i in sent]
    if not is_uplink:
        return word
    side = next(t for t in range(length + 1) if t * (t + 1) // 2 >= length)
    cells = iter(word)
    rows = [[next(cells, None) for _ in range(side - row)] for row in range(side)]
    return [r[at] for at in range(side) for r in rows if at < len(r) and r[at] is not None]


def standards_word(a, length, channel, sequence, crc, rnti=None):
    if channel != "uci":
        a, degree = a + [0] * (12 - len(a)), crc.bit_length() - 1
        parity = crc_bits([1] * degree * (rnti is not None) + a, crc)
        masked = [p ^ int(m) for p, m in zip(parity, f"{rnti or 0:0{degree}b}", strict=True)]
        return polar_block(a + masked, length, sequence, is_uplink=False)
    if len(a) < 1013 and (len(a) < 360 or length < 1088):
        return polar_block([*a, *crc_bits(a, crc)], length, sequence, is_uplink=True)
    a = [0] * (len(a) % 2) + a
    halves = a[: len(a) // 2], a[len(a) // 2 :]
    words = (polar_block([*h, *crc_bits(h, crc)], length // 2, sequence, True) for h in halves)
    return [bit for word in words for bit in word] + [0] * (length % 2)


def random_size(rng, degree):
    channel = rng.choice(["uci", "uci", "uci", "dci", "dci", "bch"])
    if channel == "bch":
        return 32, 864, channel
    if channel == "dci":
        payload = rng.choice([rng.randint(1, 14), rng.randint(1, 164 - degree)])
    else:
        payload = rng.choice([rng.randint(12, 22), rng.randint(12, 200), rng.randint(350, 500)])
    least = max(payload, 12) + 2 * degree + 3
    return payload, least + rng.randint(0, rng.choice([least, 4 * least, 400])), channel


def test_the_words_are_those_of_the_standards_steps(rng):
    seen = set()
    for _ in range(250):
        degree = rng.choice([rng.randint(1, 8), rng.randint(1, 40)])
        crc = 1 << degree | rng.getrandbits(degree) | 1
        payload, length, channel = random_size(rng, degree)
        sequence = rng.choice([RELIABILITY, PW, rng.sample(range(1024), 1024)])
        code = ps.nr_code(payload, length, channel, sequence=sequence, crc=bin(crc))
        assert (code.length, code.dimension, code.crc) == (length, payload, crc)
        message = [rng.getrandbits(1) for _ in range(payload)]
        rnti = rng.getrandbits(16) if channel == "dci" and degree >= 16 else None
        word = standards_word(message, length, channel, sequence, crc, rnti)
        assert code.encode(message, rnti=rnti).tolist() == word, (str(code), rnti)
        llrs = 1.0 - 2.0 * np.array(word)
        decoded, is_valid = ps.decode(code, llrs, list_size=1, rnti=rnti, validity=True)
        assert (decoded.tolist(), is_valid) == (message, True), str(code)
        seen |= {*re.findall("punctured|shortened|repeated|segments", str(code))}
        seen |= {"rnti"} if rnti else {"parity"} if code.dynamic_frozen else set()
    assert len(seen) == 6


def test_the_standards_own_sequence_and_crc_give_its_code(rng):
    order = np.array(ps.reliability_order(1024, "5g"))
    for size in [(23, 96, "uci"), (12, 240, "uci"), *(random_size(rng, 24) for _ in range(60))]:
        code = ps.nr_code(*size)
        same = ps.nr_code(*size, sequence=order, crc=code.crc)
        assert same == code
        assert (repr(same), ps.format_code(same, "json")) == (
            repr(code),
            ps.format_code(code, "json"),
        )
        assert structure_of(same).recipe.is_standard_nr


MODIFIED = {
    "modified NR UCI (60,12), own sequence, CRC6": ps.nr_code(12, 60, "uci", sequence=range(64)),
    "modified NR DCI (60,8), CRC16": ps.nr_code(8, 60, "dci", crc="CRC16"),
    "modified NR DCI (44,5), CRC 0xB of degree 3": ps.nr_code(5, 44, "dci", crc="0b1011"),
    "modified NR UCI (1089,361), own sequence, CRC6, 2 segments": ps.nr_code(
        361, 1089, "uci", sequence=iter(PW), crc=0x61
    ),
}


@pytest.mark.parametrize("start", MODIFIED)
def test_a_modified_code_says_so_and_is_kept_whole(start, tmp_path):
    code = MODIFIED[start]
    assert str(code).startswith(start)
    ps.save(code, tmp_path / "code.json")
    assert json.loads((tmp_path / "code.json").read_text())["version"] == 6
    written = eval(repr(code), {"nr_code": ps.nr_code})
    for copy in (ps.load(tmp_path / "code.json"), pickle.loads(pickle.dumps(code)), written):
        assert (copy, str(copy), repr(copy)) == (code, str(code), repr(code))
        assert not structure_of(copy).recipe.is_standard_nr


@pytest.mark.parametrize("code", [*MODIFIED.values()][:3], ids=str)
def test_counts_and_error_rates_are_saved_with_it(code, tmp_path):
    counted = ps.spectrum(code, code.length)
    assert counted.counts == weight_counts(span(code.generator_matrix().tolist(), code.length))
    rates = ps.simulate(code, 0, errors=20, checkpoint=tmp_path / "run")
    assert ps.simulate(code, 0, errors=20, checkpoint=tmp_path / "run").frames == rates.frames
    standard = ps.nr_code(code.dimension, code.length, structure_of(code).recipe.nr.channel)
    with pytest.raises(ps.CheckpointError):
        ps.simulate(standard, 0, errors=20, checkpoint=tmp_path / "run")
    for result, version in ((counted, 6), (rates, 5)):
        ps.save(result, tmp_path / "result.json")
        assert json.loads((tmp_path / "result.json").read_text())["version"] == version
        assert repr(ps.load(tmp_path / "result.json").code) == repr(code)


@pytest.mark.parametrize(
    ("size", "options", "error", "words"),
    [
        ((40, 100, "uci"), {"sequence": PW[::-1]}, ValueError, "from 127 to 0 .* least reliable"),
        ((40, 100, "uci"), {"sequence": np.add(PW, 1)}, ValueError, "1024, .* from 0, not 1"),
        ((40, 100, "uci"), {"sequence": range(64)}, ValueError, "64 indices, .* length is 128"),
        ((40, 100, "uci"), {"sequence": PW[:-1]}, ValueError, "1023 indices, not a power of two"),
        ((40, 100, "uci"), {"sequence": [5, *PW[1:]]}, ValueError, "index 5 more than once"),
        ((40, 100, "uci"), {"sequence": set(PW)}, TypeError, "its order matters"),
        ((40, 100, "uci"), {"sequence": "pw"}, TypeError, "'pw'; reliability_order gives"),
        ((40, 100, "uci"), {"sequence": np.array(PW, float)}, TypeError, "must be an integer"),
        ((40, 100, "uci"), {"crc": 1}, ValueError, "crc must be a polynomial of degree 1"),
        ((40, 60, "uci"), {"crc": "CRC24A"}, ValueError, "makes 64 bits, must be at least 64"),
        ((20, 25, "uci"), {"crc": "0b1011"}, ValueError, "makes 26 bits"),
        ((1012, 1087, "uci"), {"crc": "CRC16"}, ValueError, "1028 bits, .* holds only 1024"),
        ((149, 432, "dci"), {"crc": "CRC16"}, ValueError, "165 bits, .* holds only 164"),
        ((141, 432, "dci"), {"crc": "CRC24C"}, ValueError, "at most 140"),
        ((11, 60, "uci"), {"crc": "CRC16"}, ValueError, "at least 12"),
    ],
)
def test_what_cannot_be_is_refused(size, options, error, words):
    with pytest.raises(error, match=words):
        ps.nr_code(*size, **options)


def test_an_rnti_needs_16_crc_bits():
    with pytest.raises(ValueError, match=r"at least the 16 CRC bits .* modified NR DCI"):
        ps.nr_code(40, 108, "dci", crc="CRC11").encode([0] * 40, rnti=1)


def test_a_length_in_place_of_a_crc_is_doubted():
    with pytest.warns(UserWarning, match="not as a length"):
        ps.nr_code(40, 108, "uci", crc=11)
