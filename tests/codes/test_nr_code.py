"""`nr_code` against other implementations' vectors, and over the standard's whole range."""

import hashlib
import json
import pickle
from collections import Counter

import numpy as np
import pytest
from reference import DATA, crc_bits, polar_transform

import polarspectrum as ps
from polarspectrum._codes.construction.nr_tables import (
    INPUT_INTERLEAVER,
    RELIABILITY,
    SUB_BLOCK_INTERLEAVER,
)

OWN_WORDS = json.loads((DATA / "nr_words.json").read_text())


def bits_of(hexadecimal, count):
    return np.unpackbits(np.frombuffer(bytes.fromhex(hexadecimal), np.uint8), count=count).tolist()


@pytest.mark.parametrize("case", OWN_WORDS, ids=lambda case: str(tuple(case["nr"].values())))
def test_the_chain_gives_the_pinned_words(case):
    code = ps.nr_code(**case["nr"])
    word = code.encode(bits_of(case["message"], code.dimension))
    assert word.tolist() == bits_of(case["word"], code.length)
    assert hashlib.sha256(code.generator_matrix().tobytes()).hexdigest() == case["generator_sha256"]


def test_the_tables_are_the_pinned_ones():
    digest = hashlib.sha256(repr((RELIABILITY, INPUT_INTERLEAVER, SUB_BLOCK_INTERLEAVER)).encode())
    assert digest.hexdigest() == "93ca1508670e9bb071965b284ffd8eab67a85ef498697287375dd0d808998523"


def vectors(shared, kind):
    files = sorted((shared / "formats" / "nr_vectors").glob("*.jsonl"))
    rows = [json.loads(line) for file in files for line in file.read_text().splitlines()]
    found = [row for row in rows if row["kind"] == kind]
    assert found
    return [(row, list(map(int, row["input"])), list(map(int, row["output"]))) for row in found]


def test_the_pinned_sizes_are_those_that_the_vectors_confirm(shared):
    kinds = {"uci": "uci", "dci": "nrDCIEncode"}
    confirmed = {(r["A"], r["E"], name) for name in kinds for r, *_ in vectors(shared, kinds[name])}
    assert {tuple(case["nr"].values()) for case in OWN_WORDS} == confirmed


def test_uci_vectors(shared):
    for row, payload, sent in vectors(shared, "uci"):
        assert ps.nr_code(row["A"], row["E"], "uci").encode(payload).tolist() == sent, row


def downlink_word(code, bits):
    """The sent bits for these payload and CRC bits, at the code's own positions."""
    skipped = len(INPUT_INTERLEAVER) - len(bits)
    interleaved = [bits[k - skipped] for k in INPUT_INTERLEAVER if k >= skipped]
    u = np.zeros(code.mother_length, int)
    u[list(code.info_set)] = interleaved
    return np.array(polar_transform(u.tolist()))[list(code._structure.sent)]


def real_dci_word(code, payload, rnti):
    """Section 7.3.2, bit by bit."""
    padded = [*payload, *[0] * (12 - len(payload))]
    mask = [int(bit) for bit in format(rnti, "024b")]
    return downlink_word(code, [*padded, *np.array(crc_bits([1] * 24 + padded, 0x1B2B117)) ^ mask])


def test_dci_vectors(shared):
    found = vectors(shared, "nrDCIEncode")
    assert len(found) == 34
    for row, payload, sent in found:
        code, rnti = ps.nr_code(row["A"], row["E"], "dci"), row["rnti"]
        assert real_dci_word(code, payload, rnti).tolist() == sent, row
        assert code.encode(payload, rnti=rnti).tolist() == sent, row
        decoded, is_valid = ps.decode(code, 1.0 - 2.0 * np.array(sent), rnti=rnti, validity=True)
        assert (decoded.tolist(), is_valid) == (payload, True), row


@pytest.mark.parametrize(
    ("payload", "length"), [(1, 108), (11, 216), (12, 108), (40, 108), (57, 432), (140, 1728)]
)
@pytest.mark.parametrize("rnti", [0, 1, 0x4601, 0xFFFF])
def test_real_dci_words(payload, length, rnti):
    code = ps.nr_code(payload, length, "dci")
    messages = np.random.default_rng(rnti).integers(2, size=(4, payload))
    words = code.encode(messages, rnti=np.uint16(rnti))
    assert words.tolist() == [
        real_dci_word(code, each, rnti).tolist() for each in messages.tolist()
    ]
    assert words.dtype == np.uint8
    decoded, is_valid = ps.decode(code, 1.0 - 2.0 * words, rnti=rnti, validity=True)
    assert np.array_equal(decoded, messages)
    assert is_valid.all()
    # A longer list can hold the word of an RNTI that is one bit off.
    others = [(None, 8), (rnti ^ 0x5A3C, 8), *((rnti ^ 1 << bit, 1) for bit in range(16))]
    for other, paths in others:
        _, is_valid = ps.decode(code, 1.0 - 2.0 * words, list_size=paths, rnti=other, validity=True)
        assert not is_valid.any()


def test_in_noise_the_right_rnti_has_the_help_of_the_crc():
    code, random = ps.nr_code(40, 108, "dci"), np.random.default_rng(1)
    messages = random.integers(2, size=(300, 40))
    noise = random.normal(1, 0.75, (300, 108))
    linear, real = (noise * (1.0 - 2.0 * code.encode(messages, rnti=n)) for n in (None, 77))
    decoded, is_valid = ps.decode(code, real, rnti=77, validity=True)
    expected, passes = ps.decode(code, linear, validity=True)
    assert np.array_equal(decoded, expected)
    assert np.array_equal(is_valid, passes)
    assert 0.5 < is_valid.mean() < 1
    unaided = ps.decode(code, real)
    assert (unaided != messages).any(axis=1).sum() > 1.5 * (decoded != messages).any(axis=1).sum()


def test_a_copy_or_a_variant_of_dci_takes_an_rnti(tmp_path):
    code, payload = ps.nr_code(7, 108, "dci"), [1, 0, 1, 1, 0, 0, 1]
    word = code.encode(payload, rnti=9)
    ps.save(code, tmp_path / "dci.json")
    for copy in (ps.load(tmp_path / "dci.json"), pickle.loads(pickle.dumps(code))):
        assert np.array_equal(copy.encode(payload, rnti=9), word)
    code, payload = ps.nr_code(40, 108, "dci"), [1, 0] * 20
    variant = ps.Code(128, range(64, 128), crc="CRC24C", crc_interleaver=code.crc_interleaver)
    word = variant.encode(payload, rnti=9)
    assert np.array_equal(word, real_dci_word(variant, payload, 9))
    assert ps.decode(variant, 1.0 - 2.0 * word, rnti=9, validity=True)[1]


DCI = ps.nr_code(32, 864, "dci")


@pytest.mark.parametrize(
    ("code", "rnti", "error", "words"),
    [
        (ps.nr_code(32, 864, "bch"), 0, ValueError, "rnti is only for DCI.*NR BCH"),
        (ps.nr_code(32, 108, "uci"), 1, ValueError, "rnti is only for DCI.*NR UCI"),
        (ps.polar_code(128, 32, crc="CRC24C"), 1, ValueError, "rnti is only for DCI"),
        (ps.Code.from_generator(DCI.generator_matrix()), 1, ValueError, "rnti is only for DCI"),
        (DCI, 65536, ValueError, "rnti must be at most 65535, not 65536"),
        (DCI, -1, ValueError, "rnti must be at least 0, not -1"),
        (DCI, "0x4601", TypeError, "rnti must be an integer"),
        (DCI, True, TypeError, "rnti must be an integer"),
    ],
)
def test_a_bad_rnti_is_refused(code, rnti, error, words):
    with pytest.raises(error, match=words):
        code.encode([0] * 32, rnti=rnti)
    with pytest.raises(error, match=words):
        ps.decode(code, np.ones(code.length), rnti=rnti)


def test_the_tables_are_the_standards(shared):
    for table, name in ((RELIABILITY, "reliability"), (INPUT_INTERLEAVER, "input_interleaver")):
        assert np.loadtxt(shared / "data" / f"nr_{name}.txt", int).ravel().tolist() == list(table)


def test_every_size_has_its_length_and_dimension(rng):
    for _ in range(300):
        channel = rng.choice(["uci", "uci", "dci"])
        if channel == "dci":
            payload = rng.randint(1, 140)
            least = max(payload, 12) + 24
        else:
            payload = rng.choice([rng.randint(12, 25), rng.randint(12, 400), rng.randint(12, 1706)])
            least = payload + (9 if payload < 20 else 11 if payload < 1013 else 22 + payload % 2)
        length = least + rng.choice([0, rng.randint(0, 2 * least), rng.randint(0, 8192 - least)])
        code = ps.nr_code(payload, length, channel)
        assert (code.length, code.dimension, len(code._structure.sent)) == (length, payload, length)
        assert sum(form.dimension for form in code._structure.segments) == payload


def test_puncturing_also_freezes_the_first_bits():
    info_set = ps.nr_code(23, 96, "uci").info_set
    assert 92 in info_set
    assert 47 not in info_set


@pytest.mark.parametrize(("payload", "position"), [(12, 252), (15, 252), (16, 248), (19, 248)])
def test_the_third_parity_check_bit_of_long_uci(payload, position):
    code = ps.nr_code(payload, 240, "uci")
    assert position not in code.info_set
    assert any(u >> position & 1 for u in code._structure.recipe.rows)


def test_short_dci_is_padded_with_zeros():
    padded = ps.nr_code(12, 108, "dci").generator_matrix()
    assert np.array_equal(ps.nr_code(5, 108, "dci").generator_matrix(), padded[:5])


def test_bch_is_dci_of_its_size():
    assert ps.nr_code(32, 864, "bch") == ps.nr_code(32, 864, "dci")


@pytest.mark.parametrize(
    ("payload", "length"), [(360, 1088), (361, 1089), (1013, 1300), (400, 2301)]
)
def test_two_segments_are_two_blocks_side_by_side(rng, payload, length):
    code, half = ps.nr_code(payload, length, "uci"), (payload + 1) // 2
    block = ps.nr_code(half, length // 2, "uci")
    message = [rng.getrandbits(1) for _ in range(payload)]
    padded = [0] * (payload % 2) + message
    words = [*block.encode(padded[:half]), *block.encode(padded[half:]), *[0] * (length % 2)]
    assert code.encode(message).tolist() == words


def shortened_subcode(code, skipped):
    """The span of the generator's later rows, as one block with the columns back in place."""
    rows = np.zeros((code.dimension - skipped, code.mother_length), np.uint8)
    rows[:, list(code._structure.sent)] = code.generator_matrix()[skipped:]
    return ps.Code.from_generator(
        rows, shortened=set(range(code.mother_length)) - set(code._structure.sent)
    )


@pytest.mark.parametrize(("payload", "length"), [(1014, 1036), (1013, 1037)])
def test_the_enumerators_of_two_segments_multiply(payload, length):
    code, w_end = ps.nr_code(payload, length, "uci"), 3
    second = ps.nr_code(507, 518, "uci")
    first = shortened_subcode(second, payload % 2)
    product = Counter()
    for v, a in ps.spectrum(first, w_end).counts.items():
        for w, b in ps.spectrum(second, w_end - v).counts.items():
            product[v + w] += a * b
    assert len(product) > 1
    assert ps.spectrum(code, w_end).counts == product
    assert ps.spectrum(shortened_subcode(code, 0), w_end).counts == product


def test_segmentation_starts_where_the_standard_says():
    sizes = [(359, 2000), (360, 1087), (1012, 1087), (360, 1088), (1013, 1087)]
    assert [len(ps.nr_code(*size, "uci")._structure.segments) for size in sizes] == [1, 1, 1, 2, 2]
