"""Loading our own saved codes and results, and other tools' code files."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from .._codes.code import Code
from .._counts.result import Spectrum
from .._design.ranking import Ranking
from .._rates.required_result import RequiredSnr
from .._rates.result import ErrorRates
from .._support.messages import Option
from .contents import Stream
from .equations_file import is_equations_file, read_equations_file
from .foreign import py_polar_codes
from .foreign.code_arguments import read_arguments
from .foreign.trifonov import read_specification
from .input.json_text import parse_json
from .input.limits import MAX_TEXT_BYTES
from .input.source import FilePath, Source
from .items.members import leave_out_members
from .own_formats import (
    CODE_FORMAT,
    MEMBERS,
    RANKING_FORMAT,
    RATES_FORMAT,
    REQUIRED_FORMAT,
    RESULT_FORMAT,
    code_in,
    format_of,
    spectrum_from,
)
from .ranking_format import RANKING_MEMBERS, ranking_from
from .rates_format import RATES_MEMBERS, rates_from
from .required_format import REQUIRED_MEMBERS, required_from

Saved = Code | Spectrum | ErrorRates | RequiredSnr | list[RequiredSnr] | Ranking

# The reader of each format, and the members that it knows.
_READERS: dict[str, tuple[Callable[[dict[str, Any]], Any], set[str]]] = {
    CODE_FORMAT: (code_in, MEMBERS),
    RESULT_FORMAT: (spectrum_from, MEMBERS),
    RATES_FORMAT: (rates_from, RATES_MEMBERS),
    REQUIRED_FORMAT: (required_from, REQUIRED_MEMBERS),
    RANKING_FORMAT: (ranking_from, RANKING_MEMBERS),
}

_NOT_A_CODE = (
    "a code file is a JSON object or a specification in Trifonov's format; index sets, "
    "reliability orders and matrices have readers and options of their own"
)


def load(
    path: FilePath, *, one_based: bool = False, bit_reversed: bool = False
) -> Code | Spectrum | ErrorRates | RequiredSnr | list[RequiredSnr] | Ranking:
    """Load what `save` wrote, the equations of `format_code`, or another tool's code file.

    Other files are a JSON object of `Code`'s arguments, the JSON of py-polar-codes, and Trifonov's
    specifications with Arikan's kernel. The content tells them apart, not the name.

    Args:
        path: The file.
        one_based: An object of `Code`'s arguments counts from 1.
        bit_reversed: An object of `Code`'s arguments is in the convention x = uBF.

    Every other format fixes its own convention.
    """
    source = Source(path, None, one_based, bit_reversed)
    with source.reading(MAX_TEXT_BYTES, stacklevel=2, first_index=int(bool(one_based))):
        members = _members(source)
        if is_equations_file(source.text):
            loaded: Saved = read_equations_file(source.text)
        elif members is None:
            loaded = _specification(source)
        elif isinstance(members, list):
            loaded = _sweep(members, source)
        elif "format" in members:
            loaded = _our_own(members, source)
        elif members.keys() >= py_polar_codes.KEYS:
            loaded = py_polar_codes.read_simulation(members, source)
        else:
            return read_arguments(members, source)
        if one_based or bit_reversed:
            option = Option("one_based" if one_based else "bit_reversed", True)
            source.doubt("its format fixes how it counts, so ", option, " does not apply to it")
        return loaded


def _our_own(document: dict[str, Any], source: Source) -> Any:
    try:
        read, known = _READERS[format_of(document)]
        loaded = read(document)
    except (ValueError, TypeError) as error:
        # Its names and indices are the file's own, which no front end is to take for the user's.
        raise ValueError(str(error)) from None
    leave_out_members(document, known, source)
    return loaded


def _sweep(documents: list[Any], source: Source) -> list[RequiredSnr]:
    results = []
    for number, document in enumerate(documents, 1):
        try:
            if not _is_required(document):
                raise ValueError(f"it is not in the format {REQUIRED_FORMAT!r}, as others are")
            results.append(_our_own(document, source))
        except ValueError as error:
            raise ValueError(f"result {number}: {error}") from None
    return results


def _is_required(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == REQUIRED_FORMAT


def _members(source: Source) -> dict[str, Any] | list[Any] | None:
    """A list is a sweep of required SNRs."""
    if source.is_array:
        raise ValueError(_NOT_A_CODE)
    if not source.text or source.text.isspace():
        raise ValueError("it is empty")
    if not source.opening.startswith(("{", "[")):
        return None
    value = parse_json(source.text)
    if isinstance(value, list) and any(map(_is_required, value)):
        return value
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if not isinstance(value, dict):
        raise ValueError(f"it holds a list, but {_NOT_A_CODE}")
    return value


def _specification(source: Source) -> Code:
    stream = Stream.of(source)
    header = [word for row in islice(stream.rows(), 6) for word in row.words[:6]][:6]
    if len(header) < 6 or not all(map(str.isdigit, header)) or not set(header) - {"0", "1"}:
        raise ValueError(_NOT_A_CODE)
    stream.leave_out_the_rest(source)
    return read_specification(stream.rows())
