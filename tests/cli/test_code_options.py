"""The code options build the codes that the Python calls build."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io
from commands import refusal, run

import polarspectrum as ps

INFO = [7, 10, 11, 12, 13, 14, 15]
ORDER = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15]
BASE = ps.Code(16, INFO)
G = BASE.generator_matrix()
T = np.eye(16, dtype=int) + np.eye(16, k=2, dtype=int)
REVERSAL = [int(f"{index:04b}"[::-1], 2) for index in range(16)]


@pytest.fixture(autouse=True)
def files():
    mask = np.isin(np.arange(16), INFO)
    tables = {"info": INFO, "frozen": ~mask, "order": ORDER[::-1], "G": G, "T": T}
    tables["reversal"] = REVERSAL
    tables |= {"reversed": np.take(REVERSAL, INFO), "BTB": T[REVERSAL][:, REVERSAL]}
    for name, table in {**tables, "holes": np.arange(16) < 2}.items():
        np.savetxt(name, table, fmt="%d")
    scipy.io.savemat("both.mat", {"info": np.add(INFO, 1.0), "holes": [1.0, 2.0]})
    scipy.io.savemat("two.mat", {"A": INFO, "B": [1.0, 2.0]})
    ps.save(BASE, "base.json")


CODES = {
    "--length 80 --dimension 40 --conv 0o133": ps.polar_code(80, 40, conv="1011011"),
    "--length 80 --dimension 40 --conv 1,1,0,1": ps.polar_code(80, 40, conv="1101"),
    "--length 64 --dimension 20 --crc 0xE21": ps.polar_code(64, 20, crc="CRC11"),
    "--length 50 --dimension 20 --crc crc6 --shorten last --construction ga --design-ebn0-db 4": (
        ps.polar_code(50, 20, crc="CRC6", shorten="last", construction="ga", design_ebn0_db=4)
    ),
    "--length 50 --dimension 20 --puncture random --random-frozen --seed 3": (
        ps.polar_code(50, 20, puncture="random", random_frozen=True, seed=3)
    ),
    "--length 14 --dimension 5 --puncture holes": ps.polar_code(14, 5, puncture=[0, 1]),
    "--length 14 --dimension 5 --puncture 1,9 --one-based --bit-reversed": (
        ps.polar_code(14, 5, puncture=[0, 1])
    ),
    "--length 12 --dimension 5 --puncture 0,1 --shorten last": (
        ps.polar_code(12, 5, puncture=[0, 1], shorten="last")
    ),
    "--length 20 --mother-length 16 --dimension 5": ps.polar_code(20, 5, mother_length=16),
    "--nr UCI --length 160 --payload 84": ps.nr_code(84, 160, "uci"),
    "--bch --length 32 --dimension 16": ps.bch_code(32, 16),
    "--info-set info --mother-length 16": BASE,
    "--info-set info --length 16 --dimension 7": BASE,
    "--info-set reversed --mother-length 16 --bit-reversed": BASE,
    "--frozen-set frozen": BASE,
    "--info-set both.mat:info --puncture both.mat:holes --mother-length 16 --one-based": (
        ps.Code(16, INFO, punctured=[0, 1])
    ),
    "--frozen-set frozen --puncture first --length 14": ps.Code(16, INFO, punctured=[0, 1]),
    "--frozen-set frozen --dynamic-frozen 9=7,8=7 --repeated 3,3,5": (
        ps.Code(16, INFO, dynamic_frozen={9: [7], 8: [7]}, repeated=[3, 3, 5])
    ),
    "--reliability order --dimension 7": ps.polar_code(16, 7, construction=ORDER),
    "--reliability order --length 6 --dimension 3": ps.polar_code(6, 3, construction=ORDER),
    "--generator G": BASE,
    "--generator G --positions reversal": ps.Code.from_generator(G, positions=REVERSAL),
    "--generator G --positions reversal --bit-reversed": BASE,
    "--parity-check G": ps.Code.from_parity_check(G),
    "--pretransform T --info-set info": ps.Code(16, INFO, conv="101"),
    "--pretransform BTB --info-set reversed --bit-reversed": ps.Code(16, INFO, conv="101"),
    "--code base.json": BASE,
    "--code base.json --conv 101 --puncture 0": ps.Code(16, INFO, conv="101", punctured=[0]),
}


@pytest.mark.parametrize("options", CODES)
def test_options_build_the_code(options):
    assert run(f"code {options} --output out.json").stderr.startswith("Saved out.json")
    assert ps.load("out.json") == CODES[options]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "Give a code"),
        ("--length 16", "--dimension is missing"),
        ("--length 0 --dimension 0", "--length must be at least 1, not 0"),
        ("--length 16 --dimension 17", "dimension 17 cannot be above"),
        ("--length 16 --dimension 8 --conv 133", "for octal, write 0o133"),
        ("--length 16 --dimension 8 --conv 011", "g_0 = 1"),
        ("--length 16 --dimension 8 --crc 11", "could be a length or a polynomial"),
        ("--length 16 --dimension 8 --one-based", "no file is given"),
        ("--length 14 --dimension 8 --puncture frist", "not a pattern (bit-reversal,"),
        ("--length 14 --dimension 8 --puncture 0 --shorten 0", "both punctured and shortened"),
        ("--length 16 --dimension 8 --repeated 3", "--repeated needs one of"),
        ("--nr uci --length 160 --dimension 84 --conv 11", "--conv does not go with --nr"),
        ("--info-set info --frozen-set frozen", "does not go with"),
        ("--info-set info", "needs --mother-length"),
        ("--info-set 3,5,8 --mother-length 8", "pass --one-based"),
        ("--info-set=-1,5 --mother-length 8", "index -1 is outside 0 to 7"),
        ("--info-set 3,5,5 --mother-length 8", "index 5 appears 2 times"),
        ("--info-set 3,5 --mother-length 12", "--mother-length must be a power of two"),
        ("--info-set two.mat --mother-length 16", "pick one with FILE:NAME"),
        ("--frozen-set frozen --puncture first", "needs --length"),
        ("--generator G --dimension 8", "--dimension is 8, but the code has 7"),
        ("--generator G --positions 0,1,2", "has 3 positions, but the matrix has 16 columns"),
        ("--generator G --positions reversal --mother-length 8", "index 8 is outside 0 to 7"),
        ("--generator G --positions " + "3," * 15 + "3", "both at mother position 3"),
        ("--pretransform T --positions reversal", "does not go with --pretransform"),
        ("--code missing.json", "missing.json: No such file"),
        ("--code .", "Is a directory"),
        ("--code G", "options of their own"),
        ("--code base.json --w-end -1", "--w-end must be at least 0, not -1"),
        ("--code base.json --w-end 4 --complete", "exclude each other"),
        ("--code base.json --threads 0", "--threads must be at least 1"),
        ("--code base.json --time-limit soon", "not a time"),
        ("--code base.json --output no/such.csv", "there is no directory"),
        ("--code base.json --output base.json", "also given as --code"),
    ],
)
def test_bad_input(options, message):
    assert message in refusal(f"spectrum {options}")
    assert ps.load("base.json") == BASE


@pytest.mark.parametrize(
    ("text", "options", "positions"),
    [
        ("5, 2, 5, 0", "", [5, 2, 5, 0]),
        ("6\n3\n6\n1", "--one-based", [5, 2, 5, 0]),
        ("8 4\n5 2 5 0", "", [5, 2, 5, 0]),
        ("0\n5\n2\n5\n0", "", [5, 2, 5, 0]),
        ("column,position\n0,5\n1,2\n2,5\n3,0", "", [5, 2, 5, 0]),
        ("1 0 1 0", "", [1, 0, 1, 0]),
        ("5 2 5 0", "--bit-reversed --mother-length 16", [10, 4, 10, 0]),
        ("5 2 5 0", "--mother-length 16", [5, 2, 5, 0]),
        ("01101001", "", [1, 2, 4, 7]),
    ],
)
def test_positions_keep_their_order_and_repeats(text, options, positions):
    Path("sent").write_text(text)
    Path("twice").write_text("1 0 1 0\n0 1 0 1")
    done = run(f"code --generator twice --positions sent {options} --output out.json")
    assert done.stderr.startswith("Saved")
    assert ps.load("out.json") == ps.Code.from_generator(["1010", "0101"], positions=positions)


def test_positions_that_seem_to_count_from_one_get_a_warning():
    listed = ",".join(map(str, range(1, 17)))
    assert "pass --one-based" in run(f"code --generator G --positions {listed}").stderr


def test_a_repeating_matrix_still_takes_the_mother_length_of_its_width():
    np.savetxt("nr", ps.nr_code(12, 66, "uci").generator_matrix(), fmt="%d")
    for size in (64, 128):
        run(f"code --generator nr --mother-length {size}")
    assert "the code has 64" in refusal("code --generator nr --mother-length 256")


def test_warnings_name_the_flag_and_leave_the_output_clean():
    info = [int(f"{index:07b}"[::-1], 2) for index in ps.polar_code(128, 64).info_set]
    Path("set").write_text(str(info))
    done = run("code --info-set set --mother-length 128")
    assert done.stderr.startswith("Warning: set: ")
    assert done.stderr.endswith("pass --bit-reversed\n")
    assert done.stdout.startswith("{")
    assert "reduced the dimension" in run("code --generator G --shorten 15").stderr


def test_any_mixture_of_options_works_or_is_refused(rng):
    from click.testing import CliRunner

    from polarspectrum._cli import main

    values = ["0", "1", "-1", "7", "16", "14", "9" * 30, "", "0,1", "nan", "first", "5g", "random"]
    values += ["info", "frozen", "G", "T", "order", "base.json", "both.mat:info", "9=7", "0x7"]
    flags = sorted({word for line in CODES for word in line.split() if word.startswith("--")})
    statuses = set()
    for _ in range(400):
        words = rng.choice(list(CODES)).split()
        for _ in range(rng.randint(1, 2)):
            words += [rng.choice(flags), rng.choice(values)]
        done = CliRunner().invoke(main, ["code", *words], catch_exceptions=False)
        assert "NoneType" not in done.stderr, words
        statuses.add(done.exit_code)
    assert statuses == {0, 2}


@pytest.mark.parametrize("pattern", ["random", "first"])
@pytest.mark.parametrize("old", ["", "--conv 1011011"])
def test_new_taps_on_a_saved_shortened_code_keep_its_dimension(pattern, old, tmp_path):
    code, path = f"--length 100 --dimension 50 --shorten {pattern}", tmp_path / "code.json"
    run(f"code {code} {old} -o {path}")
    changed = run(f"spectrum --code {path} --conv 1101 --format json")
    assert (changed.stdout, changed.stderr) == (
        run(f"spectrum {code} --conv 1101 --format json").stdout,
        "",
    )
