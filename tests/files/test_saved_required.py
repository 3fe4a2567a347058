import csv
import json

import pytest
from simulated import empty_needed_of, needed_of, rates_of, skewed_needed_of

import polarspectrum as ps

SWEEP = [
    make(code=ps.polar_code(16, k))
    for k, make in enumerate([needed_of, skewed_needed_of, *[empty_needed_of] * 3], 4)
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "snr.json"


@pytest.mark.parametrize(
    "saved",
    [*SWEEP[:3], SWEEP, SWEEP[:1], needed_of(code=ps.nr_code(20, 60, "dci"), seed=2**100)],
    ids=range(6),
)
def test_it_loads_as_it_was_saved(path, saved):
    ps.save(saved, path)
    assert ps.load(path) == saved
    assert path.read_text() == ps.format_error_rates(saved, "json")


def test_json_has_null_for_what_is_unknown(path):
    path.write_text(ps.format_error_rates(SWEEP, "json", labels=list("abcde")))
    first, skewed, empty, *_ = json.loads(path.read_text())
    assert (first["format"], first["version"]) == ("polarspectrum-required-snr", 1)
    assert (first["label"], first["is_estimate"], first["rcu_db"]) == ("a", True, SWEEP[0].rcu_db)
    assert (skewed["high_db"], skewed["distrust"], empty["ebn0_db"]) == (None, "skewed", None)
    assert ps.load(path) == SWEEP


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 3}, "reads up to version 2: upgrade"),
        ({"high_db": ...}, "it has no 'high_db'"),
        ({"high_db": None}, "distrust gives no reason"),
        ({"ebn0_db": 5}, "out of order"),
        ({"ebn0_db": 0.51}, "its esn0_db is .*, but its other members give"),
        ({"ebn0_db": "0,5"}, "ebn0_db must be a number"),
        ({"is_trusted": False}, "its is_trusted is False"),
        ({"frames": 1.5}, "frames must be an integer"),
        ({"dimension": 5}, "its dimension is 5"),
    ],
)
def test_a_damaged_file_is_refused(path, changes, message):
    whole = json.loads(ps.format_error_rates(needed_of(), "json"))
    damaged = {name: each for name, each in (whole | changes).items() if each is not ...}
    for content, place in ((damaged, ""), ([whole, damaged], "result 2: ")):
        path.write_text(json.dumps(content))
        with pytest.raises(ValueError, match=f"snr.json: {place}.*{message}"):
            ps.load(path)


def test_a_sweep_holds_nothing_else(path):
    with pytest.raises(TypeError, match="RequiredSnr or a list of those are saved, not list"):
        ps.save([needed_of(), rates_of()], path)
    with pytest.raises(TypeError, match="of one kind, not RequiredSnr and ErrorRates"):
        ps.format_error_rates([rates_of(), needed_of()])
    path.write_text(f"[3, {ps.format_error_rates(needed_of(), 'json')}]")
    with pytest.raises(ValueError, match="result 1: it is not in the format"):
        ps.load(path)


def test_each_row_of_csv_has_its_own_note():
    text = ps.format_error_rates(iter(SWEEP), "csv", labels=["=a", *"bcde"])
    first, skewed, empty, *_ = csv.DictReader(text.splitlines())
    assert list(first)[-7:-2] == ["note", "code", "length", "dimension", "list_size"]
    assert (first["label"], first["note"], first["runs"]) == ("'=a", "", "32")
    assert float(first["esn0_db"]) == SWEEP[0].esn0_db
    assert (skewed["high_db"], skewed["is_trusted"], skewed["is_finished"]) == ("", "0", "1")
    assert skewed["note"].startswith("not trusted: a few runs")
    assert (empty["ebn0_db"], empty["low_db"], empty["is_finished"]) == ("", "", "0")


@pytest.mark.parametrize("format", ["table", "latex"])
def test_caveats_name_their_rows(format):
    lines = ps.format_error_rates(SWEEP, format).splitlines()
    shown = "\n".join(line for line in lines if not line.startswith("%"))
    assert "estimates from rare-event sampling" in shown
    assert "(16,5): not trusted" in shown
    assert "(16,6) to (16,8): stopped by the time limit" in shown


def test_rows_show_what_tells_them_apart():
    def heads(*results):
        words = ps.format_error_rates(results).splitlines()[-3].split()
        return words[: words.index("target_fer")]

    assert heads(needed_of(), needed_of(target_fer=0.2)) == ["length", "dimension"]
    assert heads(needed_of(), needed_of(list_size=1, seed=1))[2:] == ["list_size", "seed"]
    assert heads(needed_of(), needed_of(code=ps.polar_code(8, 4, conv="111")))[0] == "label"
    assert "row 2: not trusted" in ps.format_error_rates([needed_of(), skewed_needed_of()])
    assert r"50\% \& more" in ps.format_error_rates(needed_of(), "latex", labels=["50% & more"])
