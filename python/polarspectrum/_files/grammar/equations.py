"""Dynamic frozen bits as papers print them, "u_9 = u_3 + u_5", or as a map, "9: [3, 5]"."""

import re
from collections.abc import Iterator

from ..._support.arguments import shown
from ..input.limits import MAX_LINES, check_count
from .spellings import JOINED, lines_in
from .words import Row, place_of, words_of

_SUBSCRIPTS = str.maketrans("".join(map(chr, range(0x2080, 0x208A))), "0123456789")
_PLUS = re.compile(r"\\oplus|[\u2295\u2a01^]|\b(?:xor|XOR)\b")
_TYPESETTING = re.compile(r"[&~]|% ?2\b|\(? ?\\?[bp]?mod ?\{?2\b\}? ?\)?")
_TERM = re.compile(r"([A-Za-z])_?(?:[{\[(] ?([0-9]{1,9}) ?[}\])]|([0-9]{1,9}))|([0-9]{1,9})")
_INDEX = r"(?:[uvx]_?)?([0-9]{1,9})"  # MATLAB's field names cannot start with a digit.
_KEY = re.compile(rf'(?<!\w)"?{_INDEX}"? ?:')
_CALL = re.compile(r"\b(?:xor|bitxor)\(([^=;\n]{1,999})\)|\bmod\(([^=;\n]{1,9999}), ?2\)")
_BETWEEN = re.compile(r"\\q?quad|(?<![=+&] )(?<![=+&])&(?! ?[=+\\])|(?m: \([0-9]{1,3}\) *$)")
_BIT = r"\b[a-z]_?[{\[(]?[0-9]+[}\])]?"
_LIKE_A_SUM = re.compile(
    rf"(?={_BIT.replace('a-z', 'uv')}).{{0,40}}?(?:\+|= *(?:{_BIT}|[01] *(?:$|[+,;.\\])))"
    rf"|{_BIT} *= *{_BIT}|^ *[0-9]+ *= *[0-9]|[0-9]\W{{0,3}}=.{{0,40}}[0-9]\W{{0,3}}\+"
)
_EXAMPLE = "a sum looks like u_9 = u_3 + u_5, or 9=3+5"


def is_sum(line: str) -> bool:
    """Whether a line is meant as sums. `read_equations` is stricter."""
    # 8:15 and 8 : 15 are more likely MATLAB's range.
    if ":" in line and re.match(rf"[{{\s]*{_KEY.pattern}[\s\[({{]", line):
        return not re.search(r"[^\W\d]{2}|[0-9] : [0-9]", line)
    return any(sign in line for sign in "=+^\\\u2295") and bool(_LIKE_A_SUM.search(_plain(line)))


def is_bit(word: str) -> bool:
    """Whether it names a bit of u."""
    found = _TERM.fullmatch(word.strip(" &"))
    return found is not None and found[1] in ("u", "v")


def index_of_key(key: str) -> int | None:
    """Of a key of JSON, such as "12", "u12" or "x12"."""
    return int(found[1]) if (found := re.fullmatch(_INDEX, key)) else None


def read_equations(text: str, first_line: int) -> dict[int, list[int]]:
    """Each frozen index with its terms, as they are written."""
    check_count("sums", text.count("=") + text.count(":"), MAX_LINES)
    sums: dict[int, list[int]] = {}
    read = _equations if "=" in text or ":" not in text else _map
    for place, target, terms in read(text, first_line):
        if target in sums:
            raise ValueError(f"{place}index {target} has two constraints")
        sums[target] = terms
    return sums


def _plain(text: str) -> str:
    text = _CALL.sub(lambda call: call[2] or call[1].replace(",", "+"), text.translate(_SUBSCRIPTS))
    return (
        _TYPESETTING.sub(" ", _BETWEEN.sub(";", _PLUS.sub("+", text)))
        .replace("==", "=")
        .replace(":=", "=")
    )


def _map(text: str, line: int) -> Iterator[tuple[str, int, list[int]]]:
    before, *pieces = _KEY.split(text + " ")
    if words_of(before):
        raise ValueError(f"{shown(before.strip())} is not a sum; {_EXAMPLE}")
    if text.count("{") != text.count("}") or text.count("[") != text.count("]"):
        raise ValueError("its brackets do not match: is the file cut short?")
    if inner := re.search(r": *\[?[0-9, ]{0,999}?(?<![0-9,])(?<!, )([0-9]+:[0-9]+)", text):
        raise ValueError(f"{shown(inner[1])} is a range among the terms of a sum: write them out")
    for key, terms in zip(pieces[::2], pieces[1::2], strict=True):
        line += before.count("\n")
        row, before = Row(line, words_of(terms.replace("+", " "))), terms
        if len([item for item in terms.split("\n") if words_of(item)]) > 1 and "[" not in terms:
            raise ValueError(f"{row.place}the terms of {key} run over lines, so they need [ ]")
        yield row.place, int(key), row.integers()


def _equations(text: str, line: int) -> Iterator[tuple[str, int, list[int]]]:
    letters: set[str] = set()
    # A line that ends or starts with a plus goes on; the breaks are kept for the count of lines.
    text = re.sub(r"[\s;]{0,80}\+[\s;]{0,80}", lambda plus: _one_line(plus[0]), _plain(text))
    for equation in re.findall(r"[^\n]+|\n", text):
        place = place_of(line)
        line += lines_in(equation)
        for each in re.split(r"[,;]|\band\b", equation):
            if each := each.strip().rstrip(".").strip('" '):
                try:
                    yield from ((place, *solved) for solved in _solved(each, letters))
                except ValueError as error:
                    raise ValueError(f"{place}{shown(each)} {error}") from None


def _one_line(plus: str) -> str:
    return "+" + JOINED * lines_in(plus)


def _solved(equation: str, letters: set[str]) -> Iterator[tuple[int, list[int]]]:
    """Also "u_3 + u_5 + u_9 = 0", for its last bit, and "u_0 = u_1 = 0"."""
    is_bare = re.search("[A-Za-z]", equation) is None
    *lefts, right = (_terms(side, is_bare, letters) for side in equation.split("="))
    if not lefts or not all(lefts) or (is_bare and (len(lefts) > 1 or len(lefts[0]) > 1)):
        raise ValueError(f"is not a frozen index and its terms; {_EXAMPLE}")
    for left in lefts:
        terms = [*right, *left] if len(left) == 1 else sorted([*left, *right])
        yield terms[-1], terms[:-1]


def _terms(side: str, is_bare: bool, letters: set[str]) -> list[int]:
    terms = []
    side = side.strip()
    for word in (side[1:-1] if side[:1] + side[-1:] == "()" else side).split("+"):
        if not (found := _TERM.fullmatch(word.strip())):
            raise ValueError(f"is not a frozen index and its terms; {_EXAMPLE}")
        if found[1]:
            letters.add(found[1].lower())
            if len(letters) > 1 or not letters <= {"u", "v"}:
                raise ValueError(f"has {found[0]}, but every sum must be in bits of u, by position")
        elif not is_bare and int(found[4]):
            raise ValueError(f"has the constant {found[4]}, which no linear code has")
        if found[1] or is_bare:
            terms.append(int(found[2] or found[3] or found[4]))
    return terms
