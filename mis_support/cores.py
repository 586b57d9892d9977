"""Finds how many cores this process may keep busy."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

# The files that hold a quota and its period, in versions 2 and 1 of Linux's control groups.
_QUOTA_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))


def usable_cores(root: Path = Path("/")) -> int:
    """Count the cores that the process may run on, or fewer if a container's CPU quota pays for fewer.

    Args:
        root: The folder that holds `proc` and `sys`.
    """
    # Only Linux can tell which of the machine's cores a process is allowed.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        quotas = [math.ceil(quota) for group in _find_control_groups(root) for quota in _read_quotas(group)]
    except (OSError, ValueError):  # This system has no control groups.
        return cores
    return min([cores, *quotas])


def _find_control_groups(root: Path) -> Iterator[Path]:
    """Yield the folder of each control group that limits this process's CPU, however far above it."""
    for line in (root / "proc/self/cgroup").read_text(errors="replace").splitlines():
        _, controllers, path = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        # A container may be told its path on the host, and yet see its own group at the top.
        own_group = Path(path.lstrip("/"))
        for group in (own_group, *own_group.parents):
            yield root / "sys/fs/cgroup" / controllers / group


def _read_quotas(group: Path) -> Iterator[float]:
    """Yield the group's CPU quota, in cores, if it has one."""
    for names in _QUOTA_FILES:
        try:
            text = " ".join((group / name).read_text() for name in names)
            quota, period = map(int, text.split())
        except (OSError, ValueError):  # Version 2 writes "max" for no quota.
            continue
        if quota > 0:  # Version 1 writes -1.
            yield quota / period


CORES = usable_cores()
