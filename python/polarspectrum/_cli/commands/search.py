"""`polarspectrum search`."""

import math
from collections.abc import Callable
from typing import Any

import click

from ..._design import searches
from ..._design.ranking import Candidate, Ranking, ranking_table
from ..._files.own_formats import result_document
from ..._files.saving import save
from ..._support.atomic import real_path
from ..groups import Decorator, Function, command, examples, option_group
from ..options.code import CodeOptions, code_options
from ..options.output import Output, check_writable, output_options
from ..options.run import RunOptions, run_options
from ..options.values import WEIGHT
from ..reporting import warn

RANK = "{rank}"

_SC_OPTIONS: dict[str, Any] = {
    "sc_factor": {
        "type": float,
        "metavar": "FACTOR",
        "help": "The most that the estimated SC error rate may grow by. Default: 2.",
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
    settings = option_group(
        "settings",
        lambda **values: {name: value for name, value in values.items() if value is not None},
        "Options",
        **own,
        w_end={
            "type": WEIGHT,
            "metavar": "WEIGHT",
            "help": "Rank by the counts up to this weight. Default: the two lowest weights.",
        },
        ebn0_db={"type": float, "metavar": "DB", "help": "Rank by the union bound at this Eb/N0."},
        keep={"type": int, "metavar": "COUNT", "help": "Candidates to show. Default: 10."},
        tries={
            "type": int,
            "metavar": "COUNT",
            "help": f"Candidates to judge. Default: {default_tries}.",
        },
        save={
            "metavar": "FILE",
            "help": f"Save the best code. With {RANK} in the name, save all that are shown.",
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
@_search_options(searches.DEFAULT_TRIES, _SC_OPTIONS)
def pattern(**given: Any) -> None:
    """Improve which positions are punctured or shortened."""
    _run(searches.search_pattern, **given)


@command("search info-set --length 160 --dimension 80 --conv 1011011 --sc-factor 1.5", of=search)
@_search_options(searches.DEFAULT_TRIES, _SC_OPTIONS)
def info_set(**given: Any) -> None:
    """Improve the information set by swaps with frozen bits."""
    _run(searches.search_info_set, **given)


def _run(
    find: Callable[..., Ranking],
    settings: dict[str, Any],
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    name = settings.pop("save", None)
    if name is not None:
        first = check_writable(name.replace(RANK, "1"))
        if output.path and real_path(first) == real_path(output.path):
            raise click.UsageError(f"--save and --output both name {first}.")
    code = codes.build()
    with run.keywords() as keywords:
        ranking = find(code, seed=codes.given.get("seed", 0), **settings, **keywords)
    table = ranking_table(ranking)
    for caveat in table.caveats:
        warn(caveat)
    output.write_table(table, _document(ranking))
    if name is not None:
        for rank, candidate in enumerate(ranking if RANK in name else ranking[:1], 1):
            path = check_writable(name.replace(RANK, str(rank)))
            save(candidate.code, path)
            click.echo(f"Saved {path}: {candidate.code}", err=True)


def _document(ranking: Ranking) -> dict[str, Any]:
    def member(candidate: Candidate) -> dict[str, Any]:
        bound = candidate.bound
        return {
            "bound": bound if bound is None or math.isfinite(bound) else None,
            "sc_error_rate": candidate.sc_error_rate,
            "spectrum": result_document(candidate.spectrum),
        }

    return {
        "format": "polarspectrum-search",
        "version": 1,
        "tried": ranking.tried,
        "cut_by_time_limit": ranking.cut_by_time_limit,
        "ebn0_db": ranking.ebn0_db,
        "sc_ebn0_db": ranking.sc_ebn0_db,
        "original": member(ranking.original),
        "candidates": [member(candidate) for candidate in ranking],
    }
