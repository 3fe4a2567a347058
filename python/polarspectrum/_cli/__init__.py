"""The command line: one module per command, and the options that they share."""

import click

from .bound import bound
from .code import code
from .codewords import codewords
from .compare import compare
from .estimate import estimate
from .plot import plot
from .reporting import ReportingGroup
from .search import search
from .spectrum import spectrum
from .table1 import table1

EXAMPLES = """\b
Examples:
  polarspectrum table1
  polarspectrum spectrum --length 128 --dimension 64 --conv 1011011 --w-end 16
  polarspectrum spectrum --nr uci --length 160 --dimension 84 --format json
"""


@click.group(
    "polarspectrum",
    cls=ReportingGroup,
    commands=[spectrum, estimate, code, codewords, bound, compare, plot, search, table1],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EXAMPLES,
)
@click.version_option(package_name="polarspectrum", prog_name="polarspectrum")
def main() -> None:
    """Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes.

    Results go to standard output, progress and warnings to standard error. The exit status is 2
    for bad input, 1 for a run that failed and 130 after Ctrl-C.
    """
