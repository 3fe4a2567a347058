"""Telling titles, column names and labels from the data that follows them."""

import re

from ..._support.arguments import shown
from ..input.source import Source
from .words import BRACKETS, MISSING, SEPARATORS, is_number

_LOOKED_AT = 1000  # characters of a line
_MAX_TITLES = 1000
# "info =", "info (64 bits):", "info," or "info", before some numbers.
_LABEL = re.compile(
    r"[^=]*="
    r"|[^\W\d][^:]*\)(?=:)"
    r"|[\s\"]*[^\W\d][\w .-]*\"?(?=[:,;\t\[({])"
    r"|\s*[^\W\d][\w.]*(?= +[^\s])"
)
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


def without_titles(text: str, source: Source) -> tuple[int, str]:
    """The number of the first line of data, and the text from there on without its label."""
    lines = re.finditer(r"\S.*", text)
    for _, found in zip(range(_MAX_TITLES), lines, strict=False):
        line = found[0][:_LOOKED_AT]
        label = _LABEL.match(line)
        if label and (is_number(name := label[0].strip('"')) or MISSING.fullmatch(name)):
            label = None
        data = line[label.end() :].lstrip(": \t") if label else line
        words = _words(data)[: -1 if len(found[0]) > _LOOKED_AT else None]
        numbers = sum(map(is_number, words))
        number = text.count("\n", 0, found.start()) + 1
        if label and 2 * numbers >= len(words):
            is_last = re.compile(r"\S").search(text, found.end()) is None
            if is_last or numbers > 3 or _opens_a_list(data):
                if re.search(r" [0-9]+$", label[0]) and data.startswith((",", ";")):
                    raise ValueError(
                        f"line {number}: {shown(label[0])} could be a name, or a name and the "
                        "first number: put a colon after the name"
                    )
                return number, text[found.start() + len(line) - len(data) :]
            if numbers > 1 and len(words) == numbers and not data.startswith("("):
                source.doubts.append(_skipped(number, line))
        elif not _is_title(line):
            return number, text[found.start() :]
        elif not label and words and is_number(words[0]) and not line.startswith("("):
            source.doubts.append(_skipped(number, line))
    return 1, ""


def _skipped(number: int, line: str) -> str:
    return (
        f"line {number}, {shown(line)}, is skipped as a title; "
        "if its numbers are data, remove the words"
    )


def _words(line: str) -> list[str]:
    return re.sub(r"[\[\](){}]", " ", line).translate(SEPARATORS).split()


def _opens_a_list(data: str) -> bool:
    brackets = data.translate(BRACKETS)
    return data.startswith(("[", "{")) or brackets.count("[") > brackets.count("]")


def _is_title(line: str) -> bool:
    """Whether a line is words, as opposed to data with or without a typing error."""
    words = _words(line)
    numbers = sum(map(is_number, words))
    if not words:
        return not re.search(r"[\[({]", line)
    if _DATE.match(line):
        return True
    if MISSING.fullmatch(words[0]) or (is_number(words[0]) and any(map(MISSING.fullmatch, words))):
        return False
    if is_number(words[0]) or words[0][0].isdigit():
        return 2 * numbers <= len(words) and any(
            re.search(r"[^\W\d]{3}", word) and not is_number(word) for word in words
        )
    if numbers > 3 and 4 * numbers > 3 * len(words):
        return False
    return re.search(r"[^\W\d]", line) is not None or not re.search(r"\d", line)
