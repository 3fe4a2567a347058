"""What a design says when its time is short, or when it serves a size badly."""

import itertools
import pickle
import time
from functools import partial
from types import SimpleNamespace

import pytest

import polarspectrum as ps
from polarspectrum._core import CutoffError
from polarspectrum._design import blueprint, caveats, final, judge, loop, searches, trial
from polarspectrum._design import design as designing
from polarspectrum._run import cutoff

LIMIT = 1e6  # seconds, of which only `skip_to` spends any to speak of


@pytest.fixture
def skip_to(monkeypatch):
    """Sets the clock forward to a share of the time limit."""
    clock, skipped = time.perf_counter, [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + skipped[0])

    def skip(share):
        skipped[0] = share * LIMIT

    return skip


@pytest.mark.parametrize(("samples", "shift", "kept"), [(0, 0, 3), (1, 1.5, 1), (100, 1.5, 3)])
def test_estimates_belong_to_the_named_ebn0(samples, shift, kept, skip_to, monkeypatch):
    """The last aim moves far, and the time to estimate the codes there ends after some samples."""
    searched_at, taken = [], itertools.count()

    def last_aim(search, decoder, target):
        searched_at.append(decoder.ebn0_db)
        return decoder._replace(ebn0_db=decoder.ebn0_db - 1.5)

    def verdicts(search, judge, generation, label):
        for verdicts in own_verdicts(search, judge, generation, label):
            if label == "sifting" and next(taken) >= samples:
                skip_to(final.RACED)
                return
            yield verdicts

    own_verdicts = loop.Search.verdicts
    monkeypatch.setattr(designing, "_last_aim", last_aim)
    monkeypatch.setattr(designing, "MISS", 1000)
    monkeypatch.setattr(loop.Search, "verdicts", verdicts)
    monkeypatch.setattr(loop.Batches, "_adapt", lambda *_: None)  # one sample in each batch
    monkeypatch.setattr("polarspectrum._run.executors.ThreadPool.slots", lambda _: 1)
    found = ps.design(48, 24, target_fer=2e-3, tries=24, time_limit=LIMIT)
    assert (found.ebn0_db, len(found)) == (searched_at[0] - shift, kept)
    assert found[0].estimated_fer
    for each in (each for each in found if each.estimated_fer):
        assert each.error_rates.ebn0_db.tolist() == [found.ebn0_db]
        assert 0.5 < each.estimated_fer / each.error_rates.fer[0] < 2


def test_a_measured_rate_on_target_gets_no_warning(monkeypatch, recwarn):
    monkeypatch.setattr(final, "estimate_of", lambda *_: 1e-9)
    found = ps.design(32, 16, target_fer=1e-2, tries=3, keep=1, time_limit=None)
    assert 3e-3 < found[0].error_rates.fer[0] < 3e-2
    assert not recwarn.list


def test_a_first_guess_at_a_rate_is_not_reported(monkeypatch):
    options = {"target_fer": 1e-2, "tries": 2, "time_limit": None}
    assert all(each.estimated_fer for each in ps.design(40, 16, **options))
    monkeypatch.setattr(final.Final, "_sift", lambda *_: None)
    assert {each.estimated_fer for each in ps.design(40, 16, **options)} == {None}


@pytest.mark.parametrize(("candidates", "is_said"), [(2, True), (30, False)])
def test_too_little_time_to_search_is_said(candidates, is_said, skip_to, monkeypatch):
    show = loop.Search.show

    def show_and_skip(search, label):
        if label == "searching" and search.tried >= candidates:
            skip_to(final.SEARCHED)
        show(search, label)

    monkeypatch.setattr(loop.Search, "show", show_and_skip)
    monkeypatch.setattr(final, "MOST_SAMPLES", 1)
    found = ps.design(32, 12, ebn0_db=1, time_limit=LIMIT, threads=1)
    assert ("too_little_time" in found.caveats) == is_said
    assert ("too little time to search" in repr(pickle.loads(pickle.dumps(found)))) == is_said


def test_few_tries_that_were_asked_for_are_no_lack_of_time():
    assert not ps.design(16, 8, ebn0_db=1, tries=2, time_limit=None).caveats


def test_past_the_limit_no_code_is_built_counted_or_simulated(skip_to, monkeypatch):
    evolve = loop.Search.evolve

    def evolve_and_skip(*arguments, **options):
        evolve(*arguments, **options)
        skip_to(2)
        monkeypatch.setattr(blueprint, "polar_recipe", None)

    monkeypatch.setattr(loop.Search, "evolve", evolve_and_skip)
    monkeypatch.setattr(trial, "Simulation", None)
    monkeypatch.setattr(final, "minimum_distance", None)
    found = ps.design(40, 20, ebn0_db=2, tries=10, time_limit=LIMIT)
    assert [each.error_rates.frames[0] for each in found] == [0, 0, 0]
    assert {"time_limit", "few_errors"} <= found.caveats.keys()


@pytest.mark.parametrize(
    "search",
    [ps.search_sums, ps.search_info_set, ps.search_pattern, partial(ps.search_crc, degree=3)],
)
def test_the_time_limit_covers_the_preparation(search, skip_to, monkeypatch):
    blueprint_of = searches.blueprint_of

    def slowly(*arguments):
        skip_to(2)
        return blueprint_of(*arguments)

    monkeypatch.setattr(searches, "blueprint_of", slowly)
    with pytest.raises(TimeoutError, match="passed before the code itself was prepared"):
        search(ps.polar_code(24, 8), time_limit=LIMIT)


def test_the_core_is_cut_off_at_a_judges_deadline(monkeypatch):
    cutoffs = []
    monkeypatch.setattr(cutoff, "set_cutoff", cutoffs.append)
    late = SimpleNamespace(deadline=judge.Deadline(LIMIT), examiner=lambda _: examine)

    def examine(choice):
        if choice == (2,):
            raise CutoffError

    assert judge.verdicts_on(late, [(0,), (1,), (2,), (3,)], None).tried == 2
    assert cutoffs[0] == pytest.approx(LIMIT, rel=1e-2)


def test_building_a_code_looks_at_the_time_for_each_sum():
    code, looks = ps.polar_code(50, 20, shorten="random", random_frozen=True), []
    built = blueprint.blueprint_of(code).code(lambda: looks.append(None))
    assert built == code
    assert len(looks) > 2 * len(code.dynamic_frozen)


@pytest.mark.parametrize(
    ("length", "dimension", "is_said"),
    [
        (32000, 16000, True),
        (32000, 2000, True),
        (18000, 12000, True),
        (16500, 8000, False),
        (32000, 200, False),
        (16384, 8192, False),
    ],
)
def test_a_length_that_wants_a_longer_mother_code_is_said(length, dimension, is_said):
    code = ps.Code(16384, range(16384 - dimension, 16384), repeated=range(length - 16384))
    said = caveats.size_caveats(code, ps.Spectrum({0: 1}, 0, code))
    assert ("mother_length" in said) == is_said
    assert not is_said or f"{length - 16384} of the bits are repetitions" in said["mother_length"]


def test_a_distance_below_a_classical_codes_is_said(monkeypatch):
    monkeypatch.setattr(trial, "FIXED_WORK", 1e6)
    found = ps.design(24, 2, ebn0_db=0, tries=1, time_limit=None)
    assert found.caveats["distance"].endswith(
        f"d_min = {found[0].spectrum.d_min}, and a classical code has 16"
    )
    assert "distance" not in ps.design(24, 1, ebn0_db=0, tries=1, time_limit=None).caveats


@pytest.mark.parametrize(("dimension", "longest"), [(1, 9), (2, 12), (3, 10)])
def test_the_simplex_distance_is_that_of_the_best_code(dimension, longest):
    columns = range(1, 1 << dimension)
    for length in range(1 << dimension - 1, longest + 1):
        best = max(
            min(sum((message & each).bit_count() % 2 for each in code) for message in columns)
            for code in itertools.combinations_with_replacement(columns, length)
        )
        assert caveats.simplex_distance(length, dimension) == best


def test_hamming_codes_are_named_only_at_their_sizes():
    sizes = {(7, 4): 3, (8, 4): 4, (140, 132): 3, (140, 131): 4, (140, 133): 0, (140, 100): 0}
    assert {size: caveats.hamming_distance(*size) for size in sizes} == sizes
