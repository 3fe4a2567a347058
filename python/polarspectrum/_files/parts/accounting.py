"""What is left out and could describe a code is named, with the way to pick or add it."""

import re
from collections.abc import Iterable, Sequence

from ..._support.arguments import shown
from ..._support.messages import Message, Option, listed
from ..grammar.part import Part, Shape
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
from ..input.source import Doubt, Source

PICK = Option("variable", "NAME")

_MOST_NAMED = 8
_CHECKED = (Role.BASE, Role.BIT_REVERSED)  # as claims, and so are sizes that can be read
_SUM = re.compile(r"^[uv]_?[0-9]|\b[uv]_?[(\[{]?[0-9]+[)\]}]? ?=")
_SIZE = re.compile(r"\s*[\"']?([0-9]{1,9})(?:\.0*)?[\"']?(?: [a-z]{2}.*)?[\s;,:]*")


def account_for(parts: Sequence[Part], taken: Part, wanted: Role, source: Source) -> None:
    """For a reader that has `taken` one of the parts by itself."""
    others = [part for part in parts if part is not taken]
    is_lone_number = taken.shape is Shape.NUMBER and bool(taken.name)
    is_unclear = not taken.role and any(
        part.name and part.shape > Shape.TITLE and part.role not in SIZES for part in others
    )
    if speaks_of_another(taken.name, wanted) or (taken.shape < Shape.LIST and taken.role in SIZES):
        source.doubts.append(f"{taken.title} is read, although its name says something else")
    elif is_lone_number and (is_unclear or may_be_a_count(taken.name)):
        source.doubts.append(f"{taken.title} is read as one index; if it is one, put it in [ ]")
    leave_out(others, source, wanted, taken)


def leave_out(
    parts: Iterable[Part], source: Source, wanted: Role | None = None, taken: Part | None = None
) -> None:
    by_role: dict[Role | None, list[Part]] = {}
    for part in parts:
        if part.shape is Shape.TITLE and isinstance(part.value, Unread):
            source.doubts.append(f"{place_of(part.line)}{shown(part.text)} {part.value.cause}")
        elif _may_describe_a_code(part, wanted):
            role = part.role
            is_rival = role is not None and wanted is not None and _rivals(role, wanted)
            is_no_addition = is_rival or role in SIZES or role in _CHECKED
            by_role.setdefault(None if is_no_addition else role, []).append(part)
    for role, left in by_role.items():
        read = f"{taken.title} is read, and " if taken and taken.name else ""
        verb = "is" if len(left) == 1 and (left[0].name or left[0].shape is Shape.TITLE) else "are"
        said = f"{read}{titles(left)} {verb} left out; "
        if role in (*SETS, *PRETRANSFORMS) and wanted in MATRICES:
            doubt = Doubt(said, "if that belongs to the code, the matrix must hold it already")
            doubt.options = role.value if role in SETS else ()  # which picks rows of T
        elif role is not None:
            doubt = Doubt(said, "if that belongs to the code, ", addition(role))
            doubt.options = Role.SET.value if role in SETS else role.value
        elif taken is None:
            doubt = Doubt(said, "remove it if it is no part of the code")
        else:
            may_run_on = any(part.shape is Shape.FEW and part.line > 0 for part in left)
            way = ", and put a list that runs over lines in [ ]" if may_run_on else ""
            doubt = Doubt(said, "pick what to read with ", PICK, way)
        source.doubts.append(doubt)


def addition(role: Role) -> Message:
    return Message("add it with ", listed(map(Option, role.value), " or "))


def number_in(part: Part) -> int | None:
    """Of a setting, such as "N = 16" or "length: 16 bits"."""
    found = _SIZE.fullmatch(part.text) if Shape.TITLE < part.shape <= Shape.BITS else None
    return int(found[1]) if found else None


def titles(parts: Iterable[Part]) -> str:
    named = [part.title + _why_unread(part) for part in parts]
    more = len(named) - _MOST_NAMED
    return ", ".join(named[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _why_unread(part: Part) -> str:
    if not isinstance(part.value, Unread) or part.shape is Shape.TITLE:
        return ""
    return f" ({place_of(part.value.line)}{shown(part.value.text)} cannot be worked out)"


def _rivals(role: Role, wanted: Role) -> bool:
    """Whether the two could not both be given."""
    return role.serves(wanted) or any(role in kind and wanted in kind for kind in (SETS, MATRICES))


def _may_describe_a_code(part: Part, wanted: Role | None) -> bool:
    role, is_number = part.role, number_in(part) is not None
    if role in (Role.REMARK, Role.RESULT) or part.shape is Shape.NOTHING:
        return False
    if part.shape is Shape.TITLE:  # That of a matrix says what the matrix holds.
        is_a_sum = wanted is Role.SUMS and _SUM.search(part.text[:200]) is not None
        return is_a_sum or (role in PRETRANSFORMS and not part.label and wanted not in MATRICES)
    if role in SIZES and is_number:
        return False
    if part.shape is Shape.UNREAD:  # One word under a name that says nothing is some setting.
        return role is not None or not part.text.isidentifier()
    if part.shape is Shape.SUMS or part.shape >= Shape.FEW:
        return re.fullmatch(r"[\s\[\](){};,]+", part.text) is None
    if role is None:  # A sum in a notation that is not known looks like a setting.
        return wanted is Role.SUMS and re.search(r"[0-9]\W*$", part.label) is not None
    if role in _CHECKED:
        return False
    is_wanted = wanted is not None and role.serves(wanted)
    if part.shape is Shape.TEXT and (is_wanted or role in (*SETS, *MATRICES, Role.ORDER)):
        return False  # It says how the data was made.
    if role in SETS and wanted in SETS and is_number:
        return False  # It is the set's size.
    return role in PATTERNS or part.text.strip(" \t;,") not in ("0", "0.0")
