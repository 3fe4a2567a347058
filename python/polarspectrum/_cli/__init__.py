"""The command line: one module per command, and the options that they share."""

from importlib import import_module
from inspect import cleandoc

import click

from .._version import __version__
from .groups import examples
from .reporting import ReportingGroup

# Each names a module in `commands` and the command in it, whose help starts with this line.
COMMANDS = {
    "spectrum": "Count the words of a code by weight, exactly.",
    "estimate": "Estimate how long a count would take.",
    "code": "Build a code and write it as JSON, equations or a matrix.",
    "reliability-order": "Write the order of a construction, least reliable first.",
    "codewords": "List the light words, or see where they come from.",
    "bound": "Compute a bound on the ML frame error rate, for BPSK over AWGN.",
    "simulate": "Simulate min-sum list decoding, for BPSK over AWGN.",
    "required-snr": "Estimate the Eb/N0 at which codes reach a frame error rate.",
    "compare": "Set the spectra of several codes side by side.",
    "plot": "Draw spectra, union bounds or simulated error rates.",
    "design": "Design a code for a list decoder.",
    "search": "Search for a better code of the same length and dimension.",
    "table1": "Count the paper's Table I: 16 punctured and shortened codes.",
    "matlab": "Print the folder that MATLAB's or Octave's addpath takes.",
}


class _Commands(ReportingGroup):
    """Imports a command only when it is asked for, which keeps the start short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS and cmd_name not in self.commands:
            name = cmd_name.replace("-", "_")
            command = getattr(import_module(f"{__name__}.commands.{name}"), name)
            command.help = f"{COMMANDS[cmd_name]}\n\n{cleandoc(command.help or '')}"
            self.add_command(command)
        elif cmd_name not in COMMANDS:
            for each in COMMANDS:  # so that click can suggest the nearest
                self.get_command(ctx, each)
        return self.commands.get(cmd_name)


@click.group(
    "polarspectrum",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "table1",
        "spectrum --length 128 --dimension 64 --conv 1011011 --w-end 16",
        "spectrum --nr uci --length 160 --dimension 84 --format json",
    ),
)
@click.version_option(__version__, prog_name="polarspectrum")
def main() -> None:
    """Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes.

    Results go to standard output, progress and warnings to standard error. The exit status is 2
    for bad input, 1 for a run that failed, 130 after Ctrl-C and 143 after SIGTERM. After
    these two, as after --time-limit, a command writes its work so far.
    """
