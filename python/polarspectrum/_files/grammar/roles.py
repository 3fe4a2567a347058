"""What a name in a file says about the value beside it."""

import re
from enum import Enum
from functools import lru_cache


class Role(Enum):
    """A role's value is the options that take such a thing, or that change it."""

    SET = ("info_set", "frozen_set")
    INFO_SET = ("info_set",)
    FROZEN_SET = ("frozen_set",)
    DYNAMIC_FROZEN = ("dynamic_frozen",)
    CRC = ("crc",)
    CONV = ("conv",)
    POLYNOMIAL = ("crc", "conv")
    PUNCTURED = ("punctured",)
    SHORTENED = ("shortened",)
    REPEATED = ("repeated",)
    POSITIONS = ("positions",)
    PATTERN = ("punctured", "shortened", "repeated", "positions")
    ORDER = ("reliability",)
    GENERATOR = ("generator",)
    PARITY_CHECK = ("parity_check",)
    MATRIX = ("generator", "parity_check", "pretransform", "constraints")
    SYSTEMATIC = ("systematic",)
    LENGTH = ("punctured", "shortened", "repeated")
    DIMENSION = ("crc", "dynamic_frozen")
    BIT_REVERSED = ("bit_reversed",)
    BASE = ("one_based",)
    RESULT = ("",)  # of a simulation or its record: no part of a code, even as a list
    REMARK = ()  # no part of a code, unless it is a list

    def serves(self, wanted: "Role") -> bool:
        """Whether an item of this role is what a reader wants."""
        return self in FOR_OPTIONS and not set(self.value).isdisjoint(wanted.value)


SETS = (Role.SET, Role.INFO_SET, Role.FROZEN_SET)
PATTERNS = (Role.PUNCTURED, Role.SHORTENED, Role.REPEATED, Role.PATTERN)
MATRICES = (Role.GENERATOR, Role.PARITY_CHECK, Role.MATRIX)
PRETRANSFORMS = (Role.DYNAMIC_FROZEN, Role.CRC, Role.CONV, Role.POLYNOMIAL)
SIZES = (Role.LENGTH, Role.DIMENSION)
FOR_OPTIONS = (*SETS, *PATTERNS, *MATRICES, *PRETRANSFORMS, Role.ORDER, Role.POSITIONS)

# The first that matches decides. Words are in lower case, with a space between them.
_NAMES = {
    Role.DYNAMIC_FROZEN: r"dyn|\bsums?\b|equation|expression",
    Role.SET: r"^(mask|frozen lookup)",  # In the last, 1 is information.
    Role.INFO_SET: r"^(info|(rate ?)?profile|(non|not|un) ?frozen)",
    Role.FROZEN_SET: r"^(is)?frozen",
    Role.POSITIONS: r"^(kept|(non|not|un) ?punct|rate matching pattern)",
    Role.GENERATOR: r"^gen(erator(?! poly)| ?mat)",
    Role.PARITY_CHECK: r"^(par(ity)? ?(check|mat)|check ?mat|pcm\b)",
    Role.CRC: r"crc",
    Role.CONV: r"conv(?!e)|\btaps\b|\bpac\b",
    Role.POLYNOMIAL: r"poly|^gen$",
    Role.PUNCTURED: r"punct",
    Role.SHORTENED: r"shorten|^short\b",
    Role.REPEATED: r"repeat|repetition",
    Role.PATTERN: r"rate ?match",
    Role.BIT_REVERSED: r"revers|bit ?rev",
    Role.BASE: r"(one|zero|\b[01]) ?(based|indexed)|^(index)?base$|^first index$",
    Role.ORDER: r"reliabilit|^(order|seq(uence)?|ranking)$",
    Role.SYSTEMATIC: r"^(is )?systematic",
    Role.RESULT: r"^((design ?)?(snr|e[bs][ /]?n[0o]|sigma)s?( ?db)?|[bf]er|bler|seeds?|counts"
    r"|list ?sizes?|spectrum|d min range|lightest word|date|time|hash|commit"
    r"|(max ?|num ?)?(frames|errors|iter(ation)?s?))$",
    Role.LENGTH: r"^(m|e|n|code ?n|((mother|block|code) ?)?len(gth)?)$",
    Role.DIMENSION: r"^(k|code ?k|(code ?)?dim(ension)?|payload)$",
    Role.REMARK: r"^(l|list|threads|r|rate|d|d ?min|w ?end|version|year|id|name"
    r"|label|title|description|notes?|comments?|source|table|fig(ure)?|run|index|column|sheet)$",
}
_LETTERS = {
    Role.GENERATOR: r"(^|_)G($|_|[0-9]|mat|sys)",
    Role.PARITY_CHECK: r"(^|_)H($|_|[0-9]|mat|sys)",
    Role.POLYNOMIAL: r"^[gc]$",  # as papers call taps and CRCs
}
# For values and titles whose names do not tell.
_VALUES = {
    Role.CRC: r"(?i)\bcrc\W?[0-9]|\bcrc\b.{0,40}0x",
    Role.POLYNOMIAL: r"\b0o[0-7]|\b[xXDz]\^\{?[0-9]",
}
# Words that say nothing before another, that also stand for other things, and that count.
_LEADING = re.compile(r"^(?:(?:is|the|of|polar|idx|ind(?:ex|ices)?|pos(?:itions)?|set) )+")
_VAGUE = re.compile(r"(mask|order|seq\w*|ranking|pac|gen|poly|[a-z])\b")
_COUNTING = {"n", "num", "number", "count", "len", "length", "size", "bits"}
# A name with one of these tells which code an item is of, as in "shortened polar code".
_DESCRIBING = {"code", "polar", "matrix"}


@lru_cache(maxsize=256)
def role_of(name: str) -> Role | None:
    """None for a name that does not tell."""
    if Role.RESULT in map(_role_of_one, name[:200].split(".")):
        return Role.RESULT
    return _role_of_one(_telling(name))


def role_of_value(text: str) -> Role | None:
    return next((role for role in _VALUES if re.search(_VALUES[role], text[:200])), None)


def may_be_a_count(name: str) -> bool:
    """Whether one number under this name may be a count, as in num_punct or punct.first."""
    last = name[:200].rpartition(".")[2]
    return _telling(name) != last or not _COUNTING.isdisjoint(_words(last).split())


def speaks_of_another(name: str, wanted: Role) -> bool:
    """Whether a name has the word for another option, and none for the `wanted` one."""
    role, name = role_of(name), _telling(name)
    words = _words(name).split()
    if role is None or role not in FOR_OPTIONS or role.serves(wanted):
        return False
    if wanted in MATRICES:  # A heading is checked as a claim. A pre-transform may be called conv.
        is_pretransform = wanted is Role.MATRIX and role in (Role.DYNAMIC_FROZEN, Role.CONV)
        is_described = role not in MATRICES and not {"matrix", "rows"}.isdisjoint(words)
        return " " not in name and not is_described and not is_pretransform
    if role in MATRICES or _VAGUE.match(_words(name)) or _DESCRIBING.intersection(words[1:2]):
        return False
    if (
        role in (*SETS, Role.DYNAMIC_FROZEN) and wanted is Role.FROZEN_SET
    ) or role is Role.POSITIONS:
        return True
    others = (_role_of_one(word) for word in words if word != "mask")
    return not any(other is not None and other.serves(wanted) for other in others)


def starts_as_another(name: str, wanted: Role) -> bool:
    """Whether it also starts with that word, which leaves no doubt."""
    role = role_of(name)
    if role is None or not speaks_of_another(name, wanted):
        return False
    return role in MATRICES or re.match(_NAMES[role], _words(_telling(name))) is not None


def _telling(name: str) -> str:
    """Of "outer.crc.value", the last name that has a role."""
    names = name[:200].split(".")
    return next((n for n in names[::-1] if _role_of_one(n) not in (None, Role.REMARK)), names[-1])


@lru_cache(maxsize=256)
def _role_of_one(name: str) -> Role | None:
    lettered = (role for role, pattern in _LETTERS.items() if re.search(pattern, name))
    named = (role for role, pattern in _NAMES.items() if re.search(pattern, _words(name)))
    return next(lettered, None) or next(named, None)


def _words(name: str) -> str:
    return _LEADING.sub("", re.sub(r"[ _-]+|(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower().strip())
