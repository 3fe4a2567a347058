"""`polarspectrum code`."""

import click

from ..._files.code_output import CODE_FORMATS, format_code, misnamed_code
from ..._files.writing import save
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, printed_if_lost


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
    default="-",
    help="Default: standard output. A matrix can be .alist, .csv, .mat or .npy.",
)
@click.option(
    "--format",
    type=click.Choice(CODE_FORMATS, case_sensitive=False),
    default="json",
    help="--code reads json (the default) and equations. A matrix has the option of its name.",
)
@code_options
def code(output: str, format: str, codes: CodeOptions) -> object:
    # `save` warns of the names of the others.
    target = Output(output, format, misnamed_code if format == "json" else lambda *_: None)
    built = codes.build()
    if format == "json" or target.path is None:
        target.write(format_code(built, format))
    else:
        with printed_if_lost(lambda: format_code(built, format)):
            save(built, target.path, format=format)
    if target.path:
        click.echo(f"Saved {target.path}: {built}", err=True)
    return built
