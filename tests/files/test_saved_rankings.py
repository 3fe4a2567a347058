"""A ranking saves and loads whole."""

import copy
import json
import math
from dataclasses import replace
from functools import cache

import pytest
from reference import SAVED

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

PAC = ps.polar_code(24, 10, conv="1011")
QUICK = {"keep": 2, "tries": 3, "threads": 1}
DECODER = {"list_size": 2, "ebn0_db": 0}
SEARCHES = {
    "design": lambda: ps.design(32, 12, **DECODER, **QUICK, time_limit=None),
    "bound": lambda: ps.search_conv(PAC, 4, ebn0_db=3, **QUICK),
    "sc_limit": lambda: ps.search_pattern(PAC, **QUICK),
    "distributed_crc": lambda: ps.search_info_set(ps.nr_code(8, 48, "dci"), **QUICK),
    "matrix": lambda: ps.search_info_set(ps.Code.from_generator(PAC.generator_matrix()), **QUICK),
    "crc_given_up": lambda: ps.search_sums(ps.polar_code(32, 12, crc="CRC6"), **DECODER, **QUICK),
}
ATTRIBUTES = [
    *("original", "tried", "cut_by_time_limit", "interrupted", "stopped_early", "caveats"),
    *("ebn0_db", "sc_ebn0_db", "list_size", "nr"),
]


@cache
def found(name):
    return SEARCHES[name]()


def check_whole(ranking, path):
    ps.save(ranking, path)
    text, loaded = path.read_text(), ps.load(path)
    assert (type(loaded), loaded, repr(loaded)) == (ps.Ranking, ranking, repr(ranking))
    for name in ATTRIBUTES:
        assert getattr(loaded, name) == getattr(ranking, name), name
    ps.save(loaded, path)
    assert path.read_text() == text


@pytest.mark.parametrize("name", SEARCHES)
def test_every_kind_of_ranking_comes_back(name, tmp_path):
    check_whole(found(name), tmp_path / "ranking.json")


@pytest.mark.parametrize(
    ("is_late", "ending", "caveat"),
    [
        (False, {}, None),
        (True, {}, "time_limit"),
        (True, {"is_open_ended": True}, None),
        (True, {"is_open_ended": True, "is_unsearched": True}, "too_little_time"),
        (False, {"interrupted": True}, "interrupted"),
    ],
)
def test_how_a_search_ended_is_kept(is_late, ending, caveat, tmp_path):
    search = found("bound")
    ranking = ps.Ranking(search, search.original, 3, is_late, 3.0, None, **ending)
    assert (ranking.stopped_early, [*ranking.caveats, None][0]) == (caveat is not None, caveat)
    check_whole(ranking, tmp_path / "ranking.json")


def test_bounds_at_the_ends_of_the_floats(tmp_path):
    ranking = copy.copy(found("bound"))
    ranking[:] = [replace(ranking[0], bound=bound) for bound in (0.0, math.inf)]
    check_whole(ranking, tmp_path / "ranking.json")
    ranking.clear()
    with pytest.raises(ValueError, match="the ranking is empty"):
        ps.save(ranking, tmp_path / "ranking.json")


def test_what_the_second_release_printed_loads():
    design, conv = (ps.load(SAVED / f"0.2.0/rankings/{name}.json") for name in ("design", "conv"))
    assert design[0].spectrum == ps.spectrum(design[0].code, design[0].spectrum.w_end)
    assert (design.list_size, design.nr.code) == (2, ps.nr_code(12, 32, "uci"))
    assert (conv[0].code.conv, conv.original.code) == ((1, 1, 0, 0, 1), ps.polar_code(32, 12))
    assert "ranked by the union bound at 3 dB" in repr(conv)
    assert not conv.stopped_early


@pytest.fixture
def document(tmp_path):
    ps.save(found("design"), tmp_path / "ranking.json")
    return json.loads((tmp_path / "ranking.json").read_text())


def changed(document, place, value, path):
    inner = document = copy.deepcopy(document)
    for key in place[:-1]:
        inner = inner[key]
    inner[place[-1]] = value
    path.write_text(json.dumps(document))
    return ps.load(path)


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        (["version"], 2, "version 2 of its format, .* upgrade"),
        (["candidates"], [], "it has no candidates"),
        (["candidates", 1], 3, "candidate 2: it is not an object"),
        (["tried"], -1, "tried must be at least 0"),
        (["ebn0_db"], None, "ebn0_db must be a number"),
        (["list_size"], 4, "candidate 1: its error rates are of another code, list size"),
        (["nr", "spectrum", "counts"], {"0": "2"}, "'nr': its counts cannot be those"),
        (["nr", "spectrum", "format"], "polarspectrum-search", "'nr': its 'spectrum' is not in"),
        (["nr", "spectrum", "code"], None, "'nr': its spectrum is of no code"),
    ],
)
def test_a_damaged_ranking_is_refused(document, place, value, words, tmp_path):
    with pytest.raises(ValueError, match=f"bad.json: .*{words}"):
        changed(document, place, value, tmp_path / "bad.json")


@pytest.mark.filterwarnings("ignore")
def test_whatever_loads_can_be_shown(document, tmp_path):
    other = json.loads(ps.format_spectrum(ps.spectrum(ps.Code(8, [7])), "json"))
    places = [[key] for key in document] + [["nr", key] for key in document["nr"]]
    shown = 0
    for place in places:
        for value in (None, True, -1, 0, 1e300, 10**400, "x", [], [1], {}, other, document["nr"]):
            try:
                ranking = changed(document, place, value, tmp_path / "odd.json")
            except ValueError as error:
                said = str(error)
            else:
                said, shown = repr(ranking), shown + 1
            assert "odd.json: " in said or "tried, ranked" in said
    assert shown
