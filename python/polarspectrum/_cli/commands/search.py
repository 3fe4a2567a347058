"""`polarspectrum search`."""

import click

from ..._design import searches
from ..groups import Function, command, examples, option
from ..options.code import CodeOptions, code_options
from ..options.keywords import ONE_ESN0
from ..options.output import Output, output_options
from ..options.ranking import SAVE, deliver
from ..options.run import Run, run_options

_ALL = "Candidates to judge. Default: all."
_SWAPS = (
    f"Candidates to judge. Default: {searches.DEFAULT_TRIES}, "
    f"or {searches.DEFAULT_LIST_TRIES} with --list-size."
)


search = click.Group(
    "search",
    epilog=examples(
        "search conv --length 128 --dimension 64 --construction rm --degree 10",
        "search info-set --length 160 --dimension 80 --conv 1011011 --save best.json",
    ),
)


def _add(find: Function, help: str, example: str, **own: str) -> None:
    """The command has the name that its example starts with."""

    @run_options(
        find,
        w_end="Rank by the counts up to this weight. Default: the two lowest weights.",
        ebn0_db=option(float, "DB", "Rank at this Eb/N0: without --list-size, by the union bound."),
        esn0_db=ONE_ESN0,
        list_size="Rank by the error rate of this list decoder, and simulate the best.",
        save=SAVE,
        **own,
    )
    @output_options
    @code_options
    def part(output: Output, codes: CodeOptions, run: Run) -> object:
        return deliver(lambda: run(find, codes.build(), seed=codes.seed), run, output)

    search.add_command(command(f"search {example}", name=example.split()[0], help=help)(part))


_add(
    searches.search_conv,
    "Rank the convolution polynomials up to a degree.",
    "conv --length 128 --dimension 64 --construction rm --degree 10",
    tries=_ALL,
)
_add(
    searches.search_crc,
    "Rank the CRC polynomials of a degree.",
    "crc --length 128 --dimension 64 --degree 8 --save best.json",
    tries=_ALL,
    degree="Default: that of the code's CRC.",
)
_add(
    searches.search_pattern,
    "Improve which positions are punctured or shortened.",
    "pattern --length 80 --dimension 20 --conv 1011011 --save best.json",
    tries=_SWAPS,
)
_add(
    searches.search_info_set,
    "Improve the information set by swaps with frozen bits.",
    "info-set --length 160 --dimension 80 --conv 1011011 --sc-factor 1.5",
    tries=_SWAPS,
)
_add(
    searches.search_sums,
    "Solve for the dynamic frozen bits that remove the most light words.",
    "sums --length 128 --dimension 64 --save best.json",
)
