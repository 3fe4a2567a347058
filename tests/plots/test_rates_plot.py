import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from simulated import HAMMING, rates_of

import polarspectrum as ps
from polarspectrum._rates import brief_spectrum

ZEROS = dict.fromkeys(("errors", "bit_errors", "undetected_errors", "ml_errors"), (0,) * 4)


def drawn(results, ax=None, is_rendered=True, **options):
    """The lines of each kind, the legend and the Axes."""
    ax = ps.plot_error_rates(results, ax=ax or Figure().add_subplot(), **options)
    if is_rendered:  # which takes most of the time
        ax.figure.savefig(io.BytesIO(), format="png", dpi=30)
    lines = {}
    for line in ax.lines:
        lines.setdefault(line.get_gid(), []).append(line)
    return lines, [text.get_text() for text in ax.get_legend().get_texts()], ax


def test_the_rates_alone_give_the_whole_picture():
    rates = rates_of()
    lines, legend, ax = drawn(rates)
    assert legend == [
        "polar (8,4), L = 8 (unfinished)",
        "no errors: upper limit",
        "ML lower bound",
        "tangential sphere bound",
        "normal approximation",
    ]
    assert lines["simulated"][0].get_xydata().tolist() == [[2, 0.1], [4.5, 1.5e-4]]
    assert lines["limit"][0].get_xydata().tolist() == [[9, rates.fer_high[1]]]
    assert lines["ml"][0].get_xydata().tolist() == [[2, 0.08]]
    bars = ax.containers[0].lines[2][0].get_segments()
    assert bars[1][:, 1] == pytest.approx([rates.fer_low[2], rates.fer_high[2]])
    x, y = lines["bound"][0].get_data()
    assert y == pytest.approx(ps.tangential_sphere_bound(ps.spectrum(HAMMING), x))
    assert lines["normal"][0].get_ydata() == pytest.approx(ps.normal_approximation(8, 4, x))
    assert ax.get_ylim() == pytest.approx((1e-7, 1))


def test_a_truncated_spectrum_gives_a_dashed_estimate():
    lines, legend, _ = drawn(rates_of(), spectra=ps.spectrum(HAMMING, 4), curves=["bound"])
    assert lines["bound"][0].get_linestyle() == "--"
    assert legend[2:] == ["tangential sphere estimate (w ≤ 4)"]


def test_results_share_curves_and_differ_without_colour():
    results = [rates_of(), rates_of(list_size=1), rates_of(code=ps.Code(8, [1, 3, 5, 7]))]
    lines, legend, _ = drawn(results, labels=["$\\oops{$", "_b", "c"])
    assert [len(lines[kind]) for kind in ("simulated", "bound", "normal")] == [3, 2, 1]
    assert [line.get_marker() for line in lines["simulated"]] == ["o", "s", "D"]
    assert [line.get_marker() for line in lines["bound"]] == ["o", "D"]
    assert len({line.get_markersize() for line in lines["limit"]}) == 3
    assert legend[:2] == ["\\$\\oops{\\$ (unfinished)", "\u200b_b (unfinished)"]


def test_a_second_call_adds_to_the_picture():
    ax = drawn(rates_of(), is_rendered=False)[2]
    lines, legend, _ = drawn(rates_of(ebn0_db=[0, 1, 2, 3], list_size=2), ax)
    assert [line.get_marker() for line in lines["simulated"]] == ["o", "s"]
    assert len(set(legend)) == len(legend) == 6
    assert ax.get_xlim()[0] < 0 < 10 < ax.get_xlim()[1]


@pytest.mark.parametrize(
    "changes",
    [
        ZEROS,
        ZEROS | {"frames": [0] * 4},
        ZEROS | {"code": ps.Code(2, [])},
        {"ebn0_db": [3] * 4},
        {"ebn0_db": [-300, 0, 1, 300]},
        {"frames": [100, 2**62, 3, 0]},
    ],
)
def test_odd_results_are_drawn(changes):
    drawn(rates_of(**changes))


def test_a_count_that_finds_no_word_leaves_the_bound_out():
    with pytest.warns(UserWarning, match=r"bound of polar \(8,4\) is left out.* weight 3") as found:
        lines, _, _ = drawn(rates_of(), is_rendered=False, spectra=[ps.spectrum(HAMMING, 3)])
    assert "bound" not in lines
    assert found[0].filename == __file__


def test_the_brief_count_stops_by_its_figures_or_else_by_the_clock(timing):
    timing(plot_seconds=200)
    code = ps.polar_code(80, 40, conv="1011011")
    points = np.array([1.0, 4.0])
    brief = brief_spectrum.brief_spectrum(code, points)
    assert not brief.complete
    assert brief == ps.spectrum(code, brief.w_end)
    bound = ps.tangential_sphere_bound(ps.spectrum(code), points)
    assert ps.tangential_sphere_bound(brief, points) == pytest.approx(bound, rel=0.03)
    timing(plot_seconds=0.01)
    assert brief_spectrum.brief_spectrum(ps.bch_code(512, 250), points).d_min is None


def test_bad_arguments_draw_nothing():
    ax = Figure().add_subplot()
    for options, message in [
        ({"curves": ["union"]}, "each of curves must be one of 'ml', 'bound', 'normal'"),
        ({"spectra": HAMMING}, r"spectra must be what spectrum\(\) returns, not Code"),
        ({"spectra": ps.spectrum(ps.Code(4, [3]))}, "is of no simulated code"),
        ({"labels": ["a", "b"]}, "2 entries for 1 results"),
    ]:
        with pytest.raises((ValueError, TypeError), match=message):
            ps.plot_error_rates(rates_of(), ax=ax, **options)
    assert not ax.lines


def test_the_legend_gives_each_codes_last_weight_in_order_and_no_unseen_curve():
    codes = [ps.polar_code(32, 16), ps.polar_code(32, 20), ps.polar_code(256, 128, crc="CRC16")]
    rates = [ps.simulate(code, [1, 2], list_size=1) for code in codes]
    ax = ps.plot_error_rates(rates[:2], spectra=map(ps.spectrum, codes, [8, 6]))
    assert "tangential sphere estimate (w ≤ 8, 6)" in [t.get_text() for t in ax.get_legend().texts]
    ax = ps.plot_error_rates(ps.simulate(codes[2], 2, list_size=1), curves=["normal"])
    assert len(ax.get_legend().texts) == 1
