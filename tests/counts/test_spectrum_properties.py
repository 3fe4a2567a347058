"""What holds for any code, on seeded codes that are too large for brute force."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from long_runs import workload_of
from reference import quiet_code, random_code_arguments

import polarspectrum as ps


def random_codes(rng, number, max_mother_length, max_dimension):
    for _ in range(number):
        yield quiet_code(random_code_arguments(rng, max_mother_length, max_dimension))


def krawtchouk(length, j, i):
    return sum((-1) ** k * math.comb(i, k) * math.comb(length - i, j - k) for k in range(j + 1))


def test_the_total_is_2_to_the_dimension(rng):
    for code in random_codes(rng, 150, 128, 24):
        assert sum(ps.spectrum(code).counts.values()) == 2**code.dimension, (
            code._structure.recipe.arguments()
        )


def test_the_macwilliams_identity(rng):
    for code in random_codes(rng, 100, 32, 28):
        if code.dimension == 0 or code.length > 48:
            continue
        counts = ps.spectrum(code).counts
        dual = ps.spectrum(ps.Code.from_parity_check(code.generator_matrix())).counts
        for j in range(code.length + 1):
            transform = sum(n * krawtchouk(code.length, j, i) for i, n in counts.items())
            assert transform == dual.get(j, 0) << code.dimension, code._structure.recipe.arguments()


def test_permuting_the_positions_changes_nothing(rng):
    for code in random_codes(rng, 100, 128, 20):
        if code.dimension == 0:
            continue
        order = rng.sample(range(code.length), code.length)
        permuted = ps.Code.from_generator(code.generator_matrix()[:, order])
        w_end = rng.randint(0, code.length)
        assert ps.spectrum(permuted, w_end).counts == ps.spectrum(code, w_end).counts


def test_both_methods_agree_on_rate_matched_codes(rng):
    for seed in range(40):
        length = rng.randint(40, 127)
        options = rng.choice([{}, {"conv": "1011011"}, {"crc": "CRC6"}, {"random_frozen": True}])
        options[rng.choice(["puncture", "shorten"])] = rng.choice(["random", "bit-reversal"])
        code = ps.polar_code(length, rng.randint(12, length // 2), seed=seed, **options)
        least = ps.minimum_distance(code)
        assert least == ps.minimum_distance(code, method="list")
        w_end = least.d_min + 2
        assert ps.spectrum(code, w_end) == ps.spectrum(code, w_end, method="list")


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("threads", [1, 2, 3, 16])
def test_threads_and_splitting_change_nothing(threads, complete, rng, timing):
    workload = workload_of(0.1, complete=complete)
    timing(slice_seconds=rng.uniform(0.0005, 0.005), task_seconds=rng.uniform(0.0005, 0.005))
    assert ps.spectrum(workload.code, workload.w_end, threads=threads).counts == workload.counts
    with ThreadPoolExecutor(threads) as pool:
        assert ps.spectrum(workload.code, workload.w_end, executor=pool).counts == workload.counts
