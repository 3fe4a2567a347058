import subprocess
import sys

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from simulated import rates_of

import polarspectrum as ps
from polarspectrum._plots.axes import only_axes

CODES = [ps.polar_code(length, 4) for length in range(8, 28)]


def colours(plot, codes, ax=None):
    ax = ax or Figure().add_subplot()
    if plot is ps.plot_error_rates:
        plot([rates_of(code=code) for code in codes], curves=[], ax=ax)
    else:
        plot([ps.spectrum(code) for code in codes], ax=ax)
    return [line.get_color() for line in ax.lines if line.get_label().startswith("polar")]


def test_a_code_keeps_its_colour_in_every_kind_of_picture():
    codes = CODES[:8]
    together = colours(ps.plot_spectra, codes)
    assert len(set(together)) == 8
    assert colours(ps.plot_bounds, codes[::-1]) == together[::-1]
    assert colours(ps.plot_error_rates, [codes[5], codes[2], codes[5]]) == [
        together[at] for at in (5, 2, 5)
    ]


def test_codes_that_were_drawn_apart_keep_their_colours_together():
    apart = [colours(ps.plot_spectra, [code])[0] for code in CODES[10:16]]
    assert colours(ps.plot_spectra, CODES[10:16]) == apart


def test_any_number_of_codes_differ_also_over_several_calls():
    ax = Figure().add_subplot()
    colours(ps.plot_spectra, CODES[:12], ax)
    found = colours(ps.plot_spectra, [*CODES[12:], CODES[0]], ax)
    assert (len(set(found)), found[-1]) == (len(CODES), found[0])


def test_separate_processes_agree_in_any_order():
    program = (
        "import polarspectrum as ps, matplotlib.figure as f\n"
        "results = [ps.spectrum(ps.polar_code(n, 4)) for n in range(8, 14)][::{0}]\n"
        "ax = ps.plot_spectra(results, ax=f.Figure().add_subplot())\n"
        "print([line.get_color() for line in ax.lines][::{0}])"
    )
    runs = [subprocess.check_output([sys.executable, "-c", program.format(s)]) for s in (1, -1)]
    assert runs[0] == runs[1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: only_axes(Figure()),
        lambda: Figure().add_subplot(),
        lambda: Figure(figsize=(10, 5), layout="constrained").subfigures(1, 2)[0].add_subplot(),
    ],
)
@pytest.mark.parametrize("count", [1, 4])
def test_the_legend_is_in_the_figure_and_covers_nothing(make, count):
    ax = make()
    figure = ax.figure.canvas.figure
    for code in CODES[:count]:
        ps.plot_error_rates(rates_of(code=code), curves=["ml", "rcu"], ax=ax)
    FigureCanvasAgg(figure).draw()
    box = ax.get_legend().get_window_extent()
    assert figure.bbox.count_contains(box.corners()) == 4
    assert not box.overlaps(ax.xaxis.label.get_window_extent())
    for line in ax.lines if box.overlaps(ax.bbox) else ():
        if len(line.get_xdata()):
            path = line.get_transform().transform_path(line.get_path())
            assert not path.intersects_bbox(box, filled=False)


def test_only_our_own_figure_grows_and_only_once():
    ours, theirs = only_axes(Figure()), Figure().add_subplot()
    height = theirs.figure.get_figheight()
    crossing = {"x": ([1, 6, 6.1, 1.1], [1, 1, 1e-7, 1e-7])}
    for ax in (ours, ours, theirs):
        ps.plot_error_rates(rates_of(), curves=[], points=crossing, labels=["a" * 50], ax=ax)
    needed = ours.get_legend().get_window_extent().height / ours.figure.dpi
    assert ours.figure.get_figheight() == pytest.approx(height + needed, abs=0.02)
    assert theirs.figure.get_figheight() == height
