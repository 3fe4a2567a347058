"""Searches keep a CRC, and a ranking says where its rows differ in error detection."""

import pickle
from functools import partial

import numpy as np
import pytest
from reference import quiet_code, random_code_arguments

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

DCI = ps.nr_code(40, 108, "dci")
STARTS = [
    DCI,
    ps.nr_code(5, 60, "dci"),  # which is padded
    ps.nr_code(14, 54, "uci"),  # which has parity-check bits
    # Shortening costs this one a data bit.
    quiet_code({"mother_length": 32, "info_set": range(14, 32), "crc": 0x61, "shortened": [15]}),
]
KEEPERS = [ps.search_info_set, ps.search_pattern, partial(ps.search_conv, degree=3)]


def accepted_noise(code, frames=1000):
    noise = np.random.default_rng(1).normal(size=(frames, code.length))
    return ps.decode(code, noise, list_size=4, validity=True)[1].mean()


@pytest.mark.filterwarnings(
    "ignore::polarspectrum.DimensionWarning"
)  # on loading a start that wins
@pytest.mark.parametrize("decoder", [{}, {"list_size": 4, "ebn0_db": 3}], ids=["spectrum", "list"])
@pytest.mark.parametrize("search", KEEPERS, ids=["info_set", "pattern", "conv"])
@pytest.mark.parametrize("start", STARTS, ids=str)
def test_a_search_keeps_the_crc_as_a_crc(start, search, decoder, tmp_path):
    ranking = search(start, tries=4, keep=2, w_end=0, **decoder)
    for each in ranking:
        ps.save(each.code, tmp_path / "code.json")
        copies = [ps.load(tmp_path / "code.json"), pickle.loads(pickle.dumps(each.code))]
        for code in (each.code, *copies):
            assert (code.length, code.dimension) == (start.length, start.dimension)
            assert (code.crc, code.crc_interleaver) == (start.crc, start.crc_interleaver)
        # Each of the four paths passes by chance, with the probability 2^-degree.
        assert accepted_noise(copies[0]) <= 1.5 * 4 / 2 ** (start.crc.bit_length() - 1)


def test_every_random_code_keeps_its_crc_and_never_loses(rng):
    searched = 0
    while searched < 40:
        code = quiet_code(random_code_arguments(rng))
        if not code.crc or not 0 < code.dimension < code.length - code.crc.bit_length():
            continue
        try:
            ranking = ps.search_info_set(code, tries=3, keep=2, w_end=0)
        except ValueError as error:
            assert "usable" in str(error)  # noqa: PT017 (few patterns leave so little room)
            continue
        searched += 1
        assert {(each.code.crc, each.code.dimension) for each in ranking} == {
            (code.crc, code.dimension)
        }
        assert ranking[0].spectrum.d_min >= ranking.original.spectrum.d_min


@pytest.mark.parametrize("start", STARTS[:3], ids=str)
def test_the_first_try_is_the_start_itself(start):
    [only] = ranking = ps.search_info_set(start, tries=1)
    assert only.spectrum.counts == ranking.original.spectrum.counts
    assert repr(ranking).endswith("none")


@pytest.mark.parametrize(("degree", "is_distributed"), [(None, True), (8, False)])
def test_a_downlink_crc_can_be_searched(degree, is_distributed):
    [best] = ps.search_crc(DCI, degree, tries=2, keep=1, w_end=0)
    assert (best.code.dimension, best.code.crc.bit_length() - 1) == (40, degree or 24)
    assert (best.code.crc_interleaver == DCI.crc_interleaver) == is_distributed


@pytest.mark.parametrize("decoder", [{}, {"list_size": 4, "ebn0_db": 3}], ids=["spectrum", "list"])
def test_sums_say_that_they_give_up_the_crc(decoder):
    ranking = ps.search_sums(ps.polar_code(32, 12, crc="CRC6"), tries=4, keep=3, **decoder)
    assert ranking[-1].code.crc is None
    assert {"crc_given_up", "detection"} <= ranking.caveats.keys()
    assert "such codes detect no errors" in repr(ranking)
    assert "no CRC" in repr(ranking)
    assert not ps.search_sums(ps.polar_code(32, 12), tries=4).caveats


def test_a_table_says_which_rows_differ_in_detection():
    code = ps.polar_code(32, 12, crc="CRC6")
    assert not ps.search_crc(code).caveats
    [text] = ps.search_crc(code, 4).caveats.values()
    assert text.endswith("differ in error detection (CRC bits: 6 in start; 4 in 1 to 8)")
    designed = ps.design(40, 20, ebn0_db=1, tries=6, keep=2, time_limit=None)
    assert designed.caveats["detection"].endswith("(CRC bits: none in 1, 2; 11 in 5G)")


def test_a_crc_bit_that_shortening_fixes_detects_nothing():
    code = ps.Code(32, range(14, 32), crc=0x61, shortened=[31])
    assert accepted_noise(code) > 1.5 * 4 / 2**6
    assert "CRC bits: 5 in start" in ps.search_pattern(code, tries=30).caveats["detection"]


@pytest.mark.parametrize(
    ("start", "channel"),
    [
        (DCI, "dci"),
        (ps.nr_code(32, 864, "bch"), "bch"),
        (ps.nr_code(14, 54, "uci"), "uci"),
        (ps.polar_code(108, 40, crc="CRC24C"), "dci"),
        (ps.polar_code(108, 40, crc="CRC11"), "uci"),
    ],
    ids=str,
)
def test_the_standards_row_is_of_the_starts_channel(start, channel):
    ranking = ps.search_info_set(start, list_size=2, ebn0_db=1, tries=1, w_end=0)
    assert repr(ranking.nr.code) == repr(ps.nr_code(start.dimension, start.length, channel))
    assert f"NR {channel.upper()}, CRC" in repr(ranking).splitlines()[-2]
    assert "detection" not in ranking.caveats
    assert list(ranking) == [ranking.original]  # once, though its twin is sent in another order
