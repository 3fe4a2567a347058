import copy
import math
import pickle

import pytest
from simulated import HAMMING, empty_needed_of, needed_of, skewed_needed_of

import polarspectrum as ps
from polarspectrum._rates.sampled import Distrust


@pytest.mark.parametrize("make", [needed_of, skewed_needed_of, empty_needed_of])
def test_copies_are_equal_also_without_an_estimate(make):
    result = make()
    for each in (make(), copy.deepcopy(result), pickle.loads(pickle.dumps(result, 0))):
        assert (each, hash(each), repr(each)) == (result, hash(result), repr(result))
        with pytest.raises(AttributeError):
            each.seed = 1
    assert b"Distrust" not in pickle.dumps(result)
    assert make(polarspectrum_version="9") == result != make(seed=1) != HAMMING


def test_the_bounds_have_the_target_rate():
    result = needed_of()
    assert ps.rcu_bound(8, 4, result.rcu_db) == pytest.approx(0.1, rel=0.01)
    assert ps.meta_converse(8, 4, 0.5 - result.meta_converse_gap_db) == pytest.approx(0.1, rel=0.01)
    assert result.rcu_gap_db == 0.5 - result.rcu_db
    assert math.isnan(needed_of(target_fer=1e-9).rcu_gap_db)


def test_it_prints_as_an_estimate_with_its_sample_size():
    *above, heads, row = repr(needed_of(target_fer=1.25e-9)).splitlines()
    assert above == [
        "polar (8,4)",
        "min-sum SCL, list size 8, BPSK over AWGN, seed 7",
        "estimates from rare-event sampling, with 95% intervals",
    ]
    cells = dict(zip(heads.split(), row.split(), strict=True))
    assert list(cells.values())[:7] == ["1.250e-09", "0.50", "0.46", "0.55", "-2.51", "-", "-"]
    assert float(cells["meta_converse_db"]) + float(cells["meta_converse_gap_db"]) == 0.5
    assert (cells["runs"], cells["frames"]) == ("32", "9000")
    assert "<td>0.460</td>" in needed_of(requested_precision_db=0.01)._repr_html_()


@pytest.mark.parametrize("why", Distrust)
def test_it_says_why_it_is_not_trusted(why):
    assert f"\nnot trusted: {why.value}\n" in repr(needed_of(distrust=why))
    assert f"\nno estimate: {why.value}\n" in repr(
        empty_needed_of(distrust=why, stopped_early=False)
    )


def test_what_is_unknown_is_not_shown_as_a_number():
    assert repr(skewed_needed_of()).splitlines()[-1].split()[1:4] == ["0.50", "0.46", "?"]
    assert "Ctrl-C, before there was an estimate" in repr(empty_needed_of())
    assert "Ctrl-C, unfinished" in repr(needed_of(stopped_early=True))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"code": None}, "code must be a Code"),
        ({"code": ps.Code(2, [])}, "has no message bits"),
        ({"list_size": 0}, "list_size must be at least 1, not 0"),
        ({"target_fer": 1}, "target_fer must be below 1, not 1"),
        ({"target_fer": 0}, "target_fer must be positive"),
        ({"ebn0_db": 0.6}, "0.6 with the interval from 0.46 to 0.55 is out of order"),
        ({"ebn0_db": "0.5"}, "ebn0_db must be a number"),
        ({"low_db": math.inf}, "low_db must be a finite number"),
        ({"high_db": math.nan}, "from 0.46 to inf is incomplete"),
        ({"high_db": math.inf}, "distrust gives no reason"),
        ({"runs": 0}, "cannot come from 0 runs"),
        ({"distrust": "odd"}, "distrust must be one of"),
        ({"stopped_early": 1}, "stopped_early must be True or False"),
        ({"requested_precision_db": -1}, "must be positive"),
        ({"polarspectrum_version": 3}, "must be text"),
    ],
)
def test_figures_that_cannot_be_are_refused(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        needed_of(**changes)
