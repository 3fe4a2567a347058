"""A name's suffix is a promise: that format is written, or a warning says what is."""

import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from commands import run

import polarspectrum as ps

CODE = ps.polar_code(24, 5, crc="CRC6")
SMALL = "--length 8 --dimension 4"
MATRIX_SUFFIXES = [".alist", ".csv", ".mat", ".npy"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ps.save(CODE, "code.json")


@pytest.mark.parametrize("suffix", [*MATRIX_SUFFIXES, ".tex", ".XLSX"])
def test_a_code_under_any_name_comes_back_whole_with_a_warning(suffix):
    said = run(f"code --code code.json -o a{suffix}").stderr
    assert said.startswith(f"Warning: a{suffix} is written as JSON, though ")
    assert ("--format generator or --format parity-check" in said) == (suffix in MATRIX_SUFFIXES)
    with pytest.warns(UserWarning, match=f"b{suffix} is written as JSON") as caught:
        ps.save(CODE, f"b{suffix}")
    assert caught[0].filename == __file__
    assert ("format='generator'" in str(caught[0].message)) == (suffix in MATRIX_SUFFIXES)
    for loaded in (ps.load(f"a{suffix}"), ps.load(f"b{suffix}")):
        assert (loaded, loaded.crc) == (CODE, CODE.crc)


@pytest.mark.parametrize("name", ["x", "x.txt", "x.dat", "x.JSON", "ebn0-2.5", "x.mat.old"])
def test_other_names_need_no_warning(name):
    ps.save(CODE, name)
    assert "Warning" not in run(f"code {SMALL} -o {name}").stderr
    assert run(f"spectrum {SMALL} -o {name}").stderr == ""


@pytest.mark.parametrize(
    ("line", "name", "written"),
    [
        (f"spectrum {SMALL}", "r.xlsx", "plain text"),
        (f"spectrum {SMALL} --format json", "r.mat", "JSON"),
        (f"spectrum {SMALL} --format csv", "r.json", "CSV"),
        (f"spectrum {SMALL} --format table", "r.tex", "plain text"),
        (f"bound {SMALL} --format latex", "r.csv", "LaTeX"),
        ("compare code.json", "r.pdf", "plain text"),
        (f"simulate {SMALL} --ebn0-db 1", "r.npy", "plain text"),
        (f"codewords {SMALL}", "r.npy", "plain text"),
        (f"codewords {SMALL} --format table", "r.csv", "plain text"),
        (f"code {SMALL} --format equations", "r.json", "plain text"),
        (f"code {SMALL} --format equations", "r.mat", "plain text"),
        (f"code {SMALL} --format generator", "r.tex", "plain text"),
    ],
)
def test_every_command_says_what_it_writes_in_place_of_the_promise(line, name, written):
    said = run(f"{line} -o {name}").stderr
    assert said.startswith(f"Warning: {name} is written as {written}, though ")
    assert said.count("Warning") == 1
    assert Path(name).read_text() == run(line).stdout


def test_a_search_saves_json_under_any_name():
    said = run("search crc --code code.json --tries 2 --save best.csv").stderr
    assert said.startswith("Warning: best.csv is written as JSON, though .csv stands for CSV; ")
    assert "--format" not in said  # which is the table's here
    assert ps.load("best.csv").crc.bit_length() == CODE.crc.bit_length()


def test_a_result_is_always_json():
    result = ps.spectrum(CODE)
    with pytest.warns(UserWarning, match="r.csv is written as JSON, though .csv stands for CSV$"):
        ps.save(result, "r.csv")
    assert ps.load("r.csv") == result
    with pytest.raises(ValueError, match="format for a result must be one of 'json'"):
        ps.save(result, "r.npy", format="generator")


def codes_of_every_shape(rng):
    yield from (CODE, ps.nr_code(12, 40, "uci"), ps.Code(8, [3, 7], repeated=[0, 0, 5]))
    for length in (3, 4, 10, 11, 65):
        for rows in {1, length // 2 + 1, length + 4}:
            matrix = [[rng.getrandbits(1) for _ in range(length)] for _ in range(rows)]
            matrix[0][0] = 1
            yield ps.Code.from_generator(matrix)


@pytest.mark.parametrize("suffix", [*MATRIX_SUFFIXES, ".txt"])
def test_both_matrices_come_back(suffix, rng):
    for code in codes_of_every_shape(rng):
        ps.save(code, f"G{suffix}", format="generator")
        ps.save(code, f"H{suffix}", format="parity-check")
        generator, checks = ps.read_matrix(f"G{suffix}"), ps.read_matrix(f"H{suffix}")
        assert generator.tolist() == code.generator_matrix().tolist()
        assert len(checks) == max(1, code.length - code.dimension)
        assert not (generator.astype(int) @ checks.T % 2).any()
        assert ps.Code.from_parity_check(checks).dimension == code.dimension


@pytest.mark.parametrize("suffix", MATRIX_SUFFIXES)
@pytest.mark.parametrize("format", ["generator", "parity-check"])
def test_the_command_line_reads_its_own_matrices(format, suffix):
    assert "Warning" not in run(f"code --code code.json --format {format} -o x{suffix}").stderr
    done = run(f"spectrum --{format} x{suffix} --complete --format json")
    counts = {int(weight): int(n) for weight, n in json.loads(done.stdout)["counts"].items()}
    assert (counts, done.stderr) == (ps.spectrum(CODE).counts, "")


def test_a_matrix_that_is_too_large_to_read_back_gets_a_warning():
    line = "code --length 16384 --dimension 4100 --construction rm --format generator -o"
    assert "will not read this matrix back" in run(f"{line} {os.devnull}").stderr
    assert "Warning" not in run(f"{line} G.npy").stderr  # for arrays the limit is higher
    Path("G.npy").unlink()


def test_other_tools_read_the_matrices(monkeypatch):
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "scipy", None)
        for suffix in MATRIX_SUFFIXES:
            ps.save(CODE, f"G{suffix}", format="generator")
    loadmat = pytest.importorskip("scipy.io").loadmat
    for read in (np.load("G.npy"), np.loadtxt("G.csv", delimiter=","), loadmat("G.mat")["G"]):
        assert read.tolist() == CODE.generator_matrix().tolist()


def test_an_alist_is_padded_as_mackay_pads_it():
    ps.save(ps.Code.from_parity_check(["110", "011"]), "G.alist", format="generator")
    assert Path("G.alist").read_text() == "3 1\n1 3\n1 1 1\n3\n1\n1\n1\n1 2 3\n"
    ps.save(ps.Code.from_generator(["111"]), "H.alist", format="parity-check")
    lines = [line.split() for line in Path("H.alist").read_text().splitlines()]
    assert lines[:2] == [["3", "2"], ["2", "2"]]
    assert [len(line) for line in lines[4:]] == [2] * 5
