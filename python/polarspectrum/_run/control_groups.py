"""The limits that Linux's control groups, version 1 or 2, set on this process.

A group is held to the limits of all groups above it too. Slurm sets them on the job's group, and
puts the process two or three levels below that. Hence this file: psutil reads no control groups,
and Dask's helpers do not climb them.
"""

import math
import os
import re


def cpu_limit() -> float:
    """In cores; infinite if there is none."""
    quotas = (
        _numbers(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
        for folder in _groups("cpu")
    )
    return min((each[0] / each[1] for each in quotas if len(each) == 2), default=math.inf)


def memory_limit() -> float:
    """In bytes. Without one it is infinite, or about 2**63 in version 1."""
    limits = [math.inf]
    for height, folder in enumerate(_groups("memory")):
        # Before Linux 5.11, a group of version 1 could leave its children out of its account.
        if height and _text(f"{folder}/memory.use_hierarchy") == "0\n":
            break
        limits += _numbers(folder, "memory.max", "memory.limit_in_bytes")
    return min(limits)


def _groups(controller: str) -> list[str]:
    """The folder of this process's group, then those of the groups above it that are mounted."""
    lines = re.findall(r"(?m)^\d+:([^:]*):(.*)", _text("/proc/self/cgroup"))
    paths = {name: path for names, path in lines for name in names.split(",")}
    # Version 2 has the empty name, and only the controllers that version 1 leaves.
    group = _names(paths.get(controller, paths.get("", "")))
    kind = rf"cgroup [^ ]* (?:\S*,)?{controller}(?:,|$)" if controller in paths else "cgroup2 "
    mount = rf"(?m)^\d+ \d+ \S+ ([^ ]+) ([^ ]+) .* - {kind}"
    found: list[str] = []
    for top, mount_point in re.findall(mount, _text("/proc/self/mountinfo")):
        # A container may mount only a subtree. A group outside it, or with "..", is out of sight.
        root = _names(_unescaped(top))
        below = group[len(root) :]
        if group[: len(root)] == root and ".." not in below:
            depths = range(len(below), -1, -1)
            folders = ["/".join([_unescaped(mount_point), *below[:depth]]) for depth in depths]
            if len(folders) > len(found) and os.path.isdir(folders[0]):  # noqa: PTH112
                found = folders
    return found


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), field)


def _names(path: str) -> list[str]:
    return [name for name in path.split("/") if name]


def _numbers(folder: str, *files: str) -> list[int]:
    """A group has the files of one version. No limit is "max" or -1, which are left out."""
    words = " ".join(_text(f"{folder}/{name}") for name in files).split()
    return [int(word) for word in words if word.isdecimal() and int(word)]


def _text(path: str) -> str:
    try:
        with open(path, "rb") as stream:  # noqa: PTH123 (pathlib loads slowly)
            return os.fsdecode(stream.read())
    except OSError:
        return ""
