"""Codes as equations and matrices, which our own readers must take back."""

import re

import pytest
from commands import run
from reference import quiet_code, random_code_arguments

import polarspectrum as ps
from polarspectrum._codes.code import structure_of


def from_equations(path):
    """Read whole, and part by part."""
    text = path.read_text()
    size = int(re.search(r"mother_length = (\d+)", text)[1])
    options = " ".join(
        f"--{name.replace('_', '-')} {path}:{name}"
        for name in ("info_set", "punctured", "shortened", "repeated")
        if f"\n{name} = " in text
    )
    options += f" --dynamic-frozen {path}:sums" * ("sums:" in text)
    if size > 2:  # below, a list alone could also be a mask
        run(f"code --mother-length {size} {options} -o {path}.json")
        assert ps.load(path) == ps.load(f"{path}.json")
    return ps.load(path)


@pytest.mark.filterwarnings("ignore:.*always zero")  # as the code that is written has
def test_any_code_comes_back_from_its_equations(rng, tmp_path):
    path = tmp_path / "code.txt"
    for _ in range(150):
        code = quiet_code(random_code_arguments(rng))
        if code.dimension:
            path.write_text(text := ps.format_code(code))
            back = from_equations(path)
            assert structure_of(back).form == structure_of(code).form, text
            assert (back == code) != ("in another order" in text), text


@pytest.mark.parametrize(("length", "dimension"), [(24, 6), (24, 18), (34, 9), (600, 2)])
def test_a_design_comes_back_from_its_equations(length, dimension, tmp_path):
    for each in ps.design(length, dimension, target_fer=0.1, tries=8):
        (tmp_path / "code.txt").write_text(ps.format_code(each.code))
        assert from_equations(tmp_path / "code.txt") == each.code


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("# end\n", "", "may be cut"),
        ("# end\n", "# end\nu_6 = u_3\n# end\n", "may be cut or joined"),
        ("version 1", "version 3", "its version is '3'"),
        ("sums:", "crc = 3\nsums:", "line 6: 'crc = 3' is not a new argument"),
        ("sums:", "info_set = [7]\nsums:", "line 6"),
        ("[3, 6, 7]", "[3, 6", "line 5: info_set is not"),
        ("u_5 = u_3", "u_5 = u_3\nu_5 = u_0", "line 8: index 5 has two constraints"),
    ],
)
def test_damaged_equations_are_refused(old, new, message, tmp_path):
    text = ps.format_code(ps.Code(8, [3, 6, 7], dynamic_frozen={5: [3]}))
    (tmp_path / "code.txt").write_text(text.replace(old, new))
    with pytest.raises(ValueError, match=message):
        ps.load(tmp_path / "code.txt")


def test_sums_are_written_as_they_were_given(tmp_path):
    code = ps.Code(16, [7, 11, 13, 15], dynamic_frozen={12: [7, 11], 14: [12, 13]})
    (tmp_path / "code.txt").write_text(ps.format_code(code, "equations"))
    assert ps.read_dynamic_frozen(tmp_path / "code.txt", variable="sums") == code.dynamic_frozen
    assert ps.read_indices(tmp_path / "code.txt", 16, variable="info_set") == [7, 11, 13, 15]
    code.dynamic_frozen[12].clear()
    assert code.dynamic_frozen == {12: [7, 11], 14: [12, 13]}


@pytest.mark.parametrize("code", [ps.polar_code(24, 10, crc="CRC6"), ps.nr_code(12, 40, "uci")])
def test_the_generator_comes_back(code, tmp_path):
    ps.save(code, tmp_path / "code.json")
    run(f"code --code {tmp_path}/code.json --format generator -o {tmp_path}/G.txt")
    assert ps.read_matrix(tmp_path / "G.txt").tolist() == code.generator_matrix().tolist()
    assert ps.format_code(code, "json") == (tmp_path / "code.json").read_text()


def test_what_equations_cannot_say_is_named():
    assert "in another order" in ps.format_code(ps.nr_code(12, 40, "uci"))
    with pytest.raises(ValueError, match="two polar codes"):
        ps.format_code(ps.nr_code(1200, 3000, "uci"))
    with pytest.raises(ValueError, match="no message bits"):
        ps.format_code(ps.Code(8, []), "generator")
    with pytest.raises(ValueError, match="format must be"):
        ps.format_code(ps.Code(8, [7]), "alist")
