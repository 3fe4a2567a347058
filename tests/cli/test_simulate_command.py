import csv
import io

import pytest
from commands import json_of, refusal, run

import polarspectrum as ps

LINE = "simulate --nr uci --length 160 --payload 84"
CODE = ps.nr_code(84, 160, "uci")


def test_the_command_gives_the_figures_of_the_call():
    rates = ps.simulate(CODE, [1, 1.5, 2], list_size=4, errors=30, frames=200, seed=3)
    line = f"{LINE} --ebn0-db 1:0.5:2 --list-size 4 --errors 30 --frames 2e2 --seed 3"
    assert run(line).stdout == f"{rates}\n"
    assert r"\begin{tabular}" in run(f"{line} --format latex").stdout
    rows = csv.DictReader(io.StringIO(run(f"{line} --format csv").stdout))
    assert [int(row["frames"]) for row in rows] == rates.frames.tolist()
    run(f"{line} -o rates.json")
    assert ps.load("rates.json") == rates


def test_a_precision_and_esn0_are_those_of_the_call():
    rates = ps.simulate(ps.polar_code(8, 4), esn0_db=[-1, 9], precision=0.3)
    line = "simulate --length 8 --dimension 4 --esn0-db -1,9 --precision 0.3"
    assert rates.is_sampled.tolist() == [False, True]
    assert run(line).stdout == f"{rates}\n"
    run(f"{line} -o rates.json --plot rates.svg")
    assert ps.load("rates.json") == rates
    assert json_of(line)["esn0_db"] == [-1, 9]


def test_a_saved_simulation_names_its_code():
    run(f"{LINE} --ebn0-db 1 -o rates.json")
    again = json_of("simulate --code rates.json --ebn0-db 1 --errors inf --frames 50 --seed 1")
    assert (again["description"], again["frames"]) == (str(CODE), [50])


def test_the_plot(tmp_path):
    done = run("simulate --length 16 --dimension 8 --ebn0-db 1,3 --plot rates.svg")
    assert "95% intervals" in done.stdout
    assert "tangential sphere" in (tmp_path / "rates.svg").read_text(encoding="utf-8")


def test_a_time_limit_is_reported():
    done = run(f"{LINE} --ebn0-db 30 --time-limit 0.05")
    assert "unfinished at 30 dB" in done.stdout
    assert "unfinished at 30 dB" in done.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "give --ebn0-db or --esn0-db"),
        ("--ebn0-db 1 --esn0-db 1", "give --ebn0-db or --esn0-db, not both"),
        ("--ebn0-db 1 --errors 50 --precision 0.2", "give --errors or --precision, not both"),
        ("--ebn0-db 1 --errors 100 --precision 0.2", "give --errors or --precision, not both"),
        ("--ebn0-db 1 --precision 20", "--precision must be from 0.005 to 1, not 20"),
        ("--ebn0-db 1 --list-size 0", "--list-size must be at least 1, not 0"),
        ("--ebn0-db 1 --frames 1.5", "--frames must be an integer, not float 1.5"),
        ("--ebn0-db 1 --frames many", "'many' is not a whole number"),
        ("--ebn0-db 1 --errors 0", "--errors must be at least 1, not 0"),
        ("--ebn0-db 1 --errors inf", "never ends: give --frames COUNT or --time-limit SECONDS"),
        ("--ebn0-db 1 --plot a.jpg", "--plot a.jpg must end in"),
        ("--ebn0-db 1 --plot a.pdf -o a.pdf", "also given as --output"),
    ],
)
def test_refusals(options, words):
    assert words in refusal(f"{LINE} {options}")
