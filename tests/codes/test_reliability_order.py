"""`reliability_order`: as a list, an order gives the code that it gives by name."""

import pytest

import polarspectrum as ps
from polarspectrum._codes.construction.nr_tables import RELIABILITY

CONSTRUCTIONS = ("5g", "rm", "pw", "ga", "bhattacharyya")
PATTERNS = ("bit-reversal", "first", "last", "5g", "random")


def test_the_default_is_the_standards_sequence():
    assert ps.reliability_order(1024) == list(RELIABILITY)


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_with_the_same_keywords_the_list_gives_the_same_code(name, rng):
    for _ in range(80):
        size = 1 << rng.randint(6, 8)
        length = rng.randint(size // 2 + 1, size)
        dimension = rng.randint(1, length - 6)
        options = rng.choice([{}, {"puncture": "5g"}, {"shorten": rng.choice(PATTERNS)}])
        options |= {"crc": rng.choice([None, "CRC6"]), "seed": rng.randint(0, 9)}
        snr = {rng.choice(["design_ebn0_db", "design_esn0_db"]): rng.uniform(-2, 4)}
        snr = snr if name in ("ga", "bhattacharyya") else {}
        order = ps.reliability_order(
            size, name, length=length, dimension=dimension, **options, **snr
        )
        assert sorted(order) == list(range(size))
        named = ps.polar_code(length, dimension, construction=name, **options, **snr)
        assert ps.polar_code(length, dimension, construction=order, **options) == named


@pytest.mark.parametrize("name", ["5g", "rm", "pw"])
@pytest.mark.parametrize("kind", ["puncture", "shorten"])
def test_one_long_order_serves_every_size_and_pattern(name, kind, rng):
    order = ps.reliability_order(1024, name)
    for _ in range(60):
        length = rng.randint(33, 256)
        size = length, rng.randint(1, length)
        pattern = {kind: rng.choice(["5g", rng.choice(PATTERNS)])}
        named = ps.polar_code(*size, construction=name, **pattern)
        assert ps.polar_code(*size, construction=order, **pattern) == named


def test_at_32_only_the_name_tells_reed_muller_from_5g():
    order = ps.reliability_order(32, "rm")
    assert order == ps.reliability_order(32, "5g")
    listed, nr, rm = (
        ps.polar_code(24, 18, construction=each, puncture="5g") for each in (order, "5g", "rm")
    )
    assert listed == nr != rm


def test_the_rate_is_a_half_by_default():
    info_set = ps.polar_code(256, 128, construction="ga").info_set
    assert tuple(sorted(ps.reliability_order(256, "ga")[128:])) == info_set


def test_an_edit_of_5gs_sequence_is_told_what_else_differs():
    order = ps.reliability_order(128)
    assert 47 not in ps.polar_code(96, 34, construction=order, puncture="5g").info_set
    order[1], order[2] = order[2], order[1]  # two bits that are frozen anyway
    with pytest.warns(UserWarning, match="index 47, which the standard freezes.*sequence="):
        assert 47 in ps.polar_code(96, 34, construction=order, puncture="5g").info_set
    assert ps.nr_code(23, 96, "uci", sequence=order) == ps.nr_code(23, 96, "uci")
    ps.polar_code(96, 8, construction=order, puncture="5g")  # no such bit, so no warning


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((100,), {}, "mother_length must be a power of two"),
        ((2048,), {}, "ends at mother length 1024"),
        ((64, "best"), {}, "construction must be one of"),
        ((64, "pw"), {"design_ebn0_db": 1}, "has no effect"),
        ((64,), {"dimension": 65}, "cannot be above the length 64"),
    ],
)
def test_bad_arguments_are_refused(arguments, options, words):
    with pytest.raises(ValueError, match=words):
        ps.reliability_order(*arguments, **options)
