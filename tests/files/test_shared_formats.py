"""Hexadecimal masks, rows of masks, MatrixMarket, .qc, and what GAP and Magma print."""

import io
import json
import shlex

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from commands import counts_of, refusal, run
from reference import DATA
from test_read_matrix import HAMMING, dense, mat, npy

import polarspectrum as ps

CASES = json.loads((DATA / "formats" / "cases.json").read_text())
REFUSED = {
    *("several_masks.csv", "unread_pattern.m", "errors_per_bit.txt", "lists_of_ones.txt"),
    "shifts_without_header.txt",
}
RM25 = [index for index in range(32) if index.bit_count() >= 3]
RM36 = [index for index in range(64) if index.bit_count() >= 3]
MASKS = np.array([[int(i.bit_count() >= least) for i in range(16)] for least in (3, 2, 1)])
QC = "4 2 3\n\n0 -1 1 2\n2 1 -1 0\n"
# The ones of each column, from 1, in MathWorks' example for ldpcQuasiCyclicMatrix.
QC_COLUMNS = [[1, 5], [2, 6], [3, 4], [6], [4], [5], [3], [1], [2], [2, 4], [3, 5], [1, 6]]
MARKET = "%%MatrixMarket matrix coordinate integer general\n"
MAGMA = "[7, 3, 4] Cyclic Linear Code over GF(2)\nGenerator matrix:\n"
BRACKETED = "".join(f"[{row}]\n" for row in dense(HAMMING).split("\n"))


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def file(content, name="data"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return file


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_files_as_people_share_them(case, monkeypatch):
    monkeypatch.chdir(DATA / "formats")
    line = f"spectrum --complete --format json {shlex.join(case['arguments'])}"
    if "counts" in case:
        done = run(line)
        assert (counts_of(json.loads(done.stdout)), done.stderr) == (counts_of(case), "")
    else:
        message = run(line, status=2 if case["file"] in REFUSED else 0).stderr
        assert case["message_names"] in message.replace(case["file"], "")


def packed(indices, size, width):
    return ", ".join(
        hex(sum(1 << i % width for i in indices if i // width == word))
        for word in range(size // width)
    )


@pytest.mark.parametrize(
    ("text", "indices"),
    [
        ("0x0117177F", RM25),
        ("0117177f", RM25),
        ("profile = '0X0117177F'", RM25),
        ('{"N": 32, "profile": "0117177F"}', RM25),
        ("RM(3,6)\n0117 177F 177F\n7FFF\n", RM36),
        ("0117177F177F7FFF", RM36),
        ("01 17 17 7F", RM25),
        ("0b00000001000101110001011101111111", RM25),
        (f"uint32_t info[1] = {{ {int(packed(RM25, 32, 32), 16)} }};", RM25),
        (f"namespace code {{\nuint32_t info[1] = {{ {packed(RM25, 32, 32)} }};\n}}", RM25),
        (f"static const uint32_t info[2] = {{ {packed(RM36, 64, 32)}, }};", RM36),
        (f"#include <cstdint>\nconst uint8_t info[] = {{\n{packed(RM36, 64, 8)}\n}};", RM36),
        (f"unsigned long long info[1] = {{{packed(RM36, 64, 64)}ULL}};", RM36),
        (f"std::array<uint16_t, 2> info = {{{packed(RM25, 32, 16)}}};", RM25),
        (f"uint8_t info[32] = {{{', '.join(hex(i in RM25) for i in range(32))}}};", RM25),
    ],
)
def test_hexadecimal_masks(file, text, indices):
    for size in (None, max(indices) + 1):
        assert ps.read_indices(file(text), size, kind="info_set") == indices


def test_a_table_that_holds_a_profile(file):
    with pytest.warns(UserWarning, match="fits the polar partial order highest bit first"):
        ps.read_indices(file("uint8_t info[4] = {0x01, 0x17, 0x17, 0x7F};"))


def test_hexadecimal_indices_and_options(file):
    table = file(f"uint16_t info[] = {{{', '.join(map(hex, RM25))}}};")
    assert ps.read_indices(table, 32) == RM25
    assert ps.read_indices(file("uint32_t info[1] = {0xE8};"), 8) == [3, 5, 6, 7]
    for options in ("--info-set 0x0117177F", "--info-set 0117177F", "--frozen-set 0xFEE8E880"):
        assert run(f"code {options} -o out.json").stderr.startswith("Saved")
        assert ps.load("out.json") == ps.Code(32, RM25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0x117177F", "7 digits, but mother length 32 needs 8, leading zeros included"),
        ('{"profile": 18290559}', "index 18290559 is outside"),
        ("0x0117177G", "'0x0117177G' is not a number"),
        ("0x0117, 0x177F", "could be a rate profile, .* or a packed table"),
        ("frozen = [0xFEE8E880]", "could be a rate profile"),
        ("long t[1] = {0xFEE8E880};", "could be a rate profile"),
        ("uint32_t t[2] = {0xFEE8E880};", "declares 2 words, but has 1"),
        ("uint32_t t[] = {0xFEE8E880, 0};", "a mask of 64 entries, but the mother length is 32"),
        ("uint8_t t[] = {0x1FF, 0, 0, 0};", "does not fit a word of 8 bits"),
        ("uint32_t a[] = {0xFEE8E880};\nuint32_t b[] = {0xFEE8E881};", "'a', 'b'"),
        ("0x0117177F\n0x0007177F", "each of rows 0 to 1: pick one with row="),
    ],
)
def test_hexadecimal_refusals(file, text, message):
    with pytest.raises(ValueError, match=message):
        ps.read_indices(file(text), 32)


POPULATIONS = {
    "csv": dense(MASKS, ","),
    "joined": dense(MASKS, ""),
    "sizes": "3 16\n" + dense(MASKS),
    "pandas": "\n".join(
        ",".join(map(str, [name, *row])) for name, row in [("", range(16)), *enumerate(MASKS)]
    ),
    "printed": str(MASKS),
    "hexadecimal": "0x0117\n0x177F\n0x7FFF",
    "one line": str(dense(MASKS, "").split()).replace("'", '"'),
    "MATLAB": f"masks = [{dense(MASKS)}];",
    "C": "uint16_t masks[3][1] = {{0xE880}, {0xFEE8}, {0xFFFE}};",
    "npy": npy(MASKS),
    "mat": mat(masks=MASKS),
    "json": json.dumps({"masks": MASKS.tolist()}),
    "json strings": json.dumps({"masks": dense(MASKS, "").split()}),
}


@pytest.mark.parametrize("name", POPULATIONS)
def test_one_row_of_several_masks(file, name):
    path = file(POPULATIONS[name])
    for row, mask in enumerate(MASKS):
        assert ps.read_indices(path, 16, row=row) == np.flatnonzero(mask).tolist()
    assert ps.read_indices(path, 16, row=3, one_based=True) == list(range(1, 16))
    assert "rows 0 to 2: pick one with FILE:ROW" in refusal("code --info-set data --length 16")
    assert "no row 3, only rows 0 to 2" in refusal("code --info-set data:3 --length 16")
    run("code --info-set data:1 --length 16 -o out.json")
    assert ps.load("out.json").dimension == 11


def test_rows_of_a_named_array_and_of_orders(file):
    orders = [[0, 1, 2, 4, 3, 5, 6, 7], [0, 1, 2, 3, 4, 5, 6, 7]]
    file(mat(masks=MASKS, orders=orders))
    assert "(16,15)" in run("code --info-set data:masks:2 -o out.json").stderr
    run("code --reliability data:orders:0 --dimension 4 -o out.json")
    assert ps.load("out.json").info_set == (3, 5, 6, 7)
    with pytest.raises(ValueError, match="several rows: pick one with row="):
        ps.read_reliability(file(dense(np.array(orders))))


def test_two_rows_may_be_one_wrapped_mask(file):
    lines = "0" * 31 + "1\n" + "0" * 31 + "1"
    assert ps.read_indices(file(lines), 64) == [31, 63]
    with pytest.warns(UserWarning, match="one mask of 64 entries"):
        ps.read_indices(file("0117177F, 0007177F"))
    path = file("00000001 00010111\n00010111 01111111")
    assert ps.read_indices(path, 32) == RM25
    with pytest.warns(UserWarning, match="one mask of 32 entries, but could have .* rows 0 to 1"):
        assert ps.read_indices(path) == RM25


def test_matrix_market_as_scipy_writes_it(file):
    generator = np.random.default_rng(2)
    square = np.tril(generator.integers(0, 2, (6, 6)))
    for matrix in (HAMMING, generator.integers(0, 2, (5, 40)), square | square.T):
        sparse = scipy.sparse.coo_matrix(matrix)
        for array, field in (
            *((sparse, field) for field in ("integer", "real", "pattern")),
            *((matrix, field) for field in ("integer", "real")),
        ):
            stream = io.BytesIO()
            scipy.io.mmwrite(stream, array, comment="Field: GF(2)", field=field)
            assert ps.read_matrix(file(stream.getvalue())).tolist() == matrix.tolist()


def test_quasi_cyclic_shifts(file):
    for text in (QC, QC.replace("\n\n", "\n"), QC.replace(" 2\n2", " 5\n2"), QC + "\n1 1 1 1\n"):
        columns = ps.read_matrix(file(text)).T
        assert [(np.flatnonzero(column) + 1).tolist() for column in columns] == QC_COLUMNS


def test_the_blocks_that_a_qc_file_does_not_send(file):
    whole = ps.read_matrix(file(QC))
    with pytest.warns(UserWarning, match=r"punctured=range\(9, 12\)"):
        assert ps.read_matrix(file(QC + "\n1 1 1 0\n")).tolist() == whole.tolist()
    for options, punctured in (("", [9, 10, 11]), ("--puncture 0", [0]), ("--puncture ''", [])):
        run(f"code --parity-check data {options} -o out.json")
        assert ps.load("out.json").punctured == tuple(punctured)
    saved = json.loads(run("code --parity-check data --shorten first --length 8").stdout)["code"]
    assert (saved["punctured"], saved["shortened"]) == ([9, 10, 11], [0])
    assert "meant for --parity-check" in run("code --generator data").stderr


def test_shifts_of_zero_and_one_look_like_a_matrix(file):
    text = "4 2 3\n\n0 0 0 0\n0 1 1 0\n"
    assert ps.read_matrix(file(text, "H.qc")).shape == (6, 12)
    assert ps.read_matrix(file(text.replace("\n\n", "\n"))).shape == (2, 4)
    with pytest.warns(UserWarning, match="could be shifts for Z = 3"):
        assert ps.read_matrix(file(text)).shape == (2, 4)


GAP_DISPLAY = "".join(f" {row}\n" for row in dense(HAMMING).replace("0", ".").split("\n"))
GAP_PRINT = str(HAMMING.tolist()).replace("0", "0*Z(2)").replace("1", "Z(2)^0")


@pytest.mark.parametrize(
    "text",
    [
        GAP_DISPLAY,
        "gap> C := DualCode(HammingCode(3, GF(2)));\na linear [7,3,4]2..3 dual code over GF(2)\n"
        f"gap> Display(GeneratorMat(C));\n{GAP_DISPLAY}gap> ",
        "".join(f"{row[:8]}\\\n{row[8:]}\n" for row in GAP_DISPLAY.splitlines()),
        GAP_PRINT,
        GAP_PRINT.replace("^", "^\n  ", 3),
        BRACKETED + "true\n",
        MAGMA + BRACKETED,
        "> C;\n" + MAGMA + BRACKETED.replace(" 1]", "\n    1]") + "true\n",
    ],
)
def test_what_gap_and_magma_print(file, text):
    assert ps.read_matrix(file(text)).tolist() == HAMMING.tolist()


def test_magmas_single_row_may_be_wrapped(file):
    text = "[4, 1, 4] Cyclic Linear Code over GF(2)\nGenerator matrix:\n[1 1\n    1 1]\n"
    assert ps.read_matrix(file(text)).tolist() == [[1, 1, 1, 1]]


def test_magmas_generator_is_no_parity_check(file):
    file(MAGMA + BRACKETED)
    assert "meant for --generator" in run("code --parity-check data").stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MARKET + "2 3 2\n1 1 1\n", "header gives 2 entries, but 1 follow"),
        (MARKET + "2 3 1\n0 1 1\n", "line 3: this MatrixMarket entry is outside rows 1 to 2"),
        (MARKET + "2 3 1\n1 1 2\n", "must be 0 or 1, not 2"),
        (MARKET + "2 3 1\n1 1\n", "has 2 numbers, not 3"),
        (MARKET + "2 3 2\n1 1 1\n1 1 1\n", "the second at row 1, column 1"),
        (MARKET + "2 3\n", "rows, columns and entries"),
        (MARKET + "% Field: GF(3)\n2 3 1\n1 1 1\n", r"over GF\(3\)"),
        (MARKET.replace("integer", "complex") + "2 3 0\n", "'complex' is not read"),
        (MARKET.replace("coordinate", "array") + "1 2\n1\n", "ends before column 2"),
        (MARKET.replace("general", "symmetric") + "2 3 0\n", "is square"),
        (QC[:-9], "2 rows of shifts, but 1 follow"),
        (QC.replace("1 -1 0", "1 -1"), "line 4: this row has 3 entries, but the .qc header"),
        (QC.replace("1 -1 0", "1 -2 0"), "must be -1 or more"),
        (QC + "1 2 0 1\n", "at most one line"),
        (QC + "1 1 0 1\n1 1 0 1\n", "at most one line"),
        (MAGMA + BRACKETED[:-16], r"\[7, 3\] code, but the matrix is 2 by 7"),
        (MAGMA.replace("GF(2)", "GF(2^2)") + BRACKETED, r"over GF\(2\^2\)"),
        (2 * (MAGMA + BRACKETED), "several variables"),
        ("z = Z(4)\n z^1 . z^2", r"over GF\(4\)"),
        (" 1 . 2\n . 1 1", "line 1: '.' is not a number"),
        ("1 0 . . . 1\n0 1 . . . 1", "'.' is not a number"),
        ("[ <a GF2 vector of length 10> ]", "with Display"),
    ],
)
def test_errors_speak_of_the_format(file, text, message):
    with pytest.raises(ValueError, match=message):
        ps.read_matrix(file(text))
