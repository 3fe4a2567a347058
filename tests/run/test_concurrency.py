"""Calls from several Python threads, and after a fork."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from long_runs import output_of, python, workload_of
from reference import code_of, expected_counts, load_cases

import polarspectrum as ps


def test_threads_that_share_codes_get_their_own_counts():
    workloads = [workload_of(0.03), workload_of(0.03, complete=False)]
    work = [(workload.code, workload.w_end, "auto", workload.counts) for workload in workloads]
    for case in load_cases("paper_table1"):
        code, d_min = code_of(case), min(case["counts"].keys() - {0})
        work.append((code, case["w_end"], "auto", expected_counts(case)))
        if code.length < 200:
            work.append((code, d_min, "list", expected_counts(case, d_min)))

    def agrees(code, w_end, method, counts):
        return ps.spectrum(code, w_end, method=method, threads=2).counts == counts

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(lambda each: agrees(*each), [each for each in work for _ in range(3)]))


@pytest.mark.posix
@pytest.mark.parametrize("busy", [False, True], ids=["idle parent", "counting parent"])
def test_a_forked_child_counts_on_threads(busy):
    workload = workload_of(0.03)
    script = f"""{workload.source}
import os, signal, threading, time
def count():
    return ps.spectrum(code, w_end, threads=3).counts
expected, done = count(), threading.Event()
def keep_counting():
    while {busy} and not done.is_set():
        count()
other = threading.Thread(target=keep_counting)
other.start()
for _ in range(4):
    time.sleep(0.02)
    if (child := os.fork()) == 0:
        signal.alarm(60)
        os._exit(count() != expected)
    print(os.waitpid(child, 0)[1])
done.set()
other.join()
print(count() == expected)
"""
    with python("-c", script) as process:
        assert output_of(process).split() == ["0", "0", "0", "0", "True"]
