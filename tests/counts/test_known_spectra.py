"""Every case in tests/data that is in quick reach. tests/data/README.md gives the sources."""

import pytest
from reference import code_of, expected_counts, load_cases

import polarspectrum as ps

FILES = (
    "paper_table1",
    "paper_table2",
    "published",
    "nr",
    "workloads",
    "minimum_weight",
    "complete",
    "symmetric",
    "unstructured",
    "late_checks",
)
CASES = [
    pytest.param(
        case, id=f"{name}: {case['name']}", marks=[pytest.mark.slow] * (name == "late_checks")
    )
    for name in FILES
    for case in load_cases(name)
]


@pytest.mark.parametrize("case", CASES)
def test_known_spectrum(case):
    assert ps.spectrum(code_of(case), case["w_end"]).counts == expected_counts(case)


@pytest.mark.parametrize("case", load_cases("unstructured"), ids=lambda case: case["name"])
def test_known_spectrum_by_information_sets(case):
    assert ps.spectrum(code_of(case), case["w_end"], method="sets").counts == expected_counts(case)


@pytest.mark.parametrize(
    "case", load_cases("minimum_weight") + load_cases("unstructured"), ids=lambda case: case["name"]
)
def test_minimum_distance_needs_no_bound(case):
    d_min = min(weight for weight in case["counts"] if weight)
    assert ps.minimum_distance(code_of(case)).counts == expected_counts(case, d_min)
