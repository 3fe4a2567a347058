"""`polarspectrum search`."""

from collections.abc import Callable
from typing import Any

import click

from ..._design import searches
from ..._design.ranking import Ranking
from ..groups import Decorator, Function, command, examples
from ..options.code import CodeOptions, code_options
from ..options.output import Output, output_options
from ..options.ranking import deliver, ranking_options
from ..options.run import RunOptions, run_options
from ..options.values import WEIGHT

_SWAP_TRIES = f"{searches.DEFAULT_TRIES}, or {searches.DEFAULT_LIST_TRIES} with --list-size"
_SC_OPTIONS: dict[str, Any] = {
    "sc_factor": {
        "type": float,
        "metavar": "FACTOR",
        "help": "The most that the SC error rate may grow by. Default: 2 without --list-size.",
    },
    "sc_ebn0_db": {
        "type": float,
        "metavar": "DB",
        "help": "Where SC error rates are compared. Default: where the code has 1e-2.",
    },
}


def _degree(help: str, required: bool) -> dict[str, Any]:
    return {"degree": {"type": int, "metavar": "DEGREE", "required": required, "help": help}}


def _search_options(default_tries: object, own: dict[str, Any]) -> Decorator:
    settings = ranking_options(
        10,
        default_tries,
        **own,
        w_end={
            "type": WEIGHT,
            "metavar": "WEIGHT",
            "help": "Rank by the counts up to this weight. Default: the two lowest weights.",
        },
        ebn0_db={
            "type": float,
            "metavar": "DB",
            "help": "Rank at this Eb/N0: by the union bound, unless there is a --list-size.",
        },
        list_size={
            "type": int,
            "metavar": "L",
            "help": "Rank by the error rate of this list decoder, and simulate the best.",
        },
    )
    running = run_options("threads", "time_limit", "scheduler", "progress")

    def decorate(function: Function) -> Function:
        decorated: Function = settings(output_options(code_options(running(function))))
        return decorated

    return decorate


@click.group(
    epilog=examples(
        "search conv --length 128 --dimension 64 --construction rm --degree 10",
        "search info-set --length 160 --dimension 80 --conv 1011011 --save best.json",
    )
)
def search() -> None:
    """Search for a better code of the same length and dimension."""


@command("search conv --length 128 --dimension 64 --construction rm --degree 10", of=search)
@_search_options("all", _degree("The highest degree.", required=True))
def conv(**given: Any) -> None:
    """Rank the convolution polynomials up to a degree."""
    _run(searches.search_conv, **given)


@command("search crc --length 128 --dimension 64 --degree 8 --save best.json", of=search)
@_search_options("all", _degree("Default: that of the code's CRC.", required=False))
def crc(**given: Any) -> None:
    """Rank the CRC polynomials of a degree."""
    _run(searches.search_crc, **given)


@command("search pattern --length 80 --dimension 20 --conv 1011011 --save best.json", of=search)
@_search_options(_SWAP_TRIES, _SC_OPTIONS)
def pattern(**given: Any) -> None:
    """Improve which positions are punctured or shortened."""
    _run(searches.search_pattern, **given)


@command("search info-set --length 160 --dimension 80 --conv 1011011 --sc-factor 1.5", of=search)
@_search_options(_SWAP_TRIES, _SC_OPTIONS)
def info_set(**given: Any) -> None:
    """Improve the information set by swaps with frozen bits."""
    _run(searches.search_info_set, **given)


@command("search sums --length 128 --dimension 64 --save best.json", of=search)
@_search_options(searches.DEFAULT_SUM_TRIES, {})
def sums(**given: Any) -> None:
    """Solve for the dynamic frozen bits that remove the most light words."""
    _run(searches.search_sums, **given)


def _run(
    find: Callable[..., Ranking],
    settings: dict[str, Any],
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    def ranking(**given: Any) -> Ranking:
        code = codes.build()
        with run.keywords() as keywords:
            return find(code, seed=codes.given.get("seed", 0), **given, **keywords)

    deliver(ranking, settings, output)
