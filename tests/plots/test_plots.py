import io
import math
import sys
from xml.dom import minidom

import matplotlib
import pytest
from matplotlib.figure import Figure
from simulated import rates_of

import polarspectrum as ps

HAMMING = ps.Code(8, [3, 5, 6, 7])


@pytest.fixture
def ax():
    return Figure().add_subplot()


def legend_of(ax):
    ax.figure.savefig(io.BytesIO(), format="png")  # faults of text and of ticks show in drawing
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_spectra_share_one_logarithmic_axis(ax):
    results = [ps.spectrum(HAMMING), ps.ensemble_spectrum(ps.Code(8, [1, 7]), 2)]
    assert ps.plot_spectra(results, ax=ax) is ax
    assert ax.get_yscale() == "log"
    assert ax.lines[0].get_xydata().ravel() == pytest.approx([4, 14, 8, 1])
    assert ax.lines[1].get_xydata().ravel() == pytest.approx([2, float(results[1][2])])
    assert legend_of(ax) == ["polar (8,4)", "ensemble average"]


def test_a_truncated_bound_is_marked_as_an_estimate(ax):
    results = [ps.spectrum(HAMMING), ps.spectrum(HAMMING, 4)]
    ps.plot_bounds(results, [3, 1, 2], labels=["all", "some"], ax=ax)
    for line, result in zip(ax.lines, results, strict=True):
        assert line.get_ydata() == pytest.approx(ps.union_bound(result, [1, 2, 3]))
    assert [line.get_linestyle() for line in ax.lines] == ["-", "--"]
    assert legend_of(ax) == ["all", "some (estimate from w ≤ 4)"]


def test_counts_past_the_floats_move_earlier_curves_to_exponents(ax):
    huge = ps.Spectrum({0: 1, 1024: math.comb(2048, 1024)}, 1024, ps.Code(2048, range(2048)))
    ps.plot_spectra([ps.spectrum(HAMMING), huge], ax=ax)
    assert ax.lines[0].get_ydata()[0] == pytest.approx(math.log10(14))
    assert ax.lines[1].get_ydata()[0] == pytest.approx(math.log10(huge.counts[1024]))
    assert len(legend_of(ax)) == 2
    assert ax.get_ylim()[1] > 614


def test_labels_stay_text(ax):
    ps.plot_spectra([ps.spectrum(HAMMING)] * 2, labels=["$\\oops{$", "_hidden"], ax=ax)
    assert [text.lstrip("\u200b") for text in legend_of(ax)] == ["\\$\\oops{\\$", "_hidden"]


def test_a_result_without_words_says_so(ax):
    ps.plot_spectra(ps.spectrum(HAMMING, 3), ax=ax)
    assert legend_of(ax) == ["polar (8,4) (no word up to weight 3)"]


def test_without_axes_there_is_a_new_figure():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    first, second = ps.plot_spectra(ps.spectrum(HAMMING)), ps.plot_bounds(ps.spectrum(HAMMING))
    assert first.figure is not second.figure
    pyplot.close("all")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    with pytest.raises(ImportError, match=r"polarspectrum\[plot\]"):
        ps.plot_spectra(ps.spectrum(HAMMING))


def test_bad_arguments(ax):
    result = ps.spectrum(HAMMING)
    with pytest.raises(ValueError, match="nothing to plot"):
        ps.plot_spectra([], ax=ax)
    with pytest.raises(TypeError, match="not Code"):
        ps.plot_spectra(HAMMING, ax=ax)
    with pytest.raises(ValueError, match="2 entries for 1 results"):
        ps.plot_bounds(result, labels=["a", "b"], ax=ax)
    with pytest.raises(ValueError, match="ebn0_db is empty"):
        ps.plot_bounds(result, [], ax=ax)
    with pytest.raises(TypeError, match="ax must be a matplotlib Axes"):
        ps.plot_spectra(result, ax=ax.figure)
    assert not ax.lines


@pytest.mark.parametrize("plot", [ps.plot_spectra, ps.plot_bounds, ps.plot_error_rates])
def test_any_label_gives_a_well_formed_picture(plot, ax):
    result = rates_of() if plot is ps.plot_error_rates else ps.spectrum(HAMMING)
    plot(result, labels=["caf\udce9\t\x1b[1m\0\x85\ud800\uffff<!-- --->&"], ax=ax)
    assert legend_of(ax)[0].startswith("caf\xe9 \ufffd[1m\ufffd \ufffd\ufffd<!--")
    ax.minorticks_off()  # they take most of the time
    for fonts in ("path", "none"):
        with matplotlib.rc_context({"svg.fonttype": fonts}):
            ax.figure.savefig(picture := io.BytesIO(), format="svg")
        assert minidom.parseString(picture.getvalue()).documentElement.tagName == "svg"
    ax.figure.savefig(io.BytesIO(), format="pdf")


def test_bounds_against_es_n0_with_other_curves(ax):
    result, points = ps.spectrum(HAMMING), {"theirs": ([0, 1], [0.1, 0.01])}
    ps.plot_bounds(result, esn0_db=[2, 0], curves=["rcu"], points=points, ax=ax)
    union, own, rcu = ax.lines[:3]
    assert union.get_ydata() == pytest.approx(ps.union_bound(result, esn0_db=[0, 2]))
    assert own.get_ydata() == pytest.approx([0.1, 0.01])
    assert rcu.get_ydata() == pytest.approx(ps.rcu_bound(8, 4, esn0_db=[0, 2]))
    assert legend_of(ax) == ["polar (8,4)", "theirs", "RCU bound"]
    assert "E_s" in ax.get_xlabel()
