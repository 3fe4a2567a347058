"""`polar_code`: constructions, patterns and the exact dimension."""

from itertools import pairwise

import numpy as np
import pytest
from reference import brute_force, code_of, load_cases, polar_transform, sc_error_rate, span

import polarspectrum as ps
from polarspectrum._channel import Channel
from polarspectrum._codes.construction.nr_tables import RELIABILITY
from polarspectrum._codes.construction.reliability import mean_llrs

PATTERNS = ("bit-reversal", "first", "last", "5g", "random")
CONSTRUCTIONS = ("5g", "rm", "pw", "ga", "bhattacharyya")


@pytest.mark.parametrize("case", load_cases("paper_table1"), ids=lambda case: case["name"])
def test_table_1_follows_from_length_and_dimension_alone(case):
    length, dimension = map(int, case["name"].split()[1].strip("()").split(","))
    code = ps.polar_code(length, dimension, conv="0o133" if "PAC" in case["name"] else None)
    assert code == code_of(case)
    assert ps.spectrum(code, case["w_end"]).counts == case["counts"]


def random_request(rng, size):
    length = rng.randint(1, size)
    options = {"construction": rng.choice([*CONSTRUCTIONS, rng.sample(range(size), size)])}
    removed = rng.sample(range(size), size - length)
    split = rng.randint(0, len(removed))
    name = rng.choice([name for name in PATTERNS if size >= 32 or name != "5g"])
    options |= rng.choice(
        [
            {},
            {"puncture": name},
            {"shorten": name},
            {"puncture": removed[:split], "shorten": removed[split:]},
            {"puncture": removed[:split], "shorten": name},
            {"puncture": name, "shorten": removed[split:]},
        ]
    )
    crc_bits = rng.choice([0, rng.randint(0, min(length - 1, 8))])
    if crc_bits:
        options["crc"] = bin(1 << crc_bits | rng.getrandbits(crc_bits) | 1)
    if rng.random() < 0.5:
        options["conv"] = [1] + [rng.getrandbits(1) for _ in range(6)]
    options |= {"mother_length": size, "random_frozen": rng.random() < 0.3, "seed": split}
    most = length - crc_bits
    return length, rng.choice([most, rng.randint(1, most), min(most, 6)]), options


def test_the_dimension_is_exact_under_any_pattern(rng):
    for _ in range(1500):
        length, dimension, options = random_request(rng, 1 << rng.randint(1, 7))
        code = ps.polar_code(length, dimension, **options)
        assert (code.length, code.dimension) == (length, dimension), options
        if dimension <= 6 and code.mother_length <= 32:
            assert sum(brute_force(code._structure.recipe.arguments()).values()) == 2**dimension


@pytest.mark.parametrize("kind", ["puncture", "shorten"])
@pytest.mark.parametrize("name", PATTERNS)
def test_long_codes_keep_their_dimension(kind, name):
    code = ps.polar_code(1500, 900, construction="ga", conv="1011011", crc="CRC11", **{kind: name})
    assert (code.mother_length, code.length, code.dimension) == (2048, 1500, 900)


@pytest.mark.parametrize(
    ("kind", "name", "removed"),
    [
        ("puncture", "bit-reversal", (0, 4, 8, 16, 24)),
        ("shorten", "bit-reversal", (7, 15, 23, 27, 31)),
        ("puncture", "first", (0, 1, 2, 3, 4)),
        ("shorten", "last", (27, 28, 29, 30, 31)),
    ],
)
def test_named_patterns(kind, name, removed):
    code = ps.polar_code(27, 10, **{kind: name})
    assert code.punctured + code.shortened == removed
    assert str(code).endswith(f"5 of 32 {kind.rstrip('e')}ed ({name})")
    assert not set(code.info_set) & set(removed)


@pytest.mark.parametrize(
    ("payload", "length", "kind"),
    [(23, 96, "puncture"), (40, 180, "puncture"), (84, 160, "shorten")],
)
def test_the_5g_pattern_picks_the_standards_sets(payload, length, kind):
    code = ps.polar_code(length, payload, crc="CRC11", **{kind: "5g"})
    assert code._structure.form == ps.nr_code(payload, length, "uci")._structure.form


def test_the_default_pattern_depends_on_the_rate_with_the_crc():
    assert ps.polar_code(96, 42).punctured
    assert ps.polar_code(96, 43).shortened
    assert ps.polar_code(96, 42, crc="CRC6").shortened


def test_a_smaller_mother_length_repeats_from_the_start():
    assert ps.polar_code(19, 4, mother_length=8).repeated == (0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2)


def test_listed_positions_decide_the_mother_length():
    assert ps.polar_code(4, 2, puncture=range(12)).mother_length == 16


@pytest.mark.parametrize(("size", "dimension", "least"), [(128, 64, 4), (2048, 232, 8)])
def test_rm_gives_reed_muller_codes(size, dimension, least):
    code = ps.polar_code(size, dimension, construction="rm")
    assert code.info_set == tuple(i for i in range(size) if i.bit_count() >= least)


def test_rm_breaks_ties_by_reliability():
    code = ps.polar_code(128, 66, construction="rm")
    best = [i for i in RELIABILITY if i < 128 and i.bit_count() == 3][-2:]
    assert [i for i in code.info_set if i.bit_count() < 4] == sorted(best)


def order_of(size, **options):
    sets = [set(ps.polar_code(size, k, **options).info_set) for k in range(size, -1, -1)]
    return [(larger - smaller).pop() for larger, smaller in pairwise(sets)]


def test_polarization_weight():
    assert order_of(16, construction="pw") == [0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15]


def test_a_given_order_also_serves_shorter_codes():
    assert ps.polar_code(80, 40, construction=np.array(RELIABILITY)) == ps.polar_code(80, 40)


def test_constructions_give_published_profiles():
    published = {case["name"]: case for case in load_cases("published")}
    assert code_of(published["CRC-polar(128,64+8) PW"]) == ps.polar_code(
        128, 64, construction="pw", crc=published["CRC-polar(128,64+8) PW"]["code"]["crc"]
    )
    for name in ("polar(64,32) GA2dB none", "pac(256,128) GA2dB none"):
        code = code_of(published[name])
        built = ps.polar_code(code.length, code.dimension, construction="ga")
        assert built.info_set == code.info_set


def test_the_gaussian_approximation_knows_the_pattern():
    # Puncturing the first bits weakens the first half of u, so data move to the second.
    aware = ps.polar_code(160, 80, construction="ga", puncture="first")
    blind = np.argsort(mean_llrs([1] * 256, Channel(256, 128, 2.0)))
    unaware = ps.polar_code(160, 80, construction=blind, puncture="first")
    assert sc_error_rate(aware, 2.0) < 0.8 * sc_error_rate(unaware, 2.0)


def test_random_frozen_bits_keep_the_information_set_and_change_the_code():
    plain = ps.polar_code(16, 5)
    codes = [ps.polar_code(16, 5, random_frozen=True, seed=seed) for seed in range(8)]
    assert len(set(codes)) > 1
    for code in codes:
        words = span(code.generator_matrix().tolist(), 16) - {(0,) * 16}
        assert {polar_transform(word).index(1) for word in words} == set(plain.info_set)


def test_seeds_mean_the_same_for_ever():
    assert ps.polar_code(27, 10, puncture="random", seed=7).punctured == (7, 8, 10, 14, 15)
    code = ps.polar_code(32, 16, random_frozen=True, seed=7)
    assert code._structure.recipe.arguments()["dynamic_frozen"] == {
        "12": [11],
        "16": [7, 13, 15],
        "17": [11, 13, 14, 15],
        "18": [7, 11, 14, 15],
        "20": [7, 11, 14, 19],
        "24": [13, 15, 19, 21, 22, 23],
    }
