"""The command line as a process: its start, signals, pipes and a cluster."""

import json
import os
import signal
import socket
import subprocess
import sys
import time

import pytest
from commands import PROGRAM, json_of, refusal, run

SMALL = ["--info-set", "3,5,6,7", "--mother-length", "8"]
LONG = "spectrum --length 256 --dimension 128 --conv 0o133 --complete --time-limit 60 --threads 1"


@pytest.mark.parametrize("words", [["--help"], ["--version"], ["spectrum", *SMALL], ["table1"]])
def test_no_heavy_package_is_imported(words):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], *words],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "scipy", "matplotlib", "distributed", "tqdm"}


@pytest.mark.posix
def test_ctrl_c_is_quiet(tmp_path):
    with subprocess.Popen(
        [*PROGRAM, *LONG.split(), "--checkpoint", tmp_path / "run"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job starts with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (tmp_path / "run").exists():
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        *warnings, last = process.communicate()[1].splitlines()
    assert last == "Interrupted."
    assert all(line.startswith("Warning: stopped by Ctrl-C") for line in warnings)
    assert process.returncode == 130


def with_output_to(stream, words):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    return subprocess.run(
        [*PROGRAM, *words], stdout=stream, stderr=subprocess.PIPE, text=True, env=buffered
    )


@pytest.mark.parametrize("words", [["--help"], ["spectrum", *SMALL], ["codewords", *SMALL]])
def test_a_closed_pipe_is_quiet(words):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as stream:
        assert with_output_to(stream, words).stderr == ""


@pytest.mark.linux
def test_a_full_disk_is_a_failed_run_and_the_result_is_not_lost():
    done = with_output_to(subprocess.PIPE, ["spectrum", *SMALL, "--output", "/dev/full"])
    assert (done.returncode, done.stdout.split()[-2:]) == (1, ["4", "14"])
    assert done.stderr == "Error: /dev/full: No space left on device\n"
    with os.fdopen(os.open("/dev/full", os.O_WRONLY), "wb") as stream:
        done = with_output_to(stream, ["spectrum", *SMALL])
    assert (done.returncode, done.stderr) == (1, "Error: No space left on device\n")


@pytest.mark.slow
def test_a_scheduler_on_loopback():
    from distributed import LocalCluster

    line = "spectrum --length 128 --dimension 64 --construction rm --conv 0o133 --w-end 22"
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **settings) as cluster:
        words = [*PROGRAM, *line.split(), "--format", "json"]
        done = subprocess.run(
            [*words, "--scheduler", cluster.scheduler_address], capture_output=True, text=True
        )
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == json_of(line)


def test_a_scheduler_needs_an_address_and_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)  # so that nothing is contacted
    line = f"spectrum {' '.join(SMALL)} --scheduler"
    for address in ("''", "127.0.0.1", "foo://127.0.0.1:8786", "127.0.0.1:99999"):
        assert "is not an address" in refusal(f"{line} {address}")
    assert "polarspectrum[cluster]" in refusal(f"{line} tcp://127.0.0.1:8786")


def test_a_scheduler_that_does_not_answer(monkeypatch):
    import distributed

    client = distributed.Client
    monkeypatch.setattr(distributed, "Client", lambda *a, **k: client(*a, **k | {"timeout": 0.2}))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = run(f"spectrum {' '.join(SMALL)} --scheduler 127.0.0.1:{deaf.getsockname()[1]}", 1)
    assert done.stderr.startswith("Error: no Dask scheduler answers")
    assert done.stderr.count("\n") == 1
