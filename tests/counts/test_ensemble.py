import itertools
from collections import Counter
from fractions import Fraction

import pytest
from reference import after_pattern, polar_transform, quiet_code, random_code_arguments, span

import polarspectrum as ps

WORD_OF = {u: tuple(polar_transform(u)) for u in itertools.product((0, 1), repeat=8)}


def exhausted_mean(info_set, pattern, zeros=()):
    """Over every upper-triangular T at N = 8, with the bits `zeros` of u held at zero.

    Rows of T outside `info_set` meet only zeros of v, so they need not vary.
    """
    rows = [[u for u in WORD_OF if 1 in u and u.index(1) == i] for i in info_set]
    rows = [[u for u in options if not any(u[i] for i in zeros)] for options in rows]
    totals, codes = Counter(), 0
    for chosen in itertools.product(*rows):
        words = span([WORD_OF[u] for u in chosen], 8)
        totals.update(map(sum, after_pattern(words, 8, pattern)))
        codes += 1
    return {weight: Fraction(total, codes) for weight, total in totals.items()}


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_every_pretransform_of_every_small_information_set(dimension):
    for info_set in itertools.combinations(range(dimension // 3, 8), dimension):
        if sum(7 - i for i in info_set) <= 11:
            assert ps.ensemble_spectrum(ps.Code(8, info_set)) == exhausted_mean(info_set, {})


@pytest.mark.parametrize(
    ("info_set", "pattern", "zeros"),
    [
        ([3, 5, 6, 7], {}, []),
        ([2, 3, 5, 6, 7], {}, []),
        ([2, 3, 5, 7], {"punctured": [0, 4]}, []),
        ([3, 4, 6], {"punctured": [1, 6, 7]}, []),
        ([1, 2, 4, 5], {"shortened": [3, 7]}, [3, 7]),
        ([1, 3, 5], {"punctured": [2], "shortened": [6, 7], "repeated": [0, 0, 5]}, [6, 7]),
    ],
)
def test_every_pretransform_under_a_pattern(info_set, pattern, zeros):
    code = quiet_code({"mother_length": 8, "info_set": info_set, **pattern})
    assert code.dimension == len(info_set)
    assert ps.ensemble_spectrum(code) == exhausted_mean(info_set, pattern, zeros)


def test_shortening_that_zeros_in_u_do_not_give():
    code = ps.polar_code(6, 3, shorten=[1, 4])
    pattern = {"shortened": [1, 4]}
    allowed = [u for u, x in WORD_OF.items() if 1 in u and not x[1] and not x[4]]
    choices = list(
        itertools.product(*([u for u in allowed if u.index(1) == i] for i in code.info_set))
    )
    totals = Counter()
    for chosen in choices:
        totals.update(map(sum, after_pattern(span([WORD_OF[u] for u in chosen], 8), 8, pattern)))
    assert ps.ensemble_spectrum(code) == {w: Fraction(n, len(choices)) for w, n in totals.items()}


def test_means_add_up_to_the_size_of_the_code_and_truncate(rng):
    for _ in range(200):
        code = quiet_code(random_code_arguments(rng, max_mother_length=64, max_dimension=40))
        means = ps.ensemble_spectrum(code)
        assert sum(means.values()) == 2**code.dimension
        assert list(means) == sorted(means)
        w_end = rng.randint(0, code.length)
        assert ps.ensemble_spectrum(code, w_end) == {w: n for w, n in means.items() if w <= w_end}


def test_the_code_s_own_convolution_plays_no_part():
    plain, pac = (ps.polar_code(128, 64, construction="rm", conv=g) for g in (None, "1011011"))
    assert ps.ensemble_spectrum(plain, 20) == ps.ensemble_spectrum(pac, 20)


def test_bad_arguments():
    with pytest.raises(TypeError, match="code must be"):
        ps.ensemble_spectrum([3, 5, 6, 7])
    with pytest.raises(ValueError, match="w_end must be at least 0"):
        ps.ensemble_spectrum(ps.Code(8, [7]), -1)
