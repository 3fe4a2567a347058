"""What `search` and `design` do with a ranking: print it, and save its codes."""

from collections.abc import Callable

import click

from ..._design.ranking import Ranking
from ..._design.ranking_table import ranking_table
from ..._files.code_output import format_code
from ..._files.ranking_format import ranking_document
from ..._files.suffixes import broken_promise
from ..._files.writing import write_loadable
from ..._support.atomic import real_path
from ..._support.messages import Argument
from ..groups import option
from ..reporting import UsageError, warn
from .output import Output, check_writable, printed_if_lost
from .run import Run

RANK = "{rank}"
SAVE = option(str, "FILE", f"Save the best code. With {RANK} in the name, all that are shown.")


def deliver(find: Callable[[], Ranking], run: Run, output: Output) -> object:
    """`find` is called once the files are known to be writable."""
    if (name := run.given.get("save")) is not None:
        first = check_writable(name.replace(RANK, "1"))
        if output.path and real_path(first) == real_path(output.path):
            raise UsageError(Argument("save"), " and ", Argument("output"), f" both name {first}.")
        warn(broken_promise(name, ".json", "; `polarspectrum code` writes its matrices"))
    ranking = find()
    try:
        # Nearly every design has the caveat of detection, and every format shows it.
        warn(*(text for kind, text in ranking.caveats.items() if kind != "detection"))
        return output.write_table(ranking_table(ranking, output.format), ranking_document(ranking))
    finally:  # a closed pipe must not cost the codes
        if name is not None:
            _save(ranking, name)


def _save(ranking: Ranking, name: str) -> None:
    """After a failure the codes that are left are printed, each as its file would have it."""
    left = dict(enumerate((each.code for each in ranking[: None if RANK in name else 1]), 1))

    def unsaved() -> str:
        warn(f"saving failed at rank {min(left)}, so what was left to save is printed as JSON")
        return "".join(format_code(code, "json") for code in left.values())

    for rank in list(left):
        with printed_if_lost(unsaved):
            path = check_writable(name.replace(RANK, str(rank)))
            write_loadable(path, format_code(left[rank], "json").encode())
        click.echo(f"Saved {path}: {left.pop(rank)}", err=True)
