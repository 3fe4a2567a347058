"""The two counters beside each other, and what a result says of them."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
from long_runs import saved_run
from reference import after_pattern, code_of, load_cases, quietly, span, weight_counts

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._counts.deepening import SEEKING, climb, ladder_of
from polarspectrum._counts.distance import DistanceCount
from polarspectrum._counts.segments import Segments, job_maker, lower_bounds, methods_of
from polarspectrum._run.job import JobState, Step
from polarspectrum._run.options import Options

PAC = ps.polar_code(128, 64, construction="rm", conv="1011011")
SHORT = ps.polar_code(80, 40, conv="1011011")

each_method = pytest.mark.parametrize("method", ["auto", "tree", "sets"])


def random_matrix(rng, height, width):
    """Sparse or dense, with equal and zero columns, and the keywords of a random pattern."""
    density, columns = rng.choice([0.1, 0.3, 0.5, 0.5]), []
    for _ in range(width):
        if columns and rng.random() < 0.15:
            columns.append(rng.choice([*columns, [0] * height]))
        else:
            columns.append([int(rng.random() < density) for _ in range(height)])
    positions, pattern = rng.sample(range(width), width), {}
    for kind in ("punctured", "shortened"):
        if rng.random() < 0.3:
            pattern[kind] = [positions.pop() for _ in range(rng.randint(0, width // 8))]
    if rng.random() < 0.3:
        pattern["repeated"] = rng.choices(positions, k=rng.randint(1, width))
    return np.array(columns).T, pattern


@each_method
def test_any_matrix_agrees_with_brute_force(method, rng):
    dimensions = set()
    for _ in range(150):
        width = rng.choice([rng.randint(1, 20), rng.randint(1, 140)])
        rows, pattern = random_matrix(rng, rng.choice([1, 2, rng.randint(1, 8)]), width)
        code = quietly(ps.Code.from_generator, rows, **pattern)
        words = after_pattern(span(rows, width), width, pattern)
        for w_end in (rng.randint(0, code.length), code.length):
            found = ps.spectrum(code, w_end, method=method).counts
            assert found == weight_counts(words, w_end), (rows, pattern)
        least = ps.minimum_distance(code, method=method).counts
        assert least == dict(list(weight_counts(words).items())[:2]), (rows, pattern)
        dimensions.add(code.dimension)
    assert dimensions >= {0, 1, 8}


def test_the_counters_agree_beyond_brute_force(rng):
    for _ in range(60):
        height = rng.randint(12, 26)
        rows, pattern = random_matrix(rng, height, rng.randint(height + 2, 64))
        code = quietly(ps.Code.from_generator, rows, **pattern)
        least = ps.minimum_distance(code, method="sets")
        assert least == ps.minimum_distance(code, method="tree"), (rows, pattern)
        w_end = least.d_min + rng.randint(1, 5)
        sets = ps.spectrum(code, w_end, method="sets", memory_limit=rng.choice([None, 1]))
        assert sets == ps.spectrum(code, w_end, method="tree"), (rows, pattern)


@pytest.mark.parametrize(("payload", "length"), [(1700, 1760), (1701, 1763)])
def test_the_counters_agree_on_two_segments(payload, length):
    code = ps.nr_code(payload, length, "uci")
    tree, sets = (ps.spectrum(code, 4, method=method) for method in ("tree", "sets"))
    assert len(code._structure.segments) == 2
    assert (tree.method, sets.method) == ("tree", "sets")
    assert tree.counts == sets.counts != {0: 1}


def test_two_segments_on_different_counters_name_both():
    form = SHORT._structure.form
    states = [Segments([form], method).begin(8).states[0] for method in ("tree", "sets")]
    assert methods_of(Step(states)) == "sets+tree"


@pytest.mark.parametrize("method", ["tree", "sets", "list"])
def test_a_result_names_the_method_that_was_forced(method):
    results = [
        ps.spectrum(SHORT, 8, method=method),
        ps.spectrum(SHORT, 8, method=method, time_limit=1000),
        ps.minimum_distance(SHORT, method=method),
    ]
    assert [(each.counts, each.method) for each in results] == [({0: 1, 8: 582}, method)] * 3
    assert results[0] == ps.spectrum(SHORT, 8)


def test_auto_picks_the_counter_that_is_thousands_of_times_quicker():
    [case] = [case for case in load_cases("unstructured") if case["name"] == "random (100,50)"]
    assert ps.spectrum(code_of(case), case["w_end"]).method == "sets"
    assert ps.spectrum(ps.polar_code(1024, 512), 16).method == "tree"


class Noting(DistanceCount):
    """A search for PAC's minimum distance whose first weight would take hours."""

    def __init__(self, method, **options):
        segments = Segments(PAC._structure.segments, method)
        super().__init__(PAC._structure, segments, Options(time_limit=math.inf, **options))
        self.tried = []

    def count_to(self, w_end, *arguments, **options):
        self.tried.append(w_end)
        return super().count_to(w_end, *arguments, **options)

    def run(self):
        ladder = ladder_of(self)
        ladder.aim_at(36)
        with self:
            climb(self, ladder, SEEKING._replace(allowance=math.inf), math.inf)


@each_method
@pytest.mark.parametrize("on_executor", [False, True])
def test_a_search_comes_down_to_a_word_that_it_has_seen(method, on_executor):
    with ThreadPoolExecutor(2) if on_executor else nullcontext() as executor:
        (count := Noting(method, executor=executor)).run()
    assert list(count.reached.counts.items())[:2] == [(0, 1), (16, 3120)]
    assert count.tried == sorted(set(count.tried), reverse=True)
    assert count.tried[0] == 36 > count.tried[-1] >= 16


@pytest.mark.parametrize("method", ["tree", "sets"])
def test_a_search_resumes_after_it_has_come_down(method, tmp_path, no_race):
    class Interrupted(Noting):
        def count_to(self, w_end, until, is_leap):
            finished = super().count_to(w_end, until if w_end == 36 else 0)
            if self.steps:
                raise KeyboardInterrupt
            return finished

    path = tmp_path / "run"
    with pytest.raises(KeyboardInterrupt):
        (count := Interrupted(method, checkpoint=path)).run()
    assert [step["w_end"] for step in saved_run(path)["steps"]] == count.tried[-1:] != [36]
    result = ps.minimum_distance(PAC, method=method, checkpoint=path)
    assert (result.counts, result.method) == ({0: 1, 16: 3120}, method)


def step_on(route, form, w_end, least_steps):
    job = _core.spectrum_job(form, w_end, route)
    state = JobState(job_maker(form, w_end), job, ({}, 0, [job.whole]))
    for _ in range(least_steps):
        state.advance(0)
    return Step([state])


@pytest.mark.parametrize(
    "route", ["direct", "direct-reversed", "orbits", "orbits-reversed", "dual", "sets"]
)
@pytest.mark.parametrize("least_steps", [1, 5, 40])
def test_a_step_that_is_narrowed_midway_counts_the_lower_weights(route, least_steps):
    code = ps.polar_code(64, 36, crc="CRC6")
    form = code._structure.form
    step = step_on(route, form, 16, least_steps)
    for w_end in (11, 8):
        [state] = Segments([form], methods_of(step)).begin(w_end, 0, earlier=step).states
        state = JobState.restored(state.make_job, state.saved())
        state.advance(math.inf)
        assert state.result() == ps.spectrum(code, w_end, method="list").counts != {0: 1}


@pytest.mark.parametrize(
    ("route", "method", "gives_lower_bounds"),
    [
        ("direct-reversed", "tree", True),
        ("orbits", "tree", True),
        ("dual-reversed", "tree", False),
        ("sets", "sets", True),
    ],
)
def test_a_route_says_what_its_partial_counts_mean(route, method, gives_lower_bounds):
    form = ps.polar_code(64, 36, crc="CRC6")._structure.form
    found = _core.Route(_core.spectrum_job(form, 8, route).route)
    assert (found.method, found.gives_lower_bounds) == (method, gives_lower_bounds)


def test_nothing_is_assumed_of_an_unknown_route():
    with pytest.raises(ValueError, match="'cyclic' is no route"):
        _core.Route("cyclic")


def test_the_words_of_the_dual_are_not_taken_for_the_codes():
    form = ps.polar_code(64, 20)._structure.form
    step = step_on("dual", form, 64, 0)
    step.states[0].advance(math.inf)
    assert min(step.states[0].counts.keys() - {0}) < form.distance_floor()
    assert lower_bounds(step.states[0]) == {}


def test_a_method_may_be_written_in_any_case():
    code = ps.Code(8, [3, 5, 6, 7])
    assert ps.spectrum(code, 4, method="TREE").counts == {0: 1, 4: 14}
    assert ps.minimum_distance(code, method="Sets").method == "sets"
    assert ps.spectrum_by_row(code, 4, method="Tree") == ps.spectrum_by_row(code, 4)
    assert len(list(ps.codewords(code, 4, method="SETS"))) == 14
