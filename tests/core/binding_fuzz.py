"""Random calls of the compiled core: `python tests/core/binding_fuzz.py TARGET SEED ROUNDS`.

Each call is printed as Python before it runs, so the output of a crash ends with its reproducer.
The last line counts the calls that returned and those that were refused.
"""

import faulthandler
import random
import re
import resource
import signal
import sys

from polarspectrum._core import CoverageError

PRELUDE = """
import pickle
from collections import Counter
from math import inf, nan
from polarspectrum._core import *

def count_in_steps(job):
    total, covered, parts = Counter(), 0, [job.whole]
    while parts:
        counts, more, parts = job.advance(parts, 0)
        total.update(counts)
        covered += more
    try:
        return job.finish(dict(total), covered)
    except (ValueError, CoverageError) as error:
        return error

def streamed_bytes(stream):
    size = 0
    while not stream.is_finished:
        size += len(stream.next_batch())
    return size
"""
SECONDS_PER_CALL = 0.05
SECONDS_TO_STOP = 20

INTEGERS = [-1, 0, 1, 2, 63, 64, 65, 127, 128, 255, 256, 16384, 32000, 32001, 32767, 65536]
INTEGERS += [sign * 2**bits + by for bits in (31, 32, 63, 64) for sign in (1, -1) for by in (-1, 0)]
RARE_SIZES = [0, 3, 65, 512, 2048, 8192, 16384, 32768]
ROUTES = ["direct", "dual", "direct-reversed", "dual-reversed", "orbits", "orbits-reversed"]
ROUTES += ["sets"] * 3 + ["sparse"]
GROUP_ROUTES = ["fixed-sets", "fixed-sparse", "cosets", "cosets-tree:1", "cosets-sets:2"]
GROUP_ROUTES += ["cosets-dual:1", "cosets-tree-dual:2"]
METHODS = ["auto", "tree", "sets", "sparse"]
TIMES = ["0", "1e-9", "0.001", "0.001", "0.002", "-1", "1e18", "1e300", "inf", "-inf", "nan"]
STRANGERS = ["None", "True", "1.5", "nan", "10**400", "''", "'1'", r"'\0'", r"'\ud800'", "'é' * 99"]
STRANGERS += ["b''", r"b'\xff' * 8", "bytearray(8)", "[]", "[None]", "[[1]]", "['']", "[1.0]", "{}"]
STRANGERS += ["{1: 1}", "{1}", "range(4)", "iter([1])", "object()", "Form", "Form(b'', [1])"]


class OutOfTimeError(Exception):
    pass


class Fuzzer:
    """Builds arguments as source text: mostly valid, so that calls get past the first check."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.names = {}
        self.returned = self.refused = 0

    def run(self, statement):
        """True unless the statement raised one of the errors that the core may raise."""
        print(statement, flush=True)
        faulthandler.dump_traceback_later(SECONDS_TO_STOP, exit=True)
        try:
            try:
                signal.setitimer(signal.ITIMER_REAL, SECONDS_PER_CALL * (statement != PRELUDE))
                exec(statement, self.names)
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
        except (ValueError, TypeError, MemoryError, TimeoutError, OutOfTimeError, CoverageError):
            self.refused += 1
            return False
        self.returned += 1
        return True

    def call(self, head, *arguments, **options):
        given = [*map(self.spoil, arguments), *(f"{k}={self.spoil(v)}" for k, v in options.items())]
        return self.run(f"{head}({', '.join(given)})")

    def spoil(self, argument):
        return self.rng.choice(STRANGERS) if self.rng.random() < 0.03 else str(argument)

    def integer(self, low, high):
        extreme = self.rng.random() < 0.1
        return self.rng.choice(INTEGERS) if extreme else self.rng.randint(low, high)

    def copies(self):
        rng = self.rng
        size = rng.choice(RARE_SIZES) if rng.random() < 0.08 else 1 << rng.randint(0, 8)
        usual = rng.choice([1, 1, 1, 1, 0, -1, 2, 32000 // max(size, 1)])
        share = rng.choice([0, 0.1, 0.4])
        copies = [rng.randint(-1, 3) if rng.random() < share else usual for _ in range(size)]
        if copies and rng.random() < 0.2:
            copies[rng.randrange(size)] = rng.choice(INTEGERS)
        return copies

    def rows(self, size):
        rng = self.rng
        leads = sorted(range(size), key=lambda i: -i.bit_count() - 2 * rng.random())
        noise = rng.choice([0, size])
        count = rng.randint(0, size if size <= 512 else 20)
        rows = [(rng.getrandbits(noise) | 1) << i for i in leads[:count]]
        if noise == 0 and rng.random() < 0.5:  # a few late checks, as the orbits need
            checks = sum(1 << i for i in sorted(leads[:count])[-rng.randint(1, 8) :])
            rows = [row | rng.getrandbits(size) & checks for row in rows if not row & checks]
        packed = b"".join((r % 2**size).to_bytes(-(-size // 64) * 8, "little") for r in rows)
        return packed + rng.randbytes(rng.choice([1, 8, 64]) * (rng.random() < 0.1))

    def new_form(self):
        while True:
            copies = self.copies()
            if self.call("form = Form", self.rows(len(copies)), copies):
                return self.names["form"]

    def circulants(self):
        """Sets `form` to a quasi-cyclic code and `sub` to a subcode of it. Returns their shift."""
        rng = self.rng
        cycle, blocks = rng.choice([3, 4, 7, 8, 9, 15, 17, 21, 31]), rng.randint(1, 3)
        length = cycle * blocks
        size = 1 << (length - 1).bit_length()
        shift = [j - j % cycle + (j + 1) % cycle for j in range(length)]
        words = [rng.sample(range(length), rng.randint(1, length))]
        for _ in range(cycle - 1):
            words.append([shift[j] for j in words[-1]])
        rows = [sum(1 << j for j in word) for word in words]
        fewer = rng.choice([rows[: rng.randrange(cycle)], [rows[0] ^ row for row in rows], rows])
        copies = [1] * length + [-1] * (size - length)
        for name, given in (("form", rows), ("sub", fewer)):
            packed = b"".join(row.to_bytes(-(-size // 64) * 8, "little") for row in given)
            if not self.run(f"{name} = Form(transformed({packed!r}, {size}), {copies})"):
                return self.circulants()  # it ran out of time
        return shift

    def damaged(self, real):
        """One of the `real` texts with none, a few or many of its letters changed."""
        rng = self.rng
        letters = "".join(real) + "0019af:,.-/ \0é"
        text = list(rng.choice(real) if real else "")
        for _ in range(rng.choice([0, 0, 1, 1, 2, 8])):
            start = rng.randint(0, len(text))
            more = rng.choice(letters) * rng.choice([0, 1, 1, 1, 2, 20, 300])
            text[start : start + rng.choice([0, 1, 1, len(text)])] = more
        return "".join(text)

    def renumbered(self, text):
        """The text with none or a few of its numbers changed, which still reads as a route."""
        pieces = re.split(r"(\d+)", text)
        for _ in range(self.rng.choice([0, 1, 1, 2, 4]) if len(pieces) > 1 else 0):
            at = self.rng.randrange(1, len(pieces), 2)
            near = max(int(pieces[at]) + self.rng.choice([-2, -1, 1, 2]), 0)
            pieces[at] = str(self.rng.choice([near, near, near, 0, abs(self.integer(0, 30))]))
        return "".join(pieces)

    def method(self):
        return repr(self.rng.choice([*METHODS * 3, self.damaged(METHODS)]))

    def route(self, w_end):
        """Half of those by information sets have a scheme, planned and then changed."""
        route = self.rng.choice(ROUTES)
        if route == "sets" and self.rng.random() < 0.5:
            limit = self.rng.choice([None, 1])
            if self.run(f"planned = begin_spectrum(form, {w_end}, 0, 1, 'sets', {limit})[0].route"):
                return self.renumbered(self.names["planned"])
        return route


def fuzz_form(fuzzer):
    fuzzer.new_form()
    fuzzer.run("form.mother_length, form.length, form.dimension, form.copies, form.pivots")
    fuzzer.run("assert Form(form.rows, form.copies) == pickle.loads(pickle.dumps(form)) == form")
    for method in ("distance_floor", "weight_step", "__reduce__", "rows.fget"):
        fuzzer.call(f"Form.{method}", "form")
    fuzzer.call("dual_form", "form")
    fuzzer.call("Form.__eq__", "form", "form")
    copies = fuzzer.copies()
    rows, size = fuzzer.rows(len(copies)), fuzzer.rng.choice([len(copies), fuzzer.integer(1, 300)])
    for name in ("coset_distances", "unforced_bits"):
        fuzzer.call(name, copies)
    for name, last in (("surviving_rows", copies), ("transformed", size), ("echelon", size)):
        fuzzer.call(name, rows, last)
    fuzzer.call("bit_reversal", size)
    fuzzer.call("null_space", rows, size)
    fuzzer.call("first_equal_columns", rows, size)
    places = [j % 64 for j in range(len(copies) - 1)] + [fuzzer.integer(0, 64)]
    fuzzer.call("moved_columns", rows, places, fuzzer.integer(60, 200))


def fuzz_paper(fuzzer):
    rng, form, copies = fuzzer.rng, fuzzer.new_form(), fuzzer.copies()
    limit = rng.choice([fuzzer.integer(0, 10**4), 10**8])
    w_end = fuzzer.integer(0, form.length)
    fuzzer.call("list_counts", "form", w_end, limit, rng.choice([None, *TIMES]))
    prefix = [rng.getrandbits(1) for _ in range(rng.randint(0, len(copies)))]
    prefix += [fuzzer.integer(0, 1)] * rng.getrandbits(1)
    fuzzer.call("coset_counts", copies, prefix, fuzzer.integer(0, len(copies)))


def fuzz_words(fuzzer):
    form = fuzzer.new_form()
    w_end = fuzzer.integer(0, form.length)
    fuzzer.call("counts_by_first_bit", "form", w_end, fuzzer.integer(1, 2))
    width, rows = fuzzer.integer(1, form.mother_length), fuzzer.rng.randbytes(8 * 64)
    fuzzer.call("picked_columns", rows, width, [fuzzer.integer(0, 3) for _ in range(3)])
    right = fuzzer.rng.randbytes(8 * fuzzer.rng.choice([64, fuzzer.rng.randrange(130)]))
    plus = fuzzer.rng.choice([None, rows, rows[8:]])
    fuzzer.call("product", rows, right, fuzzer.rng.choice([width, 64]), plus)
    if fuzzer.call("stream = WordStream", "form", w_end, fuzzer.method(), fuzzer.integer(0, 9)):
        fuzzer.run("del form")
        for _ in range(3):
            fuzzer.call("WordStream.next_batch", "stream")
            seconds, seed = fuzzer.rng.choice(TIMES), fuzzer.integer(0, 9)
            fuzzer.call("WordStream.remaining_seconds", "stream", seconds, seed)
            fuzzer.run("stream.route, stream.is_finished")


def fuzz_job(fuzzer):
    rng, names, form = fuzzer.rng, fuzzer.names, fuzzer.new_form()
    # Parts of earlier jobs stay in the pool, and so meet forms they do not fit.
    pool = names.setdefault("pool", [])
    pool.append(f"{rng.randint(0, form.mother_length)}:{fuzzer.integer(0, 64)}:")  # a zero prefix
    ways, levels = names["way_names"](), names["simd_levels"]()
    w_end = fuzzer.integer(0, form.length)
    how = fuzzer.integer(1, 2), fuzzer.method(), rng.choice([None, fuzzer.integer(0, 10**7)])
    fuzzer.call("begin_spectrum", "form", w_end, rng.choice(TIMES), *how)
    route = fuzzer.route(w_end)
    if not fuzzer.call(
        "job = spectrum_job",
        "form",
        w_end,
        repr(fuzzer.damaged([route]) if rng.random() < 0.25 else route),
        ways=rng.choice([None, None, rng.choices(ways, k=rng.randint(0, 3))]),
        symmetry=rng.random() < 0.7,
        simd=repr(rng.choice(["", *levels])),
    ):
        return
    fuzzer.run("del form; counts, covered, parts = {}, 0, [job.whole]")
    for step in range(8):
        pool[:] = pool[-4:] + rng.sample(names["parts"], min(8, len(names["parts"])))
        changed = [fuzzer.renumbered(part) for part in names["parts"][-2:]]
        damaged = [fuzzer.damaged(pool) for _ in range(rng.randint(0, 3))]
        parts = rng.choice(["parts", "parts", changed, damaged])
        action = 0 if step == 0 and rng.random() < 0.8 else rng.randrange(7)
        covered = rng.choice(["covered", fuzzer.integer(0, 9), f"4**{form.mother_length}"])
        if action <= 3:
            seconds, threads = rng.choice([0, rng.choice(TIMES)]), fuzzer.integer(1, 2)
            parts = parts if action else "parts"
            fuzzer.call("counts, covered, parts = Job.advance", "job", parts, seconds, threads)
        elif action == 4:
            seconds, seed = rng.choice(TIMES), fuzzer.integer(0, 9)
            fuzzer.call("Job.remaining_seconds", "job", parts, seconds, seed)
            fuzzer.call("Job.missing", "job", covered, parts)
        else:
            made_up = {fuzzer.integer(0, 40): fuzzer.integer(0, 9) ** 3 for _ in range(2)}
            fuzzer.call("Job.finish", "job", rng.choice(["counts", made_up]), covered)
    fuzzer.run("job.route, job.statistics()")


def fuzz_counts(fuzzer):
    """Odd but valid arguments must also get the right answer: that of the paper's method."""
    rng, form = fuzzer.rng, fuzzer.new_form()
    w_end = rng.choice([rng.randint(0, form.length), form.distance_floor(), form.length])
    if not fuzzer.run(f"right = list_counts(form, {w_end}, 10**8)[0]"):
        return
    if fuzzer.run(f"job = spectrum_job(form, {w_end}, {fuzzer.route(w_end)!r})"):
        fuzzer.run("counts = count_in_steps(job); assert counts == right, (counts, right)")
    fuzzer.run(
        f"led = counts_by_first_bit(form, {w_end}, 1).values(); "
        "assert sum(map(Counter, led), Counter({0: 1})) == right"
    )
    fuzzer.run(
        f"size = streamed_bytes(WordStream(form, {w_end}, {rng.choice(METHODS)!r})); "
        f"assert size == (sum(right.values()) - 1) * {-(-form.mother_length // 64) * 8}"
    )


def fuzz_symmetry(fuzzer):
    """Whatever route is accepted, with a group or outside a subcode, must give the right counts."""
    rng, names, shift = fuzzer.rng, fuzzer.names, fuzzer.circulants()
    sent, w_end = list(range(len(shift))), rng.randint(0, len(shift))
    named = [shift, rng.sample(sent, len(sent)), [*shift[1:], fuzzer.integer(0, 9)], shift[1:]]
    order = rng.choice([sent] * 5 + [[], *named])
    if not fuzzer.call("group = Symmetries", "form", order, rng.choice([[], [rng.choice(named)]])):
        return
    fuzzer.call("Symmetries.generators", "group", rng.choice(["form", "sub"]))
    fuzzer.call("Symmetries.shift", "group")
    outside = rng.choice(["None", "sub"])
    if fuzzer.call("search = LightWords", "form", outside, fuzzer.integer(0, 9), "group"):
        fuzzer.call("LightWords.search", "search", fuzzer.integer(0, 10**6))
        fuzzer.run("search.weight, search.reach, search.word")
    inside = "{}" if outside == "None" else f"list_counts(sub, {w_end}, 10**8)[0]"
    if not fuzzer.run(f"right = Counter(list_counts(form, {w_end}, 10**8)[0]) - Counter({inside})"):
        return
    start = f"job = spectrum_job(form, {w_end}, {{!r}}, outside={outside}, symmetries=group)"
    check = "counts = count_in_steps(job); assert counts == right, (counts, right)"
    if fuzzer.run(start.format(rng.choice([*GROUP_ROUTES * 2, "offset", "offsets", *ROUTES]))):
        planned = names["job"].route
        fuzzer.run(check)
        for changed in (fuzzer.renumbered(planned), fuzzer.damaged([planned])):
            if fuzzer.run(start.format(changed)):
                fuzzer.run(check)


def fuzz_decoding(fuzzer):
    rng, names, copies = fuzzer.rng, fuzzer.names, fuzzer.copies()
    rows, cut = fuzzer.rows(len(copies)), 8 * -(-len(copies) // 64) * rng.randint(0, 20)
    sigma = rng.choice([0.3, 0.7, 1.5, rng.choice(TIMES)])
    fuzzer.call("drawn_llrs", copies, sigma, fuzzer.integer(0, 9), fuzzer.integer(1, 2))
    if not fuzzer.call("segment = Segment", rows[cut:], rows[:cut], copies, rng.random() < 0.3):
        return
    sent = [rng.randrange(len(copies)) for _ in range(rng.randint(0, min(2 * len(copies), 600)))]
    if sent and rng.random() < 0.1:
        sent[0] = rng.choice(INTEGERS)
    llrs = rng.randbytes(8 * len(sent) * rng.randint(0, 2) + (rng.random() < 0.1))
    llrs = rng.choice([llrs, llrs.replace(b"\x7f", b"\0").replace(b"\xff", b"\0")])  # with no NaN
    view = rng.choice(["{}", "{} * 40", "memoryview({})", "memoryview({} * 2)[::-2]"])
    fuzzer.call("Segment.final_paths", "segment", fuzzer.integer(1, 70))
    fuzzer.call(
        *("Segment.decode", "segment", view.format(llrs), sent, fuzzer.integer(1, 70)),
        crc_paths=fuzzer.integer(1, 9),
        final_list=rng.random() < 0.5,
        threads=fuzzer.integer(1, 3),
        simd=repr(rng.choice(["", *names["simd_levels"]()])),
    )
    if fuzzer.call(
        "job = simulation_job",
        rng.choice(["[segment]"] * 5 + ["[segment] * 2", "[]", "[segment, None]"]),
        *(fuzzer.integer(1, 70), sigma, fuzzer.integer(0, 9)),
        *(fuzzer.integer(0, 40), fuzzer.integer(30, 200), fuzzer.integer(1, 9)),
        crc_paths=fuzzer.integer(1, 9),
        rounded=rng.random() < 0.9,
        least_width=fuzzer.integer(0, 40),
        simd=repr(rng.choice(["", *names["simd_levels"]()])),
    ):
        fuzzer.run("del segment; parts = [job.whole]")
        for parts in ("parts", [fuzzer.damaged([names["job"].whole])], "parts"):
            fuzzer.call("Job.remaining_seconds", "job", parts, rng.choice(TIMES))
            fuzzer.call("_, _, parts = Job.advance", "job", parts, rng.choice(TIMES), 2)
        fuzzer.run("job.route, job.statistics()")


def fuzz_rare(fuzzer):
    rng, names, form = fuzzer.rng, fuzzer.names, fuzzer.new_form()

    def real(*usual):
        return rng.choice(TIMES) if rng.random() < 0.05 else rng.choice(usual)

    def lead():
        bits = rng.sample(form.pivots, min(form.dimension, 3)) or [fuzzer.integer(0, 9)]
        return f"({bits}, {real(0, 1.5)})"

    fuzzer.run("shells = []")
    fuzzer.call(
        "shells, *_ = list_shells",
        *("form", fuzzer.integer(0, 3), fuzzer.integer(0, 12), real(1e5, 1e7)),
        *(fuzzer.integer(1, 9), fuzzer.integer(0, 9)),
    )
    fuzzer.call("thermodynamic_length", form.copies, real(0.5), real(2))
    fuzzer.call("student_limit", real(3, 15.5))
    cut = 8 * -(-len(form.copies) // 64) * rng.randint(0, 3)
    rows = f"form.rows[{cut}:]", f"form.rows[:{cut}]"
    if not fuzzer.call("segment = Segment", *rows, form.copies, rng.random() < 0.3):
        return
    fuzzer.call("searched_distances", "segment")
    shared = "segment", fuzzer.integer(1, 40), f"[{real(0.8)}, {real(0.9, 1.2)}]", True
    shared += fuzzer.integer(0, 9), fuzzer.integer(0, 1), fuzzer.integer(2, 3)
    paths = {"shortcut": rng.random() < 0.9, "simd": repr(rng.choice(names["simd_levels"]()))}
    paths["crc_paths"] = fuzzer.integer(1, 9)
    shells = {"shells": rng.choice(["shells"] * 5 + ["[(2, 1.0, bytes(8))]"])}
    annealing = {name: real(0.7) for name in ("start", "sweeps", "weight")}
    annealing |= {
        name: fuzzer.integer(1, 4) for name in ("light_weight", "failing_weight", "draws")
    }
    annealing |= {"lead": rng.choice([None, lead()]), "other_leads": f"[{lead()}]"}
    for make, own in (
        ("annealing_job", annealing | {"least_rate": real(0)}),
        ("annealing_job", annealing | shells | {"least_rate": 0, "lead": None, "other_leads": []}),
        ("light_errors_job", shells | {"fails": rng.random() < 0.5}),
    ):
        if fuzzer.call(f"job = {make}", *shared, frames=fuzzer.integer(1, 40), **own, **paths):
            for parts in ("[job.whole]", [fuzzer.damaged([names["job"].whole])]):
                fuzzer.call("Job.remaining_seconds", "job", parts, rng.choice(TIMES))
                fuzzer.call("Job.advance", "job", parts, rng.choice(TIMES), 2)


def fuzz_design(fuzzer):
    rng, names, form = fuzzer.rng, fuzzer.names, fuzzer.new_form()
    size, copies, bits = form.mother_length, form.copies, form.pivots
    if rng.random() < 0.1:
        bits = [*bits, fuzzer.integer(0, size)]

    def real(*usual):
        return rng.choice(TIMES) if rng.random() < 0.1 else str(rng.choice(usual))

    def reals(count, *usual):
        return f"[{real(*usual)}, {real(*usual)}] * {count} "

    sigma = real(0.3, 0.7, 1.5)
    sample = {"frames": fuzzer.integer(1, 70), "negligible": real(0, 1e-3)}
    sample |= {"seed": fuzzer.integer(0, 9), "simd": repr(rng.choice(names["simd_levels"]()))}
    sample |= {"damping": real(0.8), "threshold": real(1, 4, 32), "last_factor": real(0, 3)}
    sample |= {"first_draws": fuzzer.integer(1, 9), "chain_steps": fuzzer.integer(0, 4)}
    fuzzer.call("sampled_losses", copies, bits, sigma, **sample)
    costs = f"[[{real(-30)}, {real(-35)}, {real(-20)}]] * {size - (rng.random() < 0.1)}"
    swaps = {name: fuzzer.integer(0, 5) for name in ("most_swaps", "flips")}
    swaps |= {"log_costs": costs, "removed_words": real(0, 50)}
    swaps |= {
        "risks": reals(size // 2, 0, 0.1),
        "risk_power": real(2),
        "prior_weight": real(0, 0.5),
    }
    fuzzer.call("sampled_losses", copies, bits, sigma, **sample, **swaps)
    fuzzer.call("log_row_costs", copies, real(0.1, 2), f"[{reals(size, 0, -3)}, []]")
    fuzzer.call("counts_within", "form", fuzzer.integer(0, 20), fuzzer.integer(0, 10**6))
    row = -(-size // 64) * 8
    every = (2**size - 1).to_bytes(row, "little")
    crc = sorted(fuzzer.integer(0, 6) for _ in range(rng.randint(0, 3)))
    limits = {name: fuzzer.integer(0, most) for name, most in (("words", 2000), ("work", 10**7))}
    fuzzer.call(
        "best_crc", "form", bits, [crc, [0, 1]], reals(rng.randint(0, 30), 1, 0.01), **limits
    )
    fuzzer.call(
        "solved_terms",
        *(copies, bits, f"bytes({row * size})" if rng.random() < 0.9 else fuzzer.rows(size)),
        *(f"{every!r} * {size}" if size <= 512 else "b''", reals(rng.randint(0, 30), 1, 0.01)),
        keeps_terms=rng.random() < 0.5,
        **limits,
        most_terms=rng.choice([None, fuzzer.integer(0, 9)]),
        **{"crc": crc, "price": real(0, 0.1), "rejected_share": real(0, 0.1)},
        **{name: fuzzer.integer(0, 5) for name in ("rounds", "subspaces", "seed")},
        check=rng.choice(["None", "int"]),
    )


def out_of_time(*details):
    raise OutOfTimeError


def main(target, seed, rounds):
    faulthandler.enable()
    signal.signal(signal.SIGALRM, out_of_time)
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    fuzzer = Fuzzer(seed)
    fuzzer.run(PRELUDE)
    for _ in range(rounds):
        globals()[f"fuzz_{target}"](fuzzer)
    print(fuzzer.returned, fuzzer.refused)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
