"""How searches run: workers, seeds, time limits, progress and Ctrl-C."""

import math
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from long_runs import PATIENCE

import polarspectrum as ps
from polarspectrum._design import loop, trial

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


def test_a_time_limit_gives_the_best_design_so_far(time_for_one_batch):
    ranking = ps.design(100, 50, ebn0_db=1, time_limit=PATIENCE, tries=1000)
    assert ranking.cut_by_time_limit
    assert "stopped by the time limit" in repr(ranking)
    assert ranking[0].spectrum == ps.spectrum(ranking[0].code, ranking[0].spectrum.w_end)
    assert ranking[0].error_rates.errors[0] > 0


@pytest.mark.parametrize("stage", [(loop.Search, "show"), (trial.Referee, "race")], ids=str)
@pytest.mark.parametrize("search", FOR_A_DECODER, ids=lambda each: each.func.__name__)
def test_ctrl_c_keeps_the_best_so_far(search, stage, monkeypatch):
    threads, run, admit, ready = threading.active_count(), getattr(*stage), loop._Leaders.admit, []

    def admit_and_tell(leaders, entries):
        admit(leaders, entries)
        ready.extend(entries)

    def interrupt_once(*arguments):
        if ready:
            monkeypatch.setattr(*stage, run)
            raise KeyboardInterrupt

    monkeypatch.setattr(loop._Leaders, "admit", admit_and_tell)
    monkeypatch.setattr(*stage, interrupt_once)
    ranking = search()
    assert ranking.interrupted
    assert "stopped by Ctrl-C" in repr(ranking)
    assert ranking[0].spectrum == ps.spectrum(ranking[0].code, ranking[0].spectrum.w_end)
    assert threading.active_count() <= threads


@pytest.mark.parametrize("presses", [1, 2])
def test_ctrl_c_before_the_race_keeps_a_better_code(presses, monkeypatch):
    measure, left = trial.Referee.measure, [presses - 1]

    def interrupt(*_):
        raise KeyboardInterrupt

    def measure_in_full(referee, codes, shares, _until):
        left[0] -= 1
        return interrupt() if left[0] >= 0 else measure(referee, codes, shares, math.inf)

    monkeypatch.setattr(trial.Referee, "race", interrupt)
    monkeypatch.setattr(trial.Referee, "measure", measure_in_full)
    found = ps.search_info_set(ps.polar_code(48, 12), list_size=4, ebn0_db=3, tries=20, keep=1)
    assert found.interrupted
    assert found[0].error_rates.fer_high[0] < found.original.error_rates.fer_low[0]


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
code = ps.polar_code(128, 64, conv="1011011")
try:
    print(flush=True)
    ps.search_conv(code, 24, w_end=24)
except KeyboardInterrupt:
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
