"""Bad arguments get an error that names the value and the rule."""

import itertools
import re

import numpy as np
import pytest

import polarspectrum as ps
from polarspectrum._codes.code import code_from_arguments

GENERATOR, CHECK = ps.Code.from_generator, ps.Code.from_parity_check
PRETRANSFORM, SAVED = ps.Code.from_pretransform, code_from_arguments


def code(**options):
    return ps.Code(8, [3, 5, 6, 7], **options)


def polar(**options):
    return ps.polar_code(24, 12, **options)


VALUE_ERRORS = {
    "power of two, such as 16, not 12": lambda: ps.Code(12, [1]),
    "mother_length must be at least 1, not 0": lambda: ps.Code(0, []),
    "at most 16384, not <an integer of 20001 bits>": lambda: ps.Code(1 << 20000, []),
    "index 8, outside 0 to 7; indices count from 0": lambda: ps.Code(8, [1, 8]),
    "info_set has index -1": lambda: ps.Code(8, [-1]),
    "info_set has index 5 more than once": lambda: ps.Code(8, [5, 3, 5]),
    "looks like a 0/1 mask": lambda: ps.Code(8, [0, 0, 0, 1, 0, 1, 1, 1]),
    "info_set has more than": lambda: ps.Code(8, itertools.count()),
    "punctured has index 9": lambda: code(punctured=[9]),
    "shortened has index 1 more than once": lambda: code(shortened=[1, 1]),
    "2 cannot be both punctured and shortened": lambda: code(punctured=[2], shortened=[1, 2]),
    "2 cannot be both shortened and repeated": lambda: code(shortened=[2], repeated=[2]),
    "all 8 positions": lambda: code(punctured=range(4), shortened=range(4, 8)),
    "length 32007, above the limit": lambda: code(repeated=[0] * 31999),
    "repeated has more than": lambda: code(repeated=range(10**30)),
    "g_0 = 1, but it is [0, 1]": lambda: code(conv=[0, 1]),
    "g_0 = 1, but it is []": lambda: code(conv=[]),
    "but it has 2": lambda: code(conv=[1, 2]),
    "'0o13', not '133'": lambda: code(conv="133"),
    "CRC24C, or a polynomial": lambda: code(crc="CRC7"),
    "degree 1 or more": lambda: code(crc=1),
    "degree 6, which leaves no data bit among the 4": lambda: code(crc="CRC6"),
    "index 5, which is in info_set": lambda: code(dynamic_frozen={5: [3]}),
    "dynamic_frozen[4] has index 5; a bit can sum": lambda: code(dynamic_frozen={4: [5]}),
    "dynamic_frozen has index 4 more than once": lambda: code(dynamic_frozen={4: [], "4": [3]}),
    "dynamic_frozen must be at most 7, not 8": lambda: code(dynamic_frozen={"8": [3]}),
    "4 bits per row, but its shape is (3,)": lambda: code().encode([1, 0, 1]),
    "only 0 and 1, but it has -1": lambda: code().encode([1, -1, 1, 1]),
    "rows of different lengths": lambda: code().encode([[1, 0, 0, 0], [1]]),
    "G must hold only 0 and 1, but it has 256": lambda: GENERATOR(np.array([[1, 256]])),
    "G must hold only 0 and 1, but it has nan": lambda: GENERATOR(np.array([[1, np.nan]])),
    "G must hold only 0 and 1, but it has 2": lambda: GENERATOR(np.array([[2, 1]], np.uint8)),
    "row 1 of H must hold only 0 and 1, but it has 0.5": lambda: CHECK([[1, 0], [0.5, 1]]),
    "row 0 of H must hold only 0 and 1, but it has 49": lambda: CHECK([[49, 48]]),
    "but it has '_'": lambda: GENERATOR(["1_0"]),
    "row 1 of G has 1 entries, but row 0 has 2": lambda: GENERATOR([[1, 0], [1]]),
    "G has no rows": lambda: GENERATOR([]),
    "1 to 16384 columns, not 0": lambda: GENERATOR([[]]),
    "columns, not 1000000": lambda: GENERATOR(np.broadcast_to(0, (10**6, 10**6))),
    "at most 65536 rows, not 100000": lambda: GENERATOR(["1"] * 10**5),
    "punctured has index 3, outside 0 to 2": lambda: GENERATOR(["111"], punctured=[3]),
    "T has 3 columns": lambda: PRETRANSFORM(["111"]),
    "square T, but T is 1 by 4": lambda: PRETRANSFORM(["0111"], info_set=[0]),
    "dimension 25 cannot be above the length 24": lambda: ps.polar_code(24, 25),
    "dimension 12 plus 16 CRC bits": lambda: polar(crc="CRC16"),
    "above the mother length 8": lambda: polar(mother_length=8),
    "length must be at least 1, not -4": lambda: ps.polar_code(-4, 2),
    "mother length above the limit": lambda: ps.polar_code(20000, 2),
    "needs 2048; pick construction 'pw'": lambda: ps.polar_code(2048, 1024),
    "'bhattacharyya', not 'best'": lambda: polar(construction="best"),
    "orders 16 indices, but the mother length is 32": lambda: polar(construction=range(16)),
    "index 32, outside 0 to 31; indices count": lambda: polar(construction=range(1, 33)),
    "no effect on construction '5g'": lambda: polar(design_ebn0_db=3),
    "finite number, not nan": lambda: polar(construction="ga", design_ebn0_db=np.nan),
    "'random', not 'middle'": lambda: polar(puncture="middle"),
    "give one of them as indices": lambda: polar(puncture="first", shorten="last"),
    "needs 8 of the 32 mother positions": lambda: polar(puncture=[0, 1]),
    "nothing can be removed": lambda: polar(mother_length=16, shorten="last"),
    "at least 32, not 16": lambda: ps.polar_code(12, 4, puncture="5g"),
    "seed must be at least 0, not -1": lambda: polar(seed=-1),
    "'pbch', not 'pdsch'": lambda: ps.nr_code(20, 100, "pdsch"),
    "UCI must be at least 12, not 11": lambda: ps.nr_code(11, 100, "uci"),
    "UCI must be at most 1706, not 1707": lambda: ps.nr_code(1707, 4000, "uci"),
    "DCI must be at most 140, not 141": lambda: ps.nr_code(141, 864, "dci"),
    "BCH must be 32, not 24": lambda: ps.nr_code(24, 864, "bch"),
    "must be 864, not 512": lambda: ps.nr_code(32, 512, "bch"),
    "at least 21, not 20": lambda: ps.nr_code(12, 20, "uci"),
    "at most 8192, not 8193": lambda: ps.nr_code(100, 8193, "uci"),
    "such as 128, not 100": lambda: ps.bch_code(100, 50),
    "dimension 60; the nearest have 57 and 64": lambda: ps.bch_code(128, 60),
    "a code has no 'frozen_set'": lambda: SAVED({"mother_length": 8, "frozen_set": [0]}),
    "'info_set' is missing": lambda: SAVED({"mother_length": 8}),
}

TYPE_ERRORS = {
    "mother_length must be an integer, not float 8.0": lambda: ps.Code(8.0, [1]),
    "not bool True": lambda: ps.Code(True, [0]),
    "info_set must be a list, not int 4": lambda: ps.Code(8, 4),
    "info_set must be a list, not str '357'": lambda: ps.Code(8, "357"),
    "each index of info_set must be an integer, not float 3.5": lambda: ps.Code(8, [3.5]),
    "mask of True and False": lambda: ps.Code(2, np.array([False, True])),
    "punctured must be a list, not str 'first'": lambda: code(punctured="first"),
    "133 does not say which end is g_0": lambda: code(conv=133),
    "conv must be a list, since its order matters": lambda: code(conv={0, 1}),
    "bits are the coefficients": lambda: code(crc=[1, 0, 1, 1]),
    "dynamic_frozen must map": lambda: code(dynamic_frozen=[(4, [3])]),
    "key of dynamic_frozen must be an integer": lambda: code(dynamic_frozen={"u4": [3]}),
    "bits must hold the numbers 0 and 1, not '1010'": lambda: code().encode("1010"),
    "bits must hold the numbers 0 and 1, not None": lambda: code().encode(None),
    "G must be a matrix, not NoneType": lambda: GENERATOR(None),
    "G must be a matrix, not ndarray": lambda: GENERATOR(np.array(1)),
    "row 0 of G must be a list, not int 1": lambda: GENERATOR([1, 0, 1]),
    "row 0 of G must hold the numbers 0 and 1": lambda: GENERATOR(np.zeros((2, 2, 2))),
    "G must hold the numbers 0 and 1": lambda: GENERATOR(np.array([[1, None]])),
    "H must hold the numbers 0 and 1": lambda: CHECK(np.array([[1, [0, 1]]], object)),
    "construction must be a list, since its order": lambda: polar(construction=set(range(32))),
    "random_frozen must be True or False, not 1": lambda: polar(random_frozen=1),
    "channel must be one of": lambda: ps.nr_code(20, 100, None),
    "a code must be an object": lambda: SAVED([8, [3]]),
}


@pytest.mark.parametrize("message", VALUE_ERRORS)
def test_bad_values(message):
    with pytest.raises(ValueError, match=re.escape(message)):
        VALUE_ERRORS[message]()


@pytest.mark.parametrize("message", TYPE_ERRORS)
def test_bad_types(message):
    with pytest.raises(TypeError, match=re.escape(message)):
        TYPE_ERRORS[message]()


ODD_VALUES = [
    *(None, True, -1, 0, 3, 10**5000, 2.5, np.nan, 1j, "", "x", "first", b"\1", object()),
    *([], [[]], [None], [[1]], ["1"], [10**5000], {}, {1: 2}, {None: None}, range(10**30)),
    *(np.array(3), np.zeros(0), np.ones((2, 2)), np.array(["1"]), [np.ones(2)], np.True_),
]
OPTIONS = ("punctured", "shortened", "repeated")
CALLS = {
    ps.Code: ({"mother_length": 8, "info_set": [3, 7]}, "crc", "conv", "dynamic_frozen", *OPTIONS),
    GENERATOR: ({"G": ["1100"]}, *OPTIONS),
    CHECK: ({"H": ["1100"]},),
    PRETRANSFORM: ({"T": np.eye(4)}, "info_set"),
    ps.polar_code: (
        {"length": 6, "dimension": 2, "construction": "ga"},
        *("conv", "crc", "puncture", "shorten", "mother_length", "design_ebn0_db", "seed"),
    ),
    ps.nr_code: ({"payload": 20, "length": 64, "channel": "uci"},),
    ps.bch_code: ({"length": 15, "dimension": 7},),
}


@pytest.mark.filterwarnings("ignore::polarspectrum.DimensionWarning")
@pytest.mark.parametrize("build", CALLS, ids=lambda build: build.__name__)
def test_any_odd_value_builds_a_code_or_is_named_in_a_short_message(build):
    valid, *optional = CALLS[build]
    unexplained = []
    for name, value in itertools.product([*valid, *optional], ODD_VALUES):
        try:
            built = build(**{**valid, name: value})
        except (TypeError, ValueError) as error:
            if len(str(error)) > 300 or not any(word in str(error) for word in (name, "length")):
                unexplained.append((name, str(error)))
        else:
            assert built.generator_matrix().shape == (built.dimension, built.length)
    assert not unexplained
