"""From the code options to a code. An option that would have no effect is refused.

File readers are imported where they are used, which keeps the start short.
"""

import warnings
from collections.abc import Sequence

import click

from ..._codes.code import Code, changed_code, structure_of
from ..._codes.polar import mother_length_for, polar_code, reliability_order
from ..._codes.standard import bch_code, nr_code
from ..._core import MAX_MOTHER_LENGTH
from ..._counts.result import Spectrum
from ..._files.input.source import Doubt, name_of
from ..._older.placement import first_placed
from ..._rates.required_result import RequiredSnr
from ..._rates.result import ErrorRates
from ..._support.arguments import about, power_of_two
from ..._support.messages import Argument, Message, listed, message_of
from ..reporting import UsageError
from .given import REMOVALS, Given
from .values import Input

Loaded = Code | Spectrum | ErrorRates | RequiredSnr

_SIZES = {"length", "dimension"}
_PATTERNS = {*_SIZES, "mother_length", "puncture", "shorten", "seed", "one_based", "bit_reversed"}
_PRETRANSFORMS = {"crc", "conv", "systematic", "dynamic_frozen"}
_SELECTED = {*_PATTERNS, *_PRETRANSFORMS, "random_frozen"}
_ORDER_FILE = {"reliability", "most_reliable_first", "one_based", "bit_reversed"}
_MATRIX = {*_PATTERNS, "repeated"}
_EXPLICIT = {*_MATRIX, *_PRETRANSFORMS}

# Each source of a code, and the options that go with it.
SOURCES = {
    "nr": {*_SIZES, *_ORDER_FILE, "crc", "seed"},
    "bch": {*_SIZES, "seed"},
    "pretransform": {*_MATRIX, "info_set", "frozen_set"},
    "info_set": _EXPLICIT,
    "frozen_set": _EXPLICIT,
    "reliability": {*_SELECTED, "most_reliable_first"},
    "generator": {*_MATRIX, "positions"},
    "parity_check": {*_MATRIX, "positions"},
    "constraints": _MATRIX,
    "code": _EXPLICIT,
}
_DESIGN_SNRS = ("design_ebn0_db", "design_esn0_db")
_CONSTRUCTED = {*_SELECTED, "construction", *_DESIGN_SNRS}


def build_code(given: Given) -> Code | Spectrum:
    source = next((name for name in SOURCES if name in given), None)
    _check_options(given, source)
    sizes = None
    try:
        with warnings.catch_warnings(record=True) as doubts:
            code = code_of(built := _built(given, source))
        sizes = code.length, code.dimension
        return built
    finally:
        # What a file leaves out needs no warning if another option adds it.
        keywords = {REMOVALS.get(name, name) for name in given}
        for doubt in doubts:
            said = message_of(doubt.message)
            if not (isinstance(said, Doubt) and said.is_settled(keywords, sizes)):
                warnings.warn(doubt.message, stacklevel=2)


def _built(given: Given, source: str | None) -> Code | Spectrum:
    if source == "nr":
        length, payload = given["length"], given["dimension"]
        return nr_code(payload, length, given["nr"], sequence=_order(given), crc=given.get("crc"))
    if source == "bch":
        return bch_code(given["length"], given["dimension"])
    if source is None or source == "reliability":
        return _selected(given)
    if source == "code":
        built = _loaded(given)
    elif source in ("info_set", "frozen_set"):
        built = _of_index_set(given)
    else:
        built = _of_matrix(given, source)
    code = code_of(built)
    for name in ("length", "dimension", "mother_length"):
        value = getattr(code, name)
        if given.get(name, value) != value and not (name == "mother_length" and _fits(given, code)):
            raise ValueError(
                Message(Argument(name), f" is {given[name]}, but the code has {value}: {code}")
            )
    return built


def _fits(given: Given, code: Code) -> bool:
    """Whether --mother-length holds the matrix, although its placement needs less."""
    if "positions" in given:
        return bool(given["mother_length"] % code.mother_length == 0)
    return bool(given["mother_length"] == first_placed(code).mother_length)


def load_input(file: Input, given: Given) -> Loaded:
    first, *others = load_all(file, given)
    if others:
        sweep = f": it holds a sweep of {len(others) + 1} codes, and one code is needed"
        raise ValueError(Message(name_of(file.path), sweep))
    return first


def load_all(file: Input, given: Given) -> Sequence[Loaded]:
    """A sweep has several results. A ranking stands for its best code, as far as it is counted."""
    from ..._design.ranking import Ranking
    from ..._files.loading import load

    if file.variable:
        raise ValueError(f"a code file has no variables, so :{file.variable} is no use")
    loaded = load(file.path, **given.picked("one_based", "bit_reversed"))
    if not isinstance(loaded, list):
        return [loaded]
    return [loaded[0].spectrum] if isinstance(loaded, Ranking) else loaded


def subcode_from(given: Given) -> Code:
    """A code file, or else a generator matrix."""
    from ..._files.readers.matrix import read_matrix_file

    try:
        return code_of(load_input(given["outside"], given))
    except ValueError as as_code:
        try:
            matrix, unsent, _ = read_matrix_file(given.file("outside"), "generator")
        except ValueError as as_matrix:
            causes = "as a code, ", message_of(as_code), ". As a matrix, ", message_of(as_matrix)
            raise ValueError(about("outside", "cannot be read: ", *causes)) from None
    return Code.from_generator(matrix, punctured=unsent)


def code_of(loaded: Loaded) -> Code:
    code = loaded if isinstance(loaded, Code) else loaded.code
    if code is None:
        raise ValueError("the file holds the spectrum of a coset, which has no code")
    return code


def code_or_spectrum(loaded: Loaded) -> Code | Spectrum:
    """What a count can use: of a simulated result, only its code."""
    return loaded.code if isinstance(loaded, ErrorRates | RequiredSnr) else loaded


def _check_options(given: Given, source: str | None) -> None:
    for name in given:
        if name != source and name not in (SOURCES[source] if source else _CONSTRUCTED):
            if source:
                raise UsageError(Argument(name), " does not go with ", Argument(source), ".")
            needs = listed(Argument(each) for each in SOURCES if name in SOURCES[each])
            raise UsageError(Argument(name), " needs one of ", needs, ".")
    if {"info_set", "frozen_set"} <= given.keys():
        raise UsageError(Argument("frozen_set"), " does not go with ", Argument("info_set"), ".")
    if "most_reliable_first" in given and "reliability" not in given:
        raise UsageError(Argument("most_reliable_first"), " needs ", Argument("reliability"), ".")
    values = click.get_current_context().params.values()
    has_indices = any(isinstance(value, Input) for value in values)
    for name in ("one_based", "bit_reversed"):
        if name in given and not has_indices:
            raise UsageError(Argument(name), " says how a file counts, but no file is given.")


def build_order(given: Given) -> list[int]:
    _check_options(given, None)
    size = given["mother_length"]
    keywords = given.picked("construction", *_SIZES, "crc", *_DESIGN_SNRS, "seed")
    removals = given.removals(power_of_two("mother_length", size, MAX_MOTHER_LENGTH))
    return reliability_order(size, **keywords, **removals)


def _order(given: Given) -> list[int] | None:
    if "reliability" not in given:
        return None
    from ..._files.readers.reliability import read_order

    return read_order(given.file("reliability"), given.get("most_reliable_first"))


def _selected(given: Given) -> Code:
    """A code whose information set `polar_code` picks."""
    dimension, size = given["dimension"], given.get("mother_length")
    keywords = given.picked("construction", *_DESIGN_SNRS, "random_frozen", "seed")
    if order := _order(given):
        keywords["construction"] = order
        if size is None and "length" not in given:
            size = len(order)
    removals = given.removals(size, given.get("length") if size else given["length"])
    if size and "length" not in given and str not in map(type, removals.values()):
        length = size - sum(map(len, removals.values()))
    else:
        length = given["length"]
    keywords |= given.picked("mother_length", "crc", "conv", "systematic")
    if "dynamic_frozen" in given:
        size = mother_length_for(length, given.get("mother_length"), removals.values())
        keywords |= given.pretransform(size)
    return polar_code(length, dimension, **keywords, **removals)


def _of_index_set(given: Given) -> Code:
    size = given.get("mother_length")
    if size is None and not given.picked(*REMOVALS, "repeated"):
        length = given.get("length", 0)
        size = length if length > 0 and length & (length - 1) == 0 else None
    info_set, size = given.info_set(size)
    return Code(size, info_set, **given.pretransform(size), **given.pattern(size))


def _of_matrix(given: Given, source: str) -> Code:
    from ..._files.readers.matrix import read_matrix_file
    from ..._files.readers.positions import read_positions

    # Columns with --positions are in the order sent, which has no index bits to reverse.
    ignored = "bit_reversed" if "positions" in given else None
    columns = Given({name: value for name, value in given.items() if name != ignored})
    matrix, unsent, _ = read_matrix_file(columns.file(source), source)
    size = matrix.shape[1]
    keywords = columns.pattern(size, unsent)
    if "positions" in given:
        file = given.file("positions", given.get("mother_length"))
        keywords["positions"] = read_positions(file, size)
    if given.picked("info_set", "frozen_set"):
        if "bit_reversed" in given and len(matrix) == size:
            matrix = matrix[given.reversed(range(size), size)]  # rows are bits too
        keywords["info_set"], _ = given.info_set(size)
    code: Code = getattr(Code, f"from_{source}")(matrix, **keywords)
    return code


def _loaded(given: Given) -> Code | Spectrum:
    loaded = load_input(given["code"], given)
    code = code_of(loaded)
    size = structure_of(code).recipe.pattern.size
    changes = given.pretransform(size)
    if changes.get("systematic") == code.systematic:  # which must not rewrite a matrix
        del changes["systematic"]
    if given.picked(*REMOVALS, "repeated"):
        changes |= given.pattern(size)
    return changed_code(first_placed(code), changes) if changes else code_or_spectrum(loaded)
