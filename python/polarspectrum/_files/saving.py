"""Saving codes and results, and loading those and other tools' code files."""

import os
import warnings
from itertools import chain, islice
from typing import Any

from .._codes.code import Code
from .._counts.result import Spectrum
from .._rates.result import ErrorRates
from .._support.arguments import choice
from .._support.atomic import write_atomically
from .._support.messages import Argument, Message
from .code_output import CODE_FORMATS, code_bytes, misnamed_code, unreadable_matrix
from .contents import content_of
from .equations_file import is_equations_file, read_equations_file
from .foreign import py_polar_codes
from .foreign.code_arguments import read_arguments
from .foreign.trifonov import read_specification
from .input.limits import MAX_TEXT_BYTES, check_size
from .input.source import FilePath, Source, reading
from .own_formats import (
    MEMBERS,
    RATES_MEMBERS,
    from_document,
    json_text,
    rates_document,
    result_document,
)
from .suffixes import broken_promise, suffix_of
from .text.json_text import check_json_limits, parse_json
from .text.members import leave_out_members
from .text.rows import Text

_NOT_A_CODE = (
    "a code file is a JSON object or a specification in Trifonov's format; index sets, "
    "reliability orders and matrices have readers and options of their own"
)


def save(
    code_or_result: Code | Spectrum | ErrorRates, path: FilePath, *, format: str = "json"
) -> None:
    """Save a code, or a spectrum or error rates with their code, as JSON that `load` reads.

    The file is replaced in one step, so a crash or a full disk leaves the old one whole.

    Args:
        code_or_result: What to save.
        path: The file. If its suffix stands for another format than is written, there is a warning.
        format: For a code, any of `format_code`. With "generator" or "parity-check", a suffix
            .alist, .csv, .mat or .npy picks that format, which `read_matrix` reads.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file name, not {type(path).__name__}: save(code, path)")
    if isinstance(code_or_result, Code):
        format = choice("format", format, CODE_FORMATS)
        data = code_bytes(code_or_result, format, suffix := suffix_of(path))
        unreadable = unreadable_matrix(code_or_result, format, suffix, len(data))
        doubts = [misnamed_code(path, format), unreadable]
    else:
        data = json_text(_document(code_or_result)).encode()
        format = choice(Message(Argument("format"), " for a result"), format, ("json",))
        doubts = [broken_promise(path, ".json")]
    (write_loadable if format == "json" else write_atomically)(path, data)
    for doubt in filter(None, doubts):
        warnings.warn(doubt, stacklevel=2)


def write_loadable(path: FilePath, data: bytes) -> None:
    if reason := why_not_loadable(data.decode()):
        raise ValueError(f"{os.fspath(path)} is not saved, as load() would refuse it: {reason}")
    write_atomically(path, data)


def _document(result: object) -> dict[str, Any]:
    if isinstance(result, Spectrum):
        return result_document(result)
    if isinstance(result, ErrorRates):
        return rates_document(result)
    raise TypeError(f"only a Code, a Spectrum or ErrorRates are saved, not {type(result).__name__}")


def why_not_loadable(text: str) -> str | None:
    """The limit on input that this JSON is past, if any."""
    try:
        check_size("it", len(text), MAX_TEXT_BYTES)
        check_json_limits(text)
    except ValueError as error:
        return str(error)
    return None


def load(
    path: FilePath, *, one_based: bool = False, bit_reversed: bool = False
) -> Code | Spectrum | ErrorRates:
    """Load a saved code or result, the equations of `format_code`, or another tool's code file.

    Other files are a JSON object of `Code`'s arguments, the JSON of py-polar-codes, and Trifonov's
    specifications with Arikan's kernel. The content tells them apart, not the name.

    Args:
        path: The file.
        one_based: An object of `Code`'s arguments counts from 1.
        bit_reversed: An object of `Code`'s arguments is in the convention x = uBF.

    Every other format fixes its own convention.
    """
    with reading(path, MAX_TEXT_BYTES, one_based=one_based, bit_reversed=bit_reversed) as source:
        members = _members(source)
        if is_equations_file(source.text):
            loaded: Code | Spectrum | ErrorRates = read_equations_file(source.text)
        elif members is None:
            loaded = _specification(source)
        elif "format" in members:
            loaded = from_document(members)
            known = RATES_MEMBERS if isinstance(loaded, ErrorRates) else MEMBERS
            leave_out_members(members, known, source)
        elif members.keys() >= py_polar_codes.KEYS:
            loaded = py_polar_codes.read_simulation(members, source)
        else:
            return read_arguments(members, one_based, bit_reversed, source)
        if one_based or bit_reversed:
            option = "one_based=True" if one_based else "bit_reversed=True"
            source.doubts.append(
                f"its format fixes how it counts, so {option} does not apply to it"
            )
        return loaded


def _members(source: Source) -> dict[str, Any] | None:
    if source.is_array:
        raise ValueError(_NOT_A_CODE)
    if not source.text or source.text.isspace():
        raise ValueError("it is empty")
    if not source.opening.startswith(("{", "[")):
        return None
    value = parse_json(source.text)
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if not isinstance(value, dict):
        raise ValueError(f"it holds a list, but {_NOT_A_CODE}")
    return value


def _specification(source: Source) -> Code:
    part = content_of(source, None, None)
    rows = iter(Text(part.content if isinstance(part.content, str) else "", part.line))
    head = list(islice(rows, 6))
    header = [word for row in head for word in row.words[:6]][:6]
    if len(header) < 6 or not all(map(str.isdigit, header)) or not set(header) - {"0", "1"}:
        raise ValueError(_NOT_A_CODE)
    return read_specification(chain(head, rows))
