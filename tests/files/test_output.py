"""Results as a table, JSON, CSV and LaTeX."""

import csv
import json

import pytest

import polarspectrum as ps

CODE = ps.Code(8, [3, 5, 6, 7])
WHOLE = ps.Spectrum({0: 1, 4: 14, 8: 1}, 8, CODE)
SHORT = ps.Spectrum({0: 1, 2: 4}, 3, ps.Code(8, [1, 3, 5, 7]))
CUT = ps.Spectrum({0: 1, 4: 14}, 5, CODE, requested_w_end=8)
FORMATS = ["table", "json", "csv", "latex"]


def test_one_result():
    assert ps.format_spectrum(WHOLE) == f"{WHOLE}\n"
    assert ps.format_spectrum(WHOLE, "CSV").splitlines() == [
        "weight,count,code,length,dimension",
        *(f'{cells},"polar (8,4)",8,4' for cells in ("0,1", "4,14", "8,1")),
    ]
    assert json.loads(ps.format_spectrum(WHOLE, "json"))["counts"] == {
        "0": "1",
        "4": "14",
        "8": "1",
    }
    lines = ps.format_spectrum(WHOLE, "latex").splitlines()
    assert [line for line in lines if line[0] != "%" and line != r"\hline"] == [
        *(r"\begin{tabular}{rr}", r"$w$ & $A_w$ \\"),
        *(r"0 & 1 \\", r"4 & 14 \\", r"8 & 1 \\", r"\end{tabular}"),
    ]


def test_an_uncounted_weight_is_not_shown_as_zero():
    def written(format):
        return ps.format_spectrum([WHOLE, SHORT], format, labels=["a", "b"])

    rows = [",".join(row[:3]) for row in csv.reader(written("csv").splitlines())]
    assert rows == ["weight,a,b", "0,1,1", "2,0,4", "4,14,", "8,1,"]
    assert written("table").splitlines()[-1].split() == ["8", "1", "?"]
    assert r"8 & 1 & -- \\" in written("latex")
    assert [(each["label"], each["w_end"]) for each in json.loads(written("json"))] == [
        ("a", 8),
        ("b", 3),
    ]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("results", [CUT, [WHOLE, CUT]], ids=["alone", "beside"])
def test_a_time_limit_shows_in_every_format(results, format):
    lines = ps.format_spectrum(results, format).splitlines()
    sign = '"cut_by_time_limit": true' if format == "json" else "time limit"
    assert any(sign in line for line in lines if line[0] != "%")


@pytest.mark.parametrize("format", FORMATS)
def test_counts_keep_every_digit(format):
    result = ps.Spectrum({0: 1, 9: 10**4500 + 1}, 9)
    for results in (result, [result]):
        assert "1" + "0" * 4499 + "1" in ps.format_spectrum(results, format)


def test_the_keys_of_a_row_follow_all_else_and_take_no_name_from_a_label():
    longer = ps.Spectrum({0: 1}, 3, ps.Code(16, [11, 13, 14, 15]))
    text = ps.format_spectrum([CUT, longer], "csv", labels=["a", "length"])
    heads, first, _ = csv.reader(text.splitlines())
    assert heads == ["weight", "a", "length", "note", "code", "length_", "dimension"]
    assert first[4:] == ["polar (8,4) | polar (16,4)", "8 | 16", "4"]
    assert ps.format_spectrum(ps.Spectrum({2: 1}, 2), "csv").endswith("\n2,1,coset,,\n")


def test_labels_stay_text():
    labels = ["=1+1", 'a,"b"\nc', r"50% \input{x} $_&#^^M"]
    heads = next(csv.reader(ps.format_spectrum([WHOLE] * 3, "csv", labels=labels).splitlines()))
    assert heads[:4] == ["weight", "'=1+1", 'a,"b" c', labels[2]]
    latex = ps.format_spectrum([WHOLE] * 3, "latex", labels=labels)
    assert r"50\% \textbackslash{}input\{x\} \$\_\&\#\textasciicircum{}" in latex
    assert "^^" not in latex
    assert all(line[0] == "%" for line in latex.partition("\\begin")[0].splitlines())
    assert json.loads(ps.format_spectrum(WHOLE, "json", labels=labels[1:2]))["label"] == labels[1]


def test_wrong_arguments():
    with pytest.raises(ValueError, match="one of 'table', 'json', 'csv', 'latex', not 'xml'"):
        ps.format_spectrum(WHOLE, "xml")
    with pytest.raises(ValueError, match="1 entries for 2 results"):
        ps.format_spectrum([WHOLE, WHOLE], labels=["a"])
    with pytest.raises(ValueError, match="empty"):
        ps.format_spectrum([])
    with pytest.raises(TypeError, match="not Code"):
        ps.format_spectrum(CODE)


def test_labels_that_are_no_texts():
    with pytest.raises(TypeError, match="labels must be one text for each result, not 3"):
        ps.format_spectrum(ps.spectrum(ps.Code(2, [1])), labels=3)
