"""What is left out and could describe a code is named, with the way to pick or add it."""

import re
from collections.abc import Iterable, Sequence

from ..._support.arguments import shown
from ..._support.messages import Message, Option, listed
from ..grammar.item import Item, Kind
from ..grammar.roles import (
    MATRICES,
    PATTERNS,
    PRETRANSFORMS,
    SETS,
    SIZES,
    Role,
    may_be_a_count,
    speaks_of_another,
)
from ..grammar.values import Unread
from ..grammar.words import place_of
from ..input.source import Source

PICK = Option("variable", "NAME")

_MOST_NAMED = 8
_CHECKED = (Role.BASE, Role.BIT_REVERSED)  # as claims, and so are sizes that can be read
_SUM = re.compile(r"^[uv]_?[0-9]|\b[uv]_?[(\[{]?[0-9]+[)\]}]? ?=")
_SIZE = re.compile(r"\s*[\"']?([0-9]{1,9})(?:\.0*)?[\"']?(?: [a-z]{2}.*)?[\s;,:]*")


def account_for(items: Sequence[Item], taken: Item, wanted: Role, source: Source) -> None:
    """For a reader that has `taken` one of the items by itself."""
    others = [item for item in items if item is not taken]
    is_lone_number = taken.kind is Kind.NUMBER and bool(taken.name)
    is_unclear = not taken.role and any(
        item.name and item.kind > Kind.TITLE and item.role not in SIZES for item in others
    )
    if speaks_of_another(taken.name, wanted) or (taken.kind < Kind.LIST and taken.role in SIZES):
        source.doubt(f"{taken.title} is read, although its name says something else")
    elif is_lone_number and (is_unclear or may_be_a_count(taken.name)):
        source.doubt(f"{taken.title} is read as one index; if it is one, put it in [ ]")
    leave_out(others, source, wanted, taken)


def leave_out(
    items: Iterable[Item], source: Source, wanted: Role | None = None, taken: Item | None = None
) -> None:
    by_role: dict[Role | None, list[Item]] = {}
    for item in items:
        if item.kind is Kind.TITLE and isinstance(item.value, Unread):
            source.doubt(f"{place_of(item.line)}{shown(item.text)} {item.value.cause}")
        elif _may_describe_a_code(item, wanted):
            role = item.role
            is_rival = role is not None and wanted is not None and _rivals(role, wanted)
            is_no_addition = is_rival or role in SIZES or role in _CHECKED
            by_role.setdefault(None if is_no_addition else role, []).append(item)
    for role, left in by_role.items():
        read = f"{taken.title} is read, and " if taken and taken.name else ""
        verb = "is" if len(left) == 1 and (left[0].name or left[0].kind is Kind.TITLE) else "are"
        said = f"{read}{titles(left)} {verb} left out; "
        if role in (*SETS, *PRETRANSFORMS) and wanted in MATRICES:
            doubt = source.doubt(
                said, "if that belongs to the code, the matrix must hold it already"
            )
            doubt.options = role.value if role in SETS else ()  # which picks rows of T
        elif role is Role.SYSTEMATIC and wanted in MATRICES:
            doubt = source.doubt(said, "a matrix is encoded as it stands")
            doubt.options = (*Role.GENERATOR.value, *Role.PARITY_CHECK.value)
        elif role is not None:
            doubt = source.doubt(said, "if that belongs to the code, ", addition(role))
            doubt.options = Role.SET.value if role in SETS else role.value
        elif taken is None:
            source.doubt(said, "remove it if it is no part of the code")
        else:
            may_run_on = any(item.kind is Kind.FEW and item.line > 0 for item in left)
            way = ", and put a list that runs over lines in [ ]" if may_run_on else ""
            source.doubt(said, "pick what to read with ", PICK, way)


def addition(role: Role) -> Message:
    return Message("add it with ", listed(map(Option, role.value), " or "))


def number_in(item: Item) -> int | None:
    """Of a setting, such as "N = 16" or "length: 16 bits"."""
    found = _SIZE.fullmatch(item.text) if Kind.TITLE < item.kind <= Kind.BITS else None
    return int(found[1]) if found else None


def titles(items: Iterable[Item]) -> str:
    named = [item.title + _why_unread(item) for item in items]
    more = len(named) - _MOST_NAMED
    return ", ".join(named[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _why_unread(item: Item) -> str:
    if not isinstance(item.value, Unread) or item.kind is Kind.TITLE:
        return ""
    return f" ({place_of(item.value.line)}{shown(item.value.text)} cannot be worked out)"


def _rivals(role: Role, wanted: Role) -> bool:
    """Whether the two could not both be given."""
    return role.serves(wanted) or any(role in kind and wanted in kind for kind in (SETS, MATRICES))


def _may_describe_a_code(item: Item, wanted: Role | None) -> bool:
    role, is_number = item.role, number_in(item) is not None
    if role in (Role.REMARK, Role.RESULT) or item.kind is Kind.NOTHING:
        return False
    if item.kind is Kind.TITLE:  # That of a matrix says what the matrix holds.
        is_a_sum = wanted is Role.DYNAMIC_FROZEN and _SUM.search(item.text[:200]) is not None
        return is_a_sum or (role in PRETRANSFORMS and not item.label and wanted not in MATRICES)
    if role in SIZES and is_number:
        return False
    if item.kind is Kind.UNREAD:  # One word under a name that says nothing is some setting.
        return role is not None or not item.text.isidentifier()
    if item.kind is Kind.EQUATIONS or item.kind >= Kind.FEW:
        return re.fullmatch(r"[\s\[\](){};,]+", item.text) is None
    if role is None:  # A sum in a notation that is not known looks like a setting.
        return wanted is Role.DYNAMIC_FROZEN and re.search(r"[0-9]\W*$", item.label) is not None
    if role in _CHECKED:
        return False
    is_wanted = wanted is not None and role.serves(wanted)
    if item.kind is Kind.TEXT and (is_wanted or role in (*SETS, *MATRICES, Role.ORDER)):
        return False  # It says how the data was made.
    if role in SETS and wanted in SETS and is_number:
        return False  # It is the set's size.
    return role in PATTERNS or item.text.strip(" \t;,") not in ("0", "0.0")
