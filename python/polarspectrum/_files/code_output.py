"""A code as text that other tools, and people, can read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import _gf2
from .._codes.code import Code, structure_of
from .._core import MAX_MOTHER_LENGTH, null_space
from .._support.arguments import choice
from .._support.messages import Message, Option
from .equations_file import equation_lines
from .input.limits import MAX_ARRAY_BYTES, MAX_TEXT_BYTES, check_count, check_size
from .matrix_output import MATRIX_SUFFIXES, matrix_bytes
from .own_formats import code_document, json_text
from .suffixes import broken_promise, suffix_of

if TYPE_CHECKING:
    from os import PathLike

MATRIX_NAMES = {"generator": "G", "parity-check": "H"}
CODE_FORMATS = ("json", "equations", *MATRIX_NAMES)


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
        format: "equations" for its information set, pattern and dynamic frozen bits, which
            `load` takes. A convolution or a CRC is written as such bits, with the same words.
            A systematic code with a CRC keeps those words, but not its encoder.
            "generator" or "parity-check" for that matrix of the words as sent, which
            `read_matrix` takes. "json" for what `save` writes.
    """
    return code_bytes(code, choice("format", format, CODE_FORMATS)).decode()


def code_bytes(code: Code, format: str, suffix: str = "") -> bytes:
    """The `suffix` picks the container of a matrix."""
    structure_of(code)  # which checks its type
    if format == "json":
        return json_text(code_document(code)).encode()
    if not code.dimension:
        raise ValueError(f"{code} has no message bits, so only JSON can describe it")
    if format == "equations":
        return "".join(line + "\n" for line in equation_lines(code)).encode()
    matrix = code.generator_matrix() if format == "generator" else parity_check_matrix(code)
    return matrix_bytes(matrix, MATRIX_NAMES[format], suffix)


def parity_check_matrix(code: Code) -> _gf2.Bits:
    checks = null_space(_gf2.pack(code.generator_matrix()), code.length)
    # Where every word is a codeword, one zero row keeps the length.
    return _gf2.unpack(checks or _gf2.to_bytes([0], code.length), code.length)


def unreadable_matrix(code: Code, format: str, suffix: str, size: int) -> str | None:
    """The warning for a matrix of `size` bytes that is past our own limits on input."""
    if format not in MATRIX_NAMES:
        return None
    try:
        check_count("columns", code.length, MAX_MOTHER_LENGTH)
        check_size("it", size, MAX_ARRAY_BYTES if suffix in (".mat", ".npy") else MAX_TEXT_BYTES)
    except ValueError as error:
        return f"polarspectrum will not read this matrix back, so keep the code's JSON: {error}"
    return None


def misnamed_code(path: str | PathLike[str], format: str) -> Message | None:
    """No suffix changes the format, since a matrix would lose the CRC and `load` refuses it."""
    if suffix_of(path) not in MATRIX_SUFFIXES:
        advice = f"; a matrix can be {', '.join(MATRIX_SUFFIXES)}" * (format in MATRIX_NAMES)
    elif format in MATRIX_NAMES:
        return None
    else:
        generator, checks = (Option("format", f"'{name}'") for name in MATRIX_NAMES)
        advice = Message("; for a matrix in that format, pass ", generator, " or ", checks)
    return broken_promise(path, ".json" if format == "json" else "", advice)
