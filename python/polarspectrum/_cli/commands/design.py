"""`polarspectrum design`."""

from ..._design import design as designing
from ..groups import command, option
from ..options.keywords import ONE_ESN0
from ..options.output import Output, output_options
from ..options.ranking import SAVE, deliver
from ..options.run import Run, run_options


@command(
    "design --length 160 --dimension 80 --list-size 8 --save best.json",
    "design --length 1024 --dimension 512 --list-size 32 --ebn0-db 2 --time-limit 5m",
)
@run_options(
    designing.design,
    ebn0_db=option(float, "DB", "The Eb/N0 at which the code is to be best."),
    esn0_db=ONE_ESN0,
    tries="Candidates to judge. Default: as many as there is time for.",
    save=SAVE,
)
@output_options
def design(output: Output, run: Run) -> object:
    """With --tries a seed gives the same ranking again, unless the time limit cuts the work."""
    return deliver(lambda: run(designing.design), run, output)
