"""The LaTeX of every command compiles with no package, and labels come out as they went in."""

import shlex
import string
import subprocess
import unicodedata
from pathlib import Path

from commands import run

import polarspectrum as ps

LABELS = [
    string.punctuation,
    "50% & more; 'it' is \"best\"",
    r"\errmessage{run} \input{missing} \end{tabular} \\",
    "[3pt] first",
    "*star",
    "a--b---c ''d'' ``e`` !` ?` ,,",
    "two\nlines ^^M ^^5cerrmessage{run}",
    "Jégo β=2^(1/4) Δ ≤ \u22121",
    "x_1^2 $y$ #1 }{ ~",
]
CODE = "--length 16 --dimension 8"
COMMANDS = [
    "required-snr --length 8 --payload 2,4 --target-fer 0.01 --label 50%_&",
    "simulate --length 8 --payload 4 --ebn0-db 2,12 --precision 0.3",
    f"spectrum {CODE} --complete",
    f"spectrum {CODE} --label {shlex.quote(LABELS[0])}",
    f"simulate {CODE} --ebn0-db 1,12 --frames 1000 --label {shlex.quote(LABELS[1])}",
    f"bound {CODE} --ebn0-db 1,2 --label {shlex.quote(LABELS[2])}",
    f"codewords {CODE} --by-row",
    f"codewords {CODE} --ensemble",
    f"search conv {CODE} --degree 2",
    f"design {CODE} --ebn0-db 2 --tries 1 --keep 1",
    "table1",
]


def typeset(tables, program):
    """The text of the pages."""
    page = r"\pdfpagewidth=100cm \pagestyle{empty}"
    body = "\n\\newpage\n".join(tables)
    text = f"\\documentclass{{article}}{page}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    Path("tables.tex").write_text(text, "utf-8")
    options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    done = subprocess.run([program("pdflatex"), *options, "tables.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    assert b"Missing character" not in Path("tables.log").read_bytes()
    return subprocess.check_output([program("pdftotext"), "-raw", "tables.pdf", "-"]).decode()


def letters(text):
    """Without what a PDF does not give back as it is: spaces, accents, and signs drawn as rules."""
    plain = unicodedata.normalize("NFKD", text).translate({0x2019: "'", 0x2206: "Δ", 0x2217: "*"})
    return "".join(c for c in plain if c not in " \n_^~\u02c6" and not unicodedata.combining(c))


def test_awkward_labels_and_every_command(tmp_path, monkeypatch, program):
    program("pdflatex")
    monkeypatch.chdir(tmp_path)
    code = ps.polar_code(16, 8)
    cut = ps.Spectrum({0: 1}, 2, code, requested_w_end=8)
    spectra = [cut, *[ps.spectrum(code, 6)] * (len(LABELS) - 1)]
    rates = [ps.simulate(code, [1, 12], frames=500)] * len(LABELS)
    for table in (
        ps.format_spectrum(spectra, "latex", labels=LABELS),
        ps.format_error_rates(rates, "latex", labels=LABELS),
    ):
        printed = letters(typeset([table], program))
        assert [label for label in LABELS if letters(label) not in printed] == []
    printed = typeset([run(f"{line} --format latex").stdout for line in COMMANDS], program)
    assert printed.count("\f") == len(COMMANDS)
