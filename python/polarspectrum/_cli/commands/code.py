"""`polarspectrum code`."""

from pathlib import Path

import click

from ..._files.code_output import (
    CODE_FORMATS,
    code_bytes,
    format_code,
    misnamed_code,
    unreadable_matrix,
)
from ..._support.atomic import write_atomically
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, printed_if_lost
from ..reporting import warn


class _CodeOutput(Output):
    def misnamed(self, path: Path) -> str | None:
        return misnamed_code(path, self.format)


@command(
    "code --length 100 --dimension 50 --conv 0o133 --output pac.json",
    "code --info-set 3,5,6,7 --mother-length 8",
    "code --code best.json --format equations",
    "code --code best.json --format parity-check --output H.alist",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Default: standard output. A matrix can be .alist, .csv, .mat or .npy.",
)
@click.option(
    "--format",
    type=click.Choice(CODE_FORMATS, case_sensitive=False),
    default="json",
    help="--code reads json (the default) and equations. A matrix has the option of its name.",
)
@code_options
def code(output: str | None, format: str, codes: CodeOptions) -> None:
    """Build a code and save it as JSON for --code FILE, or write it for other tools."""
    target = _CodeOutput(output, format)
    built = codes.build()
    if format == "json":
        target.write_saved(format_code(built, format))
    elif target.path is None:
        target.write(format_code(built, format))
    else:
        data = code_bytes(built, format, target.suffix)
        with printed_if_lost(lambda: format_code(built, format)):
            write_atomically(target.path, data)
        if unreadable := unreadable_matrix(built, format, target.suffix, len(data)):
            warn(unreadable)
    if target.path:
        click.echo(f"Saved {target.path}: {built}", err=True)
