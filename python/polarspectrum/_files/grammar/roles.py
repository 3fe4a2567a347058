"""What a name in a file says about the value beside it."""

import re
from enum import Enum
from functools import lru_cache


class Role(Enum):
    """A role's value is the options that take such a thing, or that change it."""

    SET = ("info_set", "frozen_set")
    INFO_SET = ("info_set",)
    FROZEN_SET = ("frozen_set",)
    SUMS = ("dynamic_frozen",)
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
    SYSTEMATIC = ("generator", "parity_check")
    LENGTH = ("punctured", "shortened", "repeated")
    DIMENSION = ("crc", "dynamic_frozen")
    BIT_REVERSED = ("bit_reversed",)
    BASE = ("one_based",)
    RESULT = ("",)  # of a simulation or its record: no part of a code, even as a list
    REMARK = ()  # no part of a code, unless it is a list

    def serves(self, wanted: "Role") -> bool:
        """Whether a part of this role is what a reader wants."""
        return self in FOR_OPTIONS and not set(self.value).isdisjoint(wanted.value)


SETS = (Role.SET, Role.INFO_SET, Role.FROZEN_SET)
PATTERNS = (Role.PUNCTURED, Role.SHORTENED, Role.REPEATED, Role.PATTERN)
MATRICES = (Role.GENERATOR, Role.PARITY_CHECK, Role.MATRIX)
PRETRANSFORMS = (Role.SUMS, Role.CRC, Role.CONV, Role.POLYNOMIAL)
SIZES = (Role.LENGTH, Role.DIMENSION)
FOR_OPTIONS = (*SETS, *PATTERNS, *MATRICES, *PRETRANSFORMS, Role.ORDER)

# The first that matches decides. Words are in lower case, with a space between them.
_NAMES = {
    Role.SUMS: r"dyn|\bsums?\b|equation|expression",
    Role.SET: r"^(mask|(rate ?)?profile|frozen lookup)",  # in which 1 is information
    Role.INFO_SET: r"^(is ?)?(info|(non|not|un) ?frozen)",
    Role.FROZEN_SET: r"^(is ?)?frozen",
    Role.GENERATOR: r"^gen(erator(?! poly)| ?mat)",
    Role.PARITY_CHECK: r"^(parity ?check|check ?mat|pcm\b)",
    Role.CRC: r"crc",
    Role.CONV: r"conv(?!e)|\btaps\b|\bpac\b",
    Role.POLYNOMIAL: r"poly|^gen$",
    Role.PUNCTURED: r"punct",
    Role.SHORTENED: r"shorten|^short\b",
    Role.REPEATED: r"repeated|repetition",
    Role.PATTERN: r"rate ?match",
    Role.BIT_REVERSED: r"revers|bit ?rev",
    Role.BASE: r"(one|zero|\b[01]) ?(based|indexed)|index ?base",
    Role.ORDER: r"reliab|^(order|sequence)$",
    Role.SYSTEMATIC: r"^(is )?systematic",
    Role.RESULT: r"^((design ?)?(snr|e[bs][ /]?n[0o]|sigma)s?( ?db)?|[bf]er|bler|seeds?|counts"
    r"|list ?sizes?|spectrum|date|time|id|hash|commit"
    r"|(max ?|num ?)?(frames|errors|iter(ation)?s?))$",
    Role.LENGTH: r"^(m|e|n|code ?n|((mother|block|code) ?)?len(gth)?)$",
    Role.DIMENSION: r"^(k|code ?k|(code ?)?dim(ension)?|payload)$",
    Role.REMARK: r"^(l|list|threads|r|rate|d|d ?min|w ?end|version|year|name"
    r"|label|title|description|notes?|comments?|source|table|fig(ure)?|run|index|column|sheet)$",
}
_LETTERS = {
    **dict.fromkeys(("G", "G_"), Role.GENERATOR),
    **dict.fromkeys(("H", "H_"), Role.PARITY_CHECK),
    **dict.fromkeys(("g", "c"), Role.POLYNOMIAL),  # as papers call taps and CRCs
}
# For values and titles whose names do not tell.
_VALUES = {
    Role.CRC: r"(?i)\bcrc\W?[0-9]|\bcrc\b.{0,40}0x",
    Role.POLYNOMIAL: r"\b0o[0-7]|\b[xXDz]\^\{?[0-9]",
}
# Words that people also use for other things than their role's.
_VAGUE = re.compile(r"mask|order|sequence|pac|gen|poly|[a-z]")
# A name with one of these tells which code a part is of, as in "shortened polar code".
_DESCRIBING = {"code", "polar", "matrix"}


@lru_cache(maxsize=256)
def role_of(name: str) -> Role | None:
    """None for a name that does not tell. In "outer.crc" the last word that tells decides."""
    roles = [_role_of_one(each) for each in name[:200].split(".")]
    if Role.RESULT in roles:
        return Role.RESULT
    telling = [role for role in roles if role not in (None, Role.REMARK)]
    return telling[-1] if telling else roles[-1]


def role_of_value(text: str) -> Role | None:
    return next((role for role in _VALUES if re.search(_VALUES[role], text[:200])), None)


def speaks_of_another(name: str, wanted: Role) -> bool:
    """Whether a name has the word for another option, and none for the `wanted` one."""
    last = name[:200].rpartition(".")[2]
    role, words = role_of(last), _words(last).split()
    if role is None or role not in FOR_OPTIONS or role.serves(wanted):
        return False
    if role in MATRICES:
        return wanted in MATRICES and " " not in last  # A heading is checked as a claim.
    is_pretransform = wanted is Role.MATRIX and role in (Role.SUMS, Role.CONV)
    if is_pretransform or _DESCRIBING.intersection(words[1:2]):
        return False
    telling = [word for word in words if not _VAGUE.fullmatch(word)]
    roles = [each for each in map(_role_of_one, telling) if each is not None]
    if role in (Role.INFO_SET, Role.FROZEN_SET, Role.PATTERN):
        return True
    return bool(roles) and not any(each.serves(wanted) for each in roles)


def starts_as_another(name: str, wanted: Role) -> bool:
    """Whether it also starts with that word, which leaves no doubt."""
    last = name[:200].rpartition(".")[2]
    role = role_of(last)
    is_first = last[:2] in _LETTERS or (role in _NAMES and re.match(_NAMES[role], _words(last)))
    return bool(is_first) and speaks_of_another(name, wanted)


def _role_of_one(name: str) -> Role | None:
    words = _words(name)
    found = (role for role, pattern in _NAMES.items() if re.search(pattern, words))
    return _LETTERS.get(name) or _LETTERS.get(name[:2]) or next(found, None)


def _words(name: str) -> str:
    return re.sub(r"[ _-]+", " ", name.lower()).strip()
