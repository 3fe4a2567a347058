import io
import math
import os
import re
import select
import statistics
import struct
import sys
import time
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from long_runs import (
    ENDLESS_BY_SETS,
    PATIENCE,
    endless_workload,
    output_of,
    python,
    timing_source,
    workload_of,
)

import polarspectrum as ps
from polarspectrum._run.options import Options
from polarspectrum._run.progress import Progress

BAR = r"weights up to \d+ +(\d+)%\|"


@contextmanager
def in_terminal(script):
    """Yields a function that reads the terminal until a pattern appears."""
    fcntl, pty, termios = map(pytest.importorskip, ("fcntl", "pty", "termios"))
    screen, device = pty.openpty()
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))

    def read_until(pattern):
        text = ""
        while not re.search(pattern, text):
            assert select.select([screen], [], [], PATIENCE)[0], text
            text += os.read(screen, 4096).decode(errors="replace")
            assert "Traceback" not in text, text
        return text

    try:
        with python("-u", "-c", script, stdout=device, stderr=device):
            yield read_until
    finally:
        os.close(screen)
        os.close(device)


def script_of(workload, options="", delay=0):
    """A count whose bar is due after `delay` seconds."""
    setting = timing_source(
        race_seconds=0, bar_delay=delay, slice_seconds=0.01, redraw_seconds=0.01
    )
    call = f"print('start')\nps.spectrum(code, w_end, {options})\nprint('end')"
    return workload.source + setting + call


@pytest.mark.parametrize(
    ("options", "pattern"),
    [("", BAR + r".* about .* to go"), ("method='list'", r"listing cosets 00:0\d")],
)
def test_a_terminal_shows_a_long_run(options, pattern):
    with in_terminal(script_of(endless_workload(), options)) as read_until:
        assert "start" in read_until(pattern)


def test_a_terminal_shows_a_long_run_by_information_sets():
    with in_terminal(script_of(ENDLESS_BY_SETS, "method='sets', time_limit=1e999")) as read_until:
        assert "start" in read_until(BAR + r".* about .* to go")


def test_the_bar_rises_and_is_wiped_at_the_end():
    """How evenly depends on the machine's load, so that is tested on simulated time below."""
    with in_terminal(script_of(workload_of(0.1), "threads=1")) as read_until:
        text = read_until("end")
    shown = [int(percent) for percent in re.findall(BAR, text)]
    assert shown == sorted(shown) != []
    assert re.search(r"\r +\rend", text)


@pytest.mark.parametrize(
    ("options", "delay"), [("progress=False", 0), ("", PATIENCE), ("method='list'", PATIENCE)]
)
def test_a_terminal_stays_clean_for_short_runs_and_when_asked(options, delay):
    with in_terminal(
        script_of(endless_workload(), f"time_limit=0.1, {options}", delay)
    ) as read_until:
        assert read_until("end").split() == ["start", "end"]


@pytest.mark.parametrize("progress", [None, True])
def test_a_pipe_gets_a_bar_only_when_asked(progress, timing, capsys):
    timing(race_seconds=0, bar_delay=0, slice_seconds=0.01)
    ps.spectrum(workload_of(0.1).code, threads=1, progress=progress)
    output, errors = capsys.readouterr()
    assert output == ""
    assert re.search(BAR, errors) if progress else errors == ""


def test_a_closed_standard_error_does_no_harm(timing, monkeypatch):
    timing(race_seconds=0, bar_delay=0, slice_seconds=0.01)
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    sys.stderr.close()
    assert ps.spectrum(workload_of(0.1).code, threads=1).counts == workload_of(0.1).counts


@pytest.mark.slow
def test_a_notebook_shows_the_bar_and_then_a_table(tmp_path):
    pytest.importorskip("ipykernel")
    driver = """
import sys
from jupyter_client import KernelManager
kernel = KernelManager(transport="ipc", ip="kernel", connection_file="kernel.json")
kernel.start_kernel()
try:
    client = kernel.blocking_client()
    client.start_channels()
    client.wait_for_ready(60)
    client.execute_interactive(sys.argv[1], output_hook=lambda message: print(message["content"]))
finally:
    kernel.shutdown_kernel(now=True)
"""
    cell = script_of(workload_of(0.1), "threads=1") + "\nps.spectrum(code, 0)"
    environment = {**os.environ, "IPYTHONDIR": str(tmp_path)}
    with python("-c", driver, cell, cwd=tmp_path, env=environment) as process:
        messages = output_of(process)
    assert re.search(r"weights up to \d+ .*<table>", messages, re.DOTALL)
    assert "Warning" not in messages


@pytest.fixture
def drawn(monkeypatch):
    """Gives what the bar shows each second, for a step that gives these estimates."""

    def follow(estimates):
        now, shown = [0.0], []
        monkeypatch.setattr(time, "perf_counter", lambda: now[0])
        progress = Progress(Options())
        progress.bar = SimpleNamespace(is_due=lambda: True, draw=lambda _, *a: shown.append(a))
        step = SimpleNamespace(seconds=1, remaining_seconds=lambda *_: estimates[int(now[0]) - 1])
        for now[0] in range(1, len(estimates) + 1):
            progress.update(step, "", True, 1)
        return shown

    return follow


@pytest.mark.parametrize("bias", [0.6, 1.0, 2.0])
def test_noisy_and_biased_estimates_still_give_an_even_pace(bias, drawn, rng):
    def largest_error():
        estimates = [left * bias * rng.lognormvariate(0, 0.5) for left in range(99, 0, -1)]
        fractions = [fraction for fraction, _ in drawn(estimates)]
        assert fractions == sorted(set(fractions))
        return max(abs(fraction - second / 100) for second, fraction in enumerate(fractions, 1))

    assert statistics.median(largest_error() for _ in range(50)) < 0.3


def test_the_bar_recovers_from_an_estimate_that_is_infinite(drawn):
    assert drawn([math.inf, 9]) == [
        (0, "longer than can be estimated to go"),
        (pytest.approx(0.1), "about 9 seconds to go"),
    ]
