"""The estimate that steers a design, beside its definition and beside the decoder."""

import math
import statistics

import numpy as np
import pytest
from reference import quiet_code, random_code_arguments

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._codes.code import structure_of
from polarspectrum._design.parameters import parameters_of
from polarspectrum._design.scores.model import Discount, checked_model
from polarspectrum._design.settings import Settings
from polarspectrum._design.spaces.position_orders import PositionOrder, first_orders, pattern_of
from polarspectrum._rates.decoder import Decoder


def bit_odds(odds):
    if len(odds) == 1:
        return odds
    a, b = np.split(odds, 2)
    return np.vstack([bit_odds((a + b) / (1 + a * b)), bit_odds(np.clip(a * b, 1e-15, 1e15))])


def plain_list_loss(code, sigma, threshold, last_factor, frames):
    """The definition in docs/design-method.md, on ordinary noise."""
    form = structure_of(code).form
    copies = np.array(form.copies)[:, None]
    noise = np.random.default_rng(0).standard_normal((code.mother_length, frames))
    llrs = 2 * (copies + sigma * np.sqrt(np.abs(copies)) * noise) / sigma**2
    odds = bit_odds(np.where(copies == _core.SHORTENED, 1e-15, np.exp(-0.8 * llrs)))
    rivals = listed = peak = np.zeros(frames)
    for i, distance in enumerate(_core.coset_distances(form.copies)):
        if i in form.pivots:
            grown = rivals + (rivals + 1) * np.minimum(odds[i], 1)
            rivals = listed = np.minimum(grown, 2 * listed + 1)
            peak = np.maximum(peak, rivals)
        elif distance <= code.length:
            rivals = rivals * (1 + odds[i]) / 2
    power = (np.maximum(peak, last_factor * rivals) / threshold) ** 8
    return np.mean(np.maximum(power - 1 / 64, 0) / (1 + power))


@pytest.mark.parametrize(
    ("code", "sigma", "threshold", "last_factor"),
    [
        (ps.polar_code(32, 16), 0.7, 2.4, 0),
        (ps.polar_code(48, 30, shorten="bit-reversal"), 0.65, 4.8, 0),
        (ps.polar_code(32, 16), 0.7, 12, 5),
        (ps.polar_code(40, 10), 0.9, 1, 0),
        (ps.polar_code(40, 14, mother_length=32), 0.95, 3.6, 0),
    ],
    ids=str,
)
def test_rare_frames_give_the_loss_of_ordinary_ones(code, sigma, threshold, last_factor):
    form = structure_of(code).form
    expected = plain_list_loss(code, sigma, threshold, last_factor, 60_000)
    assert 1e-3 < expected < 5e-2
    options = {"frames": 16384, "first_draws": 24, "chain_steps": 4, "negligible": 0, "seed": 1}
    options |= {"damping": 0.8, "threshold": threshold, "last_factor": last_factor}
    losses = {
        _core.sampled_losses(form.copies, form.pivots, sigma, **options, simd=level)[1]
        for level in _core.simd_levels()
    }
    assert len(losses) == 1
    assert losses.pop() == pytest.approx(expected, rel=0.15)


def test_row_costs_give_the_mean_spectrum(rng):
    for _ in range(100):
        code = quiet_code(random_code_arguments(rng))
        form = structure_of(code).form
        if not code.dimension:
            continue
        log_costs = [-0.3 * w - math.log1p(w) for w in range(code.length + 1)]
        [rows] = _core.log_row_costs(form.copies, 0.3, [log_costs])
        total = sum(math.exp(rows[i]) * 2**k for k, i in enumerate(reversed(form.pivots)))
        means = ps.ensemble_spectrum(code)
        expected = sum(mean * math.exp(log_costs[w]) for w, mean in means.items() if w)
        assert total == pytest.approx(expected, rel=1e-9 if code.length < 16 else 0.02)


@pytest.mark.parametrize(
    ("length", "dimension", "list_size", "ebn0_db"),
    [(50, 25, 2, 4), (100, 20, 4, 3), (90, 70, 16, 4), (200, 100, 32, 2.25), (400, 100, 8, 2)],
)
def test_the_estimate_is_within_a_factor_of_two(length, dimension, list_size, ebn0_db):
    pattern = parameters_of(ps.polar_code(length, dimension)).pattern
    model = checked_model(length, dimension, Decoder(list_size), ebn0_db, 0, Settings())
    info_set = model.most_reliable(pattern)
    for seed in range(3):
        info_set, *_ = model.tuned(pattern, info_set, Discount(), 256, seed)
    order = sorted(range(pattern.size), key=info_set.__contains__)
    code = ps.polar_code(length, dimension, construction=order, random_frozen=True)
    assert code.info_set == info_set
    counts = ps.minimum_distance(code)
    words = model.word_loss(pattern, info_set, counts.counts, counts.w_end)
    estimate = words + statistics.mean(
        model.list_loss(pattern, info_set, words, k) for k in range(3)
    )
    [fer] = ps.simulate(code, ebn0_db, list_size=list_size, errors=100).fer
    assert fer / 2 < estimate < 2 * fer


def test_tuning_a_long_code_holds_on_noise_that_it_did_not_see():
    """On its sample alone it reached 1e-9, with a set that made eight times the errors."""
    model = checked_model(4096, 2048, Decoder(8), 1.7, 0, Settings())
    pattern = parameters_of(ps.polar_code(4096, 2048, construction="ga")).pattern
    info_set = start = model.most_reliable(pattern)
    for seed in range(2):
        info_set, claimed, words = model.tuned(pattern, info_set, Discount(), 64, seed)
    before, after = (model.list_loss(pattern, bits, words, 7, 256) for bits in (start, info_set))
    assert claimed > after / 5
    assert after < 2 * before
    assert words < model.word_loss(pattern, start, {}, 0) / 10


def test_the_first_orders_hold_the_usual_patterns():
    patterns = {pattern_of(order, 80) for order in first_orders(80, 40, Settings())}
    for options in (
        *({"puncture": name} for name in ("first", "bit-reversal")),
        *({"shorten": name} for name in ("last", "bit-reversal")),
        {"mother_length": 64},
    ):
        assert parameters_of(ps.polar_code(80, 40, **options)).pattern in patterns


def test_every_order_sends_the_length_and_needs_no_dynamic_frozen_bits(rng):
    for _ in range(200):
        size = 1 << (depth := rng.randint(1, 6))
        order = PositionOrder(tuple(rng.random() for _ in range(depth)), rng.random() < 0.5)
        for _ in range(rng.randint(0, 20)):
            order = order.changed(rng)
        length = rng.randint(size // 2, 3 * size)
        pattern = pattern_of(order, length)
        usable = sorted(set(range(size)) - {*pattern.punctured, *pattern.shortened})
        code = ps.Code(size, usable, **pattern.arguments())
        assert (code.length, code.dimension) == (length, len(usable))
