"""`polarspectrum design`."""

from ..._design import design as designing
from ..groups import command, option
from ..options.building import code_of, load_input
from ..options.given import Given
from ..options.keywords import ONE_ESN0
from ..options.output import Output, output_options
from ..options.ranking import SAVE, deliver
from ..options.run import Run, run_options
from ..options.values import CRC, RATE_MATCHING, SHARE, Input


@command(
    "design --length 160 --dimension 80 --list-size 8 --false-alarm 2^-8 --save best.json",
    "design --length 1024 --dimension 512 --list-size 32 --ebn0-db 2 --time-limit 5m",
)
@run_options(
    designing.design,
    ebn0_db=option(float, "DB", "The Eb/N0 at which the code is to be best."),
    esn0_db=ONE_ESN0,
    false_alarm=option(SHARE, "SHARE", "Accept at most this much of pure noise, such as 2^-8."),
    crc=option(CRC, None, "Keep this CRC: a name (CRC11), or a polynomial (0xE21)."),
    max_terms=option(int, "COUNT", "The most terms of all dynamic frozen bits together."),
    rate_matching=option(
        RATE_MATCHING, "5g|FILE", "Keep the pattern of 5G's uplink code, or of this code file."
    ),
    tries="Candidates to judge. Default: as many as there is time for.",
    save=SAVE,
)
@output_options
def design(output: Output, run: Run) -> object:
    """With --tries a seed gives the same ranking again, unless the time limit cuts the work."""
    if isinstance(kept := run.given.get("rate_matching"), Input):
        run.given["rate_matching"] = code_of(load_input(kept, Given()))
    return deliver(lambda: run(designing.design), run, output)
