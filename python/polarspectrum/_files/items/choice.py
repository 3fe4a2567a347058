"""Which item a reader takes. Where two would serve equally well, the user has to pick."""

import re
from collections.abc import Sequence

from ..._support.arguments import shown
from ..._support.messages import Message, Option, listed
from ..grammar.item import LOOKED_AT, Item, Kind
from ..grammar.roles import PATTERNS, SIZES, Role, may_be_a_count, role_of, starts_as_another
from ..grammar.values import Array, Nothing, Unread
from ..input.source import Source
from .accounting import PICK, titles

# Within a line of a program: an assignment, or a call that changes its list.
_CHANGES = (
    r"\bNAME(?:[(\[].{0,80}?[)\]])? ?[-+*^]?=(?!=)|\bdel NAME\b"
    r"|\bNAME\.(?:append|extend|insert|remove|pop|add|discard|push|emplace|erase|clear|reverse)"
    r"|\b(?:Add|Append|Remove|Include|Exclude|Insert|Unbind|Prune)\w*\(~?NAME\b"
)


def picked(items: Sequence[Item], wanted: Role, name: str, source: Source) -> Item:
    values = [item for item in items if item.kind is not Kind.TITLE]
    found = [item for item in values if item.name == name]
    found = found or [item for item in values if item.name.endswith((f".{name}", f" {name}"))]
    found = found or [item for item in values if item.label == name]
    if len(found) > 1:
        places = ", ".join(f"line {p.line}" if p.line > 0 else p.title for p in found[:2])
        raise ValueError(f"the name {shown(name)} appears more than once ({places}): rename one")
    if found:
        return _unchanged(found[0], items)
    # Release 0.1.0 ignored a name for text and .npy, so that still reads their only data.
    data = [item for item in values if item.kind > Kind.NUMBER or item.kind is Kind.EQUATIONS]
    if source.is_plain and len(data) <= 1 and len(only := _candidates(items, wanted)) == 1:
        source.doubt(f"it has no variable {shown(name)}, so its only data is read")
        return only[0]
    names = titles(item for item in values if item.name)
    raise ValueError(f"it has no variable {shown(name)}" + (f", only {names}" if names else ""))


def chosen(items: Sequence[Item], wanted: Role, source: Source) -> Item:
    """The item that is named for what is `wanted`, or else the one that is most like data."""
    candidates = _candidates(items, wanted)
    if len(candidates) > 1:
        is_named = len({item.name for item in candidates} - {""}) == len(candidates)
        way = "" if is_named else "give each a name of its own, and "
        several = f"it holds several variables ({titles(candidates)}): {way}pick one with "
        raise ValueError(Message(several, PICK))
    return _unchanged(candidates[0], items) if candidates else _absent(items, wanted, source)


def is_named_for(item: Item, wanted: Role) -> bool:
    role = role_of(item.name)
    if item.kind in (Kind.NUMBER, Kind.UNREAD) and may_be_a_count(item.name):
        return False
    return role is not None and role.serves(wanted)


def _candidates(items: Sequence[Item], wanted: Role) -> list[Item]:
    if wanted is Role.DYNAMIC_FROZEN:
        values = [item for item in items if item.kind is not Kind.TITLE]
        sums = [item for item in values if item.kind is Kind.EQUATIONS]
        unnamed = [item for item in values if not item.name and ":" in item.text]
        return sums or [item for item in values if item.role is Role.DYNAMIC_FROZEN] or unnamed
    possible = [item for item in items if _may_be_data(item, wanted)]
    # A pattern may be short or absent. A few numbers after a set's name may be its sizes.
    sure = Kind.NUMBER if wanted in PATTERNS else Kind.RANGE
    named = [
        item
        for item in possible
        if is_named_for(item, wanted) and (item.kind >= sure or item.kind is Kind.NOTHING)
    ]
    if named and all(item.name for item in possible):
        possible = named

    def rank(item: Item) -> tuple[bool, Kind, bool]:
        is_fitting = is_named_for(item, wanted) or not item.name
        is_neutral = item.role in (None, Role.SET) or item.kind is Kind.LIST
        is_neutral |= item.role is not None and item.role.serves(wanted)
        is_neutral &= not (item.kind is Kind.UNREAD and item.text.isidentifier())  # a setting
        return is_fitting or is_neutral, item.kind, is_fitting

    best = max(map(rank, possible), default=None)
    return [item for item in possible if rank(item) == best]


def _may_be_data(item: Item, wanted: Role) -> bool:
    if starts_as_another(item.name, wanted) or item.role is Role.RESULT:
        return False
    if item.kind is Kind.NOTHING:
        return wanted in PATTERNS and (is_named_for(item, wanted) or bool(item.text))
    if item.kind is Kind.TEXT:
        return isinstance(item.value, Array)  # whose loader says why it is none
    is_setting = item.role in (*SIZES, Role.REMARK, Role.BASE, Role.BIT_REVERSED)
    return item.kind > Kind.UNREAD or (item.kind >= Kind.NUMBER and not is_setting)


def _unchanged(taken: Item, items: Sequence[Item]) -> Item:
    """Refuse an item that a later line changes, as `info(2) = []` or `info.pop()` does."""
    name = re.escape(taken.name.rpartition(".")[2])
    changes = re.compile(_CHANGES.replace("NAME", name))
    for item in items if name and taken.line > 0 else ():
        if item.line < taken.line or item is taken:
            continue
        if item.kind is Kind.TITLE or item.name != taken.name:
            is_changed = changes.search(item.text[:LOOKED_AT]) is not None
        else:  # A second list under the same name is a rival, and no change.
            is_indexed = re.match(rf"{name} ?[(\[]", item.label) and item.label != taken.label
            is_unclear = item.kind in (Kind.UNREAD, Kind.TEXT)
            is_changed = is_unclear or bool(is_indexed)
        if is_changed:
            cause = f"changes {taken.title}, and cannot be worked out: save the finished value"
            Unread(item.text, item.line, cause).refuse()
    return taken


def _absent(items: Sequence[Item], wanted: Role, source: Source) -> Item:
    """No item can be the data. Only a pattern may be empty, and only if nothing else is there."""
    for item in items:
        may_be_data = isinstance(item.value, Unread) and item.kind is Kind.TITLE
        if may_be_data or (item.kind is Kind.TEXT and is_named_for(item, wanted)):
            Unread(item.text, item.line).refuse()
    for item in items:
        if item.kind is Kind.EQUATIONS:
            raise ValueError(
                Message("it holds only equations, which are for ", Option("dynamic_frozen"))
            )
        if item.kind >= Kind.NUMBER and item.role and starts_as_another(item.name, wanted):
            options = listed(map(Option, item.role.value), " or ")
            way = Message("; to read it all the same, pick it with ", PICK)
            raise ValueError(Message(f"its {item.title} is meant for ", options, way))
    if wanted in PATTERNS:
        if any(item.kind is not Kind.TITLE or not item.name for item in items):
            raise ValueError(f"it holds no pattern, only {titles(items)}; an empty one is []")
        if other := [item for item in items if not is_named_for(item, wanted)]:
            source.doubt(f"it has no numbers below {titles(other)}, so it is read as empty")
    return Item("", Kind.NOTHING, Nothing())
