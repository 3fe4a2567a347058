"""The figures of `simulate`, beside other programs' and beside theory."""

import json
import math

import numpy as np
import pytest
from reference import DATA, quiet_code
from scipy import stats

import polarspectrum as ps

PAC = ps.polar_code(64, 32, conv="1011011")
HIDDEN = ps.Code(64, [i for i in range(64) if i.bit_count() >= 4], crc=0x43, punctured=range(16))
KNOWN = json.loads((DATA / "error_rates.json").read_text(encoding="utf-8"))


def agree(ours, our_frames, theirs, their_frames):
    """Whether two counts of errors can come from one rate."""
    share = our_frames / (our_frames + their_frames)
    return ours + theirs == 0 or stats.binomtest(int(ours), int(ours + theirs), share).pvalue > 1e-3


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_rates_agree_with_the_plain_decoder(case):
    rates = ps.simulate(
        quiet_code(case["code"]), case["ebn0_db"], list_size=case["list_size"], errors=700
    )
    for kind in ("errors", "ml_errors"):
        assert agree(getattr(rates, kind)[0], rates.frames[0], case[kind], case["frames"]), kind


def test_a_bit_that_puncturing_hides_is_searched_as_the_plain_decoder_does():
    """The counts are that decoder's."""
    for list_size, frames in ((1, 3221), (5, 23599), (8, 41960), (16, 99521)):
        assert agree(
            1000, ps.simulate(HIDDEN, 3, list_size=list_size, errors=1000).frames[0], 2000, frames
        )


def test_a_punctured_code_decodes_as_well_from_its_matrix():
    code = ps.polar_code(100, 40, conv="1011011", puncture="bit-reversal")
    places = [j for j in range(128) if j not in code.punctured]
    matrix = ps.Code.from_generator(code.generator_matrix(), positions=places)
    ours, theirs = (ps.simulate(each, 2, errors=500) for each in (matrix, code))
    assert (ours.frames[0], ours.bit_errors[0]) == (theirs.frames[0], theirs.bit_errors[0])


def test_a_curve_agrees_with_aff3cts_reference():
    """Polar_N1024_K512_SC_5G_intra_p32.txt of aff3ct/error_rate_references, commit 021a9e0."""
    published = {1.5: (1870, 5058), 2: (1371, 13400), 2.5: (501, 31983), 3: (500, 323674)}
    published[3.5] = (500, 2700393)
    rates = ps.simulate(ps.polar_code(1024, 512), [*published], list_size=1, errors=150)
    for frames, theirs in zip(rates.frames, published.values(), strict=True):
        assert agree(150, frames, *theirs)


def test_a_list_decoders_curve_agrees_with_aff3cts_reference():
    """Polar_N2048_K1024_ASCL_L008_CRC32_SPC4_p32.txt there, whose code is made for each point."""
    for ebn0_db, theirs in {1.2: (227, 1205), 1.5: (213, 5930), 1.8: (202, 53216)}.items():
        code = ps.polar_code(2048, 1024, crc=0x104C11DB7, construction="ga", design_ebn0_db=ebn0_db)
        assert agree(80, ps.simulate(code, ebn0_db, errors=80).frames[0], *theirs)


@pytest.mark.parametrize(
    "code",
    [
        ps.Code(1, [0]),
        ps.Code(8, [7], punctured=[0, 1], repeated=[5, 5, 6]),
        ps.Code(16, range(16)),
    ],
    ids=str,
)
def test_bits_sent_alone_or_repeated_have_the_error_rate_of_bpsk(code):
    rates = ps.simulate(code, [-2, 4], errors=20_000)
    wrong = stats.norm.sf(np.sqrt(2 * 10 ** (rates.ebn0_db / 10)))
    assert rates.fer == pytest.approx(1 - (1 - wrong) ** code.dimension, rel=0.025)
    assert (rates.ml_errors == rates.errors).all()


@pytest.mark.parametrize(
    ("code", "ebn0_db", "list_size"),
    [
        (ps.nr_code(14, 60, "uci"), 1.0, 8),
        (ps.nr_code(9, 108, "dci"), 5.0, 2),
        (HIDDEN, 3.0, 3),
        (HIDDEN, 3.0, 4),
        (ps.nr_code(401, 1101, "uci"), 1.2, 2),
        (ps.polar_code(48, 20, crc="0b111", conv="1101", puncture="random"), 2.0, 3),
        (ps.Code.from_parity_check(["1101100", "1011010", "0111001"]), 0.0, 1),
    ],
    ids=str,
)
def test_rates_agree_with_decode_on_numpys_noise(code, ebn0_db, list_size):
    frames, generator = 1500, np.random.default_rng(0)
    messages = generator.integers(2, size=(frames, code.dimension))
    deviation = math.sqrt(code.length / code.dimension / 2 / 10 ** (ebn0_db / 10))
    received = generator.normal(1.0 - 2.0 * code.encode(messages), deviation)
    decoded, is_valid = ps.decode(code, received, list_size=list_size, validity=True)
    wrong = (decoded != messages).sum(axis=1)
    rates = ps.simulate(code, ebn0_db, list_size=list_size, errors=None, frames=frames)
    assert rates.errors[0] > 50
    assert agree(rates.errors[0], frames, np.count_nonzero(wrong + ~is_valid), frames)
    assert agree(rates.undetected_errors[0], frames, np.count_nonzero(wrong * is_valid), frames)
    assert abs(rates.bit_errors[0] - wrong.sum()) < 4 * wrong.std() * math.sqrt(2 * frames)


def test_the_kinds_of_error_tell_the_list_from_the_code():
    code = ps.polar_code(32, 6, crc="CRC6")
    short = ps.simulate(ps.polar_code(64, 32, crc="0b111"), 1, list_size=2, errors=300)
    full = ps.simulate(code, 1, list_size=4096, errors=300)
    assert 0 < short.ml_errors[0] < short.undetected_errors[0] < 250
    assert full.ml_errors[0] == full.undetected_errors[0] == 300
    assert full.fer_low[0] < ps.tangential_sphere_bound(ps.spectrum(code), 1) < 1.5 * full.fer[0]
    assert ps.simulate(PAC, 1, list_size=2).undetected_errors[0] == 100


@pytest.mark.parametrize("errors", [1, 7, 100, 3000])
def test_a_point_ends_on_the_frame_of_its_last_error(errors):
    rates = ps.simulate(PAC, 3, list_size=1, errors=errors)
    [frames] = rates.frames
    before, same = (
        ps.simulate(PAC, 3, list_size=1, errors=None, frames=n) for n in (frames - 1, frames)
    )
    assert (before.errors[0], same.errors[0], rates.errors[0]) == (errors - 1, errors, errors)
    assert (same.bit_errors[0], same.ml_errors[0]) == (rates.bit_errors[0], rates.ml_errors[0])


def test_a_point_without_errors_shows_its_upper_limit():
    rates = ps.simulate(PAC, [0, 12, 300], frames=1e4)
    assert ps.simulate(PAC, 0, frames=math.inf).frames[0] == rates.frames[0]
    assert (rates.errors.tolist(), rates.frames[1]) == ([100, 0, 0], 10_000)
    assert rates.is_finished.all()
    assert "< 3.7e-04" in str(rates)


def test_noise_alone_gets_half_of_the_bits_wrong():
    rates = ps.simulate(PAC, -300, errors=500)
    assert (rates.frames[0], rates.ber[0]) == (500, pytest.approx(0.5, abs=0.02))


def test_a_point_depends_on_the_seed_and_not_on_the_other_points():
    several = ps.simulate(PAC, [2, 0.1 + 0.2, 2, -0.0], seed=5)
    alone = [ps.simulate(PAC, point, seed=5).bit_errors[0] for point in (2, 0.3, 2, 0)]
    assert several.bit_errors.tolist() == alone
    assert ps.simulate(PAC, 2, seed=6).frames[0] != several.frames[0]


def test_a_seed_gives_the_figures_that_it_gave_before():
    rates = ps.simulate(ps.nr_code(84, 160, "uci"), [1, 3])
    assert rates == ps.load(DATA / "saved_simulation.json")


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"code": "polar"}, TypeError, "code must be a polarspectrum.Code"),
        ({"code": ps.Code(8, [])}, ValueError, "no message bits"),
        ({"ebn0_db": []}, ValueError, r"not of shape \(0,\)"),
        ({"ebn0_db": [[1, 2]]}, ValueError, r"not of shape \(1, 2\)"),
        ({"ebn0_db": [1, math.nan]}, ValueError, "ebn0_db = nan"),
        ({"ebn0_db": "1:4"}, TypeError, "ebn0_db must be a number"),
        ({"list_size": 0}, ValueError, "list_size must be at least 1, not 0"),
        ({"list_size": 2.0}, TypeError, "list_size must be an integer"),
        ({"list_size": 10**8}, ValueError, "list_size must be from 1 to 2097152 at mother length"),
        ({"errors": 0}, ValueError, "errors must be at least 1, not 0"),
        ({"errors": None}, ValueError, "never ends"),
        ({"frames": 2.5}, TypeError, "frames must be an integer, not float 2.5"),
        ({"frames": 1 << 63}, ValueError, "frames must be at most"),
        ({"seed": -1}, ValueError, "seed must be at least 0"),
    ],
)
def test_bad_arguments_are_refused_before_a_checkpoint_is_made(options, error, words, tmp_path):
    with pytest.raises(error, match=words):
        ps.simulate(**{"code": PAC, "ebn0_db": 1, **options}, checkpoint=tmp_path / "run")
    assert not [*tmp_path.iterdir()]
