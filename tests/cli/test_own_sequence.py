"""An order goes from `reliability-order` into 5G's chain, on the command line and in MATLAB."""

import json
from pathlib import Path

import pytest
from commands import refusal, run

import polarspectrum as ps

PW = ps.reliability_order(128, "pw")
NR = "--nr uci --length 96 --payload 23"
CODE = ps.nr_code(23, 96, "uci", sequence=PW, crc="CRC6")


def test_a_written_order_is_read_as_a_sequence():
    run("reliability-order --mother-length 128 --construction pw -o order.txt")
    assert ps.read_reliability("order.txt") == PW
    Path("other.txt").write_text(" ".join(str(i + 1) for i in reversed(PW)))
    for given in (
        "--sequence order.txt",
        "--reliability order.txt",
        "--sequence other.txt --one-based",
    ):
        assert run(f"code {NR} --crc CRC6 {given}").stdout == ps.format_code(CODE, "json")


def test_the_order_follows_the_pattern():
    line = "--mother-length 32 --construction ga --length 29 --puncture 0,1,2 --design-esn0-db 1"
    order = ps.reliability_order(32, "ga", length=29, puncture=[0, 1, 2], design_esn0_db=1)
    assert run(f"reliability-order {line}").stdout.split() == list(map(str, order))


def test_a_sweep_skips_the_sizes_that_the_sequence_is_too_short_for():
    run("reliability-order --mother-length 64 --construction pw -o order.txt")
    line = "required-snr --nr uci --length 60,100 --payload 20 --sequence order.txt --list-size 1"
    done = run(f"{line} --target-fer 0.1 --precision-db 1 -o snr.json")
    assert "--sequence orders 64 indices, but the mother length is 128" in done.stderr
    assert json.loads(Path("snr.json").read_text())[0]["version"] == 2
    assert ps.load("snr.json")[0].code == ps.nr_code(20, 60, "uci", sequence=PW)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("reliability-order", "--mother-length is missing"),
        ("reliability-order --mother-length 12 --puncture 1", "must be a power of two"),
        (f"code {NR} --most-reliable-first", "--most-reliable-first needs --reliability"),
        (f"code {NR} --construction pw", "--construction does not go with --nr"),
    ],
)
def test_refusals(line, words):
    assert words in refusal(line)


def test_matlab_gives_and_takes_an_order_that_counts_from_one(octave):
    order, code, again = octave("""
        r = polarspectrum.reliability_order('mother_length', 128, 'construction', 'pw'); show(r);
        c = polarspectrum.code('nr', 'uci', 'length', 96, 'payload', 23, ...
                               'sequence', r.order, 'crc', 'CRC6');
        show(c); show(polarspectrum.code('code', c));
    """)
    assert order == {"order": [i + 1 for i in PW]}
    assert code["json"] == again["json"] == ps.format_code(CODE, "json")
