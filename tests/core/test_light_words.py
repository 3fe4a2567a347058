"""The random search for light words, through the binding."""

import numpy as np
import pytest

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of


def form_of(code):
    return structure_of(code).form


@pytest.mark.parametrize("seed", range(4))
def test_it_meets_the_distance_that_a_count_proves(seed):
    code = ps.Code.from_generator(np.random.default_rng(seed).integers(0, 2, (30 + 15 * seed, 100)))
    search = _core.LightWords(form_of(code), seed=seed)
    assert search.reach == 0
    search.search(10_000_000)
    assert search.weight == ps.minimum_distance(code, threads=1).d_min
    assert int.from_bytes(search.word, "little").bit_count() == search.weight
    assert search.reach >= search.weight


def test_symmetries_lead_to_the_designed_distance_of_a_long_bch_code():
    form = form_of(ps.bch_code(512, 112))
    plain = _core.LightWords(form)
    helped = _core.LightWords(form, symmetries=_core.Symmetries(form, list(range(512))))
    for search in (plain, helped):
        search.search(150_000_000)
    assert (plain.weight, helped.weight) == (128, 120)
    assert plain.reach < 60


def test_nothing_is_outside_the_whole_code():
    form = form_of(ps.bch_code(32, 16))
    search = _core.LightWords(form, form)
    search.search(2**62)
    assert (search.weight, search.word) == (None, b"")


def test_what_belongs_to_another_code_is_refused():
    form, other = form_of(ps.bch_code(128, 64)), form_of(ps.bch_code(16, 7))
    with pytest.raises(ValueError, match="subcode"):
        _core.LightWords(form, other)
    search = _core.LightWords(form, symmetries=_core.Symmetries(other, list(range(16))))
    with pytest.raises(ValueError, match="another code"):
        search.search(100_000_000)
