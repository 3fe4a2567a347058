"""Constraint matrices, and arguments that are valid but seldom mean what they say."""

import itertools
import json
import pickle

import numpy as np
import pytest
from commands import run
from reference import polar_transform, quietly, sent_positions, span

import polarspectrum as ps
from polarspectrum._codes.construction.crc import _WELL_KNOWN

INFO = [13, 14, 15, 19, 21, 22, 23, 25, 26, 27, 28, 29, 30, 31]
SUMS = {16: [13, 15], 17: [13, 14], 24: [14, 19]}


def test_constraints_give_the_words_of_brute_force(rng):
    for _ in range(150):
        size = rng.choice([1, 2, 4, 8, 8, 8])
        checks = np.array([rng.choices([0, 1], k=size) for _ in range(rng.randint(1, size + 1))])
        removed = rng.sample(range(size), rng.randint(0, size // 2))
        split = rng.randint(0, len(removed))
        pattern = {"punctured": removed[:split], "shortened": removed[split:]}
        pattern["repeated"] = rng.choices(sent_positions(size, pattern), k=rng.randint(0, 2))
        solutions = (
            u for u in itertools.product([0, 1], repeat=size) if not (checks @ u % 2).any()
        )
        words = {
            tuple(x[j] for j in sent_positions(size, pattern))
            for x in map(polar_transform, solutions)
            if not any(x[j] for j in pattern["shortened"])
        }
        code = quietly(ps.Code.from_constraints, checks, **pattern)
        assert span(code.generator_matrix(), code.length) == words, (checks, pattern)
        assert pickle.loads(pickle.dumps(code)) == code


def test_constraints_need_a_column_for_each_bit_of_u():
    with pytest.raises(ValueError, match="V has 3 columns"):
        ps.Code.from_constraints(["101"])
    with pytest.warns(ps.DimensionWarning):
        ps.Code.from_constraints(["1000"], shortened=[3])


def test_polar_code_takes_sums():
    code = ps.polar_code(32, 14, dynamic_frozen=SUMS)
    assert code == ps.Code(32, INFO, dynamic_frozen=SUMS) == eval(repr(code), vars(ps))
    with pytest.raises(ValueError, match="index 31, which is in info_set"):
        ps.polar_code(32, 14, dynamic_frozen={31: [13]})
    with pytest.raises(ValueError, match="index 31, which the pattern makes unusable"):
        ps.polar_code(30, 14, shorten="last", dynamic_frozen={31: [15]})
    with pytest.raises(ValueError, match="leave out dynamic_frozen"):
        ps.polar_code(32, 14, dynamic_frozen=SUMS, random_frozen=True)


def test_own_sums_hold_beside_those_that_a_shortening_needs():
    for seed in range(20):
        plain = ps.polar_code(28, 10, shorten="random", seed=seed)
        fixed = plain._structure.recipe.dynamic_frozen
        first = plain.info_set[0]
        target = next(i for i in range(first, 32) if i not in (*plain.info_set, *fixed))
        try:
            code = ps.polar_code(
                28, 10, shorten="random", seed=seed, dynamic_frozen={target: [first]}
            )
        except ValueError as error:
            assert "unusable" in str(error)  # noqa: PT017
            continue
        words = np.zeros((10, 32), int)
        words[:, np.setdiff1d(range(32), code.shortened)] = code.generator_matrix()
        inputs = np.array([polar_transform(list(word)) for word in words])
        assert inputs[:, first].any()
        assert (inputs[:, target] == inputs[:, first]).all()


@pytest.mark.parametrize(
    "build",
    [lambda **given: ps.Code(32, INFO, **given), lambda **given: ps.polar_code(32, 14, **given)],
)
def test_terms_that_count_information_bits_get_a_warning(build):
    with pytest.warns(
        UserWarning, match=r"index 24 .* always zero.* \[13, 15\] for \[0, 2\]"
    ) as seen:
        assert build(dynamic_frozen={24: [0, 2]}) == ps.Code(32, INFO)
    assert [each.filename for each in seen] == [__file__]
    assert build(dynamic_frozen={24: [0, 13]}) == ps.Code(32, INFO, dynamic_frozen={24: [13]})


def test_any_zero_term_in_a_file_gets_a_warning(tmp_path):
    options = "code --length 32 --dimension 14 --dynamic-frozen"
    assert "always zero, [0]" in run(f"{options} 24=0+13").stderr
    assert run(f"{options} 16=13,24=16+19").stderr == ""
    arguments = {"mother_length": 32, "info_set": INFO, "dynamic_frozen": {"24": [0, 13]}}
    (path := tmp_path / "code.json").write_text(json.dumps(arguments))
    with pytest.warns(UserWarning, match="always zero"):
        ps.load(path)


@pytest.mark.parametrize(
    "build", [lambda crc: ps.Code(32, INFO, crc=crc), lambda crc: ps.polar_code(32, 11, crc=crc)]
)
def test_the_number_11_is_a_polynomial_with_a_warning(build, tmp_path):
    code = build("0b1011")
    for number in (11, np.int64(11)):
        with pytest.warns(UserWarning, match="degree 3.* 'CRC11'.* '0b1011'") as seen:
            assert build(number) == code
        assert [each.filename for each in seen] == [__file__]
    ps.save(code, tmp_path / "code.json")
    assert code.crc == 11
    assert ps.load(tmp_path / "code.json") == eval(repr(code), vars(ps)) == code
    assert run("code --length 32 --dimension 11 --crc 0xB").stderr == ""
    assert run(f"code --code {tmp_path / 'code.json'} --conv 11").stderr == ""


def test_the_number_11_in_a_users_json(tmp_path):
    (path := tmp_path / "code").write_text(
        json.dumps({"mother_length": 32, "info_set": INFO, "crc": 11})
    )
    with pytest.warns(UserWarning, match="'CRC11'"):
        assert ps.load(path).crc == 11


@pytest.mark.parametrize(
    ("crc", "whole"),
    [
        *[(0x1021, 0x11021), ("0x1021", 0x11021), ("0b0001000000100001", 0x11021)],
        *[(0x21, 0x61), (0x621, 0xE21), (0xB2B117, 0x1B2B117), (0x864CFB, 0x1864CFB)],
        *[(0x8005, 0x18005), ("0x04C11DB7", 0x104C11DB7), (0x9B, 0x19B), ("0x07", 0x107)],
    ],
)
def test_a_well_known_crc_without_its_leading_term_warns(crc, whole):
    with pytest.warns(UserWarning, match=f"give 0x{whole:X}, with its leading term"):
        code = ps.Code(64, range(24, 64), crc=crc)
    with pytest.warns(UserWarning, match=f"give 0x{whole:X}, with its leading term"):
        ps.polar_code(64, 8, crc=crc)
    # Its own call and its pickle are beyond doubt.
    assert eval(repr(code), vars(ps)) == pickle.loads(pickle.dumps(code)) == code


@pytest.mark.parametrize(
    "crc",
    [*_WELL_KNOWN, 0x3, 0x7, "0x7", "0x0B", 0x13, 0x1D, 0x2F, 0x43, 0x805, "0b1000000100001"],
)
def test_a_crc_that_is_right_as_given_does_not_warn(crc):
    code = ps.Code(64, range(24, 64), crc=crc)
    assert code.crc == (int(crc, 0) if isinstance(crc, str) else crc)


@pytest.mark.parametrize("profile", ["0x0117177F", "0X0117177f", "0x0117 177F", "0117_177F"])
def test_an_information_set_in_hexadecimal(profile):
    reed_muller = tuple(i for i in range(32) if i.bit_count() >= 3)
    assert ps.Code(32, profile).info_set == reed_muller
    assert ps.Code.from_pretransform(np.eye(32), info_set=profile).info_set == reed_muller


@pytest.mark.parametrize(
    ("size", "profile", "error", "words"),
    [
        (32, "0x117177F", ValueError, "'0x117177F' has 7 digits, but mother length 32 needs 8"),
        (16, "0x0117177F", ValueError, "has 8 digits, but mother length 16 needs 4"),
        (2, "0x1", ValueError, "has 1 digits, but mother length 2 needs 0.5"),
        (32, "0x0117177G", ValueError, "info_set '0x0117177G' is not a hexadecimal"),
        (32, "117177F", TypeError, "not str '117177F'; a hexadecimal profile is text, as '0x"),
        (32, 0x0117177F, TypeError, "not int 18290559; a hexadecimal profile is text"),
    ],
)
def test_a_bad_profile_is_refused(size, profile, error, words):
    with pytest.raises(error, match=words):
        ps.Code(size, profile)
