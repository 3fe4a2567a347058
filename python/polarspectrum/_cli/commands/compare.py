"""`polarspectrum compare`."""

from ..._files.output import format_spectrum
from ..groups import command
from ..options.code import CodeOptions, code_options
from ..options.output import Output, output_options
from ..options.run import Extent, RunOptions, extent_options, run_options
from ..options.several import file_arguments, spectra_of
from ..options.values import Input


@command(
    "compare polar.json pac.json --w-end 16",
    "compare polar.json pac.json --label Polar --label PAC --output table.tex",
)
@file_arguments
@extent_options
@output_options
@code_options
@run_options()
def compare(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    extent: Extent,
    output: Output,
    codes: CodeOptions,
    run: RunOptions,
) -> None:
    """Set the spectra of several codes side by side.

    FILES are code files or saved results, and the code options add one more code. Without --w-end,
    codes are counted up to the largest of their minimum distances.
    """
    results, names = spectra_of(files, labels, codes, extent, run)
    output.write(format_spectrum(results, output.format, labels=names))
