"""After Ctrl-C or SIGTERM every command writes its work so far."""

import itertools
import json
import signal
from pathlib import Path

import numpy as np
import pytest
from commands import counts_of, run

import polarspectrum as ps

LONG = "--length 1024 --dimension 800 --conv 0o133"
ENDLESS = "--complete --time-limit 1h --threads 1"
SIGNALS = [signal.SIGINT, signal.SIGTERM]


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell's background job starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def stopped(timing):
    """Runs a command that gets the signal before a slice of work for which `is_due`."""

    def run_stopped(line, is_due, number=signal.SIGINT):
        def before_slice(step):
            if is_due(step):
                timing(before_slice=id)
                signal.raise_signal(number)

        timing(before_slice=before_slice, slice_seconds=0.01)
        done = run(line, status=128 + number)
        assert done.stderr.endswith("Interrupted.\n")
        return done.stdout

    return run_stopped


def is_heavy(step):
    """A count with a time limit goes up from the lowest weight, which for `LONG` is 4."""
    return any(max(state.counts, default=0) > 8 for state in step.states)


def after(slices):
    begun = itertools.count()
    return lambda _: next(begun) == slices


@pytest.mark.parametrize("number", SIGNALS)
def test_a_count(stopped, number):
    stopped(f"spectrum {LONG} {ENDLESS} -o cut.json", is_heavy, number)
    result = ps.load("cut.json")
    assert (result.stopped_early, result.interrupted, bool(result.d_min)) == (True, True, True)
    assert result.counts == ps.spectrum(result.code, result.w_end).counts
    assert not json.loads(Path("cut.json").read_text())["cut_by_time_limit"]


def test_several_codes_as_far_as_they_came(stopped):
    ps.save(ps.polar_code(8, 4), "short.json")
    ps.save(ps.polar_code(1024, 800, conv="0o133"), "long.json")
    files = f"short.json long.json short.json {ENDLESS}"
    short, long = json.loads(stopped(f"compare {files} --format json", is_heavy))
    assert (counts_of(short), long["stopped_early"]) == ({0: 1, 4: 14, 8: 1}, True)
    assert "long.json: stopped by Ctrl-C" in stopped(f"bound {files}", is_heavy)


def test_the_means_beside_a_count(stopped):
    assert "stopped by Ctrl-C" in stopped(f"codewords {LONG} {ENDLESS} --ensemble", is_heavy)


@pytest.mark.parametrize("number", SIGNALS)
def test_a_simulation(stopped, number):
    line = f"simulate {LONG} --ebn0-db 3 --errors inf --time-limit 1h --checkpoint run"
    stopped(f"{line} -o rates.json", after(3), number)
    rates = ps.load("rates.json")
    assert (rates.frames[0] > 0, rates.stopped_early, Path("run").exists()) == (True, True, True)


@pytest.mark.usefixtures("quick_searches")
@pytest.mark.parametrize(
    "line", ["design --ebn0-db 2", "search conv --degree 20", "search info-set --tries 1e6"]
)
@pytest.mark.parametrize("number", SIGNALS)
def test_the_best_codes_so_far(line, number, searching):
    searching(lambda _, tried: tried and signal.raise_signal(number))
    size = "--length 32 --dimension 16 --time-limit 1h --threads 1"
    run(f"{line} {size} --save best.json -o ranking.json --checkpoint run", status=128 + number)
    ranking = ps.load("ranking.json")
    assert (ranking.stopped_early, ranking[0].code) == (True, ps.load("best.json"))
    assert Path("run").exists()


def test_with_nothing_to_show_an_earlier_file_stays(stopped):
    Path("rates.json").write_text("earlier")
    assert stopped(f"simulate {LONG} --ebn0-db 3 -o rates.json", after(0)) == ""
    assert Path("rates.json").read_text() == "earlier"


@pytest.mark.parametrize(("cause", "status"), [("Ctrl-C", 130), ("time limit", 0)])
def test_the_words_so_far(cause, status, monkeypatch, skip_clock):
    batches, insert = itertools.count(), np.insert

    def laying_out(*arguments, **options):
        if next(batches) == 1:
            if cause == "Ctrl-C":
                raise KeyboardInterrupt
            skip_clock(3600)
        return insert(*arguments, **options)

    monkeypatch.setattr(np, "insert", laying_out)
    line = "codewords --length 128 --dimension 64 --complete --time-limit 1h -o words"
    assert ("Interrupted" if status else cause) in run(line, status).stderr
    words = Path("words").read_text().splitlines()
    assert len(words) == len(set(words)) > 0
    assert set(map(len, words)) == {128}
