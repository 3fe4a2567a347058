"""The simulator's noise, and its shortcut beside the plain decoder."""

import math
from collections import Counter

import numpy as np
import pytest
from reference import quiet_code, random_code_arguments
from scipy import stats

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._channel import Channel
from polarspectrum._rates.decoder import Decoder
from polarspectrum._rates.receiver import prepared, segments_for

PAC = ps.polar_code(128, 64, construction="rm", conv="1011011")


def outcomes(code, list_size, ebn0_db, frames, **options):
    """Each frame's errors of each kind, and the paths that the job took."""
    segments = list(map(prepared, segments_for(code, Decoder(1))))
    sigma = Channel(code.length, code.dimension, ebn0_db).sigma
    job = _core.simulation_job(segments, list_size, sigma, 3, 0, frames, 1, **options)
    counts, covered, _ = job.advance([job.whole], math.inf)
    return job.finish(counts, covered), Counter(job.statistics())


def failed_frames(counts):
    return {key // 4 for key in counts if key % 4 == 0}


def compared(code, list_size, ebn0_db, frames, least_width=2):
    plain, paths = outcomes(code, list_size, ebn0_db, frames, shortcut=False)
    assert paths["plain"] >= frames
    for level in _core.simd_levels():
        quick, paths = outcomes(
            code, list_size, ebn0_db, frames, simd=level, least_width=least_width
        )
        assert quick == plain, (code, list_size, level)
        assert paths[level]
    return len(failed_frames(plain)), paths


def test_the_shortcut_fails_on_the_same_frames_for_random_codes(rng):
    errors, used = 0, Counter()
    for _ in range(160):
        code = quiet_code(random_code_arguments(rng, 256, rng.choice([6, 20, 60])))
        if code.dimension:
            list_size = rng.choice([1, 2, 3, 4, 5, 8, 13, 16, 32, 40, 64, 100])
            wrong, paths = compared(
                code, list_size, rng.uniform(0, 9), 100, rng.choice([2, 8, 32, 64])
            )
            if paths["plain"] < 100:  # some codes with hidden bits go without the shortcut
                errors, used = errors + wrong, used + paths
    assert all(used[f"width {width}"] > 40 for width in (2, 4, 8, 16, 32))
    assert used["sent path"] > 400
    assert used["rows"] > 40
    assert 400 < errors <= used["plain"] < 1.05 * errors  # so the shortcut proved the others


@pytest.mark.parametrize(
    ("code", "list_size", "ebn0_db", "frames"),
    [
        (PAC, 32, 1.5, 600),
        (PAC, 200, 1.0, 200),
        (ps.polar_code(256, 128, random_frozen=True), 1024, 0.5, 30),
        (ps.polar_code(1024, 512, crc="CRC24C", conv="1011011"), 8, 1.5, 300),
        (ps.polar_code(600, 400, random_frozen=True), 5, 2.5, 600),
        (ps.polar_code(4096, 2048, construction="pw", crc="CRC16"), 2, 1.4, 150),
        (ps.nr_code(40, 108, "dci"), 8, 3.5, 2000),
        (ps.nr_code(5, 216, "dci"), 4, 8.0, 2000),
        (ps.nr_code(16, 300, "uci"), 8, 1.5, 1500),
        (ps.nr_code(401, 1101, "uci"), 4, 1.4, 400),
        (ps.bch_code(63, 36), 16, 2.0, 1500),
    ],
    ids=str,
)
def test_the_shortcut_fails_on_the_same_frames_for_everyday_codes(code, list_size, ebn0_db, frames):
    errors, paths = compared(code, list_size, ebn0_db, frames)
    assert 0 < errors < frames / 2
    assert paths["plain"] <= 1.2 * errors + 2


def test_a_frame_with_more_paths_than_the_lanes_hold_goes_to_the_plain_decoder():
    errors, paths = compared(ps.polar_code(256, 128, random_frozen=True), 4096, 0.75, 24)
    assert paths["crowded rows"]
    assert paths["plain"] > errors


@pytest.mark.parametrize("list_size", [1, 2])
def test_a_frame_whose_metric_passes_16_bits_goes_to_the_plain_decoder(list_size):
    code = ps.Code(16384, [16381, 16382, 16383])
    errors, paths = compared(code, list_size, 3.0, 40)
    assert errors < paths["plain"] == 40


@pytest.mark.parametrize(
    ("code", "list_size", "ebn0_db", "frames"),
    [
        (PAC, 4, 1.0, 3_000),
        (PAC, 4, 3.25, 25_000),
        (ps.polar_code(1024, 512), 1, 1.5, 1_500),
        (ps.polar_code(1024, 512), 1, 2.5, 6_000),
        (ps.polar_code(8192, 1024, construction="pw"), 1, 0.6, 600),
    ],
    ids=str,
)
def test_rounded_llrs_fail_on_nearly_the_frames_that_floats_do(code, list_size, ebn0_db, frames):
    rounded, floats = (
        failed_frames(outcomes(code, list_size, ebn0_db, frames, rounded=each)[0])
        for each in (True, False)
    )
    assert len(floats) > 50
    assert abs(len(rounded) - len(floats)) <= math.sqrt(len(floats))  # the sampling error
    assert len(rounded & floats) > 0.85 * len(floats)


def noise(batches, stream, size=256):
    """In steps, by frame and position, with the steps in one sigma."""
    data, steps = _core.drawn_llrs([1] * size, 0.25, stream, batches)
    llrs = np.frombuffer(data, np.int16).reshape(batches, size, 32)
    return llrs - 4 * steps, steps


def test_the_noise_is_gaussian_out_to_five_sigma():
    tails = np.zeros(1 << 16, np.int64)
    for stream in range(512):
        values, steps = noise(64, stream)
        tails += np.bincount(values.view(np.uint16).ravel(), minlength=1 << 16)
    values = np.arange(1 << 16, dtype=np.uint16).view(np.int16)
    edges = np.array([-np.inf, *np.arange(-5, 5.01, 0.25), np.inf]) * steps + 0.5
    found = np.histogram(values, edges, weights=tails)[0]
    expected = tails.sum() * np.diff(stats.norm.cdf(edges / steps))
    assert expected.min() > 70  # beyond 5 sigma, on either side
    assert (abs(found - expected) < 4 * np.sqrt(expected)).all()
    assert stats.chisquare(found, expected).pvalue > 0.001


def test_the_noise_of_other_frames_positions_and_streams_is_independent():
    ours, other = (noise(128, stream)[0].astype(float) for stream in (1, 2))
    neighbours = [np.roll(ours, by, axis) for axis in range(3) for by in (1, 2, 16)]
    for theirs in (other, *neighbours):
        for power in (1, 2):
            correlation = np.corrcoef(ours.ravel() ** power, theirs.ravel() ** power)[0, 1]
            assert abs(correlation) < 4.5 / math.sqrt(ours.size)


def test_copies_add_their_signal_and_their_noise():
    data, steps = _core.drawn_llrs([0, 1, 5, _core.SHORTENED], 2.0, 0, 4096)
    llrs = np.frombuffer(data, np.int16).reshape(-1, 4, 32) / steps
    assert llrs.mean(axis=(0, 2)) == pytest.approx([0, 0.5, 2.5, 32767 / steps], abs=0.03)
    assert llrs.var(axis=(0, 2)) == pytest.approx([0, 1, 5, 0], rel=0.02)


def test_the_time_of_a_simulation_can_be_sampled():
    segments = list(map(prepared, segments_for(PAC, Decoder(1))))
    short, long = (_core.simulation_job(segments, 1, 0.1, 0, 0, n, n) for n in (10**6, 10**15))
    times = [job.remaining_seconds([job.whole], 0) for job in (short, long)]
    assert 0 < 1000 * times[0] < times[1] < math.inf
