"""A code as readable equations, which `load` takes whole and the other readers part by part."""

import re
from collections.abc import Iterable
from typing import Any

from .._codes.code import Code, code_from_arguments, structure_of
from .._codes.recipes.pretransform import WrittenEquations, subcode_options
from .._core import SHORTENED
from .._support.arguments import shown
from .grammar.equations import read_equations
from .input.json_text import parse_json

_TITLE, _SUMS, _END = "# polarspectrum-equations, version ", "sums:", "# end"
_VERSIONS = ("1", "2")  # the second only for a file with `systematic`
_SETTING = re.compile(r"(mother_length|info_set|punctured|shortened|repeated|systematic)\s*=(.*)")


def equation_lines(code: Code) -> Iterable[str]:
    structure = structure_of(code)
    recipe, form = structure.recipe, structure.form
    if recipe.segments:
        raise ValueError(
            f"{code} is two polar codes, not one set of equations: write its generator"
        )
    given = recipe.options() if recipe.options else {}
    is_plain = given and not code.crc and not code.conv and len(code.info_set) == code.dimension
    options = given if is_plain else subcode_options(form)
    copies = list(enumerate(form.copies))
    once = [j for j, count in copies if count not in (0, SHORTENED)]
    repeated = [j for j, count in copies for _ in range(count - 1)]
    lists = {
        "info_set": options["info_set"],
        "punctured": [j for j, count in copies if count == 0],
        "shortened": [j for j, count in copies if count == SHORTENED],
        "repeated": repeated,
    }
    # A form says nothing of punctured positions, and a CRC leaves it fewer information bits.
    is_systematic = code.systematic and (
        bool(is_plain)
        or (tuple(form.pivots) == code.info_set and set(code.punctured).isdisjoint(code.info_set))
    )
    yield _TITLE + _VERSIONS[is_systematic]
    yield f"# {code}"
    yield "# x = u G, without bit reversal. Indices count from 0, and other bits of u are 0."
    if list(structure.sent) != once + repeated:
        yield "# The code sends these positions of x in another order."
    if code.systematic and not is_systematic:
        yield "# These give the systematic code's words from other messages. JSON has its encoder."
    yield f"mother_length = {form.mother_length}"
    yield from (f"{name} = {list(values)}" for name, values in lists.items() if values)
    if is_systematic:
        yield "systematic = true"
    if sums := options.get("dynamic_frozen"):
        yield _SUMS
        for i, terms in sums.items():
            yield f"u_{i} = " + " + ".join(f"u_{j}" for j in terms)
    yield _END


def is_equations_file(text: str) -> bool:
    return text.lstrip().startswith(_TITLE)


def read_equations_file(text: str) -> Code:
    lines = [line.strip() for line in text.rstrip().split("\n")]
    if (version := next(filter(None, lines)).removeprefix(_TITLE)) not in _VERSIONS:
        known = " and ".join(_VERSIONS)
        raise ValueError(f"its version is {shown(version)}, and this release reads {known}")
    if _END not in lines[-1:] or lines.count(_END) > 1:
        raise ValueError(f"its equations must end with one line {_END!r}: it may be cut or joined")
    first_sum = lines.index(_SUMS) + 1 if _SUMS in lines else len(lines)
    arguments: dict[str, Any] = {}
    for number, line in enumerate(lines[: first_sum - 1], 1):
        if not line or line.startswith("#"):
            continue
        if not (setting := _SETTING.fullmatch(line)) or setting[1] in arguments:
            raise ValueError(f"line {number}: {shown(line)} is not a new argument of the code")
        try:
            arguments[setting[1]] = parse_json(setting[2])
        except ValueError:
            kinds = "true or false" if setting[1] == "systematic" else "a number or a list"
            raise ValueError(f"line {number}: {setting[1]} is not {kinds}") from None
    equations = ["" if line.startswith("#") else line for line in lines[first_sum:]]
    if any(equations):
        arguments["dynamic_frozen"] = WrittenEquations(
            read_equations("\n".join(equations), first_sum + 1)
        )
    return code_from_arguments(arguments)
