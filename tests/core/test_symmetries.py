"""The search for symmetries, on each family in a random basis, and the orbits of cosets."""

import math

import numpy as np
import pytest
from reference import expected_counts, load_cases, quietly

import polarspectrum as ps
from polarspectrum import _core


def circulant(size, exponents):
    return sum(np.roll(np.eye(size, dtype=int), e, 1) for e in exponents) % 2


def with_parity(rows, first=False):
    parts = [rows, rows.sum(1) % 2]
    return np.column_stack(parts[::-1] if first else parts)


def residues(prime):
    return {i * i % prime for i in range(1, prime)}


def trace_code(modulus, exponents, binary=False):
    """The functions 1 and digit(x^e), at the powers of a root or at the binary numbers."""
    powers = [1]
    for _ in range(2 ** (modulus.bit_length() - 1) - 2):
        powers.append(min(2 * powers[-1], 2 * powers[-1] ^ modulus))
    order, digits = len(powers), range(modulus.bit_length() - 1)
    rows = [
        [powers[e * k % order] >> d & 1 for k in range(order)] for e in exponents for d in digits
    ]
    matrix = np.array([*rows, [1] * order])
    return matrix[:, np.argsort(powers)] if binary else matrix


def blocks(size, shifts):
    return np.block([[circulant(size, [s]) for s in row] for row in shifts])


def bordered(prime):
    right = np.ones((prime + 1, prime + 1), int)
    right[0, 0], right[1:, 1:] = 0, circulant(prime, {0} | residues(prime))
    return np.hstack([np.eye(prime + 1, dtype=int), right])


def torus(terms):
    return sum(np.kron(circulant(6, [i]), circulant(6, [j])) for i, j in terms) % 2


def shifts_of(polynomial, length):
    return circulant(length, polynomial)[: length - max(polynomial)]


def symmetries_of(code, named=()):
    return _core.Symmetries(code._structure.form, code._structure.sent, named)


def code_of(rows):
    return quietly(ps.Code.from_generator, rows)


def group_order(generators):
    waiting = [tuple(range(len(generators[0])))] if generators else [()]
    found = set(waiting)
    for element in waiting:
        for p in generators:
            if (product := tuple([p[j] for j in element])) not in found:
                found.add(product)
                waiting.append(product)
    return len(found)


def rank(rows):
    return code_of(rows).dimension


PLAIN = blocks(12, [[0, 1, 5, 7], [0, 4, 3, 9]])
TANNER = blocks(31, [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]])
A, B = torus([(3, 0), (0, 1), (0, 2)]), torus([(0, 3), (1, 0), (2, 0)])
FAMILIES = {
    "cyclic": (circulant(23, residues(23)), 23 * 11),
    "circulants": (PLAIN, 12),
    "interleaved": (PLAIN[:, np.arange(48).reshape(4, 12).T.ravel()], 12),
    "two fixed columns": (np.hstack([PLAIN, np.repeat(np.eye(2, dtype=int), 12, 0)]), 12),
    "Tanner": (TANNER, 465),
    "bordered double circulant": (bordered(11), 2 * 660),
    "two dimensions": (np.hstack([A, B]), 36),
    "quadratic residue": (with_parity(circulant(23, residues(23))), 6072),
    "quadratic residue, parity first": (with_parity(circulant(17, {0} | residues(17)), True), 2448),
    "affine": (with_parity(trace_code(0b111101, [1, 3])), 32 * 31 * 5),
    "affine, parity first": (with_parity(trace_code(0b101111, [1, 3]), True), 32 * 31 * 5),
    "affine, binary": (with_parity(trace_code(0b110111, [1, 3], True), True), 32 * 31 * 5),
    "cyclic, binary": (trace_code(0b110111, [1, 3], True), 31 * 5),
    "Reed-Muller": (with_parity(trace_code(0b1101, [1], True), True), 1344),
    "random": (np.random.default_rng(1).integers(0, 2, (20, 48)), 1),
}


@pytest.mark.parametrize("make", [ps.Code.from_generator, ps.Code.from_parity_check])
@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_gives_its_group_in_any_basis(family, make):
    rows, order = FAMILIES[family]
    mixed = np.random.default_rng(0).integers(0, 2, (len(rows) + 20, len(rows))) @ rows % 2
    code = quietly(make, mixed)
    generators, sent = symmetries_of(code).generators(), code._structure.sent
    assert group_order(generators) == order
    for p in generators:
        images = [sent.index(p[j]) for j in sent]
        assert rank(np.vstack([rows, rows[:, images]])) == rank(rows)


def test_a_pattern_leaves_the_symmetries_that_keep_it():
    def order(**pattern):
        return group_order(
            symmetries_of(quietly(ps.Code.from_parity_check, PLAIN, **pattern)).generators()
        )

    for kind in ("punctured", "shortened", "repeated"):
        assert order(**{kind: range(12)}) % 12 == 0
    assert order(repeated=[0, 4, 8]) == 3


def test_a_second_form_leaves_the_symmetries_of_both():
    rows = circulant(32, [0, 1, 2, 3, 4, 7])
    code, subcode = (code_of(part) for part in (rows, rows[::4]))
    assert group_order(symmetries_of(code).generators()) >= 32
    assert group_order(symmetries_of(code).generators(subcode._structure.form)) == 8


@pytest.mark.parametrize("length", [20, 100])
def test_a_crc_is_shifted_in_either_direction(length):
    rows = shifts_of([0, 5, 12, 16], length)
    for matrix in (rows, rows[:, ::-1]):
        code = code_of(matrix)
        assert symmetries_of(code).shift() == list(code._structure.sent)
    assert symmetries_of(code_of(np.roll(rows, 1, 1))).shift() is None


def test_a_named_permutation_is_used_or_refused_with_a_word():
    places = np.random.default_rng(2).permutation(48)
    rows = PLAIN[:, np.argsort(places)]
    code = code_of(rows)
    shift = places[np.roll(np.arange(48).reshape(4, 12), 1, 1).ravel()][np.argsort(places)].tolist()
    assert group_order(symmetries_of(code).generators()) == 1
    assert group_order(symmetries_of(code, [shift]).generators()) == 12
    for bad in (shift[1:], [0] * 48, [*shift[1:], -1]):
        with pytest.raises(_core.NoSymmetryError) as refusal:
            symmetries_of(code, [shift, bad])
        assert (refusal.value.index, refusal.value.word) == (1, [])
    wrong = np.roll(shift, 1)
    with pytest.raises(_core.NoSymmetryError) as refusal:
        symmetries_of(code, [wrong.tolist()])
    for ones, added in ((refusal.value.word, 0), (wrong[refusal.value.word], 1)):
        assert rank(np.vstack([rows, np.isin(range(48), ones)])) == code.dimension + added


def test_a_symmetry_that_parts_copies_is_accepted():
    code = quietly(ps.Code.from_generator, [[1, 1, 0, 0], [0, 0, 1, 1]], repeated=[0])
    assert symmetries_of(code, [[0, 4, 2, 3, 1]]).generators() == symmetries_of(code).generators()


def by_cosets(code, w_end, route):
    """The route's text, and the spectrum from a job that is made from that text alone."""
    form = code._structure.form
    text = _core.spectrum_job(form, w_end, route, symmetries=symmetries_of(code)).route
    job = _core.spectrum_job(form, w_end, text)
    return text, job.finish(*job.advance([job.whole], math.inf)[:2])


@pytest.mark.parametrize(
    ("name", "route"),
    [
        *[("eBCH(64,24)", f"cosets-tree:{levels}") for levels in (1, 2, 3, 4)],
        ("eBCH(64,16)", "cosets-sets:2"),
        ("eBCH(64,39)", "cosets-tree-dual:3"),
        ("BCH(255,29)", "cosets"),
        ("BCH(127,92)", "cosets-dual:2"),
        ("RM(3,6)", "cosets-dual:2"),
    ],
)
def test_orbits_of_cosets_give_published_distributions(name, route):
    (case,) = (each for each in load_cases("published") if each["name"] == name)
    code = quietly(ps.Code, **case["code"])
    assert by_cosets(code, case["w_end"], route)[1] == expected_counts(case)


def test_a_long_count_takes_cosets_unless_it_may_not():
    code = ps.bch_code(256, 37)
    arguments, symmetries = (code._structure.form, 256, 0.0, 1), symmetries_of(code)
    assert "cosets" in _core.begin_spectrum(*arguments, symmetries=symmetries)[0].route
    plain = _core.begin_spectrum(*arguments, symmetries=symmetries, symmetry=False)
    assert "cosets" not in plain[0].route


def test_a_changed_route_by_cosets_is_refused_or_still_right():
    code = ps.bch_code(32, 16)
    text, counts = by_cosets(code, 32, "cosets-tree:2")
    refused = 0
    for place in range(len(text)):
        for letter in ("", "1", ";", "/", "|"):
            try:
                job = _core.spectrum_job(
                    code._structure.form, 32, text[:place] + letter + text[place + 1 :]
                )
            except ValueError:
                refused += 1
            else:
                assert job.finish(*job.advance([job.whole], math.inf)[:2]) == counts
    assert refused > 4 * len(text)


def test_a_sum_of_cosets_less_a_subcode_agrees_with_the_plain_count():
    code, subcode = ps.bch_code(64, 24), ps.bch_code(64, 10)
    options = {"outside": subcode._structure.form, "symmetries": symmetries_of(code)}
    job = _core.spectrum_job(code._structure.form, 64, "cosets:2", **options)
    plain = ps.spectrum(code, 64, outside=subcode, symmetry=False)
    assert job.finish(*job.advance([job.whole], math.inf)[:2]) == plain.counts
