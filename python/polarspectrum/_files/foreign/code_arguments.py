"""A JSON object of `Code`'s arguments, as written by hand or by MATLAB's jsonencode."""

from typing import Any

from ..._codes.code import Code, code_from_arguments
from ..._codes.construction.profiles import checked_set
from ..._codes.recipes.pretransform import WrittenEquations
from ..._support.arguments import integer, shown
from ..._support.messages import Message, Option, listed, message_of
from ..conventions import doubt_convention, from_file
from ..grammar.equations import index_of_key
from ..input.source import Source, check_mother_length
from ..items.accounting import PICK
from ..items.members import leave_out_members

_INDEX_LISTS = ("info_set", "punctured", "shortened", "repeated")
_KINDS_OF_CODE = {"mother_length", "info_set", "generator", "pretransform", "nr", "bch"}


def read_arguments(members: dict[str, Any], source: Source) -> Code:
    one_based, bit_reversed = source.one_based, source.bit_reversed
    arguments = dict(members)
    if isinstance(members.get("code"), dict):
        arguments = dict(members["code"])
        leave_out_members(members, {"code"}, source, one_based=one_based, bit_reversed=bit_reversed)
    if not arguments.keys() >= {"mother_length", "info_set"}:
        if one_based or bit_reversed:
            both = listed((Option("one_based", True), Option("bit_reversed", True)), " and ")
            raise ValueError(
                Message(both, " apply only to an object with mother_length and info_set")
            )
        if not arguments.keys() & _KINDS_OF_CODE and list in map(type, arguments.values()):
            said = f"a code has the keys mother_length and info_set, not {shown(list(arguments))}; "
            way = "under other names, read each item with its own option and "
            raise ValueError(Message(said, way, PICK))
        return code_from_arguments(arguments)
    size = check_mother_length(arguments["mother_length"])

    def converted(name: str, values: Any) -> list[int]:
        # jsonencode writes a list of one number as that number.
        each = values if isinstance(values, list) else [values]
        try:
            numbers = [integer("an index", value) for value in each]
            return from_file(numbers, size, one_based, bit_reversed)
        except (TypeError, ValueError) as error:
            raise ValueError(Message(f"{name}: ", message_of(error))) from None

    for name in _INDEX_LISTS:
        if isinstance(mask := arguments.get(name), str):  # A mask has no first index.
            arguments[name] = [index + one_based for index in checked_set(name, mask, size)]
        if arguments.get(name) is not None:
            arguments[name] = converted(name, arguments[name])
        elif name != "info_set":
            arguments.pop(name, None)
    if isinstance(constraints := arguments.get("dynamic_frozen"), dict):
        keys = [key if (index := index_of_key(key)) is None else index for key in constraints]
        targets = converted("dynamic_frozen", keys)
        if len(set(targets)) < len(targets):
            raise ValueError("dynamic_frozen has an index twice")
        terms = (converted("dynamic_frozen", each) for each in constraints.values())
        arguments["dynamic_frozen"] = WrittenEquations(zip(targets, terms, strict=True))
    code = code_from_arguments(arguments)
    if not constraints:  # a subcode's information set need not follow the partial order
        doubt_convention(arguments["info_set"], size, "info_set", source, has_dynamic_frozen=False)
    return code
