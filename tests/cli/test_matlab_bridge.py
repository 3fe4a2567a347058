"""How the MATLAB functions find and start the program, and that their examples run."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from long_runs import PATIENCE, wait_until
from octave import FOLDER, OPTIONS, PRELUDE, counts_in, quoted
from reference import ROOT, SAVED

import polarspectrum as ps
from polarspectrum._cli import COMMANDS

SCRIPT = Path(sysconfig.get_path("scripts")) / "polarspectrum"
AWKWARD = "a b; 'c' \"d\" $(touch ran) `touch ran` %PATH% & [e]* é\\n"


def test_every_command_has_a_function():
    functions = {path.stem.replace("_", "-") for path in FOLDER.glob("+polarspectrum/*.m")}
    assert functions == {*COMMANDS} - {"matlab"}


def test_paths_and_labels_are_data(octave, tmp_path):
    (folder := tmp_path / AWKWARD).mkdir()
    (folder / "-G; touch ran.txt").write_text("1 1 0\n0 1 1\n")
    (folder / "polar'spectrum").symlink_to(SCRIPT)
    copy = shutil.copytree(FOLDER, tmp_path / "copy 'of'; it")
    [result] = octave.with_the_program(
        f"""cd({quoted(folder)});
        count('generator', '-G; touch ran.txt', 'label', ['--' {quoted(AWKWARD)} 10 '!'], ...
              'output', {quoted(folder / f"{AWKWARD}.json")});""",
        folder=copy,
        POLARSPECTRUM_PROGRAM=str(folder / "polar'spectrum"),
    )
    saved = json.loads((folder / f"{AWKWARD}.json").read_text())
    assert result["label"] == saved["label"] == f"--{AWKWARD}\n!"
    assert counts_in(result) == {0: 1, 2: 3}
    assert len(list(folder.iterdir())) == 3


@pytest.mark.posix
def test_the_program_does_not_get_the_standard_input(program, tmp_path):
    (reader := tmp_path / "reader").write_text("#!/bin/sh\ncat > swallowed\n")
    reader.chmod(0o700)
    script = f"addpath({quoted(FOLDER)}); try, polarspectrum.spectrum(); end; disp(fgetl(stdin));"
    done = subprocess.run(
        [program("octave-cli"), *OPTIONS, "--eval", script],
        input=b"the next line\n",
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"POLARSPECTRUM_PROGRAM": str(reader)},
    )
    assert (done.stdout, (tmp_path / "swallowed").read_text()) == (b"the next line\n", "")


@pytest.mark.posix
def test_ctrl_c_is_an_error_that_keeps_the_checkpoint(program, tmp_path):
    call = "count('length', 256, 'dimension', 128, 'conv', '0o133', 'complete', 1, ..."
    call += "\n'time_limit', 600, 'threads', 1, 'checkpoint', 'run');"
    (tmp_path / "script.m").write_text(f"addpath({quoted(FOLDER)});{PRELUDE}{call}")
    with subprocess.Popen(
        [program("octave-cli"), *OPTIONS, "script.m"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until((tmp_path / "run").exists)
        finally:
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        printed = process.communicate(timeout=PATIENCE)[0].decode()
    assert json.loads(printed.splitlines()[-1])["identifier"] == "polarspectrum:interrupted"
    assert (tmp_path / "run").exists()


def test_a_copied_folder_looks_on_the_path_and_says_if_nothing_is_there(octave, tmp_path):
    copy = shutil.copytree(FOLDER, tmp_path / "copy")
    missing, found, left = octave.with_the_program(
        f"""count('length', 8, 'dimension', 4);
        setenv('PATH', {quoted(SCRIPT.parent)});
        count('length', 8, 'dimension', 4);
        show({{getenv('POLARSPECTRUM_PROGRAM'), getenv('POLARSPECTRUM_REQUEST')}});""",
        folder=copy,
        PATH=str(tmp_path),
        POLARSPECTRUM_PROGRAM="",
    )
    assert missing["identifier"] == "polarspectrum:noAnswer"
    assert (counts_in(found), left) == ({0: 1, 4: 14}, ["", ""])


def test_the_functions_keep_to_matlabs_language(octave):
    files = "; ".join(quoted(path) for path in FOLDER.rglob("*.m"))
    statements = f"""files = {{{files}}};
        warning('error', 'Octave:language-extension');
        for k = 1:numel(files), __parse_file__(files{{k}}); end
        warning('off', 'Octave:language-extension');
        show({{k}});"""
    assert octave(statements) == [[len(list((ROOT / "matlab").rglob("*.m")))]]


@pytest.mark.usefixtures("quick_searches")
def test_the_examples_of_the_manual_and_of_the_help_texts(octave, program):
    program("gnuplot")
    page = (ROOT / "docs" / "matlab.md").read_text("utf-8")
    blocks = re.findall(r"(?ms)^```matlab\n(.*?)^```", page)
    helps = "".join(path.read_text("utf-8") for path in sorted(FOLDER.glob("*/*.m")))
    examples = re.findall(r"(?m)^ *%     (.*)", helps)
    lines = ["graphics_toolkit gnuplot", *blocks, "show({nr.fer, ours.fer});", *examples]
    said, (theirs, ours) = octave("\n".join(lines))
    found = ps.minimum_distance(ps.nr_code(43, 124, "uci"))
    assert said == f"d_min = {found.d_min}, with {found.counts[found.d_min]} words"
    assert ours[-1] < theirs[-1]
    assert len(examples) > 3


def shell_commands():
    """`system` may hand its line to cmd as it is, or in quotes as Python's shell=True does."""
    windows, posix = re.findall(
        r"system\('(.*)'\)", next(FOLDER.rglob("call.m")).read_text("utf-8")
    )
    if sys.platform == "win32":
        return [f"cmd /c {windows}", f'cmd /c "{windows}"']
    return [["/bin/sh", "-c", posix]]


@pytest.mark.parametrize("command", shell_commands())
def test_a_released_request_is_answered_through_this_systems_shell(command, tmp_path):
    """Users keep copies of the functions. This also runs where there is no Octave."""
    (spaced := tmp_path / "Program Files (x86)").mkdir()
    script = shutil.copy(shutil.which(str(SCRIPT)) or f"{SCRIPT}.exe", spaced)
    (folder := tmp_path / "a b; 'c' %PATH% & é").mkdir()
    shutil.copyfile(SAVED / "matlab" / "request_v1.json", folder / "request.json")
    variables = {"POLARSPECTRUM_PROGRAM": str(script), "POLARSPECTRUM_REQUEST": str(folder)}
    subprocess.run(command, check=True, env=os.environ | variables, capture_output=True)
    reply = json.loads((folder / "reply.json").read_text())["data"]
    assert reply["identifier"] == {"kind": "text", "size": [1, 0], "data": ""}
    counts = {"kind": "numbers", "size": [1, 4], "data": "1.0 7.0 7.0 1.0"}
    assert reply["result"]["data"]["counts"] == counts
