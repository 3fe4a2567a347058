"""One call from MATLAB: `request.json` in a folder of its own, and `reply.json` beside it."""

import io
import json
import os
import threading
from contextlib import nullcontext, redirect_stdout
from pathlib import Path
from typing import Any

import click

from ..._support.arguments import choice
from ..._support.atomic import write_atomically
from ..._support.messages import Argument, Message, message_of, worded
from ..._version import __version__
from ..options.output import printed_if_lost
from ..reporting import BAD_INPUT, INTERRUPTED, Caller, print_warning
from .options import is_one_based, options_for
from .results import struct_of
from .values import decoded, encoded
from .wording import MatlabWording

# Users may copy the folder of functions, so later releases must answer this version too.
VERSION = 1
SILENT_SECONDS = 5

_IDENTIFIERS = {BAD_INPUT: "badInput", INTERRUPTED: "interrupted"}


def answer(folder: Path) -> None:
    request = json.loads((folder / "request.json").read_bytes().decode(errors="surrogateescape"))
    context = click.get_current_context().find_root()
    words = request["command"].replace("_", "-").split(" ", 1)
    program: Any = context.command
    command = program.get_command(context, words[0])
    if request["version"] != VERSION or command is None or words[0] == "matlab":
        raise ValueError(
            f"these MATLAB functions are of a later release than {__version__}: upgrade "
            "polarspectrum, or add the folder that `polarspectrum matlab` prints"
        )
    # MATLAB gets the warnings when the call ends, so those of a long call are printed before too.
    warnings: dict[str, None] = {}
    ended = threading.Event()
    threading.Thread(target=_print_early, args=(warnings, ended), daemon=True).start()
    reply: dict[str, Any] = {"result": {}, "error": "", "identifier": ""}
    table = io.TextIOWrapper(printed := io.BytesIO(), "utf-8", write_through=True)
    try:
        os.chdir(request["folder"])  # the shell of Windows does not start on a network share
        if isinstance(command, click.Group):
            parts = command.commands
            command = parts[choice("the part to search", words[-1], tuple(parts))]
        given = {key: decoded(value) for key, value in request["options"].items()}
        values = defaults = options_for(command, given)
        for word in reversed(words):
            defaults = {word: defaults}
        caller = Caller(MatlabWording(command, is_one_based(given)), warnings.setdefault)
        with nullcontext() if "format" in values else redirect_stdout(table):
            result = program.main(words, standalone_mode=False, default_map=defaults, obj=caller)
        reply["result"] = struct_of(result, values.get("labels"), caller.warn)
    except (click.ClickException, ValueError) as error:
        reply["error"] = worded(_refusal(error), MatlabWording(command))
        status = getattr(error, "exit_code", BAD_INPUT)
        reply["identifier"] = "polarspectrum:" + _IDENTIFIERS.get(status, "failed")
    finally:
        ended.set()
        if not reply["result"]:
            click.echo(printed.getvalue(), nl=False)  # the work so far, which would else be lost
    reply["warnings"] = tuple(warnings)
    with printed_if_lost(lambda: printed.getvalue().decode()):
        write_atomically(folder / "reply.json", json.dumps(encoded(reply)).encode("ascii"))


def _print_early(warnings: dict[str, None], ended: threading.Event) -> None:
    printed = 0
    while not ended.wait(SILENT_SECONDS):
        for warning in list(warnings)[printed:]:
            print_warning(warning)
            printed += 1


def _refusal(error: Exception) -> str:
    if isinstance(error, click.BadParameter) and error.param:
        option = Argument(str(error.param.name))
        if isinstance(error, click.MissingParameter):
            return Message(option, " is missing.")
        return Message("Invalid value for ", option, ": ", error.message)
    return error.message if isinstance(error, click.ClickException) else message_of(error)
