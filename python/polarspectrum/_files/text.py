"""Text as people save it, cut into rows of words. Every text reader starts here."""

import re
from collections.abc import Iterator

from .limits import MAX_LINES, MAX_LIST_BYTES
from .source import Source
from .titles import without_titles
from .words import BRACKETS, SEPARATORS, Row

_SAMPLE = 1 << 18

# A spreadsheet's #N/A or #REF!, and 50%, start no comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{3,6}[!?]).*|%(?<![0-9]%).*|//.*|/\*(?s:.*?)(?:\*/|\Z)")
# What Python and MATLAB print around the numbers, with a word that makes the search worthwhile.
_WRAPPERS = (
    ("type", r"dtype ?= ?[\w.'\"]+"),
    ("shape", r"shape=\([0-9, ]*\)"),
    ("(", r"(?:np\.|numpy\.|torch\.)?(?:array|tensor|logical)(?=\()"),
)
_SCALAR = re.compile(r"np\.(?:u?int|float)[0-9]+\(([^()\n]*)\)|np\.(True|False)_")
_QUOTED = re.compile(r"'([\w.+-]*)'")
_CONTINUED = re.compile(r"(?<=[0-9,;\[]) *\.\.\. *\n")
_CELL = re.compile(r"[^\s;\"|]+")
_DECIMAL_COMMA = re.compile(r"[0-9]+,0+|[0-9],[0-9]+[eE][+-][0-9]+")
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")


def text_rows(source: Source) -> Iterator[Row]:
    """The rows of a file, without its titles, comments, brackets and separators."""
    text = _without_wrappers(source.text)
    first_line, text = without_titles(text, source)
    text = _without_commas_in_numbers(text).translate(BRACKETS)
    opened = text.count("[")
    if opened != text.count("]"):
        raise ValueError("its brackets do not match: is the file cut short?")
    if opened > MAX_LINES:
        raise ValueError(f"it has more rows than the limit of {MAX_LINES}")
    # Rows in brackets of their own may run over several lines.
    several = len(re.findall(r"\[(?!\s*\[)", text)) > 1
    line = first_line
    for piece in re.finditer(r"\[[^\[\]]*\]|[^\[\]\n]+|\n" if several else r".+|\n", text):
        part = piece[0]
        if part != "\n":
            yield from _rows_of(line, part.replace("[", " ").replace("]", " "))
        line += part.count("\n")


def _rows_of(line: int, part: str) -> Iterator[Row]:
    # A semicolon ends a row in MATLAB's "1 0; 0 1", and a cell in a spreadsheet's "1;0".
    ends_rows = ";" in part and len(_words(part.partition(";")[0], line)) > 1
    if ends_rows and part.count(";") > MAX_LINES:
        raise ValueError(f"it has more rows than the limit of {MAX_LINES}")
    for piece in part.split(";") if ends_rows else [part]:
        if words := _words(piece, line):
            yield Row(line, words)


def _words(piece: str, line: int) -> list[str]:
    if len(piece) > MAX_LIST_BYTES:
        raise ValueError(f"line {line} is longer than the limit of {MAX_LIST_BYTES} characters")
    return piece.translate(SEPARATORS).split()


def _without_wrappers(text: str) -> str:
    if text.count("\n") > MAX_LINES:
        raise ValueError(f"it has more lines than the limit of {MAX_LINES}")
    if text.count("# name: ") > 1 and "# type: " in text:
        raise ValueError("it holds several of Octave's variables: save one, or use save -v7")
    if "# type: " in text and re.search(r"# type: \w*(range|sparse)", text):
        raise ValueError("it holds one of Octave's ranges or sparse matrices: use save -v7")
    if any(sign in text for sign in "#%/"):
        text = _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
    for sign, pattern in _WRAPPERS:
        if sign in text:
            text = re.sub(pattern, " ", text)
    if "np." in text:
        text = _SCALAR.sub(r"\1\2", text)
    if "'" in text:
        text = _QUOTED.sub(r" \1 ", text)
    return _CONTINUED.sub(" ", text) if "..." in text else text


def _without_commas_in_numbers(text: str) -> str:
    """Rewrite a spreadsheet's 15,00 and 1,023, where those commas cannot be separators."""
    if "," not in text:
        return text
    cells = _CELL.findall(text[:_SAMPLE])[: -1 if len(text) > _SAMPLE else None]
    with_comma = [cell for cell in cells if "," in cell]
    if all(map(_DECIMAL_COMMA.fullmatch, with_comma)) and 2 * len(with_comma) >= max(len(cells), 3):
        lines = text[:_SAMPLE].strip().count("\n") + 1
        two_columns_of_bits = set(cells) <= {"0,0", "1,0"} and lines in (1, len(cells))
        return text if two_columns_of_bits else text.replace(",", ".")
    if all(map(_THOUSANDS.fullmatch, with_comma)) and any(",0" in cell for cell in with_comma):
        return text.replace(",", "") if len(text) <= _SAMPLE else text
    return text
