"""The grammar of names and values, and what holds for every file that it reads."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from commands import refusal, run
from test_items import outcome
from test_read_matrix import HAMMING, alist, dense, mat

import polarspectrum as ps

INFO = [7, 10, 11, 12, 13, 14, 15]
ROWS = HAMMING.tolist()
FLAT = ", ".join(map(str, HAMMING.ravel()))


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(content):
    Path("data").write_bytes(content.encode() if isinstance(content, str) else content)
    return "data"


def pattern(content, **options):
    return ps.read_indices(written(content), 16, kind="punctured", **options)


@pytest.mark.parametrize(
    ("text", "indices"),
    [
        *((text, [0, 1, 2, 3]) for text in ("0:3", "p = 0 : 3;", "0-3", "0\u20133", "[0..3]")),
        *((text, [0, 1, 2, 3]) for text in ("P := {0..3};", "range(4)", "p = list(range(0, 4))")),
        ("punct = [0 4:2:9, 15:-1:14]", [0, 4, 6, 8, 14, 15]),
        ("punct = np.arange(2, 9, 3)", [2, 5, 8]),
        ("Punctured bits: 0-2, 8, 12-13", [0, 1, 2, 8, 12, 13]),
        ("decoder = scl\npunctured = 5", [5]),
        ("code:\n  punct:\n    indices:\n      - 0\n      - 8", [0, 8]),
        ("punct = ...\n  [0 8]\n%{\npunct = [1]\n%}", [0, 8]),
        ('int main() { int punct[2] = {0, 8}; printf("%d", punct[0]); }', [0, 8]),
        ("# one_based = False, converted from 1-based\nP = {0, 8}.", [0, 8]),
        ("punct =\n\n  1\u00d70 empty double row vector", []),
        ("punct: list[int] = [0, 8]", [0, 8]),
        ("std::vector<int> punct{0, 8};", [0, 8]),
        (r"$\mathcal{P} = \{0, 8\}$.", [0, 8]),
        ("code = {'N': 16, 'punct': [0, 8]}", [0, 8]),
        ("function p = f()\nfor i = 1:9\nend\np = uint8([0; 8]);", [0, 8]),
        (">> p = 0:k\n\np =\n\n   0   8\n\n>> ", [0, 8]),
        (json.dumps({"punctured": "0:3"}), [0, 1, 2, 3]),
        (mat(code={"N": 16, "inner": {"punctured": [0, 8]}}), [0, 8]),
        *((text, []) for text in ("", "# none", "[]", "punct = None", "punctured\n", "punct =")),
    ],
)
def test_values(text, indices):
    assert pattern(text) == indices


@pytest.mark.parametrize(
    "text",
    [
        f"const int H[3][7] = {{{FLAT}}};",
        f"#define R 3\n#define C 7\nint H[R][C] = {{\n{FLAT[:30]}\n{FLAT[30:]}\n}};",
        f"int H[][7] = {{{FLAT}}};",
        f"rows = 3; cols = 7; data = [{FLAT}];",
        json.dumps({"rows": 3, "cols": 7, "data": HAMMING.ravel().tolist()}),
        f"H := Matrix(GF(2), 3, 7, [{FLAT}]);",
        f"sage: H = matrix(GF(2), {ROWS})",
        f"H := Z(2) * {ROWS};",
        f"int H[3 * 7] = {{{FLAT}}};",
        f"matrix(GF(2), 3, [{FLAT}])",
        "\\begin{tabular}{|*{7}c|}\\hline\n" + dense(HAMMING, " & ", "\\\\\n") + "\n\\end{tabular}",
        f"H := {ROWS} * One(GF(2));",
        "\\[ \\mathbf{H} = \\left[\\begin{array}{ccc|cccc}\n"
        + dense(HAMMING, " & ", " \\\\\n")
        + "\n\\end{array}\\right] \\]",
        str(dense(HAMMING, "").split()),
        mat(code={"n": 7, "H": HAMMING}),
        "".join(alist(HAMMING).splitlines(keepends=True)[:-3]),
        "".join(np.delete(alist(HAMMING).splitlines(keepends=True), [2, 3, 11, 12, 13])),
    ],
)
def test_matrices(text):
    assert ps.read_matrix(written(text)).tolist() == ROWS


@pytest.mark.parametrize("text", ["A = [7 11]\npunct = 5", "num_punct = 1\nP = [5]"])
def test_one_number_is_a_pattern_unless_it_may_be_a_count(text):
    with pytest.warns(UserWarning, match="is left out"):
        assert pattern(text) == [5]


def test_every_small_alist_is_read_under_its_suffix(tmp_path):
    for matrix in (np.ones((1, 10), int), np.eye(2, dtype=int), np.array([[1, 1]])):
        (tmp_path / "H.alist").write_text(alist(matrix))
        assert ps.read_matrix(tmp_path / "H.alist").tolist() == matrix.tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\npunct = 1:M;", "line 2: '1:M'"),
        ("punct = (1:4)-1", "'(1:4)-1'"),
        ("punct = [1 2] +1", "'[1 2]'"),
        ("punct = 7 +1", "'+1'"),
        ("punct = [1, 3..9]", "'[1, 3..9]'"),
        ("punct = [0, 4)", "'['"),
        ("punct = [5, 6, 7][0]", "'[5, 6, 7][0]'"),
        ("punct = 4:1", "'4:1'"),
        ("[1] 7 10 11", "'[1]'"),
        ("randperm(16, 4)", "'randperm(16, 4)'"),
        ("punctured: the first four", "'the first four'"),
        ("punct = [1 2];\npunct(2) = 5;", "line 2: '5' changes 'punct'"),
        ("punct = [1, 2]\npunct += [5]", "line 2: '[5]' changes 'punct'"),
        ("punct = [1, 2]\npunct.append(5)", "line 2: 'punct.append(5)' changes 'punct'"),
        ("punct = [1 2];\npunct(end) = [];", "line 2: '[]' changes 'punct'"),
        ("punct = [1 2];\npunct = punct';", "changes 'punct'"),
        ("punct = []\nfor i in range(4): punct.append(i)", "changes 'punct'"),
        ("punct := [1, 2];\nAdd(punct, 3);", "changes 'punct'"),
        ("punct = 8 // 2", "'//'"),
        ("punct = [0, 8 // 2,\n 5]", "'//'"),
        (">> x = 3\n>> punct = 1:M", "'1:M'"),
        ("The frozen bits are\n0 1 2", "is meant for frozen_set="),
        ("punct:\n  method: qup", "'qup'"),
        ("not_punctured = [1 2]", "is meant for positions="),
        ('{"short": {"idx": [1, 2]}}', "is meant for shortened="),
        ("N = 16\nK = 7", "no pattern, only 'N', 'K'"),
    ],
)
def test_what_is_unread_is_refused_with_its_place(text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        pattern(text)


@pytest.mark.parametrize(
    ("option", "text", "doubt"),
    [
        *(
            ("--info-set data", text, "says that it counts from 1; if so, pass --one-based")
            for text in (
                json.dumps({"zero_based": False, "info": INFO}),
                mat(index_base=1, info=INFO),
                f"# 1-based indices\n{INFO}",
                f"info (one-based): {INFO}",
            )
        ),
        ("--info-set data:A", f"one_based = true; A = {INFO}; B = [1]", "counts from 1"),
        ("--info-set data --one-based", f"zero_based = 1\n{[i + 1 for i in INFO]}", "from 0"),
        ("--info-set data", f"Polar code (16,9)\n{INFO}", "(16,9) code, but the set has 7"),
        ("--info-set data", f"int info[9] = {set(INFO)};", "declares 9 entries, but has 7"),
        ("--generator data", f"int M[3][8] = {ROWS};", "declares 3 by 8, but the matrix is 3 by 7"),
        ("--info-set data", f"% N = 32, K = 7\n{INFO}", "(32,7) code"),
        ("--info-set data", f"info = {INFO}\n  + [3]", "line 2: '+ [3]' is skipped"),
        (f"--info-set {','.join(map(str, INFO))} --puncture data", "nPunct = 4", "as one index"),
        ("--parity-check data", f"n = 7; k = 3; M = {ROWS}", "'k' is 3"),
        ("--parity-check data", f"int M[] = {{{FLAT}}};", "is read as one row"),
        ("--generator data", json.dumps({"type": "parity_check", "M": ROWS}), "--parity-check"),
        ("--dimension 2 --reliability data", "N = 8\n0 2 1 3", "'N' is 8, but it orders 4"),
        ("--generator data", f"A 4 x 7 matrix\n{dense(HAMMING)}", "declares 4 by 7"),
        ("--generator data", f"% a [7,4,3] code\n{ROWS}", "(7,4) code"),
        ("--generator data", f"# parity-check matrix\n{ROWS}", "meant for --parity-check"),
        ("--parity-check data", f"sage: C.generator_matrix()\n{ROWS}", "meant for --generator"),
    ],
)
def test_what_a_file_says_of_itself_is_checked(option, text, doubt):
    written(text)
    size = "--mother-length 16" * option.startswith("--info")
    assert doubt in run(f"code {option} {size}").stderr


def test_a_size_in_a_title_may_be_that_of_the_finished_code():
    written(f"Polar code (14,4), counted from 0\n{INFO}")
    assert run("code --info-set data --mother-length 16 --puncture 0:1 --crc 0b1011").stderr == ""


@pytest.mark.parametrize("format", ["json", "equations"])
def test_a_command_that_picks_from_our_own_file_is_told_of_the_rest(format):
    written(ps.format_code(ps.Code(16, INFO, punctured=[0, 8]), format))
    line = "code --info-set data:info_set --mother-length 16"
    assert "punctured' is left out" in run(line).stderr
    assert run(f"{line} --puncture data").stderr == ""
    assert ps.read_indices("data", 16, variable="info_set") == INFO


def test_a_file_keeps_its_name_and_the_names_of_its_members(tmp_path):
    (tmp_path / "seed=3.txt").write_text('{"mother_length": 8, "info_set": [3, 3]}')
    assert "seed=3.txt: info_set has index 3" in refusal("code --code seed=3.txt")


# Each language's way to write a named value, a list and a matrix.
LANGUAGES = {
    "MATLAB": ("{} = {};", "[{}]", " ", "[{}]", "{}", "; "),
    "Python": ("{} = {}", "np.array([{}])", ", ", "[{}]", "[{}]", ",\n  "),
    "C": ("static const int {}[] = {};", "{{{}}}", ", ", "{{{}}}", "{{{}}}", ",\n"),
    "GAP": ("{} := {};", "[ {} ]", ", ", "[{}]*Z(2)^0", "[{}]", ", "),
    "Sage": ("{} = {}", "[{}]", ",", "matrix(GF(2), [{}])", "[{}]", ", "),
    "LaTeX": ("${} = {}$", r"\{{{}\}}", ", ", r"\begin{{bmatrix}}{}\end{{bmatrix}}", "{}", r" \\ "),
    "keyed": ("{} {}", "{}", " ", "{}", "{}", "\n"),
    "colons": ("{}: {}", "{}", ", ", "{}", "{}", "\n"),
    "columns": ("{}:\n{}", "{}", "\n", None, None, None),
    "headings": ("{}:\n{}\n", "{}", "\t", "\n{}", "{}", "\n"),
}
EXPRESSIONS = ["1:M", "N-1", "N - 1", "2*k", "f(3)", "zeros(1,N)", "x[2]", "a+b", "2^n", "(N/2)"]
EXPRESSIONS += ["setdiff(1:N, A)", "range(M)", "[1 2]'", "[0]*4", "sum([1, 2])", "-k", "3!"]
NAMES = {
    "info_set": ["info", "info_set", "infoBits", "non_frozen"],
    "frozen_set": ["frozen", "is_frozen", "frozen_bits", "idx_frozen"],
    "punctured": ["punct", "punctured", "puncture_mask", "punct_idx_N16"],
    "shortened": ["short", "shortened", "shortening_pattern", "shortIdx"],
    "repeated": ["repeated", "repetition"],
    "reliability": ["reliability", "reliability_order"],
    "crc": ["crc", "crc_poly"],
    "conv": ["conv", "taps"],
}
READ = {
    **{
        kind: lambda path, kind=kind: ps.read_indices(path, 16, kind=kind)
        for kind in list(NAMES)[:5]
    },
    "reliability": ps.read_reliability,
    "matrix": lambda path: ps.read_matrix(path).tolist(),
}
VALUES = {
    "info_set": INFO,
    "frozen_set": [0, 1, 2, 3, 4, 5, 6, 8, 9],
    "punctured": [0, 4, 8, 12],
    "shortened": [14, 15],
    "repeated": [3],
    "reliability": [0, 1, 2, 4, 3, 5, 6, 7],
    "crc": [1, 0, 1, 1],
    "conv": [1, 0, 1, 1, 0, 1, 1],
    "matrix": ROWS,
}


def statement(language, name, value):
    named, of_list, between, of_matrix, of_row, between_rows = LANGUAGES[language]
    if isinstance(value, list) and isinstance(value[0], list):
        rows = (of_row.format((between.strip("\n") or " ").join(map(str, row))) for row in value)
        value = (of_matrix or "{}").format((between_rows or "\n").join(rows))
    elif isinstance(value, list):
        value = of_list.format(between.join(map(str, value)))
    else:
        named = named.replace("[]", "")
    return named.format(name, value)


def spoiled(value, expression):
    """Each way to put the expression in the place of the value, or of one of its entries."""
    yield expression
    for at, entry in enumerate(value if isinstance(value, list) else ()):
        for each in spoiled(entry, expression) if isinstance(entry, list) else [expression]:
            is_row = isinstance(entry, list) and isinstance(each, str)
            yield [*value[:at], [each] if is_row else each, *value[at + 1 :]]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("kind", READ)
def test_no_value_that_cannot_be_worked_out_passes_in_silence(rng, language, kind):
    if kind == "matrix" and language == "columns":
        language = "headings"
    for _ in range(40):
        name = rng.choice([*NAMES.get(kind, ["H"]), "values"])
        good = {"N": {"matrix": 7, "reliability": 8}.get(kind, 16), name: VALUES[kind]}
        if rng.random() < 0.5 or language in ("columns", "headings"):
            del good["N"]

        def text(values):
            return "\n".join(statement(language, *each) for each in values.items())

        assert outcome(READ[kind], written(text(good))) == (VALUES[kind], []), text(good)
        key = rng.choice(list(good))
        ways = list(spoiled(good[key], rng.choice(EXPRESSIONS)))
        bad = text(good | {key: rng.choice([ways[0], rng.choice(ways)])})
        assert outcome(READ[kind], written(bad))[1], bad


@pytest.mark.parametrize("container", [*LANGUAGES, "json", "mat"])
def test_no_option_takes_an_item_that_is_named_for_another(rng, container):
    for _ in range(25):
        kinds = rng.sample(list(NAMES), rng.randint(1, 3))
        values = {rng.choice(NAMES[kind]): VALUES[kind] for kind in kinds}
        if container in LANGUAGES:
            content = "\n".join(statement(container, *each) for each in values.items())
        else:
            content = json.dumps(values) if container == "json" else mat(**values)
        for kind, read in READ.items():
            if kind == "matrix" and "conv" in kinds:
                continue  # which may be a pre-transform
            expected = VALUES[kind] if kind in kinds else None
            assert outcome(read, written(content))[0] == expected, (kind, content)
