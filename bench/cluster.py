"""Two Dask workers against one, the largest part's share, and the cost of checkpoints."""

import logging
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from unittest import mock

import polarspectrum as ps
from polarspectrum._counts.count import Count
from polarspectrum._counts.segments import Segments
from polarspectrum._run.checkpoint import Checkpoint
from polarspectrum._run.options import Options

W_END = 32


def case_of(seconds):
    """The smallest code of one family that is estimated to take `seconds` on one thread."""
    for dimension in range(96, 200):
        code = ps.polar_code(256, dimension, conv="1011011", crc="CRC11")
        if ps.estimate(code, W_END, threads=1).seconds >= seconds:
            return code
    raise ValueError(f"no code of the family takes {seconds} s")


def run_on(workers, code):
    """The counts, the wall time, and the longest task's share of the time of all tasks."""
    from distributed import Client, LocalCluster

    # A cluster silences Dask's log only until it closes, and two may overlap here.
    logging.getLogger("distributed").setLevel(logging.WARNING)
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        client.run(ps.Code, 2, [1])  # import the package before the clock starts
        start = time.perf_counter()
        options = Options(executor=client, progress=False)
        segments = Segments.of(code, "auto", None, None, symmetry=True)
        with Count(segments, W_END, options) as count:
            count.count_to(W_END)
        seconds = time.perf_counter() - start
    tasks = count.runner.workers
    busy = tasks.task_seconds / (workers * seconds)
    share = tasks.longest_task_seconds / tasks.task_seconds
    print(
        f"Dask workers: {workers}   {seconds:7.1f} s, {busy:.0%} in tasks, largest part {share:.2%}"
    )
    return count.reached.counts, seconds, share


def ceiling_of(code, one_worker_seconds):
    """The speed-up that the machine gives two separate counts at once, which share nothing."""
    with ThreadPoolExecutor(2) as pool:
        apart = [pool.submit(run_on, 1, code) for _ in range(2)]
    return sum(one_worker_seconds / run.result()[1] for run in apart)


def run_with_checkpoint(code):
    """The counts, the wall time on one thread, and the time and size of each save."""
    saves, save = [], Checkpoint.save

    def timed_save(*arguments):
        start = time.perf_counter()
        save(*arguments)
        saves.append((time.perf_counter() - start, path.stat().st_size))

    # Here rather than in the system's temporary folder, which may be in memory.
    with tempfile.TemporaryDirectory(dir=".") as folder:
        path = Path(folder) / "run"
        start = time.perf_counter()
        with mock.patch.object(Checkpoint, "save", timed_save):
            result = ps.spectrum(code, W_END, threads=1, checkpoint=path, progress=False)
    return result.counts, time.perf_counter() - start, saves


def main(seconds=220.0, rounds=3):
    """Print the figures for a run of about `seconds` on one worker."""
    code = case_of(seconds)
    print(f"{code}, w_end = {W_END}")
    counts, alone, saves = run_with_checkpoint(code)
    cost = sum(taken for taken, _ in saves) / alone
    print(
        f"one thread        {alone:7.1f} s   a checkpoint every {alone / len(saves):.2f} s, of up "
        f"to {max(size for _, size in saves) / 1000:.0f} kB, costs {cost:.2%} (target: under 2%)",
        flush=True,
    )
    # In turns, since a shared machine's speed drifts from one run to the next.
    speed_ups, ceilings, shares = [], [], []
    for _ in range(rounds):
        times = []
        for workers in (1, 2):
            found, taken, share = run_on(workers, code)
            if found != counts:
                raise AssertionError(f"the counts on {workers} workers differ from one thread's")
            times.append(taken)
            shares.append(share)
        speed_ups.append(times[0] / times[1])
        ceilings.append(ceiling_of(code, times[0]))
        print(f"speed-up {speed_ups[-1]:.2f}, ceiling {ceilings[-1]:.2f}", flush=True)
    print(
        f"median speed-up {median(speed_ups):.2f}, ceiling {median(ceilings):.2f}, "
        f"largest part {max(shares):.2%} (target: 1.7, with no part above 0.5% from a minute on)"
    )
