"""The limits that Linux's control groups, version 1 or 2, set on this process.

A group is held to the limits of all groups above it too. Slurm sets them on the job's group, and
puts the process two or three levels below that. No library reads those: psutil and `os` know no
control groups, and joblib reads only the top one.
"""

import math
import os
import re
from collections.abc import Iterator

PROCESS = "/proc/self"


def cpu_limit() -> float:
    """In cores; infinite if there is none."""
    limit = math.inf
    for folder, version in _groups("cpu"):
        if version == 2:
            quota = _numbers(f"{folder}/cpu.max")
        elif quota := _numbers(f"{folder}/cpu.cfs_quota_us"):
            quota += _numbers(f"{folder}/cpu.cfs_period_us")
        if len(quota) == 2:
            limit = min(limit, quota[0] / quota[1])
    return limit


def memory_limit() -> float:
    """In bytes. Without one it is infinite, or about 2**63 in version 1."""
    limit = math.inf
    for height, (folder, version) in enumerate(_groups("memory")):
        # Before Linux 5.11, a group of version 1 could leave its children out of its account.
        if height and _text(f"{folder}/memory.use_hierarchy") == "0\n":
            break
        name = "memory.max" if version == 2 else "memory.limit_in_bytes"
        limit = min([limit, *_numbers(f"{folder}/{name}")])
    return limit


def _groups(controller: str) -> list[tuple[str, int]]:
    """The folder and version of this process's group, then of those above it that are mounted."""
    version, group = _membership(controller)
    found: list[tuple[str, int]] = []
    for root, mount_point in _mounts(controller, version):
        # A container may mount only a subtree. A group outside it, or with "..", is out of sight.
        below = group[len(root) :]
        if group[: len(root)] == root and ".." not in below:
            depths = range(len(below), -1, -1)
            folders = [("/".join([mount_point, *below[:depth]]), version) for depth in depths]
            if len(folders) > len(found) and os.path.isdir(folders[0][0]):  # noqa: PTH112
                found = folders
    return found


def _membership(controller: str) -> tuple[int, list[str]]:
    """Where both versions are mounted, version 2 has only the controllers that 1 leaves."""
    unified = ""
    for controllers, path in re.findall(r"(?m)^\d+:([^:]*):(.*)", _text(f"{PROCESS}/cgroup")):
        if controller in controllers.split(","):
            return 1, _names(path)
        if not controllers:
            unified = path
    return 2, _names(unified)


def _mounts(controller: str, version: int) -> Iterator[tuple[list[str], str]]:
    """The group at the top of each mount of the controller's hierarchy, and the mount point."""
    separator = " - cgroup2 " if version == 2 else " - cgroup "
    for line in _text(f"{PROCESS}/mountinfo").split("\n"):
        mount, is_cgroup, source_and_options = line.partition(separator)
        options = source_and_options.rpartition(" ")[2]
        if is_cgroup and (version == 2 or controller in options.split(",")):
            root, mount_point = map(_unescaped, mount.split(" ")[3:5])
            yield _names(root), mount_point


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), field)


def _names(path: str) -> list[str]:
    return [name for name in path.split("/") if name]


def _numbers(path: str) -> list[int]:
    """No limit is written as "max" or -1, which are left out."""
    return [int(word) for word in _text(path).split() if word.isdecimal() and int(word)]


def _text(path: str) -> str:
    try:
        with open(path, "rb") as stream:  # noqa: PTH123 (pathlib loads slowly)
            return os.fsdecode(stream.read())
    except OSError:
        return ""
