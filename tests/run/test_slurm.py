"""dask-jobqueue's `SLURMCluster`, with stand-ins for Slurm that run its job scripts here."""

import os
from importlib.util import find_spec

import pytest
from long_runs import output_of, python, timing_source, workload_of

STAND_INS = {
    "sbatch": 'cp "$1" job-$$; setsid bash job-$$ >job-$$.log 2>&1 & echo Submitted batch job $!',
    "scancel": 'kill -KILL "-$1"',
}

SCRIPT = """
from dask_jobqueue import SLURMCluster
from distributed import Client

cluster = SLURMCluster(
    cores=1,
    processes=1,
    memory="2GB",
    walltime="04:00:00",
    death_timeout=20,
    local_directory=".",
    scheduler_options={"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "dashboard": False},
    worker_extra_args=["--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"],
)
with cluster, Client(cluster) as client:
    cluster.scale(jobs=2)
    print(ps.spectrum(code, w_end, executor=client, threads=2, checkpoint="run").counts)
"""


@pytest.mark.slow
def test_a_run_waits_for_its_jobs_to_start(tmp_path):
    if find_spec("dask_jobqueue") is None:
        pytest.skip("dask-jobqueue is not installed")
    for name, body in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    workload = workload_of(0.1)
    script = workload.source + timing_source(race_seconds=0) + SCRIPT
    with python("-c", script, cwd=tmp_path, env=environment) as process:
        assert output_of(process) == f"{workload.counts}\n"
    assert len(list(tmp_path.glob("job-*.log"))) == 2
