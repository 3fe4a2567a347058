import csv
import json

import pytest
from simulated import rates_of

import polarspectrum as ps


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rates.json"


@pytest.mark.parametrize(
    "code",
    [
        ps.polar_code(20, 8, crc="0b1011", conv="111"),
        ps.nr_code(20, 100, "uci"),
        ps.Code.from_generator([[1, 1, 0], [0, 1, 1]], positions=[3, 1, 2]),
    ],
    ids=str,
)
def test_a_simulation_loads_as_it_was_saved(path, code):
    rates = rates_of(code=code, seed=2**64 - 1, frames=[2**62 + 1] * 4, polarspectrum_version="9")
    ps.save(rates, path)
    assert ps.load(path) == rates
    assert ps.load(path).polarspectrum_version == "9"
    assert path.read_text() == ps.format_error_rates(rates, "json")
    assert json.loads(path.read_text())["version"] == 1


def test_json_has_the_rates_and_null_for_no_frames(path):
    path.write_text(ps.format_error_rates([rates_of()], "json", labels=["a"]))
    [document] = json.loads(path.read_text())
    assert document["label"] == "a"
    assert document["fer"] == [0.1, 0, 1.5e-4, None]
    assert document["fer_high"][1] == pytest.approx(3.68887e-6, rel=1e-5)
    assert document["is_finished"] == [True, True, False, False]
    assert ps.load(path) == rates_of()


def test_one_point_may_be_plain_numbers_as_matlab_writes_it(path):
    document = json.loads(ps.format_error_rates(rates_of(), "json"))
    path.write_text(json.dumps({k: v[0] if type(v) is list else v for k, v in document.items()}))
    assert ps.load(path).fer.tolist() == [0.1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 6}, "reads up to version 5: upgrade"),
        ({"frames": ...}, "it has no 'frames'"),
        ({"requested_errors": ...}, "it has no 'requested_errors'"),
        ({"code": None}, "its 'code' cannot be None"),
        ({"errors": "100"}, "its 'errors' cannot be '100'"),
        ({"errors": [100, None, 3, 0]}, "each of errors must be an integer"),
        ({"errors": [100, 0, 3]}, "errors has 3 entries"),
        ({"errors": [100, 0, 3, 1]}, "at 10 dB, errors = 1 is more than frames = 0"),
        ({"ebn0_db": [1, 2, 3, 1e9]}, "between -300 and 300"),
        ({"seed": None}, "seed must be an integer"),
        ({"dimension": 5}, "its dimension is 5"),
    ],
)
def test_a_damaged_file_is_refused(path, changes, message):
    document = json.loads(ps.format_error_rates(rates_of(), "json")) | changes
    path.write_text(json.dumps({name: each for name, each in document.items() if each is not ...}))
    with pytest.raises(ValueError, match=f"rates.json: .*{message}"):
        ps.load(path)


def test_csv_keeps_to_numbers():
    rows = list(csv.DictReader(ps.format_error_rates(rates_of(), "csv").splitlines()))
    assert [row["fer"] for row in rows] == ["0.1", "0.0", "0.00015", ""]
    assert [float(row["fer_high"]) for row in rows] == rates_of().fer_high.tolist()
    assert [row["is_finished"] for row in rows] == ["1", "1", "0", "0"]


def test_each_row_of_csv_ends_with_its_code_and_decoder():
    keys, other = ["code", "length", "dimension", "list_size"], ps.Code(16, [7, 13, 14, 15])
    alone = ps.format_error_rates(rates_of(), "csv").splitlines()
    heads = alone[0].split(",")
    assert heads[:11] == [
        *("ebn0_db", "frames", "errors", "fer", "fer_low", "fer_high", "ber"),
        *("undetected_errors", "ml_errors", "bit_errors", "is_finished"),
    ]
    assert heads[-7:] == ["note", *keys, "crc_paths", "false_alarm"]
    assert all(row.endswith(',"polar (8,4)",8,4,8,,1.0') for row in alone[1:])
    results = [rates_of(), rates_of(code=other, list_size=1)]
    both = csv.DictReader(ps.format_error_rates(results, "csv", labels=["=a", "b"]).splitlines())
    assert [[row[head] for head in ("label", *keys)] for row in both] == [
        *[["'=a", "polar (8,4)", "8", "4", "8"]] * 4,
        *[["b", str(other), "16", "4", "1"]] * 4,
    ]


def test_latex_shows_the_limit():
    assert r"9 & 1000000 & 0 & $< 3.7 \times 10^{-6}$" in ps.format_error_rates(rates_of(), "latex")


@pytest.mark.parametrize("format", ["table", "csv", "latex"])
def test_every_format_names_unfinished_points(format):
    assert "unfinished at 4.5, 10 dB" in ps.format_error_rates(rates_of(), format)
    finished = rates_of(requested_errors=0)
    assert "unfinished" not in ps.format_error_rates(finished, format)
    text = ps.format_error_rates([finished, rates_of()], format, labels=["a", "b"])
    assert "b: stopped" in text
    assert "a: stopped" not in text


def test_several_results_are_told_apart():
    lines = ps.format_error_rates([rates_of(), rates_of(list_size=1)]).splitlines()
    assert lines[1] == "polar (8,4), SC: min-sum SC, BPSK over AWGN, seed 7, 95% intervals"
    assert [line[:18] for line in lines[-5:-3]] == ["polar (8,4), L = 8", "polar (8,4), SC   "]


def test_bad_arguments():
    with pytest.raises(ValueError, match="format must be one of"):
        ps.format_error_rates(rates_of(), "xml")
    with pytest.raises(TypeError, match=r"what simulate\(\) returns, not Code"):
        ps.format_error_rates(rates_of().code)
    with pytest.raises(ValueError, match="results is empty"):
        ps.format_error_rates([])
