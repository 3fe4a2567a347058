"""Ctrl-C, time limits and the list method's memory limit."""

import signal
import time

import pytest
from long_runs import (
    ENDLESS_BY_SETS,
    HOPELESS,
    PATIENCE,
    endless_workload,
    output_of,
    python,
    workload_of,
)

import polarspectrum as ps

INTERRUPTED = """
import math, signal, sys
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs inherit "ignore"
hard = ps.polar_code(1024, 200, construction="rm", random_frozen=True, crc="CRC24C")
late = ps.polar_code(1024, 512, crc="CRC24C")
# Import all first: CPython ends by SIGINT if one passed through the `exec` that makes a dataclass.
small = ps.polar_code(16, 8)
ps.simulate(small, 0, errors=1), ps.decode(small, [1.0] * 16), ps.estimate(small)
list(ps.codewords(small, 4)), ps.spectrum(small, executor=ThreadPoolExecutor(1), progress=False)
for call in sys.argv[1:]:
    try:
        print(flush=True)
        while True:
            eval(call)
    except KeyboardInterrupt:
        print(ps.spectrum(ps.polar_code(128, 64), 8).counts, flush=True)
"""
CALLS = [
    "ps.spectrum(code, w_end, threads=1)",
    "ps.spectrum(code, w_end, threads=4)",
    "ps.spectrum(code, 22, method='sets', time_limit=math.inf)",
    "ps.spectrum(late, 40, method='tree', time_limit=math.inf)",
    "sum(1 for _ in ps.codewords(code, 22, method='sets'))",
    "ps.spectrum(code, w_end, method='list')",
    "ps.spectrum(code, w_end, method='list', progress=True)",
    "ps.spectrum(code, w_end, time_limit=1000)",
    "ps.spectrum(code, w_end, executor=ThreadPoolExecutor(2))",
    "ps.spectrum(code, w_end, checkpoint='run')",
    "ps.spectrum(hard, time_limit=math.inf)",
    "ps.minimum_distance(hard, time_limit=math.inf)",
    "ps.estimate(hard)",
    "ps.simulate(late, 9, time_limit=1000)",
    "ps.simulate(hard, 0, list_size=65536)",
    "ps.decode(hard, [[1.0] * 1024] * 99, list_size=65536)",
    "ps.coset_spectrum(16384, [1] * 99)",
]


@pytest.mark.slow
def test_ctrl_c_ends_a_call_and_leaves_python_usable(rng, tmp_path):
    with python("-c", endless_workload().source + INTERRUPTED, *CALLS, cwd=tmp_path) as process:
        for call in CALLS:
            assert process.stdout.readline() == "\n", process.stderr.read()
            time.sleep(rng.uniform(0.1, 0.4))
            process.send_signal(signal.SIGINT)
            assert process.stdout.readline() == "{0: 1, 8: 304}\n", call


@pytest.mark.parametrize("method", ["auto", "tree", "sets", "list"])
def test_a_time_limit_gives_the_exact_low_weights(method):
    code = HOPELESS.code
    result = ps.spectrum(code, method=method, time_limit=0.15)
    assert result.w_end < result.requested_w_end == code.length
    assert not result.complete
    assert result.counts == ps.spectrum(code, result.w_end).counts
    assert f"time limit: weights above {result.w_end} are not counted" in str(result)


@pytest.mark.parametrize("complete", [True, False])
def test_a_time_limit_that_suffices_changes_nothing(complete, timing):
    workload = workload_of(0.1, complete=complete)
    timing(slice_seconds=0.01)
    result = ps.spectrum(workload.code, workload.w_end, time_limit=PATIENCE)
    assert (result.counts, result.w_end) == (workload.counts, workload.w_end)
    assert "time limit" not in str(result)


@pytest.mark.parametrize("method", ["auto", "tree", "sets", "list"])
def test_the_shortest_time_limit_still_gives_only_true_counts(method):
    code = HOPELESS.code
    result = ps.spectrum(code, method=method, time_limit=1e-9)
    assert 0 <= result.w_end < code.length
    assert result.counts == ps.spectrum(code, result.w_end).counts


@pytest.mark.parametrize("method", ["auto", "tree", "sets"])
def test_a_minimum_distance_that_runs_out_of_time_is_a_lower_bound(method, rng):
    code = ps.Code.from_generator([[rng.getrandbits(1) for _ in range(512)] for _ in range(256)])
    result = ps.minimum_distance(code, method=method, time_limit=0.1)
    assert (result.d_min, result.counts) == (None, {0: 1})
    assert f"d_min > {result.w_end}" in str(result)
    assert "stopped by the time limit" in str(result)


@pytest.mark.linux
def test_the_list_stops_before_it_passes_the_memory_limit():
    script = f"""{endless_workload().source}
def peak():  # getrusage would start from the peak of the parent
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
ps.spectrum(code, 0)
before = peak()
try:
    ps.spectrum(code, w_end, method="list", memory_limit=20_000_000)
except MemoryError as error:
    print(peak() - before, error)
"""
    with python("-c", script) as process:
        growth, message = output_of(process).split(maxsplit=1)
    assert int(growth) < 28_000_000
    assert "memory limit of 20000000 bytes" in message


@pytest.mark.linux
def test_the_default_memory_limit_follows_a_cap_on_the_process():
    script = f"""{endless_workload().source}
import resource
resource.setrlimit(resource.RLIMIT_AS, (200_000_000, 200_000_000))
ps.spectrum(code, w_end, method="list")
"""
    with python("-c", script) as process:
        assert "memory limit of 100000000 bytes" in process.communicate(timeout=PATIENCE)[1]


@pytest.mark.linux
def test_the_information_sets_stay_within_the_memory_limit():
    script = f"""{ENDLESS_BY_SETS.source}
def peak():
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
ps.spectrum(code, 0, method="sets", time_limit=1)
before = peak()
ps.spectrum(code, w_end, method="sets", threads=1, memory_limit=2_000_000, time_limit=0.5)
print(peak() - before)
"""
    with python("-c", script) as process:
        assert int(output_of(process)) < 4_000_000
