"""One message, in the words of Python, of the command line and of MATLAB."""

import json
import pickle
from pathlib import Path

import click
import pytest
from commands import refusal, run

import polarspectrum as ps
from polarspectrum._cli.commands.design import design
from polarspectrum._cli.commands.spectrum import spectrum
from polarspectrum._cli.matlab.wording import MatlabWording
from polarspectrum._cli.wording import CommandWording
from polarspectrum._support.messages import (
    Argument,
    FromZero,
    Index,
    Message,
    Option,
    Without,
    worded,
)

SMALL = "--length 8 --dimension 4"


@pytest.mark.parametrize(
    ("piece", "python", "shell", "matlab"),
    [
        ("seed=3 --seed index 0", *["seed=3 --seed index 0"] * 3),
        (Argument("w_end"), "w_end", "--w-end", "'w_end'"),
        (Argument("punctured"), "punctured", "--puncture", "'puncture'"),
        (Argument("prefix"), "prefix", "prefix", "prefix"),
        (Option("crc"), "crc=", "--crc", "'crc'"),
        (Option("shortened", "'5g'"), "shortened='5g'", "--shorten 5g", "'shorten', '5g'"),
        (Option("one_based", True), "one_based=True", "--one-based", "'one_based', 1"),
        (Option("progress", False), "progress=False", "--no-progress", "'progress', 0"),
        (Option("variable", "NAME"), "variable=NAME", "FILE:NAME", "FILE:NAME"),
        (Option("row", "NUMBER"), "row=NUMBER", "FILE:ROW", "FILE:ROW"),
        (Option("degree", 3), "degree=3", "degree=3", "degree=3"),
        (Without("bch"), "leave out bch=True", "leave out --bch", "leave out 'bch'"),
        (
            Without("one_based"),
            "leave out one_based=True",
            "leave out --one-based",
            "pass 'one_based', 0",
        ),
        (Index(7), "7", "7", "8"),
        (FromZero("from 0"), "from 0", "from 0", ""),
    ],
)
def test_each_front_end_has_its_words(piece, python, shell, matlab):
    message = pickle.loads(pickle.dumps(Message(Message(piece))))
    assert message == python
    assert worded(message, CommandWording(click.Context(spectrum))) == shell
    assert worded(message, MatlabWording(spectrum)) == matlab


def test_an_option_of_another_command_is_no_flag():
    message = Message(Argument("w_end"), " ", Argument("list_size"))
    assert worded(message, CommandWording(click.Context(design))) == "w_end --list-size"


@pytest.mark.parametrize("name", ["seed=3.txt", "seed must go", "row=NUMBER", "one_based=True"])
@pytest.mark.parametrize("option", ["--generator", "--code", "--info-set"])
def test_a_bad_file_keeps_its_name(option, name):
    Path(name).write_text("7 7 x\n")
    assert refusal(f"spectrum {option} '{name}' --mother-length 8").startswith(f"Error: {name}: ")


@pytest.mark.parametrize("convention", ["", "--one-based"])
def test_an_index_is_shown_as_it_was_typed(convention):
    line = f"spectrum --info-set 7 --mother-length 8 --puncture 2 --shorten 2 {convention}"
    assert "position 2 cannot be both" in refusal(line)


def test_the_members_of_a_saved_code_are_no_options():
    document = json.loads(ps.format_code(ps.Code(8, [7]), "json"))
    document["code"]["info_set"] = [9]
    Path("bad.json").write_text(json.dumps(document))
    said = refusal("spectrum --code bad.json --one-based")
    assert said == "Error: bad.json: info_set has index 9, outside 0 to 7\n"


def test_a_caveat_in_a_table_names_a_flag_and_python_is_as_before_afterwards():
    for w_end in (4, 6):
        run(f"spectrum {SMALL} --w-end {w_end} -o {w_end}.json")
    assert ": --w-end makes them alike" in run("bound 4.json 6.json --format csv").stdout
    assert worded(Message(Argument("w_end"))) == "w_end"
