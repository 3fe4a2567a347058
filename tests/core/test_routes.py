"""The information sets and the orbits, through the binding and beside the plain tree search."""

import math
from collections import Counter

import pytest
from reference import brute_force, quiet_code, quietly, random_code_arguments

import polarspectrum as ps
from polarspectrum import _core

SHORT = ps.polar_code(80, 40, conv="1011011")._structure.form


def counted(job, steps=0):
    """The result, after `steps` least steps that each cut the work into parts."""
    total, covered, parts = Counter(), 0, [job.whole]
    for seconds in [*[0] * steps, math.inf]:
        counts, more, parts = job.advance(parts, seconds)
        total.update(counts)
        covered += more
    return job.finish(dict(total), covered)


def direct(form, w_end):
    return counted(_core.spectrum_job(form, w_end, "direct"))


def crc_aided(rng):
    """A form with late checks and any pattern, and a weight a little above its least."""
    size, degree = rng.choice([32, 64, 64, 128]), rng.choice([1, 2, 4, 6, 11, 16])
    length, pattern = size, {}
    if (kind := rng.choice([None, None, "puncture", "shorten", "repeat"])) == "repeat":
        length = rng.choice([size + size // 2, rng.randint(size, 2 * size)])
    elif kind:
        length = rng.randint(3 * size // 4, size - 1)
        pattern = {kind: rng.choice(["first", "last", "bit-reversal", "random"])}
    dimension = rng.randint(4, min(min(length, size) - degree, 30))
    crc = 1 << degree | rng.getrandbits(degree) | 1
    code = quietly(ps.polar_code, length, dimension, crc=crc, mother_length=size, **pattern)
    return code._structure.form, ps.minimum_distance(code).d_min + rng.randint(0, 4)


def orbits_job(form, w_end, route, **options):
    """None if the code has too few or too many dynamic frozen bits."""
    try:
        return _core.spectrum_job(form, w_end, route, **options)
    except ValueError as error:
        if "1 to 32 dynamic frozen bits" not in str(error):
            raise
        return None


@pytest.mark.parametrize("route", ["orbits", "orbits-reversed"])
def test_the_orbits_agree_with_brute_force(route, rng):
    compared = 0
    for _ in range(200):
        arguments = random_code_arguments(rng, max_dimension=8)
        form = quiet_code(arguments)._structure.form
        w_end = rng.randint(0, form.length)
        if job := orbits_job(form, w_end, route):
            assert counted(job, steps=3) == brute_force(arguments, w_end), arguments
            compared += 1
    assert compared > 50


@pytest.mark.parametrize("simd", _core.simd_levels())
def test_the_orbits_agree_with_the_direct_search(simd, rng):
    ran = Counter()
    for _ in range(60):
        form, w_end = crc_aided(rng)
        if job := orbits_job(form, w_end, "orbits", simd=simd):
            assert counted(job, steps=rng.choice([0, 20])) == direct(form, w_end)
            ran.update(job.statistics())
    assert min(ran["images"], ran["pins"], ran[simd]) > 0


def test_images_are_tested_on_the_orbits_alone():
    form = ps.polar_code(256, 128, crc="CRC11")._structure.form
    jobs = [_core.spectrum_job(form, 16, route) for route in ("direct", "orbits")]
    assert counted(jobs[0]) == counted(jobs[1]) != {0: 1}
    assert [bool(job.statistics().get("images")) for job in jobs] == [False, True]


@pytest.mark.parametrize("options", [{}, {"crc": 1 << 33 | 0x8F}], ids=["no check", "33 checks"])
def test_the_orbits_need_1_to_32_checks(options):
    form = ps.polar_code(128, 64, **options)._structure.form
    with pytest.raises(ValueError, match="1 to 32 dynamic frozen bits"):
        _core.spectrum_job(form, 8, "orbits")


@pytest.mark.parametrize("simd", _core.simd_levels())
def test_the_information_sets_agree_with_the_direct_search(simd, rng):
    ran = Counter()
    for _ in range(60):
        form, w_end = crc_aided(rng)
        job = _core.spectrum_job(form, w_end, "sets", simd=simd)
        assert counted(job, steps=rng.choice([0, 20])) == direct(form, w_end)
        ran.update(job.statistics())
    assert [level for level in _core.simd_levels() if ran[level]] == [simd]
    assert ran["compared"] > 0


def test_the_route_of_the_information_sets_makes_the_same_job_again():
    planned = _core.spectrum_job(SHORT, 12, "sets")
    counts, covered, parts = planned.advance([planned.whole], 0)
    again = _core.spectrum_job(SHORT, 12, planned.route)
    more, rest, _ = again.advance(parts, math.inf)
    assert parts
    assert again.route == planned.route != "sets"
    assert again.finish(dict(Counter(counts) + Counter(more)), covered + rest) == direct(SHORT, 12)


def test_a_scheme_for_a_lower_weight_is_refused():
    with pytest.raises(ValueError, match="would miss words of this code"):
        _core.spectrum_job(SHORT, 14, _core.spectrum_job(SHORT, 8, "sets").route)


@pytest.mark.parametrize(
    "route", ["sets:", "setsx", "sets:0,21", "sets:0,99:1:0,0,0,1,0", "sets:0,21:2", "sets:-1,21:0"]
)
def test_a_damaged_route_is_refused(route):
    with pytest.raises(ValueError, match=r"is no (route for this code|list of numbers)"):
        _core.spectrum_job(SHORT, 8, route)


@pytest.mark.parametrize("part", ["99", "0.99", "0.0.9999", "0..0", "3:0:", "0" + ".0" * 99])
def test_a_damaged_part_is_refused(part):
    with pytest.raises(ValueError, match=r"is no part|is no list of numbers|is too long"):
        _core.spectrum_job(SHORT, 12, "sets").advance([part], 0)


def test_an_unknown_method_is_refused():
    for call, more in ((_core.begin_spectrum, [0, 1]), (_core.WordStream, [])):
        with pytest.raises(ValueError, match="'list' must be auto, tree, sets or sparse"):
            call(SHORT, 8, *more, "list")


def test_a_stream_of_the_tree_can_be_sampled_while_whole_words_wait():
    stream = _core.WordStream(ps.polar_code(64, 18)._structure.form, 64, "tree")
    size = len(stream.next_batch())
    assert stream.remaining_seconds(0.001, 0) >= 0
    while not stream.is_finished:
        size += len(stream.next_batch())
    assert size == 8 * (2**18 - 1)


@pytest.mark.parametrize(("method", "route"), [("tree", "direct"), ("sets", "sets:")])
def test_a_stream_gives_the_words_above_a_weight_however_often_it_is_sampled(method, route):
    stream, words = _core.WordStream(SHORT, 14, method, 10), []
    while not stream.is_finished:
        assert stream.remaining_seconds(0.001, len(words)) >= 0
        batch = stream.next_batch()
        words += [int.from_bytes(batch[at : at + 16], "little") for at in range(0, len(batch), 16)]
    assert stream.route.startswith(route)
    assert stream.next_batch() == b""
    assert len(set(words)) == len(words)
    expected = {weight: count for weight, count in direct(SHORT, 14).items() if weight > 10}
    assert Counter(map(int.bit_count, words)) == expected
