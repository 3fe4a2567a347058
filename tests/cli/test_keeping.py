"""Work is kept when a save fails."""

import errno
import json
import os
import shutil
from pathlib import Path

import pytest
from commands import run

SMALL = "--length 16 --dimension 8"
SIMULATE = f"simulate {SMALL} --ebn0-db 1"


@pytest.fixture
def full_disk(monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", refuse)


@pytest.mark.usefixtures("full_disk")
@pytest.mark.parametrize(
    ("line", "saving"),
    [
        *((f"{name} {SMALL}", "-o x") for name in ("spectrum", "bound", "compare", "code")),
        *((f"codewords {SMALL} {how}", "-o x") for how in ("", "--by-row", "--ensemble")),
        (f"code {SMALL} --format generator", "-o x.mat"),
        (SIMULATE, "-o x"),
        (SIMULATE, "--plot x.png"),
        ("table1", "-o x"),
    ],
)
def test_what_cannot_be_saved_is_printed(line, saving):
    done = run(f"{line} {saving}", status=1)
    assert "No space left" in done.stderr
    assert sorted(done.stdout.splitlines()) == sorted(run(line).stdout.splitlines())
    assert not list(Path().iterdir())


@pytest.mark.usefixtures("full_disk")
def test_a_picture_that_cannot_be_saved_leaves_its_counts():
    done = run(f"plot {SMALL} --w-end 8 -o x.svg", status=1)
    assert done.stdout == run(f"compare {SMALL} --w-end 8").stdout


@pytest.mark.linux
def test_words_go_on_to_standard_output_if_their_file_fails_midway():
    line = "codewords --length 256 --dimension 14 --complete"  # in two batches
    assert run(f"{line} -o /dev/full", status=1).stdout == run(line).stdout


@pytest.mark.usefixtures("full_disk")
def test_more_words_than_are_kept_are_not_printed_with_a_gap():
    assert run("codewords --length 1024 --dimension 17 --complete -o x", status=1).stdout == ""


def test_a_folder_that_vanishes_during_the_run(monkeypatch):
    Path("gone").mkdir()
    monkeypatch.setattr(os, "fsync", lambda _: shutil.rmtree("gone"))
    done = run(f"spectrum {SMALL} -o gone/x.json", status=2)
    assert json.loads(done.stdout)["d_min"] == 4


def test_a_checkpoint_on_a_full_disk_leaves_the_figures_so_far(request, timing):
    timing(
        save_seconds=0,
        saving_share=1e9,
        before_slice=lambda _: request.getfixturevalue("full_disk"),
    )
    line = f"{SIMULATE} --errors inf --time-limit 1h --checkpoint run --format json"
    done = run(line, status=1)
    assert json.loads(done.stdout)["stopped_early"]
    assert "No space left" in done.stderr
