"""One table, written as aligned text, CSV, LaTeX or HTML."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from .messages import worded

NOT_APPLICABLE = "-"
_NUMBER = re.compile(r"([<>] )?[+-]?[0-9.]+(e[+-]?[0-9]+)?|[0-9]+/[0-9]+|-|")
# pdfLaTeX stops at these signs, though its fonts for mathematics have them.
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_LATEX_MATH = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)),
    **dict(
        zip("≤≥≠≈∞⊕⊗", ("leq", "geq", "neq", "approx", "infty", "oplus", "otimes"), strict=True)
    ),
}
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=')(?=')|(?<=,)(?=,)")
_LATEX_TEXT = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "&%$#_{}"},
        **{sign: f"{{{sign}}}" for sign in "[*"},  # which would belong to a \\ before them
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",  # the default font has none, and babel makes it a command
        "\u2212": "$-$",
        **{sign: f"$\\{name}$" for sign, name in _LATEX_MATH.items()},
    }
)
_LATEX_HEADS = {
    "weight": "$w$",
    "count": "$A_w$",
    "d_min": r"$d_{\min}$",
    "ebn0_db": "$E_b/N_0$ (dB)",
    "esn0_db": "$E_s/N_0$ (dB)",
    "fer": "FER",
    "fer_low": r"95\% from",
    "fer_high": "to",
    "ber": "BER",
    "undetected_errors": "undetected",
    "undetected_fer": "undetected FER",
    "false_alarm": "false alarms, at most",
    "crc_paths": "CRC paths",
    "ml_errors": "ML errors",
    "ml_fer": "ML FER",
    "list_fer": "list FER",
    "target_fer": "target FER",
    "low_db": r"95\% from",
    "high_db": "to",
    "rcu_db": "RCU (dB)",
    "meta_converse_db": "converse (dB)",
    "rcu_gap_db": "from RCU (dB)",
    "meta_converse_gap_db": "from converse (dB)",
}


class _Code(Protocol):
    @property
    def length(self) -> int: ...
    @property
    def dimension(self) -> int: ...


def code_keys(*codes: _Code | None, **settings: object) -> dict[str, str]:
    """The cells by which rows of CSV are joined, such as `list_size`. A code of None is a coset.

    A row about several codes has one value where they agree, and else each, as in "64 | 128".
    """
    columns = {
        "code": [str(code or "coset") for code in codes],
        "length": [str(code.length) if code else "" for code in codes],
        "dimension": [str(code.dimension) if code else "" for code in codes],
    }
    keys = {
        head: " | ".join(each if len(set(each)) > 1 else each[:1]) for head, each in columns.items()
    }
    return keys | {head: "" if value is None else str(value) for head, value in settings.items()}


@dataclass(frozen=True)
class Table:
    """Cells of text, where an empty cell is unknown.

    `captions` say what the table is about. `caveats` must reach its reader in every format. CSV
    has no captions, so there each row ends with its `keys`, which are usually `code_keys`.
    """

    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    captions: Sequence[str] = ()
    caveats: Sequence[str] = ()
    keys: Mapping[str, str] | Sequence[Mapping[str, str]] = ()  # for all rows, or for each

    def written_as(self, format: str) -> str:
        captions, caveats = list(map(worded, self.captions)), list(map(worded, self.caveats))
        table = replace(self, captions=captions, caveats=caveats)
        return {"table": Table._text, "csv": Table._csv, "latex": Table._latex}[format](table)

    def html(self) -> str:
        from html import escape

        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        caption = "<br>".join(map(escape, (*self.captions, *self.caveats)))
        head, body = row(self.heads, "th"), "".join(row(cells, "td") for cells in self.rows)
        return f"<p>{caption}</p><table><thead>{head}</thead><tbody>{body}</tbody></table>"

    def _is_numeric(self) -> list[bool]:
        columns = range(len(self.heads))
        return [all(_NUMBER.fullmatch(row[at]) for row in self.rows) for at in columns]

    def _text(self) -> str:
        rows = [[_one_line(cell) or "?" for cell in row] for row in (self.heads, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        sides = [">" if numeric else "<" for numeric in self._is_numeric()]
        layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
        lines = [layout.format(*row) for row in rows]
        above = map(_one_line, (*self.captions, *self.caveats))
        return "".join(line.rstrip() + "\n" for line in (*above, *lines))

    def _csv(self) -> str:
        keys = self.keys or {}
        if isinstance(keys, Mapping):
            keys = [keys] * (len(self.rows) or 1)
        note = {"note": "; ".join(self.caveats)} if self.caveats else {}
        # A label of the user's may have taken a name, and a reader would then see only ours.
        added = [head + "_" * (head in self.heads) for head in (*note, *keys[0])]
        rows = [[*self.heads, *added]]
        rows += ([*row, *note.values(), *keys[at].values()] for at, row in enumerate(self.rows))
        stream = io.StringIO()
        csv.writer(stream, lineterminator="\n").writerows(map(_inert, row) for row in rows)
        return stream.getvalue()

    def _latex(self) -> str:
        columns = "".join("r" if numeric else "l" for numeric in self._is_numeric())
        heads = [
            _LATEX_HEADS.get(head) or _latex_count(head) or _latex_text(head) for head in self.heads
        ]
        lines = [
            # TeX reads ^^M as the end of a line, even in a comment.
            *(f"% {_one_line(caption).replace('^^', '^ ^')}" for caption in self.captions),
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            " & ".join(heads) + r" \\",
            r"\hline",
            *(" & ".join(map(_latex_cell, row)) + r" \\" for row in self.rows),
            r"\hline",
            *(
                rf"\multicolumn{{{len(heads)}}}{{l}}{{{_latex_text(caveat)}}} \\"
                for caveat in self.caveats
            ),
            r"\end{tabular}",
        ]
        return "".join(line + "\n" for line in lines)


def _one_line(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def _inert(cell: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    cell = _one_line(cell)
    is_formula = cell.lstrip().startswith(tuple("=+-@")) and not _NUMBER.fullmatch(cell)
    return "'" + cell if is_formula else cell


def _latex_text(text: str) -> str:
    return _LIGATURE.sub("{}", _one_line(text).translate(_LATEX_TEXT))


def _latex_cell(cell: str) -> str:
    if power := re.fullmatch(r"((?:< )?[0-9.]+)e([+-][0-9]+)", cell):
        return rf"${power[1]} \times 10^{{{int(power[2])}}}$"
    return _latex_count(cell) or _latex_text(cell) or "--"


def _latex_count(text: str) -> str | None:
    term = re.fullmatch(r"A_([0-9]+)( = [0-9]+)?", text)
    return term and f"$A_{{{term[1]}}}{term[2] or ''}$"
