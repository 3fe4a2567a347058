"""The search of the dynamic frozen bits alone."""

import itertools

import pytest
from reference import brute_force, quiet_code, random_code_arguments

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._design.parameters import subcode_parameters
from polarspectrum._design.settings import Settings
from polarspectrum._design.spaces.solving import allowed_sources

pytestmark = pytest.mark.usefixtures("quick_searches")


def order_of(counts):
    return [(-weight, count) for weight, count in sorted(counts.items()) if weight][:2]


def terms_of(code):
    return sum(map(len, code.dynamic_frozen.values()))


@pytest.mark.parametrize(
    ("info_set", "pattern"),
    [
        ([5, 7, 11, 14], {}),
        ([6, 9, 13], {"punctured": [0, 8]}),
        ([3, 7, 10], {"shortened": [15, 14]}),
    ],
)
def test_it_finds_the_best_and_sparsest_sums_of_a_small_code(info_set, pattern, searching):
    searching(solving_rounds=Settings().solving_rounds)
    arguments = {"mother_length": 16, "info_set": info_set, **pattern}
    frozen = set(range(16)).difference(info_set, *pattern.values())
    places = [(i, j) for i in sorted(frozen) for j in info_set if j < i]
    best = ps.search_sums(ps.Code(**arguments), keep=1)[0]
    assert (
        best.spectrum.counts.items()
        <= brute_force({**arguments, "dynamic_frozen": best.code.dynamic_frozen}).items()
    )
    for count in range(4):
        for chosen in itertools.combinations(places, count):
            sums = {i: [j for k, j in chosen if k == i] for i, _ in chosen}
            rival = order_of(brute_force({**arguments, "dynamic_frozen": sums})), count
            assert (order_of(best.spectrum.counts), terms_of(best.code)) <= rival


def test_any_code_keeps_its_bits_and_pattern_and_never_loses(rng):
    searched = 0
    while searched < 15:
        code = quiet_code(random_code_arguments(rng))
        form = structure_of(code).form
        if not code.dimension or not any(allowed_sources(subcode_parameters(form))):
            continue
        searched += 1
        ranking = ps.search_sums(code, tries=5, keep=3)
        assert order_of(ranking[0].spectrum.counts) <= order_of(ranking.original.spectrum.counts)
        assert len({each.code for each in ranking}) == len(ranking)
        for each in ranking:
            found = structure_of(each.code)
            assert (found.form.pivots, found.form.copies) == (form.pivots, form.copies)
            assert each.spectrum.counts == brute_force(
                found.recipe.arguments(), each.spectrum.w_end
            )


def test_solving_beats_the_best_convolution(searching):
    """No polynomial up to degree 10 has fewer than 2160 words on this profile."""
    searching(listed_words=10_000, listing_work=10**7, solving_rounds=60)
    code = ps.polar_code(128, 64, construction="rm")
    best = ps.search_sums(code, w_end=16, tries=16, keep=1)[0]
    assert ps.spectrum(best.code, 16, method="list").counts == best.spectrum.counts
    assert best.spectrum.counts[16] < 2160


def test_late_checks_raise_the_distance_to_that_of_the_best_linear_code(searching):
    """No (64,32) code is known with a distance above 12."""
    searching(listed_words=6000, listing_work=10**7, solving_rounds=50)
    rows = [i for i in range(64) if i.bit_count() >= 3 and i not in (7, 11, 19, 35, 21, 37)]
    code = ps.Code(64, [i for i in rows if i not in (49, 50, 52, 56)])
    ranking = ps.search_sums(code, w_end=0, tries=8)
    assert (code.dimension, ranking.original.spectrum.d_min, ranking[0].spectrum.d_min) == (
        32,
        8,
        12,
    )


def test_the_table_says_how_many_terms_a_candidate_has():
    ranking = ps.search_sums(ps.polar_code(64, 16), tries=8, keep=1)
    sums = ranking[0].code.dynamic_frozen
    assert repr(ranking).endswith(
        f"{len(sums)} dynamic frozen bits of {terms_of(ranking[0].code)} terms"
    )


def test_a_code_with_nothing_to_sum_is_refused():
    with pytest.raises(ValueError, match="no usable frozen bit after an information bit"):
        ps.search_sums(ps.Code(8, [4, 5, 6, 7]))
    with pytest.raises(ValueError, match="tries must be at least 1, not 0"):
        ps.search_sums(ps.polar_code(32, 12), tries=0)
