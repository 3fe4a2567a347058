"""The searches on the PAC codes of the paper's Table I, and the speed of `codewords`.

Each winner's count is confirmed by the paper's list algorithm.

    python -m bench.searches [--threads COUNT] [--tries COUNT]
"""

import argparse
import time

import polarspectrum as ps

PAC = "1011011"
LENGTHS = (80, 160, 320, 640)
TIME_LIMIT = 60


def table1_codes():
    for length in LENGTHS:
        yield ps.polar_code(length, length // 4, conv=PAC, puncture="bit-reversal")
    for length in LENGTHS:
        yield ps.polar_code(length, length // 2, conv=PAC, shorten="bit-reversal")


def timed(call, *arguments, **options):
    start = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - start


def lightest(candidate):
    """(d_min, its count), on which both methods must agree."""
    d_min = candidate.spectrum.d_min
    expected = {0: 1, d_min: candidate.spectrum.counts[d_min]}
    if ps.spectrum(candidate.code, d_min, method="list").counts != expected:
        raise SystemExit(f"the list method does not confirm {candidate.code}")
    return d_min, expected[d_min]


def improve_table1(threads, tries):
    print("| PAC code | Original | Found | SC error rate | Swaps | Seconds |")
    print("|---|---|---|--:|--:|--:|")
    improved = 0
    for code in table1_codes():
        options = {"tries": tries, "threads": threads, "time_limit": TIME_LIMIT}
        ranking, seconds = timed(ps.search_info_set, code, **options)
        old, new = ranking.original, ranking[0]
        (old_d, old_count), (new_d, new_count) = lightest(old), lightest(new)
        improved += new_d > old_d or 4 * new_count <= 3 * old_count
        kind = "punctured" if code.punctured else "shortened"
        swaps = len(set(new.code.info_set) - set(code.info_set))
        print(
            f"| ({code.length},{code.dimension}) {kind} | A_{old_d} = {old_count} "
            f"| A_{new_d} = {new_count} | {new.sc_error_rate / old.sc_error_rate:.2f} times "
            f"| {swaps} | {seconds:.1f}{' (cut)' * ranking.cut_by_time_limit} |",
            flush=True,
        )
    print(
        f"\n{improved} of 8 have a higher d_min or at least a quarter fewer words of that weight."
    )


def best_polynomial(threads):
    code = ps.polar_code(128, 64, construction="rm", conv=PAC)
    ranking, seconds = timed(ps.search_conv, code, 10, threads=threads)
    print(
        f"All {ranking.tried} polynomials up to degree 10 on the (128,64) Reed-Muller profile: "
        f"A_16 from {lightest(ranking.original)[1]} to {lightest(ranking[0])[1]} in {seconds:.2f} s"
    )


def stream_words():
    for code, w_end in (
        (ps.polar_code(128, 64, construction="rm", conv=PAC), 24),
        (ps.polar_code(160, 80, conv=PAC), 20),
        (ps.polar_code(640, 320, conv=PAC), 24),
    ):
        count = sum(ps.spectrum(code, w_end).counts.values()) - 1
        alone = ps.codewords(code, w_end, batch_size=4096)
        pairs = ps.codewords(code, w_end, batch_size=4096, messages=True)
        rates = []
        for batches in (alone, (words for words, _ in pairs)):
            streamed, seconds = timed(sum, map(len, batches))
            if streamed != count:
                raise SystemExit(f"the number of words of {code} is wrong")
            rates.append(count / seconds / 1e6)
        print(
            f"{code}, w <= {w_end}: {count} words, {rates[0]:.1f} million a second, "
            f"{rates[1]:.1f} with messages"
        )


def main(threads=1, tries=2000):
    best_polynomial(threads)
    stream_words()
    print()
    improve_table1(threads, tries)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--tries", type=int, default=2000)
    main(**vars(parser.parse_args()))
