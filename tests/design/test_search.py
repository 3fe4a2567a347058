"""What the searches find, against plain exhaustion."""

import itertools
import math
import pickle

import pytest
from reference import brute_force, quiet_code, random_code_arguments, sc_error_rate

import polarspectrum as ps
from polarspectrum._design.parameters import needs_stand_in, parameters_of

PAC = "1011011"


def sort_key(counts, code, w_end=None, ebn0_db=None):
    """The documented order, from a complete distribution."""
    terms = [(weight, count) for weight, count in sorted(counts.items()) if weight]
    terms = terms[:2] if w_end is None else [t for t in terms if t[0] <= w_end] or terms[:1]
    if ebn0_db is None:
        return [(-weight, count) for weight, count in terms]
    snr = code.dimension / code.length * 10 ** (ebn0_db / 10)
    return pytest.approx(sum(n * math.erfc(math.sqrt(w * snr)) / 2 for w, n in terms))


def assert_ranks(ranking, everything, code, keep, **order):
    expected = [sort_key(counts, code, **order) for counts in everything]
    expected.sort(key=lambda key: getattr(key, "expected", key))
    complete = [ps.spectrum(each.code, method="list").counts for each in ranking]
    assert [sort_key(counts, code, **order) for counts in complete] == expected[:keep]
    for each, counts in zip(ranking, complete, strict=True):
        assert each.spectrum.code is each.code
        assert each.spectrum.counts == {w: n for w, n in counts.items() if w <= each.spectrum.w_end}
        if "ebn0_db" in order:
            assert each.bound == sort_key(counts, code, **order)


def random_order(rng, length):
    w_end = rng.randint(0, length // 2)
    return rng.choice([{}, {"w_end": w_end}, {"w_end": w_end, "ebn0_db": rng.uniform(-2, 6)}])


def test_the_best_polynomial_of_the_reed_muller_profile():
    ranking = ps.search_conv(ps.polar_code(128, 64, construction="rm", conv=PAC), 10)
    assert ranking.original.spectrum.counts[16] == 3120
    assert ranking[0].spectrum.counts[16] == 2160
    assert ps.spectrum(ranking[0].code, 16, method="list").counts == {0: 1, 16: 2160}
    assert (len(ranking), ranking.tried, ranking.cut_by_time_limit) == (10, 1024, False)


def test_convolutions_rank_as_by_brute_force(rng):
    for _ in range(30):
        pattern = {"punctured": [0, 16][: rng.randint(0, 2)], "repeated": [3][: rng.randint(0, 1)]}
        bits = rng.sample([i for i in range(3, 32) if i != 16], rng.randint(1, 6))
        arguments = {"mother_length": 32, "info_set": bits, **pattern}
        code, keep = ps.Code(**arguments), rng.choice([1, 9, 100])
        order = random_order(rng, code.length)
        taps = [[1, *rest] for rest in itertools.product((0, 1), repeat=5)]
        everything = [brute_force({**arguments, "conv": conv}) for conv in taps]
        assert_ranks(ps.search_conv(code, 5, keep=keep, **order), everything, code, keep, **order)


def test_crcs_rank_as_by_brute_force(rng):
    for _ in range(12):
        arguments = {"mother_length": 32, "info_set": rng.sample(range(32), 11), "crc": 0x43}
        code = ps.Code(**arguments)
        order = random_order(rng, 32)
        everything = [brute_force({**arguments, "crc": crc}) for crc in range(0x41, 0x80, 2)]
        assert_ranks(ps.search_crc(code, keep=3, **order), everything, code, 3, **order)


@pytest.mark.parametrize(("crc", "degree"), [(None, 4), ("CRC6", 3), ("CRC6", 1)])
def test_a_crc_of_another_degree_keeps_the_dimension(crc, degree):
    code = ps.polar_code(48, 20, crc=crc)
    for each in ps.search_crc(code, degree):
        assert (each.code.length, each.code.dimension) == (48, 20)
        assert each.code.crc.bit_length() - 1 == degree
        assert len(set(each.code.info_set) ^ set(code.info_set)) == abs(degree - 6 * bool(crc))


def test_convolutions_keep_a_shortening_that_needs_dynamic_bits():
    options = {"shorten": "random", "seed": 3}
    ranking = ps.search_conv(ps.polar_code(50, 25, conv="111", **options), 4, keep=99)
    assert len(ranking) == 16
    for each in ranking:
        assert each.code == ps.polar_code(50, 25, conv=each.code.conv, **options)


def test_a_codes_parameters_build_the_same_words(rng):
    for _ in range(250):
        code = quiet_code(random_code_arguments(rng))
        if code.dimension and not needs_stand_in(code):
            assert parameters_of(code).code()._structure.form == code._structure.form, (
                code._structure.recipe.arguments()
            )


def test_swaps_find_the_best_information_set_of_a_small_code():
    code = ps.polar_code(16, 4, conv="1101")
    ranking = ps.search_info_set(code, sc_factor=5, keep=1)
    limit = 5 * sc_error_rate(code, ranking.sc_ebn0_db)
    codes = (ps.Code(16, bits, conv="1101") for bits in itertools.combinations(range(16), 4))
    allowed = [each for each in codes if sc_error_rate(each, ranking.sc_ebn0_db) <= limit]
    assert_ranks(ranking, [ps.spectrum(each).counts for each in allowed], code, 1)


@pytest.mark.parametrize("search", [ps.search_info_set, ps.search_pattern])
@pytest.mark.parametrize(
    "code",
    [
        ps.polar_code(80, 20, conv=PAC),
        ps.polar_code(80, 40, conv=PAC),
        ps.polar_code(50, 20, crc="CRC6", shorten="random"),
        ps.polar_code(56, 28, puncture=[0, 1, 2], shorten="last", random_frozen=True),
        ps.nr_code(14, 54, "uci"),
        ps.nr_code(12, 60, "dci"),
        ps.Code.from_generator(ps.polar_code(24, 10).generator_matrix()),
    ],
    ids=str,
)
def test_swaps_keep_size_and_error_rate_and_never_lose(search, code, tmp_path):
    ranking = search(code, sc_factor=1.5, tries=150, keep=3)
    original = sc_error_rate(code, ranking.sc_ebn0_db)
    assert original == pytest.approx(1e-2, rel=1e-3)
    assert ranking.original.sc_error_rate == pytest.approx(original)
    keys = [sort_key(each.spectrum.counts, code) for each in ranking]
    assert keys == sorted(keys)
    assert keys[0] <= sort_key(ranking.original.spectrum.counts, code)
    for each in ranking:
        assert (each.code.length, each.code.dimension) == (code.length, code.dimension)
        assert each.sc_error_rate == pytest.approx(sc_error_rate(each.code, ranking.sc_ebn0_db))
        assert each.sc_error_rate <= 1.5 * original
        ps.save(each.code, tmp_path / "winner.json")
        saved = ps.load(tmp_path / "winner.json")
        assert ps.spectrum(saved, each.spectrum.w_end, method="list").counts == each.spectrum.counts


@pytest.mark.parametrize("search", [ps.search_info_set, ps.search_pattern])
def test_swaps_improve_a_code_of_the_paper(search):
    ranking = search(ps.polar_code(80, 20, conv=PAC), tries=300)
    assert ranking.original.spectrum.d_min == 8
    assert ranking[0].spectrum.d_min > 8


@pytest.mark.parametrize("search", [ps.search_info_set, ps.search_pattern])
def test_a_factor_below_one_asks_for_a_more_reliable_code(search):
    code = ps.polar_code(50, 25, construction="rm", puncture="random")
    ranking = search(code, sc_factor=0.8, sc_ebn0_db=4, tries=400)
    assert all(sc_error_rate(each.code, 4) <= 0.8 * sc_error_rate(code, 4) for each in ranking)


def test_a_ranking_is_a_list_that_prints_as_a_table():
    ranking = ps.search_conv(ps.polar_code(32, 12), 4, ebn0_db=3, keep=2)
    lines = repr(ranking).splitlines()
    at = "3 dB Eb/N0 (-1.25969 dB Es/N0)"
    assert lines[1] == f"16 tried, ranked by the union bound at {at}, an estimate"
    assert lines[2].split() == ["rank", "d_min", "count", "next", "bound", "change"]
    assert lines[4].endswith("conv " + "".join(map(str, ranking[0].code.conv)))
    assert ranking._repr_html_().count("<tr>") == 4
    copy = pickle.loads(pickle.dumps(ranking))
    assert (copy, copy.original) == (list(ranking), ranking.original)
    assert isinstance(copy[0], ps.Candidate)


SMALL = ps.polar_code(24, 12, construction="ga")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ps.search_pattern(ps.polar_code(32, 16)), "no pattern to search"),
        (lambda: ps.search_info_set(ps.polar_code(24, 24)), "no other information set"),
        (lambda: ps.search_conv(ps.Code(8, []), 2), "dimension 0"),
        (lambda: ps.search_crc(SMALL), "has no CRC"),
        (lambda: ps.search_crc(SMALL, 13), "12 data bits leave room for 12 more"),
        (lambda: ps.search_crc(SMALL, 0), "degree must be at least 1, not 0"),
        (lambda: ps.search_conv(ps.nr_code(1200, 3000, "uci"), 2), "one segment"),
        (lambda: ps.search_conv(SMALL, -1), "degree must be at least 0, not -1"),
        (lambda: ps.search_conv(SMALL, 32), "below the mother length 32"),
        (lambda: ps.search_conv(SMALL, 30), r"2\^30 polynomials"),
        (lambda: ps.search_conv(SMALL, 30, time_limit=math.inf), r"2\^30 polynomials"),
        (lambda: ps.search_conv(SMALL, 3, keep=0), "keep must be at least 1"),
        (lambda: ps.search_conv(SMALL, 3, tries=0), "tries must be at least 1"),
        (lambda: ps.search_conv(SMALL, 3, ebn0_db=math.nan), "ebn0_db must be a finite"),
        (lambda: ps.search_info_set(SMALL, sc_factor=0), "sc_factor must be positive"),
        (lambda: ps.search_info_set(SMALL, sc_factor=0.5), "0.5 cannot be met.*any information"),
        (lambda: ps.search_pattern(SMALL, sc_factor=1e-3, tries=70), "met.*the 70 codes tried"),
        (lambda: ps.search_pattern(SMALL, sc_ebn0_db=60), "too small to compare"),
    ],
)
def test_empty_spaces_and_impossible_constraints(call, message):
    with pytest.raises(ValueError, match=message):
        call()
