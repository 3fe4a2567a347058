"""Systematic codes, against a brute force that looks each message up among all the words."""

import json
import pickle
import warnings
from itertools import product

import numpy as np
import pytest
from reference import (
    after_pattern,
    crc_bits,
    ignore_doubts_of_notation,
    message_length,
    mother_word,
    polar_transform,
    quiet_code,
    random_code_arguments,
    sent_positions,
    weight_counts,
)

import polarspectrum as ps

CRC32 = 0x104C11DB7
AIDED = ps.polar_code(32, 12, crc="0b1011", systematic=True)


def looked_up(arguments):
    """Each message with its sent word, or None if that is not one to one."""
    size, info, crc = arguments["mother_length"], arguments["info_set"], arguments.get("crc")
    unchecked = {**arguments, "crc": None}
    words = [mother_word(unchecked, bits) for bits in product((0, 1), repeat=len(info))]
    word_with = {tuple(x[j] for j in info): x for x in words}
    if len(word_with) < len(words):
        return None
    messages = list(product((0, 1), repeat=message_length(arguments)))
    words = [word_with[(*bits, *(crc_bits(bits, crc) if crc else ()))] for bits in messages]
    if len(after_pattern(words, size, arguments)) < len(messages):
        return None
    sent = sent_positions(size, arguments)
    return {bits: [x[j] for j in sent] for bits, x in zip(messages, words, strict=True)}


def encoded_twice(code, message):
    """Sarkis et al., "Flexible and low-complexity encoding and decoding of systematic polar codes".

    AFF3CT encodes so. It is right for an information set that follows the partial order.
    """
    placed = dict(zip(code.info_set, [*message, *crc_bits(message, code.crc)], strict=True))
    once = polar_transform([placed.get(i, 0) for i in range(code.mother_length)])
    return polar_transform([bit * (i in placed) for i, bit in enumerate(once)])


def test_any_code_is_the_brute_force_or_is_refused(rng):
    seen = dict.fromkeys(("crc", "conv", "dynamic_frozen", "punctured", "shortened", "repeated"), 0)
    refused = 0
    for _ in range(400):
        arguments = random_code_arguments(rng, max_dimension=6) | {"systematic": True}
        expected = looked_up(arguments)
        if not expected or set(arguments["info_set"]) & set(arguments.get("shortened", ())):
            with pytest.raises(ValueError, match="systematic=True puts the message at"):
                quiet_code(arguments)
            refused += 1
            continue
        code, messages, words = quiet_code(arguments), [*map(list, expected)], [*expected.values()]
        assert code.encode(messages).tolist() == words, arguments
        assert ps.spectrum(code, None).counts == weight_counts(words), arguments
        assert ps.decode(code, 1.0 - 2 * np.array(words), list_size=64).tolist() == messages
        for word, message in ps.codewords(code, code.length, messages=True):
            assert expected[tuple(message)] == word.tolist()
        again = pickle.loads(pickle.dumps(code))
        assert again.systematic
        assert again.encode(messages).tolist() == words
        seen = {name: count + bool(arguments.get(name)) for name, count in seen.items()}
    assert min(refused, *seen.values()) >= 10


@pytest.mark.parametrize(
    ("length", "dimension", "options"),
    [(2048, 1723, {}), (16384, 8192, {}), (200, 120, {"shorten": "last"})],
)
def test_a_usual_code_is_that_of_encoding_twice(rng, length, dimension, options):
    code = ps.polar_code(
        length, dimension, construction="pw", crc=CRC32, systematic=True, **options
    )
    message = [rng.getrandbits(1) for _ in range(dimension)]
    assert code.encode(message).tolist() == encoded_twice(code, message)[:length]


def test_a_set_against_the_partial_order_needs_more_than_encoding_twice():
    code = ps.Code(8, [0, 1, 3, 7], crc="0b11", systematic=True)
    word = code.encode([0, 0, 1]).tolist()
    assert [word[j] for j in code.info_set] == [0, 0, 1, 1]
    assert word != encoded_twice(code, [0, 0, 1])


def test_a_distributed_crc_stands_where_its_interleaver_says():
    order = [0, 4, 1, 2, 5, 3]
    code = ps.Code(16, [7, 11, 12, 13, 14, 15], crc="0b111", crc_interleaver=order, systematic=True)
    for message in product((0, 1), repeat=4):
        bits = [*message, *crc_bits(message, 0b111)]
        assert code.encode(message)[list(code.info_set)].tolist() == [bits[k] for k in order]


def test_only_a_crc_makes_it_another_code():
    plain, systematic = (ps.polar_code(32, 12, systematic=each) for each in (False, True))
    assert (plain, hash(plain)) == (systematic, hash(systematic))
    assert (plain.systematic, systematic.systematic) == (False, True)
    assert (systematic.generator_matrix()[:, systematic.info_set] == np.eye(12)).all()
    assert ps.polar_code(32, 12, crc="0b1011") != AIDED


def test_it_is_named_and_written_as_a_call():
    assert str(AIDED) == "systematic polar (32,12), CRC 0xB of degree 3"
    assert repr(AIDED) == "polar_code(32, 12, crc='0b1011', systematic=True)"
    assert repr(ps.Code(4, [1, 3], systematic=True)) == "Code(4, [1, 3], systematic=True)"


@pytest.mark.parametrize(
    ("info_set", "options", "cause"),
    [
        ([3, 5, 7], {"shortened": [7]}, "position 7 is shortened"),
        ([1], {"dynamic_frozen": {3: [1]}}, "singular there: in every word, position 1 follows"),
        ([0, 7], {"punctured": [0]}, "puncturing reduced the dimension from 2 to 1"),
        ([3, 7], {"shortened": [0]}, "shortening reduced the dimension from 2 to 1"),
    ],
)
def test_a_refusal_names_its_cause(info_set, options, cause):
    with pytest.raises(ValueError, match=cause):
        ps.Code(8, info_set, systematic=True, **options)


def test_it_is_true_or_false():
    with pytest.raises(TypeError, match="systematic must be True or False, not 'no'"):
        ps.polar_code(8, 4, systematic="no")


def test_the_crc_is_tested_at_the_end():
    unchecked = ps.Code(32, AIDED.info_set, systematic=True)
    message = [1, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1, 0]
    for flip in (0, 1):
        *first, last = crc_bits(message, AIDED.crc)
        llrs = 1.0 - 2 * unchecked.encode([*message, *first, last ^ flip])
        decoded, is_valid = ps.decode(AIDED, llrs, list_size=1, validity=True)
        assert (decoded.tolist(), is_valid) == (message, not flip)


def test_bit_errors_are_those_of_the_systematic_message():
    codes = [ps.polar_code(128, 64, systematic=each) for each in (False, True)]
    plain, systematic = (ps.simulate(code, 2, list_size=1, errors=2000) for code in codes)
    assert systematic.fer[0] == pytest.approx(plain.fer[0], rel=0.15)
    assert systematic.ber[0] < 0.6 * plain.ber[0]
    noise = np.random.default_rng(0).normal(size=(10000, 128))
    wrong = ps.decode(codes[1], 1 + 10 ** (-2 / 20) * noise, list_size=1)
    assert systematic.ber[0] == pytest.approx(wrong.mean(), rel=0.15)


def test_a_checkpoint_is_not_taken_for_the_plain_code(tmp_path):
    ps.simulate(ps.polar_code(32, 12, systematic=True), 1, errors=5, checkpoint=tmp_path / "rates")
    with pytest.raises(ps.CheckpointError):  # the same words, with other bit errors
        ps.simulate(ps.polar_code(32, 12), 1, errors=5, checkpoint=tmp_path / "rates")
    ps.spectrum(AIDED, 8, checkpoint=tmp_path / "counts")
    with pytest.raises(ps.CheckpointError):
        ps.spectrum(ps.polar_code(32, 12, crc="0b1011"), 8, checkpoint=tmp_path / "counts")


def test_it_is_saved_in_versions_that_older_releases_refuse(tmp_path):
    path, results = (
        tmp_path / "saved.json",
        (ps.spectrum(AIDED, 8), ps.simulate(AIDED, 1, errors=3)),
    )
    for saved, least in zip((AIDED, *results), (5, 5, 3), strict=True):
        ps.save(saved, path)
        assert json.loads(path.read_text())["version"] >= least
        code = getattr(loaded := ps.load(path), "code", loaded)
        assert (code.generator_matrix() == AIDED.generator_matrix()).all()
    assert "systematic" not in ps.format_code(ps.polar_code(32, 12, systematic=False), "json")


def test_equations_keep_the_encoder_or_say_that_they_do_not(rng, tmp_path):
    path, kinds = tmp_path / "code.txt", set()
    for _ in range(200):
        arguments = random_code_arguments(rng) | {"systematic": True}
        try:
            code = quiet_code(arguments | {"repeated": sorted(arguments.get("repeated", ()))})
        except ValueError:
            continue
        path.write_text(text := ps.format_code(code, "equations"))
        with warnings.catch_warnings():
            ignore_doubts_of_notation()
            loaded = ps.load(path)
        assert loaded == code
        assert ("version 2" in text) == loaded.systematic == ("other messages" not in text)
        assert not loaded.systematic or (loaded.generator_matrix() == code.generator_matrix()).all()
        kinds.add((loaded.systematic, bool(code.conv)))
    assert len(kinds) == 4
