import io
import math

import pytest
from matplotlib.figure import Figure

import polarspectrum as ps
from polarspectrum._rates.sampled import Distrust

DOUBT = next(iter(Distrust))


def needed(length, dimension, ebn0_db=4.0, **changes):
    """A result with these figures, made without a simulation."""
    figures = {
        "code": ps.polar_code(length, dimension),
        "list_size": 8,
        "target_fer": 1e-3,
        "ebn0_db": ebn0_db,
        "low_db": ebn0_db - 0.1,
        "high_db": ebn0_db + 0.2,
        "runs": 20,
        "frames": 1000,
        "distrust": None,
        "stopped_early": False,
        "seed": 0,
        "requested_precision_db": 0.2,
    }
    return ps.RequiredSnr(**figures | changes)


def drawn(results, **options):
    ax = ps.plot_required_snr(results, ax=Figure().add_subplot(), **options)
    ax.figure.savefig(io.BytesIO(), format="png", dpi=30)
    lines = {}
    for line in ax.lines:
        lines.setdefault(line.get_gid(), []).append(line)
    return lines, [text.get_text() for text in ax.get_legend().get_texts()], ax


def test_a_line_for_each_list_size_beside_the_same_bounds():
    results = [needed(64, k, k / 8, list_size=size) for size in (1, 8) for k in (32, 16)]
    lines, legend, ax = drawn(results, points={"theirs": ([20], [3])})
    assert legend == [
        *("length 64, SC, FER 1e-3", "length 64, L = 8, FER 1e-3", "theirs"),
        *("RCU bound", "meta-converse"),
    ]
    assert lines["required"][0].get_xydata().tolist() == [[16, 2], [32, 4]]
    assert ax.containers[0].lines[2][0].get_segments()[0][:, 1] == pytest.approx([1.9, 2.2])
    for kind, bound in (("rcu", ps.rcu_bound), ("meta-converse", ps.meta_converse)):
        (line,) = lines[kind]
        rates = [bound(64, int(k), point) for k, point in line.get_xydata()]
        assert rates == pytest.approx([1e-3] * 2, rel=0.01)


def test_the_length_is_on_the_axis_if_only_it_varies():
    lines, legend, ax = drawn([needed(40, 4), needed(400, 4)], snr="esn0")
    assert lines["required"][0].get_xydata().tolist() == [[40, -6], [400, -16]]
    assert ps.rcu_bound(40, 4, esn0_db=lines["rcu"][0].get_ydata()[0]) == pytest.approx(1e-3, 0.01)
    assert (legend[0], ax.get_xlabel()) == ("payload 4, L = 8, FER 1e-3", "sent length (bits)")


def test_many_lengths_have_one_bound_each_in_their_colour():
    lines, _, _ = drawn([needed(n, k) for n in (48, 64, 96) for k in (8, 16)])
    assert "meta-converse" not in lines
    assert [each.get_color() for each in lines["rcu"]] == [
        each.get_color() for each in lines["required"]
    ]


def test_untrusted_points_and_missing_bounds():
    unsure = needed(8, 6, low_db=-math.inf, high_db=math.inf, distrust=DOUBT)
    lines, legend, _ = drawn([needed(8, 4), unsure, needed(8, 5, math.nan, distrust=DOUBT)])
    assert lines["required"][0].get_xdata().tolist() == [4]
    assert lines["untrusted"][0].get_xydata().tolist() == [[6, 4]]
    assert legend[1:] == ["not trusted", "meta-converse"]


def test_a_second_code_of_a_size_starts_another_line():
    other = needed(64, 16, code=ps.polar_code(64, 16, crc="CRC6"), stopped_early=True)
    assert drawn([needed(64, 16), other], labels=["a", "b"])[1][:2] == ["a", "b (unfinished)"]


def test_bad_arguments():
    with pytest.raises(TypeError, match=r"what required_snr\(\) returns, not int"):
        drawn([1])
    with pytest.raises(ValueError, match="results is empty"):
        drawn([])
    with pytest.raises(ValueError, match="must be one of 'rcu', 'meta-converse', not 'ml'"):
        drawn(needed(8, 4), curves=["ml"])
