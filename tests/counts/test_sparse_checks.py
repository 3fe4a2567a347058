"""The search along sparse checks, against the other counters and a closed form."""

import numpy as np
import pytest

import polarspectrum as ps


def gallager_checks(length, column_ones, row_ones, seed):
    random = np.random.default_rng(seed)
    band = np.repeat(np.eye(length // row_ones, dtype=np.uint8), row_ones, axis=1)
    return np.vstack([band[:, random.permutation(length)] for _ in range(column_ones)])


@pytest.mark.parametrize(
    ("length", "column_ones", "row_ones", "dense", "w_end"),
    [(96, 3, 6, 0, 10), (120, 3, 4, 0, 18), (140, 2, 5, 6, 8), (160, 3, 10, 3, 6)],
)
def test_it_counts_as_information_sets_do_in_any_basis(length, column_ones, row_ones, dense, w_end):
    random = np.random.default_rng(1)
    checks = gallager_checks(length, column_ones, row_ones, 0)
    checks = np.vstack([checks, random.integers(0, 2, (dense, length))])
    mixed = random.integers(0, 2, (len(checks) + 30, len(checks))) @ checks % 2
    code = ps.Code.from_parity_check(mixed)
    found = ps.spectrum(code, w_end, method="sparse", threads=2)
    assert found.method == "sparse"
    assert len(found.counts) > 1
    assert found.counts == ps.spectrum(code, w_end, method="sets").counts


def test_it_lists_the_words_of_a_rate_matched_code():
    rows = ps.Code.from_parity_check(gallager_checks(72, 3, 6, 2)).generator_matrix()
    code = ps.Code.from_generator(np.hstack([rows[:, 4:], rows[:, 60:]]))
    sparse, sets = (sorted(map(bytes, ps.codewords(code, 9, method=m))) for m in ("sparse", "sets"))
    assert sparse
    assert sparse == sets


@pytest.mark.parametrize("side", [4, 7])
def test_the_lightest_logical_operators_of_a_toric_code_are_its_straight_lines(side):
    same = np.eye(side, dtype=np.uint8)
    step = same ^ np.roll(same, 1, axis=1)
    across, down = np.kron(same, step), np.kron(step, same)
    code = ps.Code.from_parity_check(np.hstack([across, down]))
    stabilisers = ps.Code.from_generator(np.hstack([down.T, across.T]))
    found = ps.minimum_distance(code, outside=stabilisers, method="sparse")
    assert found.counts == {side: 2 * side}


def test_the_race_picks_it_for_a_long_ldpc_code():
    code = ps.Code.from_parity_check(gallager_checks(504, 3, 6, 0))
    assert ps.spectrum(code, 12, threads=1).method == "sparse"


def test_it_says_where_it_does_not_apply():
    with pytest.raises(ValueError, match="too few sparse parity checks"):
        ps.spectrum(ps.bch_code(128, 64), 22, method="sparse")
    with pytest.raises(ValueError, match="sparse"):
        ps.spectrum_by_row(ps.bch_code(16, 7), 6, method="sparse")
