import pickle
from xml.etree import ElementTree

import pytest

import polarspectrum as ps
from polarspectrum._counts.result import decimal_text

HAMMING = ps.Code(8, [3, 5, 6, 7])


def test_prints_as_a_table():
    assert str(ps.Spectrum({4: 14, 0: 1, 2: 0}, 6, HAMMING)).splitlines() == [
        str(HAMMING),
        "d_min = 4, exact up to weight 6",
        "weight  count",
        "     0      1",
        "     4     14",
    ]


@pytest.mark.parametrize(
    ("result", "line"),
    [
        (ps.Spectrum({0: 1}, 3, HAMMING), "d_min > 3, exact up to weight 3"),
        (ps.Spectrum({0: 1, 4: 14, 8: 1}, 8, HAMMING), "d_min = 4, complete distribution"),
        (ps.Spectrum({0: 1}, 2, ps.Code(8, [])), "no nonzero word, complete distribution"),
        (ps.Spectrum({2: 4}, 2), "coset, exact up to weight 2"),
        (
            ps.Spectrum({0: 1, 4: 14}, 4, HAMMING, requested_w_end=8),
            "stopped by the time limit: weights above 4 are not counted",
        ),
        (
            ps.Spectrum({0: 1, 4: 14}, 4, HAMMING, requested_w_end=8, interrupted=True),
            "stopped by Ctrl-C: weights above 4 are not counted",
        ),
    ],
)
def test_says_how_far_it_is_exact(result, line):
    assert line in str(result).splitlines()


def test_notebooks_get_the_same_table_as_html():
    page = ElementTree.fromstring(
        f"<div>{ps.Spectrum({0: 1}, 3, HAMMING)._repr_html_()}</div>".replace("<br>", "<br/>")
    )
    assert [[cell.text for cell in row] for row in page.iter("tr")] == [
        ["weight", "count"],
        ["0", "1"],
    ]
    assert "d_min > 3" in "".join(page.find("p").itertext())


def test_prints_counts_past_the_digit_limit_of_python():
    assert decimal_text(10**5000 + 7) == "1" + "0" * 4999 + "7"
    assert "1" + "0" * 5000 in str(ps.Spectrum({3: 10**5000}, 3))


def test_is_a_value():
    result = ps.spectrum(HAMMING, 4, method="list")
    assert result == ps.Spectrum({0: 1, 4: 14}, 4, HAMMING) != ps.Spectrum({0: 1}, 4, HAMMING)
    copy = pickle.loads(pickle.dumps(result))
    assert len({result, copy}) == 1
    assert (copy.work, copy.method) == (result.work, "list")
    with pytest.raises(AttributeError):
        result.w_end = 8


def test_refuses_counts_above_w_end():
    with pytest.raises(ValueError, match="weight 8, which is above w_end = 4"):
        ps.Spectrum({0: 1, 8: 1}, 4, HAMMING)
