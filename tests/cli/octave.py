"""Running the functions of matlab/ under Octave."""

import json
import os
import subprocess
from pathlib import Path

from click.testing import CliRunner
from commands import run

from polarspectrum._cli import main

FOLDER = Path(run("matlab").stdout.strip())
OPTIONS = ["--norc", "--quiet", "--no-history"]
PRELUDE = """
warning('off', 'backtrace');
set(0, 'DefaultFigureVisible', 'off');
function show(value), disp(jsonencode(value)); fflush(stdout); end
function attempt(name, options)
  lastwarn('');
  try
    r = feval(['polarspectrum.' name], options{:});
    [r.warning, r.identifier] = lastwarn();
    show(r);
  catch caught
    show(struct('error', caught.message, 'identifier', caught.identifier));
  end
end
function count(varargin), attempt('spectrum', varargin); end
"""
# Stands in for the program: it names the request, and waits until this process has answered it.
RELAY = '#!/bin/sh\nprintf "request %s\\n" "$POLARSPECTRUM_REQUEST"\nread line < "$ANSWERED"\n'


def quoted(text):
    return "'" + str(text).replace("'", "''") + "'"


def counts_in(result):
    assert not result.get("error"), result
    assert not result.get("warning"), result
    return dict(zip(result["weights"], result["counts"], strict=True))


class Octave:
    """Runs statements, and gives what they show. No polarspectrum is on its path."""

    def __init__(self, executable, folder):
        self.executable = executable
        self.relay, self.answered = folder / "relay", folder / "answered"
        self.scratch = folder / "temporary 'files'; $(touch ran) [1]"
        self.scratch.mkdir()

    def __call__(self, statements):
        """Requests are answered in this process, which saves a start of Python for each."""
        self.relay.write_text(RELAY)
        self.relay.chmod(0o700)
        os.mkfifo(self.answered)
        variables = {"POLARSPECTRUM_PROGRAM": str(self.relay), "ANSWERED": str(self.answered)}
        return self.with_the_program(statements, **variables)

    def with_the_program(self, statements, folder=FOLDER, **variables):
        Path("script.m").write_text(f"addpath({quoted(folder)});{PRELUDE}{statements}", "utf-8")
        variables = {**os.environ, "PATH": os.defpath, "TMPDIR": str(self.scratch), **variables}
        with subprocess.Popen(
            [self.executable, *OPTIONS, "script.m"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            env=variables,
        ) as process:
            lines = [each for line in process.stdout for each in self.served(line.rstrip("\n"))]
        assert process.returncode == 0
        assert not list(self.scratch.iterdir())
        assert not Path("ran").exists()
        return [json.loads(line) if line.startswith(("{", "[")) else line for line in lines]

    def served(self, line):
        """The line itself, or for a request what the program prints."""
        if not line.startswith("request "):
            return [line]
        try:
            words = ["matlab", "--request", line.removeprefix("request ")]
            return CliRunner().invoke(main, words, catch_exceptions=False).stdout.splitlines()
        finally:
            self.answered.write_text("\n")
