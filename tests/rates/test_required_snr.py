"""Required SNRs against closed forms and the simulator."""

import math

import pytest
from scipy import stats

import polarspectrum as ps

REPETITION = ps.Code(8, [7])


@pytest.mark.parametrize("target", [0.1, 1e-3, 1e-7, 1e-12])
@pytest.mark.parametrize("code", [REPETITION, ps.Code(16, range(16))], ids=str)
def test_intervals_hold_closed_forms(code, target):
    wrong = -math.expm1(math.log1p(-target) / code.dimension)
    exact = 10 * math.log10(stats.norm.isf(wrong) ** 2 / 2)
    results = [ps.required_snr(code, target, list_size=1, seed=s, threads=1) for s in range(20)]
    assert sum(each.low_db <= exact <= each.high_db for each in results) >= 17
    for each in results:
        assert each.is_trusted
        assert max(each.high_db - each.ebn0_db, each.ebn0_db - each.low_db) <= 0.05 + 1e-9


@pytest.mark.parametrize(
    ("code", "target"),
    [
        (ps.nr_code(40, 120, "uci"), 1e-3),
        (ps.nr_code(361, 1088, "uci"), 0.1),
        (ps.polar_code(128, 64, conv="1011011"), 0.25),
    ],
    ids=str,
)
def test_counted_frames_have_the_target_rate_there(code, target):
    needed = ps.required_snr(code, target, list_size=4)
    rates = ps.simulate(code, [needed.low_db, needed.high_db], list_size=4, errors=300)
    assert rates.fer_high[0] > target > rates.fer_low[1]
    assert needed.meta_converse_db < needed.ebn0_db


@pytest.mark.parametrize("code", [ps.Code(1, [0]), ps.Code(2, [0, 1]), REPETITION], ids=str)
def test_a_flat_curve_is_followed_to_its_crossing(code):
    for seed in range(9):
        assert ps.required_snr(code, 0.25, precision_db=0.3, seed=seed).is_trusted


def test_a_rate_that_never_falls_needs_no_snr_that_could_be_named():
    code = ps.Code(8, [1, 7], conv=[1, 1], punctured=[0, 1])
    with pytest.warns(match="not trusted"):
        needed = ps.required_snr(code, 1e-3, list_size=1)
    assert math.isnan(needed.ebn0_db)


def test_a_floor_is_found_though_the_waterfall_is_far_from_it():
    code = ps.polar_code(128, 80, conv="1011011")
    needed = ps.required_snr(code, 1e-12, list_size=32)
    floor = ps.union_bound(ps.spectrum(code, 12), [needed.low_db, needed.high_db])
    assert floor[0] > 0.98e-12
    assert floor[1] < 1e-12


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"target_fer": 0}, ValueError, "target_fer must be from 1e-20 to 0.25, not 0"),
        ({"target_fer": 3}, ValueError, "not 3"),
        ({"target_fer": [1e-3]}, TypeError, "target_fer"),
        ({"precision_db": 0}, ValueError, "precision_db must be from 0.01"),
        ({"list_size": 0}, ValueError, "list_size"),
        ({"code": ps.Code(8, [])}, ValueError, "no message bits"),
    ],
)
def test_refusals(options, kind, words):
    with pytest.raises(kind, match=words):
        ps.required_snr(**{"code": REPETITION, "target_fer": 1e-3} | options)
