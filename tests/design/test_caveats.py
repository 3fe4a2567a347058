"""What a design says when its time is short, or when it serves a size badly."""

import itertools
import pickle
from dataclasses import replace
from functools import partial

import pytest

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of
from polarspectrum._design import caveats
from polarspectrum._design.deadline import Deadline
from polarspectrum._design.design import likely_fer
from polarspectrum._design.parameters import parameters_of
from polarspectrum._design.search.batches import Batches
from polarspectrum._design.settings import Settings

pytestmark = pytest.mark.usefixtures("quick_searches")

LIMIT = 1e6  # seconds, of which only `skip_clock` spends any to speak of
SHARES = Settings()


@pytest.mark.parametrize(("steps", "kept"), [(0, 3), (1, None), (100, 3)])
def test_estimates_belong_to_the_named_ebn0(steps, kept, searching, skip_clock):
    """The first aim is cut short, so the last moves far. Then the time to estimate there ends."""
    sifted = itertools.count(1)

    def at_step(stage, tried):
        if stage == "aiming" and not tried:
            skip_clock(0.2 * LIMIT)
        if (stage == "aiming" and tried and not steps) or (
            stage == "sifting" and next(sifted) >= steps
        ):
            skip_clock(SHARES.raced * LIMIT)

    searching(at_step, simulation_work=2e8, frames=1024, rivalry=10)
    found = ps.design(48, 24, target_fer=2e-3, tries=24, time_limit=LIMIT, threads=1)
    assert kept in (None, len(found))
    assert found[0].estimated_fer
    for each in (each for each in found if each.estimated_fer):
        assert each.error_rates.ebn0_db.tolist() == [found.ebn0_db]
        assert 0.4 < each.estimated_fer / each.error_rates.fer[0] < 2.5


def test_a_measured_rate_on_target_gets_no_warning(recwarn):
    found = ps.design(32, 16, target_fer=1e-2, tries=3, keep=1, time_limit=None)
    assert 3e-3 < likely_fer(replace(found[0], estimated_fer=1e-9), 1e-2) < 3e-2
    assert not recwarn.list


def test_a_first_guess_at_a_rate_is_not_reported(searching):
    options = {"target_fer": 1e-2, "tries": 2, "time_limit": None}
    assert all(each.estimated_fer for each in ps.design(40, 16, **options))
    searching(sifting_samples=0)
    assert {each.estimated_fer for each in ps.design(40, 16, **options)} == {None}


@pytest.mark.parametrize(("candidates", "is_said"), [(2, True), (30, False)])
def test_too_little_time_to_search_is_said(candidates, is_said, searching, skip_clock):
    searching(lambda _, tried: tried >= candidates and skip_clock(SHARES.raced * LIMIT))
    found = ps.design(32, 12, ebn0_db=1, time_limit=LIMIT, threads=1)
    assert ("too_little_time" in found.caveats) == found.stopped_early == is_said
    assert ("too little time to search" in repr(pickle.loads(pickle.dumps(found)))) == is_said


def test_few_tries_that_were_asked_for_are_no_lack_of_time():
    assert not ps.design(16, 8, ebn0_db=1, tries=2, time_limit=None).caveats


def test_past_the_limit_nothing_is_counted_or_simulated(searching, skip_clock):
    stages = set()
    searching(lambda stage, tried: (stages.add(stage), tried == 10 and skip_clock(2 * LIMIT)))
    found = ps.design(40, 20, ebn0_db=2, tries=10, time_limit=LIMIT)
    assert [each.error_rates.frames[0] for each in found] == [0, 0, 0]
    assert {"time_limit", "few_errors"} <= found.caveats.keys()
    assert stages == {"searching"}


@pytest.mark.parametrize(
    "search",
    [ps.search_sums, ps.search_info_set, ps.search_pattern, partial(ps.search_crc, degree=3)],
)
def test_the_time_limit_covers_the_preparation(search):
    with pytest.raises(TimeoutError, match="passed before the code itself was prepared"):
        search(ps.polar_code(24, 8), time_limit=1e-300)


def test_the_core_is_cut_off_at_a_batchs_deadline():
    """This count never looks at the deadline, and would take years."""
    form = structure_of(ps.polar_code(512, 256, conv="1011011")).form
    batches, count = Batches(None, 1), partial(_core.counts_within, form, work=2**62)
    assert not any(batches.results(lambda: count, {0: 200}, Deadline(0.05)))
    batches.close()  # which waits for the thread


def test_building_a_code_looks_at_the_time_for_each_dynamic_frozen_bit():
    code, looks = ps.polar_code(50, 20, shorten="random", random_frozen=True), []

    class Watched(Deadline):
        def left(self):
            looks.append(None)
            return LIMIT

    with Watched(0).in_force():
        assert parameters_of(code).code() == code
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


def test_a_distance_below_a_classical_codes_is_said():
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
