"""What a file says of itself: its conventions, its sizes, and which matrix it prints."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..._support.arguments import shown
from ..._support.messages import Message
from ..conventions import switch
from ..grammar.item import Item, Kind
from ..grammar.roles import SETS, SIZES, Role
from ..grammar.statements import states_sizes
from ..grammar.words import words_of
from ..input.source import Source
from .accounting import addition, number_in

_LOOKED_AT = 200  # characters of a title or a comment
_MOST_COMMENTS = 200
_DENIED = r"(?<!not )(?<!no )(?<!non-)(?<!without )(?<!from )"
_OFF = r"(?!\W{1,4}(?:false|no|0)\b)"
_BASE = re.compile(
    rf"(?i){_DENIED}(?:(?<![^\W_])(0|1|zero|one)[-_ ]?(?:based|indexed){_OFF}"
    r"|\b(?:count|start|number)(?:s|ed|ing)? (?:from|at|with) (0|1|zero|one)\b(?![.,]?[0-9]| to))"
)
_REVERSED = re.compile(rf"(?i){_DENIED}bit.?revers(?:ed\b|al order){_OFF}")
_KINDS = {
    Role.GENERATOR: re.compile(r"(?i:generator.?mat|^\W*generator\W*$)|\bG matrix|\(G\)"),
    Role.PARITY_CHECK: re.compile(r"(?i:check.?mat|parity.?check(?!.*code))|\bH matrix|\(H\)"),
}
_N_AND_K = re.compile(
    r"(?i)(?:\bN ?= ?|\(N, ?K\) ?= ?\()([0-9]{1,9})[,; ]+(?:K ?= ?|(?=[0-9]+\)))([0-9]{1,9})"
)
_OF_A_MATRIX = re.compile(r"(?i)^(?!.*kernel).*\b(?:matrix|array)\b")
_BY = re.compile(r"\b([0-9]{1,5}) ?[x\u00d7] ?([0-9]{1,5})\b")
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_EXTENTS = (r"(?i:(n|num)?_?rows)", r"(?i:(n|num)?_?col(umn)?s)")


@dataclass(frozen=True)
class Claims:
    """Those of the items beside the one `taken`, and of titles and comments."""

    source: Source
    taken: Item
    others: Sequence[Item]
    comments: Sequence[str] = ()
    has_one_code: bool = True  # If not, a size may be that of any of them.

    def check_conventions(self, **given: bool) -> None:
        """The keywords are those that apply: `one_based` does not to a mask."""
        for keyword, is_given in given.items():
            for title, is_stated in self._conventions(keyword):
                if is_stated is None:
                    self.source.doubt(f"{title} is not understood, so it is not checked")
                elif is_stated != is_given:
                    said = f"its {title} says that it {_meaning(keyword, is_stated)}; if so, "
                    self.source.doubt(said, switch(keyword, is_stated))
                    break

    def check_sizes(self, fitting: Mapping[Role, Collection[int]], read: str) -> None:
        """Compare the stated sizes with those that fit what was `read`."""
        for item in self.others if self.has_one_code else ():
            role, size = Role.SET if item.role in SETS else item.role, number_in(item)
            # A small m is as often a modulation's order or a memory as the logarithm of N.
            if size is None or (item.name in ("m", "M") and size <= 16):
                continue
            if role is None or role not in fitting:
                continue
            if size not in fitting[role] and (role in SIZES or item.kind is Kind.NUMBER):
                change = Role.LENGTH if role is Role.LENGTH else Role.DIMENSION
                way = Message("; if something makes up the difference, ", addition(change))
                said = f"its {item.title} is {size}, but {read}"
                doubt = self.source.doubt(said, way if Role.SET in fitting else "")
                doubt.sizes = (size, None) if role is Role.LENGTH else (None, size)
        codes = list(self.codes())
        if codes and not any(
            n in fitting[Role.LENGTH] and k in fitting[Role.DIMENSION] for n, k, _ in codes
        ):
            length, dimension, _ = codes[-1]
            doubt = self.source.doubt(f"it speaks of a ({length},{dimension}) code, but {read}")
            doubt.sizes = length, dimension

    def states_a_dimension(self) -> bool:
        return any(self.codes()) or any(item.role is Role.DIMENSION for item in self.others)

    def codes(self) -> Iterator[tuple[int, int, str]]:
        """The length and dimension of each code that is spoken of, and where."""
        for text in self._prose() if self.has_one_code else ():
            named = [(int(n), int(k)) for n, k in _N_AND_K.findall(text)]
            yield from ((*sizes, text) for sizes in states_sizes(text) + named)

    def matrix_kind(self) -> Role | None:
        """As the nearest title above the matrix has it, or else the comments."""
        for text in (*self._titles()[::-1], " ".join(self.comments[:_MOST_COMMENTS])):
            if kinds := [kind for kind in _KINDS if _KINDS[kind].search(text)]:
                return kinds[0] if len(kinds) == 1 and self.has_one_code else None
        return None

    def declared_shape(self) -> tuple[int | None, ...]:
        """Of `H[4][11]`, "4 x 11 matrix", or `rows` and `cols`. None is an unknown extent."""
        numbers = {item.name: number_in(item) for item in self.others}
        declared = re.findall(
            r"\[ *([^\[\]]*?) *\]", re.sub(r"\*(?=[^\[]*\])", "][", self.taken.label[:_LOOKED_AT])
        )
        shape = [int(n) if re.fullmatch("[0-9]{1,9}", n) else numbers.get(n) for n in declared]
        scope = re.escape(self.taken.name[: self.taken.name.rfind(".") + 1])
        names = [name for each in _EXTENTS for name in numbers if re.fullmatch(scope + each, name)]
        for text in filter(_OF_A_MATRIX.search, self._titles()) if not shape else ():
            if found := _BY.search(text):
                shape = [int(found[1]), int(found[2])]
        return tuple(map(numbers.get, names) if len(shape) < len(names) == 2 else shape)

    def _titles(self) -> list[str]:
        """The words above the item that is taken, down to its own label."""
        words = (item for item in self.others if item.kind in (Kind.TITLE, Kind.TEXT))
        above = [f"{item.label} {item.text}" for item in words if item.line <= self.taken.line]
        return [text[:_LOOKED_AT].strip() for text in (*above, self.taken.label)]

    def _prose(self) -> Iterator[str]:
        texts = [f"{p.label} {p.text}" for p in self.others if p.kind in (Kind.TITLE, Kind.TEXT)]
        every = (*self.comments[:_MOST_COMMENTS], *texts, self.taken.label)
        return (text[:_LOOKED_AT].strip(" #%/*") for text in every)

    def _conventions(self, keyword: str) -> Iterator[tuple[str, bool | None]]:
        role = Role.BASE if keyword == "one_based" else Role.BIT_REVERSED
        for item in self.others:
            if item.role is role and Kind.TITLE < item.kind < Kind.FEW:
                value = _SWITCH.get(" ".join(words_of(item.text)).lower().removesuffix(".0"))
                is_from_zero = _base_in(item.name) == {False}
                if value is not None or item.kind is not Kind.NOTHING:
                    yield item.title, value if value is None else value != is_from_zero
        if role is Role.BIT_REVERSED:
            yield from ((shown(text), True) for text in self._prose() if _REVERSED.search(text))
            return
        stated = {base: text for text in self._prose() for base in _base_in(text)}
        if len(stated) == 1:  # Where both are named, one was turned into the other.
            yield from ((shown(text), base) for base, text in stated.items())


def _base_in(text: str) -> set[bool]:
    """True for counting from 1."""
    return {"".join(found).lower() in ("1", "one") for found in _BASE.findall(text)}


def _meaning(keyword: str, is_on: bool) -> str:
    if keyword == "one_based":
        return f"counts from {int(is_on)}"
    return "is bit-reversed" if is_on else "is not bit-reversed"
