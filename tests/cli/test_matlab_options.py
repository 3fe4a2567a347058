"""Values from MATLAB's workspace give the code that is meant."""

from pathlib import Path

from octave import counts_in

import polarspectrum as ps

HAMMING = {0: 1, 3: 7, 4: 7, 7: 1}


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


def test_a_subcode_and_permutations_come_from_the_workspace(octave):
    *outside, plain, named, wrong = octave("""
        code = {'length', 8, 'dimension', 4};
        sub = polarspectrum.code('length', 8, 'dimension', 3);
        count(code{:}, 'outside', sub); count(code{:}, 'outside', sub.generator);
        count(code{:}, 'symmetry', false); count(code{:}, 'symmetry', [8:-1:1; 1:2:7, 2:2:8]);
        count(code{:}, 'symmetry', [8:-1:1; 2 1 3:8]);
    """)
    for result in outside:
        assert (result["weights"], result["counts"], result["d_min_range"]) == (4, 8, [4, 4])
        assert sum(result["lightest_word"]) == 4
        assert result["label"].endswith(f"outside the subcode {result['outside']}")
    assert counts_in(plain) == counts_in(named) == {0: 1, 4: 14}
    assert "permutation 2 of 'symmetry' does not keep the code" in wrong["error"]


def test_one_row_of_characters_is_a_matrix_unless_it_names_a_file(octave):
    Path("101").write_text("1 1 0\n0 1 1\n")
    results = octave("""
        count('generator', dec2bin(7)); count('parity_check', dec2bin(15), 'complete', true);
        count('generator', '101');
    """)
    assert list(map(counts_in, results)) == [{0: 1, 3: 1}, {0: 1, 2: 6, 4: 1}, {0: 1, 2: 3}]


def test_polynomials_equations_and_patterns_give_the_code_that_is_meant(octave):
    info = [7, 10, 11, 12, 13, 14, 15]
    equations = {9: [7], 8: [7]}
    cases = {
        "'crc', [1 0 1 1]": {"crc": "0b1011"},
        "'conv', logical([1 1 0 1])'": {"conv": "1101"},
        "'dynamic_frozen', {[10 8], [9; 8]}": {"dynamic_frozen": equations},
        "'dynamic_frozen', [10 8; 9 8]": {"dynamic_frozen": equations},
        "'dynamic_frozen', '10=8,9=8'": {"dynamic_frozen": equations},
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


def test_a_designs_code_may_repeat_bits_and_break_the_partial_order(octave):
    code = ps.Code(128, [62, 125, 126], repeated=[0])
    designed, written = octave("""
        code = struct('mother_length', 128, 'info_set', [63 126 127], 'repeated', 1);
        whole = code; whole.punctured = []; whole.shortened = []; whole.dynamic_frozen = {};
        count('code', whole, 'complete', true); count('code', code, 'complete', true);
    """)
    assert counts_in(designed) == ps.spectrum(code, code.length).counts
    assert "counted from 0" in written["warning"]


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
