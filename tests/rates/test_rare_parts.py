"""The runs of the core on each of their paths, and the intervals that are made of them."""

import math

import numpy as np
import pytest
from scipy import stats

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.rare.runs import Annealing, LightErrors, Reception, runs_job
from polarspectrum._rates.rare.sampler import MOST_STRENGTH, Sampler, Task
from polarspectrum._rates.rare.survey import Plan
from polarspectrum._rates.rare.tally import RunTally, margins
from polarspectrum._rates.receiver import prepared, segments_for

CODE = ps.polar_code(56, 24, crc="0b1011", puncture="first")
AMPLITUDE = 1.55
EBN0_DB = 10 * math.log10(AMPLITUDE**2 * 56 / 48)
FORM = structure_of(CODE).form


def tally_of(method, runs, list_size=2, code=CODE, amplitude=AMPLITUDE, **forced):
    decoder = Decoder(list_size)
    reception = Reception(segments_for(code, decoder)[0], decoder, [amplitude], 1, True)
    job = runs_job(method, reception, f"0:{runs}", **forced)
    return RunTally(runs, job.advance([job.route], math.inf)[0])


def parts_of(light_weight, bits):
    main = Annealing(0.9, light_weight, sweeps=6.0, weight=8.0)
    shells = _core.list_shells(FORM, 0, light_weight, math.inf, 4096, 0)[0]
    leads = [(bits, 0.7), (bits, 0.0)] if bits else []
    classes = [main._replace(lead=lead, other_leads=leads[:at]) for at, lead in enumerate(leads)]
    return [main._replace(other_leads=leads, draws=3), LightErrors(shells, 256), *classes]


def assert_near(tallies, counted):
    moments = [each.moments(0) for each in tallies]
    variance = sum(each.variance / each.runs for each in moments)
    variance += counted.fer[0] ** 2 / counted.errors[0]
    assert math.sqrt(variance) < 0.08 * counted.fer[0]
    assert abs(sum(each.mean for each in moments) - counted.fer[0]) < 4 * math.sqrt(variance)


@pytest.mark.parametrize("list_size", [1, 2, 5, 64])
@pytest.mark.parametrize(("light_weight", "bits"), [(0, []), (10, []), (8, CODE.info_set[:6])])
def test_however_the_errors_are_cut_the_parts_add_up(list_size, light_weight, bits):
    counted = ps.simulate(CODE, EBN0_DB, list_size=list_size, errors=600)
    tallies = [tally_of(each, 400, list_size) for each in parts_of(light_weight, bits)]
    assert_near(tallies, counted)


def test_the_plain_decoder_serves_too():
    tallies = [tally_of(each, 200, shortcut=False) for each in parts_of(8, CODE.info_set[:6])]
    assert_near(tallies, ps.simulate(CODE, EBN0_DB, list_size=2, errors=600))


@pytest.mark.parametrize("list_size", [2, 3])
def test_bits_that_puncturing_hides_get_no_favour_from_the_zero_word(list_size):
    code = ps.Code(32, [7, 15, 23, 27, 29, 30, 31], conv=[1, 1, 0, 1], punctured=range(8))
    assert _core.searched_distances(prepared(segments_for(code, Decoder(1))[0]))[7] == 0
    counted = ps.simulate(code, 4, list_size=list_size, errors=600)
    amplitude = math.sqrt(2 * 7 / 24 * 10**0.4)
    tally = tally_of(Annealing(0.6, sweeps=6.0, weight=4.0), 100, list_size, code, amplitude)
    assert_near([tally], counted)


def test_every_vector_level_gives_the_same_runs():
    for method in parts_of(8, CODE.info_set[:6]):
        first, *others = (tally_of(method, 20, simd=level) for level in _core.simd_levels())
        assert first.mean(0) > 0
        assert all(each == first for each in others)


def test_a_shell_has_the_exact_count_and_a_sample_of_its_words():
    shells, is_whole, _ = _core.list_shells(FORM, 6, 12, math.inf, 20, 0)
    counts = {w: n for w, n in ps.spectrum(CODE, 12).counts.items() if w > 6}
    assert is_whole
    assert {weight: count for weight, count, _ in shells} == counts
    assert [len(sample) for *_, sample in shells] == [8 * min(n, 20) for n in counts.values()]
    assert shells[-1] == _core.list_shells(FORM, 0, 12, math.inf, 20, 0)[0][-1]
    assert shells[-1] != _core.list_shells(FORM, 0, 12, math.inf, 20, 1)[0][-1]
    assert not _core.list_shells(FORM, 0, 28, 1e5, 20, 0)[1]


def sums_of(rates):
    whole = [int(math.ldexp(rate, _core.RATE_BITS)) for rate in rates]
    return {power - 1: sum(each**power for each in whole) for power in (1, 2, 3)} | {-1: len(rates)}


def test_moments_and_the_interval_of_lognormal_runs(rng):
    draws = np.random.default_rng(rng.getrandbits(32)).lognormal(-0.32, 0.8, (1000, 32)) * 1e-15
    moments = [RunTally(32, sums_of(row)).moments(0) for row in draws]
    assert moments[0][1:] == pytest.approx(
        [stats.kstat(draws[0], n) for n in (1, 2, 3)], abs=0, rel=1e-6
    )
    limits = np.array([each.mean + np.array(margins([each])) * [-1, 1] for each in moments])
    assert (limits[:, 1] < 1e-15).mean() < 0.05
    assert (limits[:, 0] > 1e-15).mean() < 0.03


def test_skewed_runs_are_strengthened_and_at_last_distrusted():
    """Each round is given one run that carries it."""
    plan = Plan(0, [Annealing(1.0)], [])
    sampler = Sampler(Task.of(CODE, Decoder(2), 0, 1), [2.0], lambda *_: [1.0], [plan], [[]])
    strengths = set()
    while not sampler.is_finished and len(strengths) <= MOST_STRENGTH + 1:
        first, end = map(int, sampler.next_round(0, 64).job.route.split(":"))
        sampler.add(sums_of([1e-9 if run == 0 else 1e-13 for run in range(first, end)]), 0)
        assert sampler.estimates()[0].fer > 0  # also just after it is strengthened
        strengths.add(sampler.saved()["parts"][0][3])
    [estimate] = sampler.estimates()
    assert strengths == {*range(MOST_STRENGTH + 1)}
    assert (estimate.distrust, estimate.fer_high) == (ps.Distrust.SKEWED, 1)
