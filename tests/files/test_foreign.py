"""Other tools' code files, and JSON objects of `Code`'s arguments."""

import json

import pytest
from commands import counts_of, json_of, refusal, run
from reference import load_cases

import polarspectrum as ps

PC_SIM = {8: 792, 12: 18816}
REAL_FILES = [
    ("--reliability aff3ct/N32_awgn_s0.700.pc --length 32 --dimension 16", {4: 8, 8: 700}),
    ("--reliability aff3ct/N128_awgn_s0.750.pc --dimension 64", {8: 304, 12: 768, 16: 161528}),
    ("--reliability aff3ct/N1024_awgn_s0.750.pc --length 1024 --dimension 512", {16: 26816}),
    ("--reliability aff3ct/N_1024.pc --length 1024 --dimension 512", {16: 36032}),
    ("--reliability sionna/polar_5G.csv --length 1024 --dimension 512", {16: 36032}),
    ("--code py-polar-codes/pc_sim.json", PC_SIM),
    ("--parity-check matrices/POLAR_N64_K32.txt", PC_SIM),
    ("--parity-check matrices/POLAR_N64_K48.txt", {4: 432, 6: 2304, 8: 171000}),
    ("--parity-check matrices/POLAR_N128_K64.txt", {8: 48, 16: 68856}),
    ("--parity-check matrices/POLAR_N128_K86.txt", {8: 15920, 12: 2417408}),
    ("--parity-check matrices/POLAR_N128_K96.txt", {4: 96, 8: 122608}),
    ("--parity-check matrices/LDPC_N49_K24.alist", {8: 147, 12: 7448, 14: 36540}),
]
SUBCODE = "1 0\n1 1\n2 3 4\n1 2\n1 7\n3 3 4 6\n"
SIMULATION = {"N": 6, "n": 3, "K": 3, "frozen": [0, 4, 2, 3, 7], "punct_type": "shorten"}


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        (tmp_path / "code").write_text(content if isinstance(content, str) else json.dumps(content))
        return ps.load(tmp_path / "code", **options)

    return load


@pytest.fixture
def in_formats(shared, monkeypatch):
    monkeypatch.chdir(shared / "formats")


@pytest.mark.usefixtures("in_formats")
@pytest.mark.parametrize(("options", "counts"), REAL_FILES, ids=[row[0] for row in REAL_FILES])
def test_real_files_give_their_counts(options, counts):
    done = run(f"spectrum {options} --w-end {max(counts)} --format json")
    assert counts_of(json.loads(done.stdout)) == {0: 1, **counts}
    assert done.stderr == ""


@pytest.mark.usefixtures("in_formats")
def test_real_files_agree():
    for order in ("aff3ct/N_1024.pc", "sionna/polar_5G.csv"):
        assert ps.polar_code(80, 40, construction=ps.read_reliability(order)) == ps.polar_code(
            80, 40
        )
    checks = ps.read_matrix("matrices/POLAR_N64_K32.txt", bit_reversed=True)
    assert ps.Code.from_parity_check(checks) == ps.load("py-polar-codes/pc_sim.json")
    assert ps.read_matrix("matrices/CCSDS_N128_K64.alist").shape == (64, 128)
    assert json_of("spectrum --parity-check matrices/POLAR_N64_K32.txt")["d_min"] == 8


@pytest.mark.usefixtures("in_formats")
@pytest.mark.parametrize("name", ["plain_polar", "subcode"])
def test_other_kernels_are_refused(name):
    message = refusal(f"spectrum --code trifonov/1024_512_Trofimiuk32_342_{name}.mpec")
    assert "'Trofimiuk32_342' is not Arikan's" in message


@pytest.mark.parametrize("head", ["6 2 0 3 1 1\nA a A\n7\n0\n", "3 2 0 6 1 1\n7 0\n"])
def test_both_of_trifonovs_grammars(load, head):
    # u_4 = u_3 makes u_6 = u_3 + u_4 zero.
    expected = ps.Code(8, [3, 5], dynamic_frozen={4: [3]}, shortened=[7], punctured=[0])
    assert load(head + SUBCODE) == load(" ".join((head + SUBCODE).split())) == expected


def test_py_polar_codes_is_bit_reversed(load):
    shortened = {**SIMULATION, "punct_set": [3, 7], "source_set": [3, 7]}
    assert load(shortened) == ps.Code(8, [3, 4, 5], shortened=[6, 7])
    punctured = {
        **SIMULATION,
        "frozen": [0, 4, 2, 1, 6],
        "punct_type": "punct",
        "punct_set": [0, 4],
    }
    assert load(punctured) == ps.Code(8, [5, 6, 7], punctured=[0, 1])
    with pytest.warns(UserWarning, match="punct_set and source_set differ"):
        load({**shortened, "source_set": [6, 7]})
    with pytest.warns(UserWarning, match="one_based=True does not apply"):
        load(shortened, one_based=True)


def test_arguments_in_each_convention(load):
    code = ps.Code(8, [3, 5, 6, 7], dynamic_frozen={4: [3]}, conv="11", punctured=[1])
    given = {"mother_length": 8, "info_set": [3, 5, 6, 7], "conv": [1, 1], "crc": None}
    plain = {**given, "dynamic_frozen": {"4": [3]}, "punctured": [1], "shortened": []}
    matlab = {**given, "info_set": [4.0, 6, 7, 8], "dynamic_frozen": {"x5": 4}, "punctured": 2}
    reverse = {**given, "dynamic_frozen": {"1": [6]}, "punctured": [4]}
    assert load(plain) == load({"name": "a case", "code": plain}) == code
    assert load("// by hand\n" + json.dumps(plain)) == code
    assert load(matlab, one_based=True) == load(reverse, bit_reversed=True) == code
    assert load({**matlab, "info_set": "0x17"}, one_based=True) == code
    with pytest.raises(ValueError, match="apply only to"):
        load({"generator": ["111"], "punctured": [1]}, one_based=True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("3 5 6 7", "options of their own"),
        ([3, 5, 6, 7], "it holds a list"),
        ('{"mother_length": 8,\n"info_set": [7],}', "line 2, column .* not valid JSON"),
        ('{"info_set": [7], "info_set": [6]}', "'info_set' appears twice"),
        ({"mother_length": 8, "info_set": [7], "punctures": [0]}, "no 'punctures'"),
        ({"mother_length": 8, "info_set": [8]}, "info_set: index 8 .* one_based=True"),
        ({**SIMULATION, "K": 4}, "it freezes 5 indices"),
        (SIMULATION, "punct_set has 0 positions"),
        ("3 2 0 8 0 0\n" + SUBCODE[:-8], "before the length of constraint 6 of 6"),
        ("3 2 0 8 0 0\n" + SUBCODE + "1 5", "goes on after"),
        ("3 2 0 8 0 0\n" + SUBCODE.replace("2 3 4", "2 4 3"), "line 4: .* must ascend"),
        ("3 2 0 8 0 0\n" + SUBCODE.replace("1 2", "1 1"), "index 1 is frozen twice"),
        ("3 2 0 7 0 0\n" + SUBCODE, "does not add up"),
    ],
)
def test_refusals(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content)


def test_a_subcode_is_not_doubted_for_its_information_set(tmp_path):
    case = next(case for case in load_cases("frontier") if case["name"] == "eBCH(128,64)")
    (path := tmp_path / "code.json").write_text(json.dumps(case["code"]))
    assert ps.load(path).dimension == 64
