"""Which part a reader takes. Where two would serve equally well, the user has to pick."""

import re
from collections.abc import Sequence

from ..._support.arguments import shown
from ..._support.messages import Message, Option, listed
from ..grammar.part import LOOKED_AT, Part, Shape
from ..grammar.roles import PATTERNS, SIZES, Role, may_be_a_count, role_of, starts_as_another
from ..grammar.values import Array, Nothing, Text, Unread
from ..input.source import Source
from .accounting import PICK, titles

# Within a line of a program: an assignment, or a call that changes its list.
_CHANGES = (
    r"\bNAME(?:[(\[].{0,80}?[)\]])? ?[-+*^]?=(?!=)|\bdel NAME\b"
    r"|\bNAME\.(?:append|extend|insert|remove|pop|add|discard|push|emplace|erase|clear|reverse)"
    r"|\b(?:Add|Append|Remove|Include|Exclude|Insert|Unbind|Prune)\w*\(~?NAME\b"
)


def picked(parts: Sequence[Part], wanted: Role, name: str, source: Source) -> Part:
    values = [part for part in parts if part.shape is not Shape.TITLE]
    found = [part for part in values if part.name == name]
    found = found or [part for part in values if part.name.endswith((f".{name}", f" {name}"))]
    found = found or [part for part in values if part.label == name]
    if len(found) > 1:
        places = ", ".join(f"line {p.line}" if p.line > 0 else p.title for p in found[:2])
        raise ValueError(f"the name {shown(name)} appears more than once ({places}): rename one")
    if found:
        return _unchanged(found[0], parts)
    # Release 0.1.0 ignored a name for text and .npy, so that still reads their only data.
    data = [part for part in values if part.shape > Shape.NUMBER or part.shape is Shape.SUMS]
    if source.is_plain and len(data) <= 1 and len(only := _candidates(parts, wanted)) == 1:
        source.doubts.append(f"it has no variable {shown(name)}, so its only data is read")
        return only[0]
    names = titles(part for part in values if part.name)
    raise ValueError(f"it has no variable {shown(name)}" + (f", only {names}" if names else ""))


def chosen(parts: Sequence[Part], wanted: Role, source: Source) -> Part:
    """The part that is named for what is `wanted`, or else the one that is most like data."""
    candidates = _candidates(parts, wanted)
    if len(candidates) > 1:
        is_named = len({part.name for part in candidates} - {""}) == len(candidates)
        way = "" if is_named else "give each a name of its own, and "
        several = f"it holds several variables ({titles(candidates)}): {way}pick one with "
        raise ValueError(Message(several, PICK))
    return _unchanged(candidates[0], parts) if candidates else _absent(parts, wanted, source)


def is_named_for(part: Part, wanted: Role) -> bool:
    role = role_of(part.name)
    if part.shape in (Shape.NUMBER, Shape.UNREAD) and may_be_a_count(part.name):
        return False
    return role is not None and role.serves(wanted)


def _candidates(parts: Sequence[Part], wanted: Role) -> list[Part]:
    if wanted is Role.SUMS:
        values = [part for part in parts if part.shape is not Shape.TITLE]
        sums = [part for part in values if part.shape is Shape.SUMS]
        unnamed = [part for part in values if not part.name and ":" in part.text]
        return sums or [part for part in values if part.role is Role.SUMS] or unnamed
    possible = [part for part in parts if _may_be_data(part, wanted)]
    # A pattern may be short or absent. A few numbers after a set's name may be its sizes.
    sure = Shape.NUMBER if wanted in PATTERNS else Shape.RANGE
    named = [
        part
        for part in possible
        if is_named_for(part, wanted) and (part.shape >= sure or part.shape is Shape.NOTHING)
    ]
    if named and all(part.name for part in possible):
        possible = named

    def rank(part: Part) -> tuple[bool, Shape, bool]:
        is_fitting = is_named_for(part, wanted) or not part.name
        is_neutral = part.role in (None, Role.SET) or part.shape is Shape.LIST
        is_neutral |= part.role is not None and part.role.serves(wanted)
        is_neutral &= not (part.shape is Shape.UNREAD and part.text.isidentifier())  # a setting
        return is_fitting or is_neutral, part.shape, is_fitting

    best = max(map(rank, possible), default=None)
    return [part for part in possible if rank(part) == best]


def _may_be_data(part: Part, wanted: Role) -> bool:
    if starts_as_another(part.name, wanted) or part.role is Role.RESULT:
        return False
    if part.shape is Shape.NOTHING:
        return wanted in PATTERNS and (is_named_for(part, wanted) or bool(part.text))
    if part.shape is Shape.TEXT:
        return isinstance(part.value, Array)  # whose loader says why it is none
    is_setting = part.role in (*SIZES, Role.REMARK, Role.BASE, Role.BIT_REVERSED)
    return part.shape > Shape.UNREAD or (part.shape >= Shape.NUMBER and not is_setting)


def _unchanged(taken: Part, parts: Sequence[Part]) -> Part:
    """Refuse a part that a later line changes, as `info(2) = []` or `info.pop()` does."""
    name = re.escape(taken.name.rpartition(".")[2])
    changes = re.compile(_CHANGES.replace("NAME", name))
    for part in parts if name and taken.line > 0 else ():
        if part.line < taken.line or part is taken:
            continue
        if part.shape is Shape.TITLE or part.name != taken.name:
            is_changed = changes.search(part.text[:LOOKED_AT]) is not None
        else:  # A second list under the same name is a rival, and no change.
            is_indexed = re.match(rf"{name} ?[(\[]", part.label) and part.label != taken.label
            is_unclear = part.shape in (Shape.UNREAD, Shape.TEXT)
            is_changed = is_unclear or bool(is_indexed)
        if is_changed:
            cause = f"changes {taken.title}, and cannot be worked out: save the finished value"
            Unread(part.text, part.line, cause).refuse()
    return taken


def _absent(parts: Sequence[Part], wanted: Role, source: Source) -> Part:
    """No part can be the data. Only a pattern may be empty, and only if nothing else is there."""
    for part in parts:
        if isinstance(part.value, Unread) and part.shape is Shape.TITLE:
            Unread(part.text, part.line).refuse()
        if part.shape is Shape.TEXT and is_named_for(part, wanted):
            Unread(part.text, part.line).refuse()
    for part in parts:
        if part.shape is Shape.SUMS:
            raise ValueError(
                Message("it holds only sums, which are for ", Option("dynamic_frozen"))
            )
        if part.shape >= Shape.NUMBER and part.role and starts_as_another(part.name, wanted):
            options = listed(map(Option, part.role.value), " or ")
            way = Message("; to read it all the same, pick it with ", PICK)
            raise ValueError(Message(f"its {part.title} is meant for ", options, way))
    if wanted in PATTERNS:
        if any(part.shape is not Shape.TITLE or not part.name for part in parts):
            raise ValueError(f"it holds no pattern, only {titles(parts)}; an empty one is []")
        if other := [part for part in parts if not is_named_for(part, wanted)]:
            source.doubts.append(f"it has no numbers below {titles(other)}, so it is read as empty")
    return Part("", Shape.NOTHING, Nothing() if wanted is not Role.SUMS else Text())
