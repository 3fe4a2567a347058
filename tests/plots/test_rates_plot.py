import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from simulated import HAMMING, rates_of

import polarspectrum as ps
from polarspectrum._plots.axes import CURVES
from polarspectrum._rates import brief_spectrum
from polarspectrum._rates.finite_length import Bound, bound_ebn0_db

PAC = ps.polar_code(128, 64, conv="1011011")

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
    assert legend[0].startswith("polar (8,4), L = 8 (unfinished): none / ")
    assert legend[1:] == [
        "no errors: upper limit",
        "ML lower bound",
        "tangential sphere bound",
        "RCU bound for (8,4)",
        "meta-converse for (8,4)",
    ]
    assert lines["simulated"][0].get_xydata().tolist() == [[2, 0.1], [4.5, 1.5e-4]]
    assert lines["limit"][0].get_xydata().tolist() == [[9, rates.fer_high[1]]]
    assert lines["ml"][0].get_xydata().tolist() == [[2, 0.08]]
    bars = ax.containers[0].lines[2][0].get_segments()
    assert bars[1][:, 1] == pytest.approx([rates.fer_low[2], rates.fer_high[2]])
    x, y = lines["bound"][0].get_data()
    assert y == pytest.approx(ps.tangential_sphere_bound(ps.spectrum(HAMMING), x))
    assert lines["rcu"][0].get_ydata() == pytest.approx(ps.rcu_bound(8, 4, x))
    assert lines["meta-converse"][0].get_ydata() == pytest.approx(ps.meta_converse(8, 4, x))
    assert ax.get_ylim() == pytest.approx((1e-7, 1))


def test_a_truncated_spectrum_gives_a_dashed_estimate():
    lines, legend, _ = drawn(rates_of(), spectra=ps.spectrum(HAMMING, 4), curves=["bound"])
    assert lines["bound"][0].get_linestyle() == "--"
    assert legend[2:] == ["tangential sphere estimate (w ≤ 4)"]


def test_results_share_curves_and_differ_without_colour():
    results = [rates_of(), rates_of(list_size=1), rates_of(code=ps.Code(8, [1, 3, 5, 7]))]
    lines, legend, _ = drawn(results, curves=["bound", "normal"], labels=["$\\oops{$", "_b", "c"])
    assert [len(lines[kind]) for kind in ("simulated", "bound", "normal")] == [3, 2, 1]
    assert [line.get_marker() for line in lines["simulated"]] == ["o", "s", "D"]
    colours = [line.get_color() for line in lines["simulated"]]
    assert [line.get_color() for line in lines["bound"]] == colours[1:]
    assert colours[0] == colours[1] != colours[2]
    assert len({line.get_markersize() for line in lines["limit"]}) == 3
    assert legend[:2] == ["\\$\\oops{\\$ (unfinished)", "\u200b_b (unfinished)"]


def test_a_second_call_adds_to_the_picture():
    ax = drawn(rates_of(), is_rendered=False)[2]
    lines, legend, _ = drawn(rates_of(ebn0_db=[0, 1, 2, 3], list_size=2), ax)
    assert [line.get_marker() for line in lines["simulated"]] == ["o", "s"]
    assert len(set(legend)) == len(legend) == 7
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
        ({"curves": ["union"]}, "each of curves must be one of 'ml', 'bound', 'rcu', "),
        ({"snr": "snr"}, "snr must be one of 'ebn0', 'esn0'"),
        ({"target_fer": 1}, "target_fer must be below 1, not 1"),
        ({"points": [(1, 0.1)]}, "points must map each label to its x and y values"),
        ({"points": {"a": [(1, 0.1)] * 3}}, "points for 'a' must be two lists, x and y, not 3"),
        ({"points": {"a": ([1, 2], [0.1])}}, "has 2 x and 1 y values"),
        ({"points": {"a": ([1], [np.nan])}}, "each y of points for 'a' must be a finite number"),
        ({"points": {"a": ([1], [0])}}, "has y = 0, but the axis is logarithmic"),
        ({"points": {"a": ([0.1], [2])}}, "has y = 2, but no error rate is above 1"),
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


def kinds_of(results, **options):
    lines = drawn(results, is_rendered=False, **options)[0]
    return {kind: len(lines[kind]) for kind in lines.keys() & CURVES}


def test_several_results_have_only_the_curves_that_they_share():
    both = {"rcu": 1, "meta-converse": 1}
    one, same_size = rates_of(), rates_of(code=ps.Code(8, [1, 3, 5, 7]))
    assert kinds_of(one) == both | {"ml": 1, "bound": 1}
    assert kinds_of([one, rates_of(list_size=2)]) == both | {"bound": 1}
    assert kinds_of([one, same_size]) == both
    assert kinds_of([one, same_size], spectra=ps.spectrum(HAMMING)) == both | {"bound": 2}
    assert kinds_of([one, rates_of(code=ps.polar_code(16, 4))]) == {}


def with_rates(ebn0_db, fer, **arrays):
    """A result of PAC (128,64) that has these figures, whatever its counts are."""
    fer, zeros = np.array(fer), [0] * len(fer)
    counts = dict.fromkeys(("frames", *ZEROS), zeros)
    plain = rates_of(code=PAC, ebn0_db=ebn0_db, requested_errors=0, **counts)
    usual = {"fer": fer, "fer_low": fer / 1.2, "fer_high": fer * 1.2, "ml_fer": fer / 2}
    flags = {"is_sampled": fer < 1e-6, "is_trusted": fer > 0}
    figures = {name: np.array(each) for name, each in (usual | flags | arrays).items()}
    members = {name: property(lambda _, each=each: each) for name, each in figures.items()}
    made = object.__new__(type("Made", (ps.ErrorRates,), members))
    vars(made).update(vars(plain))
    return made


def test_a_deep_curve_is_drawn_from_its_rates_and_says_which_are_estimates():
    rates = with_rates(
        [1, 4, 6, 6.5, 7, 7.5],
        [0.2, 5e-5, 8e-11, 4e-13, 2e-15, np.nan],
        fer_low=[0.1, 4e-5, 7e-11, 0, 1e-15, 0],
        fer_high=[0.3, 6e-5, 9e-11, 1, 3e-15, 1e-15],
        is_sampled=[False, False, True, True, True, True],
        is_trusted=[True, True, True, False, True, False],
    )
    lines, legend, ax = drawn(rates, curves=["ml"])
    assert lines["simulated"][0].get_xdata().tolist() == [1, 4, 6, 7]
    assert lines["sampled"][0].get_xdata().tolist() == [6, 7]
    assert lines["untrusted"][0].get_xydata().tolist() == [[6.5, 4e-13]]
    assert lines["limit"][0].get_xydata().tolist() == [[7.5, 1e-15]]
    assert lines["ml"][0].get_ydata()[-1] == 1e-15
    assert legend[1:4] == ["estimate by rare-event sampling", "not trusted", "upper limit only"]
    assert np.log10(ax.get_ylim()) == pytest.approx([-16, 0])
    assert set(range(-16, 1)) <= set(np.log10(ax.get_yticks()).round())


def test_the_legend_gives_the_distance_from_both_bounds():
    rcu, converse = (
        bound_ebn0_db(bound, 128, 64, 1e-4) for bound in (Bound.RCU, Bound.META_CONVERSE)
    )
    near, far = with_rates([2, 4], [1e-2, 1e-6]), with_rates([1, 2, 3], [0.5, 0.2, 0.05])
    _, legend, ax = drawn(near, is_rendered=False, curves=["rcu"], labels=["a"])
    assert legend[0] == f"a: +{3 - rcu:.2f} / +{3 - converse:.2f} at 1e-4"
    assert "RCU bound / the meta-converse" in ax.get_legend().get_title().get_text()
    options = {"is_rendered": False, "curves": [], "labels": ["a", "b"]}
    legend = drawn([near, far], target_fer=0.1, **options)[1]
    assert (legend[0], legend[1].endswith(" at 1e-1")) == ("a", True)
    assert drawn([near, far], **options)[1][:2] == ["a", "b"]


def test_es_n0_moves_the_points_and_the_curves_alike():
    lines, _, ax = drawn(rates_of(), is_rendered=False, snr="esn0")
    assert lines["simulated"][0].get_xdata() == pytest.approx([-1.01, 1.49], abs=0.001)
    x, y = lines["bound"][0].get_data()
    assert y == pytest.approx(ps.tangential_sphere_bound(ps.spectrum(HAMMING), esn0_db=x))
    assert lines["rcu"][0].get_ydata() == pytest.approx(ps.rcu_bound(8, 4, esn0_db=x))
    with pytest.raises(ValueError, match="ax already shows the other measure"):
        ps.plot_error_rates(rates_of(), ax=ax)


def test_a_users_points_are_in_the_picture():
    points = {"_$theirs": (np.array([12, 0]), [1e-9, 0.5])}
    lines, legend, ax = drawn(rates_of(), points=points, curves=[])
    assert lines["points"][0].get_xydata().tolist() == [[0, 0.5], [12, 1e-9]]
    assert legend[1] == "\u200b_\\$theirs"
    assert ax.get_xlim()[0] < 0 < ax.get_ylim()[0] < 1e-9
