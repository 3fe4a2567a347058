"""Rare-event estimates against closed forms, density evolution, counted frames and a prototype."""

import json
import math

import numpy as np
import pytest
from density_evolution import bit_error_rates
from reference import DATA
from scipy import integrate, stats

import polarspectrum as ps
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.rare import listing
from polarspectrum._rates.rare.sampler import Task

CASES = json.loads((DATA / "rare_rates.json").read_text("utf-8"))
PAC = ps.Code(**CASES[0]["code"])


def amplitude_of(code, ebn0_db):
    return math.sqrt(2 * code.dimension / code.length * 10 ** (ebn0_db / 10))


def plan_of(code, ebn0_db, list_size):
    amplitude = amplitude_of(code, ebn0_db)
    [survey] = Task.of(code, Decoder(list_size), 0, 0.2).surveys(amplitude)
    return survey.plan([amplitude])


def heavy_bits(length, least_weight):
    return [i for i in range(length) if 1 << i.bit_count() >= least_weight]


def overlaps(rates, at, low, high):
    return rates.fer_low[at] <= high and low <= rates.fer_high[at]


def repetition(code, ebn0_db):
    return stats.norm.sf(amplitude_of(code, ebn0_db) * math.sqrt(code.length))


def uncoded(code, ebn0_db):
    return -math.expm1(code.length * stats.norm.logcdf(amplitude_of(code, ebn0_db)))


def biorthogonal(code, ebn0_db):
    shift = amplitude_of(code, ebn0_db) * math.sqrt(code.length)

    def lost(x):
        right = (code.length - 1) * math.log1p(-2 * stats.norm.sf(x))
        return stats.norm.pdf(x - shift) * -math.expm1(right)

    return stats.norm.sf(shift) + integrate.quad(lost, 1e-9, shift, epsabs=0)[0]


@pytest.mark.parametrize(
    ("code", "list_size", "points", "truth", "seeds"),
    [
        (ps.Code(8, [7], repeated=[0, 0, 3]), 1, [8, 11, 14], repetition, 100),
        (ps.Code(16, range(16)), 2, [11, 14], uncoded, 60),
        (ps.Code(16, heavy_bits(16, 8)), 32, [7, 10.5], biorthogonal, 60),
    ],
)
def test_intervals_hold_closed_forms_and_estimates_have_no_bias(
    code, list_size, points, truth, seeds
):
    exact = np.array([truth(code, point) for point in points])
    runs = [
        ps.simulate(code, points, list_size=list_size, precision=0.2, seed=seed, threads=1)
        for seed in range(seeds)
    ]
    assert exact[-1] < 1e-10
    assert all(each.is_sampled[-1] and each.is_trusted.all() for each in runs)
    assert np.mean([(each.fer_low <= exact) & (exact <= each.fer_high) for each in runs]) >= 0.9
    shares = np.array([each.fer / exact for each in runs])
    assert (abs(shares.mean(axis=0) - 1) < 4 * stats.sem(shares) + 0.002).all()
    assert all((each.fer_high <= 1.2 * each.fer).all() for each in runs)
    assert all((each.fer_low >= 0.8 * each.fer).all() for each in runs)
    assert all(each.ml_fer == pytest.approx(each.fer, rel=0.01, abs=0) for each in runs)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, id=case["name"], marks=[] if at in (0, 1, 5) else [pytest.mark.slow])
        for at, case in enumerate(CASES)
    ],
)
def test_the_prototypes_curves_and_its_counted_frames(case):
    code = ps.Code(**case["code"])
    rates = ps.simulate(code, case["ebn0_db"], list_size=case["list_size"], precision=0.2)
    assert rates.is_sampled.all()
    assert rates.is_trusted.all()
    for at, (fer, deviation) in enumerate(zip(case["fer"], case["deviation"], strict=True)):
        margin = 3 * deviation + 0.003  # the file has three digits
        assert overlaps(rates, at, fer * (1 - margin), fer * (1 + margin))
    errors, frames = case["counted"]["errors"], case["counted"]["frames"]
    assert overlaps(rates, 0, *stats.gamma.ppf([0.005, 0.995], [errors, errors + 1]) / frames)


@pytest.mark.parametrize(
    ("code", "list_size", "ebn0_db"),
    [
        (ps.polar_code(64, 28, crc="CRC6"), 3, 4.7),
        (ps.polar_code(50, 20, crc="0b1011", puncture="random", seed=1), 4, 5.5),
        (ps.polar_code(48, 24, crc="CRC6", systematic=True), 2, 6),
        (ps.Code.from_generator(ps.bch_code(31, 16).generator_matrix()), 4, 6),
        (ps.nr_code(12, 70, "uci"), 8, 5),
    ],
    ids=str,
)
def test_every_rate_is_that_of_counted_frames(code, list_size, ebn0_db):
    counted = ps.simulate(code, ebn0_db, list_size=list_size, errors=400)
    sampled = ps.simulate(code, ebn0_db, list_size=list_size, precision=0.05)
    assert sampled.is_sampled[0]
    assert sampled.fer == pytest.approx(counted.fer, rel=0.2)
    assert sampled.ber == pytest.approx(counted.ber, rel=0.3)
    for name in ("ml_fer", "undetected_fer", "list_fer"):
        shares = [getattr(each, name) / each.fer for each in (sampled, counted)]
        assert shares[0] == pytest.approx(shares[1], abs=0.12)


def test_sc_is_between_the_limits_of_density_evolution():
    code = ps.polar_code(256, 128)
    rates = ps.simulate(code, [5.5, 8], list_size=1, precision=0.2)
    for at, point in enumerate([5.5, 8]):
        bits = bit_error_rates(256, code.info_set, amplitude_of(code, point))
        assert overlaps(rates, at, 0.7 * sum(bits), 1.05 * sum(bits))


def test_trap_of_one_very_light_word():
    code = ps.Code(256, [*heavy_bits(256, 16), 0b11100000])
    assert ps.spectrum(code, 8).counts[8] <= 32
    rates = ps.simulate(code, 8.5, list_size=4, precision=0.2)
    assert overlaps(rates, 0, *ps.union_bound(ps.spectrum(code, 8), 8.5) * np.array([0.99, 1.01]))
    assert rates.ml_fer[0] > 0.9 * rates.fer[0]


def test_trap_of_one_unreliable_bit():
    """The CRC leaves no light word, and at the top of the waterfall the bit is seldom wrong."""
    bits = [*heavy_bits(256, 16), 0b11100000]
    code = ps.Code(256, bits, crc="CRC16")
    assert ps.spectrum(code, 10).d_min is None
    assert ([0b11100000], 0) in [each.lead for each in plan_of(code, 9.5, 1).classes]
    by_bit = bit_error_rates(256, bits, amplitude_of(code, 9.5))
    assert max(by_bit) > 0.95 * sum(by_bit)
    rates = ps.simulate(code, 9.5, list_size=1, precision=0.2)
    assert overlaps(rates, 0, 0.9 * max(by_bit), 1.05 * sum(by_bit))


@pytest.mark.filterwarnings("ignore:not trusted")
def test_a_part_that_looks_negligible_gets_enough_runs_to_show_that_it_is_not():
    """Five of six runs lose the errors of the two weak bits, which are half of all."""
    code = ps.Code(128, [*heavy_bits(128, 16), 2, 64], conv="1011011011101")
    rates = ps.simulate(code, 10.65, list_size=3, precision=0.2, seed=20, frames=5 * 10**6)
    assert rates.fer_high[0] > 2e-27


def test_trap_of_two_segments():
    code = ps.nr_code(361, 1088, "uci")
    counted = ps.simulate(code, 3.3, list_size=2, errors=150)
    sampled = ps.simulate(code, 3.3, list_size=2, precision=0.15)
    assert "2 segments" in str(code)
    assert sampled.is_sampled[0]
    assert overlaps(sampled, 0, counted.fer_low[0], counted.fer_high[0])


def test_trap_of_too_many_light_words():
    code = ps.Code(256, heavy_bits(256, 16))  # RM(4,8), with 3.2 million of weight 16
    assert plan_of(code, 8, 1).light_weight < 16
    rates = ps.simulate(code, 8, list_size=1, precision=0.2)
    bits = bit_error_rates(256, code.info_set, amplitude_of(code, 8))
    assert rates.is_trusted[0]
    assert overlaps(rates, 0, max(bits), 1.05 * sum(bits))


def test_light_words_that_cannot_be_listed_widen_the_interval(monkeypatch):
    code = ps.Code(128, [*heavy_bits(128, 16), 0b1100000], crc="CRC6")
    trusted = ps.simulate(code, 8, list_size=2, precision=0.5)
    monkeypatch.setattr(listing, "list_shells", lambda *_: ([], False, math.inf))
    with pytest.warns(match="not trusted at 8 dB: light words that could not be listed"):
        rates = ps.simulate(code, 8, list_size=2, precision=0.5)
    assert rates.sampled[0].distrust is ps.Distrust.UNLISTED
    assert rates.fer_high[0] > max(trusted.fer[0], 1.5 * rates.fer[0])


def test_common_errors_are_counted_to_the_same_precision():
    rates = ps.simulate(PAC, [-300, 1, 2.5], precision=0.1)
    assert not rates.is_sampled.any()
    assert rates == ps.simulate(PAC, [-300, 1, 2.5], precision=0.1, errors=None)
    assert (rates.frames == ps.simulate(PAC, [-300, 1, 2.5], errors=rates.errors[0]).frames).all()
    assert 1.09 < max(rates.fer_high / rates.fer) <= 1.1


def test_a_rate_beyond_reach_has_only_an_upper_limit():
    with pytest.warns(match="not trusted at 25, 300 dB: errors are too rare"):
        rates = ps.simulate(ps.Code(8, [7]), [25, 14, 300], precision=0.2)
    assert rates.is_trusted.tolist() == [False, True, False]
    assert np.isnan(rates.fer).tolist() == [True, False, True]
    assert len({*rates.fer_high}) == 1
    assert not rates.stopped_early


def test_too_few_frames_withhold_the_interval():
    with pytest.warns(match="too few runs"):
        rates = ps.simulate(PAC, 6, precision=0.2, frames=1000)
    assert (rates.fer_low[0], rates.fer_high[0]) == (0, 1)
    assert rates.fer[0] > 0


def test_es_n0_names_the_same_points():
    rates = ps.simulate(PAC, esn0_db=[-2, -1])
    assert rates.esn0_db.tolist() == [-2, -1]
    assert rates.ebn0_db == pytest.approx([1.0103, 2.0103], abs=1e-4)
    assert rates == ps.simulate(PAC, rates.ebn0_db)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"precision": 0}, ValueError, "precision must be from 0.005 to 1, not 0"),
        ({"precision": 20}, ValueError, "not 20"),
        ({"precision": math.nan}, ValueError, "precision"),
        ({"precision": "0.2"}, TypeError, "precision"),
        ({"precision": 0.2, "errors": 50}, ValueError, "errors.* or precision.*, not both"),
        ({"esn0_db": 1}, TypeError, "not both"),
    ],
)
def test_refusals(options, kind, words):
    with pytest.raises(kind, match=words):
        ps.simulate(PAC, 3, **options)
