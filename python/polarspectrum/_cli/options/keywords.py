"""One option for each keyword of the Python calls, so that all commands take it alike."""

import inspect

import click

from ..._counts.segments import METHODS
from ..groups import Function, Settings, option, switch
from .values import BYTES, COUNT, PERMUTATIONS, POINTS, SECONDS, SUBCODE

_RUNNING = {
    "method": option(
        click.Choice([*METHODS, "list"], case_sensitive=False),
        None,
        "tree, sets, sparse, the quickest (auto), or for counts only list.",
    ),
    "threads": option(int, "COUNT", "Default: all cores."),
    "time_limit": option(SECONDS, None, "Stop after 90, 15m or 2h, with what is finished."),
    "checkpoint": option(
        click.Path(dir_okay=False), None, "Save the run in this file, and continue from it."
    ),
    "executor": option(
        str, "ADDRESS", "Run on the workers of this Dask scheduler.", flags=["--scheduler"]
    ),
    "memory_limit": option(BYTES, None, "For the tables of sets, or the list: 500M or 4G."),
    "progress": switch("Default: a bar in a terminal only.", flags=["--progress/--no-progress"]),
}
ONE_ESN0 = option(float, "DB", "Or at this Es/N0, for each sent bit.")  # for a design or a search
KEYWORDS = {
    "length": option(int, "E", "The number of bits sent."),
    "dimension": option(
        int, "K", "The number of data bits, without the CRC.", flags=["--dimension", "--payload"]
    ),
    "seed": option(int, "SEED", "For everything random."),
    "w_end": option(int, "WEIGHT", "The largest weight. Default: d_min."),
    "outside": option(
        SUBCODE, "FILE", "Only the words not in this subcode: a code file or a generator matrix."
    ),
    "symmetry": option(
        PERMUTATIONS, None, "false uses none. Or more permutations of the sent bits, one a row."
    ),
    "ebn0_db": option(POINTS, None, "2,3,4 or START:STEP:STOP."),
    "esn0_db": option(POINTS, None, "Or Es/N0, for each sent bit."),
    "precision": option(float, "SHARE", "Or go on until each 95% interval is within, say, 0.2."),
    "precision_db": option(float, "DB", "How far the 95% interval may reach to either side."),
    "list_size": option(int, "L", "The decoder's list size; 1 is SC decoding."),
    "crc_paths": option(
        int, "M", "Test only the M best final paths against the CRC. Default: all."
    ),
    "errors": option(COUNT, None, "Frame errors that end a point."),
    "frames": option(COUNT, None, "Frames that end it, such as 1e8. Default: inf."),
    "target_fer": option(float, "FER", "Or the frame error rate at which it is. Default: 1e-4."),
    "keep": option(COUNT, None, "Candidates to show."),
    "tries": option(COUNT, None, "Candidates to judge."),
    "degree": option(int, "DEGREE", "The highest degree."),
    "sc_factor": option(
        float, "FACTOR", "How much the SC error rate may grow. Default: 2 without --list-size."
    ),
    "sc_ebn0_db": option(
        float, "DB", "Where SC error rates are compared. Default: where the code has 1e-2."
    ),
    "sc_esn0_db": option(float, "DB", "Or that as Es/N0, for each sent bit."),
    **{name: settings | {"heading": "Running"} for name, settings in _RUNNING.items()},
}


def keyword_options(call: Function, *left_out: str, **own: Settings | str) -> dict[str, Settings]:
    """The options for the parameters of `call`, whose defaults they show.

    `own` has other options, or another help for the usual one. The code options give a code and
    with it the seed.
    """
    parameters = inspect.signature(call).parameters
    skipped = {*left_out, *(("code", "seed") if "code" in parameters else ())}
    options = {}
    for name in (name for name in {**parameters, **own} if name not in skipped):
        given = own.get(name) or KEYWORDS[name]
        options[name] = KEYWORDS[name] | {"help": given} if isinstance(given, str) else dict(given)
        default = parameters[name].default if name in parameters else None
        if default is inspect.Parameter.empty:
            options[name]["required"] = True
        elif default is not None:
            options[name]["help"] += f" Default: {default}."
    return options
