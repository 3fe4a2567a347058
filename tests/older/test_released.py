"""What a release saved opens in every later one. Add new samples, and change none.

`record_release.py` makes a release's folder of values. Its checkpoints are of runs that were cut.
"""

import json
import pickle
import shutil

import numpy as np
import pytest
from record_release import facts_of
from reference import DATA, SAVED, code_of, expected_counts, load_cases

import polarspectrum as ps
from polarspectrum._codes.code import structure_of
from polarspectrum._counts.segments import Segments
from polarspectrum._older.placement import first_placed

HAMMING = ps.Code(8, [3, 5, 6, 7])

# The counts up to weight 8, and the word of the message of all ones.
CODES = {
    "v1_code_bch": ({0: 1, 6: 48, 8: 30}, "1100000010101001"),
    "v1_code_generator": ({0: 1, 3: 7, 4: 7, 7: 1}, "1111111"),
    "v1_code_nr": ({0: 1, 8: 3}, "010111010000011100000101011011011000"),
    "v1_code_polar": ({0: 1, 4: 2, 5: 2, 7: 8, 8: 11}, "110101110010100"),
    "v1_code_pretransform": ({0: 1, 3: 3, 4: 3, 7: 1}, "1100001"),
}
# The counts, w_end, requested_w_end, complete and code.
RESULTS = {
    "v1_result_coset": ({0: 1, 2: 2}, 2, 2, False, None),
    "v1_result_list": ({0: 1, 4: 14, 8: 1}, 8, 8, True, HAMMING),
    "v1_result_time_limit": ({0: 1, 4: 14}, 5, 8, False, HAMMING),
}


def known(name, place):
    case = load_cases(name)[place]
    return code_of(case), case["w_end"], expected_counts(case)


def bit_reversed_pac():
    order = [int(f"{j:08b}"[::-1], 2) for j in range(256)]
    code = ps.polar_code(256, 128, conv="1011011")
    matrix = code.generator_matrix()[:, order]
    return ps.Code.from_generator(matrix), 24, ps.spectrum(code, 24).counts


def nr_matrix():
    """The release did not know the sub-block interleaver, and left the columns in their order."""
    code = ps.nr_code(60, 128, "dci")
    return ps.Code.from_generator(code.generator_matrix()), 16, {0: 1, 16: 17}


# The code, the weight (None for the minimum distance) and the counts.
CHECKPOINTS = {
    "complete-3": lambda: known("complete", 3),
    "paper_table2-0": lambda: known("paper_table2", 0),
    "published-19": lambda: known("published", 19),
    "workloads-0": lambda: known("workloads", 0),
    "finished": lambda: (ps.polar_code(128, 64, crc="CRC11"), 14, {0: 1, 12: 6}),
    "minimum_distance": lambda: (known("minimum_weight", 3)[0], None, {0: 1, 32: 35900}),
    "nr_matrix": nr_matrix,
    "orbits": lambda: (ps.polar_code(256, 128, crc="CRC16"), 20, {0: 1, 16: 19, 20: 627}),
    "reversed": bit_reversed_pac,
    "sets": lambda: (
        ps.polar_code(144, 56, crc=0x104C11DB7, mother_length=128),
        22,
        {0: 1, 19: 2, 20: 6, 21: 19, 22: 92},
    ),
    "two_segments": lambda: (ps.nr_code(361, 1088, "uci"), 32, {0: 1, 32: 282}),
}

SECOND, THIRD = SAVED / "0.2.0", SAVED / "0.3.0"
RELEASES = sorted(path.parent for path in SAVED.glob("*/facts.json"))
PAC = {"conv": "1011011"}
# Each is named for its route. The arguments of `polar_code`, and the counts that 0.2.0 gave.
ROUTES = {
    "direct": (128, 64, PAC | {"construction": "rm"}, {0: 1, 16: 3120, 18: 2696, 20: 95828}),
    "direct-reversed": (64, 28, PAC, {0: 1, 8: 216, 12: 1152, 14: 0}),
    "dual": (128, 88, PAC, {0: 1, 4: 32, 8: 21488}),
    "dual-reversed": (64, 40, PAC | {"crc": "CRC6"}, {0: 1, 6: 11, 8: 556}),
    "orbits": (128, 64, {"crc": "CRC11"}, {0: 1, 12: 6, 16: 1618}),
    "orbits-reversed": (64, 24, {"crc": "CRC11"}, {0: 1, 12: 27, 14: 110}),
    "sets": (64, 24, {"crc": "CRC24C"}, {0: 1, 14: 97, 16: 916}),
}


def check_code(code, name):
    counts, word = CODES[name]
    assert ps.spectrum(code, 8, method="list").counts == counts
    assert "".join(map(str, code.encode([1] * code.dimension))) == word


def check_result(found, name):
    facts = (found.counts, found.w_end, found.requested_w_end, found.complete, found.code)
    assert facts == RESULTS[name]
    assert found.method is None


@pytest.mark.parametrize("name", CODES)
def test_codes_open(name):
    check_code(ps.load(SAVED / f"{name}.json"), name)


@pytest.mark.parametrize("name", RESULTS)
def test_results_open(name):
    check_result(ps.load(SAVED / f"{name}.json"), name)


@pytest.mark.parametrize("name", CHECKPOINTS)
def test_checkpoints_resume(name, tmp_path):
    (code, w_end, counts), path = CHECKPOINTS[name](), tmp_path / "run"
    shutil.copyfile(DATA / "checkpoints" / f"{name}.json", path)
    steps = json.loads(path.read_bytes())["run"]["steps"]
    assert name == "finished" or all(job["counts"] and job["parts"] for job in steps[0]["factors"])
    if w_end is None:
        assert ps.minimum_distance(code, checkpoint=path).counts == counts
    else:
        assert ps.spectrum(code, w_end, checkpoint=path).counts == counts


@pytest.mark.parametrize("name", ["finished", "workloads-0"])
def test_checkpoints_hold_the_work_of_the_tree_search(name, tmp_path):
    (code, w_end, counts), path = CHECKPOINTS[name](), tmp_path / "run"
    shutil.copyfile(DATA / "checkpoints" / f"{name}.json", path)
    with pytest.raises(ps.CheckpointError, match="work of the method 'tree', not of 'sets'"):
        ps.spectrum(code, w_end, checkpoint=path, method="sets")
    result = ps.spectrum(code, w_end, checkpoint=path, method="tree")
    assert (result.counts, result.method) == (counts, "tree")


def test_a_matrix_remembers_the_form_of_its_checkpoints():
    code = nr_matrix()[0]
    saved = json.loads((DATA / "checkpoints" / "nr_matrix.json").read_bytes())["run"]["code"]
    assert Segments(structure_of(first_placed(code)).segments).fingerprint == saved
    assert Segments(structure_of(code).segments).fingerprint != saved


@pytest.mark.parametrize("sample", sorted(SAVED.glob("*.pickle")), ids=lambda path: path.stem)
def test_pickles_open(sample):
    found = pickle.loads(sample.read_bytes())
    for name, code in found["codes"].items():
        check_code(code, name)
    for name, result in found["results"].items():
        check_result(result, name)
    work = found["listed"].work
    assert (work.list_sizes, work.cosets, work.operations) == ((1, 1, 1, 2, 2), 7, 108)
    ranking = found["ranking"]
    assert (ranking.tried, ranking.original.code.crc) == (32, 0x61)
    assert [each.spectrum.counts[8] for each in ranking] == [26, 29]
    assert "ranked by the union bound at 3 dB" in repr(ranking)
    assert ranking.ebn0_db == 3
    assert found["listed"].polarspectrum_version == sample.name.partition("_")[0]
    assert found["estimate"] == ps.Estimate(2.5, 16, 4, True, None)
    kinds = [ps.OutOfReachError, ps.CheckpointError, ps.DimensionWarning]
    assert list(map(type, found["errors"])) == kinds
    assert all(value is getattr(ps, name) for name, value in found["public"].items())


def test_every_sample_is_checked():
    assert {sample.stem for sample in SAVED.glob("*.json")} == {*CODES, *RESULTS}
    assert {sample.stem for sample in (DATA / "checkpoints").iterdir()} == {*CHECKPOINTS}


def test_what_the_second_release_added_opens():
    found = pickle.loads((SECOND / "objects.pickle").read_bytes())
    options = {"dynamic_frozen": {12: [7, 10]}, "punctured": [0], "repeated": [3]}
    code = ps.Code(16, [7, 10, 11, 13, 14, 15], **options)
    assert found["code"] == ps.load(SECOND / "equations.txt") == code
    for result in (found["result"], ps.load(SECOND / "v2_result_positions.json")):
        assert result.counts == ps.spectrum(result.code).counts == {0: 1, 3: 7, 4: 7, 7: 1}
        assert result.code.encode([1, 0, 0, 0]).tolist() == [0, 1, 1, 0, 0, 1, 0]
    assert found["rates"] == ps.simulate(code, [1, 2], list_size=2, errors=20)
    ranking = found["ranking"]
    [best] = ranking
    assert best.spectrum == ps.spectrum(best.code, best.spectrum.w_end)
    assert (best.error_rates.errors.tolist(), ranking.list_size) == ([400], 4)
    assert "2 tried, ranked for min-sum SCL, list size 4, at 2 dB" in repr(ranking)
    assert all(value is getattr(ps, name) for name, value in found["public"].items())


def recorded(found, facts):
    """`found` without the attributes that came after the release."""
    if isinstance(facts, list):
        return [recorded(*pair) for pair in zip(found, facts, strict=True)]
    if isinstance(facts, dict) and "type" in facts:
        return {name: recorded(found[name], facts[name]) for name in facts}
    return found


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_every_kind_of_value_opens_whole_and_is_saved_again(folder, tmp_path):
    facts = json.loads((folder / "facts.json").read_bytes())
    files = {path.stem: ps.load(path) for path in (folder / "files").iterdir()}
    pickles = [pickle.loads(path.read_bytes()) for path in folder.glob("protocol_*.pickle")]
    assert [*map(set, pickles)] == [set(facts)] * 2
    for name, value in (item for values in (files, *pickles) for item in values.items()):
        copies = [value, pickle.loads(pickle.dumps(value))]
        if name in files:
            ps.save(value, tmp_path / "again")
            copies.append(ps.load(tmp_path / "again"))
        for copy in copies:
            assert recorded(facts_of(copy), facts[name]) == facts[name], name
            assert str(copy) == str(value), name


def second_checkpoint(name, tmp_path):
    return shutil.copy(SECOND / "checkpoints" / f"{name}.json", tmp_path)


@pytest.mark.parametrize("route", ROUTES)
def test_a_checkpoint_of_each_route_resumes(route, tmp_path):
    length, dimension, options, counts = ROUTES[route]
    [step] = json.loads((SECOND / "checkpoints" / f"{route}.json").read_bytes())["run"]["steps"]
    [job] = step["factors"]
    assert job["route"].partition(":")[0] == route
    assert len(job["counts"]) > 1 < len(job["parts"])
    code, path = ps.polar_code(length, dimension, **options), second_checkpoint(route, tmp_path)
    result = ps.spectrum(code, max(counts), checkpoint=path)
    assert result.counts == {weight: count for weight, count in counts.items() if count}
    assert result.method == ("sets" if route == "sets" else "tree")


def test_checkpoints_of_runs_that_raised_the_weight_resume(tmp_path):
    code, path = ps.polar_code(256, 128, crc="CRC16"), second_checkpoint("time_limit", tmp_path)
    assert ps.spectrum(code, 22, checkpoint=path).counts == {0: 1, 16: 19, 20: 627}
    code = ps.polar_code(512, 256, construction="rm", **PAC)
    path = second_checkpoint("distance", tmp_path)
    assert ps.minimum_distance(code, checkpoint=path).counts == {0: 1, 32: 35900}


def test_a_checkpoint_of_a_simulation_of_two_segments_resumes(tmp_path):
    code, path = ps.nr_code(361, 1088, "uci"), second_checkpoint("simulation", tmp_path)
    rates = ps.simulate(code, [0.5, 2.5], list_size=2, errors=60, seed=5, checkpoint=path)
    assert (rates.frames.tolist(), rates.undetected_errors.tolist()) == ([71, 7922], [0, 1])


def third_checkpoint(name, tmp_path):
    return shutil.copy(THIRD / "checkpoints" / f"{name}.json", tmp_path)


def third_run(name):
    return json.loads((THIRD / "checkpoints" / f"{name}.json").read_bytes())["run"]


def with_crc():
    return ps.polar_code(32, 12, crc="CRC6")


SEARCHES = {
    "design": lambda **options: ps.design(
        48, 20, target_fer=1e-2, false_alarm=2**-8, max_terms=10, rate_matching="5g", **options
    ),
    "search": lambda **options: ps.search_conv(
        ps.polar_code(24, 10, shorten="bit-reversal", **PAC), 12, **options
    ),
    "search_for_a_decoder": lambda **options: ps.search_crc(
        with_crc(), 8, ebn0_db=2, list_size=4, crc_paths=2, **options
    ),
}


@pytest.mark.usefixtures("quick_searches")
@pytest.mark.parametrize("name", SEARCHES)
def test_a_checkpoint_of_a_search_goes_on(name, tmp_path):
    made, path = third_run(name)["made"], third_checkpoint(name, tmp_path)
    ranking = SEARCHES[name](keep=1, tries=made + 2, time_limit=None, checkpoint=path)
    assert len(ranking) == 1
    assert ranking.tried > made > 0


def test_a_checkpoint_of_rare_event_sampling_resumes(tmp_path):
    options = {"list_size": 4, "crc_paths": 2, "checkpoint": third_checkpoint("sampling", tmp_path)}
    rates = ps.simulate(with_crc(), [3, 10], precision=0.1, **options)
    assert (rates.is_sampled.tolist(), rates.stopped_early) == ([False, True], False)
    assert rates.fer.tolist() == pytest.approx([9.8e-2, 1.13e-9], rel=0.3)


def test_a_checkpoint_of_a_required_snr_resumes(tmp_path):
    path = third_checkpoint("required_snr", tmp_path)
    options = {"list_size": 4, "crc_paths": 2, "precision_db": 0.02, "checkpoint": path}
    needed = ps.required_snr(with_crc(), 1e-6, **options)
    assert not needed.stopped_early
    assert needed.ebn0_db == pytest.approx(8.31, abs=0.1)


def test_a_checkpoint_along_sparse_checks_resumes(tmp_path):
    shifts = [[np.roll(np.eye(17, dtype=int), i * j, 1) for j in range(7)] for i in range(4)]
    code, path = ps.Code.from_parity_check(np.block(shifts)), third_checkpoint("sparse", tmp_path)
    assert all(job["parts"] for job in third_run("sparse")["steps"][0]["factors"])
    result = ps.spectrum(code, 14, checkpoint=path)
    assert (result.counts, result.method) == ({0: 1, 12: 272, 14: 663}, "sparse")


def test_a_checkpoint_of_a_count_outside_a_subcode_resumes(tmp_path):
    code = ps.polar_code(128, 64, construction="rm", **PAC)
    subcode, path = ps.Code(128, code.info_set[8:], **PAC), third_checkpoint("outside", tmp_path)
    assert any(job["parts"] for job in third_run("outside")["steps"][0]["factors"])
    result = ps.spectrum(code, 26, outside=subcode, checkpoint=path)
    assert result.counts == {16: 312, 18: 1464, 20: 21684, 22: 332368, 24: 6167704, 26: 100659712}
