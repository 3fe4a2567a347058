"""Planned counts by fixed positions, against published ones and those with no symmetry."""

import numpy as np
import pytest
from long_runs import saved_run
from reference import expected_counts, load_cases, quietly

import polarspectrum as ps
from polarspectrum import _core


def shifts(word, step=1):
    return [np.roll(word, by) for by in range(0, len(word), step)]


def extended_qr(prime):
    word = np.isin(np.arange(prime), np.arange(prime % 8 == 1, prime) ** 2 % prime)
    rows = np.array([*shifts(word), np.ones(prime)], int)
    return quietly(ps.Code.from_generator, np.column_stack([rows, rows.sum(1) % 2]))


def by_fixed_positions(code, w_end):
    form = code._structure.form
    symmetries = _core.Symmetries(form, code._structure.sent)
    route = _core.spectrum_job(form, w_end, "fixed-sets", symmetries=symmetries).route
    job = _core.spectrum_job(form, w_end, route)  # as a worker makes it
    counts, covered, _ = job.advance([job.whole], 1e9)
    return job.finish(counts, covered), route.count("@")


def test_three_fixed_ones_give_a_published_count():
    [case] = [case for case in load_cases("automorphic") if case["name"] == "extended QR (104,52)"]
    assert by_fixed_positions(extended_qr(103), 20) == (expected_counts(case), 3)


def test_two_orbits_of_triples():
    counts, branches = by_fixed_positions(extended_qr(89), 18)
    assert branches >= 3
    assert counts == ps.spectrum(extended_qr(89), 18, symmetry=False).counts


@pytest.mark.parametrize("step", [2, 3])
def test_a_random_quasi_cyclic_code(step, rng):
    code = quietly(ps.Code.from_generator, shifts(rng.choices((0, 1), k=90), step))
    w_end = {2: 14, 3: 26}[step]
    counts, branches = by_fixed_positions(code, w_end)
    assert branches >= 1
    assert counts == ps.spectrum(code, w_end, symmetry=False).counts


def test_a_long_count_takes_the_route_and_goes_on_from_its_checkpoint(
    ctrl_c_after, timing, tmp_path
):
    code, path, jobs = extended_qr(167), tmp_path / "run", []
    timing(slice_seconds=0.001)
    for _ in range(2):
        ctrl_c_after(2)
        with pytest.raises(KeyboardInterrupt):
            ps.spectrum(code, 24, threads=1, checkpoint=path)
        jobs.append(saved_run(path)["steps"][0]["factors"][0])
    assert jobs[0]["route"] == jobs[1]["route"]
    assert jobs[0]["route"].startswith("fixed-sets:")
    assert jobs[0]["parts"] != jobs[1]["parts"]
