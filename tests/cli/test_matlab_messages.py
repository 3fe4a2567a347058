"""Errors and warnings reach MATLAB as its own, in its words."""

from pathlib import Path

import pytest
from octave import counts_in

import polarspectrum as ps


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


def test_a_set_that_counts_from_zero_gets_a_warning(octave):
    start = f"count('info_set', {list(ps.polar_code(64, 32).info_set)}, 'mother_length', 64"
    doubted, stated = octave(f"{start}); {start}, 'one_based', false);")
    assert doubted["warning"].endswith("fits it counted from 0: pass 'one_based', 0")
    assert counts_in(stated) == ps.minimum_distance(ps.polar_code(64, 32)).counts


@pytest.mark.linux
def test_a_failed_run_loses_nothing(octave):
    *printed, failed = octave("count('length', 8, 'dimension', 4, 'output', '/dev/full');")
    assert failed["identifier"] == "polarspectrum:failed"
    assert printed[-1].split() == ["4", "14"]


def test_more_words_than_a_matrix_should_hold_need_a_file(octave):
    [many] = octave("attempt('codewords', {'length', 1024, 'dimension', 19, 'complete', true});")
    assert many["error"] == "the words fill over 2^28 bits: give 'output', FILE"


def test_after_ctrl_c_the_figures_so_far_are_printed(octave, ctrl_c_after):
    ctrl_c_after(3)
    call = "'length', 16, 'dimension', 8, 'ebn0_db', 1, 'errors', Inf, 'time_limit', 600"
    *printed, stopped = octave(f"attempt('simulate', {{{call}}});")
    assert stopped["identifier"] == "polarspectrum:interrupted"
    assert any("unfinished at 1 dB" in line for line in printed)


def test_a_search_names_its_part(octave):
    [unknown] = octave("attempt('search', {'taps', 'length', 8, 'dimension', 4});")
    assert unknown["error"].startswith("the part to search must be one of 'conv', 'crc'")
    assert unknown["identifier"] == "polarspectrum:badInput"
