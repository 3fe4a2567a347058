"""The `design` command, and taking its code away."""

import csv
import errno
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from commands import PROGRAM, counts_of, json_of, refusal, run
from long_runs import PATIENCE

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

DESIGN = "design --length 24 --dimension 12 --list-size 4 --ebn0-db 0 --tries 3 --time-limit inf"


def test_the_command_gives_the_ranking_of_the_function(tmp_path):
    expected = ps.design(24, 12, list_size=4, ebn0_db=0, tries=3, seed=3, time_limit=None)
    done = run(f"{DESIGN} --seed 3 --save best.json")
    assert done.stdout == f"{expected}\n"
    assert done.stderr == f"Saved best.json: {expected[0].code}\n"
    assert ps.load("best.json") == expected[0].code
    arguments = json.loads((tmp_path / "best.json").read_text())["code"]
    assert ps.Code(**arguments) == expected[0].code


def test_json_is_a_saved_ranking_that_stands_for_its_best_code():
    run(f"{DESIGN} --keep 2 -o ranking.json")
    document, ranking = json.loads(Path("ranking.json").read_text()), ps.load("ranking.json")
    assert (document["list_size"], document["original"], document["tried"]) == (4, None, 3)
    assert document["normal_approximation"] == ps.normal_approximation(24, 12, 0)
    for member in [*document["candidates"], document["nr"]]:
        for name in ("spectrum", "error_rates"):
            Path(name).write_text(json.dumps(member[name]))
        assert ps.load("spectrum").code == ps.load("error_rates").code
    assert run("code --code ranking.json").stdout == ps.format_code(ranking[0].code, "json")
    assert counts_of(json_of("compare ranking.json")[0]) == ranking[0].spectrum.counts
    assert json_of("bound ranking.json")["label"] == "ranking"


def test_other_formats_have_the_whole_table():
    assert "approx & - & - & - & $" in run(f"{DESIGN} --format latex").stdout
    best, *_, approximation = csv.DictReader(run(f"{DESIGN} --format csv").stdout.splitlines())
    assert "dynamic frozen bits" in best["code"]
    assert (approximation["code"][-11:], approximation["ebn0_db"]) == ("not a bound", "0")


def test_the_searches_take_a_list_size():
    line = "search sums --length 32 --dimension 12 --tries 4 --list-size 2 --ebn0-db 0"
    expected = ps.search_sums(ps.polar_code(32, 12), tries=4, list_size=2, ebn0_db=0)
    assert run(line).stdout == f"{expected}\n"


def test_refusals_come_before_the_work():
    assert "cannot be above the length 8" in refusal("design --length 8 --dimension 9")
    assert "Missing option '--dimension'" in refusal("design --length 8")
    assert "--ebn0-db 0.0 and --target-fer 0.1" in refusal(f"{DESIGN} --target-fer 0.1")
    assert "no directory" in refusal(f"{DESIGN} --save nowhere/best.json")


@pytest.mark.slow
def test_ctrl_c_prints_and_saves_the_best_so_far():
    line = "design --length 200 --dimension 100 --time-limit 1h --progress --save best.json"
    with subprocess.Popen(
        [*PROGRAM, *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            shown = b""
            while b"FER about" not in shown:
                more = child.stderr.read1()
                assert more
                shown += more
            child.send_signal(signal.SIGINT)
            table = child.communicate(timeout=PATIENCE)[0].decode()
        finally:
            child.kill()
    assert (child.returncode, "stopped by Ctrl-C" in table) == (130, True)
    assert ps.load("best.json").dimension == 100


def printed_codes(text, tmp_path):
    codes = []
    for document in re.findall(r"^\{$.*?^\}$", text, re.MULTILINE | re.DOTALL):
        (tmp_path / "printed.json").write_text(document)
        codes.append(ps.load(tmp_path / "printed.json"))
    return codes


SEARCH = "search info-set --nr dci --length 60 --payload 12 --tries 6 --w-end 0"


@pytest.mark.parametrize("line", [f"{DESIGN} --tries 6", SEARCH], ids=["design", "search"])
def test_codes_that_cannot_be_saved_are_printed(line, tmp_path, monkeypatch):
    run(f"{line} --keep 3 --save whole{{rank}}.json")
    expected = [ps.load(f"whole{rank}.json") for rank in (1, 2, 3)]
    room = [None]

    def fsync(_):
        if not room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        room.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    done = run(f"{line} --keep 3 --save best{{rank}}.json", status=1)
    assert "saving failed at rank 2" in done.stderr
    assert os.strerror(errno.ENOSPC) in done.stderr
    kept = [ps.load("best1.json"), *printed_codes(done.stdout, tmp_path)]
    assert list(map(repr, kept)) == list(map(repr, expected))


@pytest.mark.linux
def test_the_code_outlives_a_full_disk_under_standard_output_too(tmp_path):
    with os.fdopen(os.open("/dev/full", os.O_WRONLY), "wb") as full:
        words = [*PROGRAM, *SEARCH.split(), "--save", "/dev/full"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    [code] = printed_codes(done.stderr, tmp_path)
    assert (done.returncode, code.crc) == (1, ps.nr_code(12, 60, "dci").crc)


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        (
            "search sums --length 16 --dimension 4 --crc CRC6 --tries 1",
            ["crc_given_up", "detection"],
        ),
        ("design --length 24 --dimension 2 --ebn0-db 0 --tries 1", ["distance"]),
    ],
)
def test_every_format_has_the_caveats(line, kinds):
    caveats = json_of(line)["caveats"]
    assert list(caveats) == kinds
    for format in ("table", "csv", "latex"):
        done = run(f"{line} --format {format}")
        assert all(text in done.stdout.replace(r"\_", "_") for text in caveats.values())
        assert done.stderr == f"Warning: {caveats[kinds[0]]}\n"
