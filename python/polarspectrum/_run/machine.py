"""What this process may use of the machine, under Slurm and in containers too."""

import math
import os
from contextlib import suppress


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    quota = _control_group("cpu.max")
    return min(cores, math.ceil(quota[0] / quota[1])) if len(quota) == 2 else cores


def usable_memory() -> float:
    """Bytes; infinite where the system does not say."""
    limits: list[float] = [math.inf, *_control_group("memory.max")]
    with suppress(AttributeError, ImportError, OSError, ValueError):
        import resource

        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min(limit for limit in limits if limit > 0)


def _control_group(name: str) -> list[int]:
    """The numbers in a container's limit; none if there is no limit."""
    try:
        with open(f"/sys/fs/cgroup/{name}", "rb") as stream:  # noqa: PTH123 (pathlib loads slowly)
            return [int(word) for word in stream.read().split()]
    except (OSError, ValueError):
        return []
