"""Whatever takes an Eb/N0 to build or to rank codes takes an Es/N0 instead."""

import csv
import json
import math
from functools import partial

import pytest
from commands import json_of, refusal, run

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

CODE = ps.polar_code(24, 6, crc="0b111")
SIZE = "--length 24 --dimension 6"
RATE_DB = 10 * math.log10(6 / 24)  # the CRC and the mother length have no part in it
CONSTRUCT = partial(ps.polar_code, 24, 6, construction="ga")
DESIGN = partial(ps.design, 24, 6, list_size=2, tries=2, keep=1, time_limit=None)
SWAPS = [partial(search, CODE, tries=8) for search in (ps.search_pattern, ps.search_info_set)]
SEARCHES = [
    *(partial(search, CODE, 2) for search in (ps.search_conv, ps.search_crc)),
    partial(ps.search_sums, CODE, tries=2),
    *SWAPS,
]
RANKINGS = [*((call, "") for call in (DESIGN, *SEARCHES)), *((call, "sc_") for call in SWAPS)]


@pytest.mark.parametrize("construction", ["ga", "bhattacharyya"])
def test_a_construction_takes_it(construction):
    build = partial(ps.polar_code, 400, 100, construction=construction)
    code = build(design_esn0_db=-3)
    assert code == build(design_ebn0_db=-3 - RATE_DB) != build(design_ebn0_db=-3)
    assert repr(code).endswith("design_esn0_db=-3.0)")
    with pytest.raises(ValueError, match="design_esn0_db=1 has no effect on construction '5g'"):
        ps.polar_code(8, 4, design_esn0_db=1)


@pytest.mark.parametrize(("call", "prefix"), RANKINGS)
def test_a_ranking_is_that_of_the_same_ebn0(call, prefix):
    ebn0, esn0 = f"{prefix}ebn0_db", f"{prefix}esn0_db"
    ranking = call(**{esn0: -5})
    assert (getattr(ranking, ebn0), getattr(ranking, esn0)) == (pytest.approx(-5 - RATE_DB), -5)
    assert repr(ranking) == repr(call(**{ebn0: -5 - RATE_DB}))
    assert ("(-5.00 dB Es/N0)" if prefix else "at 1.0206 dB Eb/N0 (-5 dB Es/N0)") in repr(ranking)


@pytest.mark.parametrize(("call", "prefix"), [*RANKINGS, (CONSTRUCT, "design_")])
def test_a_refusal_names_the_keyword_that_was_given(call, prefix):
    ebn0, esn0 = f"{prefix}ebn0_db", f"{prefix}esn0_db"
    with pytest.raises(TypeError, match=f"give {ebn0}= or {esn0}=, not both"):
        call(**{ebn0: 1, esn0: 1})
    for value in (math.nan, 299, -1e3, [1, 2]):
        with pytest.raises((TypeError, ValueError), match=f"^{esn0} must be"):
            call(**{esn0: value})


def test_it_is_one_aim_of_a_design():
    with pytest.raises(ValueError, match=r"esn0_db=0 and target_fer=0\.1 both set the aim"):
        DESIGN(esn0_db=0, target_fer=0.1)


def test_a_ranking_saves_it(tmp_path):
    assert ps.search_conv(CODE, 1).esn0_db is None
    ps.save(SWAPS[0](esn0_db=-4, sc_esn0_db=-2), path := tmp_path / "ranking.json")
    saved, loaded = json.loads(path.read_text()), ps.load(path)
    assert (saved["esn0_db"], saved["sc_esn0_db"], saved["version"]) == (-4, -2, 1)
    assert (loaded.esn0_db, loaded.sc_esn0_db) == (-4, -2)


def test_the_commands_take_it():
    found = json_of(f"search pattern {SIZE} --tries 4 --esn0-db -4 --sc-esn0-db -2")
    assert (found["esn0_db"], found["sc_esn0_db"]) == (-4, -2)
    table = run(f"design {SIZE} --tries 2 --esn0-db -5 --format csv").stdout.splitlines()
    assert {row["esn0_db"] for row in csv.DictReader(table)} == {"-5"}
    line = "code --length 400 --dimension 100 --construction ga --design-esn0-db -3"
    expected = ps.polar_code(400, 100, construction="ga", design_esn0_db=-3)
    assert run(line).stdout == ps.format_code(expected, "json")
    assert "--design-ebn0-db or --design-esn0-db, not both" in refusal(f"{line} --design-ebn0-db 1")
