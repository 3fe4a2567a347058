"""Work is kept when a save fails, and when a signal ends the run."""

import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from commands import run
from long_runs import PATIENCE

import polarspectrum as ps
from polarspectrum._cli.commands import codewords
from polarspectrum._cli.options import output

SMALL = "--length 16 --dimension 8"
SIMULATE = f"simulate {SMALL} --ebn0-db 1"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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


def test_words_go_on_to_standard_output_if_their_file_fails_midway(monkeypatch):
    def write_two(_, chunks):
        next(chunks), next(chunks)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(codewords, "BITS_PER_BATCH", 64)
    monkeypatch.setattr(output, "write_atomically", write_two)
    line = f"codewords {SMALL} --complete"
    assert sorted(run(f"{line} -o x", status=1).stdout.split()) == sorted(run(line).stdout.split())
    monkeypatch.setattr(output, "_MOST_KEPT_BYTES", 100)
    assert run(f"{line} -o x", status=1).stdout == ""  # rather than a list with a gap


def test_a_folder_that_vanishes_during_the_run(monkeypatch):
    Path("gone").mkdir()
    check = output.check_writable
    monkeypatch.setattr(
        output, "check_writable", lambda name: (check(name), Path("gone").rmdir())[0]
    )
    done = run(f"spectrum {SMALL} -o gone/x.json", status=2)
    assert json.loads(done.stdout)["d_min"] == 4


def terminated(line, module, function, calls):
    """Runs a command that gets SIGTERM once `function` has returned so many times."""
    script = f"""
import itertools, signal, {module} as module
from polarspectrum._cli import main
calls, function = itertools.count(1), module.{function}
def signalling(*arguments, **options):
    result = function(*arguments, **options)
    if next(calls) == {calls}:
        signal.raise_signal(signal.SIGTERM)
    return result
module.{function} = signalling
main()
"""
    done = subprocess.run(
        [sys.executable, "-c", script, *line.split()],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 128 + signal.SIGTERM, done.stderr
    assert done.stderr.endswith("Interrupted.\n")


@pytest.mark.parametrize("more", ["", "--checkpoint run"])
def test_sigterm_writes_the_figures_of_a_simulation(more):
    line = f"{SIMULATE} --errors inf --time-limit 1h -o rates.json {more}"
    terminated(line, "polarspectrum._rates.outlook", "Outlook.check", 3)
    assert ps.load("rates.json").frames[0] > 0
    assert Path("run").exists() == bool(more)


def test_sigterm_saves_the_best_design():
    line = "design --length 32 --dimension 16 --ebn0-db 2 --time-limit 1h --save best.json"
    terminated(line, "polarspectrum._design.search.population", "Population.admit", 1)
    assert ps.load("best.json").dimension == 16
