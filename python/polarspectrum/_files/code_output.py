"""A code as text that other tools, and people, can read."""

from collections.abc import Iterable

from .._codes.code import Code, structure_of
from .._support.arguments import choice
from .equations_file import equation_lines
from .own_formats import code_document, json_text

CODE_FORMATS = ("json", "equations", "generator")


def format_code(code: Code, format: str = "equations") -> str:
    """Write a code as text that ends in a line break.

    >>> print(format_code(Code(8, [3, 6, 7], dynamic_frozen={5: [3]})), end="")
    # polarspectrum-equations, version 1
    # polar subcode (8,3)
    # x = u G, without bit reversal. Indices count from 0, and other bits of u are 0.
    mother_length = 8
    info_set = [3, 6, 7]
    sums:
    u_5 = u_3
    # end

    Args:
        code: The code.
        format: "equations" for its information set, pattern and dynamic frozen sums, which
            `load` takes. A convolution or a CRC is written as sums, which give the same words.
            "generator" for its generator matrix, which `read_matrix` takes. "json" for what `save`
            writes.
    """
    structure_of(code)  # which checks its type
    if choice("format", format, CODE_FORMATS) == "json":
        return json_text(code_document(code))
    if not code.dimension:
        raise ValueError(f"{code} has no message bits, so only JSON can describe it")
    lines = equation_lines(code) if format == "equations" else _generator(code)
    return "".join(line + "\n" for line in lines)


def _generator(code: Code) -> Iterable[str]:
    return (" ".join((row + ord("0")).tobytes().decode()) for row in code.generator_matrix())
