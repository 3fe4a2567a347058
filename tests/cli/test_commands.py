"""What each command prints."""

import csv
import re
import shlex
import sys
from pathlib import Path

import click
import pytest
from commands import EVERY_COMMAND, counts_of, json_of, refusal, run
from reference import ROOT, load_cases

import polarspectrum as ps
from polarspectrum._cli import main

PAC = "--length 128 --dimension 64 --construction rm --conv 0o133"
SHORT = "--length 80 --dimension 40 --conv 0o133"
HOPELESS = "--length 1024 --dimension 512 --conv 0o133 --complete"


@pytest.fixture(autouse=True)
def files():
    ps.save(ps.Code(8, [3, 5, 6, 7]), "polar.json")
    ps.save(ps.Code(8, [1, 3, 5, 7], conv="1"), "pac.json")


def test_spectrum_finds_the_minimum_distance_and_echoes_the_taps():
    done = run(f"spectrum {PAC}")
    assert "conv 1011011" in done.stdout
    assert done.stdout.split()[-2:] == ["16", "3120"]
    assert done.stderr == ""


def test_how_far_spectrum_counts():
    for options, counts in {
        "": {0: 1, 4: 14},
        "--w-end 0": {0: 1},
        "--w-end 99": {0: 1, 4: 14, 8: 1},
        "--complete --threads 1": {0: 1, 4: 14, 8: 1},
        "--complete --method list --memory-limit 1G": {0: 1, 4: 14, 8: 1},
    }.items():
        assert counts_of(json_of(f"spectrum --code polar.json {options}")) == counts


def test_the_list_method_reports_its_work_and_its_memory_limit():
    work = ps.spectrum(ps.polar_code(32, 16), 8, method="list").work
    printed = run("spectrum --length 32 --dimension 16 --w-end 8 --method list").stdout
    assert f"{work.cosets} cosets" in printed
    assert f"{work.operations} operations" in printed
    assert "memory" in refusal(f"spectrum {PAC} --w-end 20 --method list --memory-limit 10k")


def test_the_suffix_picks_the_format_and_a_result_can_be_counted_again():
    for name in ("out.json", "out.csv", "out.tex"):
        assert run(f"spectrum --code polar.json --output {name}").stdout == ""
    assert Path("out.csv").read_text() == ps.format_spectrum(ps.load("out.json"), "csv")
    assert r"\begin{tabular}" in Path("out.tex").read_text()
    assert ps.load("out.json").counts == {0: 1, 4: 14}
    assert json_of("spectrum --code out.json --complete")["counts"]["8"] == "1"


def test_a_time_limit_gives_what_is_exact():
    done = run(f"spectrum {HOPELESS} --time-limit 0.1 --output cut.json")
    result = ps.load("cut.json")
    assert result.w_end < 1024 == result.requested_w_end
    assert f"exact up to weight {result.w_end} only" in done.stderr


def test_a_hopeless_count_names_a_weight_in_reach():
    assert re.search(r"--w-end \d+", refusal(f"spectrum {HOPELESS}"))


def test_a_checkpoint_belongs_to_one_run():
    first = json_of(f"spectrum {PAC} --w-end 16 --checkpoint run")
    assert json_of(f"spectrum {PAC} --w-end 16 --checkpoint run") == first
    saved = Path("run").read_bytes()
    assert "run" in refusal("spectrum --code polar.json --w-end 4 --checkpoint run")
    assert "also given as --checkpoint" in refusal(f"spectrum {PAC} --checkpoint run -o run")
    assert Path("run").read_bytes() == saved


def test_estimate():
    found = json_of(f"estimate {PAC} --w-end 16 --threads 3")
    assert (found["w_end"], found["threads"], found["in_reach"]) == (16, 3, True)
    assert found["seconds"] > 0
    assert "would take" in run(f"estimate {PAC} --w-end 16").stdout
    assert "--w-end" in refusal(f"estimate {PAC}")


@pytest.mark.parametrize("method", ["tree", "sets"])
def test_a_method_is_forced_and_reported(method):
    for extent in ("", "--w-end 8 --memory-limit 1M"):
        found = json_of(f"spectrum {SHORT} {extent} --method {method}")
        assert (counts_of(found), found["method"]) == ({0: 1, 8: 582}, method)
    assert json_of(f"estimate {SHORT} --w-end 8 --method {method}")["method"] == method


def test_methods_that_are_refused():
    assert "'auto', 'tree', 'sets', 'sparse', 'list'" in refusal(f"spectrum {SHORT} --method fast")
    assert "not 'list'" in refusal(f"estimate {SHORT} --w-end 8 --method list")
    assert "--method list only counts" in refusal(f"codewords {SHORT} --method list")
    assert "--by-row takes no --time-limit" in refusal(f"codewords {SHORT} --by-row --time-limit 1")
    run(f"spectrum {SHORT} --method tree --checkpoint run")
    assert "'tree', not of 'sets'" in refusal(f"spectrum {SHORT} --method sets --checkpoint run")


def test_both_methods_list_the_same_words():
    tree, sets = (
        run(f"codewords {SHORT} --messages --method {method} --time-limit 1h --no-progress")
        for method in ("tree", "sets")
    )
    assert sorted(tree.stdout.splitlines()) == sorted(sets.stdout.splitlines())
    assert len(set(sets.stdout.splitlines())) == 582
    assert tree.stderr == sets.stderr == ""


def test_a_time_limit_before_the_minimum_distance_gives_no_words():
    done = run(f"codewords {PAC} --method sets --time-limit 0.000001", status=1)
    assert done.stdout == ""
    assert "stopped by the time limit: d_min is above" in done.stderr


def test_codewords_shows_a_bar_when_asked(timing):
    timing(bar_delay=0)
    done = run(f"codewords {SHORT} --w-end 8 --progress")
    assert len(done.stdout.splitlines()) == 582
    assert "words up to weight 8" in done.stderr


def test_table1_is_the_papers():
    cases = {case["name"]: case["counts"] for case in load_cases("paper_table1")}
    assert {each["label"]: counts_of(each) for each in json_of("table1")} == cases
    assert re.search(r"PAC \(80,20\) punctured +\(8, \d+\) \(10, 8\)", run("table1").stdout)
    rows = list(csv.reader(run("table1 --format csv").stdout.splitlines()))
    assert len(rows) == 1 + sum(len(counts) - 1 for counts in cases.values())


def test_compare():
    def cells(line):
        return [",".join(row[:3]) for row in csv.reader(run(line).stdout.splitlines())]

    table = ["weight,polar,pac", "0,1,1", "2,0,4", "4,14,6"]
    assert cells("compare polar.json pac.json --format csv") == table
    line = "compare polar.json --info-set 7 --length 8 --label a --label b --format csv"
    assert cells(line) == ["weight,a,b", "0,1,1", "4,14,0", "8,1,1"]
    assert "1 of --label for 2 codes" in refusal("compare polar.json pac.json --label a")


def test_saved_results_are_used_as_far_as_they_reach():
    marked = ps.Spectrum({0: 1, 3: 2, 4: 5}, 4, ps.load("polar.json"))  # not its real counts
    ps.save(marked, "result.json")
    assert counts_of(json_of("compare result.json --w-end 3")[0]) == {0: 1, 3: 2}
    assert counts_of(json_of("compare result.json --w-end 5")[0]) == {0: 1, 4: 14}


def test_bound():
    whole = ps.spectrum(ps.load("polar.json"))
    found = json_of("bound polar.json --complete --ebn0-db -1:0.5:1")
    assert found["ebn0_db"] == [-1, -0.5, 0, 0.5, 1]
    assert found["bound"] == pytest.approx(ps.union_bound(whole, found["ebn0_db"]).tolist())
    assert "estimate" not in run("bound polar.json --complete").stdout
    for format in ("table", "csv", "latex"):
        assert "an estimate" in run(f"bound polar.json pac.json --format {format}").stdout
    assert re.search(r"e-8\d\d ", run("bound --code polar.json --ebn0-db 30").stdout)
    assert "no nonzero word" in refusal("bound polar.json --w-end 3")
    assert "START:STEP:STOP" in refusal("bound polar.json --ebn0-db 1:0:2")


def test_plot(monkeypatch):
    for name, start in {
        "a.png": b"\x89PNG",
        "a.pdf": b"%PDF",
        "a.svg --ebn0-db 1:5": b"<?",
    }.items():
        run(f"plot polar.json pac.json --complete --output {name}")
        assert Path(name.split()[0]).read_bytes().startswith(start)
    assert ".png, .svg, .pdf" in refusal("plot polar.json --output a.doc")
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert "polarspectrum[plot]" in refusal("plot polar.json --output a.png")


@pytest.mark.parametrize("command", ["", *EVERY_COMMAND])
def test_help_has_examples_that_parse(command):
    examples = re.findall(r"^ +polarspectrum (.*)", run(f"{command} --help").stdout, re.MULTILINE)
    assert examples
    for example in examples:
        parts, found = shlex.split(example), main
        while isinstance(found, click.Group):
            found = found.get_command(None, parts.pop(0))
        assert found.make_context(command, parts).params


def test_the_manual_names_every_option():
    manual = "".join(p.read_text("utf-8") for p in ROOT.glob("docs/*.md"))
    for name, command in EVERY_COMMAND.items():
        for parameter in command.params:
            is_named = any(flag in manual for flag in parameter.opts)
            assert is_named or parameter.hidden, (name, parameter.opts)


def test_output_does_not_replace_a_checkpoint(tmp_path):
    path, line = tmp_path / "run.json", "spectrum --length 64 --dimension 32"
    run(f"{line} --checkpoint {path}")
    before = path.read_bytes()
    assert "it is a checkpoint" in refusal(f"{line} -o {path}")
    assert path.read_bytes() == before


@pytest.mark.posix
def test_output_to_a_loop_of_links_keeps_the_result(tmp_path):
    (loop := tmp_path / "loop").symlink_to(loop)
    done = run(f"spectrum --length 8 --dimension 4 -o {loop}", status=2)
    assert "symbolic links" in done.stderr
    assert "d_min = 4" in done.stdout


def test_json_too_large_to_read_back_is_written_with_a_warning():
    done = run(f"spectrum --length 8 --dimension 4 --label {'x' * 70_000} -o big.json")
    assert "--code will refuse this JSON" in done.stderr
    assert Path("big.json").stat().st_size > 70_000


def test_bounds_say_which_code_and_which_weights(tmp_path):
    short, code = tmp_path / "short.json", ps.polar_code(64, 32)
    ps.save(ps.spectrum(code, 8), short)
    other = "--length 64 --dimension 10"
    assert "the sums end at weights 8 to 16" in run(f"bound {short} {other} --format csv").stdout
    assert "sums end" not in run(f"bound {short} {other} --w-end 16").stdout
    assert "polar (64,10): result has no nonzero" in refusal(f"bound {short} {other} --w-end 8")


def test_a_mask_of_the_sent_positions_is_explained():
    mask = "1" * 60 + "0" * 4
    message = refusal(f"spectrum --length 60 --dimension 20 --puncture {mask}")
    assert "marks 60 of 64 positions, which does not leave 60" in message
