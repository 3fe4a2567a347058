"""How searches run: workers, seeds, time limits, progress and Ctrl-C."""

import multiprocessing
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from long_runs import PATIENCE
from reference import quietly

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

CODE = ps.polar_code(48, 24, conv="1011011")
SEARCHES = [
    partial(ps.search_conv, CODE, 30, tries=200),
    partial(ps.search_crc, CODE, 7, ebn0_db=3),
    partial(ps.search_pattern, CODE, tries=200),
    partial(ps.search_info_set, CODE, tries=300, w_end=10),
    partial(ps.search_sums, CODE, tries=10),
]
FOR_A_DECODER = [
    partial(ps.search_info_set, CODE, tries=80, list_size=4, ebn0_db=2),
    partial(ps.design, 44, 20, target_fer=1e-2, tries=22, time_limit=None),
]
NAMES = [search.func.__name__ for search in SEARCHES]
ENDLESS = partial(ps.search_conv, CODE, 60)


def outcome(ranking):
    return ranking.tried, [
        (each.code._structure.recipe.arguments(), each.spectrum.counts, each.error_rates)
        for each in ranking
    ]


@pytest.mark.parametrize("search", SEARCHES, ids=NAMES)
def test_threads_and_keep_do_not_change_the_ranking(search):
    tried, best = outcome(search(threads=1))
    assert outcome(search(threads=5)) == (tried, best)
    assert outcome(search(keep=2)) == (tried, best[:2])
    with ThreadPoolExecutor(3) as pool:
        assert outcome(search(executor=pool)) == (tried, best)


@pytest.mark.parametrize("search", FOR_A_DECODER, ids=lambda each: each.func.__name__)
def test_fixed_work_for_a_decoder_repeats_exactly(search):
    expected = outcome(search(threads=1))
    assert outcome(search(threads=5)) == expected
    with ThreadPoolExecutor(3) as pool:
        assert outcome(search(executor=pool)) == expected
    assert outcome(search(seed=1)) != expected


def test_rejecting_early_drops_no_winner():
    """These counts take long enough to be dropped halfway, unless every candidate is kept."""
    search = partial(ps.search_conv, ps.polar_code(128, 64), 6, w_end=20, ebn0_db=1)
    assert outcome(search(keep=8))[1] == outcome(search(keep=64))[1][:8]


@pytest.mark.slow
def test_processes_give_the_same_ranking():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for search in SEARCHES + FOR_A_DECODER:
            assert outcome(search(executor=pool)) == outcome(search())


@pytest.mark.slow
def test_dask_gives_the_same_ranking():
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "host": "127.0.0.1", "protocol": "tcp://"}
    with distributed.Client(n_workers=2, dashboard_address="127.0.0.1:0", **options) as client:
        for search in SEARCHES + FOR_A_DECODER:
            assert outcome(search(executor=client)) == outcome(search())


def test_the_seed_picks_the_sample():
    first, second = ({each.code.conv for each in ENDLESS(tries=9, seed=seed)} for seed in (1, 2))
    assert len(first | second) == 18


def test_a_time_limit_gives_the_best_so_far(time_for_one_batch):
    threads = threading.active_count()
    ranking = ENDLESS(time_limit=PATIENCE)
    assert ranking.cut_by_time_limit
    assert "stopped by the time limit" in repr(ranking)
    assert ranking[0].spectrum == ps.spectrum(ranking[0].code, ranking[0].spectrum.w_end)
    assert threading.active_count() <= threads


def test_a_time_limit_gives_the_best_design_so_far(searching, skip_clock):
    searching(lambda _, tried: tried and skip_clock(7e5))
    ranking = ps.design(100, 50, ebn0_db=1, time_limit=1e6, tries=1000)
    assert ranking.cut_by_time_limit
    assert "stopped by the time limit" in repr(ranking)
    assert ranking[0].spectrum == ps.spectrum(ranking[0].code, ranking[0].spectrum.w_end)
    assert ranking[0].error_rates.errors[0] > 0


def ctrl_c_at(*stages, after=1):
    """An observer that presses it once in each of these stages, after so many tries."""
    waiting = list(stages)

    def at_step(stage, tried):
        if waiting and stage == waiting[0] and tried >= after:
            del waiting[0]
            raise KeyboardInterrupt

    return at_step


def ranking_of(search, **options):
    try:
        return search(**options)
    except KeyboardInterrupt as stop:
        return stop.result


@pytest.mark.parametrize("stage", ["searching", "sifting", "racing"])
@pytest.mark.parametrize("search", FOR_A_DECODER, ids=lambda each: each.func.__name__)
def test_ctrl_c_returns_the_best_so_far(search, stage, searching):
    threads = threading.active_count()
    searching(ctrl_c_at(stage))
    ranking = search()
    assert (ranking.interrupted, ranking.stopped_early) == (True, True)
    assert "stopped by Ctrl-C" in repr(ranking)
    assert ranking[0].spectrum == ps.spectrum(ranking[0].code, ranking[0].spectrum.w_end)
    assert threading.active_count() <= threads


@pytest.mark.parametrize("search", SEARCHES[:4], ids=NAMES[:4])
def test_ctrl_c_without_a_decoder_raises_with_the_best_so_far(search, searching):
    searching(ctrl_c_at("searching"))
    with pytest.raises(KeyboardInterrupt) as stop:
        search()
    [best, *_] = ranking = stop.value.result
    assert (ranking.stopped_early, ranking.original.code) == (True, CODE)
    assert best.spectrum == ps.spectrum(best.code, best.spectrum.w_end)


@pytest.mark.parametrize("search", [partial(FOR_A_DECODER[0], ebn0_db=None), FOR_A_DECODER[1]])
def test_ctrl_c_before_any_candidate_has_no_result(search, searching):
    searching(ctrl_c_at("aiming", after=0))
    with pytest.raises(KeyboardInterrupt) as stop:
        search()
    assert stop.value.result is None


@pytest.mark.parametrize("presses", [["sifting"], ["sifting", "measuring"]])
def test_ctrl_c_before_the_race_keeps_a_better_code(presses, searching, monkeypatch):
    clock = time.perf_counter
    monkeypatch.setattr(time, "perf_counter", lambda: clock() / 1000)  # its second is long enough
    searching(ctrl_c_at(*presses), simulation_work=1e8)
    found = ps.search_info_set(ps.polar_code(48, 12), list_size=4, ebn0_db=3, tries=20, keep=2)
    assert found.interrupted
    if len(presses) == 1:
        assert found[0].error_rates.fer_high[0] < found.original.error_rates.fer_low[0]
    else:  # nothing is shown to be better, but the candidate is listed
        assert found[1].estimated_fer < found[0].estimated_fer


@pytest.mark.parametrize("search", SEARCHES + FOR_A_DECODER, ids=lambda each: each.func.__name__)
def test_a_search_goes_on_from_its_checkpoint_as_if_it_were_never_cut(search, searching, tmp_path):
    tried, _ = expected = outcome(search())
    resumed = partial(search, checkpoint=tmp_path / "run", threads=1)
    resumed(tries=3)
    searching(ctrl_c_at("searching", after=tried // 2))
    assert tried // 2 <= ranking_of(resumed).tried <= tried
    assert outcome(resumed(threads=3)) == expected
    stages, saved = set(), (tmp_path / "run").read_bytes()
    searching(lambda stage, _: stages.add(stage))
    assert outcome(resumed()) == expected
    assert "searching" not in stages
    assert (tmp_path / "run").read_bytes() == saved


@pytest.mark.parametrize("search", [ps.search_pattern, ps.search_info_set])
def test_a_checkpoint_gives_no_code_the_counts_of_another(search, tmp_path):
    """This start loses bits to its pattern, so the swaps work on a stand-in for it."""
    info_set = [13, 14, 15, 19, 21, 22, 23, *range(25, 32)]
    code = quietly(ps.Code, 32, info_set, crc="0xB", shortened=[16, 25, 31])
    for tries in (5, 5, 100):
        ranking = search(code, tries=tries, checkpoint=tmp_path / "run")
        assert outcome(ranking) == outcome(search(code, tries=tries))
        for each in ranking:
            assert each.spectrum == ps.spectrum(each.code, each.spectrum.w_end)


def test_a_checkpoint_of_more_tries_is_refused(tmp_path):
    ps.search_conv(ps.polar_code(32, 16), 3, checkpoint=tmp_path / "run")
    with pytest.raises(ps.CheckpointError, match="tries, which is past where this run stops"):
        ps.search_conv(ps.polar_code(32, 16), 3, tries=2, checkpoint=tmp_path / "run")


def test_a_killed_design_keeps_what_was_saved_on_the_way(searching, skip_clock, tmp_path):
    def at_step(_, tried):
        if tried >= 12 and not (tmp_path / "killed").exists():
            shutil.copy(tmp_path / "run", tmp_path / "killed")
        skip_clock(100 * tried)  # so that a save is due

    searching(at_step)
    expected = outcome(FOR_A_DECODER[1](checkpoint=tmp_path / "run"))
    steps = []
    searching(lambda _, tried: steps.append(tried))
    assert outcome(FOR_A_DECODER[1](checkpoint=tmp_path / "killed")) == expected
    assert min(steps) >= 12


def test_a_design_goes_on_after_its_time_limit(searching, skip_clock, tmp_path):
    design = partial(ps.design, 40, 20, ebn0_db=1, time_limit=1e6, checkpoint=tmp_path / "run")
    searching(lambda _, tried: tried >= 5 and skip_clock(2e6))
    first = design(threads=1)
    searching(lambda _, tried: tried >= first.tried + 5 and skip_clock(4e6))
    assert design().tried >= first.tried + 5


DESIGN = partial(ps.design, length=24, dimension=12, ebn0_db=1, tries=2)
SWAPS = partial(ps.search_info_set, code=CODE, tries=2)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (DESIGN, partial(DESIGN, dimension=11), "another kind or size"),
        (DESIGN, partial(DESIGN, list_size=4), "another list_size"),
        (DESIGN, partial(DESIGN, ebn0_db=None), "another aim"),
        (DESIGN, partial(DESIGN, seed=1), "another seed"),
        (DESIGN, partial(DESIGN, keep=20), "another keep"),
        (DESIGN, SWAPS, "another kind or size"),
        (SWAPS, partial(SWAPS, code=ps.polar_code(48, 24)), "another code"),
        (SWAPS, partial(SWAPS, w_end=8), "another w_end"),
        (SWAPS, partial(SWAPS, ebn0_db=2), "another ebn0_db"),
        (SWAPS, partial(SWAPS, sc_factor=3), "another limit"),
        (DESIGN, partial(ps.spectrum, CODE, 8), "belongs to a search, not to a count"),
        (partial(ps.spectrum, CODE, 8), DESIGN, "belongs to a count, not to a search"),
    ],
)
def test_the_checkpoint_of_another_run_is_refused_and_kept(first, second, message, tmp_path):
    first(checkpoint=tmp_path / "run")
    saved = (tmp_path / "run").read_bytes()
    with pytest.raises(ps.CheckpointError, match=message):
        second(checkpoint=tmp_path / "run")
    assert (tmp_path / "run").read_bytes() == saved


def test_a_time_limit_that_leaves_nothing_says_so():
    with pytest.raises(TimeoutError, match=r"0\.2 s passed before the code itself"):
        ps.search_conv(ps.polar_code(1024, 512, conv="111"), 3, w_end=200, time_limit=0.2)


@pytest.mark.slow
def test_a_hopeless_weight_is_refused():
    with pytest.raises(ps.OutOfReachError):
        ps.search_conv(ps.polar_code(1024, 512, conv="1011011"), 3, w_end=400)


def test_progress_shows_the_best_so_far_but_stays_out_of_pipes(capsys, timing):
    timing(bar_delay=0, redraw_seconds=0)
    ENDLESS(tries=50)
    assert capsys.readouterr() == ("", "")
    ENDLESS(tries=50, threads=1, progress=True)
    assert "tried, best A_" in capsys.readouterr().err
    ps.design(24, 12, ebn0_db=2, tries=9, threads=1, progress=True)
    assert "FER about " in capsys.readouterr().err


def test_a_bad_executor_is_named():
    with pytest.raises(TypeError, match="not the class"):
        ENDLESS(tries=1, executor=ThreadPoolExecutor)
    with pytest.raises(TypeError, match="executor must be a Dask Client"):
        ENDLESS(tries=1, executor=4)


@pytest.mark.posix
def test_ctrl_c_ends_a_search_and_its_threads():
    script = """
import signal, threading, polarspectrum as ps
signal.signal(signal.SIGINT, signal.default_int_handler)
code, search = ps.polar_code(128, 64, conv="1011011"), ps.search_conv
try:
    print(flush=True)
    search(code, 24, w_end=24)
except KeyboardInterrupt as stop:
    assert stop.result is None or stop.result.stopped_early
    print(threading.active_count(), len(ps.search_conv(code, 2)))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE)[0].split() == [b"1", b"4"]
        finally:
            child.kill()
