import itertools
import json
import math
import signal
import subprocess
from functools import partial
from pathlib import Path
from time import sleep

import pytest
from commands import PROGRAM, json_of, refusal, run

import polarspectrum as ps

LINE = "required-snr --length 16 --target-fer 1e-2"
SWEEP = f"{LINE} --payload 4:2:8 -o snr.json"


@pytest.fixture(scope="module")
def results():
    return [ps.required_snr(ps.polar_code(16, k), 1e-2) for k in (4, 6, 8)]


def test_one_code_gives_the_figures_of_the_call():
    result = ps.required_snr(ps.polar_code(16, 8), 1e-2, list_size=2, precision_db=0.2, seed=3)
    line = f"{LINE} --payload 8 --list-size 2 --precision-db 0.2 --seed 3"
    assert run(line).stdout == f"{result}\n"
    run(f"{line} -o one.json --checkpoint run")
    assert ps.load("one.json") == result
    assert Path("run").is_file()
    assert json_of("spectrum --code one.json")["description"] == str(result.code)


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_a_sweep_gives_those_of_each_call(results, threads):
    assert run(f"{SWEEP} --threads {threads}").stderr == ""
    assert ps.load("snr.json") == results
    assert [path.name for path in Path().iterdir()] == ["snr.json"]


def test_a_sweep_names_its_codes(results):
    ps.save(results, "snr.json")
    assert [each["dimension"] for each in json_of("compare snr.json")] == [4, 6, 8]
    assert "snr.json: it holds a sweep of 3 codes" in refusal("spectrum --code snr.json")


def test_sizes_without_a_code_are_skipped_with_one_warning():
    done = run("required-snr --nr uci --length 40,60 --payload 10:15:70 --target-fer 0.1 -o a.json")
    sizes = [(each.code.length, each.code.dimension) for each in ps.load("a.json")]
    assert sizes == [(40, 25), (60, 25), (60, 40)]
    [warning] = done.stderr.splitlines()
    assert warning.startswith("Warning: 7 of the 10 sizes skipped")
    for named in ("40, payload 10 (", "40, payload 40 to 70 (", "60, payload 55 to 70 ("):
        assert f"length {named}" in warning


@pytest.mark.parametrize(
    ("sizes", "labels"),
    [
        ("--length 8,16 --payload 2,4", ["ours, length 8", "ours, length 16", "payload (bits)"]),
        ("--length 8,16 --payload 4", ["ours", "sent length (bits)"]),
        ("--length 8 --payload 4", ["ours"]),
    ],
)
def test_the_plot(sizes, labels):
    done = run(f"required-snr {sizes} --target-fer 0.1 --label ours --plot snr.svg")
    assert done.stdout.splitlines()[-1].startswith("ours")
    assert all(label in Path("snr.svg").read_text("utf-8") for label in labels)


def test_a_saved_sweep_is_drawn_again(results):
    ps.save(results, "snr.json")
    Path("theirs.csv").write_text("payload,esn0_db\n4,-2\n8,1\n")
    run("plot snr.json --snr esn0 --label ours --points theirs.csv --without rcu -o snr.svg")
    assert all(each in Path("snr.svg").read_text("utf-8") for each in ("ours", "theirs", "payload"))
    assert "is no required SNR" in refusal("plot snr.json --length 8 --payload 4 -o a.svg")


def test_a_sweep_goes_from_matlab_into_a_picture(octave):
    octave("""
        r = polarspectrum.required_snr('length', 8, 'payload', [2 4], 'target_fer', 0.1);
        polarspectrum.plot('files', r, 'output', 'snr.svg');
    """)
    assert "payload (bits)" in Path("snr.svg").read_text("utf-8")


def test_a_time_limit_keeps_every_row_and_the_command_continues(results):
    line = f"{SWEEP} --checkpoint runs"
    done = run(f"{line} --time-limit 1e-9 --plot snr.svg")
    assert "(16,4) to (16,8): stopped by the time limit" in done.stderr
    assert all(math.isnan(each.ebn0_db) for each in ps.load("snr.json"))
    run(line)
    assert ps.load("snr.json") == results


def test_finished_codes_are_read_and_not_run_again(results, timing):
    run(f"{SWEEP} --checkpoint runs")
    timing(before_slice=lambda _: pytest.fail("it works again"), grace_seconds=60)
    run(f"{SWEEP} --checkpoint runs --list-size 8 --time-limit 1e-9")
    assert ps.load("snr.json") == results
    run(f"{LINE} --payload 6 --checkpoint runs -o one.json")
    assert ps.load("one.json") == results[1]


def test_one_folder_serves_other_targets():
    run(f"{SWEEP} --checkpoint runs")
    run(f"{SWEEP} --checkpoint runs --target-fer 0.1")
    assert len(list(Path("runs").iterdir())) == 6


def test_codes_that_need_longer_go_on_one_by_one(results, timing, skip_clock):
    slices = itertools.count()
    timing(before_slice=lambda _: next(slices) == 2 and skip_clock(10))
    run(f"{SWEEP} --threads 1")
    assert ps.load("snr.json") == results


def test_ctrl_c_writes_the_work_so_far(results, ctrl_c_after):
    ctrl_c_after(3)
    run(f"{SWEEP} --checkpoint runs --threads 1", status=130)
    cut = ps.load("snr.json")
    assert (len(cut), cut[0].frames > 0, cut[-1].stopped_early) == (3, True, True)
    run(f"{SWEEP} --checkpoint runs")
    assert ps.load("snr.json") == results


@pytest.mark.posix
@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_stops_the_codes_that_run_side_by_side(sent, status):
    line = "required-snr --length 256 --payload 20:200 --target-fer 1e-3 --threads 2"
    words = [*line.split(), "--checkpoint", "runs", "--format", "json"]
    hear = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's & would ignore it
    with subprocess.Popen([*PROGRAM, *words], stdout=subprocess.PIPE, preexec_fn=hear) as process:
        while process.poll() is None and len(list(Path().glob("runs/*.checkpoint"))) < 3:
            sleep(0.01)
        process.send_signal(sent)
        rows = json.load(process.stdout)
    assert (process.returncode, len(rows)) == (status, 181)
    assert any(row["frames"] for row in rows)
    assert rows[-1]["stopped_early"]


def test_a_damaged_checkpoint_does_not_lose_the_other_codes(results):
    run(f"{SWEEP} --checkpoint runs")
    Path("snr.json").unlink()
    next(Path("runs").glob("16-8-*")).write_text("{")
    assert "16-8-" in run(f"{SWEEP} --checkpoint runs --threads 1", status=2).stderr
    assert ps.load("snr.json")[:2] == results[:2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--payload 20,30", "none of the sizes has a code: length 16, payload 20 to 30 ("),
        ("--payload 20", "Error: dimension 20 cannot be above"),
        ("--payload 0", "has no message bits"),
        ("--payload 4:0.5:6", "must hold whole numbers"),
        ("--payload 1:5000", "5000 sizes, and a sweep takes 4096"),
        ("--payload 4,6 --nr uci --conv 111", "--conv does not go with --nr"),
        ("--payload 4,6 --target-fer 2", "--target-fer must be from"),
        ("--payload 4,6 --precision-db 0", "--precision-db must be from"),
        ("--payload 4,6 --time-limit 0", "--time-limit must be positive"),
        ("--payload 4,6 --checkpoint file", "file is a file, but a sweep needs a folder"),
        ("--payload 4,6 --plot a.jpg", "--plot a.jpg must end in"),
        ("", "--dimension is missing"),
    ],
)
def test_refusals(options, words):
    Path("file").touch()
    assert words in refusal(f"{LINE} {options}")
