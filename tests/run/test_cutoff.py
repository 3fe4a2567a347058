"""A time limit ends any preparation. No test waits for one: its cutoff has passed already."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from long_runs import PATIENCE, endless_workload, is_midway, saved_run

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of
from polarspectrum._codes.encoder import Encoder
from polarspectrum._run.cutoff import cut_off_after, each_in_time

CODE = ps.polar_code(128, 100, crc="CRC6")
FORM = structure_of(CODE).form
PREPARATIONS = {
    "form": lambda: _core.Form(FORM.rows, FORM.copies),
    "dual": lambda: _core.dual_form(FORM),
    "echelon": lambda: _core.echelon(FORM.rows, 128),
    "null space": lambda: _core.null_space(FORM.rows, 128),
    "surviving rows": lambda: _core.surviving_rows(FORM.rows, FORM.copies),
    "reversed route": lambda: _core.spectrum_job(FORM, 8, "direct-reversed"),
    "dual route": lambda: _core.spectrum_job(FORM, 8, "dual"),
    "orbits": lambda: _core.spectrum_job(FORM, 8, "orbits"),
    "information sets": lambda: _core.spectrum_job(FORM, 8, "sets"),
    "choice": lambda: _core.begin_spectrum(FORM, 8, 0, 1),
    "stream": lambda: _core.WordStream(FORM, 8, "sets"),
    "list": lambda: _core.list_counts(FORM, 8, 1 << 30),
}


def expire():
    _core.set_cutoff(0)


@pytest.fixture
def expired(timing):
    """A call's cutoff comes at once, however long its time limit is."""
    timing(grace_seconds=-2 * PATIENCE)


@pytest.mark.parametrize("name", PREPARATIONS)
def test_each_preparation_ends_at_the_cutoff(name):
    with cut_off_after(-math.inf), pytest.raises(_core.CutoffError):
        PREPARATIONS[name]()


def test_a_job_that_was_cut_off_still_counts_exactly():
    job = _core.spectrum_job(FORM, 6, "direct")
    with cut_off_after(-math.inf):
        with pytest.raises(_core.CutoffError):
            job.remaining_seconds([job.whole], 1)
        with pytest.raises(_core.CutoffError):
            job.advance([job.whole], math.inf, 2)
    counts, covered, _ = job.advance([job.whole], math.inf)
    assert job.finish(counts, covered) == ps.spectrum(CODE, 6, method="sets").counts


def test_the_cutoff_is_for_one_block_of_one_thread():
    with ThreadPoolExecutor(1) as pool, cut_off_after(-math.inf):
        other = pool.submit(PREPARATIONS["form"]).result()
    assert other == PREPARATIONS["form"]() == FORM


@pytest.mark.usefixtures("expired")
@pytest.mark.parametrize("method", ["auto", "tree", "sets", "list"])
def test_with_no_time_to_prepare_only_the_floor_is_claimed(method):
    code = ps.polar_code(1024, 512)  # no row is lighter than 16
    for call in (ps.spectrum, ps.minimum_distance):
        result = call(code, method=method, time_limit=PATIENCE)
        assert (result.counts, result.w_end) == ({0: 1}, 15)
        assert "stopped by the time limit" in str(result)


@pytest.mark.parametrize("last", [1, 2, 3])
def test_the_weights_before_a_cutoff_are_kept(last, timing, no_race, tmp_path):
    def expire_in_a_later_step(step):
        steps.add(step)
        if len(steps) > last:
            expire()

    code, steps = ps.bch_code(128, 64), set()
    timing(slice_seconds=1e-4, before_slice=expire_in_a_later_step)
    result = ps.minimum_distance(code, time_limit=PATIENCE, checkpoint=tmp_path / "run")
    assert len(steps) == last + 1
    assert result.counts == {0: 1}
    assert 0 < result.w_end == saved_run(tmp_path / "run")["reached"]["w_end"] < 22


def test_a_checkpoint_that_there_is_no_time_to_open_loses_nothing(tmp_path, request):
    workload, path = endless_workload(), tmp_path / "run"
    while not is_midway(path):
        first = ps.spectrum(workload.code, workload.w_end, time_limit=0.05, checkpoint=path)
    before = path.read_bytes()
    request.getfixturevalue("expired")
    second = ps.spectrum(workload.code, workload.w_end, time_limit=PATIENCE, checkpoint=path)
    assert (second.w_end, second.counts) == (first.w_end, first.counts)
    assert path.read_bytes() == before


@pytest.mark.usefixtures("expired")
@pytest.mark.parametrize("method", ["auto", "tree", "sets"])
def test_a_listing_with_no_time_to_prepare_says_so(method):
    with pytest.raises(TimeoutError, match="at no weight have all the words been given"):
        next(ps.codewords(CODE, 8, method=method, time_limit=PATIENCE))


def test_the_elimination_for_messages_is_within_the_limit(monkeypatch):
    messages = Encoder.messages
    monkeypatch.setattr(Encoder, "messages", lambda *given: expire() or messages(*given))
    with pytest.raises(TimeoutError):
        next(ps.codewords(ps.polar_code(16, 8), 4, messages=True, time_limit=PATIENCE))


def test_the_reader_of_words_is_not_cut_off():
    assert [PREPARATIONS["form"]() for _ in each_in_time(iter([b"", b""]), -math.inf)] == [FORM] * 2
