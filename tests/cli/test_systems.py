"""What differs between POSIX and Windows. `make test-windows` runs these under Wine."""

import io
import json
import ntpath
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from commands import PROGRAM, counts_of, json_of, refusal, run

import polarspectrum as ps
from polarspectrum._cli.options import values

SMALL = ["--length", "8", "--dimension", "4"]


def piped(line, data):
    words = [*PROGRAM, "spectrum", *line.split(), "--format", "json"]
    return counts_of(json.loads(subprocess.check_output(words, input=data)))


def test_text_from_standard_input():
    assert piped("--frozen-set -", b"11101000") == {0: 1, 4: 14}


def test_standard_input_is_read_as_bytes():
    stream = io.BytesIO()
    np.save(stream, np.array([13, 10, 26, 31], np.uint8))  # CR, LF and Ctrl-Z
    expected = ps.minimum_distance(ps.Code(32, [10, 13, 26, 31])).counts
    assert piped("--info-set - --mother-length 32", stream.getvalue()) == expected


def test_two_options_pick_from_one_pipe():
    line = "--info-set -:info --puncture -:gone --mother-length 8"
    assert piped(line, b"info = [3 5 6 7]\ngone = [0]\n") == {0: 1, 3: 7}


def test_output_does_not_replace_the_file_on_standard_input():
    Path("mask").write_text("00010111")
    with Path("mask").open() as stream:
        words = [*PROGRAM, "code", "--info-set", "-", "--output", "mask"]
        done = subprocess.run(words, stdin=stream, capture_output=True)
    assert (done.returncode, Path("mask").read_text()) == (2, "00010111")


@pytest.mark.parametrize("option", ["--puncture", "--info-set", "--generator", "--code"])
def test_an_error_gives_a_path_with_its_backslashes_as_typed(option):
    assert r"codes\mine.txt" in refusal(rf"spectrum {option} codes\mine.txt")


@pytest.mark.posix
def test_a_drive_is_no_file_with_a_part(monkeypatch):
    monkeypatch.setattr(os.path, "splitdrive", ntpath.splitdrive)
    for name in ("C", r"C:\codes\sets.mat"):
        Path(name).touch()
    for text, expected in {
        r"C:\codes\sets.mat": (r"C:\codes\sets.mat", None, None),
        r"C:\codes\sets.mat:info:2": (r"C:\codes\sets.mat", "info", 2),
        r"C:\missing.mat": (r"C:\missing.mat", None, None),
        "C:2": ("C:2", None, None),
        "-:info": (values.STANDARD_INPUT, "info", None),
    }.items():
        assert values.file_input(text, has_rows=True) == expected


def test_a_part_of_a_file_by_its_whole_path(tmp_path):
    Path("sets.txt").write_text("info = [3 5 6 7]\nother = [7]\n")
    found = json_of(f"spectrum --mother-length 8 --info-set '{tmp_path / 'sets.txt'}:info'")
    assert counts_of(found) == {0: 1, 4: 14}


def test_labels_reach_a_pipe_as_they_are():
    labels = ["%PATH% $PATH", "*", "~", "β 極"]
    ps.save(ps.polar_code(8, 4), "code")
    words = [word for label in labels for word in ("code", "--label", label)]
    printed = subprocess.check_output([*PROGRAM, "compare", *words, "--format", "csv"])
    assert printed.decode().split(",")[1:5] == labels


def test_output_to_the_null_device():
    assert run(f"spectrum {' '.join(SMALL)} --output {os.devnull}").output == ""


@pytest.mark.windows
def test_wildcards_are_expanded_in_files():
    for name in "ab":
        ps.save(ps.polar_code(8, 4), f"{name}.json")
    assert [each["label"] for each in json_of("compare *.json")] == ["a", "b"]


@pytest.mark.windows
def test_saving_waits_for_a_reader_but_not_for_ever(monkeypatch):
    old, new = ps.polar_code(8, 4), ps.polar_code(16, 8)
    ps.save(old, "code")
    with Path("code").open() as reader:
        monkeypatch.setattr(time, "sleep", lambda _: None)
        with pytest.raises(PermissionError, match="open in another program"):
            ps.save(new, "code")
        assert (ps.load("code"), list(Path().iterdir())) == (old, [Path("code")])
        monkeypatch.setattr(time, "sleep", lambda _: reader.close())
        ps.save(new, "code")
    assert ps.load("code") == new
