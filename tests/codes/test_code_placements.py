"""Where the columns of a matrix go: in 5G's orders, or where `positions` says."""

import json
import pickle

import numpy as np
import pytest
from reference import after_pattern, quietly, span, weight_counts

import polarspectrum as ps
from polarspectrum import Code, _gf2
from polarspectrum._codes.code import changed_code, code_from, structure_of
from polarspectrum._codes.construction.nr_sending import channel_interleaved, selected_positions
from polarspectrum._codes.recipes.bit_input import checked_matrix
from polarspectrum._codes.recipes.matrices import matrix_recipe
from polarspectrum._codes.recipes.placement import Matrix
from polarspectrum._core import null_space
from polarspectrum._older.placement import first_placed

HAMMING = ["1000110", "0100101", "0010011", "0001111"]


def form_of(code):
    return structure_of(code).form


def random_bits(rng, height, width):
    return np.random.default_rng(rng.getrandbits(32)).integers(0, 2, (height, width), np.uint8)


def checks_of(generator):
    width = generator.shape[1]
    return _gf2.unpack(null_space(_gf2.pack(generator), width), width)


def in_another_basis(rng, generator):
    """With some dependent rows too."""
    height = len(generator)
    mixing = np.tril(random_bits(rng, height + 3, height), -1) | np.eye(height + 3, height, 0, bool)
    return _gf2.multiply(mixing[::-1], _gf2.pack(generator), generator.shape[1])


def sent_from(code, positions):
    """The generator of a code whose bits are sent in another order."""
    column_of = {place: column for column, place in enumerate(structure_of(code).sent)}
    return code.generator_matrix()[:, [column_of[place] for place in positions]]


def random_pattern(rng, width):
    columns = rng.sample(range(width), width)
    sizes = {
        kind: rng.choice([0, rng.randint(0, width // 4)]) for kind in ("punctured", "shortened")
    }
    pattern = {kind: [columns.pop() for _ in range(size)] for kind, size in sizes.items()}
    return {**pattern, "repeated": rng.choices(columns, k=rng.choice([0, 3]))}


@pytest.mark.parametrize(
    "sizes",
    [
        (84, 160, "uci"),  # shortened
        (400, 600, "uci"),
        (40, 200, "uci"),  # punctured
        (12, 21, "uci"),
        (19, 300, "uci"),
        (100, 256, "uci"),  # the whole buffer
        (60, 512, "dci"),
        (40, 129, "uci"),  # repeated
        (1012, 1087, "uci"),
        (1, 1728, "dci"),
        (32, 864, "bch"),
        (84, 108, "dci"),  # no frozen bits
        (668, 683, "uci"),
    ],
    ids=str,
)
def test_a_5g_code_comes_back_from_any_of_its_matrices(rng, sizes):
    code = ps.nr_code(*sizes)
    generator = code.generator_matrix()
    assert np.array_equal(Code.from_generator(generator).generator_matrix(), generator)
    assert Code.from_generator(in_another_basis(rng, generator)) == code
    assert Code.from_parity_check(checks_of(generator)) == code
    order = channel_interleaved(range(code.length))
    other = generator[:, np.argsort(order) if sizes[2] == "uci" else order]
    assert form_of(Code.from_generator(other)) == form_of(code)


def test_5g_codes_of_seeded_sizes_come_back(rng):
    for _ in range(120):
        channel = rng.choice(["uci", "dci"])
        payload = rng.randint(12, 140 if channel == "dci" else 359)
        near_a_power = (1 << rng.randint(5, 13)) + rng.randint(-2, 2)
        length = rng.choice([int(payload * 2 ** rng.uniform(0, 5)), near_a_power])
        code = ps.nr_code(payload, min(max(length, payload + 24), 8192), channel)
        assert Code.from_generator(code.generator_matrix()) == code, repr(code)


@pytest.mark.parametrize("order", [list, sorted, channel_interleaved])
@pytest.mark.parametrize(("length", "removal"), [(200, "puncture"), (150, "shorten")])
@pytest.mark.parametrize("options", [{"conv": "1011011"}, {"crc": "CRC16", "construction": "rm"}])
def test_other_codes_in_5g_patterns_come_back(options, length, removal, order):
    code = ps.polar_code(length, 64, **options, **{removal: "5g"})
    sent = order(selected_positions(256, length, removal == "shorten"))
    assert form_of(Code.from_generator(sent_from(code, sent))) == form_of(code)


@pytest.mark.parametrize("order", [list, channel_interleaved])
@pytest.mark.parametrize("length", [128, 129, 256, 700])
def test_other_codes_from_the_circular_buffer_come_back(length, order):
    sent, pac = selected_positions(128, length), ps.polar_code(128, 50, conv="1011011")
    code = Code(128, pac.info_set, conv=pac.conv, repeated=sent[128:])
    assert form_of(Code.from_generator(sent_from(code, order(sent)))) == form_of(code)


@pytest.mark.parametrize("channel", ["uci", "dci"])
def test_columns_share_a_position_only_if_every_bit_agrees(rng, channel):
    generator = ps.nr_code(12, 700, channel).generator_matrix()
    for _ in range(5):
        changed = generator.copy()
        changed[rng.randrange(12), rng.randrange(700)] ^= 1
        code = Code.from_generator(changed)
        weights = (np.arange(4096)[:, None] >> np.arange(12) & 1) @ changed % 2
        assert np.array_equal(code.generator_matrix(), changed)
        assert ps.spectrum(code).counts == weight_counts(weights.tolist())


def test_a_pattern_on_a_5g_matrix_keeps_its_order():
    code = ps.nr_code(84, 160, "uci")
    found = Code.from_generator(code.generator_matrix(), punctured=[3], repeated=[0])
    sent = structure_of(code).sent
    assert structure_of(found).sent == (*sent[:3], *sent[4:], sent[0])


def test_the_matrix_of_two_segments_is_counted():
    code = ps.nr_code(1013, 1037, "uci")
    found = Code.from_generator(code.generator_matrix())
    assert ps.spectrum(found, 3).counts == ps.spectrum(code, 3).counts


def test_other_matrices_stay_where_the_release_put_them(rng):
    for _ in range(60):
        length = rng.choice([rng.randint(40, 300), 64, 256])
        dimension = rng.randint(12, length - 1)
        polar = ps.polar_code(length, dimension, conv=rng.choice([None, "1011011"]))
        for generator in (polar.generator_matrix(), random_bits(rng, dimension, length)):
            code = Code.from_generator(generator)
            assert first_placed(code) == code


def test_the_checks_give_the_form_that_the_words_give(rng):
    for _ in range(150):
        width = rng.randint(8, 150)
        checks, options = (
            random_bits(rng, rng.randint(0, width // 3), width),
            random_pattern(rng, width),
        )
        generator = checks_of(checks)
        if rng.random() < 0.5:
            options["positions"] = rng.sample(range(256), width)
            if rng.random() < 0.7:
                generator[:, 1] = generator[:, 0]
                options["positions"][1] = options["positions"][0]
        codes = [
            quietly(Code.from_generator, generator, **options),
            quietly(Code.from_parity_check, checks_of(generator), **options),
        ]
        words, pattern = checked_matrix("G", generator), structure_of(codes[0]).recipe.pattern
        for given in (None, _gf2.pack(checks_of(generator))):
            matrix = Matrix(words, pattern, given, by_checks=True)
            codes.append(code_from(matrix_recipe("G", matrix, options.get("positions"))))
        assert codes[1:] == codes[:-1]
        assert len({structure_of(code).recipe.message_bits() for code in codes}) == 1


def test_wide_matrices(rng):
    generator = random_bits(rng, 10, 8400)
    words = (np.arange(1024)[:, None] >> np.arange(10) & 1).astype(np.uint8) @ generator % 2
    punctured = rng.sample(range(8400), 4000)
    weights = np.delete(words, punctured, axis=1).sum(axis=1).tolist()
    counts = ps.spectrum(Code.from_generator(generator, punctured=punctured)).counts
    assert counts == {weight: weights.count(weight) for weight in weights}
    copies = np.unique(generator, axis=1, return_counts=True)[1]
    zeros = int((~generator.any(axis=0)).sum())
    pairs = int((copies * (copies - 1) // 2).sum())
    assert ps.spectrum(Code.from_parity_check(generator), 2).counts == {0: 1, 1: zeros, 2: pairs}


@pytest.mark.parametrize("method", ["auto", "list"])
def test_positions_change_no_word_and_no_count(rng, method):
    for _ in range(200):
        size, width = 1 << rng.randint(0, 6), rng.randint(1, 30)
        positions = rng.choices(range(size), k=width)
        generator = random_bits(rng, rng.randint(1, 6), size)[:, positions]
        pattern = random_pattern(rng, width)
        words = after_pattern(span(generator.tolist(), width), width, pattern)
        for build, matrix in (
            (Code.from_generator, generator),
            (Code.from_parity_check, checks_of(generator)),
        ):
            code = quietly(build, matrix, positions=positions, **pattern)
            plain = quietly(build, matrix, **pattern)
            assert np.array_equal(code.generator_matrix(), plain.generator_matrix())
            assert str(code) == str(plain)
            assert ps.spectrum(code, method=method).counts == weight_counts(words)
            listed = list(ps.codewords(code, code.length, messages=True))
            assert sorted(tuple(word) for word, _ in listed) == sorted(filter(any, words))
            assert all(np.array_equal(code.encode(message), word) for word, message in listed)


@pytest.mark.parametrize(
    "code",
    [
        ps.polar_code(100, 30, crc="CRC6", puncture="random"),
        ps.polar_code(100, 60, conv="1011011", shorten="random"),
        ps.polar_code(211, 179, conv="1011011", puncture="first"),
        ps.polar_code(176, 146, crc="CRC6", puncture="random"),
        ps.polar_code(100, 40, puncture=range(12), shorten="last"),
        ps.polar_code(150, 40, mother_length=64),
    ],
    ids=str,
)
def test_positions_give_a_shuffled_code_its_structure_back(rng, code):
    positions = rng.sample(structure_of(code).sent, code.length)
    generator = sent_from(code, positions)
    found = Code.from_generator(generator, positions=np.array(positions))
    assert form_of(found) == form_of(code)
    assert Code.from_parity_check(checks_of(generator), positions=iter(positions)) == found


def test_shortening_one_copy_of_a_bit_warns_and_still_sends_the_other():
    with pytest.warns(ps.DimensionWarning, match="from 2 to 1"):
        code = Code.from_generator(["110", "001"], positions=[0, 0, 1], shortened=[0])
    assert code.generator_matrix().tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("positions", "error", "message"),
    [
        (range(6), ValueError, "positions has 6 entries, but [GH] has 7 columns"),
        ([], ValueError, "positions has 0 entries"),
        ([0, 1, 2, 3, 4, 5, 2], ValueError, "columns 2 and 6 of [GH] both at mother position 2"),
        ([0, 1, 2, 3, 4, 5, -1], ValueError, "positions has index -1, outside 0 to 16383"),
        ([0, 1, 2, 3, 4, 5, 20000], ValueError, "positions has index 20000, outside"),
        (np.arange(7.0), TypeError, "each index of positions must be an integer, not float 0.0"),
        ([True] * 7, TypeError, "mask of True and False"),
        (set(range(7)), TypeError, "its order matters"),
        ("0123456", TypeError, "positions must be a list"),
        (7, TypeError, "positions must be a list"),
    ],
)
@pytest.mark.parametrize("build", [Code.from_generator, Code.from_parity_check])
def test_bad_positions(build, positions, error, message):
    with pytest.raises(error, match=message):
        build(HAMMING, positions=positions)


def test_positions_are_kept(tmp_path):
    positions, path = [6, 2, 9, 0, 4, 1, 15], tmp_path / "saved.json"
    code = Code.from_generator(HAMMING, positions=positions, repeated=[2])
    assert code != Code.from_generator(HAMMING, repeated=[2])
    assert eval(repr(code)) == pickle.loads(pickle.dumps(code)) == code
    for saved in (code, ps.spectrum(code)):
        ps.save(saved, path)
        assert ps.load(path) == saved
        assert json.loads(path.read_text())["version"] == 2
    changed = changed_code(code, {"punctured": [0]})
    assert changed == Code.from_generator(HAMMING, positions=positions, punctured=[0], repeated=[2])


def test_a_code_without_positions_is_saved_for_older_releases_too(tmp_path):
    ps.save(Code.from_generator(ps.nr_code(12, 32, "uci").generator_matrix()), tmp_path / "code")
    assert json.loads((tmp_path / "code").read_text())["version"] == 1


def test_moved_columns_take_no_convolution():
    """Not even where only the columns that are not sent have moved."""
    pattern = {"punctured": [0], "shortened": [1]}
    code = Code.from_generator(["1011"], positions=[1, 0, 2, 3], **pattern)
    with pytest.raises(ValueError, match="conv of this linear code cannot be changed"):
        changed_code(code, {"conv": "11"})


def test_a_search_works_on_the_stated_positions(rng):
    code = ps.polar_code(40, 12, mother_length=32)
    positions = rng.sample(structure_of(code).sent, code.length)
    found = Code.from_generator(sent_from(code, positions), positions=positions)
    ours, theirs = (ps.search_conv(each, 3, threads=1) for each in (found, code))
    assert [each.spectrum.counts for each in ours] == [each.spectrum.counts for each in theirs]
