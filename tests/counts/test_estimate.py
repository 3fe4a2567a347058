import math
import re

import pytest
from commands import run
from long_runs import ENDLESS_BY_SETS, HOPELESS, PATIENCE, endless_workload, workload_of

import polarspectrum as ps
from polarspectrum._run.durations import in_words
from polarspectrum._run.timing import YEAR


@pytest.fixture(autouse=True)
def brief_samples(timing):
    timing(estimate_seconds=0.02, unquestioned_seconds=0)


@pytest.mark.parametrize("complete", [True, False])
def test_an_estimate_in_reach(complete):
    """How near it comes is a matter of the clock, so bench/estimates.py measures that."""
    workload = workload_of(0.1, complete=complete)
    found = ps.estimate(workload.code, workload.w_end, threads=1)
    assert found == ps.Estimate(found.seconds, workload.w_end, 1, True, None, found.method)
    assert found.method in ("tree", "sets")
    assert found.seconds > 0


def test_more_threads_shorten_the_estimate():
    workload = endless_workload()
    one, many = (
        ps.estimate(workload.code, workload.w_end, threads=threads) for threads in (1, 10_000)
    )
    assert many.seconds < one.seconds / 100
    assert re.fullmatch(r"counting up to weight \d+ would take about .* on 1 thread", str(one))


def test_an_estimate_is_for_the_method_that_is_asked_for():
    code, w_end = ENDLESS_BY_SETS.code, ENDLESS_BY_SETS.w_end
    auto, tree, sets = (ps.estimate(code, w_end, method=each) for each in ("auto", "tree", "sets"))
    assert (auto.method, tree.method, sets.method) == ("tree", "tree", "sets")
    assert 0 < max(auto.seconds, tree.seconds) < sets.seconds < math.inf
    with pytest.raises(ValueError, match="one of 'auto', 'tree', 'sets', 'sparse', not 'list'"):
        ps.estimate(code, w_end, method="list")


def test_a_count_that_only_the_tree_search_could_do_is_refused_by_information_sets():
    code = ps.polar_code(1024, 512)
    found = ps.estimate(code, 32, method="sets")
    assert (found.in_reach, found.method) == (False, "sets")
    with pytest.raises(ps.OutOfReachError, match="out of reach: counting up to weight 32"):
        ps.spectrum(code, 32, method="sets")


def test_an_estimate_takes_a_memory_limit():
    code, w_end = ENDLESS_BY_SETS.code, ENDLESS_BY_SETS.w_end
    ample, least = (ps.estimate(code, w_end, method="sets", memory_limit=m) for m in (None, 1))
    assert ample.seconds < least.seconds  # about 40 times
    with pytest.raises(ValueError, match="memory_limit must be at least 1"):
        ps.estimate(code, w_end, memory_limit=0)


def test_a_small_job_is_measured():
    assert 0 < ps.estimate(ps.Code(8, [3, 5, 6, 7])).seconds < PATIENCE


def test_a_hopeless_estimate_suggests_a_weight_in_reach():
    found = ps.estimate(HOPELESS.code)
    assert found.seconds > YEAR
    assert not found.in_reach
    assert f"w_end={found.suggested_w_end} is in reach" in str(found)
    assert found.suggested_w_end >= ps.minimum_distance(HOPELESS.code).d_min


@pytest.mark.parametrize("method", ["auto", "list"])
def test_a_hopeless_count_is_refused_and_its_suggestion_finishes(method, timing):
    timing(suggested_seconds=0.1)
    code = ps.polar_code(1024, 512, conv="1011011")
    with pytest.raises(ps.OutOfReachError, match="out of reach: counting up to weight 1024") as no:
        ps.spectrum(code, method=method)
    w_end = int(re.search(r"w_end=(\d+) is in reach", str(no.value))[1])
    assert ps.spectrum(code, w_end).w_end == w_end >= 16


@pytest.mark.slow
def test_the_longest_codes_are_refused_or_cut_short_too():
    code = ps.polar_code(16384, 8192, construction="pw", crc="CRC24C")
    assert ps.spectrum(code, time_limit=0.5).w_end < code.length
    with pytest.raises(ps.OutOfReachError):
        ps.spectrum(code)


def test_a_refusal_leaves_no_checkpoint_in_the_way(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(" ".join([*HOPELESS.command[2:], "--checkpoint run"]), status=2)
    assert done.stdout == ""
    assert re.search(r"out of reach: .* --w-end \d+ is in reach", done.stderr)
    assert list(tmp_path.iterdir()) == []


def test_a_refused_minimum_distance_says_what_is_proved(rng, timing):
    timing(hopeless_seconds=1e-3, race_seconds=0)
    code = ps.Code.from_generator([[rng.getrandbits(1) for _ in range(512)] for _ in range(256)])
    with pytest.raises(ps.OutOfReachError, match=r"no nonzero word up to weight \d+"):
        ps.minimum_distance(code)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [
        (1e-5, "less than 0.01 seconds"),
        (1.01, "about a second"),
        (61.7, "about 62 seconds"),
        (7500, "about 2.1 hours"),
        (1e20 * YEAR, "about 1e+20 years"),
        (math.inf, "longer than can be estimated"),
    ],
)
def test_times_in_words(seconds, words):
    assert in_words(seconds) == words
