"""`Code` against brute force, and as a value."""

import copy
import json
import pickle
import warnings

import numpy as np
import pytest
import reference
from reference import brute_force, quiet_code, random_code_arguments, sent_words, span

import polarspectrum as ps
from polarspectrum._codes.code import changed_code, code_from_arguments

TAPS = [1, 0, 1, 1, 0, 1, 1]
NAMES = ("Code", "polar_code", "nr_code", "bch_code")


@pytest.mark.parametrize("method", ["auto", "list"])
def test_random_codes_have_the_spectra_of_brute_force(rng, method):
    for _ in range(600):
        arguments = random_code_arguments(rng, max_mother_length=64, max_dimension=9)
        code = quiet_code(arguments)
        w_end = rng.choice([None, rng.randint(0, code.length)])
        counts = ps.spectrum(code, w_end, method=method).counts
        assert counts == brute_force(arguments, w_end), arguments


def test_the_generator_spans_exactly_the_sent_words(rng):
    for _ in range(400):
        arguments = random_code_arguments(rng, max_dimension=8)
        code, words = quiet_code(arguments), sent_words(arguments)
        generator = code.generator_matrix()
        assert generator.shape == (code.dimension, code.length)
        assert len(words) == 2**code.dimension
        assert span(generator.tolist(), code.length) == words, arguments


def test_encode_follows_the_options_bit_by_bit(rng):
    checked = 0
    for _ in range(300):
        arguments = random_code_arguments(rng, max_mother_length=512, max_dimension=40)
        code = quiet_code(arguments)
        if code.dimension < reference.message_length(arguments):
            continue
        message = [rng.getrandbits(1) for _ in range(code.dimension)]
        word = reference.mother_word(arguments, message)
        sent = reference.sent_positions(code.mother_length, arguments)
        assert code.encode(message).tolist() == [word[j] for j in sent], arguments
        checked += 1
    assert checked > 100


@pytest.mark.parametrize(
    ("crc", "polynomial"),
    [
        ("CRC6", 0x61),
        ("crc-11", 0xE21),
        ("CRC16", 0x11021),
        ("CRC24A", 0x1864CFB),
        ("24b", 0x1800063),
        ("CRC24C", 0x1B2B117),
        ("0x107", 0x107),
        ("0b1011", 0xB),
        ("0o13", 0xB),
        ("11", 0xE21),
        (np.int64(0xD), 0xD),
        pytest.param(0x710, 0x710, marks=pytest.mark.filterwarnings("ignore:.*no constant term")),
        (1 << 70 | 0x1B, 1 << 70 | 0x1B),
    ],
)
def test_crcs_by_name_and_of_any_degree(rng, crc, polynomial):
    arguments = {"mother_length": 256, "info_set": rng.sample(range(256), 150), "conv": TAPS}
    code = ps.Code(**arguments, crc=crc)
    message = [rng.getrandbits(1) for _ in range(code.dimension)]
    assert code.crc == polynomial
    assert code.encode(message).tolist() == reference.mother_word(
        {**arguments, "crc": polynomial}, message
    )


def test_crc16_gives_the_usual_check_value():
    bits = np.unpackbits(np.frombuffer(b"123456789", np.uint8))
    word = ps.Code(128, range(88), crc="CRC16").encode(bits).tolist()
    u = reference.polar_transform(word)
    assert int("".join(map(str, u[72:88])), 2) == 0x31C3


def test_encode_is_exact_for_long_messages():
    code = ps.Code(4096, range(4096))
    assert code.encode(np.ones(4096, bool)).tolist() == [0] * 4095 + [1]


def test_the_warning_comes_exactly_when_dimension_is_lost(rng):
    losses = 0
    for _ in range(300):
        arguments = random_code_arguments(rng)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            reference.ignore_doubts_of_notation()
            code = ps.Code(**arguments)
        lost = code.dimension < reference.message_length(arguments)
        assert [each.category for each in caught] == [ps.DimensionWarning] * lost
        assert all(each.filename == __file__ for each in caught)
        losses += lost
    assert losses > 50


def test_the_warning_names_the_cause_and_both_dimensions():
    with pytest.warns(ps.DimensionWarning, match="puncturing reduced the dimension from 8 to 4"):
        code = ps.Code(8, range(8), punctured=[0, 2, 4, 6])
    assert ps.spectrum(code).counts == {0: 1, 1: 4, 2: 6, 3: 4, 4: 1}


@pytest.mark.parametrize("conv", ["1011011", "0o133", np.array(TAPS), map(bool, TAPS)])
def test_taps_in_every_notation(conv):
    assert ps.Code(16, [7, 9], conv=conv).conv == tuple(TAPS)


@pytest.mark.parametrize(
    "info_set", [{3, 5, 6, 7}, (7, 6, 5, 3), np.array([3, 5, 6, 7], np.uint8), iter([3, 5, 6, 7])]
)
def test_indices_in_any_container_and_order(info_set):
    assert ps.Code(np.int32(8), info_set).info_set == (3, 5, 6, 7)


def test_the_smallest_codes():
    assert ps.spectrum(ps.Code(1, [0], repeated=[0, 0])).counts == {0: 1, 3: 1}
    empty = ps.Code(4, [], conv="11", dynamic_frozen={3: [1]})
    assert empty.generator_matrix().shape == (0, 4)
    assert empty.encode([]).tolist() == [0, 0, 0, 0]
    assert ps.spectrum(empty).counts == {0: 1}


def test_codes_are_equal_when_they_send_the_same_words():
    code = ps.Code(8, [3, 5, 6, 7])
    same = [
        ps.Code(8, [3, 5, 6, 7], conv=[1, 0, 1]),
        ps.Code.from_generator(code.generator_matrix()[::-1]),
        ps.bch_code(8, 4),
    ]
    others = [
        ps.Code(8, [4, 5, 6, 7]),
        ps.Code(8, [3, 5, 6, 7], punctured=[0]),
        ps.Code(8, [3, 5, 6, 7], repeated=[0, 1]),
        ps.Code(8, [3, 5, 6, 7], repeated=[1, 0]),
    ]
    assert len({code, *same}) == 1
    assert len({code, *others}) == 5
    assert code != "polar (8,4)"


def test_a_code_is_immutable():
    info_set, taps = [3, 5, 6, 7], [1, 1]
    code = ps.Code(8, info_set, conv=taps)
    before = repr(code), code.generator_matrix().tolist()
    info_set.pop()
    taps.append(1)
    code.generator_matrix()[:] = 0
    with pytest.raises(AttributeError, match="immutable"):
        code.length = 4
    with pytest.raises(AttributeError, match="immutable"):
        del code._structure
    assert (repr(code), code.generator_matrix().tolist()) == before


def codes_of_every_kind(rng):
    yield from (quiet_code(random_code_arguments(rng)) for _ in range(50))
    yield ps.polar_code(640, 320, conv=TAPS, crc="CRC11")
    yield ps.polar_code(50, 20, shorten="random", random_frozen=True, seed=3)
    yield ps.polar_code(40, 9, construction="ga", design_ebn0_db=np.float32(1), puncture=range(24))
    yield ps.polar_code(20, 5, construction=range(16), mother_length=16)
    yield from (ps.nr_code(14, 100, "uci"), ps.nr_code(361, 1089, "uci"), ps.nr_code(5, 108, "dci"))
    yield from (ps.bch_code(31, 16), ps.bch_code(64, 36))
    yield ps.Code.from_generator(["11010", "01101", "10111"], punctured=[4], repeated=[0])
    yield ps.Code.from_parity_check(np.eye(3))
    yield ps.Code.from_pretransform(np.triu(np.ones((8, 8))), info_set=[3, 5, 7])


@pytest.mark.parametrize(
    "rebuild",
    [
        lambda code: pickle.loads(pickle.dumps(code)),
        copy.deepcopy,
        lambda code: reference.quietly(eval, repr(code), {n: getattr(ps, n) for n in NAMES}),
        lambda code: reference.quietly(
            code_from_arguments, json.loads(json.dumps(code._structure.recipe.arguments()))
        ),
    ],
    ids=["pickle", "deepcopy", "repr", "json"],
)
def test_round_trips_keep_the_code_and_its_encoder(rng, rebuild):
    for code in codes_of_every_kind(rng):
        again = rebuild(code)
        assert (again, hash(again), str(again)) == (code, hash(code), str(code))
        assert np.array_equal(again.generator_matrix(), code.generator_matrix())


def test_repr_reads_as_the_call():
    code = ps.Code(8, [7, 3, 5], crc=3, dynamic_frozen={"6": [3]}, conv=[1, 1], repeated=[2])
    assert repr(code) == (
        "Code(8, [3, 5, 7], crc=0x3, dynamic_frozen={6: [3]}, conv='11', repeated=[2])"
    )
    assert repr(ps.polar_code(80, 20)) == "polar_code(80, 20, puncture='bit-reversal')"
    assert repr(ps.nr_code(84, 160, "UCI")) == "nr_code(84, 160, 'uci')"
    assert len(repr(ps.Code.from_generator(np.eye(512)))) < 200


@pytest.mark.filterwarnings("ignore::polarspectrum.DimensionWarning")
def test_a_change_touches_only_what_is_named(rng):
    for code in codes_of_every_kind(rng):
        removed = {*code.punctured, *code.shortened}
        extra = next(j for j in range(code._structure.recipe.pattern.size) if j not in removed)
        changed = changed_code(code, {"repeated": [*code.repeated, extra]})
        assert changed.dimension == code.dimension
        assert changed.repeated == (*code.repeated, extra)
        assert (changed.punctured, changed.shortened) == (code.punctured, code.shortened)
    assert changed_code(ps.polar_code(80, 40), {"conv": TAPS}) == ps.polar_code(80, 40, conv=TAPS)
    with pytest.raises(ValueError, match="conv of this NR UCI code cannot be changed"):
        changed_code(ps.nr_code(400, 1200, "uci"), {"conv": TAPS})


@pytest.mark.parametrize(
    "build", [lambda: ps.polar_code(128, 64, crc=16), lambda: ps.Code(16, range(4, 16), crc=16)]
)
def test_a_crc_that_looks_like_a_length_gets_a_warning(build):
    with pytest.warns(UserWarning, match="crc 16 is read as a polynomial of degree 4") as caught:
        assert build().crc == 0b10000
    assert [warning.filename for warning in caught] == [__file__]


def test_the_warning_about_a_crc_shows_it_as_it_was_given():
    with pytest.warns(UserWarning, match="crc '0b1010' is read as a polynomial of degree 3"):
        ps.polar_code(16, 8, crc="0b1010")
