"""`polarspectrum code`."""

import click

from ..._files.code_output import CODE_FORMATS, format_code
from ..._support.messages import Argument
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output
from ..reporting import UsageError


@command(
    "code --length 100 --dimension 50 --conv 0o133 --output pac.json",
    "code --info-set 3,5,6,7 --mother-length 8",
    "code --code best.json --format equations",
)
@click.option("-o", "--output", metavar="FILE", help="Default: standard output.")
@click.option(
    "--format",
    type=click.Choice(CODE_FORMATS, case_sensitive=False),
    default="json",
    help="--code reads json (the default) and equations, and --generator the matrix.",
)
@code_options
def code(output: str | None, format: str, codes: CodeOptions) -> None:
    """Build a code and save it as JSON for --code FILE, or write it for other tools."""
    target = Output(output)
    suffix = target.path.suffix.lower() if target.path else ""
    if format != "json" and suffix in (".json", ".npy", ".mat"):
        raise UsageError(
            Argument("format"), f" {format} is plain text, so {output} would be misnamed."
        )
    built = codes.build()
    text = format_code(built, format)
    if (format, suffix) == ("generator", ".csv"):
        text = text.replace(" ", ",")
    (target.write_saved if format == "json" else target.write)(text)
    if target.path:
        click.echo(f"Saved {target.path}: {built}", err=True)
