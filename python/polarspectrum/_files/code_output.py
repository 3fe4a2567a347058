"""A code as text that other tools, and people, can read."""

from collections.abc import Iterable

from .._codes.code import Code, structure_of
from .._codes.recipes.pretransform import subcode_options
from .._core import SHORTENED
from .._support.arguments import choice
from .own_formats import code_document, json_text

CODE_FORMATS = ("json", "equations", "generator")


def format_code(code: Code, format: str = "equations") -> str:
    """Write a code as text that ends in a line break.

    >>> print(format_code(Code(8, [3, 6, 7], dynamic_frozen={5: [3]})), end="")
    # polar subcode (8,3)
    # x = u G, without bit reversal. Indices count from 0, and other bits of u are 0.
    mother_length = 8
    info_set = [3, 6, 7]
    sums:
    u_5 = u_3

    Args:
        code: The code.
        format: "equations" for its information set, pattern and dynamic frozen sums, as the parts
            that `read_indices` and `read_dynamic_frozen` pick by name. A convolution or a CRC is
            written as sums, which give the same words. "generator" for its generator matrix, which
            `read_matrix` takes. "json" for what `save` writes.
    """
    structure_of(code)  # which checks its type
    if choice("format", format, CODE_FORMATS) == "json":
        return json_text(code_document(code))
    if not code.dimension:
        raise ValueError(f"{code} has no message bits, so only JSON can describe it")
    lines = _equations(code) if format == "equations" else _generator(code)
    return "".join(line + "\n" for line in lines)


def _generator(code: Code) -> Iterable[str]:
    return (" ".join((row + ord("0")).tobytes().decode()) for row in code.generator_matrix())


def _equations(code: Code) -> Iterable[str]:
    structure = structure_of(code)
    recipe, form = structure.recipe, structure.form
    if recipe.blocks:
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
    yield f"# {code}"
    yield "# x = u G, without bit reversal. Indices count from 0, and other bits of u are 0."
    if list(structure.sent) != once + repeated:
        yield "# The code sends these positions of x in another order."
    yield f"mother_length = {form.mother_length}"
    yield from (f"{name} = {list(values)}" for name, values in lists.items() if values)
    yield "sums:"
    for i, terms in options.get("dynamic_frozen", {}).items():
        yield f"u_{i} = " + " + ".join(f"u_{j}" for j in terms)
