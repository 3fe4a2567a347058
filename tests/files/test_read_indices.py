"""Index lists and masks: as people save them, and where they are ambiguous."""

import io
import json
import warnings

import numpy as np
import pytest
from commands import run
from reference import load_cases

import polarspectrum as ps
from polarspectrum._codes.recipes.pretransform import subcode_options
from polarspectrum._files.partial_order import set_violations

INFO = [7, 10, 11, 12, 13, 14, 15]
FROZEN = [index for index in range(16) if index not in INFO]
MASK = [int(index in INFO) for index in range(16)]


def joined(separator, form="{}", numbers=INFO):
    return separator.join(map(form.format, numbers))


def saved_text(array, **options):
    stream = io.StringIO()
    np.savetxt(stream, array, **options)
    return stream.getvalue()


def reverse(index, width):
    return sum((index >> bit & 1) << (width - 1 - bit) for bit in range(width))


@pytest.fixture
def read(tmp_path):
    def read(content, size=16, **options):
        path = tmp_path / "set.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ps.read_indices(path, size, **options)

    return read


COLUMN = joined("\n") + "\n"
SPELLINGS = [
    *(joined(separator) for separator in (" ", ",", ", ", ";", "; ", "\t", "|", "\r\n", "\r")),
    *(joined("\n", form) for form in ("{}.0", "{:.7e}", "{:02}", '"{}"', "'{}'", "+{}", " {} ,")),
    joined("\n", "{},00"),
    joined(";", "{},0"),
    joined("\n", "{:.7e}").replace(".", ","),
    joined("\u00a0"),
    joined(" ").translate({ord("0") + digit: 0xFF10 + digit for digit in range(10)}),
    str(INFO),
    str(tuple(INFO)),
    str(set(INFO)),
    str(np.array(INFO)),
    str(np.array(INFO, float)),
    str(np.array([INFO]).T),
    repr(np.array(INFO, np.int32)),
    repr(list(np.array(INFO))),
    saved_text(INFO, header="information set"),
    f"info_set = {INFO};  % from MATLAB",
    "N = 16\nK = 7\ninfo = [7 10 11 ...\n12 13 14 15];",
    f"const int info[7] = {{{joined(', ')}}}; /* in C */",
    f"info: {joined(' ')}",
    f"info,{joined(',')}",
    f'{{"N": 16, "info": {INFO}}}',
    "ans =\n\n  Columns 1 through 4\n\n  7  10  11  12\n\n  Columns 5 through 7\n\n  13  14  15\n",
    "index\n" + COLUMN,
    f"```text\n{COLUMN}```\n",
    f'// from a script\n{{"info": {INFO}}}',
    joined("\r\r\n"),
    "sep=;\nPolar code (16,7)\nN=16 K=7\n5G sequence\n-----\n" + COLUMN,
    "# 16 7\n% 3\n// 4\n\n" + COLUMN + "\n\n# 5",
    "16 7\n" + COLUMN,
    "16\n7\n" + joined(" "),
    "2024-05-01 12:30\nBits for N=16, K=7, SNR=2.5 dB:\n" + COLUMN,
    f"info set (7 bits): {joined(' ')}",
    "16\n" + joined(" "),
    ",0\n" + "".join(f"{row},{index}\n" for row, index in enumerate(INFO)),
    joined(" ", numbers=INFO[::-1]),
    joined(" ", numbers=MASK),
    joined("", numbers=MASK),
    joined("\n", numbers=MASK),
    "0\n" + joined("\n", numbers=MASK),
    "16 7\n" + joined(" ", numbers=MASK),
    "".join(f"{index};{bit}\n" for index, bit in enumerate(MASK)),
    str(np.array(MASK, bool)),
    saved_text(MASK),
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_give_the_same_set(read, text):
    assert read(text, kind="info_set") == INFO


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert read(f"# données\r\n{COLUMN}".encode(encoding)) == INFO


def test_thousands_separators(read):
    assert read('999\n"1,007"\n"1,023"\n', 1024, kind="punctured") == [999, 1007, 1023]
    with pytest.raises(ValueError, match="thousands"):
        read("999\n1 023\n", 1024)


def test_conventions(read):
    written = [reverse(index, 4) + 1 for index in INFO]
    assert read(str(written), one_based=True, bit_reversed=True) == INFO
    assert read(str(MASK), None, one_based=True) == INFO
    assert read(str([MASK[reverse(i, 4)] for i in range(16)]), None, bit_reversed=True) == INFO
    assert read("1 1 0 1", 8, kind="repeated") == [0, 1, 1, 1]
    assert read("0 1", 8, kind="punctured") == [0, 1]
    assert read("[]", kind="shortened") == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str([index + 1 for index in INFO]), "index 16 .* one_based=True"),
        (joined("\n", numbers=[index + 1 for index in INFO[::-1]]), "one_based=True.* header"),
        ("7 11 17", "index 17 is outside 0 to 15"),
        ("7 -1", "index -1"),
        ("7 11 11", "index 11 appears 2 times"),
        ("7\n11.5", "line 2: '11.5' is not a whole number"),
        ("1O\n11\n12", "line 1: '1O' is not a number"),
        ("7 l1 13 14\n15", "line 1: 'l1' is not a number"),
        ("nan\n11\n12", "'nan' is not a number"),
        ("7\n#N/A\n12", "line 2: '#N/A'"),
        ("7 1\u00b2", "is not a number"),
        ("info 7,11,13,14,15", "put a colon after the name"),
        ("0,NaN\n1,0\n2,1\n3,1", "'NaN' is not a number"),
        ("i,kind\n0,frozen\n1,frozen\n2,info\n", "'kind' holds no numbers, and the other"),
        ("i,bit\n0,\n1,\n2,\n", "'bit' holds no numbers"),
        ("# name: a\n# type: double_range\n0 5 1", "ranges"),
        ("11-7", "'11-7' is not a number"),
        ("7 1e999", "too large"),
        ("[7, 11, 13", "cut short"),
        ("[0 1 2 ... 13 14 15]", "left out"),
        ("info = [7 11]\nfrozen = [0 1]", r"several variables \('info', 'frozen'\)"),
        ("info,frozen\n7,0\n11,2\n13,1\n", "table of 2 columns"),
        (joined(" ", numbers=MASK[1:]), "mask has 15 entries"),
        ('{"info": [7, 11], "frozen": [0]}', "several variables .* variable=NAME"),
        ("# name: a\n# type: matrix\n7 11\n# name: b\n# type: matrix\n1 2", "Octave"),
        ("", "no numbers"),
        ("title only", "no numbers"),
        (b"PK\x03\x04", "zip archive"),
        (b"\x80\x04K\x01.", "pickle"),
        (b"7 11 13 14 15\0", "binary"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, text, message):
    with pytest.raises(ValueError, match=f"set.txt: .*{message}"):
        read(text)


def test_other_refusals(read):
    with pytest.raises(ValueError, match="leave out one_based=True"):
        read("0 1 2", one_based=True)
    with pytest.raises(ValueError, match="bit_reversed=True needs a mother_length"):
        read("7 11", None, bit_reversed=True)
    with pytest.raises(ValueError, match="a list or a mask"):
        read("0 1", 2)
    for kind in ("info_set", "frozen_set"):
        with pytest.raises(ValueError, match=r"set\.txt: its mask has 15 entries.*power of two"):
            read(joined(",", numbers=MASK[1:]), None, kind=kind)
    with pytest.raises(ValueError, match="kind must be"):
        read("7", kind="mask")
    with pytest.raises(TypeError, match="path must be"):
        ps.read_indices(0)


def test_wrong_conventions_get_the_hint(read):
    info = list(ps.polar_code(128, 64).info_set)
    frozen = sorted(set(range(128)) - set(info))
    for numbers, kind, hint in (
        ([reverse(index, 7) for index in info], "info_set", "reversed: pass bit_reversed=True$"),
        ([reverse(index, 7) for index in frozen], None, "reversed: pass bit_reversed=True$"),
        ([index + 1 for index in frozen], "frozen_set", "pass one_based=True$"),
        ([reverse(i, 7) + 1 for i in frozen], "frozen_set", "one_based=True and pass bit_rev"),
        (frozen, "info_set", "as a frozen set"),
        (info, "frozen_set", "as an information set"),
        ([1, 2, 3], "punctured", "one_based=True"),
    ):
        with pytest.warns(UserWarning, match=hint):
            assert read(str(numbers), 128, kind=kind) == sorted(numbers)
    with pytest.warns(UserWarning, match="leave out bit_reversed=True"):
        read(str(info), 128, bit_reversed=True)


def test_a_first_number_that_may_be_a_header(read):
    assert read("3\n5\n6\n7\n", 8) == [3, 5, 6, 7]
    assert read("0\n1\n2\n4\n8\n3\n") == [0, 1, 2, 3, 4, 8]
    assert read("0\n" + joined("\n", numbers=FROZEN)) == FROZEN
    with pytest.warns(UserWarning, match="'0', is read as an index"):
        assert read("0\n" + COLUMN) == [0, *INFO]
    with pytest.warns(UserWarning, match="'4', is read as an index"):
        assert read("4\n7\n6\n5\n3\n", 8) == [3, 4, 5, 6, 7]
    with pytest.warns(UserWarning, match="'2', is skipped as a header"):
        assert read("2\n14 15") == [14, 15]


def test_a_count_above_a_sorted_column(read):
    info = list(ps.polar_code(128, 64).info_set)
    with pytest.warns(UserWarning, match="'64', is skipped as a header"):
        assert read(joined("\n", numbers=[64, *info]), 128) == info


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("index;note\n" + joined("\n", '{};"checked; twice"'), "column 'note' holds no numbers"),
        (joined(",").replace("11,", "11,,"), "line 1 has an empty cell"),
        ("3 weakest\n" + COLUMN, "line 1: '3 weakest' is skipped as a title"),
    ],
)
def test_what_is_left_out_gets_a_warning(read, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert read(text) == INFO


@pytest.mark.parametrize("suite", ["paper_table1", "paper_table2", "workloads"])
def test_real_sets_get_no_warning(read, suite):
    for case in load_cases(suite):
        if code := case.get("code"):
            text = joined("\n", numbers=code["info_set"])
            assert read(text, code["mother_length"], kind="info_set") == sorted(code["info_set"])


def test_sets_for_patterns_and_subcodes_are_not_called_reversed(read, rng):
    for _ in range(60):
        size = rng.choice([16, 32, 64, 128, 256])
        length = rng.randint(size // 2 + 1, size)
        pattern = {rng.choice(["puncture", "puncture", "shorten"]): "bit-reversal"}
        code = ps.polar_code(length, rng.randint(4, length - 4), construction="ga", **pattern)
        for info in (code.info_set, sorted(rng.sample(code.info_set, code.dimension - 2))):
            assert read(str(list(info)), size, kind="info_set") == list(info)


def test_no_bch_subcode_is_called_reversed_beside_its_sums(tmp_path):
    for length, dimension in ((32, 21), (64, 36), (128, 64), (256, 231)):
        code = ps.bch_code(length, dimension)
        (tmp_path / "code").write_text(json.dumps(subcode_options(code._structure.form)))
        parts = f"--info-set {tmp_path}/code --dynamic-frozen {tmp_path}/code --length {length}"
        assert run(f"code {parts} -o {tmp_path}/out").stderr.startswith("Saved")
        assert ps.load(tmp_path / "out") == code


@pytest.mark.parametrize("construction", ["5g", "rm", "pw", "ga", "bhattacharyya"])
def test_reversed_sets_of_every_construction_get_the_hint(read, construction):
    info = ps.polar_code(512, 200, construction=construction).info_set
    with pytest.warns(UserWarning, match="pass bit_reversed=True"):
        read(str([reverse(index, 9) for index in info]), 512, kind="info_set")


def test_any_set_in_any_layout_is_read_as_written(read, rng):
    for _ in range(200):
        size = rng.choice([4, 8, 16, 128])
        numbers = rng.sample(range(size), rng.randint(1, min(size, 12)))
        if rng.random() < 0.5:
            numbers.sort()
        text = joined(rng.choice(["\n", " ", ", ", ",", ";", "\t"]), numbers=numbers)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            assert read(text, size) == sorted(numbers), text


def test_violations_against_their_definition(rng):
    def steps_up(index):
        bits = f"{index:05b}"
        for old, new in (("0", "1"), ("01", "10")):
            for at in range(5):
                if bits.startswith(old, at):
                    yield int(bits[:at] + new + bits[at + len(old) :], 2)

    for _ in range(50):
        info = set(rng.sample(range(32), rng.randint(0, 32)))
        expected = sum(above not in info for index in info for above in steps_up(index))
        assert set_violations(info, 32, frozen=False) == expected
        assert set_violations(set(range(32)) - info, 32, frozen=True) == expected


@pytest.mark.parametrize(("length", "dimension"), [(32, 8), (64, 32), (128, 80)])
def test_a_reversed_5g_set_gets_the_hint_though_it_has_flaws_itself(read, length, dimension):
    info = list(ps.polar_code(length, dimension).info_set)
    assert read(str(info), length, kind="info_set") == info
    with pytest.warns(UserWarning, match="pass bit_reversed=True"):
        read(str([reverse(i, length.bit_length() - 1) for i in info]), length, kind="info_set")


@pytest.mark.parametrize(("text", "size"), [("10,11", 4), ("1 10 11 100", 8)])
def test_indices_of_zeros_and_ones_are_not_joined_into_a_mask(read, text, size):
    with pytest.raises(ValueError, match="index 10 is outside"):
        read(text, size)


def test_a_set_from_zero_that_is_said_to_count_from_one_gets_a_warning(tmp_path):
    (tmp_path / "set").write_text(" ".join(map(str, ps.polar_code(64, 32).info_set)))
    with pytest.warns(UserWarning, match="counted from 0: leave out one_based=True"):
        ps.read_indices(tmp_path / "set", 64, kind="info_set", one_based=True)
