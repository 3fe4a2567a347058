"""What each MATLAB function gives, against the same call in Python."""

import math
from pathlib import Path

import numpy as np
import pytest
from octave import counts_in
from reference import load_cases

import polarspectrum as ps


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


def test_sampled_points_are_vectors(octave):
    rates = ps.simulate(ps.polar_code(8, 4), esn0_db=[-1, 9], precision=0.3)
    [result, counted, again, both] = octave("""
        code = {'length', 8, 'dimension', 4};
        r = polarspectrum.simulate(code{:}, 'esn0_db', [-1 9], 'precision', 0.3);
        show(r);
        attempt('simulate', [code, {'ebn0_db', 1, 'precision', 0.3}]);
        attempt('simulate', {'code', r, 'ebn0_db', 1, 'frames', 5});
        attempt('simulate', [code, {'ebn0_db', 1, 'esn0_db', 1}]);
        polarspectrum.plot('files', r, 'output', 'rates.svg');
    """)
    assert result["is_sampled"] == [False, True]
    assert result["ml_fer"] == pytest.approx(rates.ml_fer, abs=1e-15)
    assert result["runs"] == [0, rates.sampled[1].runs]
    assert result["sampled_frames"] == [0, rates.sampled[1].frames]
    assert result["distrust"] == ["", ""]
    assert result["json"] == ps.format_error_rates(rates, "json")
    assert (counted["is_sampled"], counted["runs"], again["frames"]) == (False, 0, 5)
    assert both["error"] == "give 'ebn0_db' or 'esn0_db', not both"


def test_a_sweep_is_a_struct_of_vectors(octave):
    results = [ps.required_snr(ps.polar_code(8, k), 0.01) for k in (2, 4)]
    [sweep, one, cut, several] = octave("""
        options = {'length', 8, 'target_fer', 0.01};
        attempt('required_snr', [options, {'payload', [2 4 9], 'label', 'ours'}]);
        r = polarspectrum.required_snr(options{:}, 'payload', 4);
        attempt('required_snr', {'code', r, 'target_fer', 0.01});
        attempt('required_snr', [options, {'payload', 1:3, 'time_limit', 1e-9}]);
        count('code', polarspectrum.required_snr(options{:}, 'payload', [2 4]));
    """)
    assert (sweep["label"], sweep["dimension"], sweep["target_fer"]) == ("ours", [2, 4], 0.01)
    assert sweep["ebn0_db"] == pytest.approx([each.ebn0_db for each in results])
    assert sweep["description"] == [str(each.code) for each in results]
    assert sweep["json"] == ps.format_error_rates(results, "json")
    assert "payload 9" in sweep["warning"]
    assert one["json"] == ps.format_error_rates(results[1], "json")
    assert (cut["ebn0_db"], cut["stopped_early"]) == ([None] * 3, [True] * 3)
    assert cut["distrust"] == ["too few runs for an interval"] * 3
    assert "a sweep of 2 codes" in several["error"]


@pytest.mark.usefixtures("quick_searches")
def test_a_design_is_that_of_python_and_goes_back_in(octave):
    ranking = ps.design(40, 20, list_size=4, ebn0_db=1, tries=3, keep=2, time_limit=None)
    [design, again] = octave("""
        d = polarspectrum.design('length', 40, 'dimension', 20, 'list_size', 4, 'ebn0_db', 1, ...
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


def test_octave_loads_a_saved_matrix_and_can_multiply_it(octave):
    code = ps.polar_code(24, 5, crc="CRC6")
    ps.save(code, "G.mat", format="generator")
    ps.save(code, "H.mat", format="parity-check")
    [shown] = octave("load G.mat; load H.mat; show({G, class(H), size(H), nnz(mod(G * H', 2))});")
    assert shown == [code.generator_matrix().tolist(), "double", [19, 24], 0]


def test_every_code_goes_back_in(octave):
    cases = {
        "'length', 24, 'dimension', 6, 'crc', 'CRC6', 'conv', '0o13'": (
            ps.polar_code(24, 6, crc="CRC6", conv="1011")
        ),
        "'nr', 'pdcch', 'payload', 8, 'length', 48": ps.nr_code(8, 48, "dci"),
        "'generator', [1 1 0; 0 1 1]": ps.Code.from_generator(["110", "011"]),
    }
    results = octave(
        "".join(
            f"c = polarspectrum.code({call}); show(c);"
            f"polarspectrum.code('code', c, 'output', '{at}.json');\n"
            for at, call in enumerate(cases)
        )
    )
    for at, (result, code) in enumerate(zip(results, cases.values(), strict=True)):
        assert (ps.load(f"{at}.json"), ps.load(f"{at}.json").crc) == (code, code.crc)
        assert result["generator"] == code.generator_matrix().tolist()
        assert not (code.generator_matrix() @ np.atleast_2d(result["parity_check"]).T % 2).any()
    assert results[0]["code"]["conv"] == [1, 0, 1, 1]


def test_a_search_has_its_start_and_its_figures(octave):
    ranking = ps.search_info_set(ps.polar_code(24, 10, conv="1011"), ebn0_db=3, tries=10, keep=2)
    found, again = octave("""
        r = polarspectrum.search('info_set', 'length', 24, 'dimension', 10, 'conv', '1011', ...
                                 'ebn0_db', 3, 'tries', 1e1, 'keep', 2);
        show(r);
        count('code', r.candidates(2), 'w_end', r.candidates(2).w_end);
    """)
    for struct, each in zip(
        [found, found["candidates"][1], found["original"]],
        [*ranking, ranking.original],
        strict=True,
    ):
        assert counts_in(struct) == each.spectrum.counts
        assert struct["bound"] == pytest.approx(each.bound)
    assert counts_in(again) == ranking[1].spectrum.counts
    assert (found["tried"], found["stopped_early"], found["nr"]) == (10, False, [])
    Path("ranking.json").write_text(found["json"])
    assert ps.load("ranking.json") == ranking


def test_words_and_where_they_come_from(octave):
    code = ps.Code(8, [3, 5, 6, 7])
    words, none, by_row, ensemble = octave("""
        code = {'info_set', [4 6 7 8], 'mother_length', 8};
        show(polarspectrum.codewords(code{:}, 'messages', true));
        r = polarspectrum.codewords(code{:}, 'w_end', 3); show(size(r.words));
        show(polarspectrum.codewords(code{:}, 'by_row', true, 'complete', true));
        show(polarspectrum.codewords(code{:}, 'ensemble', true, 'complete', true));
    """)
    assert sorted(words["words"]) == sorted(word.tolist() for word in ps.codewords(code, 4))
    assert code.encode(words["messages"]).tolist() == words["words"]
    assert none == [0, 8]
    assert (by_row["rows"], by_row["weights"]) == ([4, 6, 7, 8], [4, 4, 4, 8])
    assert by_row["counts"] == [8, 4, 2, 1]
    means = dict(zip(ensemble["weights"], ensemble["means"], strict=True))
    assert means == pytest.approx(ps.ensemble_spectrum(code))
    assert counts_in(ensemble["spectrum"]) == ps.spectrum(code).counts


def test_several_codes_are_files_or_results(octave):
    ps.save(ps.polar_code(16, 5), "file.json")
    compared, bounds, picture = octave("""
        r = polarspectrum.spectrum('length', 16, 'dimension', 11, 'complete', true);
        show(polarspectrum.compare('files', {'file.json', r}, 'length', 16, 'dimension', 8));
        show(polarspectrum.bound('files', {r, r}, 'label', {'a', 'b'}, 'ebn0_db', [2 4]));
        rates = polarspectrum.simulate('code', r, 'ebn0_db', 0, 'errors', 5);
        show(polarspectrum.plot('files', rates, 'without', {'bound', 'ml'}, 'label', 'mine', ...
                                'output', 'a.svg'));
    """)
    assert [each["label"] for each in compared] == ["file", "polar (16,11)", "polar (16,8)"]
    assert counts_in(compared[2]) == ps.spectrum(ps.polar_code(16, 8), 8).counts
    assert [each["label"] for each in bounds] == ["a", "b"]
    expected = ps.union_bound(ps.spectrum(ps.polar_code(16, 11)), [2, 4])
    assert bounds[1]["bound"] == pytest.approx(expected)
    assert "mine" in Path(picture["file"]).read_text("utf-8")


def test_an_estimate_and_the_papers_table(octave):
    estimate, table = octave("""
        show(polarspectrum.estimate('length', 16, 'dimension', 8, 'w_end', 4, 'threads', 3));
        show(rmfield(polarspectrum.table1(), 'json'));
    """)
    assert (estimate["w_end"], estimate["threads"], estimate["in_reach"]) == (4, 3, True)
    cases = {case["name"]: case["counts"] for case in load_cases("paper_table1")}
    assert {each["label"]: counts_in(each) for each in table} == cases


def test_a_design_takes_and_gives_esn0(octave):
    [result] = octave("""
        d = polarspectrum.design('length', 16, 'dimension', 4, 'esn0_db', -5, 'tries', 2);
        assert(d.esn0_db == -5 && abs(d.ebn0_db - (10 * log10(4) - 5)) < 1e-9);
        count('code', d.code);
    """)
    assert result["dimension"] == 4


def test_crc_paths_and_false_alarms_are_fields_that_can_be_given_back(octave):
    [found] = octave("""
        code = {'nr', 'uci', 'payload', 20, 'length', 60};
        a = polarspectrum.simulate(code{:}, 'ebn0_db', 1);
        b = polarspectrum.simulate(code{:}, 'ebn0_db', 1, 'crc_paths', 2);
        c = polarspectrum.required_snr(code{:}, 'target_fer', 0.1, 'crc_paths', a.crc_paths);
        both = [a, b];
        show({2048 * [both.false_alarm, c.false_alarm], b.crc_paths, isempty(c.crc_paths)});
    """)
    assert found == [[8, 2, 8], 2, True]


@pytest.mark.usefixtures("quick_searches")
def test_a_constrained_design_gives_its_decoder_and_its_gains(octave):
    limits = {"false_alarm": 2**-8, "max_terms": 10, "rate_matching": "5g", "crc": 0x211}
    ranking = ps.design(60, 20, ebn0_db=2, tries=3, keep=2, time_limit=None, **limits)
    [design, again, plain] = octave("""
        asked = {'length', 60, 'dimension', 20, 'ebn0_db', 2, 'tries', 3, 'keep', 2, ...
                 'time_limit', Inf};
        d = polarspectrum.design(asked{:}, 'false_alarm', 2^-8, 'max_terms', 10, ...
                                 'rate_matching', '5g', 'crc', [1 0 0 0 0 1 0 0 0 1]);
        rows = [d.candidates, d.nr];
        gains = [rows.nr_gain, rows.rcu_gain];
        assert(isnan(d.nr.nr_gain.db) && numel([gains.low_db]) == 2 * numel(rows));
        show(d);
        same = @(d) polarspectrum.simulate('code', d.code, 'crc_paths', d.crc_paths, ...
                                           'ebn0_db', 2, 'errors', Inf, 'frames', d.frames);
        show(same(d));
        d = polarspectrum.design(asked{:}, 'rate_matching', d);
        show({isempty(d.crc_paths), d.false_alarm, same(d).errors == d.errors});
    """)
    best = ranking[0]
    assert (design["crc_paths"], design["false_alarm"]) == (2, 2**-8)
    assert design["terms"] == best.terms <= 10
    for name in ("nr_gain", "rcu_gain"):
        assert design[name] == pytest.approx(getattr(best, name)._asdict())
    for name in ("errors", "undetected_errors", "crc_paths", "false_alarm"):
        assert again[name] == design[name]
    assert plain == [True, 1, True]
