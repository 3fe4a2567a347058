"""The functions of matlab/, under Octave, against the same calls in Python."""

import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from commands import run
from long_runs import PATIENCE, wait_until
from reference import ROOT, SAVED

import polarspectrum as ps

FOLDER = Path(run("matlab").stdout.strip())
SCRIPT = Path(sysconfig.get_path("scripts")) / "polarspectrum"
AWKWARD = "a b; 'c' \"d\" $(touch ran) `touch ran` %PATH% & [e]* é\\n"
HAMMING = {0: 1, 3: 7, 4: 7, 7: 1}
PRELUDE = """
warning('off', 'backtrace');
set(0, 'DefaultFigureVisible', 'off');
function show(value), disp(jsonencode(value)); end
function attempt(name, options)
  lastwarn('');
  try
    r = feval(['polarspectrum.' name], options{:});
    [r.warning, r.identifier] = lastwarn();
    show(r);
  catch caught
    show(struct('error', caught.message, 'identifier', caught.identifier));
  end
end
function count(varargin), attempt('spectrum', varargin); end
"""


def quoted(text):
    return "'" + str(text).replace("'", "''") + "'"


@pytest.fixture
def octave(program, tmp_path, monkeypatch):
    """Runs statements, and gives what they show. No polarspectrum is on its path."""
    executable = program("octave-cli")
    monkeypatch.chdir(tmp_path)
    (scratch := tmp_path / "temporary 'files'; $(touch ran) [1]").mkdir()

    def evaluate(statements, folder=FOLDER, **variables):
        Path("script.m").write_text(f"addpath({quoted(folder)});{PRELUDE}{statements}", "utf-8")
        done = subprocess.run(
            [executable, "--norc", "--quiet", "--no-history", "script.m"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "PATH": os.defpath, "TMPDIR": str(scratch), **variables},
        )
        assert done.returncode == 0, done.stderr
        assert not list(scratch.iterdir())
        assert not Path("ran").exists()
        return [json.loads(line) if line[:1] in "{[" else line for line in done.stdout.splitlines()]

    return evaluate


def counts_in(result):
    assert not result.get("error"), result
    assert not result.get("warning"), result
    return dict(zip(result["weights"], result["counts"], strict=True))


def test_a_spectrum_is_a_struct_of_rows(octave):
    [result, shapes] = octave("""
        r = polarspectrum.spectrum('length', 80, 'dimension', 40, 'conv', [1 0 1 1 0 1 1], ...
                                   'w_end', 10);
        show(r);
        show({size(r.weights), size(r.counts), size(r.counts_text), class(r.counts)});
    """)
    assert counts_in(result) == {0: 1, 8: 582, 10: 608}
    assert (result["d_min"], result["w_end"], result["complete"]) == (8, 10, False)
    assert result["label"] == str(ps.polar_code(80, 40, conv="1011011"))
    assert shapes == [[1, 3], [1, 3], [1, 3], "double"]


def test_matrices_masks_and_indices_come_from_the_workspace(octave):
    Path("order.txt").write_text("0 1 2 4 3 5 6 7")
    Path("from1.txt").write_text("4 6 7 8")
    ps.save(ps.Code(8, [3, 5, 6, 7]), "code.json")
    calls = """
        'parity_check', H
        'parity_check', sparse(H)
        'parity_check', logical(H), 'puncture', []
        'parity_check', dec2bin(1:7)'
        'generator', uint8(F([4 6 7 8], 2:8)), 'positions', 2:8
        'pretransform', eye(8), 'info_set', [8 7 6 4], 'puncture', 1
        'constraints', eye(8)([1 2 3 5], :), 'puncture', 8
        'info_set', [4; 6; 7; 8], 'mother_length', 8, 'punctured', int16(8)
        'info_set', '4,6,7,8', 'mother_length', 8, 'puncture', '8'
        'info_set', [3 5 6 7], 'mother_length', 8, 'puncture', 0, 'one_based', false
        'info_set', 'from1.txt', 'mother_length', 8, 'puncture', 8, 'one_based', true
        'info_set', sum(F, 2) >= 4, 'puncture', (1:8) == 1
        'frozen_set', [1 1 1 0 1 0 0 0], 'puncture', [1 0 0 0 0 0 0 0]
        'reliability', [1 2 3 5 4 6 7 8], 'dimension', 4, 'puncture', 1
        'reliability', [8 7 6 4 5 3 2 1], 'least_reliable_first', 0, 'dimension', 4, 'puncture', 1
        'reliability', 'order.txt', 'dimension', 4, 'puncture', 1
        'code', 'code.json', 'puncture', 8
        'generator', F([4 6 7 8], 1:7), 'positions', true(1, 7), 'one_based', [], 'constraints', []
        'bch', true, 'length', 7, 'dimension', 4, 'w_end', [], 'progress', false
    """.strip().splitlines()
    results = octave(
        "H = [1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1];"
        "F = kron([1 0; 1 1], kron([1 0; 1 1], [1 0; 1 1]));"
        + "".join(f"count({call}, 'complete', true);\n" for call in calls)
    )
    assert list(map(counts_in, results)) == [HAMMING] * len(calls)


def test_one_row_of_characters_is_a_matrix_unless_it_names_a_file(octave):
    Path("101").write_text("1 1 0\n0 1 1\n")
    results = octave("""
        count('generator', dec2bin(7)); count('parity_check', dec2bin(15), 'complete', true);
        count('generator', '101');
    """)
    assert list(map(counts_in, results)) == [{0: 1, 3: 1}, {0: 1, 2: 6, 4: 1}, {0: 1, 2: 3}]


def test_polynomials_sums_and_patterns_give_the_code_that_is_meant(octave):
    info = [7, 10, 11, 12, 13, 14, 15]
    sums = {9: [7], 8: [7]}
    cases = {
        "'crc', [1 0 1 1]": {"crc": "0b1011"},
        "'conv', logical([1 1 0 1])'": {"conv": "1101"},
        "'dynamic_frozen', {[10 8], [9; 8]}": {"dynamic_frozen": sums},
        "'dynamic_frozen', [10 8; 9 8]": {"dynamic_frozen": sums},
        "'dynamic_frozen', '10=8,9=8'": {"dynamic_frozen": sums},
        "'dynamic_frozen', {}, 'repeated', [1 1 3]": {"repeated": [0, 0, 2]},
        "'repeated', true(1, 3)": {"repeated": [0, 1, 2]},
        "'puncture', [2 3]": {"punctured": [1, 2]},
    }
    start = f"'info_set', {info} + 1, 'mother_length', 16, 'complete', true"
    results = octave(
        "".join(
            f"count({start}, {call}, 'output', '{at}.json');\n" for at, call in enumerate(cases)
        )
    )
    for at, (result, options) in enumerate(zip(results, cases.values(), strict=True)):
        code = ps.Code(16, info, **options)
        assert ps.load(f"{at}.json").code == code
        assert counts_in(result) == ps.spectrum(code).counts


def test_counts_that_no_double_holds_are_exact_as_text(octave):
    [large, huge] = octave("""
        count('length', 128, 'dimension', 64, 'complete', true);
        r = polarspectrum.spectrum('parity_check', ones(1, 1100), 'complete', true);
        show({r.counts_text{276}, isinf(r.counts(276)), r.counts(2)});
    """)
    exact = ps.spectrum(ps.polar_code(128, 64)).counts
    assert large["counts_text"] == list(map(str, exact.values()))
    assert "rounded" in large["warning"]
    assert huge == [str(math.comb(1100, 550)), True, 1100 * 1099 // 2]


def test_a_simulation_has_the_figures_of_python_to_the_last_bit(octave):
    seed = (1 << 64) - 1
    rates = ps.simulate(ps.nr_code(20, 60, "uci"), [0.1 * 3, 2, 14], frames=3000, seed=seed)
    [result, bits] = octave("""
        r = polarspectrum.simulate('nr', 'uci', 'payload', 20, 'length', 60, 'frames', 3e3, ...
                                   'ebn0_db', [0.1 * 3; 2; 14], 'seed', intmax('uint64'));
        show(r);
        show(cellstr(num2hex([r.ebn0_db, r.fer, r.fer_high]')));
    """)
    for name in ("frames", "errors", "bit_errors", "ml_errors", "is_finished"):
        assert result[name] == getattr(rates, name).tolist()
    floats = (rates.ebn0_db, rates.fer, rates.fer_high)
    assert "".join(bits) == "".join(each.astype(">f8").tobytes().hex() for each in floats)
    assert result["seed"] == str(seed)


def test_a_design_is_that_of_python_and_goes_back_in(octave):
    ranking = ps.design(40, 20, list_size=4, ebn0_db=2.5, tries=3, keep=2, time_limit=None)
    [design, again] = octave("""
        d = polarspectrum.design('length', 40, 'dimension', 20, 'list_size', 4, 'ebn0_db', 2.5, ...
                                 'tries', 3, 'keep', 2, 'time_limit', Inf, 'save', 'best.json');
        show(d);
        count('code', d, 'w_end', d.w_end, 'output', 'again.json');
    """)
    best = ranking[0]
    assert ps.load("best.json") == ps.load("again.json").code == best.code
    assert design["code"]["info_set"] == [index + 1 for index in best.code.info_set]
    assert design["generator"] == best.code.generator_matrix().tolist()
    assert design["caveats"] == ranking.caveats
    assert counts_in(design) == counts_in(again) == best.spectrum.counts
    for found, candidate in zip(
        [*design["candidates"], design["nr"]], [*ranking, ranking.nr], strict=True
    ):
        rates = candidate.error_rates
        assert [found["frames"], found["bit_errors"]] == [*rates.frames, *rates.bit_errors]


def test_a_designs_code_may_repeat_bits_and_break_the_partial_order(octave):
    code = ps.Code(128, [62, 125, 126], repeated=[0])
    designed, written = octave("""
        code = struct('mother_length', 128, 'info_set', [63 126 127], 'repeated', 1);
        whole = code; whole.punctured = []; whole.shortened = []; whole.dynamic_frozen = {};
        count('code', whole, 'complete', true); count('code', code, 'complete', true);
    """)
    assert counts_in(designed) == ps.spectrum(code, code.length).counts
    assert "counted from 0" in written["warning"]


def test_paths_and_labels_are_data(octave, tmp_path):
    (folder := tmp_path / AWKWARD).mkdir()
    (folder / "-G; touch ran.txt").write_text("1 1 0\n0 1 1\n")
    (folder / "polar'spectrum").symlink_to(SCRIPT)
    copy = shutil.copytree(FOLDER, tmp_path / "copy 'of'; it")
    [result] = octave(
        f"""cd({quoted(folder)});
        count('generator', '-G; touch ran.txt', 'label', ['--' {quoted(AWKWARD)} 10 '!'], ...
              'output', {quoted(folder / f"{AWKWARD}.json")});""",
        folder=copy,
        POLARSPECTRUM_PROGRAM=str(folder / "polar'spectrum"),
    )
    saved = json.loads((folder / f"{AWKWARD}.json").read_text())
    assert result["label"] == saved["label"] == f"--{AWKWARD}\n!"
    assert counts_in(result) == {0: 1, 2: 3}
    assert len(list(folder.iterdir())) == 3


def test_bad_input_is_an_error_in_matlabs_words(octave):
    small = "'length', 8, 'dimension', 4"
    cases = {
        "'length'": "there are 1 arguments",
        "'w-end', 3": "argument 1 must be the name",
        f"{small}, 'wend', 3": "no option 'wend'; did you mean 'w_end'?",
        f"{small}, 'payload', 4": "'dimension' and 'payload' are the same option",
        "'length', 8": "'dimension' is missing",
        "'length', 8.5": "'length': '8.5' is not a valid integer",
        "'length', [8 16]": "'length' cannot be a matrix of 1 by 2",
        "'length', @sin": "not this function_handle",
        "'length', {8}": "cannot be a cell array",
        f"{small}, 'w_end', true": "'w_end' cannot be true or false",
        f"{small}, 'complete', 'no'": "'complete' must be true or false",
        f"{small}, 'checkpoint', 1": "'checkpoint' must be text",
        f"{small}, 'puncture', true": "needs an entry for each position",
        f"{small}, 'puncture', [1 7; 2 8]": "must be a vector, not 2 by 2",
        "'info_set', 8, 'mother_length', 8, 'puncture', 2, 'shorten', 2": "position 2 cannot",
        "'generator', sparse(20000, 20000)": "past the limit",
        f"{small}, 'conv', [10 11]": "'conv' is [10 11], but must be bits",
        f"{small}, 'crc', 11": "'crc' is [11], but must be bits",
        f"{small}, 'dynamic_frozen', {{[5 1.5]}}": "must hold vectors of indices",
        f"{small}, 'info_set', []": "'dimension' is 4, but the code has 0",
        "'info_set', [0 7], 'mother_length', 8": "index 0 is outside 1 to 8; if it counts from 0",
        "'info_set', [4 9], 'mother_length', 8": "'info_set': index 9 is outside 1 to 8",
        "'info_set', [4 NaN], 'mother_length', 8": "holds nan at (1,2), which is no index",
        "'generator', [1 1; 2 0]": "holds 2 at (2,1), which is neither 0 nor 1",
        "'generator', [1i 1]": "must be a line of text or a real matrix",
        "'generator', '100%s.txt'": "100%s.txt: No such file",
        "'code', struct('fer', 1)": "no part of a code",
        "'code', struct('punctured', 1), 'puncture', 2": "also a field of 'code'",
        "'code', struct('info_set', 8), 'one_based', 0": "does not go with a struct",
    }
    results = octave("".join(f"count({call});\n" for call in cases))
    for (call, words), result in zip(cases.items(), results, strict=True):
        assert words in result.get("error", ""), (call, result)
        assert result["identifier"] == "polarspectrum:badInput"


def test_only_a_logical_array_is_a_mask_of_repeats(octave):
    cases = {
        **{f"ones(1, {copies})": [0] * copies for copies in (3, 4, 5)},
        "true(1, 4)": [0, 1, 2, 3],
        "[0 1 1 0], 'one_based', 0": [0, 0, 1, 1],
        "[0 1 0 1] == 1, 'one_based', 0": [1, 3],
    }
    start = "'generator', [1 1 0 0; 0 1 1 1], 'complete', true"
    results = octave("".join(f"count({start}, 'repeated', {call});\n" for call in cases))
    for result, repeated in zip(results, cases.values(), strict=True):
        code = ps.Code.from_generator(["1100", "0111"], repeated=repeated)
        assert counts_in(result) == ps.spectrum(code).counts


def test_messages_count_as_the_caller_does_and_leave_names_alone(octave):
    Path("--seed index 3").write_text("1 2\n")
    both = "'info_set', 7, 'mother_length', 8, 'puncture', 2, 'shorten', 2"
    results = octave(f"""
        count({both}); count({both}, 'one_based', 0); count('generator', '--seed index 3');
        count('length', 8, 'dimension', 4, 'threads', 0); attempt('design', {{'length', 8}});
        attempt('simulate', {{'length', 8, 'dimension', 4, 'ebn0_db', 1, 'errors', Inf}});
    """)
    from_one, from_zero, named, threads, missing, endless = (each["error"] for each in results)
    assert from_one == from_zero == "position 2 cannot be both punctured and shortened"
    assert named.startswith("--seed index 3: ")
    assert threads == "'threads' must be at least 1, not 0"
    assert missing == "'dimension' is missing."
    assert endless.endswith("give 'frames', COUNT or 'time_limit', SECONDS")


def test_warnings_are_matlabs_own(octave):
    [lossy] = octave("count('info_set', 1:8, 'mother_length', 8, 'puncture', 1:2:8);")
    assert "reduced the dimension from 8 to 4" in lossy["warning"]
    assert lossy["identifier"] == "polarspectrum:warning"


def test_octave_loads_a_saved_matrix_and_can_multiply_it(octave):
    code = ps.polar_code(24, 5, crc="CRC6")
    ps.save(code, "G.mat", format="generator")
    ps.save(code, "H.mat", format="parity-check")
    [shown] = octave("load G.mat; load H.mat; show({G, class(H), size(H), nnz(mod(G * H', 2))});")
    assert shown == [code.generator_matrix().tolist(), "double", [19, 24], 0]


@pytest.mark.posix
def test_the_program_does_not_get_the_standard_input(program, tmp_path):
    (reader := tmp_path / "reader").write_text("#!/bin/sh\ncat > swallowed\n")
    reader.chmod(0o700)
    script = f"addpath({quoted(FOLDER)}); try, polarspectrum.spectrum(); end; disp(fgetl(stdin));"
    done = subprocess.run(
        [program("octave-cli"), "--norc", "--quiet", "--no-history", "--eval", script],
        input=b"the next line\n",
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"POLARSPECTRUM_PROGRAM": str(reader)},
    )
    assert (done.stdout, (tmp_path / "swallowed").read_text()) == (b"the next line\n", "")


@pytest.mark.linux
def test_a_failed_run_loses_nothing(octave):
    *printed, failed = octave("count('length', 8, 'dimension', 4, 'output', '/dev/full');")
    assert failed["identifier"] == "polarspectrum:failed"
    assert printed[-1].split() == ["4", "14"]


def test_a_set_that_counts_from_zero_gets_a_warning(octave):
    start = f"count('info_set', {list(ps.polar_code(64, 32).info_set)}, 'mother_length', 64"
    doubted, stated = octave(f"{start}); {start}, 'one_based', false);")
    assert doubted["warning"].endswith("fits it counted from 0: pass 'one_based', 0")
    assert counts_in(stated) == ps.minimum_distance(ps.polar_code(64, 32)).counts


@pytest.mark.posix
def test_ctrl_c_is_an_error_that_keeps_the_checkpoint(program, tmp_path):
    call = "count('length', 256, 'dimension', 128, 'conv', '0o133', 'complete', 1, ..."
    call += "\n'time_limit', 600, 'threads', 1, 'checkpoint', 'run');"
    (tmp_path / "script.m").write_text(f"addpath({quoted(FOLDER)});{PRELUDE}{call}")
    with subprocess.Popen(
        [program("octave-cli"), "--norc", "--quiet", "--no-history", "script.m"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until((tmp_path / "run").exists)
        finally:
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert result["identifier"] == "polarspectrum:interrupted"
    assert (tmp_path / "run").exists()


def test_a_copied_folder_looks_on_the_path_and_says_if_nothing_is_there(octave, tmp_path):
    copy = shutil.copytree(FOLDER, tmp_path / "copy")
    missing, found, left = octave(
        f"""count('length', 8, 'dimension', 4);
        setenv('PATH', {quoted(SCRIPT.parent)});
        count('length', 8, 'dimension', 4);
        show({{getenv('POLARSPECTRUM_PROGRAM'), getenv('POLARSPECTRUM_REQUEST')}});""",
        folder=copy,
        PATH=str(tmp_path),
    )
    assert missing["identifier"] == "polarspectrum:noAnswer"
    assert (counts_in(found), left) == ({0: 1, 4: 14}, ["", ""])


def test_the_functions_keep_to_matlabs_language(octave):
    files = "; ".join(quoted(path) for path in FOLDER.rglob("*.m"))
    statements = f"""files = {{{files}}};
        warning('error', 'Octave:language-extension');
        for k = 1:numel(files), __parse_file__(files{{k}}); end
        warning('off', 'Octave:language-extension');
        show({{k}});"""
    assert octave(statements) == [[len(list((ROOT / "matlab").rglob("*.m")))]]


def test_the_examples_of_the_manual_and_of_the_help_texts(octave, program):
    program("gnuplot")
    page = (ROOT / "docs" / "matlab.md").read_text("utf-8")
    blocks = re.findall(r"(?ms)^```matlab\n(.*?)^```", page)
    helps = "".join(path.read_text("utf-8") for path in sorted(FOLDER.glob("*/*.m")))
    examples = re.findall(r"(?m)^ *%     (.*)", helps)
    lines = ["graphics_toolkit gnuplot", *blocks, "show({nr.fer, ours.fer});", *examples]
    said, (theirs, ours) = octave("\n".join(lines))
    found = ps.minimum_distance(ps.nr_code(43, 124, "uci"))
    assert said == f"d_min = {found.d_min}, with {found.counts[found.d_min]} words"
    assert ours[-1] < theirs[-1]
    assert len(examples) > 3


def shell_commands():
    """`system` may hand its line to cmd as it is, or in quotes as Python's shell=True does."""
    windows, posix = re.findall(
        r"system\('(.*)'\)", next(FOLDER.rglob("call.m")).read_text("utf-8")
    )
    if sys.platform == "win32":
        return [f"cmd /c {windows}", f'cmd /c "{windows}"']
    return [["/bin/sh", "-c", posix]]


@pytest.mark.parametrize("command", shell_commands())
def test_a_released_request_is_answered_through_this_systems_shell(command, tmp_path):
    """Users keep copies of the functions. This also runs where there is no Octave."""
    (spaced := tmp_path / "Program Files (x86)").mkdir()
    script = shutil.copy(shutil.which(str(SCRIPT)) or f"{SCRIPT}.exe", spaced)
    (folder := tmp_path / "a b; 'c' %PATH% & é").mkdir()
    shutil.copyfile(SAVED / "matlab" / "request_v1.json", folder / "request.json")
    variables = {"POLARSPECTRUM_PROGRAM": str(script), "POLARSPECTRUM_REQUEST": str(folder)}
    subprocess.run(command, check=True, env=os.environ | variables, capture_output=True)
    reply = json.loads((folder / "reply.json").read_text())["data"]
    assert reply["identifier"] == {"kind": "text", "size": [1, 0], "data": ""}
    counts = {"kind": "numbers", "size": [1, 4], "data": "1.0 7.0 7.0 1.0"}
    assert reply["result"]["data"]["counts"] == counts
