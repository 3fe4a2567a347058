"""Sampled points and required SNRs on threads and clusters, and how they stop and go on."""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from long_runs import output_of, python

import polarspectrum as ps

CODE = ps.polar_code(64, 32, crc="CRC6")
CALLS = {
    "simulate": partial(ps.simulate, CODE, [7, 2, 5], list_size=2, precision=0.2),
    "required_snr": partial(ps.required_snr, CODE, 1e-7, list_size=2),
}


@pytest.fixture(scope="module", params=CALLS)
def call(request):
    return CALLS[request.param]


@pytest.fixture(scope="module")
def whole(call):
    return call(threads=1)


def test_threads_and_rounds_do_not_change_the_figures_but_seeds_do(call, whole, timing):
    assert call(threads=5) == whole
    timing(round_seconds=1e-4, slice_seconds=1e-3)
    assert call(threads=2) == whole
    assert str(call(seed=1)).splitlines()[-1] != str(whole).splitlines()[-1]


def test_executors_give_the_same_figures(call, whole):
    context = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, context)):
        with executor:
            assert call(executor=executor) == whole


@pytest.mark.parametrize("rounds", [0, 3, 7])
def test_a_checkpoint_goes_on_to_the_same_figures(call, whole, rounds, ctrl_c_after, tmp_path):
    ctrl_c_after(rounds)
    with pytest.raises(KeyboardInterrupt) as stop:
        call(checkpoint=tmp_path / "run", threads=1)
    assert stop.value.result.stopped_early if rounds else stop.value.result is None
    assert call(checkpoint=tmp_path / "run") == whole
    ctrl_c_after(0)  # a finished run needs no round
    assert call(checkpoint=tmp_path / "run") == whole


def test_a_run_that_is_stopped_early_is_not_trusted(call, ctrl_c_after):
    ctrl_c_after(3)
    with pytest.raises(KeyboardInterrupt) as stop:
        call(threads=1)
    for result in (stop.value.result, call(time_limit=1e-9)):
        assert not np.all(result.is_trusted)
        assert "stopped by the time limit or Ctrl-C" in str(result)


def test_a_checkpoint_of_another_run_is_refused(call, tmp_path):
    call(checkpoint=tmp_path / "run")
    with pytest.raises(ps.CheckpointError, match="another seed"):
        call(checkpoint=tmp_path / "run", seed=1)
    [other] = (each for each in CALLS.values() if each is not call)
    with pytest.raises(ps.CheckpointError, match=r"belongs to a .*, not to a"):
        other(checkpoint=tmp_path / "run")


def test_a_checkpoint_serves_a_finer_precision_and_keeps_other_curves(ctrl_c_after, tmp_path):
    call = partial(CALLS["simulate"], checkpoint=tmp_path / "run")
    first, finer = call(), call(precision=0.03)
    assert finer.sampled[0].runs > first.sampled[0].runs
    assert (finer.fer_high <= 1.03 * finer.fer).all()
    ps.simulate(CODE, 6, list_size=2, precision=0.2, checkpoint=tmp_path / "run")
    ps.simulate(CODE, 1, list_size=2, checkpoint=tmp_path / "run")
    ctrl_c_after(0)
    assert call(precision=0.03) == finer


def test_the_bar_names_the_work(call, timing, capsys):
    timing(bar_delay=0, redraw_seconds=0)
    call(progress=True)
    assert "rare errors" in capsys.readouterr().err


def test_sampling_that_would_take_too_long_is_told_of(timing, monkeypatch):
    timing(first_look_seconds=0)
    monkeypatch.setattr("polarspectrum._rates.outlook.DAY", 0.0)
    with pytest.warns(match="sampling would take .* a wider precision"):
        ps.simulate(CODE, 7, precision=0.2, time_limit=math.inf)


@pytest.mark.linux
def test_memory_does_not_grow_with_the_depth():
    script = """
import polarspectrum as ps
for point in (9, 16):
    ps.simulate(ps.Code(256, [255]), point, list_size=1, precision=0.5, threads=1)
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    with python("-c", script) as process:
        shallow, deep = map(int, output_of(process).split())
    assert deep - shallow < 3000  # kilobytes
