"""The tokenizer. A pair of brackets, with all that is between them, is one token."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..input.limits import MAX_DEPTH, MAX_LINES, MAX_TOKENS, check_count
from .spellings import JOINED


class Terminal(Enum):
    BREAK = auto()
    PROMPT = auto()
    CELLS = auto()  # words that start as numbers do. A whole row at once keeps matrices quick.
    WORD = auto()
    IS = auto()
    COLON = auto()
    SEPARATOR = auto()
    BRACKET = auto()  # that has no partner
    GROUP = auto()


_SIGN = r"\s,;|&:=\[\](){}"
_GAP = r"[ ,;\t|&]"
_CELL = (
    rf"[\"']?(?:[-+.]?[0-9][^{_SIGN}]*(?::[^{_SIGN}]+)*"
    rf"|(?:(?i:true|false)[\"']?|\.)(?![^{_SIGN}]))"
)
_PATTERNS = {
    Terminal.BREAK: r"\n",
    Terminal.PROMPT: r"(?<![^\n])(?:(?:gap|octave(?::[0-9]+)?)?>+|sage:|In \[[0-9]+\]:)(?!\S)",
    Terminal.CELLS: rf"(?:[0-9][0-9 ,;\t]*{_GAP})?(?:{_CELL}{_GAP}+){{0,999}}{_CELL}",
    Terminal.IS: r":=|<-|[-+*/^]?=+",
    Terminal.WORD: rf"[^{_SIGN}]+(?:(?:::| \+ )[^{_SIGN}]+){{0,999}}",
    Terminal.COLON: ":",
    Terminal.SEPARATOR: r",+|[;\t|&]",
    Terminal.BRACKET: r"[\[\](){}]",
}
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _PATTERNS.values()) + f"|({JOINED})")
_KINDS = (None, *_PATTERNS, None)  # by the number of their group
_OPENER = {")": "(", "]": "[", "}": "{"}


class Token(NamedTuple):
    kind: Terminal
    text: str  # of a group, its opening bracket
    start: int
    end: int
    line: int
    inner: Sequence["Token"] = ()


def tokenize(text: str, line: int) -> list[Token]:
    """`line` is that of the first token. Text that has no lines of its own starts far below 0."""
    check_count("brackets", sum(map(text.count, "([{")), MAX_LINES)
    tokens: list[Token] = []
    opened: list[int] = []  # where the open brackets stand in `tokens`
    for count, found in enumerate(_TOKEN.finditer(text), 1):
        check_count("words and signs", count, MAX_TOKENS)
        kind, word = _KINDS[found.lastindex or 0], found[0]
        if kind is Terminal.BRACKET and opened and tokens[opened[-1]].text == _OPENER.get(word):
            at = opened.pop()
            tokens[at:] = [
                tokens[at]._replace(kind=Terminal.GROUP, end=found.end(), inner=tokens[at + 1 :])
            ]
        elif kind is not None:
            if kind is Terminal.BRACKET and word not in _OPENER:
                opened.append(len(tokens))
                check_count("open brackets", len(opened), MAX_DEPTH)
            tokens.append(Token(kind, word, found.start(), found.end(), line))
        line += kind is None or kind is Terminal.BREAK
    return tokens


def text_of(tokens: Sequence[Token], text: str) -> str:
    return text[tokens[0].start : tokens[-1].end] if tokens else ""
