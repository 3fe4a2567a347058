"""What `search` and `design` do with a ranking: print it, and save its codes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from ..._design.ranking import Ranking, ranking_table
from ..._files.code_output import format_code
from ..._files.ranking_format import ranking_document
from ..._files.saving import write_loadable
from ..._files.suffixes import broken_promise
from ..._support.atomic import real_path
from ..._support.messages import Argument
from ..groups import Decorator, option_group
from ..reporting import UsageError, warn
from .output import Output, check_writable, printed_if_lost

RANK = "{rank}"


def ranking_options(keep: int, tries: object, **own: dict[str, Any]) -> Decorator:
    """Adds `own` and the shared options, of which the argument `settings` gets those given."""
    return option_group(
        "settings",
        lambda **values: {name: value for name, value in values.items() if value is not None},
        "Options",
        **own,
        keep={"type": int, "metavar": "COUNT", "help": f"Candidates to show. Default: {keep}."},
        tries={"type": int, "metavar": "COUNT", "help": f"Candidates to judge. Default: {tries}."},
        save={
            "metavar": "FILE",
            "help": f"Save the best code. With {RANK} in the name, save all that are shown.",
        },
    )


def deliver(find: Callable[..., Ranking], settings: dict[str, Any], output: Output) -> Ranking:
    """`find` takes the settings, once the files are known to be writable."""
    name = settings.pop("save", None)
    if name is not None:
        first = check_writable(name.replace(RANK, "1"))
        if output.path and real_path(first) == real_path(output.path):
            raise UsageError(Argument("save"), " and ", Argument("output"), f" both name {first}.")
        if misnamed := broken_promise(name, ".json", "; `polarspectrum code` writes its matrices"):
            warn(misnamed)
    ranking = find(**settings)
    try:
        for kind, caveat in ranking.caveats.items():
            if kind != "detection":  # which nearly every design has, and every format shows
                warn(caveat)
        table = ranking_table(ranking, output.format)
        output.write_table(table, ranking_document(ranking))
    finally:  # a closed pipe must not cost the codes
        if name is not None:
            _save(ranking, name)
    if ranking.interrupted:
        raise KeyboardInterrupt
    return ranking


def _save(ranking: Ranking, name: str) -> None:
    """After a failure the codes that are left are printed, each as its file would have it."""
    codes = [each.code for each in (ranking if RANK in name else ranking[:1])]

    def unsaved(first: int) -> str:
        warn(f"saving failed at rank {first}, so what was left to save is printed as JSON")
        return "".join(format_code(code, "json") for code in codes[first - 1 :])

    for rank, code in enumerate(codes, 1):
        with printed_if_lost(partial(unsaved, rank)):
            path = check_writable(name.replace(RANK, str(rank)))
            write_loadable(path, format_code(code, "json").encode())
        click.echo(f"Saved {path}: {code}", err=True)
