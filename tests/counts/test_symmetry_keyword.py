"""Counting with no symmetry, or with permutations that the user names."""

import numpy as np
import pytest
from long_runs import saved_run
from reference import span, weight_counts

import polarspectrum as ps

CALLS = [ps.spectrum, ps.minimum_distance, ps.estimate]
BCH = ps.bch_code(64, 30)


def shuffled_cyclic_code(rng):
    """The BCH code (31,11) in another order of columns, its words, and its shift in that order."""
    taps = [int(bit) for bit in f"{0o5423325:b}"] + [0] * 10
    order = rng.sample(range(31), 31)
    rows = np.array([np.roll(taps, shift) for shift in range(11)])[:, order]
    return ps.Code.from_generator(rows), span(rows, 31), [order.index((j + 1) % 31) for j in order]


@pytest.mark.parametrize("method", ["auto", "tree", "sets", "list"])
def test_every_choice_gives_the_same_counts(method, rng):
    code, words, shift = shuffled_cyclic_code(rng)
    for symmetry in (True, False, [], [shift], np.array([shift, range(31)])):
        assert ps.spectrum(code, symmetry=symmetry, method=method).counts == weight_counts(words)
        assert ps.minimum_distance(code, symmetry=symmetry, method=method).d_min == 11
        assert ps.estimate(code, symmetry=symmetry).in_reach


@pytest.mark.parametrize("call", CALLS)
def test_a_wrong_permutation_is_refused_with_a_word(call, rng):
    code, words, shift = shuffled_cyclic_code(rng)
    swap = [1, 0, *range(2, 31)]
    with pytest.raises(ValueError, match="permutation 1 of symmetry does not keep") as error:
        call(code, symmetry=[shift, swap])
    assert tuple(error.value.word) in words
    assert tuple(error.value.word[swap]) not in words


def test_two_segments_are_verified_as_one_code():
    swap = [*range(544, 1088), *range(544)]
    assert ps.minimum_distance(
        code := ps.nr_code(362, 1088, "uci"), symmetry=[swap]
    ) == ps.minimum_distance(code, symmetry=False)
    with pytest.raises(ValueError, match="does not keep the code"):
        ps.minimum_distance(ps.nr_code(361, 1088, "uci"), symmetry=[swap])


@pytest.mark.parametrize(
    ("symmetry", "error", "said"),
    [
        *(
            (each, TypeError, "True, False or a list of permutations")
            for each in (None, 1, "no", [1, 0, 2, 3])
        ),
        ([[0, 1, 2]], ValueError, "permutation 0 of symmetry has 3 entries for 4 sent bits"),
        ([[0, 1, 2, 2]], ValueError, "has index 2 more than once"),
        ([[1, 2, 3, 4]], ValueError, "indices count from 0"),
        ([{0, 1, 2, 3}], TypeError, "its order matters"),
    ],
)
def test_bad_arguments(symmetry, error, said):
    with pytest.raises(error, match=said):
        ps.spectrum(ps.Code(4, [3]), symmetry=symmetry)


@pytest.mark.usefixtures("no_race")
def test_a_count_without_symmetry_goes_on_from_no_other(ctrl_c_after, timing, tmp_path):
    path, pins = tmp_path / "run", []
    ctrl_c_after(0)
    with pytest.raises(KeyboardInterrupt):
        ps.spectrum(BCH, 16, symmetry=False, method="tree", checkpoint=path)
    begun = path.read_bytes()
    timing(before_slice=lambda step: pins.append(step.states[0].job))
    plain = ps.spectrum(BCH, 16, symmetry=False, checkpoint=path)
    assert pins[-1].statistics().get("pins", 0) == 0
    assert ps.spectrum(BCH, 16, checkpoint=path) == plain
    assert saved_run(path)["symmetry"] is False  # that call had nothing left to do
    path.write_bytes(begun)
    assert ps.spectrum(BCH, 16, checkpoint=path) == plain
    with pytest.raises(ps.CheckpointError, match=r"may have used symmetry.* symmetry=False"):
        ps.spectrum(BCH, 16, symmetry=False, checkpoint=path)
