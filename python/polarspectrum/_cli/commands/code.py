"""`polarspectrum code`."""

import click

from ..._files.own_formats import code_document, json_text
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output


@command(
    "code --length 100 --dimension 50 --conv 0o133 --output pac.json",
    "code --info-set 3,5,6,7 --mother-length 8",
)
@click.option("-o", "--output", metavar="FILE", help="Default: standard output.")
@code_options
def code(output: str | None, codes: CodeOptions) -> None:
    """Build a code and save it as JSON, for --code FILE."""
    target = Output(output)
    built = codes.build()
    target.write_saved(json_text(code_document(built)))
    if target.path:
        click.echo(f"Saved {target.path}: {built}", err=True)
