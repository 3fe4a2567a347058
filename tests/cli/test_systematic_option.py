"""No way to give a systematic code to a command loses that."""

from pathlib import Path

import pytest
from commands import counts_of, json_of, refusal, run
from octave import counts_in

import polarspectrum as ps

CODE = ps.polar_code(32, 12, crc="CRC6", systematic=True)
PLAIN = ps.polar_code(32, 12, crc="CRC6")
SET = ",".join(map(str, CODE.info_set))


def built(options):
    run(f"code {options} -o built.json")
    return ps.load("built.json")


@pytest.mark.parametrize(
    "options",
    [
        "--length 32 --dimension 12 --crc CRC6 --systematic",
        f"--mother-length 32 --info-set {SET} --crc CRC6 --systematic",
        "--code plain.json --systematic",
        "--code unchecked.json --crc CRC6",
        "--code unchecked.txt --crc CRC6",
        "--code arguments.json",
    ],
)
def test_every_source_gives_the_systematic_code(options):
    unchecked = ps.Code(32, CODE.info_set, systematic=True)
    ps.save(PLAIN, "plain.json")
    ps.save(unchecked, "unchecked.json")
    Path("unchecked.txt").write_text(ps.format_code(unchecked, "equations"))
    Path("arguments.json").write_text(
        f'{{"mother_length": 32, "info_set": [{SET}], "crc": "CRC6", "systematic": true}}'
    )
    assert (built(options).generator_matrix() == CODE.generator_matrix()).all()
    counts = counts_of(json_of(f"spectrum {options} --w-end 12"))
    assert counts == ps.spectrum(CODE, 12).counts != ps.spectrum(PLAIN, 12).counts


def test_a_saved_code_can_be_made_plain():
    ps.save(CODE, "code.json")
    assert built("--code code.json --no-systematic") == PLAIN
    ps.save(matrix := ps.Code.from_generator(["111", "011"]), "matrix.json")
    assert repr(built("--code matrix.json --no-systematic")) == repr(matrix)


def test_a_new_convolution_solves_the_shortening_before_it_is_made_systematic():
    options = {"shorten": [3], "systematic": True}
    ps.save(ps.polar_code(15, 5, **options), "code.json")
    wanted = ps.polar_code(15, 5, conv="11", **options)
    assert (
        built("--code code.json --conv 11").generator_matrix() == wanted.generator_matrix()
    ).all()


def test_a_refusal_is_in_the_words_of_the_command():
    assert "--systematic does not go with --nr" in refusal(
        "code --nr uci --length 60 --payload 20 --systematic"
    )
    said = refusal("code --mother-length 8 --info-set 4,8 --shorten 8 --one-based --systematic")
    assert "--systematic puts the message" in said
    assert "position 8 is shortened" in said


@pytest.mark.parametrize("format", ["json", "equations"])
def test_a_file_that_is_read_in_parts_names_what_is_left_out(format):
    Path("code").write_text(ps.format_code(ps.polar_code(32, 12, systematic=True), format))
    line = "code --mother-length 32 --info-set code:info_set"
    assert "add it with --systematic" in run(line).stderr
    assert not run(f"{line} --systematic").stderr


def test_a_matrix_may_say_that_it_is_systematic():
    Path("G.txt").write_text("systematic = true\nG = [1 0 1; 0 1 1]\n")
    assert not run("code --generator G.txt").stderr


def test_matlab_gives_it_and_gets_it_back(octave):
    *systematic, refused = octave("""
        options = {'length', 32, 'dimension', 12, 'crc', 'CRC6', 'systematic', true};
        c = polarspectrum.code(options{:});
        assert(c.code.systematic);
        assert(isequal(c.generator(:, c.code.info_set(1:12)), logical(eye(12))));
        count(options{:}, 'w_end', 12); count('code', c, 'w_end', 12);
        count('code', c.code, 'w_end', 12); count('code', c, 'systematic', false, 'w_end', 12);
    """)
    assert list(map(counts_in, systematic)) == [ps.spectrum(CODE, 12).counts] * 3
    assert "'systematic' is also a field of 'code'" in refused["error"]
