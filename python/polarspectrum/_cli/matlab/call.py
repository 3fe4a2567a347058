"""One call from MATLAB: `request.json` in a folder of its own, and `reply.json` beside it."""

import io
import json
import os
import sys
import threading
from contextlib import nullcontext, redirect_stdout
from pathlib import Path
from typing import Any, cast

import click

from ..._support.atomic import write_atomically
from ..._support.messages import Argument, Message, message_of, worded
from ..._version import __version__
from ..options.output import printed_if_lost
from ..reporting import BAD_INPUT, INTERRUPTED, reported_to
from .options import is_one_based, options_for
from .results import Struct, struct_of
from .values import decoded, encoded
from .wording import MatlabWording

# Users may copy the folder of functions, so later releases must answer this version too.
VERSION = 1
COMMANDS = ("spectrum", "simulate", "design")
SILENT_SECONDS = 5

_IDENTIFIERS = {BAD_INPUT: "badInput", INTERRUPTED: "interrupted"}


class _Messages:
    """MATLAB gets them when the call ends, so those of a long call are printed before that too."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.error = ""
        self.ended = threading.Event()
        threading.Thread(target=self._print_early, daemon=True).start()

    def add(self, kind: str, text: str) -> None:
        if kind != "Warning":
            self.error = text
        elif text not in self.warnings:
            self.warnings.append(text)

    def _print_early(self) -> None:
        printed = 0
        while not self.ended.wait(SILENT_SECONDS):
            for warning in self.warnings[printed:]:
                click.echo(f"Warning: {warning}", err=True)
                printed += 1


def answer(folder: Path) -> None:
    request = json.loads((folder / "request.json").read_bytes().decode(errors="surrogateescape"))
    if request["version"] != VERSION or request["command"] not in COMMANDS:
        raise ValueError(
            f"these MATLAB functions are of a later release than {__version__}: upgrade "
            "polarspectrum, or add the folder that `polarspectrum matlab` prints"
        )
    context = click.get_current_context().find_root()
    program = cast(click.Group, context.command)
    command = cast(click.Command, program.get_command(context, request["command"]))
    messages = _Messages()
    result: Struct = {}
    status: Any = 0
    table = io.StringIO()
    try:
        os.chdir(request["folder"])  # the shell of Windows does not start on a network share
        with reported_to(messages.add):
            result = _run(program, command, request["options"], table)
    except SystemExit as stop:
        status = stop.code
    except (click.UsageError, ValueError) as error:
        status = BAD_INPUT
        messages.error = worded(_refusal(error), MatlabWording(command))
    finally:
        messages.ended.set()
        if not result:
            sys.stdout.write(table.getvalue())  # the figures so far, which would else be lost
    reply = {
        "result": result,
        "warnings": tuple(messages.warnings),
        "error": messages.error,
        "identifier": "polarspectrum:" + _IDENTIFIERS.get(status, "failed") if status else "",
    }
    with printed_if_lost(table.getvalue):
        write_atomically(folder / "reply.json", json.dumps(encoded(reply)).encode("ascii"))


def _refusal(error: Exception) -> str:
    if isinstance(error, click.BadParameter) and error.param:
        option = Argument(str(error.param.name))
        if isinstance(error, click.MissingParameter):
            return Message(option, " is missing.")
        return Message("Invalid value for ", option, ": ", error.message)
    return error.message if isinstance(error, click.UsageError) else message_of(error)


def _run(
    program: click.Group, command: click.Command, options: dict[str, Any], table: io.StringIO
) -> Struct:
    given = {key: decoded(value) for key, value in options.items()}
    values = options_for(command, given)
    wording = MatlabWording(command, is_one_based(given))
    name = str(command.name)
    with nullcontext() if "format" in values else redirect_stdout(table):
        result = program.main(
            [name], standalone_mode=False, default_map={name: values}, obj=wording
        )
    return struct_of(result, values.get("labels"))
