"""`polarspectrum matlab`."""

from pathlib import Path

import click

from ..groups import command

FOLDER = Path(__file__).parents[2] / "matlab"


@command("matlab")
# The MATLAB functions set this, so that their shell command is always the same.
@click.option("--request", envvar="POLARSPECTRUM_REQUEST", type=Path, hidden=True)
def matlab(request: Path | None) -> None:
    if request is None:
        click.echo(FOLDER)
    else:
        from ..matlab.call import answer

        answer(request)
