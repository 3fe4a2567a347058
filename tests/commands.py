"""Running the command line, inside this process or as a process of its own."""

import json
import shlex
import sys

from click.testing import CliRunner

from polarspectrum._cli import COMMANDS, main

PROGRAM = [sys.executable, "-m", "polarspectrum"]
EVERY_COMMAND = {
    f"{name} {part}".strip(): command
    for name in COMMANDS
    for group in [main.get_command(None, name)]
    for part, command in getattr(group, "commands", {"": group}).items()
}


def run(line, status=0):
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", ""  # for Windows' paths
    done = CliRunner().invoke(main, list(words), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def refusal(line):
    """The message for bad input, which must leave standard output empty."""
    done = run(line, status=2)
    assert done.stdout == ""
    return done.stderr


def json_of(line):
    return json.loads(run(f"{line} --format json").stdout)


def counts_of(document):
    return {int(weight): int(count) for weight, count in document["counts"].items()}
