"""Saving codes and results."""

import os
import warnings
from collections.abc import Sequence
from typing import Any, TypeGuard

from .._codes.code import Code
from .._counts.result import Spectrum
from .._design.ranking import Ranking
from .._rates.required_result import RequiredSnr
from .._rates.result import ErrorRates
from .._support.arguments import choice
from .._support.atomic import write_atomically
from .._support.messages import Argument, Message
from .code_output import CODE_FORMATS, code_bytes, misnamed_code, unreadable_matrix
from .input.source import FilePath
from .own_formats import code_document, json_text, result_document, why_not_loadable
from .ranking_format import ranking_document
from .rates_format import rates_document
from .required_format import required_document
from .suffixes import broken_promise, suffix_of


def save(
    code_or_result: Code | Spectrum | ErrorRates | RequiredSnr | Sequence[RequiredSnr] | Ranking,
    path: FilePath,
    *,
    format: str = "json",
) -> None:
    """Save a code or a result, whole, as JSON that `load` reads.

    The file is replaced in one step, so a crash or a full disk leaves the old one whole.

    Args:
        code_or_result: A code, a spectrum, error rates, a ranking, or a required SNR or a list of
            those.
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
        data = json_text(document_of(code_or_result)).encode()
        format = choice(Message(Argument("format"), " for a result"), format, ("json",))
        doubts = [broken_promise(path, ".json")]
    (write_loadable if format == "json" else write_atomically)(path, data)
    for doubt in filter(None, doubts):
        warnings.warn(doubt, stacklevel=2)


def write_loadable(path: FilePath, data: bytes) -> None:
    if reason := why_not_loadable(data.decode()):
        raise ValueError(f"{os.fspath(path)} is not saved, as load() would refuse it: {reason}")
    write_atomically(path, data)


def is_sweep(value: object) -> TypeGuard[Sequence[RequiredSnr]]:
    listed = value if isinstance(value, list | tuple) else ()
    return bool(listed) and all(isinstance(each, RequiredSnr) for each in listed)


def document_of(value: object) -> Any:
    """An object, or for a sweep of required SNRs a list of them."""
    if isinstance(value, Code):
        return code_document(value)
    if isinstance(value, Spectrum):
        return result_document(value)
    if isinstance(value, ErrorRates):
        return rates_document(value)
    if isinstance(value, Ranking):
        return ranking_document(value)
    if isinstance(value, RequiredSnr):
        return required_document(value)
    if is_sweep(value):
        return list(map(required_document, value))
    kinds = "a Code, a Spectrum, ErrorRates, a Ranking, and a RequiredSnr or a list of those"
    raise TypeError(f"only {kinds} are saved, not {type(value).__name__}")
