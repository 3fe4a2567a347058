"""The statements of a text: what each line is, and which of its tokens are a label or a value."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from .equations import is_bit, is_sum
from .item import LOOKED_AT, is_computed, is_mostly_cells
from .roles import role_of
from .tokens import Terminal, Token, text_of
from .values import Unread, is_list_call, value_of
from .words import MISSING, NUMBER, is_bit_string, is_cell, is_hexadecimal, is_number, words_of

Tokens = Sequence[Token]

PAIR = re.compile(r"[(\[] ?([0-9]{1,9}), ?([0-9]{1,9})(?:, ?[0-9.]{1,20})? ?[)\]]")
_OF_A_CODE = re.compile(r"(?i)\b(codes?|size|polar|pac|bch|hamming|golay|ldpc)\b")
_NAME = re.compile(r"[\"']?(?!.-)[^\W\d][\w.:<>-]*[\"']?|[^\W\d]\w*[\"']")
FILLER = re.compile(
    r"(?i)the|of|are|bits?|positions|indices|set|pattern|matrix|order|sequence|mask"
)
# Lines of a program that give no value, and the sections of a file of settings.
_KEYWORD = re.compile(
    r"(?:function|for|while|if|else ?if)\b(?!.*: \S)|(?:disp|f?printf?|save)\("
    r"|\[(?!True|False)[^\W\d]{3}[\w.]*\]$"
)
_CALLED = re.compile(r"\(|\[\w*\]")  # or indexed
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_WORDY = re.compile(r"[^\W\d]{3}")
_LEAST_MASK = 16  # digits, so that a word after a sentence is more than a date or a number
_SIGNS = (Terminal.IS, Terminal.COLON)


class Syntax(Enum):
    DATA = auto()  # a value without a label
    NAMED = auto()
    HEADING = auto()  # a label whose value may follow below
    EQUATIONS = auto()
    TITLE = auto()


class Statement(NamedTuple):
    syntax: Syntax
    tokens: Tokens
    label: Tokens = ()
    sign: Token | None = None
    value: Tokens = ()
    is_apart: bool = False  # below a blank line
    is_command: bool = False  # after a prompt, or a line of a program that gives no value


def statements_in(tokens: Tokens, text: str) -> Iterator[Statement]:
    line: list[Token] = []
    breaks = 0
    for token in (*tokens, None):
        if token is not None and token.kind is not Terminal.BREAK:
            line.append(token)
            continue
        if is_command := bool(line) and line[0].kind is Terminal.PROMPT:
            del line[0]
        for piece in _pieces(line):
            if any(token.kind is not Terminal.SEPARATOR for token in piece):
                statement = _statement(piece, text)._replace(is_apart=breaks > 1)
                yield statement._replace(is_command=True) if is_command else statement
                breaks = 0
        line, breaks = [], breaks + 1


def is_block(token: Token) -> bool:
    """Whether brackets hold statements, as a function of C or a dict of Python does."""
    inner = [each for each in token.inner if each.kind is not Terminal.BREAK]
    return (
        bool(inner)
        and inner[0].kind is not Terminal.CELLS
        and any(each.kind in _SIGNS or is_block(each) for each in inner)
    )


def states_sizes(text: str) -> list[tuple[int, int]]:
    """The length and dimension in "our (15,11) code" or "a binary [11, 4, 4] code"."""
    pairs = PAIR.findall(text, 0, LOOKED_AT) if _OF_A_CODE.search(text, 0, LOOKED_AT) else []
    return [(int(n), int(k)) for n, k in pairs if int(n) > int(k) > 0]


def _pieces(line: Tokens) -> Iterator[Tokens]:
    """The statements of a line such as "N = 16; int K = 7; disp(K)" or "N=16 K=7"."""
    start, has_sign = 0, False
    for at, token in enumerate(line):
        cut = None
        if has_sign and token.kind in _SIGNS:
            cut = _start_of_label(line, at)
        elif has_sign and token.kind is Terminal.WORD and line[at - 1].text == ";":
            cut = None if is_bit_string(token.text.strip("\"'")) else at
        if cut is not None:
            yield line[start:cut]
            start = cut
        has_sign = token.kind in _SIGNS or (has_sign and cut is None)
    yield line[start:]


def _start_of_label(line: Tokens, sign: int) -> int | None:
    at = sign
    while line[at - 1].kind in (Terminal.WORD, Terminal.GROUP):
        at -= 1
    if line[at - 1].kind is Terminal.SEPARATOR and line[at].kind is Terminal.WORD:
        return at
    is_spaced = line[sign].kind is Terminal.IS and line[sign - 1].kind is Terminal.WORD
    return sign - 1 if is_spaced and line[sign - 2].kind not in _SIGNS else None


def _statement(tokens: Tokens, text: str) -> Statement:
    if len(tokens) == 1 and tokens[0].kind is Terminal.CELLS and NUMBER.fullmatch(tokens[0].text):
        # A column comes line by line, so this saves nine tenths of its time.
        return Statement(Syntax.DATA, tokens, value=tokens)
    written = text_of(tokens, text)[:LOOKED_AT]
    if _KEYWORD.match(written):
        return Statement(Syntax.TITLE, tokens, value=tokens, is_command=True)
    signs = [at for at, token in enumerate(tokens) if token.kind in _SIGNS]
    if sums := _labelled_equations(tokens, signs[0] if signs else len(tokens) - 1, text):
        return sums
    # In "Sizes: N = 16" the colon is part of the label.
    at = next((at for at in signs if tokens[at].kind is Terminal.IS), signs[0] if signs else 0)
    label, value = tokens[:at], _trimmed(tokens[at + 1 :])
    is_of_a_bit = is_bit(text_of(label, text)) and isinstance(value_of(value, text), Unread)
    if is_of_a_bit or is_sum(written):
        return Statement(Syntax.EQUATIONS, tokens, value=tokens)
    if label and _is_label(label, tokens[at]):
        return Statement(
            Syntax.NAMED if value else Syntax.HEADING, tokens, label, tokens[at], value
        )
    if _is_data(tokens, written):
        return Statement(Syntax.DATA, tokens, value=tokens)
    return _without_sign(tokens, text)


def _labelled_equations(tokens: Tokens, at: int, text: str) -> Statement | None:
    sign = tokens[at] if tokens[at].kind in _SIGNS else None
    label, value = tokens[:at], _trimmed(tokens[at + (sign is not None) :])
    if not label or not _is_label(label, tokens[at]) or (sign is None and tokens[at].text != "{"):
        return None
    first_line = text_of(value, text)[:LOOKED_AT].lstrip("{ \n").partition("\n")[0]
    is_labelled = is_sum(first_line) and not is_sum(f"{text_of(label, text)[:LOOKED_AT]} = u0")
    return Statement(Syntax.EQUATIONS, tokens, label, sign, value) if is_labelled else None


def _is_label(tokens: Tokens, sign: Token) -> bool:
    first = next((token for token in tokens if token.kind is not Terminal.SEPARATOR), sign)
    if first.kind is Terminal.CELLS:  # as in "5G sequence:", and not "7 10 x=3"
        return len(words_of(first.text)) == 1 and any(
            token.kind is Terminal.WORD for token in tokens
        )
    return first.kind is Terminal.WORD or (
        first.kind is Terminal.GROUP and sign.kind is Terminal.COLON
    )


def _is_data(tokens: Tokens, written: str) -> bool:
    """Whether it starts as numbers do and is no sentence, with or without a typing error."""
    first, *rest = [token for token in tokens if token.kind is not Terminal.SEPARATOR]
    if first.text == '"' and rest:
        first, *rest = rest
    words = words_of(written)
    if first.kind is Terminal.WORD and rest and rest[0].kind is Terminal.GROUP:
        if is_list_call(first.text) and first.end == rest[0].start:
            return True
        rest = rest[first.end == rest[0].start :]
    if first.kind is Terminal.WORD and words:
        if MISSING.fullmatch(words[0]) or is_hexadecimal(words[0]):
            return True
        is_row = bool(rest) and all(token.kind is Terminal.CELLS for token in rest)
        return is_row and is_computed(written.removesuffix(rest[-1].text))
    if first.kind not in (Terminal.CELLS, Terminal.GROUP, Terminal.BRACKET) or _DATE.match(written):
        return False
    if first.text == "{" and is_block(first):
        return False
    if first.text in "[{" or (words and is_number(words[0]) and any(map(MISSING.fullmatch, words))):
        return first.text == "{" or not states_sizes(written)
    is_prose = _WORDY.search(written) and any(_WORDY.search(w) and not is_cell(w) for w in words)
    if not is_prose or is_mostly_cells(written):
        return True
    return is_number(words[0]) and is_computed(written)  # as "7 foo(3)" is


def _without_sign(tokens: Tokens, text: str) -> Statement:
    """A name before numbers, a name alone, a setting such as "crc CRC6", or else a title."""
    count = 0
    while count < len(tokens) and _is_name(tokens[count], count, text):
        count += 1
    label, value = tokens[:count], _trimmed(tokens[count:])
    if label and value and _are_named_numbers(label, tokens[count], value, text):
        return Statement(Syntax.NAMED, tokens, label, None, value)
    if count == len(tokens) and sum(not FILLER.fullmatch(token.text) for token in label) <= 1:
        return Statement(Syntax.HEADING, tokens, label)
    value = _trimmed(tokens[1:])
    written = text_of(value, text)[:LOOKED_AT]
    is_one_cell = (len(written.split()) == 1 or is_computed(written)) and not PAIR.search(written)
    if label and is_one_cell and role_of(label[0].text) and not any(map(is_block, tokens)):
        return Statement(Syntax.NAMED, tokens, label[:1], None, value)
    return Statement(Syntax.TITLE, tokens, value=tokens)


def _are_named_numbers(label: Tokens, following: Token, value: Tokens, text: str) -> bool:
    """As "info 3 5 6 7" is, and "Polar code (16,7)" or "Best of 3" is not."""
    if is_list_call(value[0].text):
        return True
    written = text_of(value, text)[:LOOKED_AT]
    words = words_of(written)
    is_numbers = is_mostly_cells(written) or (len(label) == 1 and any(map(is_cell, words[:1])))
    if not is_numbers or any(map(is_block, value)):
        return False
    if PAIR.match(written) and states_sizes(f"{text_of(label, text)} {written}"):
        return False
    ends_a_sentence = len(label) > 1 and following.kind in (Terminal.CELLS, Terminal.WORD)
    is_aside = following.text == "(" and len(words) < 3
    is_short = len(words) < 4 and len(written) < _LEAST_MASK
    return not (is_short and (ends_a_sentence or is_aside)) or role_of(label[0].text) is not None


def _is_name(token: Token, place: int, text: str) -> bool:
    if token.kind is not Terminal.WORD or _CALLED.match(text, token.end):
        return False
    is_bits = place > 0 and is_hexadecimal(token.text.strip("\"'"))
    return not is_bits and _NAME.fullmatch(token.text) is not None


def _trimmed(tokens: Tokens) -> Tokens:
    """Without the signs that only end a statement."""
    kept = [at for at, token in enumerate(tokens) if token.kind is not Terminal.SEPARATOR]
    if kept and tokens[kept[-1]].kind is Terminal.COLON:
        kept.pop()
    return tokens[kept[0] : kept[-1] + 1] if kept else ()
