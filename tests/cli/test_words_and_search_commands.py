"""The `codewords` and `search` commands."""

import csv
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from commands import run

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

HAMMING = "--info-set 3,5,6,7 --mother-length 8"
PAC = "--length 48 --dimension 20 --conv 1011"
CODE = ps.polar_code(48, 20, conv="1011")


def bits(array):
    return "".join(map(str, array.tolist()))


def test_words_are_lines_with_their_messages_if_asked(tmp_path):
    pairs = [(bits(word), bits(message)) for word, message in ps.codewords(CODE, 10, messages=True)]
    assert run(f"codewords {PAC} --w-end 10").stdout.splitlines() == [word for word, _ in pairs]
    with_messages = f"codewords {PAC} --w-end 10 --messages"
    assert run(with_messages).stdout.splitlines() == list(map(" ".join, pairs))
    assert run(f"{with_messages} --output words.csv").stdout == ""
    lines = (tmp_path / "words.csv").read_text().splitlines()
    assert lines == [",".join(word + message) for word, message in pairs]
    assert [path.name for path in tmp_path.iterdir()] == ["words.csv"]


def test_words_are_by_default_the_lightest():
    assert len(run(f"codewords {HAMMING}").stdout.split()) == 14
    assert len(run(f"codewords {HAMMING} --complete").stdout.split()) == 15
    assert run(f"codewords {HAMMING} --w-end 3").stdout == ""


def test_a_reader_that_leaves_ends_an_endless_stream_quietly():
    line = "codewords --length 128 --dimension 64 --complete"
    command = [sys.executable, "-m", "polarspectrum", *line.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert len(child.stdout.readline()) == 129
            child.stdout.close()
            child.wait(20)
            assert child.stderr.read() == b""
        finally:
            child.kill()


def test_counts_by_row():
    line = f"codewords {HAMMING} --complete --by-row"
    rows = [
        ",".join(row[:3]) for row in csv.reader(run(f"{line} --format csv").stdout.splitlines())
    ]
    assert rows == ["row,A_4,A_8", "3,8,0", "5,4,0", "6,2,0", "7,0,1"]
    assert json.loads(run(f"{line} --format json").stdout)["rows"]["3"] == {"4": "8"}


def test_counts_beside_the_ensemble():
    line = f"codewords {PAC} --w-end 10 --ensemble"
    means, counts = ps.ensemble_spectrum(CODE, 10), ps.spectrum(CODE, 10).counts
    document = json.loads(run(f"{line} --format json").stdout)
    assert {int(w): Fraction(mean) for w, mean in document["means"].items()} == means
    rows = [row[:3] for row in csv.reader(run(f"{line} --format csv").stdout.splitlines()[1:])]
    assert {int(w): int(count) for w, count, _ in rows if int(count)} == counts
    assert [float(mean) for *_, mean in rows] == pytest.approx(list(means.values()), rel=1e-5)


@pytest.mark.parametrize(
    ("line", "search", "keywords"),
    [
        (
            "conv --degree 9 --tries 30 --seed 5",
            ps.search_conv,
            {"degree": 9, "tries": 30, "seed": 5},
        ),
        ("crc --degree 5 --ebn0-db 3", ps.search_crc, {"degree": 5, "ebn0_db": 3}),
        ("pattern --tries 2e1 --sc-factor 3", ps.search_pattern, {"tries": 20, "sc_factor": 3}),
        (
            "info-set --tries 2e1 --sc-ebn0-db 2 --w-end 10",
            ps.search_info_set,
            {"tries": 20, "sc_ebn0_db": 2, "w_end": 10},
        ),
    ],
)
def test_searches_match_python_and_save_their_winners(line, search, keywords):
    ranking = search(CODE, keep=2, **keywords)
    line = f"search {line} {PAC} --keep 2"
    assert run(f"{line} --save best.json").stdout == f"{ranking}\n"
    assert ps.load("best.json") == ranking[0].code
    document = json.loads(run(f"{line} --format json --save {{rank}}.json").stdout)
    for rank, (each, member) in enumerate(zip(ranking, document["candidates"], strict=True), 1):
        assert ps.load(f"{rank}.json") == each.code
        assert member["spectrum"]["d_min"] == each.spectrum.d_min
        assert (member["bound"], member["sc_error_rate"]) == (each.bound, each.sc_error_rate)


@pytest.mark.parametrize("format", ["table", "csv", "latex"])
def test_every_format_says_that_the_time_ran_out(format, time_for_one_batch):
    done = run(f"search conv {PAC} --degree 40 --time-limit 1h --format {format}")
    assert "stopped by the time limit" in done.stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"codewords {HAMMING} --by-row --messages", "exclude each other"),
        (f"codewords {HAMMING} --format json", "plain lines or CSV"),
        (f"codewords {HAMMING} --w-end -1", "at least 0"),
        (f"search pattern {HAMMING}", "no pattern to search"),
        (f"search info-set {PAC} --sc-factor 0.01", "--sc-factor 0.01 cannot be met"),
        (f"search crc {PAC}", "--degree"),
        (f"search conv {PAC} --degree 40", "--tries or --time-limit"),
        (f"search conv {PAC} --degree 2 --save no/best.json", "no directory no"),
        (f"search conv {PAC} --degree 2 --save a.json --output a.json", "both name a.json"),
    ],
)
def test_bad_input(line, message):
    done = run(line, status=2)
    assert message in done.stderr
    assert done.stdout == ""


def test_a_hopeless_ensemble_advises_only_options_that_exist():
    line = "codewords --length 1024 --dimension 512 --complete --ensemble"
    message = run(line, 2).stderr
    assert "is in reach" in message
    assert "--time-limit SECONDS" in message
    assert "exact up to weight" in run(f"{line} --time-limit 0.05").stderr


def test_counts_are_mathematics_in_latex():
    assert (
        "& $A_{4}$ & $A_{8}$"
        in run(f"codewords {HAMMING} --complete --by-row --format latex").stdout
    )
    assert "& $A_{8} = 1$ &" in run(f"search conv {HAMMING} --degree 1 --format latex").stdout


def test_a_search_out_of_time_before_any_result_has_failed():
    line = "search conv --length 1024 --dimension 512 --degree 3 --w-end 200 --time-limit 0.1"
    assert "passed before the code itself" in run(line, 1).stderr
