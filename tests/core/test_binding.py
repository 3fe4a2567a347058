"""Nothing passed to the compiled core may crash the interpreter. Each test has its own process."""

import subprocess
import sys
from pathlib import Path

import pytest

FUZZER = Path(__file__).with_name("binding_fuzz.py")

# `hopeless` is a code whose complete distribution no call can finish.
PRELUDE = """
import pickle, signal, threading, time
from contextlib import suppress
import polarspectrum as ps
from polarspectrum._core import *
small = ps.polar_code(64, 18, conv=[1, 0, 1, 1])._structure.form
hopeless = ps.polar_code(1024, 512, conv=[1, 0, 1, 1])._structure.form
late = ps.polar_code(1024, 512, crc="CRC24C")._structure.form

def job_of(form):
    return spectrum_job(form, form.length, "direct")

def advance(job, threads):
    job.advance([job.whole], 1000, threads)
"""

LONG_CALLS = [
    "coset_counts([1] * 16384, [], 16384)",
    "list_counts(hopeless, 1024, 1 << 30)",
    "counts_by_first_bit(hopeless, 1024, 2)",
    "advance(job_of(hopeless), 1)",
    "advance(job_of(hopeless), 2)",
    "advance(spectrum_job(hopeless, 16, 'sets'), 2)",
    "advance(spectrum_job(late, 48, 'orbits'), 2)",
]


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=120)
    last_calls = "\n".join(line[:2000] for line in done.stdout.splitlines()[-12:])
    assert done.returncode == 0, f"{last_calls}\n{done.stderr}"
    return done.stdout


def output_of(script):
    return python("-c", PRELUDE + script).split()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "rounds"),
    [
        ("form", 150),
        ("paper", 150),
        ("words", 50),
        ("job", 100),
        ("counts", 50),
        ("decoding", 100),
        ("rare", 100),
        ("design", 50),
        ("symmetry", 150),
    ],
)
def test_random_arguments(target, rounds):
    returned, refused = map(int, python(FUZZER, target, "0", str(rounds)).splitlines()[-1].split())
    assert returned > rounds
    assert refused > rounds / 20


def test_objects_that_were_never_constructed_are_refused():
    kinds = ["Form", "Job", "LightWords", "Race", "Route", "Segment", "Symmetries", "WordStream"]
    script = f"""
for kind in ({", ".join(kinds)}):
    arguments = dict(advance=([], 0.0), finish=({{}}, 0), missing=(0, []), decode=(b"", 1))
    arguments |= dict(successor=("", {{}}, 0, [], 0), search=(1,))
    arguments["remaining_seconds"] = (0.0, 0) if kind is WordStream else ([], 0.0)
    for name, member in vars(kind).items():
        for instance in () if name.startswith("_") else (None, kind.__new__(kind)):
            try:
                getattr(member, "fget", member)(instance, *arguments.get(name, ()))
                print(name)
            except TypeError:
                print(kind.__name__)
"""
    assert set(output_of(script)) == set(kinds)


def test_a_form_that_was_never_constructed_is_no_argument():
    script = """
calls = {spectrum_job: ["direct"], begin_spectrum: [0, 1], counts_by_first_bit: [1]}
for call, more in {**calls, WordStream: [], list_counts: [10**6]}.items():
    try:
        call(Form.__new__(Form), 1, *more)
    except TypeError:
        print("refused")
"""
    assert output_of(script) == ["refused"] * 5


def test_the_types_behind_the_binding_cannot_be_made():
    script = """
import copy
for call in (
    Form.__base__,
    lambda: Job.__base__.__new__(Job.__base__),
    lambda: type("Child", (Form.__base__,), {})(),
    type(way_names.__self__),
    copy.copy(Form.__base__),
):
    try:
        call()
    except TypeError:
        print("refused", small.dimension)
"""
    assert output_of(script) == ["refused", "18"] * 5


def test_other_modules_of_pybind11_keep_their_own_types():
    pytest.importorskip("matplotlib")
    script = """
from matplotlib.ft2font import FT2Font
print(Form.__base__ in FT2Font.__mro__)
"""
    assert output_of(script) == ["False"]


def test_only_forms_are_pickled():
    script = """
for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
    for value in (small, job_of(small), WordStream(small, 8)):
        with suppress(TypeError):
            print(pickle.loads(pickle.dumps(value, protocol)) == small)
"""
    assert output_of(script) == ["True"] * 6


def test_the_interpreter_exits_while_daemon_threads_count():
    calls = [*LONG_CALLS, "coset_counts([1] * 64, [], 64)"]
    script = f"""
def count(call, started):
    started.set()
    while True:
        eval(call)

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.4)

ps.slow_exit = SlowExit()
for call in {calls}:
    started = threading.Event()
    threading.Thread(target=count, args=(call, started), daemon=True).start()
    started.wait()
time.sleep(0.2)
print("leaving")
"""
    assert output_of(script) == ["leaving"]


def test_a_signal_stops_a_call_and_leaves_the_core_usable():
    script = f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
for call in [{", ".join(f"lambda: {call}" for call in LONG_CALLS)}]:
    try:
        threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
        call()
    except KeyboardInterrupt:
        print(sum(list_counts(small, 64, 1 << 30)[0].values()))
"""
    assert output_of(script) == [str(2**18)] * len(LONG_CALLS)


def test_a_signal_handler_cannot_enter_a_running_job():
    script = """
job = job_of(hopeless)
signal.signal(signal.SIGINT, lambda *details: job.advance([job.whole], 0.01))
threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
try:
    advance(job, 1)
except RuntimeError:
    print("refused", len(job.advance([job.whole], 0.01)[2]) > 0)
"""
    assert output_of(script) == ["refused", "True"]


def test_threads_that_share_a_job_get_its_counts_or_an_error():
    script = """
job, totals = job_of(small), []

def count():
    while len(totals) < 50:
        with suppress(RuntimeError):
            total, parts = 0, [job.whole]
            while parts:
                counts, _, parts = job.advance(parts, 0.001)
                total += sum(counts.values())
            totals.append(total)
        time.sleep(0.001)

threads = [threading.Thread(target=count) for _ in range(3)]
for action in ("start", "join"):
    for thread in threads:
        getattr(thread, action)()
print(*set(totals))
"""
    assert output_of(script) == [str(2**18)]


@pytest.mark.parametrize("method", ["tree", "sets"])
def test_threads_that_share_a_stream_get_each_word_once(method):
    script = f"""
stream, batches = WordStream(small, 64, {method!r}), []

def read():
    while True:
        with suppress(RuntimeError):
            if stream.is_finished:
                return
            batches.append(stream.next_batch())

threads = [threading.Thread(target=read) for _ in range(3)]
for action in ("start", "join"):
    for thread in threads:
        getattr(thread, action)()
words = memoryview(b"".join(batches)).cast("Q").tolist()
print(len(words), len(set(words)))
"""
    assert output_of(script) == [str(2**18 - 1)] * 2
