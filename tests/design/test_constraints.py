"""Designs under an engineer's constraints, and the figures beside them."""

import csv
import json
import math
import pickle
import random

import numpy as np
import pytest
from commands import run

import polarspectrum as ps
from polarspectrum._design.parameters import parameters_of
from polarspectrum._design.settings import Settings
from polarspectrum._design.spaces.crc_choice import best_crc

pytestmark = pytest.mark.usefixtures("quick_searches")

BRIEF = {"ebn0_db": 2.5, "tries": 8, "time_limit": None}


def terms_of(code):
    return sum(map(len, code.dynamic_frozen.values()))


def pattern_of(code):
    return code.mother_length, code.punctured, code.shortened, code.repeated


@pytest.mark.parametrize(
    ("size", "list_size", "limit"),
    [
        ((48, 16), 8, 2**-4),
        ((40, 12), 2, 0.1),
        ((64, 20), 32, 0.03),
        ((24, 20), 8, 2**-4),
        ((16, 4), 4, 0.02),
    ],
)
def test_pure_noise_is_accepted_no_more_than_was_asked(size, list_size, limit):
    noise = np.random.default_rng(0).normal(size=(8000, size[0]))
    for each in ps.design(*size, list_size=list_size, false_alarm=limit, **BRIEF):
        assert (each.code.length, each.code.dimension) == size
        assert limit / 2 < each.false_alarm <= limit
        assert each.false_alarm == each.crc_paths / 2 ** (each.code.crc.bit_length() - 1)
        decoder = {"list_size": list_size, "crc_paths": each.crc_paths}
        accepted = ps.decode(each.code, noise, validity=True, **decoder)[1].sum()
        assert accepted <= 8000 * limit + 4 * math.sqrt(8000 * limit)
        assert each.spectrum == ps.spectrum(each.code, each.spectrum.w_end, method="sets")
        frames = int(each.error_rates.frames[0])
        again = ps.simulate(each.code, 2.5, frames=frames, errors=None, **decoder)
        assert again.errors == each.error_rates.errors


def test_every_split_between_crc_bits_and_paths_is_tried(searching):
    searching(rivalry=1e9, first_frames=(64,), frames=128, simulation_work=1e6)
    ranking = ps.design(48, 16, false_alarm=2**-4, keep=8, **BRIEF)
    assert {each.crc_paths for each in ranking} == {1, 2, 4, 8}


def test_a_code_with_a_crc_keeps_the_terms_that_serve_its_list(searching):
    """No light word needs them, so children with half as many once won, and decoded worse."""
    searching(other_sources=1)
    ranking = ps.design(80, 20, false_alarm=2**-8, keep=8, **BRIEF | {"ebn0_db": 4, "tries": 60})
    assert all(each.terms > 2 * len(each.code.dynamic_frozen) > 30 for each in ranking)


@pytest.mark.parametrize(("limit", "paths"), [(None, 8), (2**-5, 2), (0.5, 8)])
def test_a_given_crc_is_kept(limit, paths):
    ranking = ps.design(48, 16, crc="CRC6", false_alarm=limit, **BRIEF)
    assert {(each.code.crc, each.crc_paths) for each in ranking} == {(0x61, paths)}
    assert ranking.nr.false_alarm == paths / 64


def test_without_a_crc_all_noise_is_accepted_and_no_gain_over_5g_is_claimed():
    [best] = ranking = ps.design(48, 20, keep=1, **BRIEF)
    assert (best.crc_paths, best.false_alarm, best.nr_gain) == (None, 1, None)
    assert "detection" in ranking.caveats
    assert best.rcu_gain


def test_the_polynomial_has_the_lightest_words_of_least_cost():
    costs = [0.1**weight for weight in range(33)]
    for seed in range(3):
        start = parameters_of(ps.polar_code(32, 8, crc="0b100001", random_frozen=True, seed=seed))

        def cost(crc, start=start):
            counts = ps.spectrum(start._replace(crc=crc).code()).counts
            return sum(count * costs[weight] for weight, count in counts.items() if weight)

        found = best_crc(start, costs, Settings(), 1, random.Random(0))
        assert cost(found) == pytest.approx(min(map(cost, range(33, 64, 2))), rel=1e-9)
        assert cost(found) < cost(start.crc)


@pytest.mark.parametrize("most", [0, 1, 6, 40, 10**30])
def test_the_terms_stay_within_their_limit(most):
    ranking = ps.design(64, 28, max_terms=most, **BRIEF)
    assert all(each.terms == terms_of(each.code) <= most for each in ranking)
    assert bool(ranking[0].terms) == bool(most)
    assert len({each.code for each in ranking}) == len(ranking)


def test_a_few_terms_remove_most_of_the_lightest_words():
    [best] = ps.design(64, 28, list_size=32, max_terms=8, keep=1, **BRIEF | {"ebn0_db": 4})
    plain = ps.Code(64, best.code.info_set)
    with_terms, without = (ps.union_bound(ps.spectrum(c, 16), 4) for c in (best.code, plain))
    assert with_terms < without / 2


@pytest.mark.parametrize("size", [(54, 14), (80, 20), (72, 40), (132, 24)], ids=str)
def test_the_standards_rate_matching_is_kept(size):
    [best] = ps.design(*size, rate_matching="5g", keep=1, **BRIEF | {"tries": 3})
    assert pattern_of(best.code) == pattern_of(ps.nr_code(size[1], size[0], "uci"))


@pytest.mark.parametrize("removal", ["puncture", "shorten"])
def test_constraints_combine_on_any_pattern(removal):
    given = ps.polar_code(56, 10, seed=2, **{removal: "random"})
    for each in ps.design(56, 20, rate_matching=given, false_alarm=0.05, max_terms=70, **BRIEF):
        assert (pattern_of(each.code), each.code.dimension) == (pattern_of(given), 20)
        assert terms_of(each.code) <= 70
        assert each.false_alarm <= 0.05


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"false_alarm": 0}, "false_alarm must be"),
        ({"false_alarm": 8}, "must be below 1, not 8"),
        ({"false_alarm": math.nan}, "false_alarm must be"),
        ({"false_alarm": 1e-9}, "needs 30 CRC bits beside the 20 data bits, .* room for 48"),
        ({"false_alarm": 1e-3, "crc": "CRC6"}, "with a CRC of 6 bits, .* needs 10 bits"),
        ({"crc": 1 << 29 | 1}, "crc needs 29 CRC bits"),
        ({"max_terms": -1}, "max_terms must be"),
        ({"rate_matching": "first"}, "must be '5g' or a Code, not 'first'"),
        ({"rate_matching": ps.polar_code(40, 20)}, "sends 40 bits, not 48"),
        ({"rate_matching": ps.polar_code(48, 8, mother_length=16)}, "has room for 16"),
        (
            {"rate_matching": ps.polar_code(48, 20, shorten="first"), "max_terms": 2},
            r"max_terms=2 is not met by any of .* shortening needs at least \d+ terms",
        ),
    ],
)
def test_what_cannot_be_met_is_refused_with_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        ps.design(48, 20, **options, **BRIEF)


def test_a_size_that_5g_lacks_has_no_rate_matching_of_its():
    with pytest.raises(ValueError, match=r"5G's uplink code of \(48,4\), and there is none"):
        ps.design(48, 4, rate_matching="5g")


@pytest.mark.parametrize(
    ("list_size", "limit", "crc_bits", "paths"),
    [(8, 2**-8, 11, 8), (32, 2**-8, 11, 8), (2, 2**-8, 9, 2), (8, 2**-11, 14, 8), (8, 2**-3, 6, 8)],
)
def test_5g_stands_beside_a_design_at_equal_false_alarms(list_size, limit, crc_bits, paths):
    ranking = ps.design(64, 20, list_size=list_size, false_alarm=limit, **BRIEF | {"tries": 3})
    nr = ranking.nr
    assert (nr.code.crc.bit_length() - 1, nr.crc_paths, nr.false_alarm) == (crc_bits, paths, limit)
    assert ("modified" in repr(ranking)) == (crc_bits != 11)
    assert "detection" not in ranking.caveats


def test_the_downlinks_crc_is_compared_with_the_downlinks_code():
    dci = ps.nr_code(12, 54, "dci")
    ranking = ps.design(54, 12, rate_matching=dci, crc="CRC24C", **BRIEF | {"tries": 3})
    assert (ranking.nr.code, ranking.nr.false_alarm) == (dci, ranking[0].false_alarm)


@pytest.fixture(scope="module")
def fair():
    return ps.design(64, 20, false_alarm=2**-8, keep=2, **BRIEF | {"tries": 4})


def test_the_gains_are_the_db_that_5g_and_the_bound_need_more(fair):
    for each in fair:
        fer, gain = each.error_rates.fer[0], each.nr_gain
        assert gain.low_db < gain.db < gain.high_db < gain.low_db + 0.4
        theirs = ps.simulate(fair.nr.code, 2.5 + gain.db, errors=2000, seed=5).fer[0]
        assert theirs == pytest.approx(fer, rel=0.15)
        assert ps.rcu_bound(64, 20, 2.5 + each.rcu_gain.db) == pytest.approx(fer, rel=0.01)
        assert f"{gain.db:.2f} +- " in repr(fair)


def test_a_fair_ranking_is_saved_whole(fair, tmp_path):
    ps.save(fair, path := tmp_path / "ranking.json")
    for copy in (ps.load(path), pickle.loads(pickle.dumps(fair))):
        assert (list(copy), copy.nr, repr(copy)) == (list(fair), fair.nr, repr(fair))
    document = json.loads(path.read_text())
    document["candidates"][0]["nr_gain"]["db"] = 9
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match="candidate 1: its gain of 9 dB is outside its interval"):
        ps.load(path)


def test_a_deep_design_is_aimed_and_reported_by_rare_event_sampling(searching):
    searching(first_frames=(64, 128), frames=256, sample_cells=1, solving_rounds=12)
    ranking = ps.design(32, 12, list_size=4, target_fer=1e-9, tries=4, keep=1, time_limit=None)
    rates = ranking[0].error_rates
    assert rates.is_sampled[0]
    assert 3e-10 < rates.fer_low[0] < rates.fer_high[0] < 3e-9
    needed = ps.required_snr(ranking[0].code, 1e-9, list_size=4, seed=9)
    assert needed.ebn0_db == pytest.approx(ranking.ebn0_db, abs=0.2)
    assert "rare-event estimates" in repr(ranking)
    assert "few_errors" not in ranking.caveats


@pytest.mark.parametrize(
    "other",
    [{"false_alarm": 0.1}, {"false_alarm": None}, {"max_terms": 9}, {"crc": "CRC6"}],
    ids=str,
)
def test_a_checkpoint_goes_on_only_under_its_own_constraints(other, tmp_path):
    options = BRIEF | {"false_alarm": 2**-4, "max_terms": 12, "tries": 18}
    path = tmp_path / "run.json"
    ps.design(32, 12, checkpoint=path, **options | {"tries": 5})
    with pytest.raises(ps.CheckpointError, match="belongs to a search with another"):
        ps.design(32, 12, checkpoint=path, **options | other)
    if "crc" in other:  # once is enough
        assert ps.design(32, 12, checkpoint=path, **options) == ps.design(
            32, 12, threads=1, **options
        )


def test_a_search_ranks_for_the_paths_that_are_tested():
    start, options = ps.polar_code(64, 24, crc="CRC6"), {"list_size": 8, "ebn0_db": 5, "tries": 12}
    one, every = (ps.search_info_set(start, crc_paths=paths, **options) for paths in (1, None))
    assert [each.original.false_alarm for each in (one, every)] == [1 / 64, 8 / 64]
    assert {each.crc_paths for each in one} == {1}
    truth = ps.simulate(start, 5, crc_paths=1, errors=300).fer[0]
    assert truth / 2 < one.original.estimated_fer < 2 * truth
    assert one.original.estimated_fer > 2 * every.original.estimated_fer
    with pytest.raises(ValueError, match="crc_paths is a setting of the list decoder"):
        ps.search_info_set(start, crc_paths=1)


def test_the_command_takes_the_constraints(tmp_path):
    ps.save(given := ps.polar_code(48, 8, puncture="first"), kept := tmp_path / "kept.json")
    printed = run(
        "design --length 48 --dimension 20 --ebn0-db 4.5 --tries 3 --keep 1 --format csv "
        f"--max-terms 5 --false-alarm 2^-8 --rate-matching {kept} --save {tmp_path / 'best.json'}"
    ).stdout
    best, nr, _ = csv.DictReader(printed.splitlines())
    assert pattern_of(ps.load(tmp_path / "best.json")) == pattern_of(given)
    assert best["false_alarm"] == nr["false_alarm"] == "3.91e-03"
    assert int(best["terms"]) <= 5
    assert (
        float(best["nr_gain_low_db"]) < float(best["nr_gain_db"]) < float(best["nr_gain_high_db"])
    )
