"""Brute force in plain Python, and the cases with known spectra.

The brute force shares no code with the package: it encodes one list of bits at a time.
"""

import json
import warnings
from collections import Counter
from pathlib import Path

import polarspectrum as ps
from polarspectrum._channel import Channel
from polarspectrum._codes.construction.reliability import bit_error_rates

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
SAVED = ROOT / "tests" / "saved"
SHARED = ROOT.parent / "shared"


def load_cases(name):
    """The cases of tests/data/NAME.json, with the weights of `counts` as ints."""
    cases = json.loads((DATA / f"{name.removesuffix('.json')}.json").read_text(encoding="utf-8"))
    return [
        {**case, "counts": {int(w): int(n) for w, n in case["counts"].items()}} for case in cases
    ]


def expected_counts(case, w_end=None):
    """A case's counts up to `w_end`, by default its own: published ones may go further."""
    w_end = case["w_end"] if w_end is None else w_end
    return {weight: count for weight, count in case["counts"].items() if weight <= w_end}


def code_of(case):
    if "nr" in case:
        return ps.nr_code(**case["nr"])
    if "generator" in case:
        patterns = dict(case["generator"])
        return quietly(ps.Code.from_generator, patterns.pop("rows"), **patterns)
    return quiet_code(case["code"])


def ignore_doubts_of_notation():
    """Random arguments mean what they say."""
    warnings.filterwarnings("ignore", "crc 11 is read as|.* names bits that are always zero")


def quietly(build, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ps.DimensionWarning)
        ignore_doubts_of_notation()
        return build(*arguments, **options)


def quiet_code(arguments):
    """`Code(**arguments)`, where losing dimension is expected."""
    return quietly(ps.Code, **arguments)


def sc_error_rate(code, ebn0_db):
    """The estimated frame error rate of successive cancellation."""
    form = code._structure.form
    rates = bit_error_rates(form.copies, Channel(code.length, code.dimension, ebn0_db))
    return 1 - (1 - rates[form.pivots]).prod()


def random_code_arguments(rng, max_mother_length=32, max_dimension=10):
    """Keywords of `Code` from a `random.Random`: any frozen set, any pattern, any option."""
    size = rng.choice([n for n in (2, 4, 8, 8, 16, 16, 16, 32, 32, 32) if n <= max_mother_length])
    if max_mother_length > 32 and rng.random() < 0.5:
        size = 1 << rng.randint(6, max_mother_length.bit_length() - 1)
    pool = range(size // 2 if rng.random() < 0.3 else 0, size)
    info_set = sorted(rng.sample(pool, rng.randint(1, min(len(pool), max_dimension))))
    arguments = {"mother_length": size, "info_set": info_set}
    if len(info_set) > 1 and rng.random() < 0.25:
        degree = rng.randint(1, min(4, len(info_set) - 1))
        arguments["crc"] = 1 << degree | rng.getrandbits(degree) | 1
    if rng.random() < 0.3:
        frozen = [i for i in range(size) if i not in info_set and rng.random() < 0.5]
        arguments["dynamic_frozen"] = {i: rng.sample(range(i), rng.randint(0, i)) for i in frozen}
    if rng.random() < 0.4:
        arguments["conv"] = [1] + [rng.getrandbits(1) for _ in range(rng.randint(1, 6))]
    positions = rng.sample(range(size), size)
    if rng.random() < 0.3:
        positions.sort()  # shortening the last positions is a closed pattern
    for kind, share in (("shortened", 4), ("punctured", 2)):
        if rng.random() < 0.4:
            arguments[kind] = [positions.pop() for _ in range(rng.randint(0, size // share))]
    if rng.random() < 0.25:
        arguments["repeated"] = rng.choices(positions, k=rng.randint(1, size))
    return arguments


def polar_transform(u):
    if len(u) == 1:
        return list(u)
    first, second = polar_transform(u[: len(u) // 2]), polar_transform(u[len(u) // 2 :])
    return [a ^ b for a, b in zip(first, second, strict=True)] + second


def crc_bits(message, polynomial):
    """The remainder of long division, highest power first."""
    divisor = [int(bit) for bit in format(polynomial, "b")]
    rest = list(message) + [0] * (len(divisor) - 1)
    for start in range(len(message)):
        if rest[start]:
            for offset, bit in enumerate(divisor):
                rest[start + offset] ^= bit
    return rest[len(message) :]


def message_length(arguments):
    return len(arguments["info_set"]) - ((arguments.get("crc") or 1).bit_length() - 1)


def mother_word(arguments, message):
    """x for one message, given the keywords of `Code`."""
    size = arguments["mother_length"]
    bits = list(message) + (crc_bits(message, arguments["crc"]) if arguments.get("crc") else [])
    v = [0] * size
    for i, bit in zip(sorted(arguments["info_set"]), bits, strict=True):
        v[i] = bit
    dynamic = {int(i): sources for i, sources in (arguments.get("dynamic_frozen") or {}).items()}
    for i in sorted(dynamic):
        v[i] = sum(v[j] for j in dynamic[i]) % 2
    taps = arguments.get("conv") or [1]
    u = [sum(tap * v[i - j] for j, tap in enumerate(taps) if j <= i) % 2 for i in range(size)]
    shortened = set(arguments.get("shortened", ()))
    for i in shortened:
        if all(j in shortened for j in range(size) if j & i == i):
            u[i] = 0
    return polar_transform(u)


def sent_positions(size, pattern):
    removed = {*pattern.get("punctured", ()), *pattern.get("shortened", ())}
    return [j for j in range(size) if j not in removed] + list(pattern.get("repeated", ()))


def span(rows, width):
    """Every sum of these rows of bits, as a set of tuples."""
    words = {(0,) * width}
    for row in rows:
        words |= {tuple(a ^ int(b) for a, b in zip(word, row, strict=True)) for word in words}
    return words


def after_pattern(words, size, pattern):
    positions, shortened = sent_positions(size, pattern), pattern.get("shortened", ())
    return {tuple(x[j] for j in positions) for x in words if not any(x[j] for j in shortened)}


def sent_words(arguments):
    """The set of sent words, as tuples of bits, given the keywords of `Code`."""
    size, count = arguments["mother_length"], message_length(arguments)
    rows = [mother_word(arguments, [int(j == k) for j in range(count)]) for k in range(count)]
    return after_pattern(span(rows, size), size, arguments)


def weight_counts(words, w_end=None):
    weights = Counter(map(sum, words))
    return {w: weights[w] for w in sorted(weights) if w_end is None or w <= w_end}


def brute_force(arguments, w_end=None):
    """The spectrum, given the keywords of `Code`."""
    return weight_counts(sent_words(arguments), w_end)
