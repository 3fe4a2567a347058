"""A search that starts from a systematic code judges and returns systematic codes."""

from functools import partial

import pytest
from reference import span, weight_counts

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

AIDED = partial(ps.polar_code, 28, 9, crc="0b1011", shorten="last")
CODE = AIDED(systematic=True)
SEARCHES = [
    partial(ps.search_conv, CODE, 3),
    partial(ps.search_crc, CODE),
    partial(ps.search_crc, CODE, 5),
    partial(ps.search_pattern, CODE, tries=40),
    partial(ps.search_info_set, CODE, tries=40),
    partial(ps.search_sums, ps.polar_code(28, 9, systematic=True), tries=8),
]


@pytest.mark.parametrize("decoder", [{}, {"list_size": 2, "ebn0_db": 1}], ids=["spectrum", "list"])
@pytest.mark.parametrize("search", SEARCHES)
def test_the_candidates_are_systematic_and_have_their_own_counts(search, decoder, tmp_path):
    ps.save(search(keep=3, **decoder), tmp_path / "ranking.json")
    for each in ps.load(tmp_path / "ranking.json"):
        assert each.code.systematic
        words = span(each.code.generator_matrix(), each.code.length)
        assert each.spectrum.counts == weight_counts(words, each.spectrum.w_end)


def test_a_checkpoint_keeps_it(tmp_path):
    search = partial(ps.search_info_set, tries=20, checkpoint=tmp_path / "run")
    first, again = search(CODE), search(CODE)
    assert [*map(repr, first)] == [*map(repr, again)]
    assert all(each.code.systematic for each in again)
    with pytest.raises(ps.CheckpointError, match="another code"):
        search(AIDED())


def test_sums_cannot_replace_its_crc():
    with pytest.raises(ValueError, match="would replace the CRC"):
        ps.search_sums(CODE)
