"""What a count has to show after Ctrl-C."""

import time
from itertools import count

import pytest
from long_runs import HOPELESS, PATIENCE

import polarspectrum as ps

PAC = ps.polar_code(128, 64, construction="rm", conv="1011011")
SHORT = ps.polar_code(80, 40, conv="1011011")


def result_of(call, *arguments, **options):
    with pytest.raises(KeyboardInterrupt) as interrupt:
        call(*arguments, **options)
    return interrupt.value.result


@pytest.mark.usefixtures("no_race")
def test_a_count_of_all_weights_at_once_keeps_only_what_needs_no_count(ctrl_c_after):
    ctrl_c_after(0)
    result = result_of(ps.spectrum, PAC, 24)
    assert (result.counts, result.w_end, result.requested_w_end) == ({0: 1}, 15, 24)
    assert (result.stopped_early, result.interrupted, result.complete) == (True, True, False)
    assert "stopped by Ctrl-C: weights above 15 are not counted" in str(result)
    assert "time limit" not in str(result)


@pytest.mark.usefixtures("no_race")
@pytest.mark.parametrize(
    ("call", "code", "least"),
    [(ps.spectrum, HOPELESS.code, 16), (ps.minimum_distance, ps.bch_code(128, 64), 10)],
)
def test_the_finished_weights_are_kept(call, code, least, timing):
    def before_slice(step):
        if step.states[0].make_job.args[1] in range(least + 1, code.length):
            raise KeyboardInterrupt

    timing(before_slice=before_slice)
    result = result_of(call, code, time_limit=PATIENCE)
    assert result.stopped_early
    assert result.w_end < result.requested_w_end == code.length
    assert result.method is not None
    assert result.counts == ps.spectrum(code, result.w_end).counts


@pytest.mark.parametrize(
    "call",
    [
        lambda: ps.spectrum(SHORT, 10, method="list"),
        lambda: ps.minimum_distance(SHORT, method="list"),
        lambda: ps.spectrum(SHORT, 10, time_limit=PATIENCE),
        lambda: ps.minimum_distance(SHORT),
    ],
)
def test_at_any_look_at_the_clock_the_result_is_exact(call, monkeypatch):
    def interrupting_clock():
        if next(looks) == last:
            raise KeyboardInterrupt
        return clock()

    clock, counts = time.perf_counter, {0: 1, 8: 582, 10: 608}
    monkeypatch.setattr(time, "perf_counter", interrupting_clock)
    results = []
    for last in range(1, 12):  # noqa: B007
        looks = count()
        try:
            call()
        except KeyboardInterrupt as interrupt:
            results.append(interrupt.result)
    last = None
    assert any(results)
    for result in filter(None, results):
        assert result.counts == {w: n for w, n in counts.items() if w <= result.w_end}
        assert result.stopped_early == result.interrupted == (result.w_end < result.requested_w_end)


@pytest.mark.parametrize("call", [ps.estimate, lambda *given: next(ps.codewords(*given))])
def test_other_calls_have_no_result(call, monkeypatch):
    def interrupting_clock():
        if next(looks) == 1:
            raise KeyboardInterrupt
        return 0.0

    looks = count()
    monkeypatch.setattr(time, "perf_counter", interrupting_clock)
    assert result_of(call, PAC, 16) is None
