"""`design`, and the other searches when they are given a list size."""

import math
import pickle
from functools import partial

import pytest
from reference import brute_force

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._design.search.race import Contender, is_surely_better, noise_seed
from polarspectrum._design.settings import Settings, using
from polarspectrum._rates.decoder import Decoder

pytestmark = pytest.mark.usefixtures("quick_searches")

design = partial(ps.design, time_limit=None)


def fer_of(code, ranking, errors=100):
    options = {"list_size": ranking.list_size, "errors": errors, "seed": 999}
    return ps.simulate(code, ranking.ebn0_db, **options).fer[0]


@pytest.fixture(scope="module")
def ranking():
    with using(
        Settings(
            listed_words=2000,
            first_frames=(128, 256),
            frames=512,
            sample_cells=1,
            simulation_work=2e8,
        )
    ):
        return design(80, 40, ebn0_db=3, tries=30)


def test_a_design_decodes_far_better_than_pac(ranking):
    fer = fer_of(ranking[0].code, ranking)
    assert 2 * fer < fer_of(ps.polar_code(80, 40, conv="1011011"), ranking)


def test_each_candidate_has_its_exact_counts_and_a_simulation_that_repeats(ranking, tmp_path):
    assert (len(ranking), ranking.tried, ranking.cut_by_time_limit) == (3, 30, False)
    assert (ranking.original, ranking.nr.code) == (None, ps.nr_code(40, 80, "uci"))
    for each in [*ranking, ranking.nr]:
        ps.save(each.code, tmp_path / "code.json")
        code, rates = ps.load(tmp_path / "code.json"), each.error_rates
        assert (code.length, code.dimension) == (80, 40)
        assert each.spectrum.d_min is not None
        assert each.spectrum.counts == ps.spectrum(code, each.spectrum.w_end, method="sets").counts
        limits = {"errors": rates.requested_errors, "frames": rates.requested_frames}
        assert rates == ps.simulate(code, 3, list_size=8, seed=rates.seed, **limits)
    assert all(0.5 < each.estimated_fer / each.error_rates.fer[0] < 2 for each in ranking)


def test_the_figures_come_from_noise_that_no_choice_saw(searching):
    stages = []
    searching(lambda stage, _: stages.append(stage))
    found = design(30, 12, ebn0_db=2, tries=30, seed=5)
    assert {each.error_rates.seed for each in [*found, found.nr]} == {5}
    assert "racing" in stages[: stages.index("measuring")]
    assert "racing" not in stages[stages.index("measuring") :]
    assert len({5, *(noise_seed(5, heat) for heat in range(1, 40))}) == 40


def test_the_table_has_5g_and_the_normal_approximation(ranking):
    lines = repr(ranking).splitlines()
    assert lines[:2] == [
        "designs of (80,40)",
        "30 tried, ranked for min-sum SCL, list size 8, at 3 dB Eb/N0 (-0.0103 dB Es/N0)",
    ]
    heads = " ".join(lines[5].split())
    assert (
        heads == "rank d_min count next fer fer_low fer_high errors frames terms rcu_gain_db code"
    )
    assert [line.split()[0] for line in lines[6:]] == ["1", "2", "3", "5G", "approx"]
    assert f"{ranking[0].error_rates.fer_high[0]:.2e}" in lines[6]
    assert f"{ps.normal_approximation(80, 40, 3):.2e}" in lines[-1]
    assert "limit" not in repr(ranking)
    assert lines[-1].endswith("normal approximation, not a bound")
    assert repr(pickle.loads(pickle.dumps(ranking))) == repr(ranking)


def test_a_rate_too_low_to_measure_is_an_estimate_and_says_so(searching):
    searching(deep_rate=0)  # as if there were no time to sample
    found = design(32, 16, target_fer=1e-10, tries=8, keep=1)
    assert found[0].error_rates.errors[0] == 0
    assert 3e-11 < found[0].estimated_fer < 3e-10
    # So far out, the lightest words are all that matters.
    bound = ps.union_bound(found[0].spectrum, found.ebn0_db)
    assert found[0].estimated_fer == pytest.approx(bound, rel=0.5)
    assert "too few to measure" in repr(found)
    assert f"{found[0].estimated_fer:.1e}" in repr(found)


@pytest.mark.parametrize(("options", "target"), [({}, 1e-4), ({"target_fer": 0.02}, 0.02)])
def test_it_aims_at_the_target(options, target, searching):
    searching(simulation_work=2e8)
    found = design(36, 14, list_size=4, tries=10, keep=1, **options)
    assert target / 2 < found[0].error_rates.fer[0] < 2 * target


@pytest.mark.parametrize(
    ("length", "dimension"), [(16, 1), (256, 1), (64, 2), (100, 100), (64, 63)]
)
def test_it_aims_well_with_few_words_and_with_all(length, dimension):
    [best] = design(length, dimension, target_fer=1e-2, tries=3, keep=1)
    assert 5e-3 < best.error_rates.fer[0] < 2e-2


@pytest.mark.parametrize("target", [0.3, 1e-12])
@pytest.mark.parametrize(("length", "dimension"), [(24, 12), (200, 20), (250, 235)])
def test_it_aims_at_far_targets(length, dimension, target):
    [best] = design(length, dimension, target_fer=target, tries=1, keep=1)
    assert target / 5 < best.estimated_fer < 5 * target


def test_an_aim_that_the_time_spoilt_is_named(searching, skip_clock):
    searching(lambda stage, tried: stage == "aiming" and skip_clock(8e5 if tried else 2e5))
    with pytest.warns(UserWarning, match=r"dB, where the best has about .*not 1e-15"):
        ps.design(64, 16, list_size=32, target_fer=1e-15, tries=4, time_limit=1e6)


def test_whole_floats_are_counts():
    assert design(16, 8, ebn0_db=1, tries=1e1, keep=1e0).tried == 10
    assert ps.search_conv(ps.polar_code(32, 12), 20, tries=1e1).tried == 10


def test_small_and_odd_sizes(rng, searching):
    searching(simulation_work=1e5, sifting_samples=1)
    sizes = [(1, 1), (2, 1), (2, 2), (3, 3), (5, 5), (7, 1), (9, 8), (17, 9), (300, 1), (260, 2)]
    for length, dimension in sizes + [(rng.randint(10, 40), rng.randint(1, 10)) for _ in range(6)]:
        paths = rng.choice([1, 2, 5, 32])
        found = design(length, dimension, list_size=paths, target_fer=0.02, tries=7)
        for each in found:
            assert (each.code.length, each.code.dimension) == (length, dimension)
            arguments = structure_of(each.code).recipe.arguments()
            assert each.spectrum.counts == brute_force(arguments, each.spectrum.w_end)
        assert repr(found).startswith(f"designs of ({length},{dimension})")


@pytest.mark.parametrize(("length", "dimension", "d_min"), [(8, 4, 4), (15, 4, 8), (32, 16, 8)])
def test_it_finds_the_best_distance_of_a_short_code(length, dimension, d_min):
    found = design(length, dimension, list_size=32, ebn0_db=4, tries=30, keep=1)
    assert found[0].spectrum.d_min == d_min


def test_a_search_with_nothing_left_to_gain_ends_by_itself(searching):
    searching(patience=30)
    assert not design(4, 2, ebn0_db=0).cut_by_time_limit


def test_a_long_code():
    [best] = design(2000, 400, list_size=2, ebn0_db=1.5, tries=2, keep=1)
    assert (best.code.length, best.code.dimension) == (2000, 400)
    assert best.error_rates.fer[0] < 0.1


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((10, 11), {}, "dimension 11 cannot be above the length 10"),
        ((10, 0), {}, "dimension must be at least 1, not 0"),
        ((0, 1), {}, "length must be at least 1, not 0"),
        ((30000, 20000), {}, "mother length above the limit of 16384"),
        ((16, 8), {"list_size": 0}, "list_size must be at least 1, not 0"),
        ((1024, 512), {"list_size": 10**6}, "list_size 1000000 is too long to simulate"),
        ((16, 8), {"ebn0_db": 3, "target_fer": 1e-3}, "both set the aim"),
        ((16, 8), {"target_fer": 1}, "target_fer must be from 1e-15 to 0.5, not 1"),
        ((16, 8), {"ebn0_db": math.nan}, "ebn0_db must be a finite"),
        ((16, 8), {"ebn0_db": 30}, "too small to compare codes by"),
        ((16, 8), {"tries": 0}, "tries must be at least 1"),
        ((16, 8), {"keep": 0}, "keep must be at least 1"),
        ((16, 8), {"seed": -1}, "seed must be at least 0"),
    ],
)
def test_impossible_requests(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        ps.design(*arguments, **options)


PAC = ps.polar_code(80, 20, conv="1011011")
FOR_A_LIST = [
    partial(ps.search_conv, ps.polar_code(48, 24), 5),
    partial(ps.search_crc, ps.polar_code(48, 20, crc="CRC6")),
    partial(ps.search_pattern, PAC, tries=60),
    partial(ps.search_info_set, PAC, tries=60),
    partial(ps.search_info_set, ps.nr_code(14, 54, "uci"), tries=60),
    partial(ps.search_sums, ps.polar_code(64, 20), tries=6),
]


@pytest.mark.parametrize("search", FOR_A_LIST, ids=lambda each: each.func.__name__)
def test_with_a_list_size_no_winner_decodes_worse_than_the_start(search, searching):
    searching(simulation_work=2e8)
    found = search(list_size=4, ebn0_db=2, keep=2)
    winner, start = found[0], found.original
    assert (start.code, len(found)) == (search.args[0], 2)
    assert winner.error_rates.fer[0] <= start.error_rates.fer[0]
    assert fer_of(winner.code, found, 1000) <= fer_of(start.code, found, 1000)
    assert winner.spectrum == ps.spectrum(winner.code, winner.spectrum.w_end)


def test_a_list_size_mends_the_search_that_made_a_code_worse(searching):
    searching(simulation_work=2e8)
    code = ps.polar_code(160, 40, conv="1011011")
    found = ps.search_info_set(code, list_size=8, ebn0_db=2.5, tries=12, keep=1)
    assert 2 * found[0].error_rates.fer_high[0] < found.original.error_rates.fer_low[0]


def test_the_start_wins_where_no_candidate_is_as_good():
    """A CRC adds six bits that so short a list cannot search."""
    start = design(32, 16, list_size=4, ebn0_db=2, tries=30)[0].code
    found = ps.search_crc(start, 6, list_size=4, ebn0_db=2, keep=2)
    assert found[0] is found.original
    assert found[1].error_rates.fer[0] > found[0].error_rates.fer[0]


def test_by_default_codes_are_compared_where_the_start_has_one_error_in_a_thousand(searching):
    searching(simulation_work=2e8)
    found = ps.search_conv(ps.polar_code(32, 12), 3, list_size=4, keep=1)
    assert 5e-4 < found.original.error_rates.fer[0] < 2e-3


@pytest.mark.parametrize(
    ("challenger", "start", "is_better"),
    [
        ((1e-3, 100, 10**5), (1e-3, 140, 10**5), True),
        ((1e-9, 100, 10**5), (1e-3, 120, 10**5), False),
        ((1e-9, 0, 10**5), (1e-7, 0, 10**5), True),
        ((1e-9, 1, 10**5), (1e-7, 0, 10**5), False),
        ((8e-8, 0, 10**5), (1e-7, 0, 10**5), False),
        ((1e-9, 0, 0), (1e-3, 0, 0), False),
    ],
)
def test_what_shows_a_code_to_be_better(challenger, start, is_better):
    pair = (Contender(PAC, Decoder(8), *each) for each in (challenger, start))
    assert is_surely_better(*pair) == is_better
