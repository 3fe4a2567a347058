"""Each language's way to write what the grammar knows, and what it may ignore."""

import re

from ..input.limits import MAX_LINE_LENGTH, MAX_LINES, MAX_MARKS, check_count

JOINED = "\v"  # a line break that ends nothing, but counts as a line

# A spreadsheet's #N/A or #REF!, and 50%, start no comment. Nor does a sign in a program's string,
# or in Python's `= 8 // 2`.
_COMMENT = re.compile(
    r"""(?P<kept>[(=,:] ?"[^"\n#%/]*[#%/][^"\n]*"|[(=] ?'[^'\n#%/]*[#%/][^'\n]*'"""
    r"|= ?[0-9]+ ?(?://|%) ?(?:[0-9]+|[A-Za-z])(?= *(?:\n|$))"
    r"|[,\[(] ?[0-9]+ ?// ?\w+(?=[,\])]))"
    r"|%\{ *\n(?s:.*?)(?:%\}|\Z)|#if 0\b(?s:.*?)(?:#else|#endif|\Z)|/\*(?s:.*?)(?:\*/|\Z)"
    r"|#(?!N/A|[A-Z/0]{3,6}[!?]|define +\w+ +\S).*|%(?<![0-9]%).*|//.*"
)
_COLUMNS = r"(?:\{(?:[^{}\n]|\{[^{}\n]{0,20}\}){0,200}\})"  # as in {c|*{7}c}
_ARRAY = r"\{(?:small|[pbvBV])?matrix\*?\}"
_HINT = r"(?:\w+\.)?(?i:int|list|tuple|set|dict|sequence|final|ndarray|tensor)"
_FONT = r"\\(?:math\w\w\w?|text\w{0,2}|bm|boldsymbol|hat)"
# A sign that makes the search worthwhile, what is searched for, and what takes its place.
_SPELLINGS = (
    # MATLAB, GAP and C go on in the next line.
    ("...", r"(?<=[0-9,;=\[]) *\.\.\. *\n", JOINED),
    ("\\", r"(?<=[0-9.,; ])\\\n", JOINED),
    # How MATLAB and Octave print an empty list, and YAML's lists
    ("0", r"1[x\u00d7]0 empty \w+ row vector|Empty matrix: 1-by-0|\[\]\([01]x0\)", "[]"),
    (":", r"(?m)^( *)- (?=[0-9\[])", r"\1  "),
    # C
    ("#", r"#define +(\w+)", r"\1:"),
    ("0b", r"\b0b(?=[01]{8,}\b)", ""),
    # Python's type hints, and NumPy's single numbers
    ("=", rf"(?<=\w): {_HINT}(?:\[[\w.,\[\] ]{{0,80}}\])?(?= =)", ""),
    ("np.", r"np\.(?:u?int|float)[0-9]+\(([^()\n]*)\)|np\.(True|False)_", r"\1\2"),
    # GAP's elements of GF(2), and its way to move a matrix into that field
    ("(2)", r"(?<=\]) ?\* ?(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))", ""),
    ("(2)", r"\b(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\)) ?\* ?(?=\[)", ""),
    ("Z(2)", r"\b0\*(\s*)Z\(2\)", r"0\1"),
    ("Z(2)", r"\bZ\(2\)\^(\s*)0\b", r"1\1"),
    # Magma says whether the rows that it printed are in standard form.
    ("]", r"(?<=[0-9]\])( *\n\s{0,9})(?:true|false) *(?=\n|$)", r"\1"),
    # LaTeX
    ("\\", r"\\\\(?:\[[0-9.]{1,9}[a-z]{2}\])?", ";"),
    ("\\", rf"\\begin(?:{_ARRAY}|\{{array\}}{_COLUMNS})", "["),
    ("\\", rf"\\begin\{{tabular\}}{_COLUMNS}|\\(?:top|mid|bottom)rule", " "),
    ("\\", rf"\\end(?:{_ARRAY}|\{{array\}})", "]"),
    ("\\", rf"{_FONT}(?:\{{([^{{}}\n]{{0,40}})\}}| +)", r"\1"),
    ("\\", r"\\(?:begin|end|label|tag)\{[^{}\n]{0,40}\}|\\(?:left|right)\b\.?", " "),
    ("\\", r"\\(?:hline|nonumber|notag|[\[\](),;! ])", " "),
    ("\\", r"\\(?=[{}])", ""),
    ("$", r"\$+", " "),
    (".", r"(?<=[\]})]) *\.(?= *(?:\n|$))", ""),  # which ends the sentence
)


def in_common_spelling(text: str) -> tuple[str, list[str]]:
    """The text with the same lines, and the comments that were in it."""
    check_count("lines", text.count("\n"), MAX_LINES)
    check_count("characters in one line", max(map(len, text.split("\n"))), MAX_LINE_LENGTH)
    comments: list[str] = []

    def removed(comment: re.Match[str]) -> str:
        if comment["kept"]:
            return comment[0]
        comments.append(comment[0])
        check_count("comments", len(comments), MAX_MARKS)
        return " " + "\n" * comment[0].count("\n")

    if any(sign in text for sign in "#%/"):  # Single signs are found fastest.
        text = _COMMENT.sub(removed, text)
    for sign, spelled, common in _SPELLINGS:
        if sign in text:
            text = re.sub(spelled, common, text)
    return text, comments


def lines_in(text: str) -> int:
    return text.count("\n") + text.count(JOINED)
