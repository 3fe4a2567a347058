import os
from pathlib import Path

import pytest
from commands import counts_of, json_of, refusal, run
from simulated import HAMMING, rates_of

import polarspectrum as ps

# Options that say how to run, and must demand no other.
HOW = "--threads 1 --no-progress --time-limit 1m --method sets --memory-limit 1G"


@pytest.fixture(autouse=True)
def files():
    ps.save(rates_of(), "rates.json")
    ps.save(ps.spectrum(HAMMING, 4), "light.json")
    ps.save(ps.Code(8, [7]), "other.json")


def picture(arguments):
    assert run(f"plot {arguments} -o out.svg").stderr == "Saved out.svg.\n"
    return Path("out.svg").read_text("utf-8")


def test_a_saved_simulation_serves_as_its_code():
    assert counts_of(json_of("spectrum --code rates.json")) == {0: 1, 4: 14}
    assert counts_of(json_of("compare rates.json")[0]) == {0: 1, 4: 14}
    assert json_of("bound rates.json")["bound"] == json_of("bound light.json")["bound"]
    assert "number of codewords" in picture("--code rates.json")


def test_the_tangential_sphere_bound():
    line = "bound --code light.json --ebn0-db 0,3 --kind tangential-sphere"
    document = json_of(line)
    expected = ps.tangential_sphere_bound(ps.load("light.json"), [0, 3])
    assert document["bound"] == pytest.approx(expected)
    assert (document["kind"], document["is_estimate"]) == ("tangential-sphere", True)
    assert "tangential sphere bound\na truncated sum is an estimate" in run(line).stdout
    assert "estimate" not in run(f"{line} --complete").stdout
    assert "kind" not in json_of("bound light.json")


def test_the_normal_approximation():
    first, second = json_of("bound rates.json other.json --kind normal --ebn0-db 1,2")
    assert first["bound"] == ps.normal_approximation(8, 4, [1, 2]).tolist()
    assert (second["label"], second["dimension"]) == ("other", 1)
    assert "is not a bound" in run("bound other.json --kind normal --format csv").stdout
    assert "counts nothing" in refusal("bound other.json --kind normal --w-end 4")


def test_simulations_are_drawn_as_error_rates():
    whole = picture(f"rates.json --label mine {HOW}")
    for text in ("mine (unfinished)", "ML lower", "tangential sphere bound", "RCU bound for"):
        assert text in whole
    assert "estimate (w ≤ 4)" in picture("light.json rates.json --label mine")
    assert "estimate (w ≤ 6)" in picture("rates.json light.json --w-end 6")
    bare = picture(f"rates.json --without bound --without ml --with normal {HOW}")
    assert ("tangential" in bare, "ML lower" in bare, "normal" in bare) == (False, False, True)


def test_how_to_run_means_nothing_where_nothing_is_counted():
    line = "bound other.json --kind normal"
    assert run(f"{line} {HOW}").stdout == run(line).stdout


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("plot rates.json --threads 0", "--threads must be at least 1"),
        ("plot rates.json --time-limit 0", "--time-limit must be positive"),
    ],
)
def test_the_brief_count_for_a_picture_is_given_the_threads_and_the_time(line, words):
    assert words in refusal(f"{line} -o out.svg")


@pytest.mark.linux
@pytest.mark.parametrize("saved", ["rates.json", "light.json"])
def test_a_file_name_in_latin_1_is_a_label(saved):
    name = os.fsdecode("caf\xe9.json".encode("latin-1"))
    Path(saved).rename(name)
    assert "caf\xe9" in picture(name)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rates.json other.json", "other is neither a simulation nor the spectrum"),
        ("rates.json --ebn0-db 1:3", "--ebn0-db does not go with simulations"),
        ("rates.json --without bound --complete", "--without bound counts nothing"),
        ("light.json --without ml", "--without needs a saved simulation"),
        ("rates.json --esn0-db 1:3", "--esn0-db does not go with simulations"),
        ("rates.json --with ml --without ml", "--with ml goes against --without ml"),
        ("rates.json --target-fer 2", "--target-fer must be below 1"),
        ("light.json --snr esn0", "--snr needs a saved simulation"),
        ("light.json --with ml --ebn0-db 1", "--with ml needs a saved simulation"),
        ("light.json --with rcu", "--with rcu needs --ebn0-db"),
        ("light.json --ebn0-db 1 --esn0-db 1", "--esn0-db does not go with --ebn0-db"),
        ("rates.json --label a --label b", "2 of --label for 1"),
    ],
)
def test_what_does_not_fit_the_picture_is_refused(arguments, message):
    assert message in refusal(f"plot {arguments} -o out.png")
    assert not Path("out.png").exists()


@pytest.mark.parametrize(
    ("kind", "call"), [("rcu", ps.rcu_bound), ("meta-converse", ps.meta_converse)]
)
def test_the_bounds_on_the_best_code(kind, call):
    document = json_of(f"bound light.json --kind {kind} --ebn0-db 1,2")
    assert document["bound"] == call(8, 4, [1, 2]).tolist()
    assert (document["kind"], document["is_estimate"]) == (kind, kind == "rcu")
    assert "code of this size does" in run(f"bound light.json --kind {kind}").stdout


def test_bounds_take_and_show_es_n0():
    first, second = json_of("bound light.json other.json --esn0-db -1,0")
    assert first["esn0_db"] == second["esn0_db"] == [-1, 0]
    assert second["ebn0_db"] == pytest.approx([8.03, 9.03], abs=0.01)
    assert first["bound"] == pytest.approx(ps.union_bound(ps.load("light.json"), esn0_db=[-1, 0]))
    assert "ebn0_db" not in run("bound light.json other.json --esn0-db 0").stdout
    assert run("bound light.json --ebn0-db 3").stdout.endswith("  -0.01\n")
    assert run("bound light.json --esn0-db 0 --format csv").stdout.endswith(",8,4,3.01\n")
    assert "--ebn0-db or --esn0-db, not both" in refusal("bound light.json --ebn0-db 1 --esn0-db 1")


def test_every_picture_takes_a_users_points():
    Path("theirs.csv").write_text("weight,count,esn0_db,fer\n4,14,0,0.1\n8,1,2,0.01\n", "utf-8")
    rates = picture("rates.json --points theirs.csv --snr esn0 --target-fer 0.02")
    assert all(text in rates for text in ("theirs", "E_s", " at 2e-2"))
    bounds = picture("light.json --esn0-db 0:3 --with rcu --points theirs.csv")
    assert all(text in bounds for text in ("theirs", "E_s", "RCU bound"))
    assert "theirs" in picture("light.json --points theirs.csv")
    assert "columns named ebn0_db and fer" in refusal(
        "plot rates.json --points theirs.csv -o a.png"
    )


def test_several_simulations_have_their_bounds_only_if_asked():
    ps.save(rates_of(code=ps.polar_code(16, 4)), "second.json")
    plain = picture("rates.json second.json")
    assert ("tangential" in plain, "dB from the RCU bound" in plain) == (False, True)
    assert "tangential" in picture("rates.json second.json --with bound")
    assert "tangential" in picture("rates.json second.json --complete")
    assert "RCU" not in picture("rates.json --without rcu --without meta-converse")
