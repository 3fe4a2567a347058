"""The limits of control groups, on made-up trees in the kernel's formats."""

import builtins
import itertools
import math
import os
import time
from functools import partial

import pytest

from polarspectrum._run import control_groups, machine

MB = 1 << 20
PERIODS = itertools.count(-(10**6), machine.REREAD_SECONDS)  # in which no real limit was read
NO_V1_LIMIT = 9223372036854771712
V2 = ("/", "unified", "cgroup2 cgroup2 rw,nsdelegate")
CPU = ("/", "cpu,cpuacct", "cgroup cgroup rw,cpu,cpuacct")
CPUSET = ("/", "cpuset", "cgroup cgroup rw,cpuset")
MEMORY = ("/", "memory", "cgroup cgroup rw,memory")


@pytest.fixture
def limits(tmp_path, monkeypatch):
    """Lays out a tree, and gives its limits. A mount is its root, its folder and its type."""

    def lay_out(membership, mounts, files):
        lines = ["22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw"]
        for root, folder, kind in mounts:
            root, place = (
                str(path).replace("\\", r"\134").replace(" ", r"\040")
                for path in (root, tmp_path / folder)
            )
            lines.append(f"30 22 0:26 {root} {place} rw,nosuid shared:4 master:2 - {kind}")
        for name, content in {"cgroup": membership, "mountinfo": "\n".join(lines), **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(os.fsencode(f"{content}\n"))
        return control_groups.cpu_limit(), control_groups.memory_limit()

    def open_here(path, *options, real_open=open, **more):
        return real_open(str(path).replace("/proc/self", str(tmp_path)), *options, **more)

    monkeypatch.setattr(builtins, "open", open_here)
    monkeypatch.setattr(time, "perf_counter", partial(float, next(PERIODS)))
    return lay_out


def v2(folder, quota, memory):
    return {f"{folder}/cpu.max": f"{quota} 100000", f"{folder}/memory.max": memory}


def v1(group, quota, memory):
    return {
        f"cpu,cpuacct/{group}/cpu.cfs_quota_us": quota,
        f"cpu,cpuacct/{group}/cpu.cfs_period_us": 50000,
        f"memory/{group}/memory.limit_in_bytes": memory,
    }


def test_version_2_takes_the_least_limit_of_all_groups_above(limits):
    files = {
        **v2("unified/slurm", 300000, 900 * MB),
        **v2("unified/slurm/job_7", 800000, 100 * MB),
        **v2("unified/slurm/job_7/step_0", "max", "max"),
        "unified/slurm/job_7/step_0/task_0/cgroup.procs": 1,
        **v2("unified/slurm/job_8", 100000, MB),
    }
    assert limits("0::/slurm/job_7/step_0/task_0", [V2], files) == (3, 100 * MB)


@pytest.mark.parametrize("hybrid", [False, True])
def test_version_1_takes_the_least_limit_of_all_groups_above(limits, hybrid):
    membership = "5:cpuset:/other\n4:cpu,cpuacct:/job/step\n3:memory:/job/step\n1:name=systemd:/"
    files = {
        **v1(".", -1, NO_V1_LIMIT),
        **v1("job", 125000, 100 * MB),
        **v1("job/step", -1, 200 * MB),
        **v1("other", 1000, MB),
        "cpuset/job/step/tasks": 1,
    }
    found = limits(membership + "\n0::/other" * hybrid, [CPUSET, V2, CPU, MEMORY], files)
    assert found == (2.5, 100 * MB)


def test_each_controller_can_be_of_another_version(limits):
    files = {**v1("a", 1000, 100 * MB), **v2("unified/b", 200000, MB)}
    assert limits("3:memory:/a\n0::/b", [V2, MEMORY], files) == (2, 100 * MB)


def test_a_group_that_leaves_out_its_children_does_not_limit_them(limits):
    files = {**v1("job", -1, MB), **v1("job/step", -1, 100 * MB)}
    files |= {f"memory/{group}/memory.use_hierarchy": 0 for group in ("job", "job/step")}
    assert limits("3:memory:/job/step", [MEMORY], files) == (math.inf, 100 * MB)


def test_a_container_with_a_namespace_has_its_limits_at_the_top(limits):
    assert limits("0::/", [V2], v2("unified", 50000, 100 * MB)) == (0.5, 100 * MB)


def test_a_container_without_a_namespace_mounts_only_its_own_group(limits):
    mounts = [("/docker/c1", *mount[1:]) for mount in (CPU, MEMORY)]
    files = {**v1(".", 100000, 200 * MB), **v1("inner", -1, 100 * MB), **v1("docker/c1", 1000, MB)}
    membership = "4:cpu,cpuacct:/docker/c1\n3:memory:/docker/c1/inner"
    assert limits(membership, mounts, files) == (2, 100 * MB)


def test_the_mount_that_shows_the_most_groups_is_read(limits):
    mounts = [("/job/step", "own", V2[2]), ("/", "hidden", V2[2]), V2, ("/job/step", "own", V2[2])]
    files = {**v2("own", "max", MB), **v2("unified/job/step", "max", MB)}
    files |= v2("unified/job", 200000, "max")
    assert limits("0::/job/step", mounts, files) == (2, MB)


@pytest.mark.parametrize(("group", "root"), [("/../other", "/"), ("/job_70", "/job_7")])
def test_a_mount_that_does_not_hold_the_process_is_not_read(limits, group, root):
    files = {**v2("unified", 100000, MB), **v2("other", 100000, MB)}
    assert limits(f"0::{group}", [(root, *V2[1:])], files) == (math.inf, math.inf)


@pytest.mark.linux
def test_odd_names(limits):
    mount = ("/a\\x2db c", "my - groups", V2[2])
    files = v2("my - groups/d:e\udcff", 200000, MB)
    assert limits("0::/a\\x2db c/d:e\udcff", [mount], files) == (2, MB)


@pytest.mark.parametrize("content", ["", "max", "max 100000", "-1", "0 0", "many"])
def test_what_is_not_a_limit_is_passed_over(limits, content):
    assert limits("0::/", [V2], {"unified/cpu.max": content}) == (math.inf, math.inf)


def test_a_system_without_control_groups_has_its_whole_machine(limits):
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    assert machine.usable_cores() == cores
    assert MB < machine.usable_memory() < math.inf


def test_the_limits_bound_what_is_usable_and_are_read_again_later(limits, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    limits("0::/job", [V2], v2("unified/job", 250000, 100 * MB))
    assert (machine.usable_cores(), machine.usable_memory()) == (3, 100 * MB)
    limits("0::/job", [V2], v2("unified/job", 1600000, 50 * MB))
    assert (machine.usable_cores(), machine.usable_memory()) == (3, 100 * MB)
    monkeypatch.setattr(time, "perf_counter", partial(float, next(PERIODS)))
    assert (machine.usable_cores(), machine.usable_memory()) == (8, 50 * MB)
