"""`polarspectrum compare`."""

from ..._files.output import format_spectrum, labelled_documents
from ..groups import command
from ..options.output import Output, output_options
from ..options.several import Several, several_options


@command(
    "compare polar.json pac.json --w-end 16",
    "compare polar.json pac.json --label Polar --label PAC --output table.tex",
)
@output_options
@several_options
def compare(several: Several, output: Output) -> object:
    """FILES are code files or saved results, and the code options add one more code. Without
    --w-end, codes are counted up to the largest of their minimum distances.
    """
    results, names = several.spectra()
    output.write(format_spectrum(results, output.format, labels=names))
    return labelled_documents(results, names)
