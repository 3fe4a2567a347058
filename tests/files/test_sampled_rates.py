"""Error rates with sampled points, in files, pickles and tables."""

import copy
import csv
import json
import pickle

import pytest
from simulated import NO_ESTIMATE, SKEWED, TRUSTED, rates_of, sampled_rates_of

import polarspectrum as ps


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rates.json"


def document_of(rates):
    return json.loads(ps.format_error_rates(rates, "json"))


@pytest.mark.parametrize(
    "rates",
    [
        sampled_rates_of(),
        sampled_rates_of(ebn0_db=[10] * 5),
        sampled_rates_of(sampled=None),
    ],
    ids=["every kind", "one level", "all counted"],
)
def test_files_and_pickles_keep_every_figure(path, rates):
    ps.save(rates, path)
    assert json.loads(path.read_text())["version"] == 4
    for each in (ps.load(path), copy.deepcopy(rates), pickle.loads(pickle.dumps(rates, 0))):
        assert (each, hash(each), repr(each)) == (rates, hash(rates), repr(rates))
    assert b"Distrust" not in pickle.dumps(rates)


def test_json_has_lists_for_other_programs():
    document = document_of(sampled_rates_of())
    assert document["fer"] == [0.1, 2e-9, 3e-14, None, 2e-9]
    assert document["is_trusted"] == [True, True, False, False, True]
    assert [each["distrust"] for each in document["sampled"]] == [None, "skewed", "few_runs", None]
    assert "sampled" not in document_of(rates_of())


def test_one_point_may_be_plain_values_as_matlab_writes_it(path):
    document = document_of(sampled_rates_of())
    document = {k: v[1] if type(v) is list else v for k, v in document.items()} | {
        "sampled": document["sampled"][0],
        "fer": 2.00000000000001e-9,
    }
    path.write_text(json.dumps(document))
    assert ps.load(path).fer.tolist() == [2e-9]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d["sampled"].pop(), "has 3 points, but 'is_sampled' marks 4"),
        (lambda d: d["sampled"].reverse(), "a point at 13 dB, where 'ebn0_db' has 12"),
        (lambda d: d.pop("sampled"), "it has no 'sampled'"),
        (lambda d: [d.pop("sampled"), d.pop("requested_precision")], "it has no 'sampled'"),
        (lambda d: d.pop("requested_precision"), "it has no 'requested_precision'"),
        (lambda d: d.update(sampled=[1, 2, 3, 4]), "cannot hold 1"),
        (lambda d: d.update(is_sampled=[0, 1, 1, 1, 1]), "needs true or false"),
        (lambda d: d["sampled"][0].pop("runs"), "it has no 'runs'"),
        (lambda d: d["sampled"][0].update(runs=0), "cannot come from 0 runs"),
        (lambda d: d["sampled"][0].update(fer=2e-8), "contradict each other"),
        (lambda d: d["sampled"][0].update(fer=None), "contradict each other"),
        (lambda d: d["sampled"][0].update(fer=2.1e-9), "its fer at 10 dB is 2e-09, but"),
        (lambda d: d["sampled"][1].update(distrust=None), "its is_trusted at 12 dB is False"),
        (lambda d: d["sampled"][2].update(distrust=None), "distrust gives no reason"),
        (lambda d: d["fer"].pop(), "fer has 4 entries"),
        (lambda d: d.update(frames=[1000] * 5), "is sampled, but has counted frames too"),
    ],
)
def test_a_damaged_file_is_refused(path, damage, message):
    damage(document := document_of(sampled_rates_of()))
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match=f"rates.json: .*{message}"):
        ps.load(path)


def test_the_table_tells_estimates_from_counts():
    lines = repr(sampled_rates_of()).splitlines()
    assert lines[2] == "sampled points are estimates, from 40 runs of 9000 frames in all"
    assert lines[3].endswith("unfinished at 13 dB")
    assert lines[4].startswith("not trusted at 12 dB: a few runs carry the estimate")
    heads, *rows = (line.split() for line in lines[-6:])
    columns = dict(zip(heads, zip(*rows, strict=True), strict=True))
    assert columns["method"] == ("counted", *["sampled"] * 4)
    assert columns["frames"] == ("1000", "-", "-", "-", "-")
    assert columns["fer"] == ("1.00e-01", "2.00e-09", "3.00e-14", "?", "2.00e-09")
    assert columns["list_fer"][:2] == ("2.00e-02", "5.00e-10")


def test_csv_has_the_sample_size():
    rows = list(csv.DictReader(ps.format_error_rates(sampled_rates_of(), "csv").splitlines()))
    heads = "fer", "is_sampled", "is_trusted", "runs", "sampled_frames"
    assert [[row[head] for head in heads] for row in rows[:4]] == [
        ["0.1", "0", "1", "0", "0"],
        ["2e-09", "1", "1", "40", "9000"],
        ["3e-14", "1", "0", "40", "9000"],
        ["", "1", "0", "0", "0"],
    ]


@pytest.mark.parametrize("format", ["table", "csv", "latex"])
def test_results_with_and_without_a_precision_share_a_table(format):
    text = ps.format_error_rates([rates_of(), sampled_rates_of()], format, labels=["a", "b"])
    shown = [line for line in text.splitlines() if not line.startswith("%")]
    assert "b: not trusted at 12 dB" in "".join(shown)
    assert "a: not trusted" not in text
    if format == "csv":
        assert [row["is_sampled"] for row in csv.DictReader(shown)] == list("000001111")
    else:
        assert "b: sampled points are estimates, from 40 runs" in "".join(shown)
        assert sum(" counted " in line for line in shown) == 5


def test_each_result_of_a_list_has_its_own_version():
    assert [each["version"] for each in document_of([rates_of(), sampled_rates_of()])] == [1, 4]


def test_sampled_points_need_a_precision_and_a_place():
    with pytest.raises(ValueError, match="no requested_precision"):
        sampled_rates_of(requested_precision=None)
    with pytest.raises(ValueError, match="sampled has 4 entries"):
        sampled_rates_of(sampled=[None, TRUSTED, SKEWED, NO_ESTIMATE])
